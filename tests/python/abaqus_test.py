"""Decks of Abaqus and CalculiX, with CalculiX as the judge."""

import gzip
import re
import subprocess
import unittest
from collections import Counter
from pathlib import Path

import numpy as np

import decks
import rbfmesh
from blocks import between, bent
from checks import FileTest, command, quietly

TENSION = """\
*Material, name=Steel
*Elastic
1000., 0.
*Solid section, elset=Solid, material=Steel
*Boundary
Root, 1, 3
*Step
*Static
*Boundary
Tip, 1, 1, 0.01
*Node print, nset=Tip, totals=only
RF
*El print, elset=Solid, totals=only
EVOL
*End step
"""


def one_element(kind, points):
    nodes = list(range(1, len(points) + 1))
    return (f"*NODE\n{decks.rows(decks.numbered(points))}*ELEMENT, TYPE={kind}, ELSET=E\n"
            f"1, {decks.rows([nodes[:15] + ['']]).strip()}\n{decks.rows([nodes[15:]])}")


class Calculix(FileTest):
    def solve(self, deck):
        """The force at the tip, and the volume."""
        subprocess.run(["ccx", deck.stem], cwd=deck.parent, check=True, capture_output=True)
        lines = deck.with_suffix(".dat").read_text().split("\n\n")
        return float(lines[1].split()[0]), float(lines[3].split()[0])

    def test_a_longer_bar_is_softer(self):
        self.file("job/mesh/bar.msh", decks.abaqus_bar(nx=6))
        deck = self.file("job/job.inp", "*INCLUDE, INPUT=mesh/bar.msh\n" + TENSION)
        self.close(self.solve(deck), (5, 2), 1e-5)
        for output in self.folder / "new/job.inp", self.folder / "job/long.inp":
            done = command("morph", deck, "-o", output, "--patch", "tip", "--translate", 2 / 3, 0,
                           0)
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            self.close(self.solve(output), (3.75, 8 / 3), 1e-5)
        self.close(self.solve(deck), (5, 2), 1e-5)

    def test_numbers_of_every_size_fit_its_fields(self):
        mesh = self.read("a.inp", decks.abaqus_bar() + TENSION)
        for scale in 1e-5 / 3, 1e7 / 3:
            mesh.write(deck := self.folder / f"{scale:.0f}.inp", (mesh.points - 1.1) * scale)
            force, volume = self.solve(deck)
            self.close([force / scale, volume / scale**3], (5, 2), 1e-5)
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "now stale: .*frd"):
            mesh.write(deck)

    def test_element_types_with_two_or_with_optional_nodes(self):
        faces = "1234 5678 1265 2376 3487 4158"
        points = between("hexahedron", f"12 23 34 41 56 67 78 85 15 26 37 48 12345678 {faces}")
        nodes = "*NODE\n" + decks.rows(decks.numbered(points))
        first, second = (", ".join(map(str, part)) for part in (range(1, 16), range(16, 22)))
        mesh = self.read("a.inp", (
            f"{nodes}*ELEMENT, TYPE=C3D27R\n1, {first},\n{second}\n2, {first},\n{second}, 22, 0,"
            f" 24, 0, 0, 0\n3, {first},\n{second}, 22, 23, 24, 25, 26, 27\n"
            "*ELEMENT, TYPE=FRAME2D\n4, 1, 2\n5, 2, 3\n*ELEMENT, TYPE=DCCAX2\n6, 1, 2\n"))
        self.assertEqual(mesh.info["cell_types"], {"hexahedron20": 2, "hexahedron27": 1, "line": 3})

    def test_every_deck_of_its_test_suite(self):
        solid_or_shell = re.compile(r"(?im)^\*element.*type *= *(d?c3d|f3d|cax|cp[es]|s\d|m3d)")
        outcomes = Counter()
        for path in Path("/usr/share/doc/calculix-ccx-test").rglob("*.inp*"):
            content = path.read_bytes()
            text = (gzip.decompress(content) if path.suffix == ".gz" else content).decode("latin-1")
            if not solid_or_shell.search(text):
                continue
            with self.subTest(path.name):
                mesh, copy = rbfmesh.read(path), self.folder / path.name
                self.assertEqual(mesh.write(copy).status, "Valid")
                self.assertEqual(copy.read_bytes(), content)
                with quietly():
                    mesh.write(copy, mesh.points * np.sqrt(2))
                self.close(rbfmesh.read(copy).points, mesh.points * np.sqrt(2),
                           1e-13 * abs(mesh.points).max())
                outcomes["unchanged"] += 1
        print(outcomes)
        self.assertGreater(outcomes["unchanged"], 200)


