"""Bad input gets one error with its cause, place and remedy, and a status that scripts can read."""

import unittest
from dataclasses import replace

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import vtkIdList

from harness import FilterTest, Run, adapt, curve, extract_boundary, source, validity
from samples import bend, box, circle, multiblock, ring
from toolkit import data

MESH = box(3, 3, 3).simplices()
TARGETS = bend(MESH.points[MESH.rim])


def spoiled(values, index, value):
    values = values.astype(np.result_type(values, value))
    values[index] = value
    return values


class BadBoundary(FilterTest):
    def check(self, boundary, *phrases, **properties):
        self.refused(adapt(MESH.grid(), boundary, **properties), *phrases)

    def test_a_missing_second_input(self):
        for kind, name in (("RBFMeshAdaptation", "Deformed Boundary"), ("RBFMeshFit", "Target"),
                           ("RBFMeshCurving", "Target Surface"), ("MapDisplacements", "Structure"),
                           ("BoundarySensitivity", "Deformed Boundary")):
            with self.subTest(kind):
                self.refused(Run(getattr(simple, kind)(Input=source(MESH.grid()))),
                             f"The input {name} is not set")

    def test_a_value_that_is_not_finite(self):
        for value in (np.nan, np.inf):
            self.check(data.point_cloud(spoiled(TARGETS, (7, 1), value), id=MESH.rim),
                       "not finite", "point 7 of the deformed boundary", "Repair")
            self.check(data.point_cloud(TARGETS, Displacement=spoiled(0 * TARGETS, (5, 0), value)),
                       "not finite", "point 5 ", "'Displacement'", "Repair")
            self.check(data.point_cloud(TARGETS, id=spoiled(MESH.rim, 4, value)),
                       "not finite", "point 4 ", "whole numbers")

    def test_an_id_out_of_range_or_fractional(self):
        for value in (-1, 64, 2**40):
            self.check(data.point_cloud(TARGETS, id=spoiled(MESH.rim, 9, value)),
                       "out of range", "point 9 ", f"id {value},", "0 to 63", "Check")
        self.check(data.point_cloud(TARGETS, id=spoiled(MESH.rim, 9, 2.5)),
                   "fractional", "point 9 ", "2.5", "whole numbers")

    def test_conflicting_targets(self):
        self.check(data.point_cloud(TARGETS, id=spoiled(MESH.rim, 9, 2)),
                   "conflicting targets", "point 2 of the mesh", "point 9 ", "one target")

    def test_no_points(self):
        for nothing in (model.vtkPolyData(), model.vtkMultiBlockDataSet()):
            self.check(nothing, "deformed boundary has no points", "Check")

    def test_no_way_to_match(self):
        self.check(data.point_cloud(TARGETS), "no way to match", "vtkOriginalPointIds",
                   "Displacement", "as many points", "Extract Surface", "RBF Mesh Curving")
        self.check(data.point_cloud(TARGETS + 0.1, Displacement=0 * TARGETS),
                   "does not lie on a point of the mesh")
        self.check(MESH.boundary(bend), "no point array 'node'", "Match Array", MatchArray="node")

    def test_swapped_inputs(self):
        mesh = source(MESH.grid())
        for boundary in (MESH.boundary(bend), simple.ExtractSurface(Input=mesh)):
            self.refused(adapt(boundary, mesh), "swapped")
        planar = source(box(3, 3).grid())
        self.refused(adapt(simple.ExtractMeshBoundary(Input=planar), planar), "swapped")

    def test_a_parameter_out_of_range(self):
        wrong = {"ShapeParameter": -1, "TargetConditionNumber": 0.5, "UpdateScale": np.nan,
                 "Falloff": -1, "BoundaryThickness": np.inf, "MaximumIterations": -1,
                 "DataSiteFraction": 0, "FeatureAngle": 200, "ShowIteration": -2,
                 "IterateMemory": -1, "DenseSolveMemory": -1, "NumberOfThreads": -1}
        for name, value in wrong.items():
            with self.subTest(name):
                self.check(MESH.boundary(bend), name, "out of range", "Set it", **{name: value})

    def test_a_dense_solve_that_would_not_fit(self):
        sample = ring(1000, 1)
        self.refused(adapt(sample.grid(), sample.boundary(bend), Method="Paper",
                           DenseSolveMemory=8), "2000", "Data Site Fraction")


