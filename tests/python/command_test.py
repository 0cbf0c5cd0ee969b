"""The rbfmesh command, as a shell sees it."""

import json
import os
import pty
import struct
import subprocess
import sys
import unittest

import numpy as np

import decks
import rbfmesh
from blocks import bent
from checks import COMMAND, FileTest, command


class Command(FileTest):
    def setUp(self):
        super().setUp()
        self.ring, self.output = self.file("ring.su2", decks.su2_ring()), self.folder / "new.su2"
        self.mesh = rbfmesh.read(self.ring)
        self.body = self.mesh.patches["body"]

    def morph(self, *words, status=0):
        done = command("morph", self.ring, "-o", self.output, *words)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertEqual(self.output.exists(), status < 2)
        return done

    def test_info(self):
        done = command("info", self.file("a.inp", decks.abaqus_assembly()))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertRegex(done.stdout, r"Abaqus mesh: 72 points; 24 hexahedron\n")
        self.assertRegex(done.stdout, r"\nA.Root +symmetry +9 +-\n")
        patches = json.loads(command("info", self.ring, "--json").stdout)["file"]["patches"]
        self.assertEqual(patches[0], {"name": "body", "type": "patch", "points": 32, "faces": 32})

    def test_a_patch_is_scaled_turned_and_shifted(self):
        done = self.morph("--patch", "BODY", "--scale", 1.5, 1, 1, "--rotate", 0, 0, -90,
                          "--origin", 0.1, 0, 0, "--translate", "-1e-1", "-.2", 0)
        x, y, z = self.mesh.points[self.body].T
        self.close(rbfmesh.read(self.output).points[self.body], np.c_[y, -1.5 * (x - 0.1) - 0.2, z])
        self.assertRegex(done.stdout, r"32 points were matched.*\n.*\nWrote .*\nValid: All 256 ")
        self.assertEqual(done.stderr, "")

    def test_a_patch_by_its_id(self):
        self.morph("--patch", 0, 1, "--translate", 1, 0, 0)
        self.close(rbfmesh.read(self.output).points, self.mesh.points + [1, 0, 0], 1e-9)

    def test_properties_and_the_report(self):
        report = json.loads(self.morph("--patch", "body", "--set", "ShapeParameter=2.5", "--set",
                                       "optimization=ideal shape", "--json").stdout)
        self.assertEqual((report["status"], report["shape_parameter"], report["written"]["files"]),
                         ("Valid", 2.5, [str(self.output)]))

    def test_an_inverted_mesh_is_written_and_fails(self):
        self.assertIn("Inverted", self.morph("--patch", "body", "--translate", 5, 0, 0,
                                             "--set", "Optimization=Off", status=1).stdout)
        self.assertEqual([command("check", f).returncode for f in (self.ring, self.output)], [0, 1])

    def test_errors_write_nothing(self):
        for cause, *words in (
            ("Give one of 'body', 'farfield'", "--patch", "wing"),
            ("only x and y", "--patch", "body", "farfield", "--translate", 0, 0, 1),
            ("finite", "--patch", "body", "--scale", "nan", 1, 1),
            ("no property 'progress'", "--patch", "body", "--set", "progress=1"),
            ("PROPERTY=VALUE", "--patch", "body", "--set", "Method"),
            ("ends in .msh for Gmsh", "--patch", "body", "--set", "Tessellation=Delaunay"),
            ("goes with --patch", "--boundary", "b.csv", "--rotate", 0, 0, 1),
            ("no such file", "--boundary", "absent.csv"),
            ("required", "--rotate", 0, 0, 1),
        ):
            with self.subTest(cause):
                errors = self.morph(*words, status=2).stderr
                self.assertIn(cause, errors)
                self.assertNotIn("Traceback", errors)
        self.assertEqual(
            json.loads(self.morph("--patch", "x", "--json", status=2).stdout)["status"], "Error")

    def test_a_boundary_from_a_table_or_from_a_moved_file(self):
        deck = self.file("a.inp", decks.abaqus_bar(nx=4, ny=4, nz=4))
        mesh = rbfmesh.read(deck)
        outer, moved = mesh.patch_points(*"012345"), bent(mesh.points)
        mesh.write(self.folder / "moved.inp", moved)
        table = [[mesh.node_numbers[p], *moved[p]] for p in outer]
        self.file("b.csv", "id,x,y,z\n" + decks.rows(table))
        expected = rbfmesh.Morph(mesh, outer)(moved[outer]).points
        for boundary in "b.csv", "moved.inp":
            done = command("morph", deck, "-o", "b.inp", "--boundary", boundary, cwd=self.folder)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.close(rbfmesh.read(self.folder / "b.inp").points, expected, 1e-9)

    def test_stl_in_text_and_in_binary(self):
        deck = self.file("a.inp", decks.abaqus_bar())
        corners = np.array([[2.125, -1, -1], [2.125, 4, -1], [2.125, -1, 4]])
        vertices = "".join("vertex %r %r %r\n" % tuple(p) for p in corners.tolist())
        self.file("a.STL", f"solid\nfacet normal 1 0 0\nouter loop\n{vertices}endloop\nendsolid\n")
        self.file("b.stl", b"solid".ljust(80) + struct.pack("<I12fH", 1, 0, 0, 0, *corners.flat, 0))
        for target in "a.STL", "b.stl":
            done = command("curve", deck, target, "-o", "b.inp", "--order", 1, cwd=self.folder)
            self.assertEqual(done.returncode, 0, done.stderr)
            mesh = rbfmesh.read(self.folder / "b.inp")
            self.close(mesh.points[mesh.patches["Tip"], 0], 2.125)

    def test_a_terminal_gets_a_progress_bar(self):
        ours, theirs = pty.openpty()
        with subprocess.Popen([sys.executable, COMMAND, "check", self.ring], stderr=theirs,
                              stdout=subprocess.DEVNULL) as process:
            process.wait()
        self.assertRegex(os.read(ours, 9999).decode(), r"\r\[#+ +\] +60% Certifying.*\r\x1b\[K$")


unittest.main()
