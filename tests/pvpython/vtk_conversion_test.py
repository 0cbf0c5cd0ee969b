"""The package's meshes to and from VTK's, judged by the plugin and by VTK's own filters."""

import unittest

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

import foam_cases as foam
import rbfmesh
from blocks import bent
from checks import FileTest
from harness import FilterTest, Run, validity
from samples import box, connectivity, multiblock
from toolkit import data


def cells_of_type(kind, order):
    source = vtkCellTypeSource()
    source.SetCellType(kind)
    source.SetCellOrder(order)
    source.SetBlocksDimensions(2, 1, 1)
    source.SetOutputPrecision(source.DOUBLE_PRECISION)
    source.Update()
    grid = source.GetOutput()
    points = data.points(grid)
    points[:] = bent(points) * [1, 1, source.GetCellDimension() == 3]
    return grid


class Conversions(FilterTest, FileTest):
    def test_each_kind_of_cell_keeps_its_shape_and_its_nodes(self):
        kinds = ["TRIANGLE", "QUAD", "TETRA", "HEXAHEDRON", "WEDGE", "PYRAMID"]
        names = [(kind, 1) for kind in kinds] + [(f"QUADRATIC_{kind}", 2) for kind in kinds]
        names += [(f"LAGRANGE_{kind}", order) for order in (2, 3, 4)
                  for kind in ("TRIANGLE", "QUADRILATERAL", "TETRAHEDRON", "HEXAHEDRON", "WEDGE")]
        for name, order in names:
            with self.subTest(name, order=order):
                grid = cells_of_type(getattr(model, f"VTK_{name}"), order)
                mesh = rbfmesh.Mesh.from_vtk(grid)
                self.close(rbfmesh.check(mesh).scaled_jacobian,
                           validity(grid).at_cells("ScaledJacobian"), 1e-6)
                back = mesh.to_vtk()
                self.equal(data.points(back), data.points(grid))
                if order != 2 or "LAGRANGE" not in name:  # those come back as quadratic cells
                    self.equal(connectivity(back), connectivity(grid))
                    self.assertEqual(back.GetCellType(0), grid.GetCellType(0))
                self.close(validity(back).at_cells("ScaledJacobian"),
                           rbfmesh.check(mesh).scaled_jacobian, 1e-6)

    def test_a_case_is_the_grid_that_the_reader_makes(self):
        case = self.folder / "case"
        foam.make(case, polyhedra=True)
        mesh = rbfmesh.read(case)
        read = Run(simple.SolverMeshReader(FileName=str(case))).mesh
        ours, theirs = (validity(grid, Criterion="Finite Volume") for grid in (mesh.to_vtk(), read))
        self.close(ours.at_cells("NonOrthogonality"), theirs.at_cells("NonOrthogonality"), 1e-5)
        for name, ids in mesh.patches.items():
            self.equal(np.flatnonzero(ours.at_points(f"Patch {name}")), ids)
        back = rbfmesh.Mesh.from_vtk(mesh.to_vtk())
        np.testing.assert_equal((back.cell_indices, back.patches),
                                (mesh.cell_indices, mesh.patches))

    def test_mixed_cells_keep_their_order_and_a_results_arrays(self):
        grid = model.vtkUnstructuredGrid()
        grid.SetPoints(box(4, 1).grid().GetPoints())
        for kind, ids in ((model.VTK_TRIANGLE, [0, 1, 6]), (model.VTK_PIXEL, [1, 2, 6, 7]),
                          (model.VTK_POLYGON, [2, 3, 4, 9, 8, 7]), (model.VTK_TRIANGLE, [0, 6, 5])):
            grid.InsertNextCell(kind, len(ids), ids)
        mesh = rbfmesh.Mesh.from_vtk(grid)
        np.testing.assert_equal(mesh.cell_indices,
                                {"triangle": [0, 3], "quad": [1], "polygon": [2]})
        result = rbfmesh.Morph(mesh, range(10))(bent(mesh.points) * [1, 1, 0])
        shown = result.to_vtk()
        self.equal(data.points(shown), result.points)
        self.equal(data.values(shown.GetCellData(), "ShapePreservation"), result.shape_preservation)
        self.assertEqual([shown.GetCell(k).GetNumberOfPoints() for k in range(4)], [3, 4, 6, 3])

    def test_an_image_is_hexahedra(self):
        image = model.vtkImageData()
        image.SetDimensions(3, 2, 2)
        image.SetSpacing(0.1, 1, 1)
        mesh = rbfmesh.Mesh.from_vtk(image)
        self.assertEqual(mesh.points[2, 0], 0.2)
        self.close(rbfmesh.check(mesh).scaled_jacobian, [1, 1])

    def test_what_cannot_be_converted_is_named(self):
        for cause, given in {
            "Merge blocks": multiblock(a=box(1, 1).grid()), "no cells": model.vtkPolyData(),
            "vtkBezierTriangle": cells_of_type(model.VTK_BEZIER_TRIANGLE, 2),
        }.items():
            with self.assertRaisesRegex(rbfmesh.InvalidInput, cause):
                rbfmesh.Mesh.from_vtk(given)


if __name__ == "__main__":
    unittest.main()