class BadMesh(FilterTest):
    def check(self, mesh, *phrases):
        for run in (adapt(mesh, MESH.boundary(bend)), curve(mesh, simple.Sphere()), validity(mesh),
                    extract_boundary(mesh)):
            self.refused(run, *phrases)

    def with_cell(self, cell_type, nodes):
        grid = MESH.grid()
        grid.InsertNextCell(cell_type, len(nodes), nodes)
        return grid

    def test_no_points_or_no_cells(self):
        self.check(model.vtkUnstructuredGrid(), "mesh has no points", "Choose")
        self.check(data.point_cloud(MESH.points), "no 2D or 3D cells", "Choose")

    def test_a_point_that_is_not_finite(self):
        grid = replace(MESH, points=spoiled(MESH.points, (21, 2), np.nan)).grid()
        self.check(grid, "not finite", "point 21 of the mesh", "Repair")
        self.check(multiblock(good=MESH.grid(), bad=grid), "point 21 of block 'bad'")

    def test_broken_connectivity(self):
        for point in (-1, 64):
            self.check(replace(MESH, cells=spoiled(MESH.cells, (11, 2), point)).grid(),
                       "Cell 11 ", f"uses point {point},", "Repair")
        self.check(self.with_cell(model.VTK_TETRA, [0, 1, 4]), "Cell 162 ", "3 points", "Repair")

    def test_a_polyhedron_with_a_hole(self):
        grid, faces = MESH.grid(), vtkIdList()
        for value in (3, 3, 0, 4, 1, 3, 0, 1, 16, 3, 1, 4, 16):
            faces.InsertNextId(value)
        grid.InsertNextCell(model.VTK_POLYHEDRON, faces)
        self.check(grid, "Cell 162 ", "is broken", "Repair")

    def test_an_unsupported_cell(self):
        self.check(self.with_cell(model.VTK_PARAMETRIC_TETRA_REGION, [0, 1, 4, 16]),
                   "Cell 162 ", "not supported", "Extract Cells By Type")

    def test_a_convex_point_set_with_no_volume(self):
        self.check(self.with_cell(model.VTK_CONVEX_POINT_SET, [0, 1, 2, 3]),
                   "Cell 162 ", "convex point set", "Remove the cell")

    def test_a_flat_cell_is_reported_and_spoils_no_other(self):
        run = adapt(self.with_cell(model.VTK_TETRA, [21, 22, 22, 26]), MESH.boundary(bend))
        self.assertEqual((run.status, run.errors, run.warnings), ("Inverted", 0, 1), run.log)
        self.assertIn("zero volume", run.log)
        self.assertIn("cell 162 ", run.message)
        self.equal(run.at_cells("Valid"), np.arange(163) < 162)
        self.equal(run.points[MESH.rim], TARGETS)
        self.assertGreater(MESH.shapes(run.points).min(), 0.9)


class BadTarget(FilterTest):
    def test_empty_of_the_wrong_dimension_or_far_away(self):
        mesh = ring(12, 2).grid()
        self.refused(curve(mesh, model.vtkPolyData()), "target surface is empty")
        self.refused(curve(mesh, simple.Sphere()), "wrong dimension", "needs lines")
        self.refused(curve(MESH.grid(), circle().grid()), "wrong dimension", "needs a surface")
        self.refused(curve(mesh, circle().moved(lambda p: p + [100, 0, 0]).grid()), "near")

    def test_an_order_out_of_range(self):
        for order in (0, 7):
            self.refused(curve(ring(12, 2).grid(), circle().grid(), Order=order),
                         "Order", "between 1 and 6")


class Status(FilterTest):
    def test_it_follows_each_run_and_an_error_leaves_nothing_behind(self):
        proxy = simple.RBFMeshAdaptation(Input=source(MESH.grid()),
                                         DeformedBoundary=source(MESH.boundary(bend)))
        self.assertEqual(proxy.GetPropertyValue("Status"), "NotRun")
        first = self.valid(Run(proxy))
        self.assertEqual((first.field("Status"), first.report["status"]), ("Valid", "Valid"))
        self.refused(Run(proxy, Falloff=-1), "Falloff")
        self.same_contents(self.valid(Run(proxy, Falloff=1)).mesh, first.mesh)

    def test_a_boundary_that_crosses_itself_ends_inverted_with_a_warning(self):
        sample = ring(16, 3).simplices()
        run = adapt(sample.grid(), sample.boundary(
            lambda p: np.where(np.linalg.norm(p, axis=1, keepdims=True) < 2, p + [5, 0, 0], p)))
        inverted = sample.shapes(run.points) <= 0
        self.assertEqual((run.status, run.errors, run.warnings), ("Inverted", 0, 1))
        self.equal(run.at_cells("Valid")[inverted], 0)
        self.assertEqual(run.field("InvertedCells"), (run.at_cells("Valid") == 0).sum())
        self.assertIn(f"{run.field('InvertedCells')} cell", run.log)


if __name__ == "__main__":
    unittest.main()
