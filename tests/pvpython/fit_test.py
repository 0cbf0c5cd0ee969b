"""RBF Mesh Fit and the CAD reader in a pipeline."""

import unittest

import numpy as np
from paraview import simple

import rbfmesh
from commands import InScratchFolder
from harness import FilterTest, Run, curve
from toolkit import cad_parts as parts


class Fit(FilterTest, InScratchFolder):
    def part(self, name, **options):
        return str(parts.write(self.folder / name, parts.bracket, size=7, **options))

    def setUp(self):
        super().setUp()
        self.deck, self.old = self.part("part.inp", order=2), self.part("old.step")
        self.new = self.part("new.step", hole=55, wall=9)
        self.mesh = simple.OpenDataFile(self.deck)

    def test_paraview_opens_step_and_shows_its_faces(self):
        run = self.valid(Run(simple.OpenDataFile(self.old)))
        self.assertEqual(run.report["cad"],
                         {"format": "STEP", "solids": 1, "faces": 11, "millimetres": 1})
        self.equal(np.unique(run.at_cells("FaceId")), np.arange(11))
        self.close(np.ptp(run.points, axis=0), [70, 36, 45], 1e-12)

    def test_a_damaged_file_is_an_error(self):
        (self.folder / "cut.step").write_text((self.folder / "old.step").read_text()[:3000])
        run = Run(simple.OpenDataFile(str(self.folder / "cut.step")))
        self.assertEqual((run.status, run.errors), ("Error", 1))
        self.assertIn("cut short", run.message)

    def test_it_gives_the_packages_points_and_the_deck_is_written_again(self):
        fitted = simple.RBFMeshFit(Input=self.mesh, Target=simple.OpenDataFile(self.new))
        deck = rbfmesh.read(self.deck)
        for source in None, self.old, None:
            run = self.valid(Run(fitted, Source=source and simple.OpenDataFile(source)))
            wanted = rbfmesh.fit(deck, self.new, source)
            self.close(run.points, wanted.points, 1e-9)
            self.close(run.at_points("TargetDistance"), wanted.target_distance, 1e-9)
        simple.SaveData(str(self.folder / "new.inp"), fitted)
        self.close(rbfmesh.read(self.folder / "new.inp").points, wanted.points, 1e-9)
        again = self.valid(Run(fitted, ShowIteration=0))
        self.assertEqual((again.report["reused"], again.report["fit"]),
                         ("result", run.report["fit"]))

    def test_a_landmark_takes_the_nearest_node(self):
        rest = rbfmesh.read(self.deck).points
        node = np.argmin(np.linalg.norm(rest - [30, 18, 7], axis=1))
        goal = rest[node] + [0.5, 0, 0]
        target = simple.OpenDataFile(self.new)
        run = self.valid(Run(simple.RBFMeshFit(Input=self.mesh, Target=target),
                             Landmarks=[*rest[node] + 0.01, *goal]))
        self.equal(run.points[node], goal)

    def test_a_miss_is_a_status_and_a_warning(self):
        target = simple.OpenDataFile(self.part("two.step", second_hole=True))
        run = Run(simple.RBFMeshFit(Input=self.mesh, Target=target))
        self.assertEqual((run.status, run.field("Status"), run.warnings), ("Missed", "Missed", 1))
        self.assertGreater(run.at_points("TargetDistance").max(), 3)

    def test_curving_uses_the_exact_faces_unless_a_filter_has_changed_them(self):
        ball = simple.OpenDataFile(str(parts.write(self.folder / "ball.msh", parts.ball, 0.6)))
        cad = simple.OpenDataFile(str(parts.write(self.folder / "ball.step", parts.ball)))
        self.assertLess(self.valid(curve(ball, cad)).report["curving"]["distance_at_nodes"], 1e-14)
        grown = simple.Transform(Input=cad)
        grown.Transform.Scale = [1.01] * 3
        run = curve(ball, grown)
        self.assertIn("A filter has changed the CAD", run.report["warnings"][0])
        self.assertAlmostEqual(np.linalg.norm(run.points, axis=1).max(), 1.01, delta=1e-3)


if __name__ == "__main__":
    unittest.main()
