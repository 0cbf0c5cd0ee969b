"""Meshes to and from meshio, judged by its own readers and writers."""

import unittest

import meshio
import numpy as np

import decks
import foam_cases as foam
import rbfmesh
from blocks import bar, bent, cells_of, lattice
from checks import FileTest


def mixed():
    """Quads and triangles in turn, in 3 x 1."""
    points, n = lattice(range(4), range(2))
    quads = cells_of(n)
    return rbfmesh.Mesh(
        points, {"quad": quads[::2], "triangle": [quads[1, :3], quads[1, [0, 2, 3]]]},
        {"floor": n[:, 0]}, regions={"left": [0, 1]},
        cell_indices={"quad": [0, 3], "triangle": [1, 2]})


class Conversions(FileTest):
    def test_cells_go_where_their_indices_say(self):
        mesh = mixed()
        np.testing.assert_equal(mesh.cell_indices, {"quad": [0, 3], "triangle": [1, 2]})
        np.testing.assert_equal(mesh.regions, {"left": [0, 1]})
        for cause, more in {"one of the cell indices": dict(cell_indices={"quad": [0, 1]}),
                            "region 'a' has the cell 4": dict(regions={"a": [4]})}.items():
            with self.assertRaisesRegex(rbfmesh.InvalidInput, cause):
                rbfmesh.Mesh(mesh.points, mesh.cells, **more)

    def test_a_mesh_comes_back_the_same(self):
        mesh = self.read("bar.inp", decks.abaqus_bar())
        back = rbfmesh.Mesh.from_meshio(mesh.to_meshio())
        np.testing.assert_equal((back.points, back.cells, back.patches, back.regions),
                                (mesh.points, mesh.cells, mesh.patches, mesh.regions))
        self.assertTrue(mesh.patches and mesh.regions)

    def test_a_results_arrays_go_with_their_cells(self):
        mesh = mixed()
        result = rbfmesh.Morph(mesh, range(8))(mesh.points * [1, 1, 0] + [[0, 0.4, 0], [0] * 3] * 4)
        theirs = result.to_meshio()
        self.close(theirs.points, result.points, 0)
        np.testing.assert_equal(theirs.cell_sets_dict, {"left": {"quad": [0], "triangle": [0]}})
        np.testing.assert_equal(theirs.cell_data_dict["ShapePreservation"], {
            "quad": result.shape_preservation[[0, 3]], "triangle": result.shape_preservation[1:3]})
        np.testing.assert_equal(theirs.point_data["Role"], result.role)

    def test_it_reads_a_gmsh_file_as_we_do(self):
        points, n, cells = bar()
        straight = rbfmesh.Mesh(points, {"hexahedron": cells}, {"lid": n[:, :, -1].ravel()},
                                regions={"steel": [0, 1], "rubber": range(2, 12)})
        path, old = self.folder / "bar.msh", self.folder / "old.msh"
        straight.write(path, bent(points))
        meshio.write(old, meshio.read(path), "gmsh22")
        for name in path, old:
            mesh, ours = rbfmesh.Mesh.from_meshio(meshio.read(name)), rbfmesh.read(name)
            self.close(mesh.points[mesh.cells["hexahedron"]], ours.points[ours.cells["hexahedron"]])
            np.testing.assert_equal(mesh.regions, ours.regions)
            self.close(np.sort(mesh.points[mesh.patches["lid"]], 0),
                       np.sort(bent(points)[n[:, :, -1].ravel()], 0))

    def test_polyhedra(self):
        foam.make(self.folder / "case", polyhedra=True)
        mesh = rbfmesh.read(self.folder / "case")
        back = rbfmesh.Mesh.from_meshio(mesh.to_meshio())
        self.assertIn("polyhedron", back.cells)
        self.close(*(np.sort(rbfmesh.check(m).non_orthogonality) for m in (mesh, back)), 1e-5)

    def test_anything_else_is_refused(self):
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "meshio.Mesh, not str"):
            rbfmesh.Mesh.from_meshio("bar.msh")


if __name__ == "__main__":
    unittest.main()
