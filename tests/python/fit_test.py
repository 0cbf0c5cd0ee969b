"""Fitting to a changed shape, judged by Gmsh's geometry, closed forms and CalculiX."""

import json
import re
import subprocess
import unittest

import numpy as np
from scipy.spatial import ConvexHull, cKDTree
from scipy.spatial.transform import Rotation

import cad_files
import foam_cases as foam
import rbfmesh
from cad_files import Meshed
from checks import FileTest, command
from toolkit import cad_parts as parts


def radii(points):
    return np.linalg.norm(points, axis=1)


def sphere(count):
    """Points spread over the unit sphere, and the triangles between them."""
    k = np.arange(count) + 0.5
    z, angle = 1 - 2 * k / count, np.pi * (1 + 5**0.5) * k
    points = np.c_[np.sqrt(1 - z * z) * np.cos(angle), np.sqrt(1 - z * z) * np.sin(angle), z]
    return points, ConvexHull(points).simplices


class FitTest(FileTest):
    def part(self, name, part, **options):
        return parts.write(self.folder / name, part, **options)

    def valid(self, result):
        self.assertEqual((result.status, result.report["warnings"]), ("Valid", []), result.message)
        return result


class Revisions(FitTest):
    def fits(self, part, size, change, least_shape, order=2, round_circle=12, stl_error=1e-5):
        meshed = Meshed(self.folder / "part.msh", part, size, order, round_circle)
        mesh = rbfmesh.read(meshed.path)
        for source, target in ("step", "step"), (None, "step"), (None, "stl"), ("stl", "stl"):
            with self.subTest(source=source, target=target):
                result = self.valid(rbfmesh.fit(
                    mesh, self.part(f"new.{target}", part, size=size, **change),
                    source and self.part(f"old.{source}", part, size=size)))
                self.assertLess(meshed.off_their_faces(mesh.points, result.points, **change),
                                stl_error if target == "stl" else 1e-6)
                self.assertGreater(result.shape_preservation.min(), least_shape)

    def test_a_hole_moves_by_more_than_its_diameter_while_a_wall_and_a_fillet_change(self):
        self.fits(parts.bracket, 6, dict(hole=36, bore=4, wall=10, fillet=7, pin=35), 0.55)

    def test_quadratic_cells_fare_as_linear_ones_for_far_fewer_unknowns_than_nodes(self):
        step = self.part("new.step", parts.bracket, hole=36, bore=4, wall=11, fillet=8, pin=36)
        linear, quadratic = (
            self.valid(rbfmesh.fit(rbfmesh.read(self.part("a.msh", parts.bracket, size=2, order=n)),
                                   step)) for n in (1, 2))
        self.assertGreater(quadratic.shape_preservation.min(),
                           0.9 * linear.shape_preservation.min())
        self.assertLess(quadratic.report["optimizer"]["unknowns"],
                        2 * linear.report["optimizer"]["unknowns"])

    def test_fillets_that_are_tangent_to_each_other_keep_their_nodes(self):
        self.fits(parts.soap, 6, dict(length=48, rounding=4.5), 0.7)

    def test_a_circle_of_like_holes_turns(self):
        self.fits(parts.flange, 9, dict(turn=12, bolts=3, thickness=10), 0.6, order=1)

    def test_a_branch_moves_and_leans(self):
        self.fits(parts.junction, 5, dict(at=38, tilt=12, branch=6), 0.7)

    def test_a_lofted_blade_twists(self):
        self.fits(parts.blade, 4, dict(twist=35, sweep=4), 0.8, stl_error=0.1)

    def test_a_planar_mesh_takes_the_outline_of_a_face(self):
        self.fits(parts.link, 2.5, dict(length=60, slot=20, eye=5), 0.75)

    def test_a_shell_keeps_its_bend_and_its_hole(self):
        self.fits(parts.channel, 3, dict(hole=31, flange_height=20, bend=5), 0.5)

    def test_a_hole_of_seven_flat_faces_is_still_one_hole(self):
        self.fits(parts.bracket, 7, dict(hole=54, bore=6), 0.6, order=1, round_circle=0)

    def test_parts_in_contact_slide_along_each_other(self):
        self.fits(parts.stack, 4, dict(block=19, width=17), 0.6, order=1)

    def test_parts_that_share_their_nodes_keep_the_face_between_them(self):
        meshed = Meshed(self.folder / "part.msh", parts.stack, 4, joined=True)
        mesh, new = rbfmesh.read(meshed.path), self.part("new.step", parts.stack, block=18)
        for source in None, self.part("old.step", parts.stack):
            result = self.valid(rbfmesh.fit(mesh, new, source))
            self.assertLess(meshed.off_their_faces(mesh.points, result.points, block=18), 1e-9)

    def test_what_did_not_change_keeps_its_bits(self):
        mesh = rbfmesh.read(self.part("part.msh", parts.bracket, size=6, order=2))
        x, y, z = mesh.points.T
        far = (x == 0) | (x == 70) | (y == 0) | (y == 36) | (z == 45)
        for ending in "step", "stl":
            old = self.part(f"old.{ending}", parts.bracket)
            new = self.part(f"new.{ending}", parts.bracket, hole=53)
            for source in None, old:
                self.close(rbfmesh.fit(mesh, old, source).points, mesh.points, 0)
                result = rbfmesh.fit(mesh, new, source)
                self.close(result.points[far], mesh.points[far], 0)
                self.assertEqual(result.report["fit"]["changed_faces"], 3)

    def test_the_result_is_smooth_in_a_dimension_and_does_not_depend_on_the_threads(self):
        mesh = rbfmesh.read(self.part("part.msh", parts.bracket, size=6))
        old = self.part("old.step", parts.bracket)
        at = [rbfmesh.fit(mesh, self.part("new.step", parts.bracket, hole=48 + move), old).points
              for move in (1e-5, 3, 3.01, 3.02)]
        self.assertAlmostEqual(abs(at[0] - mesh.points).max(), 1e-5, delta=5e-6)
        self.close(at[2] - at[1], at[3] - at[2], 1e-3)
        self.close(rbfmesh.fit(mesh, self.folder / "new.step", old, number_of_threads=1).points,
                   at[3], 0)

    def test_a_half_model_takes_its_half_of_the_whole_part(self):
        def half(**parameters):
            parts.junction(**parameters)
            parts.occ.cut(parts.occ.getEntities(3), [(3, parts.occ.addBox(-5, 0, -20, 80, 20, 60))])

        mesh = rbfmesh.read(self.part("half.msh", half, size=4))
        plane = np.flatnonzero(abs(mesh.points[:, 1]) < 1e-9)
        others = [str(k) for k in range(6) if not np.isin(mesh.patch_points(str(k)), plane).all()]
        branch = abs(radii(mesh.points[:, :2] - [30, 0]) - 7) < 1e-6
        new = self.part("new.step", parts.junction, at=35, branch=6)
        for given in dict(source=self.part("old.step", parts.junction)), dict(patches=others):
            points = self.valid(rbfmesh.fit(mesh, new, **given)).points
            self.close(points[plane, 1], 0, 1e-9)
            self.close(radii(points[branch & (mesh.points[:, 2] > 1), :2] - [35, 0]), 6, 1e-6)

    def test_a_node_that_was_off_the_source_keeps_its_offset(self):
        ball = rbfmesh.read(self.part("ball.msh", parts.ball, size=0.3))
        rough = 1 + 0.004 * np.random.default_rng(1).uniform(-1, 1, len(ball.points))
        mesh = rbfmesh.Mesh(ball.points * rough[:, None], ball.cells)
        result = self.valid(rbfmesh.fit(mesh, self.part("new.step", parts.ball, radius=1.2),
                                        self.part("old.step", parts.ball)))
        skin = radii(ball.points) > 1 - 1e-9
        self.close(radii(result.points[skin]), 0.2 + rough[skin], 1e-9)

    def test_a_snappy_case_takes_the_volume_of_a_fresh_one_and_passes_checkmesh(self):
        old = self.part("old.stl", foam.rounded_body, size=0.2)
        new = self.part("new.stl", foam.rounded_body, size=0.2, length=2.1, rounding=0.25)
        case, fresh = (foam.snapped_to(self.folder / stl.stem, stl) for stl in (old, new))
        mesh = rbfmesh.read(case)
        result = self.valid(rbfmesh.fit(mesh, new, old))
        result.write(self.folder / "fitted")
        before, wanted, got = map(foam.check_mesh, (case, fresh, self.folder / "fitted"))
        self.assertAlmostEqual((got - before) / (wanted - before), 1, delta=0.05)
        self.close(result.points[mesh.patches["far"]], mesh.points[mesh.patches["far"]], 0)

    def test_calculix_finds_the_peak_stress_of_a_fresh_mesh(self):
        def peak(mesh, points):
            x, _, z = points.T
            rows = [f"{k + 1},{p[0]:.12e},{p[1]:.12e},{p[2]:.12e}" for k, p in enumerate(points)]
            rows += ["*ELEMENT,TYPE=C3D10,ELSET=ALL"]
            rows += [",".join(map(str, [k + 1, *c + 1]))
                     for k, c in enumerate(mesh.cells["tetra10"])]
            rows += ["*MATERIAL,NAME=M\n*ELASTIC\n210000,0.3\n*SOLID SECTION,ELSET=ALL,MATERIAL=M",
                     "*STEP\n*STATIC\n*BOUNDARY"]
            rows += [f"{k + 1},1,3" for k in np.flatnonzero(z < 1e-9)]
            rows += [f"{k + 1},1,1,0.1" for k in np.flatnonzero(z > 45 - 1e-9)]
            self.file("job.inp", "\n".join(["*NODE", *rows, "*EL FILE\nS\n*END STEP\n"]))
            subprocess.run(["ccx", "job"], cwd=self.folder, check=True, capture_output=True)
            block = (self.folder / "job.frd").read_text().split("STRESS")[1].split("\n -3")[0]
            s = np.array([[line[k:k + 12] for k in range(13, 85, 12)]
                          for line in block.splitlines() if line.startswith(" -1")], float)
            mises = np.sqrt(((s[:, :3] - s[:, [1, 2, 0]])**2).sum(1) / 2 + 3 * (s[:, 3:]**2).sum(1))
            return mises[(z > 7) & (z < 25) & (x > 1)].max()

        change = dict(wall=9, fillet=4, hole=40)
        mesh = rbfmesh.read(self.part("old.msh", parts.bracket, size=3.5, order=2, round_circle=20))
        fresh = rbfmesh.read(self.part("new.msh", parts.bracket, size=3.5, order=2, round_circle=20,
                                       **change))
        fitted = self.valid(rbfmesh.fit(mesh, self.part("new.step", parts.bracket, **change)))
        wanted = peak(fresh, fresh.points)
        self.assertAlmostEqual(peak(mesh, fitted.points) / wanted, 1, delta=0.05)
        self.assertGreater(abs(peak(mesh, mesh.points) / wanted - 1), 0.1)


