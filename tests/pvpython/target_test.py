"""RBF Mesh Curving fits the right faces to the whole of its target, as that is meant."""

import unittest

import numpy as np
from paraview import simple
from scipy.spatial.transform import Rotation

from harness import FilterTest, Run, curve, source
from samples import add_array, ball, box, circle, connectivity, mixed, multiblock, ring

CUBE = box(6, 6, 6)


def radii(points):
    return np.linalg.norm(points, axis=1)


def rational(points, weights, cell_type, cells):
    grid = mixed(points, (cell_type, cells))
    grid.GetPointData().SetRationalWeights(add_array(grid.GetPointData(), "Weights", weights))
    return grid


def skin(sample):
    return simple.ExtractMeshBoundary(Input=source(sample.grid()))


class Alignment(FilterTest):
    def test_a_cube_takes_any_moderate_affine_copy_of_itself(self):
        turn = Rotation.from_rotvec([0.1, 0.2, 0.3]).as_matrix()
        for linear, shift in ((1.5 * np.eye(3), 0), (0.6 * np.eye(3), 0), (2 * np.eye(3), 0),
                              (np.eye(3), [0.7, -0.4, 0]), (np.diag([1.6, 0.8, 1]), 0.1),
                              (1.3 * turn, -0.2)):
            with self.subTest(linear=linear, shift=shift):
                def motion(p):
                    return p @ linear.T + shift

                run = self.valid(curve(CUBE.grid(), skin(box(1, 1, 1).moved(motion)), Order=1))
                self.close(run.points, motion(CUBE.points), 1e-5)
                figures = run.report["curving"]
                self.assertTrue(figures["aligned"])
                self.assertLess(figures["distance_from_target"], 1e-6)

    def test_a_square_becomes_a_much_larger_disk(self):
        sample = box(8, 8).simplices()
        run = self.valid(curve(sample.grid(), circle().moved(lambda p: 1.3 * p).grid(), Order=1))
        self.close(radii(run.points[sample.rim]), 1.3, 1e-5)

    def test_only_the_body_that_is_like_the_target_moves(self):
        sample = ring(32, 8, outer=8)
        run = self.valid(curve(sample.grid(), circle().moved(
            lambda p: p * [1.6, 0.9, 1] + [1.2, 0, 0]).grid(), Order=2))
        self.close(radii((run.points[:32] - [1.2, 0, 0]) / [1.6, 0.9, 1]), 1, 1e-5)
        self.equal(run.points[sample.rim[32:]], sample.points[sample.rim[32:]])

    def test_a_half_model_is_not_stretched_and_the_other_half_is_reported(self):
        run = curve(CUBE.grid(), skin(box(1, 1, 1).moved(lambda p: p * [2, 1, 1])), Order=1)
        self.close(run.points, CUBE.points, 1e-12)
        figures = run.report["curving"]
        self.assertEqual((run.status, run.warnings, figures["aligned"]), ("Valid", 1, False))
        self.assertIn("Nothing was fitted to", run.log)
        # The middle of the far end is furthest from the four sides, whose first 1/24 is near them.
        self.close(figures["distance_from_target"], np.hypot(1, 0.5), 0.02)
        self.close(figures["unfitted_share"], (5 - 4 / 24) / 10, 0.02)
        self.assertEqual(run.field("DistanceFromTarget"), figures["distance_from_target"])

    def test_no_corner_goes_beyond_the_snap_distance(self):
        run = curve(CUBE.grid(), skin(box(1, 1, 1).moved(lambda p: 1.5 * p)), Order=1,
                    SnapDistance=0.1)
        self.close(run.points, CUBE.points, 1e-12)
        self.valid(Run(run.proxy, SnapDistance=1))

    def test_both_distances_are_the_sag_of_a_chord(self):
        figures = self.valid(curve(ring(8, 2).grid(), circle().grid(), Order=1)).report["curving"]
        self.close(figures["distance_from_target"], 1 - np.cos(np.pi / 8), 1e-5)
        figures = self.valid(curve(ring(8, 2).grid(), circle().grid(), Order=3)).report["curving"]
        self.close(figures["distance_from_target"] / figures["distance_between_nodes"], 1, 0.2)


