"""RBF Mesh Design, its writer, and Map Displacements. front_ends_test.py compares their meshes."""

import json
import unittest

import numpy as np
from paraview import simple

import decks
import rbfmesh
from checks import FileTest
from harness import FilterTest, Run, extract_boundary, source
from samples import add_array, box, multiblock
from toolkit import data, session

TEXT = json.dumps({"motions": [
    {"name": "slide", "type": "translate", "patches": "body", "direction": [1, 0, 0]},
    {"name": "box", "type": "lattice", "patches": "body", "size": [2, 2, 1]},
], "properties": {"unlisted_boundary": "Fixed", "Optimization": "Off"}})


class Designs(FilterTest, FileTest):
    def setUp(self):
        super().setUp()
        session.clear()
        self.mesh = self.read("ring.su2", decks.su2_ring(16, 4))
        self.reader = simple.OpenDataFile(str(self.folder / "ring.su2"))
        self.design = rbfmesh.Design.load(self.mesh, self.file("design.json", TEXT))

    def run_design(self, **properties):
        return Run(simple.RBFMeshDesign(**{"Input": self.reader, "Design": TEXT} | properties))

    def test_a_new_value_reuses_the_mesh_and_a_new_file_is_read(self):
        path = self.folder / "design.json"
        run = self.run_design(Design="", FileName=str(path))
        self.equal(self.valid(run).points, self.mesh.points)
        run = self.valid(Run(run.proxy, Values=["slide", "0.5"]))
        self.assertEqual((run.report["reused"], run.report["design"]["values"]),
                         ("mesh", {"slide": 0.5, "box": [0] * 12}))
        path.write_text(TEXT.replace("[1, 0, 0]", "[0, 1, 0]"))
        self.close(Run(run.proxy, Values=["slide", "0.25"]).points[0], [1, 0.25, 0])

    def test_save_data_writes_the_design_with_the_properties_given(self):
        run = self.run_design(Properties=["UnlistedBoundary", "Slide"])
        path = self.folder / "saved.json"
        simple.SaveData(str(path), simple.Calculator(Input=run.proxy, Function="1"))
        saved = rbfmesh.Design.load(self.mesh, path)
        self.assertEqual(list(saved.motions), ["slide", "box"])
        self.assertEqual(saved.properties, {"UnlistedBoundary": "Slide", "Optimization": "Off"})
        refused = Run(simple.DesignWriter(Input=self.reader, FileName=str(path)))
        self.assertIn("has no design", refused.message)

    def test_gradients_and_ranges_are_those_of_the_package(self):
        solved = simple.Calculator(Input=self.reader, ResultArrayName="dJ", Function="coords")
        run = self.run_design(Input=solved, Values=["slide", "0.5"])
        self.assertNotIn("gradient", run.report["design"])
        run = self.valid(Run(run.proxy, VolumeSensitivity="dJ", RangesOf=["slide"], LeastShape=0.4))
        self.equal(run.points, self.design(slide=0.5).points)
        self.assertEqual(run.report["design"]["gradient"], {
            name: np.ravel(value).tolist() if name == "box" else value
            for name, value in self.design.vjp(self.mesh.points).items()})
        self.assertEqual(run.report["design"]["ranges"],
                         {"slide": list(self.design.range("slide", least_shape=0.4))})
        self.equal(Run(run.proxy, RangesOf=[]).points, run.points)

    def test_any_mesh_serves(self):
        sample = box(4, 4)
        grid = sample.grid()
        add_array(grid.GetCellData(), "Stiff", np.eye(16)[5])
        text = json.dumps({"motions": [
            {"name": "a", "type": "translate", "patches": "0", "direction": [-1, -1, 0],
             "select": {"points": [0]}}], "properties": {"RigidCells": "Stiff"}})
        run = self.reshaping(self.run_design(Input=source(grid), Design=text, Values=["a", "0.1"]))
        self.close(run.points[0], [-0.005**0.5, -0.005**0.5, 0])
        self.close(np.linalg.norm(run.points[6] - run.points[12]), 2**0.5 / 4)

    def test_mistakes_are_named(self):
        self.assertIn("There is no design", self.run_design(Design="").report["warnings"][0])
        self.refused(self.run_design(FileName="a.json"), "Clear one")
        self.refused(self.run_design(Design="", FileName="none.json"), "none.json")
        self.refused(self.run_design(Design="{"), "not JSON")
        self.refused(self.run_design(Values=["slide", "far"]), "'slide' is 'far'")
        self.refused(self.run_design(RangesOf=["box"]), "no value 'box'")
        self.refused(self.run_design(Design=TEXT.replace("body", "nose")), "'slide'", "'nose'")


class Mapping(FilterTest):
    def setUp(self):
        self.wall = extract_boundary(box(6, 2, 2).moved(lambda p: p * [8, 1, 1]).grid()).mesh
        self.rest = data.points(self.wall).copy()
        self.beam = np.linspace((0, 0.5, 0.5), (8, 0.5, 0.5), 5)

    def map(self, structure, **properties):
        return Run(simple.MapDisplacements(Input=source(self.wall), Structure=source(structure),
                                           **properties))

    def test_a_rigid_turn_is_exact_and_a_mode_is_linear(self):
        turns = np.tile([1.0, 0, 0], (5, 1))
        halves = {name: data.point_cloud(self.beam[part], U=0 * turns[part], R=turns[part])
                  for name, part in (("a", slice(3)), ("b", slice(2, 5)))}
        run = self.valid(self.map(multiblock(**halves), Displacements="U", Rotations="R",
                                  ScaleFactor=np.pi / 2))
        self.close(run.points, rbfmesh.transform(self.rest, rotate=(90, 0, 0), origin=self.beam[0]))
        run = self.valid(Run(run.proxy, Linear=1, ScaleFactor=2))
        self.close(run.points - self.rest, np.cross([2, 0, 0], self.rest - self.beam[0]))

    def test_loads_keep_their_force_and_moment(self):
        forces = np.random.default_rng(0).normal(size=self.rest.shape)
        add_array(self.wall.GetPointData(), "F", forces)
        beam = data.point_cloud(self.beam, U=0 * self.beam)
        loads = self.valid(self.map(beam, Displacements="U", Rotations="U", Forces="F")).outputs[1]
        force, moment = (data.values(loads.GetPointData(), name) for name in ("Force", "Moment"))
        self.close(force.sum(axis=0), forces.sum(axis=0))
        self.close((np.cross(self.beam, force) + moment).sum(axis=0),
                   np.cross(self.rest, forces).sum(axis=0))

    def test_mistakes_are_named(self):
        beam = data.point_cloud(self.beam, U=0 * self.beam)
        self.refused(self.map(beam), "No Displacements are chosen")
        self.refused(self.map(beam, Displacements="V"), "no point array 'V'", "the structure")
        self.assertIn("twist", self.map(beam, Displacements="U").log)


if __name__ == "__main__":
    unittest.main()