class Featureless(FitTest):
    @staticmethod
    def bone(points, bend=0.0, head=0.5):
        """A ball, drawn out into a shaft with unlike ends."""
        z = points[:, 2]
        girth = 0.6 + head * np.exp(-8 * (z - 0.8)**2) + 0.9 * z**2 + 0.15 * z * points[:, 0]
        return np.c_[girth * points[:, 0] + bend * z**2, 0.8 * girth * points[:, 1], 3 * z]

    def setUp(self):
        super().setUp()
        ball = rbfmesh.read(self.part("ball.msh", parts.ball, size=0.13))
        self.ball, self.mesh = ball.points, rbfmesh.Mesh(self.bone(ball.points), ball.cells)
        self.skin = np.flatnonzero(radii(ball.points) > 1 - 1e-9)
        self.scan, self.triangles = sphere(12000)

    def test_a_bone_is_registered_in_any_pose(self):
        for turn in [0, 0, 0.1], [1.2, -2, 0.4]:
            def patient(points):
                shape = self.bone(points, bend=0.7, head=0.8) * [1.1, 1.2, 1.15]
                return Rotation.from_rotvec(turn).apply(shape) + [5, 1, -2]

            with self.subTest(turn=turn):
                result = self.valid(rbfmesh.fit(self.mesh, (patient(self.scan), self.triangles)))
                self.assertGreater(result.shape_preservation.min(), 0.7)
                true = cKDTree(patient(sphere(200000)[0]))
                self.assertLess(true.query(result.points[self.skin])[0].max(), 0.03)
                self.assertLess(radii(result.points - patient(self.ball)).mean(), 0.3)

    def test_the_sharp_edges_of_a_rough_scan_are_no_features(self):
        bumps = 1 + 0.035 * np.random.default_rng(2).uniform(-1, 1, (len(self.ball), 1))
        swell = np.where(radii(self.ball) > 1 - 1e-9, bumps.T, 1).T
        rough = self.bone(self.ball) * swell**[1, 1, 0]
        triangles = self.skin[ConvexHull(self.ball[self.skin]).simplices]
        mesh = rbfmesh.repair(rbfmesh.Mesh(rough, self.mesh.cells))
        bent = mesh.points + 0.05 * mesh.points[:, [2]]**2 * [1, 0, 0]
        result = self.valid(rbfmesh.fit(rbfmesh.Mesh(mesh.points, self.mesh.cells),
                                        (bent, triangles)))
        self.assertEqual(result.report["fit"]["paired_faces"], 1)
        self.assertLess(radii(result.points - bent)[self.skin].mean(), 0.03)

    def test_landmarks_are_held_exactly(self):
        def twisted(points):
            return self.bone(Rotation.from_rotvec(points[:, [2]] * [0, 0, 0.3]).apply(points))

        marks = self.skin[cKDTree(self.ball[self.skin]).query(sphere(20)[0])[1]]
        result = self.valid(rbfmesh.fit(self.mesh, (self.bone(self.scan), self.triangles),
                                        landmarks=(marks, twisted(self.ball[marks]))))
        self.close(result.points[marks], twisted(self.ball[marks]), 0)
        self.assertLess(radii(result.points - twisted(self.ball))[self.skin].mean(),
                        radii(self.mesh.points - twisted(self.ball))[self.skin].mean() / 2)

    def test_a_bump_leaves_the_far_end_where_it_was(self):
        lift = 0.15 * np.maximum(0, 1 - (radii(self.scan - [0.8, 0, 0.6]) / 0.4)**2)**2
        old = self.bone(self.scan)
        new = old + lift[:, None] * [1, 0, 0]
        result = self.valid(rbfmesh.fit(self.mesh, (new, self.triangles),
                                        (old, self.triangles)))
        far = self.skin[self.mesh.points[self.skin, 2] < -1]
        self.close(result.points[far], self.mesh.points[far], 0)
        self.assertAlmostEqual(radii(result.points - self.mesh.points).max(), 0.15, delta=0.03)

    def test_the_nose_of_a_section_goes_to_the_nose(self):
        def section(angle, camber, thickness):
            x = (1 + np.cos(angle)) / 2
            y = thickness * np.sin(angle) * np.sin(angle / 2) + camber * x * (1 - x)
            return np.c_[x, y, 0 * x]

        def flow():
            points = [parts.occ.addPoint(*p, 0.01 + 0.04 * p[0] * (1 - p[0]))
                      for p in section(np.linspace(0, 2 * np.pi, 61)[:-1], 0, 0.06)]
            wall = parts.occ.addCurveLoop([parts.occ.addSpline(points + points[:1])])
            far = parts.occ.addCurveLoop([parts.occ.addCircle(0.5, 0, 0, 2)])
            parts.occ.addPlaneSurface([far, wall])

        mesh = rbfmesh.read(self.part("flow.msh", flow, size=0.15, round_circle=40))
        line = section(np.linspace(0, 2 * np.pi, 2001), 0.3, 0.08)
        result = self.valid(rbfmesh.fit(mesh, (line, np.c_[:2000, 1:2001])))
        nose, tail = cKDTree(mesh.points).query([[0, 0, 0], [1, 0, 0]])[1]
        self.close(result.points[tail], [1, 0, 0], 1e-9)
        self.close(result.points[nose], [0, 0, 0], 0.02)
        far = radii(mesh.points - [0.5, 0, 0]) > 1.999
        self.close(result.points[far], mesh.points[far], 0)


