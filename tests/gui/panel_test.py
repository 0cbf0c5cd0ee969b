"""Plays the panel in the real GUI, and compares what it shows with the same job run here.

Run in pvpython. With $RBFMESH_SCREENSHOTS set to a folder, it also takes the manual's screenshots.
"""

import runpy
import sys
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk

import probes
from commands import InScratchFolder
from playback import DESIGN, DOCK, ENTER, FIT, REPORT, WINDOW, Playback
from state_scene import digest
from toolkit import cad_parts, data, meshes, session

FILTER = "RBFMeshAdaptation1"
TRANSFORM = ("DeformedBoundary", "/0/0/0/0/0|0")
FIVE = {"TargetConditionNumber": "1e10", "ShapeParameter": "0.7142857142857143",
        "UpdateScale": "0.0002", "Falloff": "1.5", "BoundaryThickness": "0.02"}


class PanelTest(InScratchFolder):
    def setUp(self):
        super().setUp()
        grid = data.simplex_grid(meshes.annulus())
        numbers = numpy_to_vtk(np.arange(grid.GetNumberOfPoints()) + 100)
        numbers.SetName("node")
        grid.GetPointData().AddArray(numbers)
        data.write(grid, self.folder / "annulus.vtu")
        self.gui = Playback(self.folder)

    def here(self, shift=0.3, **properties):
        """The report and the digest of the mesh that the GUI's job must give."""
        mesh, moved = probes.move_the_hole(self.folder / "annulus.vtu", shift)
        adapted = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=moved, **properties)
        return session.apply(adapted, allow_inverted=True), digest(adapted)

    def start(self, shift=0.3):
        self.gui.python(f"show_hole({shift})")
        self.gui.screenshot("boundary")
        self.gui.create("RBFMeshAdaptation", TRANSFORM)

    def check_report(self, report):
        self.gui.check(f"{REPORT}/Verdict", text="Valid: all 2,640 cells")
        for row, key in (("Worst quality", "worst_quality"), ("Mean quality", "mean_quality")):
            change = f"{report['before'][key]:.3g} → {report['after'][key]:.3g}"
            self.gui.check(f"{REPORT}/Figures/{row}", text=change)
        self.gui.check(f"{REPORT}/Figures/Boundary error", text=f"{report['boundary_error']:.3g}")
        self.gui.check(f"{REPORT}/Figures/Matched", text="48 points by ids")
        self.gui.check(f"{REPORT}/Figures/Time", visible=True)

    def play(self, **options):
        records, errors = self.gui.play(**options)
        self.assertEqual(errors, [])
        return records


class Tutorial(PanelTest):
    on_server = False

    def test_create_edit_apply_save_and_reload(self):
        gui, typed = self.gui, {name: float(text) for name, text in FIVE.items()}
        (first, first_mesh), (second, second_mesh) = self.here(), self.here(**typed)
        self.start()
        gui.check(f"{REPORT}/Verdict", text="Press Apply to run")
        gui.check("ShapeParameter/Text", text="", placeholderText="auto")
        gui.screenshot("created")
        gui.apply()
        self.check_report(first)
        gui.check("ShapeParameter/Text", placeholderText=f"auto ({first['shape_parameter']:.3g})")
        gui.check_in_sight()
        gui.screenshot("applied")
        gui.python("record('first')")
        gui.edit(f"{REPORT}/Select", "activate")
        gui.python("record('worst', selected='ShapePreservation')")

        for name, text in FIVE.items():
            gui.edit(f"{name}/Text", "set_string", text)
        gui.apply()
        self.check_report(second)
        gui.python("record('second')")
        gui.screenshot("edited")
        gui.save_state("saved.pvsm")
        gui.load_state("saved.pvsm")
        gui.select(FILTER)
        self.check_report(second)
        gui.check("ShapeParameter/Text", text=FIVE["ShapeParameter"])
        gui.python("record('reloaded')")
        gui.screenshot("reloaded")

        seen = self.play(on_server=self.on_server)
        self.assertEqual(seen["first"]["remote"], self.on_server)
        self.assertEqual(seen["first"]["mesh"], first_mesh)
        self.assertEqual(seen["first"]["report"]["reused"], "nothing")  # it ran once
        self.assertEqual(seen["first"]["active view"], "RenderView")
        self.assertAlmostEqual(min(seen["worst"]["selected"]), first["worst_shape_preservation"])
        self.assertLess(len(seen["worst"]["selected"]), 2640 / 10)
        for step in ("second", "reloaded"):
            self.assertEqual(seen[step]["mesh"], second_mesh)
            self.assertEqual({name: seen[step]["properties"][name] for name in typed}, typed)
            self.assertEqual(seen[step]["colours"], ["ShapePreservation"])
            self.assertEqual(seen[step]["views"], ["RenderView", "XYChartView"])


