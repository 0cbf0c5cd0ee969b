"""States and traces restore every property and every bit, and old state files still load."""

import json
import sys
import unittest
from pathlib import Path

import numpy as np
from paraview import simple

import state_scene
from commands import PVPYTHON, ROOT, InScratchFolder, run, with_plugin
from toolkit import data, session


class SavedNow(InScratchFolder):
    def describe(self, step):
        run(*PVPYTHON, state_scene.__file__, step, cwd=self.folder, **with_plugin())
        description = json.loads((self.folder / "description.json").read_text())
        (self.folder / "description.json").unlink()
        return description

    def test_another_process_gets_the_same_properties_and_bits(self):
        saved = self.describe("save")
        for name in ("scene.pvsm", "state.py", "trace.py"):
            with self.subTest(name):
                self.assertEqual(self.describe(name), saved)

    def test_the_scene_sets_every_property(self):
        session.clear()
        with session.silence():  # its files are not there
            state_scene.build()
        unset = {}
        for name, settings in state_scene.SETTINGS.items():
            proxy = simple.FindSource(name)
            kind = unset.setdefault(proxy.GetXMLName(), set(state_scene.settings_of(proxy)))
            kind -= set(settings)
        self.assertEqual(set().union(*unset.values()), set())


class SavedByVersion01(unittest.TestCase):
    """Later versions may improve the numerics, so this asks for a right mesh, not the same one."""

    @classmethod
    def setUpClass(cls):
        session.clear()
        simple.LoadState(str(ROOT / "testing-data/version-0.1.pvsm"))

    def test_properties(self):
        for name, settings in state_scene.VERSION_01.items():
            loaded = state_scene.settings_of(simple.FindSource(name))
            self.assertEqual({key: loaded[key] for key in settings}, settings)

    def test_the_meshes_are_valid(self):
        for name in state_scene.VERSION_01:
            self.assertEqual(session.apply(simple.FindSource(name))["status"], "Valid")

    def test_the_boundary_is_exact(self):
        moved = session.fetch(simple.FindSource("Moved"))
        ids = data.values(moved.GetPointData(), "vtkOriginalPointIds")
        points = data.points(session.fetch(simple.FindSource("Robust")))
        self.assertEqual(len(ids), 48)
        np.testing.assert_array_equal(points[ids], data.points(moved))

    def test_the_curved_mesh_reaches_the_circle(self):
        radii = np.linalg.norm(data.points(session.fetch(simple.FindSource("Curved"))), axis=1)
        self.assertEqual((abs(radii - 1) < 3e-5).sum(), 3 * 24)


class SavedByVersion02(InScratchFolder):
    version, scene = "0.2", state_scene.VERSION_02

    def test_properties_and_meshes(self):
        session.clear()
        state_scene.write_files(self.folder)
        simple.LoadState(str(ROOT / f"testing-data/version-{self.version}.pvsm"),
                         data_directory=str(self.folder))
        for name, settings in self.scene.items():
            with self.subTest(name):
                proxy, expected = simple.FindSource(name), dict(settings)
                for key in expected.keys() & {"FileName", "DisplacementTable"}:
                    expected[key] = str(self.folder / Path(expected[key]).name)
                loaded = state_scene.settings_of(proxy)
                self.assertEqual({key: loaded[key] for key in expected}, expected)
                self.assertEqual(session.apply(proxy)["status"], "Valid")


class SavedByVersion03(SavedByVersion02):
    version, scene = "0.3", state_scene.VERSION_03


session.load_plugin()
unittest.main(argv=sys.argv[:1])
