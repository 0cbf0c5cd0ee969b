"""Curving to a CAD file and repairing curved cells, judged by Gmsh and MFEM."""

import os
import subprocess
import unittest
from pathlib import Path

import gmsh
import numpy as np

import rbfmesh
from checks import FileTest
from toolkit import cad_parts as parts

MFEM = Path(os.environ.get("RBFMESH_JUDGES", "/nonexistent"), "mfem")


def least_ratio_in_gmsh(path):
    """Of the least Jacobian in a tetrahedron to the greatest, on a lattice."""
    lattice = [c / 8 for index in np.ndindex(9, 9, 9) if sum(index) <= 8 for c in index]
    with parts.opened(lambda: gmsh.open(str(path))):
        kind = gmsh.model.mesh.getElementTypes(3)[0]
        values = gmsh.model.mesh.getJacobians(kind, lattice)[1].reshape(-1, len(lattice) // 3)
    return (values.min(1) / abs(values).max(1)).min()


class Curving(FileTest):
    def made(self, part, size, **parameters):
        mesh = parts.write(self.folder / "part.msh", part, size, round_circle=0, **parameters)
        return rbfmesh.read(mesh), parts.write(self.folder / "part.step", part, **parameters)

    def test_nodes_are_on_the_exact_sphere(self):
        mesh, step = self.made(parts.ball, 0.6)
        for order in 2, 3:
            result = rbfmesh.curve(mesh, step, order=order)
            skin = result.points[result.mesh.patch_points("0")]
            self.close(np.linalg.norm(skin, axis=1), 1, 1e-14)
            self.assertLess(result.report["curving"]["distance_at_nodes"], 1e-14)

    def test_a_planar_mesh_takes_the_exact_edges_of_a_face(self):
        mesh, step = self.made(parts.link, 4)
        result = rbfmesh.curve(mesh, step, order=4)
        self.assertEqual((result.status, result.report["warnings"]), ("Valid", []))
        radii = np.linalg.norm(result.points, axis=1)
        self.assertEqual((abs(radii - 4) < 1e-12).sum(),
                         4 * (abs(np.linalg.norm(mesh.points, axis=1) - 4) < 1e-9).sum())

    def test_it_is_ahead_of_gmsh_round_small_fillets_and_at_a_junction(self):
        for part, size in (parts.boss, 5), (parts.junction, 7):
            with self.subTest(part.__name__):
                mesh, step = self.made(part, size)
                with parts.opened(part):
                    parts.generate(3, size, 2, 0)
                    gmsh.model.mesh.optimize("HighOrder")
                    gmsh.write(str(theirs := self.folder / "theirs.msh"))
                result = rbfmesh.curve(mesh, step)
                result.write(ours := self.folder / "ours.msh")
                self.assertGreater(least_ratio_in_gmsh(ours), least_ratio_in_gmsh(theirs))
                peer = rbfmesh.curve(rbfmesh.read(theirs), step, optimization="Off")
                figures = result.report["curving"]
                self.assertLess(figures["distance_at_nodes"], 1e-6)
                self.assertLess(figures["distance_between_nodes"],
                                peer.report["curving"]["distance_before"])

    def test_a_quadratic_deck_is_written_again(self):
        deck = parts.write(self.folder / "ball.inp", parts.ball, 0.6, order=2)
        mesh = rbfmesh.read(deck)
        result = rbfmesh.curve(mesh, parts.write(self.folder / "new.step", parts.ball, radius=1.02))
        result.write(self.folder / "new.inp")
        again = rbfmesh.read(self.folder / "new.inp")
        self.same_but_for_points(again, mesh)
        self.close(np.linalg.norm(again.points[again.patch_points("0")], axis=1), 1.02, 1e-9)

    @unittest.skipUnless(MFEM.exists(), "This needs MFEM, which scripts/judges installs.")
    def test_mfems_error_on_a_ball_falls_with_each_order(self):
        solver = self.folder / "poisson"
        subprocess.run(["g++", Path(__file__).with_name("poisson.cc"), "-o", solver, "-isystem",
                        MFEM / "include", f"-L{MFEM}/lib", f"-Wl,-rpath,{MFEM}/lib", "-lmfem"],
                       check=True)
        mesh, step = self.made(parts.ball, 0.6)
        errors = []
        for order in range(1, 5):
            result = rbfmesh.curve(mesh, step, order=order)
            result.write(path := self.folder / f"order{order}.msh", format="gmsh2")
            errors.append(float(subprocess.check_output([solver, path, str(order)]).split()[-1]))
        self.assertTrue(all(a > 3 * b for a, b in zip(errors, errors[1:])), errors)


class Repair(FileTest):
    def test_mid_side_nodes_are_drawn_back_no_further_than_they_must(self):
        def tube():
            parts.occ.cut([(3, parts.occ.addCylinder(0, 0, 0, 0, 0, 40, 12))],
                          [(3, parts.occ.addCylinder(0, 0, 0, 0, 0, 40, 10.5))])

        with parts.opened(tube):
            gmsh.option.setNumber("Mesh.MeshSizeMin", 10)
            gmsh.model.addPhysicalGroup(3, [1])
            gmsh.model.mesh.generate(3)
            gmsh.model.mesh.setOrder(2)
            gmsh.write(str(path := self.folder / "tube.msh"))
        self.assertLess(least_ratio_in_gmsh(path), 0)
        mesh = rbfmesh.read(path)
        result = rbfmesh.repair(mesh)
        result.write(new := self.folder / "new.msh")
        self.assertGreater(least_ratio_in_gmsh(new), 0)

        cells, skin = mesh.cells["tetra10"], mesh.patch_points(*"0123")
        moves = np.linalg.norm(result.points - mesh.points, axis=1)
        self.close(moves[np.intersect1d(cells[:, :4], skin)], 0, 0)
        self.assertAlmostEqual(result.report["drawn_back"], moves[skin].max())
        self.assertIn(f"{(moves[skin] > 1e-9).sum()} mid-side nodes were drawn back",
                      result.report["warnings"][0])
        # The node that went furthest cannot go even half of the way back.
        points, node = result.points.copy(), skin[moves[skin].argmax()]
        points[node] = (points[node] + mesh.points[node]) / 2
        self.assertEqual(rbfmesh.check(rbfmesh.Mesh(points, mesh.cells)).status, "Inverted")


if __name__ == "__main__":
    unittest.main()
