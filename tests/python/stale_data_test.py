"""What depends on the coordinates is warned of, and periodic sides that do not meet."""

import unittest
import warnings

import numpy as np

import decks
import rbfmesh
from blocks import cells_of, lattice
from checks import FileTest


class StaleData(FileTest):
    def warnings_of(self, mesh, moved):
        points = mesh.points.copy()
        points[moved] += 0.01
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            mesh.write(self.folder / "out" / "a", points * [1, 1, mesh.points[:, 2].any()])
        return " ".join(str(each.message) for each in caught)

    def test_each_is_named_once_its_points_have_moved(self):
        def nastran(card):
            return "a.bdf", decks.nastran_bar("free").replace("ENDDATA", f"{card}\nENDDATA")

        def dyna(cards):
            return "a.k", decks.dyna_bar("commas").replace("*END", f"{cards}\n*END")

        def abaqus(lines):
            return "a.inp", f"{decks.abaqus_bar()}{lines}\n"

        numbers = {name: self.read(name, text).node_numbers
                   for name, text in (nastran(""), dyna(""), abaqus(""))}
        axes = {name: ",".join(map(str, each[[0, 1, 5]])) for name, each in numbers.items()}
        for (name, text), word, is_local in (
            (nastran(f"CORD1R,7,{axes['a.bdf']}"), "CORD1 system 7", True),
            (nastran(f"CONM2,900,{numbers['a.bdf'][0]},-1,1.,0.,0.,0."), "CONM2", False),
            (nastran("CFAST,901,1,PROP,7,7\n,0.,0.,0."), "CFAST", False),
            (dyna("*AIRBAG_REFERENCE_GEOMETRY\n1,0,0,0"), "AIRBAG_REFERENCE_GEOMETRY", False),
            (dyna(f"*DEFINE_COORDINATE_NODES_TITLE\nmine\n4,{axes['a.k']}"), "NODES_TITLE 4", True),
            (abaqus(f"*Orientation, name=ply, definition=nodes\n{axes['a.inp']}"), "'ply'", True),
            (abaqus("*Initial Conditions, type=ref coordinate\n1,0,0,0"), "REF COORDINATE", False),
            (("a.su2", decks.su2_channel() + "FFD_NBOX= 1\n"), "FFD boxes", False),
        ):
            with self.subTest(word):
                mesh = self.read(name, text)
                self.assertEqual(self.warnings_of(mesh, []), "")
                self.assertIn(word, self.warnings_of(mesh, [1]))
                self.assertEqual(word in self.warnings_of(mesh, [6]), not is_local)


class PeriodicSides(FileTest):
    def sector(self, degrees, sectors, axis="0,0,0,0,0,1"):
        grid, index = lattice([1, 2], np.radians([0, degrees / 2, degrees]), [0, 1])
        points = np.c_[grid[:, 0] * np.cos(grid[:, 1]), grid[:, 0] * np.sin(grid[:, 1]), grid[:, 2]]
        sides = "".join(f"*SURFACE,NAME={name},TYPE=NODE\n" + decks.rows(1 + side.reshape(-1, 1))
                        for name, side in (("A", index[:, 0]), ("B", index[:, -1])))
        return self.read("a.inp", (
            f"*NODE\n{decks.rows(decks.numbered(points))}"
            f"*ELEMENT,TYPE=C3D8\n{decks.rows(decks.numbered(1 + cells_of(index)))}{sides}"
            f"*TIE,CYCLIC SYMMETRY\nA,B\n*CYCLIC SYMMETRY MODEL,N={sectors}\n{axis}\n"))

    def test_the_likely_cause_is_given(self):
        self.assertEqual(len(self.sector(30, 12).periodic[0].points), 4)
        for arguments, cause in (((30, 10), "30 degrees apart, and the file turns one by 36"),
                                 ((30, 360 / np.radians(30)), "radians where degrees"),
                                 ((2, np.pi), "degrees where radians")):
            with self.subTest(cause), self.assertWarnsRegex(rbfmesh.MeshWarning, cause):
                self.sector(*arguments)


unittest.main()
