"""The Python package's own behaviour: arrays, properties, errors, threads and interrupts."""

import os
import signal
import threading
import unittest
from xml.etree import ElementTree

import numpy as np

import decks
import rbfmesh
from blocks import CUBE, bar, bent, cells_of, lattice
from checks import FileTest
from commands import ROOT


def box(size=4):
    points, n, cells = bar(size, size, size)
    outer = np.flatnonzero(((points / [2, 1, 1]) % 1 == 0).any(axis=1))
    return rbfmesh.Mesh(points, {"hexahedron": cells}, {
        "outer": outer,
        "tip": n[-1].ravel()
    }), outer


class Jobs(FileTest):
    def test_an_affine_motion_is_reproduced(self):
        mesh, outer = box()
        matrix = np.array([[1.2, 0.1, 0], [0, 0.9, 0.2], [0.1, 0, 1]])
        result = rbfmesh.Morph(mesh, outer)(mesh.points[outer] @ matrix + 1)
        self.assertEqual((result.status, result.mesh, result.valid.sum()), ("Valid", mesh, 64))
        self.close(result.points, mesh.points @ matrix + 1, 1e-9)

    def test_a_further_call_gives_the_bits_of_a_first(self):
        mesh, outer = box()
        morph, targets = rbfmesh.Morph(mesh, outer), bent(mesh.points[outer])
        morph(2 * targets)
        again = morph(targets)
        self.close(again.points, rbfmesh.Morph(mesh, outer, number_of_threads=1)(targets).points, 0)
        self.assertEqual((again.report["reused"], again.report["boundary_error"]), ("mesh", 0))

    def test_the_report_tells_the_optimisers_goal_and_work(self):
        mesh, outer = box(6)
        targets = np.array(mesh.points[outer])
        targets[np.linalg.norm(targets - [1, 0.5, 1], axis=1).argmin(), 2] -= 0.15

        def effort(**properties):
            return rbfmesh.Morph(mesh, outer, **properties)(targets).report["optimizer"]
        idle = {"unknowns": 0, "newton_steps": 0, "linear_iterations": 0}
        self.assertEqual(effort(optimization="Off"), {"goal": None, "coarse": idle, **idle})
        automatic = effort()
        self.assertTrue(0.75 <= automatic["goal"] <= 0.85)
        self.assertTrue(0 < automatic["newton_steps"] <= automatic["linear_iterations"])
        self.assertEqual(effort(good_shape="automatic"), automatic)
        self.assertEqual(effort(good_shape=0.98)["goal"], 0.98)
        self.assertLess(automatic["unknowns"], effort(good_shape=0.98)["unknowns"])

        morph = rbfmesh.Morph(mesh, outer, warm_start=True)
        cold, warm = morph(targets), morph(targets)
        self.close(warm.points, cold.points, 1e-6)
        self.assertEqual(warm.report["optimizer"]["newton_steps"], 1)

        cut = rbfmesh.Morph(mesh, outer, time_limit=1e-9)(targets)
        self.assertEqual((cut.report["timed_out"], cold.report["timed_out"]), (True, False))
        self.assertIn("Time Limit", cut.report["warnings"][0])
        self.close(cut.points[outer], targets, 0)

    def test_derivatives_are_those_of_the_last_call_in_the_order_of_the_ids(self):
        mesh, outer = box()
        random = np.random.default_rng(0)
        ids = random.permutation(np.r_[outer, outer[:3]])
        morph, rest = rbfmesh.Morph(mesh, ids), mesh.points[ids]
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "no derivative, since no run"):
            morph.jvp(rest)
        direction, weights = np.sin(rest[:, ::-1] + 1), random.normal(size=mesh.points.shape)
        ahead, behind = (morph(bent(rest) + step * direction).points for step in (1e-5, -1e-5))
        morph(bent(rest))
        slope = morph.jvp(direction)
        self.close(slope, (ahead - behind) / 2e-5, 1e-4)
        self.close((morph.vjp(weights) * direction).sum(), (weights * slope).sum(), 1e-9)
        self.assertRaisesRegex(rbfmesh.InvalidInput, "for 101 targets", morph.jvp, weights)
        self.assertRaisesRegex(rbfmesh.InvalidInput, "for 125 points", morph.vjp, direction)
        self.assertRaisesRegex(rbfmesh.InvalidInput, "not finite", morph.vjp, weights * np.inf)

    def test_an_inverted_result_is_marked(self):
        mesh, outer = box(2)
        targets = mesh.points[outer].copy()
        targets[0] = 1.5
        result = rbfmesh.Morph(mesh, outer, optimization="Off")(targets)
        self.assertEqual((result.status, result.valid[0]), ("Inverted", False))
        self.assertEqual(result.report["inverted_cells"], (~result.valid).sum())

    def test_every_property_of_the_filters_is_a_keyword(self):
        mesh, outer = box(2)
        floor = CUBE[:4] * [2, 1, 1], [[0, 1, 2], [0, 2, 3]]
        linear = {"Order": 1}
        for name, job in (("RBFMeshAdaptation", lambda **p: rbfmesh.Morph(mesh, outer, **p)),
                          ("MeshRepair", lambda **p: rbfmesh.repair(mesh, **p)),
                          ("ImproveMesh", lambda **p: rbfmesh.improve(mesh, **p)),
                          ("MeshValidity", lambda **p: p.get("NumberOfThreads")
                           or rbfmesh.check(mesh, **p)),
                          ("RBFMeshCurving", lambda **p: rbfmesh.curve(mesh, floor, **linear | p))):
            for entry in ElementTree.parse(ROOT / f"xml/{name}.xml").iterfind("*/*/*[@command]"):
                if entry.tag != "InputProperty" and not entry.get("information_only"):
                    choices = [choice.get("text") for choice in entry.iter("Entry")]
                    for value in choices + [entry.get("default_values")]:
                        job(**{entry.get("name"): value})

    def test_keywords_act(self):
        mesh, outer = box()
        tip = mesh.patches["tip"]
        targets = mesh.points[tip] + [0.5, 0, 0]
        held = rbfmesh.Morph(mesh, tip, unlisted_boundary="fixed", shape_parameter=2.5)(targets)
        others = np.setdiff1d(outer, tip)
        self.close(held.points[others], mesh.points[others], 0)
        self.assertEqual(held.report["shape_parameter"], 2.5)
        self.assertGreater(abs(rbfmesh.Morph(mesh, tip)(targets).points - held.points).max(), 0.1)

    def test_new_cells_come_with_a_new_mesh(self):
        points, n = lattice(np.linspace(0, 1, 6), np.linspace(0, 1, 6))
        quads, rim = cells_of(n), np.flatnonzero((points[:, :2] % 1 == 0).any(axis=1))
        mesh = rbfmesh.Mesh(points[:, :2], {"triangle": np.r_[quads[:, :3], quads[:, [0, 2, 3]]]})
        sheared = points[rim] + points[rim, 1:2] * [0.8, 0, 0]
        result = rbfmesh.Morph(mesh, rim, tessellation="Delaunay")(sheared)
        self.assertFalse(np.array_equal(result.mesh.cells["triangle"], mesh.cells["triangle"]))
        self.assertEqual(result.write(self.folder / "a.msh").status, "Valid")

    def test_polytopes_from_arrays(self):
        faces = [[int(c) for c in face] for face in "0321 4567 0154 1265 2376 3047".split()]
        mesh = rbfmesh.Mesh(CUBE, [("polyhedron8", [faces])])
        self.assertEqual([face.tolist() for face in mesh.cells["polyhedron"][0]], faces)
        self.assertEqual(rbfmesh.check(mesh).status, "Valid")
        self.not_written("no polyhedra", mesh, self.folder / "a.msh", CUBE)
        pentagon = rbfmesh.Mesh([[0, 0], [1, 0], [2, 1], [1, 2], [0, 1]], {"polygon": [range(5)]})
        self.assertEqual(rbfmesh.check(pentagon).status, "Valid")

    def test_transform_scales_then_turns_then_shifts(self):
        moved = rbfmesh.transform([[2, 1, 0]], scale=(3, 1, 1), rotate=(90, 0, 90),
                                  origin=(1, 0, 0), translate=(0, 0, 5))
        self.close(moved, [[1, 3, 6]])


