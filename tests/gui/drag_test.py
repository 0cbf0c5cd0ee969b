"""Picks, drags and saves with the real mouse, in a window of 1280 by 800. Run in pvpython."""

import sys
import unittest

import decks
import foam_cases
import rbfmesh
import samples
from binary_files import cgns_bar, exodus_bar
from checks import command
from playback import DOCK, HEAD, REPORT, SCROLL, WINDOW, GuiTest
from toolkit import data, session

MOVE, MORPH = "MoveBoundary1", "RBFMeshAdaptation1"
PIXEL = 0.03  # at most, on the ring


class DragTest(GuiTest):
    def setUp(self):
        super().setUp()
        self.mesh = self.folder / "ring.su2"
        self.mesh.write_text(decks.su2_ring())

    def start(self, row=0, shots="ring"):
        gui = self.gui
        gui.open(self.mesh)
        gui.apply()
        gui.screenshot(f"{shots}-opened")
        gui.create("MoveBoundary")
        gui.pause()
        gui.check(f"{HEAD}/Verdict", text="Click or tick the patches that move")
        gui.screenshot(f"{shots}-listed")
        gui.edit(f"{HEAD}/Patches", "setCheckState", f"{row}.0,2")
        gui.locate_view()

    def press(self, button):
        self.gui.edit(f"{HEAD}/{button}", "activate")
        self.gui.pause()

    def tool(self, name):
        self.gui.edit(f"{HEAD}/{name}", "set_boolean", "true")
        self.gui.pause()

    def note(self, label, name=MOVE):
        self.gui.python(f"record({label!r}, name={name!r})")


class ThreeSteps(DragTest):
    def test_the_saved_file_is_the_one_that_the_command_writes(self):
        gui = self.gui
        self.start()
        gui.screenshot("ring-ticked")
        gui.drag([0, 0, 0], [0.8, 0.4, 0])
        gui.drag([0.8, 0.4, 0], [0.8, 0.4, 0], start=(44, 44), end=(0, 62))
        gui.screenshot("ring-dragged")
        gui.apply()
        self.press("Morph")
        gui.check(f"{HEAD}/Verdict", text="Valid: all 256 cells")
        gui.check_in_sight()
        gui.screenshot("ring-morphed")
        self.note("moved")
        self.press("Save")
        gui.screenshot("ring-saving")
        gui.event(f"{WINDOW}/FileSaveDialog", "filesSelected", self.folder / "button.su2")
        gui.select(MORPH)
        gui.check(f"{REPORT}/Verdict", text="Valid: all 256 cells")
        gui.check_in_sight()
        gui.screenshot("ring-report")
        gui.menu("menu_File", "actionFileSaveData")
        gui.event(f"{WINDOW}/FileSaveDialog", "filesSelected", self.folder / "menu.su2")
        gui.screenshot("writer-options")
        gui.event(f"{WINDOW}/WriterSettingsDialog/widget/OKButton", "activate")

        seen = self.play()["moved"]
        motion = seen["properties"]
        self.assertEqual((seen["remote"], seen["views"]), (self.on_server, ["RenderView"]))
        self.assertEqual(seen["shown"], {MORPH: "ShapePreservation"})
        self.near(motion["Translate"], [0.8, 0.4, 0])
        self.near(motion["Rotate"], [0, 0, 45], 2)
        flags = [word for name in ("Translate", "Rotate", "Origin")
                 for word in (f"--{name.lower()}", *motion[name])]
        expected = self.folder / "command.su2"
        done = command("morph", self.mesh, "-o", expected, "--patch", "body", *flags)
        self.assertEqual(done.returncode, 0, done.stderr)
        for name in "button.su2", "menu.su2":
            self.assertEqual((self.folder / name).read_bytes(), expected.read_bytes())


class ThreeStepsOnServer(ThreeSteps):
    on_server = True


