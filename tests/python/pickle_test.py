"""Meshes and results, as multiprocessing hands them over."""

import pickle
import unittest

import numpy as np

import foam_cases as foam
import rbfmesh
from blocks import bar, bent
from checks import FileTest, snapshot


def again(value):
    return pickle.loads(pickle.dumps(value))


class Pickling(FileTest):
    def test_a_result_keeps_its_arrays_and_cells_of_any_order(self):
        points, n, cells = bar()
        mesh = rbfmesh.Mesh(points, {"hexahedron": cells}, {"end": n[0].ravel()})
        lid = points[n[[0, -1, -1, 0], [0, 0, -1, -1], -1]], [[0, 1, 2], [0, 2, 3]]
        for properties in dict(order=1), dict(order=2, cell_types="Quadratic"), dict(order=4):
            result = rbfmesh.curve(mesh, lid, **properties)
            copy = again(result)
            self.same_mesh(copy.mesh, result.mesh)
            self.assertEqual(copy.report, result.report)
            np.testing.assert_equal((copy.points, copy.valid), (result.points, result.valid))
            self.is_straight(copy.mesh)
            self.assertFalse(copy.mesh.points.flags.writeable)

    def test_a_solvers_case_is_written_as_before_while_its_files_last(self):
        case = self.folder / "case"
        foam.make(case, polyhedra=True)
        mesh = rbfmesh.read(case)
        copy, points = again(mesh), bent(mesh.points)
        self.same_mesh(copy, mesh)
        self.assertEqual(copy.info, mesh.info)
        for name, writer in ("a", mesh), ("b", copy):
            writer.write(self.folder / name, points)
        self.assertEqual(snapshot(self.folder / "a"), snapshot(self.folder / "b"))
        mesh.write(case, points)
        self.not_written("holds another mesh now", copy, self.folder / "c", points)


if __name__ == "__main__":
    unittest.main()