class OnServer(Tutorial):
    on_server = True


class Controls(PanelTest):
    def test_sliders_automatic_values_and_idle_options(self):
        gui = self.gui
        report, _ = self.here()
        self.start()
        gui.apply()
        gui.menu("menu_Edit", "actionEditUndo")
        gui.menu("menu_Edit", "actionEditRedo")
        gui.select(FILTER)
        gui.edit("ShapeParameter/Automatic", "set_boolean", "false")
        gui.check("TargetConditionNumber", enabled=False)
        gui.check("TargetConditionNumber/Idle", visible=True, text="Acts while ε* is automatic.")
        gui.apply()
        gui.python("record('frozen')")
        gui.edit("ShapeParameter/Text", "set_string", "auto")
        gui.check("TargetConditionNumber", enabled=True)
        gui.check("TargetConditionNumber/Idle", visible=False)
        gui.check("Falloff", enabled=False)
        gui.check("Falloff/Idle", text="Acts once δ is set.")
        gui.edit("UpdateScale/Text", "set_string", "0.001")
        gui.edit("TargetConditionNumber/Slider", "set_int", 100)  # a third of the way to 1e16
        gui.edit("BoundaryThickness/Slider", "set_int", 300)
        gui.edit("Falloff/Text", "set_string", "0,5")
        gui.apply()
        gui.python("record('slid')")
        gui.edit("Falloff/Text", "set_string", "3")
        gui.event(f"{DOCK}/Reset", "activate")
        gui.check("Falloff/Text", text="0.5")

        gui.check("Optimization", visible=False)
        gui.event(f"{DOCK}/SearchBox/AdvancedButton", "set_boolean", "true")
        gui.check("Optimization", visible=True)
        gui.check("RandomSeed", enabled=False)
        gui.screenshot("advanced", scrolled=True)
        gui.edit("MatchArray/ComboBox", "activated", "node")
        gui.apply()
        gui.python("record('picked')")
        gui.edit("Method/ComboBox", "activated", "Paper")
        gui.check("Optimization", enabled=False)
        gui.check("Optimization/Idle", text="Only Robust uses this.")
        gui.edit("Smoother/ComboBox", "activated", "Laplace")
        gui.check("UpdateScale/Idle", text="The smoother is Laplace.")
        gui.apply()
        gui.check(f"{REPORT}/Plot", visible=True)
        gui.screenshot("laplace")

        seen = self.play()
        self.assertEqual(seen["frozen"]["properties"]["ShapeParameter"], report["shape_parameter"])
        self.assertEqual(seen["frozen"]["colours"], ["ShapePreservation"])
        slid = seen["slid"]["properties"]
        self.assertEqual([slid[name] for name in FIVE], [1e6, 0, 1e-3, 0.5, 0.424])  # 0.15 x size
        self.assertEqual([seen[step]["report"]["matching"]["array"] for step in ("slid", "picked")],
                         ["vtkOriginalPointIds", "node"])

    def test_good_shape_is_automatic_until_it_is_set_even_to_zero(self):
        gui, goal = self.gui, self.here()[0]["optimizer"]["goal"]
        self.start()
        gui.apply()
        gui.event(f"{DOCK}/SearchBox/AdvancedButton", "set_boolean", "true")
        gui.check("GoodShape/Text", text="", placeholderText=f"auto ({goal:.3g})")
        gui.edit("GoodShape/Text", "set_string", "0")
        gui.apply()
        gui.python("record('zero')")
        gui.edit("GoodShape/Automatic", "set_boolean", "true")
        gui.apply()
        gui.python("record('automatic')")
        seen = self.play()
        self.assertEqual([seen[step]["report"]["optimizer"]["goal"]
                          for step in ("zero", "automatic")], [0, goal])

    def test_stepping_through_the_iterates(self):
        gui = self.gui
        (report, result), (_, unsmoothed) = self.here(), self.here(ShowIteration=0)
        self.assertNotEqual(result, unsmoothed)
        self.start()
        gui.apply()
        gui.edit(f"{REPORT}/Slider", "set_int", 0)
        gui.check(f"{REPORT}/Iterate", text="Iteration 0 (interpolate), not the result")
        gui.python("record('stepped')")
        gui.screenshot("stepped")
        gui.edit(f"{REPORT}/Slider", "set_int", report["best_iteration"])
        gui.python("record('back')")
        gui.edit(f"{REPORT}/Slider", "set_int", 0)
        gui.edit("Falloff/Text", "set_string", "2")
        gui.apply()
        gui.python("record('applied')")

        seen = self.play()
        self.assertEqual([seen[step]["mesh"] for step in ("stepped", "back")], [unsmoothed, result])
        self.assertEqual(seen["stepped"]["report"]["reused"], "result")
        self.assertEqual([step["properties"]["ShowIteration"] for step in seen.values()],
                         [0, -1, -1])

    def test_a_history_of_one_row_is_charted_without_errors(self):
        gui = self.gui
        self.start()
        gui.event(f"{DOCK}/SearchBox/AdvancedButton", "set_boolean", "true")
        gui.edit("Optimization/ComboBox", "activated", "Off")
        gui.edit("MaximumIterations/LineEdit0", "set_string", "0")
        gui.apply()
        gui.check(f"{REPORT}/Plot", visible=False)
        gui.python("record('short')")
        seen = self.play()["short"]
        self.assertEqual(len(seen["report"]["history"]), 1)
        self.assertIn("XYChartView", seen["views"])

    def test_a_trace_and_a_python_state_give_the_same_bits(self):
        gui, typed = self.gui, {name: float(text) for name, text in FIVE.items()}
        gui.python("show_hole()")
        gui.python("start_trace()")
        gui.create("RBFMeshAdaptation", TRANSFORM)
        for name, text in FIVE.items():
            gui.edit(f"{name}/Text", "set_string", text)
        gui.apply()
        gui.edit(f"{REPORT}/Slider", "set_int", 0)
        gui.python("save_trace('trace.py')")
        gui.python("record('traced')")
        gui.python("save_python_state('state.py')")
        gui.delete_all()
        gui.python("run_script('state.py')")
        gui.select(FILTER)
        gui.check(f"{REPORT}/Iterate", text="Iteration 0 (interpolate), not the result")
        gui.python("record('restored')")
        traced, restored = self.play().values()
        self.assertEqual(restored["mesh"], traced["mesh"])

        for script in ("trace.py", "state.py"):
            session.clear()
            if script == "trace.py":
                probes.move_the_hole(self.folder / "annulus.vtu")
            runpy.run_path(str(self.folder / script))
            replayed = simple.FindSource(FILTER)
            self.assertEqual({name: getattr(replayed, name) for name in typed}, typed)
            self.assertEqual((replayed.ShowIteration, digest(replayed)), (0, traced["mesh"]))


