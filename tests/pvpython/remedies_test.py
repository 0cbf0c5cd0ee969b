"""Each remedy that a message gives is followed here, and must end in a valid mesh."""

import re
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import vtkIdList

from harness import FilterTest, Run, adapt, curve, source, validity
from samples import add_array, ball, bend, box, circle, mixed, multiblock, ring, turn_body
from toolkit import data

SQUARE, CUBE = box(6, 6), box(2, 2, 2)


def sphere():
    return simple.Sphere(Radius=1, ThetaResolution=32, PhiResolution=32)


def outline(mesh):
    return simple.ExtractMeshBoundary(Input=source(mesh))


def pyramids():
    sides = [[0, 1, 2, 3], [7, 6, 5, 4], [0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0]]
    return mixed(np.vstack([CUBE.points, CUBE.centres]),
                 (14, np.c_[CUBE.cells[:, sides].reshape(-1, 4), 27 + np.arange(8).repeat(6)]))


def polyhedra():
    grid = mixed(CUBE.points)
    sides = [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
    for cell in CUBE.cells:
        faces = vtkIdList()
        for value in [6, *np.c_[[4] * 6, cell[sides]].ravel()]:
            faces.InsertNextId(value)
        grid.InsertNextCell(model.VTK_POLYHEDRON, faces)
    return grid


def bezier_square(weights=None):
    nodes = box(2, 2).points[[0, 2, 8, 6, 1, 5, 7, 3, 4]]
    grid = mixed(nodes, (model.VTK_BEZIER_QUADRILATERAL, [range(9)]))
    if weights is not None:
        grid.GetPointData().SetRationalWeights(add_array(grid.GetPointData(), "W", weights))
    return grid


class Remedies(FilterTest):
    def advised(self, run, *phrases):
        for phrase in phrases:
            self.assertIn(phrase, run.log + run.message)
        return run.proxy


class Properties(Remedies):
    def follow(self, make, *remedies):
        """Each remedy is a phrase of the message, and the properties that it asks for."""
        for phrase, properties in remedies:
            with self.subTest(phrase):
                self.valid(Run(self.advised(make(), phrase), **properties))

    def test_tessellation(self):
        for properties in {"Tessellation": "Delaunay"}, {"Method": "Paper"}:
            self.follow(lambda: adapt(SQUARE.grid(), SQUARE.boundary(bend), **properties),
                        ("Set Tessellation to Keep", {"Tessellation": "Keep"}))
        triangles = SQUARE.simplices()
        self.follow(lambda: adapt(triangles.grid(), triangles.boundary(
            lambda p: p + np.outer(p[:, 0] ** 2, [0, 0, 0.2])), Tessellation="Delaunay"),
            ("Set Tessellation to Keep", {"Tessellation": "Keep"}))

    def test_blocks_under_the_papers_tessellation(self):
        sample = SQUARE.simplices()
        left, rest = sample.centres[:, 0] < 0.5, sample.points[sample.rim]
        blocks = source(multiblock(a=sample.part(left)[0], b=sample.part(~left)[0]))
        boundary = data.point_cloud(rest, Displacement=bend(rest) - rest)
        self.follow(lambda: adapt(blocks, boundary, Method="Paper", Tessellation="Delaunay"),
                    ("Set Tessellation to Keep", {"Tessellation": "Keep"}),
                    ("use the Robust method", {"Method": "Robust"}),
                    ("apply Merge Blocks", {"Input": simple.MergeBlocks(Input=blocks)}))

    def test_the_shape_parameter(self):
        sample = SQUARE.simplices()
        self.follow(lambda: adapt(sample.grid(), sample.boundary(bend), Method="Paper",
                                  ShapeParameter=1e-30),
                    ("Raise it", {"ShapeParameter": 1}), ("set it to 0", {"ShapeParameter": 0}))

    def test_a_dense_solve(self):
        sample = ring(600, 2, outer=1.05).simplices()

        def make():
            return adapt(sample.grid(), sample.boundary(bend), Method="Paper", DenseSolveMemory=8,
                         MaximumIterations=0, Tessellation="Keep")

        factor = float(re.search(r"by a factor of ([\d.]+\d|\d)", make().message)[1])
        self.follow(make, ("Set Method to Robust", {"Method": "Robust"}),
                    ("lower Data Site Fraction", {"DataSiteFraction": 1 / factor}))

    def test_untangling(self):
        sample = ring(24, 8, outer=2)
        for properties, phrase, remedy in (
                ({"Method": "Paper"}, "set Method to Robust", {"Method": "Robust"}),
                ({"Optimization": "Off"}, "Set Optimization to Preserve Shape",
                 {"Optimization": "Preserve Shape"})):
            self.follow(lambda: adapt(sample.grid(), sample.boundary(turn_body(100, 0.8)),
                                      Tessellation="Keep", **properties), (phrase, remedy))

    def test_matching_memory_and_roles(self):
        self.follow(lambda: adapt(SQUARE.grid(), SQUARE.boundary(bend), MatchArray="node"),
                    ("or to Automatic", {"MatchArray": "Automatic"}))
        self.follow(lambda: adapt(SQUARE.grid(), SQUARE.boundary(bend), Smoother="Laplace",
                                  IterateMemory=0), ("Raise Iterate Memory", {"IterateMemory": 9}))
        sample = ring(24, 4)
        run = adapt(sample.grid(), sample.boundary(lambda p: 1.2 * p, [0, 1, 2]))
        patch = re.search(r"patch '(\d+)'", run.log)[1]
        self.follow(lambda: run, ("set its role to Follow", {"PatchRoles": [patch, "Follow"]}))

    def test_curving(self):
        def make(**properties):
            return lambda: curve(ring(12, 2).grid(), circle().grid(), **properties)

        self.follow(make(Order=3, CellTypes="Quadratic"), ("Set Order to 2", {"Order": 2}),
                    ("Cell Types to Lagrange", {"CellTypes": "Lagrange"}))
        self.follow(make(Criterion="Finite Volume"),
                    ("Set Criterion to Automatic", {"Criterion": "Automatic"}))
        far = circle().moved(lambda p: p + [3, 0, 0]).grid()
        self.follow(lambda: curve(ring(24, 6, outer=12).grid(), far, Order=1),
                    ("set a greater snap distance", {"SnapDistance": 4}))
        self.follow(lambda: curve(pyramids(), outline(CUBE.grid()), Order=3),
                    ("Use order 2", {"Order": 2}),
                    ("Tetrahedralize", {"Input": simple.Tetrahedralize(Input=source(pyramids()))}))
        self.follow(lambda: curve(polyhedra(), outline(CUBE.grid())), ("Use order 1", {"Order": 1}),
                    ("Tetrahedralize", {"Input": simple.Tetrahedralize(Input=source(polyhedra()))}))

    def test_cells_that_the_target_would_pinch(self):
        sample = box(2, 2).moved(lambda p: 2 * p - [1, 1, 0]).moved(
            lambda p: p / np.maximum(np.linalg.norm(p, axis=1, keepdims=True), 1e-300))
        run = curve(sample.grid(), circle().grid(), Order=4)
        run = Run(self.advised(run, "set Optimization to Off"), Optimization="Off")
        self.assertLess(run.field("DistanceAtNodes"), 1e-12)


class Filters(Remedies):
    def test_a_table_or_a_hyper_tree_grid(self):
        table, targets = model.vtkTable(), bend(SQUARE.points[SQUARE.rim])
        for name, values in zip(("x", "y", "z", "id"), [*targets.T, SQUARE.rim]):
            add_array(table.GetRowData(), name, values)
        self.advised(adapt(SQUARE.grid(), table), "Apply Table To Points")
        self.valid(adapt(SQUARE.grid(), simple.TableToPoints(
            Input=source(table), XColumn="x", YColumn="y", ZColumn="z")))
        trees = simple.HyperTreeGridRandom(MaxDepth=2)
        self.advised(validity(trees), "Apply Hyper Tree Grid To Unstructured Grid")
        self.valid(validity(simple.HyperTreeGridToUnstructuredGrid(Input=trees)))

    def test_a_cell_that_is_not_supported(self):
        grid = source(mixed(CUBE.points, (12, CUBE.cells),
                            (model.VTK_PARAMETRIC_TETRA_REGION, [[0, 1, 3, 9]])))
        self.advised(validity(grid), "Extract Cells By Type")
        self.valid(validity(simple.ExtractCellsByType(Input=grid, CellTypes=["Hexahedron"])))

    def test_rational_cells(self):
        grid = source(bezier_square(np.r_[[1.0] * 8, 2]))
        self.advised(validity(grid), "Remove the RationalWeights array", "apply Tessellate")
        self.valid(validity(bezier_square()))
        self.valid(validity(simple.Tessellate(Input=grid)))

    def test_a_target_of_the_wrong_dimension(self):
        self.advised(curve(ring(12, 2).grid(), sphere()), "Slice")
        cut = simple.Slice(Input=sphere())
        cut.SliceType.Normal = [0, 0, 1]
        self.valid(curve(ring(12, 2).grid(), cut))
        self.advised(curve(ball(2).grid(), ball(8).grid()), "Apply Extract Mesh Boundary")
        self.valid(curve(ball(2).grid(), outline(ball(8).grid())))

    def test_target_that_nothing_was_fitted_to(self):
        sample = ring(12, 2)
        half = sample.part(sample.centres[:, 1] > 0)[0]
        self.advised(curve(half, circle().grid()), "Clip it to the mesh")
        upper = simple.Clip(Input=source(circle().grid()), Invert=0)
        upper.ClipType.Origin, upper.ClipType.Normal = [0, 0, 0], [0, 1, 0]
        self.valid(curve(half, upper))
        larger = outline(CUBE.moved(lambda p: 1.5 * p).grid())
        self.advised(curve(box(4, 4, 4).grid(), larger), "at Order 1 first")
        self.valid(curve(curve(box(4, 4, 4).grid(), larger, Order=1).proxy, larger))

    def test_a_closed_surface_is_moved_by_some_of_its_points(self):
        closed = sphere()
        self.advised(Run(outline(closed)), "extract some of its points")
        points = data.points(Run(simple.MeshValidity(Input=closed)).mesh).astype(float)
        ids = np.arange(0, len(points), 40)
        self.valid(adapt(closed, data.point_cloud(bend(points[ids]), id=ids)))

    def test_bezier_cells_in_a_gmsh_file(self):
        with tempfile.TemporaryDirectory() as folder:
            def save(mesh):
                return Run(simple.SolverMeshWriter(Input=mesh, FileName=str(Path(folder, "a.msh"))))

            mesh = source(bezier_square())
            self.assertIn("Apply RBF Mesh Curving", save(mesh).message)
            self.assertEqual(save(curve(mesh, outline(mesh)).proxy).status, "Valid")

    def test_threshold_finds_the_cells_at_fault(self):
        points = SQUARE.points.copy()
        points[24] += [0.3, 0, 0]
        both = mixed(np.vstack([SQUARE.points, SQUARE.points + [0.85, 0.85, 0]]),
                     (9, np.vstack([SQUARE.cells, SQUARE.cells + 49])))
        for mesh, array, value, count in ((replace(SQUARE, points=points).grid(), "Valid", 0, 2),
                                          (both, "Overlapping", 1, 2)):
            proxy = self.advised(validity(mesh), f"apply Threshold to {array} = {value}")
            found = simple.Threshold(Input=proxy, Scalars=["CELLS", array])
            found.LowerThreshold = found.UpperThreshold = value
            found.UpdatePipeline()
            self.assertEqual(found.GetDataInformation().GetNumberOfCells(), count)


if __name__ == "__main__":
    unittest.main()
