"""Dimensions, against the same part drawn again with the new ones."""

import json
import pickle
import unittest

import gmsh
import numpy as np

import decks
import rbfmesh
from checks import FileTest, command
from rbfmesh import Design, Gap, Radius, Select, Thickness, Translate
from toolkit import cad_parts as parts
from toolkit.session import silence

HALF = 0.5**0.5
BORE, PIN, WALL = "@53,18,3", "@3,18,36", "@7,5,30"
FILLET = f"@{12 - 5 * HALF},10,{12 - 5 * HALF}"
BRACKET = dict(bore=Radius(BORE), wall=Thickness(WALL), fillet=Radius(FILLET),
               pin=Translate(PIN, (0, 0, 1)), hole=Translate(BORE, (1, 0, 0)))
CHANGE = dict(bore=4, wall=10, fillet=3, pin=3, hole=-5)


def slotted(width=6):
    """A flat plate with a slot whose ends are half circles."""
    occ, radius = parts.occ, width / 2
    slot = occ.fuse([(2, occ.addRectangle(0, -radius, 0, 20, width))],
                    [(2, occ.addDisk(x, 0, 0, radius, radius)) for x in (0, 20)])[0]
    occ.cut([(2, occ.addRectangle(-15, -15, 0, 50, 30))], slot)


def wedge(fillet=4, hole=3):
    """Nothing is square: a fillet of 60 degrees, and a hole at a slant."""
    occ = parts.occ
    occ.addWedge(0, 0, 0, 40, 25, 20, ltx=25)
    occ.fillet([1], parts._edges(lambda box: box[0] == box[3] == 25), [fillet])
    occ.cut(occ.getEntities(3), [(3, occ.addCylinder(10, 8, -5, 6, 5, 30, hole))])


class DimensionTest(FileTest):
    def meshed(self, part, size, order=1, **parameters):
        with silence():
            return rbfmesh.read(
                parts.write(self.folder / "part.msh", part, size, order, **parameters))

    def is_the_part(self, result, part, **parameters):
        """Open CASCADE says how far each node of the boundary is from the new part."""
        self.assertEqual((result.status, result.report["warnings"]), ("Valid", []))
        skin = np.flatnonzero(result.role)
        points = result.points[skin]
        with parts.opened(part, **parameters) as dimension:
            gaps = [np.linalg.norm(np.reshape(gmsh.model.getClosestPoint(*face, points.ravel())[0],
                                              (-1, 3)) - points, axis=1)
                    for face in gmsh.model.getEntities(dimension - 1)]
        self.assertGreater(len(skin), 50)
        self.assertLess(np.min(gaps, axis=0).max(), 1e-6)


class Shapes(DimensionTest):
    def test_a_bracket_changes_in_five_ways_at_once(self):
        for order in 1, 2:
            mesh = self.meshed(parts.bracket, 3, order)
            design = Design(mesh, BRACKET)
            self.assertEqual(design.rest, dict(bore=5, wall=7, fillet=5, pin=0, hole=0))
            self.close(design().points, mesh.points, 0)
            self.is_the_part(design(CHANGE), parts.bracket,
                             **CHANGE | dict(pin=35, hole=43))

    def test_round_fillets_follow_a_boss_and_its_wall_follows_its_bore(self):
        mesh = self.meshed(parts.boss, 2.5)
        fillets = [f"@{10.2 - 1.2 * HALF},0,{8.2 - 1.2 * HALF}",
                   f"@{7.8 + 1.2 * HALF},0,{20.8 + 1.2 * HALF}"]
        design = Design(mesh, dict(fillet=Radius(fillets), height=Thickness("@6,0,22"),
                                   wall=Thickness("@9,0,14"), bore=Radius("@4.5,0,10")))
        self.is_the_part(design(fillet=1.8, height=25, wall=6, bore=4), parts.boss,
                         fillet=1.8, height=25, radius=10, bore=4)

    def test_one_fillet_takes_the_others_and_their_corners_with_it(self):
        mesh = self.meshed(parts.soap, 3, 2)
        design = Design(mesh, dict(rounding=Radius(f"@20,{6 - 6 * HALF},{6 - 6 * HALF}"),
                                   length=Thickness("@40,14,10")))
        self.is_the_part(design(rounding=4, length=46), parts.soap, rounding=4, length=46)

    def test_a_branch_stays_on_its_pipe_until_it_is_too_wide(self):
        mesh = self.meshed(parts.junction, 2.5)
        design = Design(mesh, dict(branch=Radius("@37,0,20")))
        self.is_the_part(design(branch=8.5), parts.junction, branch=8.5)
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "no longer meet"):
            design(branch=10.05)
        self.assertTrue(8.5 < design.range("branch", least_shape=0.5)[1] <= 10)

    def test_faces_need_not_be_square(self):
        mesh = self.meshed(wedge, 2, 2)
        design = Design(mesh, dict(fillet=Radius("@24.7,24.5,10"), hole=Radius("@16,10.5,10")))
        self.is_the_part(design(fillet=7, hole=4), wedge, fillet=7, hole=4)

    def test_a_hole_that_is_too_coarse_to_be_round_does_not_hold_a_plate(self):
        with silence():
            mesh = rbfmesh.read(parts.write(self.folder / "a.msh", parts.flange, 9, round_circle=5))
        result = Design(mesh, dict(plate=Thickness("@0,39,8")))(plate=9)
        rim = (abs(mesh.points[:, 2] - 8) < 1e-9) & (result.role == 1)
        self.assertEqual((result.status, rim.sum() > 30), ("Valid", True))
        self.close(result.points[rim, 2], 9, 1e-9)

    def test_a_slot_widens_by_its_radius_or_its_gap(self):
        mesh = self.meshed(slotted, 1)
        for motion, value in (Radius("@-3,0"), 4.5), (Gap("@10,3"), 9):
            self.is_the_part(Design(mesh, dict(slot=motion))(slot=value), slotted, width=9)

    def test_a_patch_of_a_file_has_a_radius_and_a_face_takes_any_motion(self):
        (self.folder / "ring.su2").write_text(decks.su2_ring())
        mesh = rbfmesh.read(self.folder / "ring.su2")
        body = mesh.patches["body"]
        grown = Design(mesh, dict(r=Radius("body"))).targets(r=1.5)
        self.close(grown, 1.5 * mesh.points[body], 1e-8)
        self.assertEqual(list(mesh.patch_points("@0,1")), sorted(body))
        top = body[mesh.points[body, 1] > 0.9]
        by_ids, by_places = (
            Design(mesh, dict(y=Translate(Select("body", blend=0.5, **part), (0, 1)))).targets(y=1)
            for part in (dict(points=top), dict(positions=mesh.points[top])))
        self.close(by_places, by_ids, 0)