class ParaViewsReaders(DragTest):
    def test_save_writes_the_solvers_file_and_so_does_the_trace(self):
        gui, case = self.gui, self.folder / "case"
        foam_cases.make(case)
        (case / "case.foam").touch()
        sources = {"it's.exo": exodus_bar(self.folder / "bar.exo"),
                   "new.cgns": cgns_bar(self.folder / "bar.cgns"), "new/a.foam": case / "case.foam"}
        (self.folder / "new").mkdir()
        for saved, source in sources.items():
            gui.python("start_trace()")
            gui.python(f"open_by_default({str(source)!r})")
            gui.create("MoveBoundary")
            gui.pause()
            gui.edit(f"{HEAD}/Patches", "setCheckState", "0.0,2")
            gui.edit("Translate/DoubleLineEdit1", "set_string", "0.03125")
            self.press("Save")
            gui.event(f"{WINDOW}/FileSaveDialog", "filesSelected", self.folder / saved)
            gui.python(f"save_trace('{source.suffix[1:]}.py')")
            self.note(saved)
            gui.delete_all()
        for saved, seen in self.play().items():
            with self.subTest(saved):
                before, after = rbfmesh.read(sources[saved]), rbfmesh.read(self.folder / saved)
                self.assertEqual(list(after.patches), list(before.patches))
                ids = before.patches[seen["properties"]["Patches"][0]]
                self.near(after.points[ids], before.points[ids] + [0, 0.03125, 0], 1e-6)
        first = (self.folder / "it's.exo").read_bytes()
        (self.folder / "it's.exo").unlink()
        self.replay("exo.py")
        self.assertEqual((self.folder / "it's.exo").read_bytes(), first)


class Handles(DragTest):
    def test_each_handle_reaches_the_trace_and_the_state(self):
        gui = self.gui
        gui.python("start_trace()")
        self.start()
        self.tool("Offset")
        gui.drag([0, 1, 0], [0, 1.2, 0], start=(0, -62), end=(0, -62))
        gui.screenshot("ring-offset")
        self.tool("Bump")
        gui.drag([0, 1, 0], [1, 0, 0])
        gui.drag([1, 0, 0], [1.3, 0, 0], start=(-62, 0), end=(-62, 0))
        gui.drag([1, 0.7, 0], [1, 0.9, 0])
        gui.screenshot("ring-bump")
        self.tool("Lattice")
        gui.drag([-1, 1, 0], [-1.5, 1.5, 0])
        gui.screenshot("ring-lattice")
        self.tool("Move")
        gui.drag([0, 0, 0], [0, 0, 0], start=(0, -42), end=(0, -33))
        gui.drag([0, 0, 0], [0.5, 0.3, 0], start=(90, 0), end=(90, 0))
        gui.drag([0.5, 0, 0], [-0.5, 0, 0], key="ctrl")
        gui.edit("RampSteps/LineEdit0", "set_string", "4")
        self.press("Morph")
        gui.python("save_trace('trace.py')")
        self.note("moved")
        self.note("morphed", MORPH)
        gui.screenshot("ring-shaped")
        gui.save_state("saved.pvsm")
        gui.load_state("saved.pvsm")
        gui.select(MOVE)
        gui.pause()
        gui.check(f"{HEAD}/Verdict", text="Valid: all 256 cells")
        self.note("reloaded")
        gui.event(f"{WINDOW}/VCRToolbar/actionVCRFirstFrame", "activate")
        self.note("at rest", MORPH)

        seen = self.play()
        motion = seen["moved"]["properties"]
        self.assertEqual(motion["Patches"], ["body"])
        for name, value in dict(
            Offset=-0.2, BumpCenter=[1, 0, 0], BumpHeight=-0.3, BumpRadius=0.9,
            LatticeMoves=[0, 2, 0, -0.5, 0.5, 0], Scale=[1, 33 / 42, 1], Translate=[0.5, 0, 0],
            Origin=[-1, 0, 0],
        ).items():
            with self.subTest(name):
                self.near(motion[name], value)
        self.assertEqual(seen["moved"]["report"]["moved"]["share"], 1)
        for key in "properties", "mesh":
            self.assertEqual(seen["reloaded"][key], seen["moved"][key])
        digests = self.replay("trace.py", f"""
from state_scene import digest
print(digest(FindSource("ring.su2")))
FindSource({MORPH!r}).UpdatePipeline(1)
print(digest(FindSource({MORPH!r})))""")
        self.assertEqual(digests.split()[-2:], [seen["at rest"]["mesh"], seen["morphed"]["mesh"]])

    def test_a_body_inside_a_volume_is_dragged_in_perspective(self):
        cube, self.mesh = samples.box(7, 7, 7), self.folder / "block.vtu"
        data.write(cube.part(abs(cube.centres - 0.5).max(axis=1) > 0.2)[0], self.mesh)
        gui = self.gui
        self.start(row=1, shots="block")  # the group of the hole's six faces
        gui.python("look_from(1, 0.5, 2)")
        gui.screenshot("block-ticked")
        gui.apply()
        gui.locate_view()
        for _ in "to be reset", "to be kept":
            gui.event(f"{DOCK}/Reset", "activate")
            gui.drag([0.5, 0.5, 0.5], [0.5, 0.55, 0.5], start=(0, 75), end=(0, 75))
        self.press("Morph")
        gui.screenshot("block-morphed")
        self.note("moved")
        seen = self.play()["moved"]
        self.assertEqual(seen["report"]["moved"]["points"], 4**3 - 2**3)
        self.assertEqual(seen["properties"]["Origin"], [0.5, 0.5, 0.5])
        self.near(seen["properties"]["Translate"], [0, 0.05, 0], 0.01)


