"""Boundary Sensitivity against differences of RBF Mesh Adaptation, and against a closed form."""

import unittest

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

from harness import FilterTest, adapt, sensitivity
from samples import ball, flex, ring, turn_body, wing, with_arrays
from toolkit import data


def size_gradient(mesh):
    """Of a linear mesh's area or volume, by each point: exact for simplices."""
    jacobians = mesh.jacobians(mesh.points)[:, 0]
    d = jacobians.shape[1]
    slopes = np.linalg.inv(jacobians) * np.abs(np.linalg.det(jacobians))[:, None, None]
    slopes = np.concatenate([-slopes.sum(axis=1, keepdims=True), slopes], axis=1)
    gradient = np.zeros_like(mesh.points)
    np.add.at(gradient[:, :d], mesh.cells, slopes / np.prod(np.arange(1, d + 1)))
    return gradient


class Sensitivity(FilterTest):
    def test_it_is_the_gradient_through_the_adaptation(self):
        mesh = wing(8, 12, first=1e-4)
        wall = mesh.rim[:len(mesh.rim) // 2]
        weights = np.random.default_rng(0).normal(size=mesh.points.shape)
        grid = mesh.grid(Adjoint=weights)
        run = self.valid(sensitivity(grid, mesh.boundary(flex(1.5), wall),
                                     VolumeSensitivity="Adjoint"))
        self.equal(run.at_points("vtkOriginalPointIds"), wall)
        self.equal(run.points, flex(1.5)(mesh.points[wall]))
        self.assertEqual(run.mesh.GetNumberOfPolys(), len(mesh.cells) // 12)
        ahead, behind = (self.valid(adapt(grid, mesh.boundary(flex(1.5 + step), wall))).points
                         for step in (1e-4, -1e-4))
        expected = (weights * (ahead - behind)).sum()
        carried = (run.at_points("Sensitivity") * (ahead - behind)[wall]).sum()
        self.close(carried / expected, 1, 1e-4)

    def test_the_size_of_a_mesh_grows_by_one_for_each_unit_of_its_boundary(self):
        for mesh, tolerance in ((ring(90, 6).simplices(), 1e-3), (ball(12), 0.05)):
            grid = mesh.grid(Adjoint=size_gradient(mesh))
            run = self.valid(sensitivity(grid, mesh.boundary(lambda points: points),
                                         VolumeSensitivity="Adjoint"))
            densities = run.at_points("NormalSensitivity")
            self.close(densities, 1, tolerance)

    def test_copies_in_blocks_count_once(self):
        mesh = ring(24, 4)
        weights = np.random.default_rng(1).normal(size=mesh.points.shape)
        blocks = vtkMultiBlockDataSet()
        for block, chosen in enumerate((mesh.centres[:, 0] < 0, mesh.centres[:, 0] > 0)):
            part, numbers = mesh.part(chosen)
            blocks.SetBlock(block, with_arrays(part, Adjoint=weights[numbers]))
        rest = mesh.points[mesh.rim]
        boundary = data.point_cloud(rest, Displacement=turn_body(10)(rest) - rest)
        found = []
        for each in (mesh.grid(Adjoint=weights), blocks):
            run = self.valid(sensitivity(each, boundary, VolumeSensitivity="Adjoint"))
            found.append(run.at_points("Sensitivity")[np.lexsort(run.points.round(9).T)])
        self.close(*found, 1e-6)

    def test_what_has_no_sensitivity_is_refused(self):
        mesh = ring(24, 4)
        broken = np.ones_like(mesh.points)
        broken[7, 1] = np.nan
        grid = mesh.grid(Adjoint=np.ones_like(broken), Broken=broken, Scalar=broken[:, 0])
        boundary = mesh.boundary(turn_body(10))
        for name, phrase in (("None", "No Volume Sensitivity"), ("Absent", "no point array"),
                             ("Scalar", "two or three components"), ("Broken", "at point 7")):
            self.refused(sensitivity(grid, boundary, VolumeSensitivity=name), phrase)
        self.refused(sensitivity(grid, mesh.boundary(turn_body(0, 5)), VolumeSensitivity="Adjoint"),
                     "no derivative", "did not converge")


if __name__ == "__main__":
    unittest.main()