class Derivatives(DimensionTest):
    def test_they_agree_with_differences_and_with_each_other(self):
        mesh, random = self.meshed(parts.bracket, 3.5), np.random.default_rng(1)
        design = Design(mesh, BRACKET)
        way = dict(zip(CHANGE, random.normal(size=5)))
        weights = random.normal(size=mesh.points.shape)
        design(CHANGE)
        slope, gradient = design.jvp(way), design.vjp(weights)
        ahead, behind = (design({k: CHANGE[k] + step * way[k] for k in way}).points
                         for step in (1e-5, -1e-5))
        self.close(slope, (ahead - behind) / 2e-5, 1e-5)
        self.assertAlmostEqual((slope * weights).sum(), sum(gradient[k] * way[k] for k in way), 6)


class Files(DimensionTest):
    def test_saved_values_serve_the_command_a_study_and_another_mesh(self):
        path, output = self.folder / "design.json", self.folder / "new.msh"
        Design(self.meshed(parts.bracket, 2.5), BRACKET).save(path, dict(bore=6, wall=7))
        self.assertEqual(json.loads(path.read_text())["values"], {"bore": 6})
        mesh = self.meshed(parts.bracket, 3.5)
        design = pickle.loads(pickle.dumps(Design.load(mesh, path)))
        self.is_the_part(design(), parts.bracket, bore=6)
        done = command("morph", self.folder / "part.msh", "-o", output, "--design", path,
                       "--value", "wall=9")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.close(rbfmesh.read(output).points, design(wall=9).points, 1e-13)
        (self.folder / "rows.csv").write_text("name,wall,fillet\nthick,9,\n")
        rbfmesh.study(design, self.folder / "rows.csv", self.folder / "runs")
        self.assertEqual((self.folder / "runs/thick/part.msh").read_bytes(), output.read_bytes())

    def test_what_has_no_such_dimension_is_refused_with_the_cause(self):
        mesh = self.meshed(parts.bracket, 3.5)
        for motions, words in (
            ([Radius(WALL)], "plane at .* has no radius"),
            ([Gap(WALL)], "no gap, since no parallel face"),
            ([Thickness(FILLET)], "has no thickness"),
            ([Radius([BORE, PIN])], "and another face has"),
            ([Thickness(WALL), Thickness("@0,5,30")], "another one decides"),
            ([Radius("@60,18,40")], "The boundary is 33 from that point"),
            ([Radius("@1")], "A face is given as @x,y,z"),
            ([Radius("@1,2,3,4")], "A face is given as @x,y,z"),
            ([Radius(Select(BORE, sphere=((0, 0, 0), 1)))], "no selection"),
        ):
            with self.subTest(words), self.assertRaisesRegex(rbfmesh.InvalidInput, words):
                Design(mesh, dict(zip("ab", motions)))
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "a length above 0, and 5 at rest"):
            Design(mesh, BRACKET)(bore=0)


if __name__ == "__main__":
    unittest.main()