class AutoApply(DragTest):
    def test_the_mesh_follows_the_drag_which_is_one_step_to_undo(self):
        gui = self.gui
        gui.python("auto_apply()")
        self.start()
        self.press("Morph")
        gui.locate_view()
        gui.mouse("go([0, 0, 0])", "xdotool('mousedown', 1)")
        for shift in 0.5, 1:
            gui.mouse(f"go([{shift}, 0, 0])")
            self.note(f"held at {shift}", MORPH)
        gui.mouse("xdotool('mouseup', 1)")
        gui.mouse("go([1, 0, 0])", "drag_slowly()")  # a command clears the undo stack
        gui.event(WINDOW, "pause", 3000)
        gui.menu("menu_Edit", "actionEditUndo")
        gui.pause()
        self.note("undone")
        gui.mouse("go([1, 0, 0])", "drag_slowly()")
        gui.event(WINDOW, "pause", 3000)
        self.note("again")
        gui.delete_all()
        seen = self.play()
        for shift in 0.5, 1:
            self.near(seen[f"held at {shift}"]["displacement"], [0, shift])
        self.near(seen["undone"]["properties"]["Translate"], [1, 0, 0])
        self.near(seen["again"]["properties"]["Translate"][1], 0.4, 0.2)


class Roles(DragTest):
    def test_the_table_shows_what_was_decided_and_changes_it(self):
        gui, role = self.gui, "PatchRoles/Table/qt_scrollarea_viewport/Role"
        self.start()
        gui.edit("Rotate/DoubleLineEdit2", "set_string", "40")
        self.press("Morph")
        gui.select(MORPH)
        gui.check(f"{role} body", currentText="given", enabled=False)
        gui.check(f"{role} farfield", currentText="auto (fixed)")
        gui.edit(f"{role} farfield", "activated", "Slide")
        gui.event(f"{DOCK}/Reset", "activate")
        gui.check(f"{role} farfield", currentText="auto (fixed)")
        gui.edit(f"{role} farfield", "activated", "Slide")
        gui.apply()
        gui.event(f"{SCROLL}/qt_scrollarea_vcontainer/1QScrollBar0", "set_int", 170)
        gui.screenshot("ring-roles")
        self.note("sliding", MORPH)
        gui.save_state("saved.pvsm")
        gui.load_state("saved.pvsm")
        gui.select(MORPH)
        gui.check(f"{role} farfield", currentText="Slide")
        gui.edit(f"{role} farfield", "activated", "auto")
        gui.apply()
        gui.check(f"{role} farfield", currentText="auto (fixed)")
        self.note("fixed", MORPH)
        sliding, fixed = self.play().values()
        self.assertEqual(sliding["properties"]["PatchRoles"], ["farfield", "Slide"])
        self.assertEqual([step["report"]["roles"]["sliding"] for step in (sliding, fixed)], [32, 0])
        self.assertEqual(fixed["properties"]["PatchRoles"], [])


class Stop(DragTest):
    def test_a_click_stops_a_job_and_apply_runs_it_again(self):
        gui = self.gui
        self.mesh.write_text(decks.su2_ring(200, 50))
        self.start()
        gui.edit("Translate/DoubleLineEdit0", "set_string", "0.5")
        gui.apply()
        gui.select("ring.su2")
        gui.create("RBFMeshAdaptation", ("DeformedBoundary", "/0/0/0|0"))
        gui.python("make_endless()")
        for label in "stopped", "again":
            gui.mouse("keep_clicking_stop()")
            gui.apply()
            gui.mouse("rest()")
            gui.check(f"{REPORT}/Verdict", text="Stopped: Apply runs it again")
            gui.check_anywhere(f"{DOCK}/Accept", enabled=True)
            self.note(label, MORPH)
        gui.screenshot("ring-stopped")
        gui.edit("Smoother/ComboBox", "activated", "Shape Parameter")
        gui.apply()
        gui.check(f"{REPORT}/Verdict", text="Valid: all 10,000 cells")
        stopped, again = self.play().values()
        self.assertEqual((stopped["runs"], again["runs"]), (1, 2))
        self.assertEqual((again["report"]["status"], again["mesh"]), ("Cancelled", None))


session.load_plugin()
unittest.main(argv=sys.argv)
