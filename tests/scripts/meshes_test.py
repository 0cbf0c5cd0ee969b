"""The generated meshes have the paper's sizes, and fill their domains without gap or overlap."""

import math
import unittest

import numpy as np

import commands  # noqa: F401  (puts the toolkit on the path)
from toolkit import meshes, motions


def polygon_area(radius, sides):
    return sides / 2 * radius**2 * math.sin(2 * math.pi / sides)


class Meshes(unittest.TestCase):
    def check(self, mesh, points, boundary, measure):
        d = mesh.cells.shape[1] - 1
        edges = mesh.points[mesh.cells[:, 1:], :d] - mesh.points[mesh.cells[:, :1], :d]
        sizes = np.linalg.det(edges) / math.factorial(d)
        sides = np.concatenate([np.delete(mesh.cells, k, axis=1) for k in range(d + 1)])
        sides, uses = np.unique(np.sort(sides), axis=0, return_counts=True)
        self.assertEqual((len(mesh.points), len(np.unique(mesh.cells))), (points, points))
        self.assertEqual(np.unique(sides[uses == 1]).tolist(), list(range(boundary)))
        self.assertGreater(sizes.min(), 0)
        self.assertAlmostEqual(sizes.sum(), measure, 10)

    def test_square(self):
        self.check(meshes.square(), 2106, 200, 4)

    def test_annulus(self):
        self.check(meshes.annulus(), 1420, 200, polygon_area(1, 152) - polygon_area(0.3, 48))

    def test_cube_and_its_map(self):
        cube = meshes.cube()
        self.check(cube, 20063, 1500, 8)
        radii = np.linalg.norm(motions.round_off(cube.boundary_points), axis=1)
        np.testing.assert_allclose(radii, 1, rtol=1e-14)


unittest.main()