class Errors(FileTest):
    def test_bad_input_names_its_cause(self):
        mesh, outer = box(2)
        rest, morph = mesh.points[outer], rbfmesh.Morph(mesh, outer)
        for cause, call in {
            "no cell 'brick'": lambda: rbfmesh.Mesh(CUBE, {"brick": [range(8)]}),
            "no cell 'tetra' of 8": lambda: rbfmesh.Mesh(CUBE, {"tetra": [range(8)]}),
            "index 8 is out of range": lambda: rbfmesh.Mesh(CUBE, {"tetra": [[0, 1, 2, 8]]}),
            "must be integers": lambda: rbfmesh.Mesh(CUBE, {"tetra": [[0, 1, 2, 3.5]]}),
            "no 2D or 3D cells": lambda: rbfmesh.Mesh(CUBE, {}),
            "not finite": lambda: rbfmesh.Mesh(CUBE * np.nan, {"hexahedron": [range(8)]}),
            "N x 3": lambda: morph(rest.ravel()),
            "25 targets for 26": lambda: morph(rest[1:]),
            "target of point 0 is not finite": lambda: morph(rest + np.inf),
            "index -1": lambda: rbfmesh.Morph(mesh, [-1]),
            "flatnonzero": lambda: rbfmesh.Morph(mesh, rest[:, 0] > 1),
            "No point is given": lambda: rbfmesh.Morph(mesh, []),
            "conflicting targets": lambda: rbfmesh.Morph(mesh, [0, 0])(rest[:2]),
            "no property 'order'": lambda: rbfmesh.Morph(mesh, outer, order=2),
            "one of 'Robust', 'Paper'": lambda: rbfmesh.Morph(mesh, outer, method="Fast"),
            "Falloff is -1": lambda: rbfmesh.Morph(mesh, outer, falloff=-1),
            "26 points to write": lambda: mesh.write(self.folder / "a.msh", rest),
            "no patch 'top'.*'outer', 'tip'.* 0 to 5": lambda: mesh.patch_points("top"),
            "no such file": lambda: rbfmesh.read(self.folder / "absent.su2"),
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(rbfmesh.InvalidInput, cause):
                call()
        self.assertEqual(morph(rest).status, "Valid")

    def test_a_job_that_is_too_large(self):
        mesh, outer = box(12)
        with self.assertRaises(rbfmesh.TooLarge):
            rbfmesh.Morph(mesh, outer, method="Paper", dense_solve_memory=1)(mesh.points[outer])

    def test_a_mesh_cannot_be_changed_in_place(self):
        mesh = self.read("a.su2", decks.su2_channel())
        with self.assertRaisesRegex(ValueError, "read-only"):
            mesh.points[0] = 1


class Threads(FileTest):
    def setUp(self):
        super().setUp()
        self.mesh, self.outer = box(10)
        self.targets = bent(self.mesh.points[self.outer])

    def endless(self, **keywords):
        """It would run for minutes."""
        return rbfmesh.Morph(self.mesh, self.outer, method="Paper", maximum_iterations=100000,
                             stop_when_quality_drops=False, update_scale=1e-9, iterate_memory=0,
                             **keywords)

    def test_another_thread_runs_and_its_interrupt_ends_the_job(self):
        """The timer's thread needs the GIL to send the signal."""
        morph = self.endless()
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            morph(self.targets)

    def test_what_the_progress_function_raises_ends_the_job(self):
        stages = []

        def progress(stage, fraction):
            stages.append(stage)
            if len(stages) == 3:
                raise LookupError("enough")

        morph = rbfmesh.Morph(self.mesh, self.outer, progress=progress)
        with self.assertRaisesRegex(LookupError, "enough"):
            morph(self.targets)
        self.close(morph(self.targets).points,
                   rbfmesh.Morph(self.mesh, self.outer)(self.targets).points, 0)

    def test_threads_may_share_a_morph(self):
        morph, results = rbfmesh.Morph(self.mesh, self.outer), {}

        def work(scale):
            results[scale] = morph(scale * self.targets).points

        threads = [threading.Thread(target=work, args=[scale]) for scale in (1, 2, 3, 4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        for scale in 1, 2, 3, 4:
            self.close(results[scale], morph(scale * self.targets).points, 0)


signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
unittest.main()
