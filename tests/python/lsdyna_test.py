"""LS-DYNA's keyword decks."""

import unittest

import numpy as np

import decks
import rbfmesh
from blocks import CUBE, bar, bent, between
from checks import FileTest


def deck_of(points, elements):
    return f"*KEYWORD\n*NODE\n{decks.rows(decks.numbered(points), ',')}{elements}*END\n"


class Decks(FileTest):
    def test_each_field_format(self):
        for form, first, width in (("fixed", 8, 16), ("i10", 10, 16), ("long", 20, 20),
                                   ("commas", 0, 0), ("tabs", 0, 0)):
            with self.subTest(form):
                path = self.file("a.k", decks.dyna_bar(form))
                mesh = rbfmesh.read(path)
                self.close(mesh.points, bar(4, 2, 2)[0], 0)
                self.has_patch(mesh, "root", lambda x, y, z: x == 0)
                self.has_patch(mesh, "SEGMENT_SET_2", lambda x, y, z: (x < 1) & (y < 1) & (z == 0))
                self.assertEqual(len(mesh.regions["bar"]), 16)
                moved = self.round_trip(path, 1e-13).read_text().split("*NODE\n")[1]
                rest = path.read_text().split("*NODE\n")[1]
                for old, new, point in zip(rest.splitlines(), moved.splitlines(),
                                           bent(mesh.points)):
                    if width:
                        end = first + 3 * width
                        self.assertEqual(new[:first] + new[end:], old[:first] + old[end:])
                        self.close([float(new[k:k + width]) for k in range(first, end, width)],
                                   point, 1e-13)

    def test_solids_with_repeated_nodes(self):
        solids = ("*ELEMENT_SOLID\n1,1,1,2,4,5,5,5,5,5\n2,1,1,2,3,4,5,5,5,5\n"
                  "3,1,1,2,3,4,5,5,8,8\n*ELEMENT_SHELL_THICKNESS\n4,2,1,2,3,3\n.1,.1,.1,.1\n"
                  "5,2,1,2,3,4\n\n*ELEMENT_BEAM\n6,3,1,7,2\n")
        mesh = self.read("a.k", deck_of(CUBE, solids))
        self.assertEqual(mesh.info["cell_types"], dict.fromkeys(
            ["tetra", "pyramid", "wedge", "triangle", "quad", "line"], 1))
        for name in "tetra", "wedge":
            self.is_straight(rbfmesh.Mesh(mesh.points, {name: mesh.cells[name]}))
        self.assertEqual(mesh.patches["PART_3"].tolist(), [0, 6])

    def test_nodes_on_cards_of_their_own(self):
        points = between("tetra", "12 23 31 14 24 34")
        mesh = self.read("a.k", deck_of(points, "*ELEMENT_SOLID\n1,1\n1,2,3,4,5,6,7,8,9,10\n"))
        self.assertEqual(list(mesh.cells), ["tetra10"])
        self.is_straight(mesh)

    def test_includes_with_offsets_and_transformations(self):
        self.file("parts/cube.k", deck_of(CUBE, "*ELEMENT_SOLID\n1,1,1,2,3,4,5,6,7,8\n"))
        path = self.file("a.k", (
            "*KEYWORD\n*INCLUDE_PATH_RELATIVE\nparts\n*DEFINE_TRANSFORMATION\n7\n"
            "ROTATE,0,0,1,0,0,0,90\nTRANSL,5,0,0\nMIRROR,0,0,3,0,0,5\n"
            "*INCLUDE\ncu +\nbe.k\n"
            "*INCLUDE_TRANSFORM\ncube.k\n100,100,100\n\n1,1,2\n7\n*END\n"))

        def both(points):
            x, y, z = 2 * points.T
            return np.r_[points, np.c_[5 - y, x, 6 - z]]

        mesh = rbfmesh.read(path)
        self.close(mesh.points, both(CUBE))
        self.assertEqual((mesh.node_numbers[8], list(mesh.regions)), (101, ["PART_1", "PART_101"]))
        self.round_trip(path, 1e-13, both(bent(CUBE)))
        self.not_written("moved differently", mesh, self.folder / "b.k", bent(mesh.points))

    def test_what_is_not_read(self):
        deck = decks.dyna_bar("commas")
        self.refused("a.k", deck.replace("\n2,0.5,", "\n2,&x,"), "line 25", "'&x'")
        self.refused("a.k", deck.replace("*END", "*PART_MOVE\n4,1.\n*END"), "*PART_MOVE")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "cut short"):
            self.read("a.k", deck.replace("*END\n", ""))


unittest.main()