class Misses(FitTest):
    def test_a_change_of_topology_is_named_and_placed(self):
        def on_the_hole(p):
            return abs(np.hypot(p[0] - 28, p[1] - 18)) < 2.1

        def in_the_corner(p):
            return p[0] < 12.1 and p[2] < 12.1

        for old, new, is_there in (({}, dict(second_hole=True), on_the_hole),
                                   (dict(second_hole=True), {}, on_the_hole),
                                   (dict(fillet=0), {}, in_the_corner),
                                   ({}, dict(fillet=0), in_the_corner)):
            mesh = rbfmesh.read(self.part("part.msh", parts.bracket, size=7, **old))
            for source in None, self.part("old.step", parts.bracket, **old):
                with self.subTest(old=old, new=new, source=source):
                    result = rbfmesh.fit(mesh, self.part("new.step", parts.bracket, **new), source)
                    self.assertEqual(result.status, "Missed")
                    self.assertTrue(result.valid.all())
                    place = re.search(r"near \((.*?)\)", result.message)[1].split(",")
                    self.assertTrue(is_there(np.array(place, float)), result.message)

    def test_the_distances_cover_a_face_that_the_mesh_lacks(self):
        mesh = rbfmesh.read(self.part("part.msh", parts.bracket, size=5))
        new = self.part("new.step", parts.bracket, second_hole=True)
        result = rbfmesh.fit(mesh, new)
        # The middle of the new hole's wall is half of the plate's thickness from any face.
        self.assertAlmostEqual(result.report["fit"]["distance_from_target"], 3.5, delta=0.2)
        self.assertLess(radii(mesh.points[result.target_distance > 2, :2] - [28, 18]).max(), 8)
        curving = rbfmesh.curve(mesh, new, optimization="Off").report["curving"]
        self.assertGreater(min(curving["distance_at_nodes"], curving["distance_between_nodes"]), 3)

    def test_a_spike_between_the_nodes_is_a_miss(self):
        ball = rbfmesh.read(self.part("ball.msh", parts.ball, size=0.5))
        points, triangles = sphere(20000)
        tip = np.argmax(cKDTree(ball.points).query(points)[0])
        points *= 1 + 0.4 * np.exp(-(radii(points - points[tip]) / 0.04)**2)[:, None]
        result = rbfmesh.fit(ball, (points, triangles))
        self.assertEqual(result.status, "Missed")
        self.close(result.report["fit"]["missed"], points[tip], 0.05)

    def test_bad_input_is_refused_with_its_cause(self):
        mesh = rbfmesh.read(self.part("part.msh", parts.bracket, size=8))
        new, (points, triangles) = self.part("new.step", parts.bracket), sphere(50)
        for phrase, given in {
            "lies on the source": dict(source=(30 * points + 500, triangles)),
            "no patch 'lid'": dict(patches=["lid"]),
            "2 landmarks and 1 positions": dict(landmarks=([0, 1], [[0, 0, 0]])),
            "not finite": dict(landmarks=([0], [[np.nan, 0, 0]])),
            "must be a file, or points": dict(source=7),
            "wrong dimension": dict(source=(points, triangles[:, :2])),
            "TargetScale is -1": dict(target_scale=-1),
        }.items():
            with self.subTest(phrase), self.assertRaisesRegex(rbfmesh.InvalidInput, phrase):
                rbfmesh.fit(mesh, new, **given)


