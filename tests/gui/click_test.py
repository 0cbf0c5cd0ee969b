"""Designs, fits and reads reports by clicks of the real mouse in the view. Run in pvpython."""

import json
import sys
import unittest

import numpy as np

import decks
import foam_cases
import rbfmesh
from checks import command
from playback import DESIGN, ENTER, FIT, HEAD, REPORT, WINDOW, GuiTest
from toolkit import cad_parts, session

HOLE, WALL = [44.4, 21.4, 4.5], [7, 8, 22]  # on the bracket, as the camera sees it
FILLET = [12 - 5 * 0.5**0.5, 8, 12 - 5 * 0.5**0.5]


def digest_of(name):
    return f"\nimport state_scene\nprint(state_scene.digest(FindSource({name!r})))\n"


class ClickTest(GuiTest):
    def open_bracket(self):
        with session.silence():
            self.mesh = cad_parts.write(self.folder / "bracket.msh", cad_parts.bracket, 3.5)
        self.gui.open(self.mesh)
        self.gui.apply()
        self.gui.python("look_from(1, -1, 1.3, up=(0, 0, 1))")

    def open_ring(self):
        self.mesh = self.folder / "ring.su2"
        self.mesh.write_text(decks.su2_ring())
        self.gui.open(self.mesh)
        self.gui.apply()

    def save(self, button, name):
        self.gui.edit(button, "activate")
        self.gui.event(f"{WINDOW}/FileSaveDialog", "filesSelected", self.folder / name)

    def set_number(self, widget, value):
        self.gui.edit(widget, "set_string", value)
        self.gui.edit(widget, "key", ENTER)
        self.gui.pause()

    def as_the_command_writes(self, name, design):
        expected = self.folder / f"command{self.mesh.suffix}"
        done = command("morph", self.mesh, "-o", expected, "--design", self.folder / design)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual((self.folder / name).read_bytes(), expected.read_bytes())
        return rbfmesh.read(self.mesh).points, rbfmesh.read(expected).points


class Dimensions(ClickTest):
    def test_a_hole_is_picked_typed_and_saved_as_the_command_writes_it(self):
        gui = self.gui
        gui.python("start_trace()")
        self.open_bracket()
        gui.create("RBFMeshDesign")
        gui.locate_view()
        gui.check(f"{DESIGN}/Verdict", text="Click a face in the view")
        gui.click(HOLE)
        gui.check(f"{DESIGN}/Pick/Radius/Value", text="5")
        gui.screenshot("design-picked")
        gui.type("7.5")
        gui.edit(f"{DESIGN}/Pick/Add", "activated", "Translate along x")
        self.set_number(f"{DESIGN}/Motion2/Value", "-6")
        gui.locate_view()
        gui.click(WALL)
        gui.type("10")
        gui.click(np.add(FILLET, [3, 0, 0]).tolist())
        gui.check(f"{DESIGN}/Pick/Radius/Value", text="5")
        gui.type("6")
        gui.pause()
        slider = f"{DESIGN}/Motion4/Slider"
        gui.edit(slider, "set_int", 500)
        gui.pause()
        gui.menu("menu_Edit", "actionEditUndo")
        gui.check(f"{DESIGN}/Motion4/Value", text="6")
        gui.menu("menu_Edit", "actionEditRedo")
        gui.python("record('before')")
        gui.edit(slider, "mousePress", "4,4,0,45,8")
        for pixel in 40, 35:
            gui.edit(slider, "mouseMove", f"0,4,0,{pixel},8")
            gui.pause()
        gui.python("record('dragging')")
        gui.edit(slider, "mouseRelease", "4,0,0,35,8")
        gui.pause()
        gui.python("record('dropped')")
        gui.edit(f"{DESIGN}/Ranges", "activate")
        gui.check_in_sight()
        gui.screenshot("design-typed")
        self.save(f"{DESIGN}/SaveDesign", "design.json")
        self.save(f"{DESIGN}/SaveMesh", "new.msh")
        gui.python("save_trace('trace.py')")
        gui.save_state("state.pvsm")
        gui.load_state("state.pvsm")
        gui.select("RBFMeshDesign1")
        gui.check(f"{DESIGN}/Motion1/Value", text="7.5")
        gui.python("record('restored')")
        gui.edit(f"{DESIGN}/Motion2/Remove", "activate")
        gui.python("record('removed')")
        gui.edit(f"{DESIGN}/Open", "activate")
        gui.event(f"{WINDOW}/FileOpenDialog", "filesSelected", self.folder / "design.json")
        gui.python("record('opened')")

        seen = self.play()
        values = {step: record["report"]["design"]["values"] for step, record in seen.items()}
        fillet = values["dropped"]["radius2"]
        self.assertEqual(values["dropped"], dict(radius=7.5, x=-6, thickness=10, radius2=fillet))
        self.assertLess(fillet, values["before"]["radius2"])
        self.assertEqual(values["dragging"], values["dropped"])
        self.assertEqual(list(values["removed"]), ["radius", "radius2", "thickness"])
        self.assertEqual(seen["dropped"]["shown"], {"RBFMeshDesign1": "ShapePreservation"})
        self.assertEqual(seen["dropped"]["remote"], self.on_server)
        for step in "restored", "opened":
            self.assertEqual(seen[step]["mesh"], seen["dropped"]["mesh"])
        rest, moved = self.as_the_command_writes("new.msh", "design.json")
        bore = abs(np.hypot(rest[:, 0] - 48, rest[:, 1] - 18) - 5) < 1e-6
        self.near(np.hypot(moved[bore, 0] - 42, moved[bore, 1] - 18), 7.5, 1e-8)
        saved = (self.folder / "new.msh").read_bytes()
        (self.folder / "new.msh").unlink()
        self.replay("trace.py")
        self.assertEqual((self.folder / "new.msh").read_bytes(), saved)