class Interfaces(FilterTest):
    def regions(self, sample, inner):
        grid = sample.grid()
        add_array(grid.GetCellData(), "Material", np.where(inner, 7, 3).astype(np.int32))
        return grid

    def test_an_interface_is_curved_and_the_walls_stay(self):
        sample = ring(12, 4, outer=3).moved(lambda p: p / 2)
        inner = radii(sample.centres) < 0.95
        run = self.valid(curve(self.regions(sample, inner), circle().grid(), Order=3))
        nodes = connectivity(run.mesh)
        self.close(radii(run.points[np.intersect1d(nodes[inner], nodes[~inner])]), 1, 1e-5)
        self.equal(run.points[sample.rim], sample.points[sample.rim])
        figures = run.report["curving"]
        self.assertEqual((figures["curved_facets"], figures["interface_facets"]), (0, 12))
        blocks = multiblock(core=sample.part(inner)[0], case=sample.part(~inner)[0])
        self.assertEqual(self.valid(curve(blocks, circle().grid(), Order=3)).report["curving"][
            "interface_facets"], 12)
        self.assertEqual(Run(run.proxy, FitInterfaces=0).report["curving"]["interface_facets"], 0)

    def test_the_wall_keeps_its_target_from_an_interface_just_above_it(self):
        sample = ring(12, 6, first=1e-3)
        grid = self.regions(sample, radii(sample.points[sample.cells[:, 0]]) < 1.0005)
        self.same_contents(*(self.valid(curve(grid, circle().grid(), FitInterfaces=fits)).mesh
                             for fits in (0, 1)))

    def test_an_interface_that_ends_on_the_boundary_slides_along_it(self):
        sample = box(4, 4, 4)
        sheet = box(60, 60).moved(lambda p: np.c_[
            p[:, :2], 0.5 + 0.06 * np.sin(3 * p[:, 0] + 2 * p[:, 1])]).simplices()
        lower = sample.centres[:, 2] < 0.5
        run = self.valid(curve(self.regions(sample, lower), sheet.grid(), Order=2))
        nodes = connectivity(run.mesh)
        x, y, z = run.points[np.intersect1d(nodes[lower], nodes[~lower])].T
        self.close(z, 0.5 + 0.06 * np.sin(3 * x + 2 * y), 1e-4)
        rest = run.points - run.at_points("Displacement")
        on_side = np.abs(np.abs(rest - 0.5) - 0.5) < 1e-12
        self.close(run.points[on_side], rest[on_side], 1e-12)


class CurvedTargets(FilterTest):
    def test_a_parabola_in_each_kind_of_line(self):
        def on_parabola(x):
            return np.c_[x, 1 + 0.4 * x * (1 - x), 0 * x]

        square, thirds = box(3, 3), on_parabola(np.array([0, 1, 1 / 3, 2 / 3]))
        control = np.array([[0, 1, 0], [1, 1, 0], [0.5, 1.2, 0]])
        for cell_type, nodes in ((21, on_parabola(np.array([0, 1, 0.5]))), (35, thirds),
                                 (68, thirds), (75, control)):
            with self.subTest(cell_type):
                line = mixed(nodes, (cell_type, [range(len(nodes))]))
                run = self.valid(curve(square.grid(), line))
                top = run.points[(run.points - run.at_points("Displacement"))[:, 1] > 1 - 1e-9]
                self.close(top, on_parabola(top[:, 0]), 2e-7)

    def test_a_sphere_of_rational_patches(self):
        arc, along = np.array([[1, 0], [1, 1], [0, 1]]), np.array([1, np.sqrt(0.5), 1])
        order = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]
        octant = np.array([[*arc[i] * arc[j, 0], arc[j, 1]] for i, j in order], float)
        signs = np.stack(np.meshgrid(*[[-1, 1]] * 3), axis=-1).reshape(8, 1, 3)
        weights = np.tile([along[i] * along[j] for i, j in order], 8)
        sphere = rational((signs * octant).reshape(-1, 3), weights, 77, np.arange(72).reshape(8, 9))
        sample = ball(4)
        run = self.valid(curve(sample.grid(), sphere, Order=2))
        wall = radii(run.points)[radii(run.points) > 0.97]
        self.assertEqual(len(wall), 4 * len(sample.rim) - 6)
        self.assertLess(np.abs(wall - 1).max(), run.field("DistanceAtNodes"))
        self.assertLess(run.field("DistanceAtNodes"), 1e-4)

    def test_a_weight_that_is_not_positive(self):
        arc = rational(np.array([[1.0, 0, 0], [0, 1, 0], [1, 1, 0]]), np.array([1.0, 1, 0]), 75,
                       [[0, 1, 2]])
        self.refused(curve(ring(8, 2).grid(), arc), "Cell 0 ", "weight 0")


if __name__ == "__main__":
    unittest.main()