class Files(FitTest):
    def cube(self, scale=1):
        box = rbfmesh.read(self.part("cube.msh", lambda: parts.occ.addBox(0, 0, 0, 1, 1, 1),
                                     size=0.25))
        return rbfmesh.Mesh(scale * box.points, box.cells), box.points[:, 2] == 1

    def test_the_loose_faces_of_iges_are_sewn_in_the_files_own_units(self):
        mesh, roof = self.cube()
        for unit in (2, "MM"), (1, "IN"):
            path = self.file("vault.igs", cad_files.iges(cad_files.vaulted_box(0.2), unit))
            x, _, z = self.valid(rbfmesh.fit(mesh, path)).points[roof].T
            self.close(z, 1 + 0.8 * x * (1 - x), 1e-9)

    def test_other_units_are_recognised_and_reported(self):
        path = self.file("vault.igs", cad_files.iges(cad_files.vaulted_box(0.1)))
        for scale, words in (1e-3, "millimetres to metres"), (25.4, "inches to millimetres"):
            mesh, roof = self.cube(scale)
            result = rbfmesh.fit(mesh, path)
            self.assertEqual(result.report["fit"]["target_scale"], scale)
            self.assertIn(words, result.report["warnings"][0])
            x, _, z = result.points[roof].T / scale
            self.close(z, 1 + 0.4 * x * (1 - x), 1e-9)
            self.close(self.valid(rbfmesh.fit(mesh, path, target_scale=scale)).points,
                       result.points, 0)
        ball = rbfmesh.read(self.part("ball.msh", parts.ball, size=0.5))
        curved = rbfmesh.curve(ball, self.part("ball.step", parts.ball, radius=1000))
        self.assertEqual(curved.report["curving"]["target_scale"], 1e-3)

    def test_step_in_metres_keeps_its_numbers(self):
        mesh = rbfmesh.read(self.part("ball.msh", parts.ball, size=0.5))
        text = self.part("ball.step", parts.ball, radius=1.1).read_text()
        path = self.file("metres.stp", text.replace(".MILLI.,.METRE.", "$,.METRE."))
        self.close(radii(self.valid(rbfmesh.fit(mesh, path)).points).max(), 1.1, 1e-12)

    def test_a_part_goes_where_its_assembly_puts_it(self):
        mesh = rbfmesh.read(self.part("stack.msh", parts.stack, size=5))
        text = self.part("stack.step", parts.stack).read_text()
        axes = re.findall(r"ITEM_DEFINED_TRANSFORMATION\('','',#\d+,#(\d+)\)", text)[-1]
        origin = re.search(rf"#{axes} = AXIS2_PLACEMENT_3D\('',#(\d+)", text)[1]
        text = re.sub(rf"(#{origin} = CARTESIAN_POINT\('',\()[^)]*", r"\g<1>6.,2.,0.", text)
        result = self.valid(rbfmesh.fit(mesh, self.file("moved.step", text)))
        top = mesh.points[:, 2] == 18
        self.close((result.points - mesh.points)[top].mean(0), [6, 2, 0], 0.1)

    def test_a_damaged_file_is_refused_with_its_cause(self):
        mesh = self.cube()[0]
        step = self.part("part.step", parts.bracket).read_text()
        iges = cad_files.iges(cad_files.vaulted_box(0.2))
        head = step[:step.index("DATA;")]
        for name, content, phrase in (
            ("a.step", "", "empty"), ("a.igs", "\n", "empty"), ("a.step", "solid a\n", "no STEP"),
            ("a.step", step[:len(step) // 2], "cut short"), ("a.igs", iges[:2000], "cut short"),
            ("a.step", head + "DATA;\nENDSEC;\nEND-ISO-10303-21;\n", "no faces|damaged"),
            ("a.step", re.sub(r"#\d+ = CARTESIAN_POINT.*\n", "", step, 9), "damaged"),
        ):
            with self.subTest(phrase), self.assertRaisesRegex(rbfmesh.ReadError, phrase):
                rbfmesh.fit(mesh, self.file(name, content))

    def test_seeded_slips_in_a_file_give_a_result_or_an_error(self):
        mesh = rbfmesh.read(self.part("part.msh", parts.junction, size=8))
        text = self.part("part.step", parts.junction).read_text()
        numbers = list(re.finditer(r"(?<=[#(,])-?\d+", text))
        random, outcomes = np.random.default_rng(3), set()
        for _ in range(25):
            slip = numbers[random.integers(len(numbers))]
            changed = text[:slip.start()] + str(random.integers(-9, 99)) + text[slip.end():]
            try:
                slip = self.file("slip.step", changed)
                outcomes.add(rbfmesh.fit(mesh, slip, time_limit=1).status)
            except rbfmesh.InvalidInput:
                outcomes.add("refused")
        self.assertLessEqual({"Valid", "refused"}, outcomes)

    def test_the_command_writes_the_deck_again_and_exits_with_1_on_a_miss(self):
        deck = self.part("part.inp", parts.bracket, size=7, order=2)
        output = self.folder / "new.inp"
        old, mesh = self.part("old.step", parts.bracket), rbfmesh.read(deck)
        new = self.part("new.step", parts.bracket, hole=52)
        mark = np.argmin(radii(mesh.points - [30, 18, 7]))
        x, y, z = mesh.points[mark]
        table = self.file("marks.csv", f"id,x,y,z\n{mesh.node_numbers[mark]},{x + 1},{y},{z}\n")
        done = command("fit", deck, new, "-o", output, "--from", old, "--landmarks", table)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("11 of the target's 11 faces were paired, and 3 have changed", done.stdout)
        self.same_but_for_points(rbfmesh.read(output), mesh)
        self.close(rbfmesh.read(output).points, rbfmesh.fit(mesh, new, old, landmarks=table).points,
                   1e-9)
        self.close(rbfmesh.read(output).points[mark], [x + 1, y, z], 1e-9)
        done = command("fit", deck, self.part("two.step", parts.bracket, second_hole=True),
                       "-o", self.folder / "two.inp", "--json")
        self.assertEqual((done.returncode, json.loads(done.stdout)["status"]), (1, "Missed"))


if __name__ == "__main__":
    unittest.main()