class DimensionsOnServer(Dimensions):
    on_server = True


class Selections(ClickTest):
    def test_a_selection_is_part_of_a_face_and_fades_over_its_blend(self):
        gui = self.gui
        self.open_bracket()
        gui.create("RBFMeshDesign")
        gui.locate_view()
        gui.click([30, 30, 7])
        gui.locate_view()
        gui.edit(f"{DESIGN}/Pick/Part", "set_boolean", "true")
        gui.check(f"{DESIGN}/Pick/Part", checked=False)
        gui.mouse("go([30, 30, 7])",
                  "xdotool('click', 1, 'sleep', 0.5, 'key', 'd')")  # Select Points On
        gui.drag([26, 18, 7], [26, 18, 7], start=(-22, -16), end=(22, 16))
        gui.edit(f"{DESIGN}/Pick/Part", "set_boolean", "true")
        self.set_number(f"{DESIGN}/Pick/Blend/Value", "9")
        gui.screenshot("design-part")
        gui.edit(f"{DESIGN}/Pick/Add", "activated", "Offset")
        self.set_number(f"{DESIGN}/Motion1/Value", "2")
        gui.python("record('raised')")
        gui.screenshot("design-part-raised")
        self.save(f"{DESIGN}/SaveDesign", "design.json")
        self.save(f"{DESIGN}/SaveMesh", "new.msh")
        self.play()

        part = json.loads((self.folder / "design.json").read_text())["motions"][0]["select"]
        rest, moved = self.as_the_command_writes("new.msh", "design.json")
        away = np.linalg.norm(rest[:, None] - part["positions"], axis=2).min(axis=1)
        top = (abs(rest[:, 2] - 7) < 1e-9) & (rest[:, 0] > 12)
        self.assertEqual(part["blend"], 9)
        self.near(np.mean(part["positions"], axis=0), [26, 18, 7], 3)
        self.near(moved[away == 0, 2], 9, 1e-9)
        self.near(moved[top & (away > 9), 2], 7, 0)
        self.assertTrue((moved[top & (away < 8), 2] > 7).all())


class Clicks(ClickTest):
    def test_clicks_tick_patches_and_a_second_motion_joins_the_first(self):
        gui = self.gui
        gui.python("start_trace()")
        self.open_ring()
        rim = np.linalg.norm(rbfmesh.read(self.mesh).points, axis=1).max()
        for point, property_ in ([-0.66, -0.66, 0], "Translate"), ([0, -rim, 0], "Rotate"):
            gui.create("MoveBoundary")
            gui.locate_view()
            gui.click(point)
            gui.edit(f"{property_}/DoubleLineEdit{2 * (property_ == 'Rotate')}", "set_string", 0.5)
            gui.edit(f"{HEAD}/Morph", "activate")
            gui.pause()
            gui.check(f"{HEAD}/Verdict", text="Valid: all 256 cells")
        gui.screenshot("two-motions")
        gui.python("record('both', name='RBFMeshAdaptation1')")
        gui.python("save_trace('trace.py')")
        gui.select("MoveBoundary1")
        gui.pause()
        gui.check(f"{HEAD}/Verdict", text="Valid: all 256 cells")
        self.save(f"{HEAD}/Save", "both.su2")
        self.open_bracket()
        gui.python("hide('RBFMeshAdaptation1')")
        gui.create("MoveBoundary")
        gui.locate_view()
        gui.click(WALL, key="ctrl")
        gui.apply()
        gui.python("record('face')")
        gui.screenshot("face-ticked")

        seen = self.play()
        self.assertEqual(seen["both"]["shown"], {"RBFMeshAdaptation1": "ShapePreservation"})
        self.assertIn(seen["both"]["mesh"],
                      self.replay("trace.py", digest_of("RBFMeshAdaptation1")))
        mesh, moved = rbfmesh.read(self.folder / "ring.su2"), rbfmesh.read(self.folder / "both.su2")
        body, far = mesh.patches["body"], mesh.patches["farfield"]
        self.near(moved.points[body], mesh.points[body] + [0.5, 0, 0], 1e-12)
        self.near(moved.points[far], rbfmesh.transform(mesh.points[far], rotate=(0, 0, 0.5)), 1e-12)
        self.assertRegex(seen["face"]["properties"]["Patches"][0], "^@7,")

    def test_a_wall_of_a_case_in_blocks_is_clicked_from_the_flow_beside_it(self):
        gui, case = self.gui, foam_cases.make(self.folder / "case", foam_cases.box((6, 4, 1)))
        (case / "case.foam").touch()
        mesh = rbfmesh.read(case)
        low, high = mesh.points.min(axis=0), mesh.points.max(axis=0)
        gui.python(f"open_by_default({str(case / 'case.foam')!r})")
        gui.create("RBFMeshDesign")
        gui.locate_view()
        gui.click([(low[0] + high[0]) / 2, high[1], high[2]], pixels=(0, -8))
        gui.screenshot("case-picked")
        gui.type(f"{1.25 * (high[1] - low[1]):g}")
        self.save(f"{DESIGN}/SaveMesh", "new.foam")
        self.play()
        moved = rbfmesh.read(self.folder / "new").points
        self.near(np.ptp(moved, axis=0), (high - low) * [1, 1.25, 1], 1e-6)


