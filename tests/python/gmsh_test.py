"""Gmsh files, made and judged by Gmsh."""

import itertools
import re
import unittest

import numpy as np

import decks
import rbfmesh
from binary_files import gmsh_block, gmsh_session
from blocks import between
from checks import FileTest, command, quietly


def measure(gmsh, dimension, tag=-1):
    """The least Jacobian and the total size of some elements."""
    least, size = np.inf, 0
    for kind in gmsh.model.mesh.getElementTypes(dimension, tag):
        at, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss6")
        jacobians = np.reshape(gmsh.model.mesh.getJacobians(kind, at, tag)[1], (-1, len(weights)))
        least, size = min(least, jacobians.min()), size + (jacobians @ weights).sum()
    return least, size


def groups(gmsh):
    """The number and the size of each physical group, by name."""
    model = gmsh.model
    return {
        model.getPhysicalName(dimension, number): (number, round(sum(
            measure(gmsh, dimension, tag)[1]
            for tag in model.getEntitiesForPhysicalGroup(dimension, number)), 3))
        for dimension, number in model.getPhysicalGroups()
    }


class Reading(FileTest):
    def test_each_version_and_encoding(self):
        for version, binary in itertools.product((2.2, 4.1), (False, True)):
            with self.subTest(version=version, binary=binary):
                path = gmsh_block(self.folder / "a.msh", order=2, version=version, binary=binary)
                mesh = rbfmesh.read(path)
                self.has_patch(mesh, "floor", lambda x, y, z: z == 0, "periodic")
                self.has_patch(mesh, "ends", lambda x, y, z: z % 1 == 0)
                self.has_patch(mesh, "13", lambda x, y, z: y == 0)
                self.assertEqual(len(mesh.regions["body"]), mesh.info["cells"])
                (pair,) = mesh.periodic
                self.assertEqual(len(pair.points), len(mesh.patches["floor"]))
                self.close(pair.transform[:3, 3], [0, 0, 1])
                self.close(mesh.points[pair.points[:, 1]] - mesh.points[pair.points[:, 0]] -
                           [0, 0, 1], 0, 1e-9)
                moved = self.round_trip(path)
                with gmsh_session(moved) as gmsh:
                    tags, points, _ = gmsh.model.mesh.getNodes()
                theirs = dict(zip(tags, points.reshape(-1, 3)))
                self.close([theirs[n] for n in mesh.node_numbers], rbfmesh.read(moved).points, 0)

    def test_the_node_order_of_each_shape_and_order(self):
        for cells, order in itertools.product(("tetra", "wedge", "hexahedron"), (1, 2, 3, 4, 5)):
            with self.subTest(cells=cells, order=order):
                mesh = rbfmesh.read(gmsh_block(self.folder / "a.msh", cells, order))
                self.is_straight(mesh)
                # As a new file, it has gone through the writer's order too.
                patches = {name: mesh.patches[name] for name in ("ends", "13")}
                rbfmesh.Mesh(mesh.points, mesh.cells, patches).write(
                    self.folder / "b.msh", format="gmsh2" if order % 2 else None)
                self.same_mesh_shape(rbfmesh.read(self.folder / "b.msh"), mesh)
                if cells == "wedge" and order > 2:
                    continue  # Gmsh 4.8 makes these, but cannot integrate over them
                with gmsh_session(self.folder / "b.msh") as gmsh:
                    self.assertGreater(measure(gmsh, 3)[0], 0)
                    sizes = {name: size for name, (_, size) in groups(gmsh).items()}
                self.assertEqual(sizes, {"ends": 2, "13": 1, "fluid": 1})

    def test_incomplete_elements(self):
        for cells, name in ("wedge", "wedge15"), ("hexahedron", "hexahedron20"):
            mesh = rbfmesh.read(gmsh_block(self.folder / "a.msh", cells, 2,
                                           SecondOrderIncomplete=1))
            self.assertEqual(list(mesh.cells), [name])
            self.is_straight(mesh)
        with self.assertRaisesRegex(rbfmesh.ReadError, r"line \d+: element type .* complete"):
            rbfmesh.read(gmsh_block(self.folder / "a.msh", "hexahedron", 3,
                                    SecondOrderIncomplete=1))

    def test_quadratic_pyramids(self):
        for nodes in 13, 14:
            points = between("pyramid", "12 23 34 41 15 25 35 45 13")[:nodes]
            mesh = rbfmesh.Mesh(points, {f"pyramid{nodes}": [range(nodes)]}, {"all": range(nodes)})
            self.is_straight(mesh)
            mesh.write(self.folder / "a.msh")
            self.same_mesh_shape(rbfmesh.read(self.folder / "a.msh"), mesh)
            with gmsh_session(self.folder / "a.msh") as gmsh:
                self.assertEqual(groups(gmsh)["all"], (1, round(1 + 5**0.5, 3)))
                # Gmsh's reference pyramid has four times this one's volume.
                self.close(measure(gmsh, 3)[0], 0.25, 1e-9)

    def same_mesh_shape(self, a, b):
        for name, cells in b.cells.items():
            self.close(a.points[a.cells[name]], b.points[cells], 0)

    def test_parametric_and_partitioned_files(self):
        plain = rbfmesh.read(gmsh_block(self.folder / "a.msh"))
        for option in {"SaveParametric": 1}, {"NbPartitions": 3}:
            for binary in False, True:
                path = gmsh_block(self.folder / "b.msh", binary=binary, **option)
                mesh = rbfmesh.read(path)
                self.assertEqual(mesh.info["cells"], plain.info["cells"])
                self.assertEqual(set(mesh.patches), set(plain.patches))
                self.has_patch(mesh, "ends", lambda x, y, z: z % 1 == 0)
                self.round_trip(path)

    def test_what_is_not_read(self):
        self.refused("a.msh", "$MeshFormat\n4.0 0 8\n$EndMeshFormat\n", "line 2", "4.1 or 2.2")
        self.refused("a.msh", '(0 "GAMBIT")\n(2 3)\n', "Fluent")