class Decks(FileTest):
    def test_only_the_coordinates_change(self):
        deck = "*NODE\n1,  0.0 ,\t1.D0, 2, 0., 0., 1.\n2,1.\n 3 , , 1\n4\n"
        deck += "*ELEMENT,TYPE=S4\n1,4,2,1,3\n** end"
        mesh = self.read("a.inp", deck)
        self.close(mesh.points, [[0, 1, 2], [1, 0, 0], [0, 1, 0], [0, 0, 0]], 0)
        with quietly():
            mesh.write(self.folder / "b.inp",
                       [[0.5, 1, 2], [1, 0, -1 / 3], [1e-5, 1, 0], [0, 0, 0]])
        expected = deck.replace("0.0 ", "0.5 ").replace("2,1.\n", "2,1.,0.,-0.3333333333333333\n")
        self.assertEqual((self.folder / "b.inp").read_text(), expected.replace(" , ,", " , 1.E-5,"))

    def test_instances_are_placed_and_their_sets_named(self):
        mesh = self.read("a.inp", decks.abaqus_assembly())
        first, second = np.split(mesh.points, 2)
        x, y, z = first.T
        self.close(second, np.c_[1 - (y + 5), x - 1, z])
        self.has_patch(mesh, "A.Root", lambda x, y, z: x == 0, "symmetry")
        self.has_patch(mesh, "Ends", lambda x, y, z: (x % 2 == 0) & (x >= 0) & (y == 0) & (z == 0))
        self.has_patch(mesh, "A.Top", lambda x, y, z: (x >= 0) & (x < 1) & (y < 0.6) & (z == 1))
        self.assertEqual([len(mesh.patches[name]) for name in ("Tip", "B 2.Tip", "Both")],
                         [18, 9, 10])

    def test_instances_of_one_part_must_move_alike(self):
        path = self.file("a.inp", decks.abaqus_assembly())
        mesh = rbfmesh.read(path)
        x, y, z = bent(mesh.points[:36]).T
        self.round_trip(path, 1e-14, np.r_[np.c_[x, y, z], np.c_[1 - (y + 5), x - 1, z]])
        for moved in slice(0, 36), slice(36, 72):
            points = mesh.points.copy()
            points[moved] += 0.01
            self.not_written(r"a.inp, line 5: .* two instances of one part", mesh,
                             self.folder / "b.inp", points)

    def test_local_systems(self):
        deck = ("*SYSTEM\n1,1,1, 1,2,1\n1,1,5\n*NODE\n1,1,2,3\n*NODE, SYSTEM=C\n2,2,90,1\n*SYSTEM\n"
                "*NODE, SYSTEM=S\n3,2,90,30\n*SYSTEM\n0,0,-1\n*NODE\n4,1,0,0\n"
                "*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n")
        path = self.file("a.inp", deck)
        self.close(rbfmesh.read(path).points, [[4, 2, 3], [2, 1, 3], [0, 3**0.5, 1], [1, 0, -1]])
        self.round_trip(path, 1e-14)

    def test_node_orders_and_faces(self):
        edges = "12 23 34 41 56 67 78 85 15 26 37 48"
        hexahedron = "1234 5876 1562 2673 3784 4851"
        for kind, shape, nodes, faces in (
            ("C3D10M", "tetra", "12 23 31 14 24 34", "123 142 243 341"),
            ("C3D15", "wedge", "12 23 31 45 56 64 14 25 36", "123 465 1452 2563 3641"),
            ("DC3D20", "hexahedron", edges, hexahedron),
            ("C3D27R", "hexahedron", edges + " 17 " + hexahedron, hexahedron),
        ):
            with self.subTest(kind):
                points = between(shape, nodes)
                surfaces = "".join(f"*SURFACE,NAME=F{k}\nE,S{k}\n" for k in range(1, 7))
                mesh = self.read("a.inp",
                                 one_element(kind, points) + surfaces + "*SURFACE,NAME=A\nE")
                self.is_straight(mesh)
                for k, face in enumerate(faces.split(), 1):
                    a, b, c = points[[int(corner) - 1 for corner in face[:3]]]
                    self.has_patch(mesh, f"F{k}", lambda *p: (np.transpose(p) - a) @ np.cross(
                        b - a, c - a) == 0)
                self.assertEqual(len(mesh.patches["A"]), min(len(points), 26))

    def test_cyclic_symmetry(self):
        deck = ("*NODE\n1,1,0,0\n2,2,0,0\n3,0,2,0\n4,0,1,0\n*ELEMENT,TYPE=CPS4\n1,1,2,3,4\n"
                "*SURFACE,NAME=Low\n1,S1\n*SURFACE,NAME=High,TYPE=NODE\n3\n4\n"
                "*TIE,NAME=T,CYCLIC SYMMETRY\nhigh,low\n*CYCLIC SYMMETRY MODEL,N=4\n0,0,0,0,0,1\n")
        (pair,) = self.read("a.inp", deck).periodic
        self.assertEqual((pair.first, pair.second, pair.points.tolist()),
                         ("High", "Low", [[2, 1], [3, 0]]))
        self.close(pair.transform[:2, :2], [[0, 1], [-1, 0]])

    def test_what_is_not_read(self):
        bar = decks.abaqus_bar()
        self.refused("a.inp", bar + "*NGEN\n1,9\n", "line 61", "*NGEN")
        self.refused("a.inp", bar.replace("10, 0.0,", "10, <length>,"), "line 4", "'<length>'")
        self.refused("a.inp", bar.replace("\n10, 0.0,", "\n11, 0.0,"), "line 41", "uses node 10,")
        self.refused("a.inp", bar + "*Element,type=C3D8\n50,10,20\n*Step", "line 62", "has 2 nodes")
        self.refused("a.inp", "*Part, name=P\n" + bar, "ends within a part")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "'U7'"):
            self.read("a.inp", bar + "*Element,type=U7\n50,10,20\n")


unittest.main()