class Fitting(ClickTest):
    def test_the_target_is_opened_and_a_landmark_is_picked_from_the_panel(self):
        gui = self.gui
        with session.silence():
            target = cad_parts.write(self.folder / "new.step", cad_parts.bracket, hole=56, wall=10)
        gui.python("start_trace()")
        self.open_bracket()
        gui.create("RBFMeshFit")
        gui.edit(f"{FIT}/Target", "activated", "Open a file…")
        gui.event(f"{WINDOW}/FileOpenDialog", "filesSelected", target)
        gui.locate_view()
        gui.check(f"{FIT}/Target", currentText="new.step")
        gui.edit(f"{FIT}/Landmarks/Pick", "set_boolean", "true")
        gui.click([7, 0, 45], pixels=(-1, 2))
        gui.screenshot("fit-landmark")
        gui.click([10, 0, 45], pixels=(-1, 2))
        gui.apply()
        gui.check_in_sight()
        gui.python("record('fitted')")
        gui.screenshot("fit")
        gui.python("save_trace('trace.py')")
        seen = self.play()["fitted"]
        self.assertEqual((seen["report"]["status"], seen["shown"]),
                         ("Valid", {"RBFMeshFit1": "ShapePreservation"}))
        self.near(seen["properties"]["Landmarks"], [7, 0, 45, 10, 0, 45], 1e-5)
        self.assertIn(seen["mesh"], self.replay("trace.py", digest_of("RBFMeshFit1")))


class Findings(ClickTest):
    def test_a_check_selects_its_place_and_a_wall_is_clicked_for_its_layers(self):
        gui = self.gui
        gui.python("show_grid()")
        gui.create("ImproveMesh")
        gui.edit("MaxNonOrthogonality/DoubleRangeWidget/DoubleLineEdit", "set_string", "15")
        gui.apply()
        gui.edit(f"{REPORT}/Findings", "mousePress", "1,1,0,5,5,/0:0")
        gui.edit(f"{REPORT}/Findings", "mouseRelease", "1,0,0,5,5,/0:0")
        gui.screenshot("findings")
        gui.python("record('improved', selected='NonOrthogonality')")
        gui.create("RespaceLayers")
        gui.locate_view()
        gui.click([0.1, 0.5, 0])
        gui.edit("FirstHeight/DoubleLineEdit0", "set_string", "0.01")
        gui.apply()
        gui.python("record('respaced')")
        gui.screenshot("respaced")
        seen = self.play()
        improved, respaced = seen["improved"], seen["respaced"]["report"]
        worst = improved["report"]["checks"]["non_orthogonality"]
        self.assertGreater(improved["report"]["before"]["non_orthogonality"], 25)
        self.assertLess(worst["worst"], 15)
        self.near(improved["selected"], [worst["worst"]] * 2, 1e-9)
        self.near(improved["focus"], worst["where"], 1e-9)
        self.assertEqual(respaced["layers"]["wall_points"], 17)
        self.assertAlmostEqual(respaced["layers"]["after"]["greatest_height"], 0.01)


class Colours(ClickTest):
    def test_the_colours_survive_fewer_iterations(self):
        gui = self.gui
        gui.python("show_paper()")
        gui.event(f"{WINDOW}/variableToolbar/displayColor/Variables", "activated",
                  "VertexQuality_013")
        gui.python("record('many')")
        gui.screenshot("paper-13")
        gui.python("set_property('MaximumIterations', 3)")
        gui.python("simple.Render()")
        gui.python("record('few')")
        gui.screenshot("paper-3")
        seen = self.play()
        self.assertEqual([(seen[k]["colours"], seen[k]["legends"]) for k in ("many", "few")],
                         [([name], [name]) for name in ("VertexQuality_013", "VertexQuality")])
        for step in seen.values():
            self.near(step["scale"], [0, 0.7, 0.09, 0.17, 1], 1e-12)


session.load_plugin()
unittest.main(argv=sys.argv)
