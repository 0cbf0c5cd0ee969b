"""SU2's meshes."""

import unittest

import numpy as np

import decks
import rbfmesh
from blocks import bar
from checks import FileTest

FFD = ("FFD_NBOX= 1\nFFD_NLEVEL= 1\nFFD_TAG= box\nFFD_CORNER_POINTS= 1\n0.1 0.2\n"
       "FFD_SURFACE_POINTS= 1\nfloor 3 0.5 0.5 0.5\n")
HALO = ("MARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 2\nSEND_TO= 1\n1 1 1\n1 8 1\n"
        "MARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 2\nSEND_TO= -1\n1 6 1\n1 13 1\n"
        "NPERIODIC= 1\nPERIODIC_INDEX= 0\n0 0 0\n0 0 0\n0 0 0\n")


class Meshes(FileTest):
    def test_two_and_three_dimensions(self):
        points, n, cells = bar()
        for text in decks.su2_channel(), decks.su2_zone(points, cells, {"inlet": n[0]}):
            path = self.file("a.su2", text)
            self.has_patch(rbfmesh.read(path), "inlet", lambda x, y, z: x == 0)
            self.round_trip(path)

    def test_a_2d_mesh_stays_in_its_plane(self):
        mesh = self.read("a.su2", decks.su2_channel())
        self.not_written("only x and y", mesh, self.folder / "b.su2", mesh.points + [0, 0, 1e-6])

    def test_zones_move_as_one(self):
        path = self.file("a.su2", decks.su2_zones())
        mesh = rbfmesh.read(path)
        self.assertEqual((len(mesh.points), list(mesh.regions)), (70, ["zone 1", "zone 2"]))
        floor = mesh.patches["floor"]
        x = mesh.points[floor, 0]
        result = rbfmesh.Morph(mesh, floor)(np.c_[x, 0.2 * np.sin(x * np.pi / 4)])
        self.assertEqual((result.status, result.report["mesh"]["points"]), ("Valid", 65))
        self.close(result.points[6:35:7], result.points[35::7], 2e-9)
        self.assertGreater(result.points[20, 1], 0.55)
        self.round_trip(path, points=result.points)
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "come apart"):
            mesh.write(self.folder / "b.su2",
                       mesh.points + (np.arange(70) > 34)[:, None] * [1, 0, 0])

    def test_halo_points_and_ffd_boxes(self):
        text = decks.su2_channel().replace("NMARK= 4", "NMARK= 6").replace("N= 35", "N= 35 30")
        path = self.file("a.su2", text + HALO + FFD)
        mesh = rbfmesh.read(path)
        self.assertEqual((len(mesh.points), mesh.periodic[0].points.tolist()),
                         (35, [[1, 6], [8, 13]]))
        self.close(mesh.periodic[0].transform[:3, 3], [5 / 3, 0, 0])
        self.assertTrue(self.round_trip(path).read_text().endswith(HALO + FFD))
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "FFD boxes"):
            mesh.write(self.folder / "b.su2", mesh.points + [1, 0, 0])

    def test_damage_is_named(self):
        text = decks.su2_channel()
        for old, new, *phrases in (
            ("NELEM= 24", "NELEM= 99999999999", "line 2", "declares 99999999999 elements"),
            ("NELEM= 24", "NELEM= 25", "line 28", "an element type", "'NPOIN='"),
            ("NELEM= 24", "NELEM= 23", "line 26", "expected a keyword"),
            ("9\t0\t1\t8", "9\t0\t35\t8", "line 3", "uses point 35"),
            ("9\t0\t1\t8", "12\t0\t1\t8", "line 3", "not the type of a 2D element"),
            ("\n0.0 0.0 0\n", "\n0.0 nan 0\n", "line 29", "'nan'"),
            ("\n0.0 0.0 0\n", "\n0.0\n", "line 29", "expected a coordinate"),
            ("NMARK= 4", "NMARK= 5", "1 of the markers are missing"),
        ):
            with self.subTest(new):
                self.refused("a.su2", text.replace(old, new), "a.su2, ", *phrases)


unittest.main()