class Failures(PanelTest):
    def test_an_error_is_shown_and_can_be_mended(self):
        gui = self.gui
        self.start()
        gui.edit("TargetConditionNumber/Text", "set_string", "2")
        gui.apply()
        gui.check(f"{REPORT}/Verdict", text="Error: no result")
        gui.check(f"{REPORT}/Notes", visible=True)
        gui.check(f"{REPORT}/Select", visible=False)
        gui.screenshot("error")
        gui.edit("TargetConditionNumber/Text", "set_string", "1e12")
        gui.apply()
        self.check_report(self.here()[0])
        gui.python("record('mended')")

        seen, errors = gui.play()
        self.assertEqual(len(errors), 1, errors)
        self.assertIn("condition", errors[0].lower())
        for key in "colours", "legends":
            self.assertEqual(seen["mended"][key], ["ShapePreservation"])

    def test_inverted_cells_are_counted_and_selected(self):
        gui, count = self.gui, self.here(0.8)[0]["inverted_cells"]
        self.start()
        gui.apply()
        gui.python("shift_hole(0.8)")  # upstream, with no Apply on this panel
        gui.check(f"{REPORT}/Verdict", text=f"Inverted: {count:,} of 2,640 cells")
        gui.check(f"{REPORT}/Select", text="Select Inverted Cells")
        gui.edit(f"{REPORT}/Select", "activate")
        gui.event(f"{WINDOW}/outputWidgetDock/qt_dockwidget_closebutton", "activate")
        gui.screenshot("inverted")
        gui.python("record('inverted', selected='Valid')")
        self.assertEqual(self.play()["inverted"]["selected"], [0] * count)