class Curving(FileTest):
    def circles(self):
        """The ring's inner wall, as a table."""
        angle = np.linspace(0, 2 * np.pi, 4001)
        return self.file("circle.csv", "x,y\n" + decks.rows(np.c_[np.cos(angle), np.sin(angle)]))

    def test_a_planar_mesh_keeps_its_patches(self):
        ring = self.file("ring.su2", decks.su2_ring(12, 4))
        done = command("curve", ring, self.circles(), "-o", self.folder / "a.msh", "--order", 4)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        with gmsh_session(self.folder / "a.msh") as gmsh:
            self.assertGreater(measure(gmsh, 2)[0], 0)
            sizes = {name: size for name, (_, size) in groups(gmsh).items()}
        expected = {"body": 2 * np.pi, "farfield": 96 * np.sin(np.pi / 12), "fluid": 48 - np.pi}
        self.assertEqual(sizes, {name: round(size, 3) for name, size in expected.items()})

    def test_a_curved_mesh_needs_a_gmsh_name(self):
        ring = self.file("ring.su2", decks.su2_ring(12, 4))
        done = command("curve", ring, self.circles(), "-o", self.folder / "a.su2")
        self.assertEqual(done.returncode, 2)
        self.assertIn("ends in .msh", done.stderr)
        done = command("curve", ring, self.circles(), "-o", self.folder / "a.su2", "--order", 1)
        self.assertEqual((done.returncode, rbfmesh.read(self.folder / "a.su2").format), (0, "SU2"))

    def test_numbers_and_periodic_links_are_kept(self):
        mesh = rbfmesh.read(gmsh_block(self.folder / "a.msh"))
        wall = "".join(f"v {x} 0 {z}\n" for x, z in [(0, 0), (1, 0), (1, 1), (0, 1)]) + "f 1 2 3 4"
        result = rbfmesh.curve(mesh, self.file("wall.obj", wall), order=3)
        self.has_patch(result.mesh, "ends", lambda x, y, z: abs(z - 0.5) > 0.5 - 1e-12)
        for form, version in ("gmsh4", "4.1"), ("gmsh2", "2.2"):
            with self.assertWarnsRegex(rbfmesh.MeshWarning, "one group only, so 'ends' lack"):
                result.write(path := self.folder / "b.msh", format=form)
            self.assertEqual(path.read_text().split()[1], version)
            with gmsh_session(path) as gmsh:
                self.assertEqual(groups(gmsh), {"floor": (11, 1), "ends": (12, 1), "13": (13, 1),
                                                "body": (5, 1)})
            curved = rbfmesh.read(path)
            self.assertEqual(len(curved.periodic[0].points), len(curved.patches["floor"]))

    def test_the_groups_that_pyfr_wants(self):
        mesh = rbfmesh.read(gmsh_block(self.folder / "a.msh"))
        with quietly():
            mesh.write(self.folder / "b.msh", format="PyFR")
        with gmsh_session(self.folder / "b.msh") as gmsh:
            self.assertEqual({name: size for name, (_, size) in groups(gmsh).items()},
                             {"periodic_0_l": 1, "periodic_0_r": 1, "13": 1, "fluid": 1})
        with self.assertRaisesRegex(rbfmesh.WriteError, "Use gmsh4, gmsh2, pyfr or vtu"):
            mesh.write(self.folder / "b.msh", format="su2")

    def test_no_number_is_used_twice(self):
        text = gmsh_block(self.folder / "a.msh", "wedge", version=2.2).read_text()
        mesh = self.read("a.msh", re.sub(r"(?m)^(\d+ 6 2|3) 5 ", r"\1 13 ", text))
        with self.assertWarns(rbfmesh.MeshWarning) as caught:
            mesh.write(self.folder / "b.msh", format="gmsh4")
        self.assertIn("'body' from 13 to 1", str(caught.warnings[-1].message))

    def test_cells_that_are_numbered_inside_out_are_turned(self):
        mesh = rbfmesh.read(gmsh_block(self.folder / "a.msh", "wedge"))
        mirrored = {"wedge": mesh.cells["wedge"][:, [0, 2, 1, 3, 5, 4]]}
        rbfmesh.Mesh(mesh.points, mirrored).write(self.folder / "b.msh")
        with gmsh_session(self.folder / "b.msh") as gmsh:
            self.assertGreater(measure(gmsh, 3)[0], 0)


unittest.main()
