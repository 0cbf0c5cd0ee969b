"""Nastran's bulk data."""

import unittest

import numpy as np

import decks
import rbfmesh
from blocks import bar, bent, between
from checks import FileTest
from decks import nastran_card as card

TETRA = "CTETRA,1,1,1,2,3,4\n"


def large_grids(text):
    """Reads GRID* cards by their columns alone."""
    lines = text.splitlines()
    pairs = [a[8:72] + b[8:72].ljust(64) for a, b in zip(lines, lines[1:]) if a[:5] == "GRID*"]
    return [[pair[k:k + 16].strip() for k in range(0, 128, 16)] for pair in pairs]


class Decks(FileTest):
    def test_each_field_format(self):
        for form in "small", "large", "free", "large free", "tabs":
            with self.subTest(form):
                path = self.file("a.bdf", decks.nastran_bar(form))
                mesh = rbfmesh.read(path)
                self.close(mesh.points, bar(4, 2, 2)[0], 0)
                self.assertEqual(mesh.info["cell_types"], {"hexahedron": 16, "quad": 1})
                self.has_patch(mesh, "SPC_3", lambda x, y, z: x == 0)
                self.has_patch(mesh, "SET_9", lambda x, y, z: y + z == 0)
                self.assertEqual((len(mesh.patches["PID_8"]), list(mesh.regions)), (4, ["PID_7"]))
                moved = self.round_trip(path, 1e-13).read_text()
                self.assertEqual(moved[moved.index("CHEXA"):],
                                 path.read_text()[path.read_text().index("CHEXA"):])
                self.assertLessEqual(max(map(len, moved.splitlines())), 80)
                if "free" not in form:
                    grids = large_grids(moved)
                    self.close(np.array(grids)[:, 2:5].astype(float), bent(mesh.points), 1e-13)
                    self.assertEqual(grids[6][:2] + grids[6][5:], ["7", "", "", "456", ""])
                    self.assertTrue(all("." in value for grid in grids for value in grid[2:5]))

    def test_a_card_stays_small_if_no_digit_is_lost(self):
        deck = decks.nastran_bar().replace("     456\n", "     456 $ kept\n", 1)
        mesh = self.read("a.bdf", deck)
        points = mesh.points.copy()
        points[0, 1] = -0.03125
        mesh.write(self.folder / "b.bdf", points)
        self.assertEqual((self.folder / "b.bdf").read_text(),
                         deck.replace("0.0     0.0     0.0", "0.0-0.03125     0.0", 1))

    def test_packed_fields_and_short_exponents(self):
        grids = ("GRID           1        -1.234-3-5.678+2.1234567\ngrid,2,,1.5D-3,1.E1,\n"
                 "GRID*                  3                             2.5              1.*G3\n"
                 "$ between the lines\n*G3                  -4.\nGRID*   4\n")
        path = self.file("a.bdf", grids + TETRA)
        self.close(rbfmesh.read(path).points,
                   [[-1.234e-3, -567.8, 0.1234567], [1.5e-3, 10, 0], [2.5, 1, -4], [0, 0, 0]], 0)
        self.assertIn("*G3\n$ between the lines\n*G3 ", self.round_trip(path, 1e-11).read_text())

    def test_local_systems(self):
        deck = (card("CORD2R", [1, 0, 1., 2., 3., 2., 2., 3., 1., 3., 3.], "small") +
                card("CORD2C", [2, 1, 0., 0., 1., 0., 0., 2., 1., 0., 1.], "free") +
                card("CORD2S", [3, 2, 0., 0., 0., 0., 0., 1., 1., 90., 0.], "large") +
                "GRID,1,1,1.,2.,3.\nGRID,2,2,2.,90.,1.\nGRID,3,,2.,90.,180.\nGRID,4,0,1.,5.,1.\n"
                "GRDSET,,3\n" + TETRA)
        path = self.file("a.bdf", deck)
        # System 1 has its x, y and z along the global y, z and x.
        self.close(rbfmesh.read(path).points, [[4, 3, 5], [3, 2, 5], [2, 2, 1], [1, 5, 1]])
        self.round_trip(path, 1e-12)

    def test_a_system_on_grids_that_move(self):
        deck = ("CORD1R,5,1,2,3\nGRID,1,,1.,0.,0.\nGRID,2,,1.,0.,1.\nGRID,3,,1.,1.,0.\n"
                "GRID,4,5,0.,2.,0.\n" + TETRA)
        mesh = self.read("a.bdf", deck)
        self.close(mesh.points[3], [-1, 0, 0])
        self.round_trip(self.folder / "a.bdf", 1e-13, np.r_[mesh.points[:3], [[-1 / 3, 0.1, 0]]])
        self.not_written("Grid 1 has moved", mesh, self.folder / "b.bdf", mesh.points + 1)

    def test_node_orders(self):
        for name, shape, nodes in (("CTETRA", "tetra", "12 23 31 14 24 34"),
                                   ("CPENTA", "wedge", "12 23 31 14 25 36 45 56 64"),
                                   ("CPYRAM", "pyramid", "12 23 34 41 15 25 35 45"),
                                   ("CHEXA", "hexahedron", "12 23 34 41 15 26 37 48 56 67 78 85")):
            points = between(shape, nodes)
            grids = "".join(card("GRID", [k + 1, "", *p], "small") for k, p in enumerate(points))
            ids = list(range(1, len(points) + 1))
            mesh = self.read("a.bdf", grids + card(name, [1, 1, *ids], "small"))
            self.assertEqual(list(mesh.cells), [f"{shape}{len(points)}"])
            self.is_straight(mesh)
            with self.assertWarnsRegex(rbfmesh.MeshWarning, "mid-side"):
                self.read("a.bdf", grids + card(name, [1, 1, *ids[:-2], "", ids[-1]], "small"))

    def test_an_include_over_several_lines(self):
        folder = "a folder with a long name/" * 3
        head, bulk = decks.nastran_bar().split("$ a bar\n")
        self.file(f"{folder}bulk.dat", bulk)
        path = self.file("a.bdf", f"{head}include '{folder[:30]}\n   {folder[30:]}bulk.dat'\n")
        mesh = rbfmesh.read(path)
        mesh.write(self.folder / "b.bdf", bent(mesh.points))
        self.close(rbfmesh.read(self.folder / "b.bdf").points, bent(mesh.points), 1e-13)
        self.assertLessEqual(max(map(len, (self.folder / "b.bdf").read_text().splitlines())), 72)

    def test_what_is_not_read(self):
        deck = decks.nastran_bar("free")
        self.refused("a.bdf", deck.replace("GRID,2,,", "GRID,1,,"), "line 8", "defined twice")
        self.refused("a.bdf", deck.replace("GRID,2,,", "GRID,2,6,"), "line 8", "system 6")
        self.refused("a.bdf", deck.replace("GRID,2,,", "=,*1,=,"), "line 8", "replicated")
        self.refused("a.bdf", deck.replace("ENDDATA", "BEGIN SUPER=2"), "superelement")
        self.refused("a.bdf", "GRID,1,1\nCORD1R,1,1,1,1\n", "line 2", "in terms of itself")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "cut short"):
            self.read("a.bdf", deck.replace("ENDDATA", ""))
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "'CTRIAX6'"):
            self.read("a.bdf", deck.replace("CQUAD4", "CTRIAX6"))

    def test_a_comma_after_the_mark_of_a_continuation(self):
        deck = decks.nastran_bar("free")
        self.same_mesh(self.read("a.bdf", deck.replace("\n+,", ",+C1,\n+C1,")),
                       self.read("b.bdf", deck))


unittest.main()