class OtherFilters(PanelTest):
    def test_curving_validity_and_help(self):
        gui = self.gui
        gui.python("show_coarse_ring()")
        gui.create("RBFMeshCurving", ("TargetSurface", "/0/1/0|0"))
        gui.apply()
        gui.check(f"{REPORT}/Verdict", text="Valid: all 40 cells")
        gui.check(f"{REPORT}/Figures/Faces fitted", text="20 of 20")
        gui.python("record('curved')")
        gui.screenshot("curved")
        gui.event(f"{DOCK}/SearchBox/AdvancedButton", "set_boolean", "true")
        gui.check("PatchRoles/Table/qt_scrollarea_viewport/Role 0", currentText="given")
        gui.event(f"{DOCK}/SearchBox/AdvancedButton", "set_boolean", "false")
        gui.create("MeshValidity")
        gui.apply()
        gui.check(f"{REPORT}/Verdict", text="Valid: all 40 cells")
        gui.python("record('checked')")
        gui.screenshot("validity")
        gui.create("ExtractMeshBoundary")
        gui.apply()
        gui.screenshot("extracted")
        gui.python("record('extracted')")
        gui.select("RBFMeshCurving1")
        gui.event(f"{DOCK}/Help", "activate")
        gui.check_anywhere(f"{WINDOW}/pqHelpWindow/1QTextBrowser0",
                           documentTitle="RBF Mesh Curving")
        gui.screenshot("help")
        seen = self.play()
        self.assertEqual(seen.pop("extracted")["report"]["boundary"]["bodies"], 2)
        for step in seen.values():
            self.assertEqual(step["colours"], ["ScaledJacobian"])

    def test_a_mesh_is_fitted_to_step_files(self):
        gui = self.gui
        for name, change in (("part.msh", {}), ("two.step", dict(second_hole=True)),
                             ("new.step", dict(hole=56, wall=10))):
            gui.open(cad_parts.write(self.folder / name, cad_parts.bracket, 7, **change))
            gui.apply()
        gui.screenshot("cad")
        for target, name in (2, "new.step"), (1, "two.step"):
            gui.select("part.msh")
            gui.create("RBFMeshFit")
            gui.edit(f"{FIT}/Target", "activated", name)
            gui.apply()
            gui.python(f"record('fit {target}')")
            gui.screenshot(f"fit-{target}")
        gui.check(f"{FIT}/Verdict", text="Missed: not the shape of the target")
        records = self.play()
        seen = records["fit 2"]
        self.assertEqual(records["fit 1"]["report"]["fit"]["moved_nodes"], 0)
        self.assertNotIn("left as it was", str(records["fit 1"]["report"]))
        self.assertEqual((seen["report"]["status"], seen["colours"]),
                         ("Valid", ["ShapePreservation"]))

    def test_a_design_of_a_shell_is_opened_and_saved(self):
        gui, design = self.gui, self.folder / "design.json"
        design.write_text('{"motions": [{"name": "skin", "type": "offset", "patches": 4}]}')
        gui.python("show_arch()")
        gui.create("MoveBoundary")
        gui.screenshot("shell-patches")
        gui.event(f"{DOCK}/Delete", "activate")
        gui.select("Arch")
        gui.create("RBFMeshDesign")
        gui.edit(f"{DESIGN}/Open", "activate")
        gui.event(f"{WINDOW}/FileOpenDialog", "filesSelected", design)
        gui.edit(f"{DESIGN}/Motion1/Value", "set_string", "0.2")
        gui.edit(f"{DESIGN}/Motion1/Value", "key", ENTER)
        gui.locate_view()
        gui.click([0, 0, 0.2])
        gui.check(f"{DESIGN}/Pick/Choice", currentIndex=1)
        gui.check(f"{DESIGN}/Verdict", text="Valid: all 64 cells")
        gui.python("record('design')")
        gui.screenshot("design")
        gui.menu("menu_File", "actionFileSaveData")
        gui.event(f"{WINDOW}/FileSaveDialog", "filesSelected", self.folder / "saved.json")
        seen = self.play()["design"]
        self.assertEqual((seen["colours"], seen["report"]["design"]["values"]),
                         (["ShapePreservation"], {"skin": 0.2}))
        self.assertIn('"patches": ["4"]', (self.folder / "saved.json").read_text())

    def test_boundary_sensitivity(self):
        gui = self.gui
        gui.python("show_wing()")
        gui.create("BoundarySensitivity", ("DeformedBoundary", "/0/1|0"))
        gui.edit("VolumeSensitivity/ComboBox", "activated", "Adjoint")
        gui.apply()
        gui.check(f"{REPORT}/Verdict", text="Valid: all 9,216 cells")
        for control in "Select", "Slider":
            gui.check(f"{REPORT}/{control}", visible=False)
        gui.python("record('carried')")
        gui.screenshot("sensitivity")
        carried = self.play()["carried"]
        self.assertEqual(carried["colours"], ["NormalSensitivity"])
        self.assertEqual(carried["report"]["matching"]["points"], 801)

    def test_repair_and_overlap(self):
        gui = self.gui
        gui.python("show_tangle_and_overlap()")
        gui.python("activate('Tangled')")
        gui.create("MeshRepair")
        gui.apply()
        gui.check(f"{REPORT}/Verdict", text="Valid: all 64 cells")
        gui.python("record('repaired')")
        gui.screenshot("repaired")
        gui.event(f"{DOCK}/SearchBox/AdvancedButton", "set_boolean", "true")
        for condition in "PatchRoles/Table", "Periodicity", "RigidCells":
            gui.check(condition, visible=True)
        gui.screenshot("repair-conditions", scrolled=True)
        gui.python("activate('Pair')")
        gui.create("MeshValidity")
        gui.apply()
        gui.check(f"{REPORT}/Select", text="Select Overlapping Cells")
        gui.edit(f"{REPORT}/Select", "activate")
        gui.event(f"{WINDOW}/outputWidgetDock/qt_dockwidget_closebutton", "activate")
        gui.screenshot("overlapping")
        gui.python("record('overlapping', selected='Overlapping')")
        seen = self.play()
        self.assertEqual(seen["repaired"]["report"]["before"]["inverted_cells"], 2)
        self.assertEqual(seen["overlapping"]["report"]["status"], "Overlapping")
        self.assertEqual(set(seen["overlapping"]["selected"]), {1})


session.load_plugin()
unittest.main(argv=sys.argv)
