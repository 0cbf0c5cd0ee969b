"""Designs: what each motion does, its derivatives, its range and its file."""

import json
import pickle
import unittest

import numpy as np
from scipy.spatial.transform import Rotation

import foam_cases as foam
import rbfmesh
from blocks import cells_of, lattice
from checks import FileTest, command
from commands import ROOT
from rbfmesh import Bump, Design, Lattice, Offset, Rotate, Scale, Select, Translate


def channel():
    """Hexahedra in a box of 4 x 1 x 1."""
    points, n = lattice(np.linspace(0, 4, 17), np.linspace(0, 1, 5), np.linspace(0, 1, 5))
    patches = {"floor": n[:, :, 0], "lid": n[:, :, -1], "side_a": n[:, 0], "side_b": n[:, -1]}
    return rbfmesh.Mesh(points, {"hexahedron": cells_of(n)},
                        {name: ids.ravel() for name, ids in patches.items()})


def shell_channel():
    """A web in z = 0 between two flanges, with some of its cells wound the other way."""
    section = np.array([(0, 2), (0, 1), *[(y, 0) for y in range(7)], (6, 1), (6, 2)])
    grid, n = lattice(range(11), range(len(section)))
    points, cells = np.c_[grid[:, 0], section[grid[:, 1].astype(int)]], cells_of(n)
    cells[::7] = cells[::7, ::-1]
    return rbfmesh.Mesh(points, {"quad": cells}, {"web": np.flatnonzero(points[:, 2] == 0)})


EVERY_KIND = {
    "lift": Translate(Select("lid", box=((3, 0, 0), (4, 1, 1)), blend=1.5), direction=(0, 0, 2)),
    "tilt": Rotate(Select("lid", sphere=((1, 0.5, 1), 0.6), blend=2), (0, 1, 0.1), (2, 0, 1)),
    "skin": Offset("lid"),
    "long": Scale(["lid", "floor"], origin=(2, 0, 0), direction=(1, 0, 0)),
    "hump": Bump(Select("floor", points=[42], blend=3), center=(2, 0.5, 0), radius=0.8),
    "box": Lattice("floor", size=(3, 2, 1)),
    "roll": Rotate(["lid", "floor"], axis=(1, 0, 0)),
    "all": Scale(["lid", "floor"]),
}


def some_values(seed):
    random = np.random.default_rng(seed)
    return {name: 0.03 * random.normal(size=(3, 2, 1, 3) if name == "box" else None)
            for name in EVERY_KIND}


def moved_values():
    values = some_values(1)
    return values | {"tilt": 3, "roll": 10, "long": 1.1, "all": 0.9}


class Motions(FileTest):
    def setUp(self):
        super().setUp()
        self.mesh = channel()
        self.lid = self.mesh.patches["lid"]
        self.rest = self.mesh.points[self.lid]

    def lid_after(self, motions, **values):
        result = Design(self.mesh, motions)(**values)
        self.assertEqual(result.status, "Valid")
        return result.points[self.lid]

    def test_each_kind_meets_its_formula(self):
        x, y, _ = self.rest.T
        turned = Rotation.from_rotvec([0, 5, 0], degrees=True).apply(self.rest - [2, 0, 1])
        bump = np.maximum(1 - ((x - 2) ** 2 + (y - 0.5) ** 2) / 0.16, 0) ** 3
        moves = np.zeros((3, 1, 1, 3))
        moves[1, 0, 0, 2] = 0.2
        for motion, value, expected in [
            (Translate("lid", (0, 0, 5)), 0.2, self.rest + [0, 0, 0.2]),
            (Rotate("lid", (0, 3, 0), (2, 0, 1)), 5, turned + [2, 0, 1]),
            (Scale("lid", (2, 0, 1)), 1.1, self.rest + 0.1 * (self.rest - [2, 0, 1])),
            (Scale("lid", direction=(1, 0, 0)), 1.1, self.rest * [1.1, 1, 1]),
            (Offset("lid"), -0.1, self.rest - [0, 0, 0.1]),
            (Bump("lid", (2, 0.5, 1), 0.4), 0.1, self.rest + np.outer(bump, [0, 0, 0.1])),
            (Lattice("lid", (3, 1, 1)), moves,
             self.rest + np.outer(2 * x / 4 * (1 - x / 4), [0, 0, 0.2])),
        ]:
            with self.subTest(motion):
                self.close(self.lid_after({"a": motion}, a=value), expected)
                self.close(self.lid_after({"a": motion}), self.rest, 0)

    def test_they_apply_in_order_and_a_normal_turns(self):
        turn = Rotation.from_rotvec([0, 10, 0], degrees=True)
        tilt, skin = Rotate("lid", axis=(0, 1, 0)), Offset("lid")
        for motions in {"tilt": tilt, "skin": skin}, {"skin": skin, "tilt": tilt}:
            self.close(self.lid_after(motions, tilt=10, skin=0.2),
                       turn.apply(self.rest + [0, 0, 0.2]))
        self.close(self.lid_after({"tilt": tilt, "up": Translate("lid", (0, 0, 1))}, tilt=10,
                                  up=0.2),
                   turn.apply(self.rest) + [0, 0, 0.2])

    def test_a_selection_blends_out_and_leaves_the_rest_exactly(self):
        x = self.rest[:, 0]
        for select in (dict(box=((3, 0, 0), (4, 1, 1))), dict(box=((3, 0), (4, 1))),
                       dict(points=self.lid[x >= 3])):
            motion = Translate(Select("lid", blend=1, **select), (0, 0, 1))
            rise = self.lid_after({"a": motion}, a=0.25)[:, 2] - 1
            t = np.clip(x - 2, 0, 1)
            self.close(rise, 0.25 * t * t * (3 - 2 * t))
            self.close(rise[x <= 2], 0, 0)

    def test_patches_go_by_patterns(self):
        sides = np.union1d(self.mesh.patches["side_a"], self.mesh.patches["side_b"])
        for pattern in "side*", "side_?", "side_[ab]", "side.*", "side_(a|b)":
            np.testing.assert_array_equal(Design(self.mesh, {"a": Offset(pattern)}).ids, sides)

    def test_and_by_the_groups_of_openfoam(self):
        case = self.folder / "case"
        foam.make(case)
        mesh, file = rbfmesh.read(case), case / "constant/polyMesh/boundary"
        first, second = list(mesh.patches)[:2]
        text = file.read_text()
        for name in first, second:
            text = text.replace(f"{name}\n    {{", f"{name}\n    {{ ", 1)
            end = text.index("}", text.index(f"{name}\n    {{"))
            text = text[:end] + "inGroups List<word> 2(other\nboth);" + text[end:]
        file.write_text(text)
        np.testing.assert_array_equal(rbfmesh.read(case).patch_points("both"),
                                      mesh.patch_points(first, second))

    def test_a_face_of_a_shell_moves_along_its_normal(self):
        mesh = shell_channel()
        web = mesh.patches["web"]
        faces = [k for k in range(20) if self.is_patch(mesh, str(k), web)]
        self.assertEqual(len(faces), 1)
        for patch in "web", faces[0]:
            design = Design(mesh, {"bead": Bump(patch, (5, 3, 0), 2.5), "skin": Offset(patch)})
            self.close(design(skin=0.3).points[web], mesh.points[web] + [0, 0, 0.3])
            profile = np.maximum(1 - ((mesh.points[web] - [5, 3, 0]) ** 2).sum(1) / 6.25, 0) ** 3
            self.close(design(bead=0.5).points[web] - mesh.points[web],
                       np.outer(profile, [0, 0, 0.5]))

    @staticmethod
    def is_patch(mesh, name, points):
        try:
            return np.array_equal(mesh.patch_points(name), points)
        except rbfmesh.InvalidInput:
            return False

    def test_the_edge_of_a_planar_mesh_moves_in_its_plane(self):
        points, n = lattice(range(5), range(5))
        triangles = cells_of(n)[:, [[0, 1, 3], [1, 2, 3]]].reshape(-1, 3)
        mesh = rbfmesh.Mesh(points, {"triangle": triangles}, {"two": np.union1d(n[0], n[:, 0])})
        moved = Design(mesh, {"a": Offset("two"), "b": Lattice("two", (2, 2))})(
            a=0.1, b=np.full((2, 2, 2), [1, 0])).points
        self.close(moved[n[0, 0]], [0.9, -0.1, 0])
        self.close(moved[:, 2], 0, 0)


class Derivatives(FileTest):
    def test_they_agree_with_differences_and_with_each_other(self):
        mesh, at, change = channel(), moved_values(), some_values(2)
        design = Design(mesh, EVERY_KIND)
        ahead, behind = (design({name: at[name] + step * change[name] for name in at}).points
                         for step in (1e-4, -1e-4))
        design(at)
        slope = design.jvp(change)
        self.close(slope, (ahead - behind) / 2e-4, 1e-6 * abs(slope).max())
        weights = np.random.default_rng(3).normal(size=mesh.points.shape)
        gradient = design.vjp(weights)
        self.assertAlmostEqual(sum((gradient[name] * change[name]).sum() for name in ["box"])
                               + sum(gradient[name] * change[name] for name in at if name != "box"),
                               (weights * slope).sum(), 8)
        self.assertAlmostEqual((design.jvp({"box.1.0.0.z": 1}) * weights).sum(),
                               gradient["box"][1, 0, 0, 2], 8)

    def test_a_range_ends_where_the_lid_meets_the_floor_and_keeps_the_last_call(self):
        mesh = channel()
        design = Design(mesh, {"lid": Translate("lid", (0, 0, 1)), "floor": Offset("floor")})
        design(floor=-0.25)
        before = design.vjp(mesh.points ** 2)
        low, high = design.range("lid")
        self.assertTrue(-0.75 <= low < -0.75 * 0.98, low)
        self.assertGreater(high, 40)
        self.assertEqual(design.vjp(mesh.points ** 2), before)
        self.assertEqual(design(floor=-0.25, lid=low).status, "Valid")
        design()
        for end in design.range("lid", least_shape=0.8):
            shapes = [design(lid=share * end).shape_preservation.min() for share in (1, 1.03)]
            self.assertTrue(shapes[0] >= 0.8 > shapes[1], shapes)


class Files(FileTest):
    def test_a_saved_design_is_short_and_gives_the_same_mesh(self):
        mesh, path = channel(), self.folder / "design.json"
        design = Design(mesh, EVERY_KIND, patch_roles={"side_a": "Follow"}, good_shape=0.9)
        design.save(path)
        self.assertLess(len(path.read_text().splitlines()), 20)
        self.assertEqual(json.loads(path.read_text())["properties"]["good_shape"], 0.9)
        expected = design(moved_values()).points
        for again in Design.load(mesh, path), pickle.loads(pickle.dumps(design)):
            self.close(again(moved_values()).points, expected, 0)
        self.assertEqual(Design.load(mesh, path, GoodShape=0.5).properties,
                         {"GoodShape": 0.5, "patch_roles": {"side_a": "Follow"}})

    def test_a_file_of_version_1_keeps_its_meaning(self):
        mesh = channel()
        stored = Design.load(mesh, ROOT / "testing-data/design-1.json")
        self.close(stored.targets(moved_values()), Design(mesh, EVERY_KIND).targets(moved_values()),
                   0)
        self.assertEqual(stored.properties, {"UnlistedBoundary": "Follow"})

    def test_the_command_takes_a_design_or_an_offset(self):
        mesh, path, design = channel(), self.folder / "in.msh", self.folder / "design.json"
        mesh.write(path)
        mesh = rbfmesh.read(path)
        Design(mesh, {"skin": Offset("lid")}).save(design)
        expected = Design.load(mesh, design)(skin=0.25).points
        for words in (["--design", design, "--value", "skin=0.25"],
                      ["--patch", "l*", "--offset", 0.25]):
            done = command("morph", path, "-o", self.folder / "out.msh", *words)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.close(rbfmesh.read(self.folder / "out.msh").points, expected, 0)
        for words, cause in ((["--design", design, "--value", "skin"], "NAME=NUMBER"),
                             (["--design", design, "--offset", 0], "goes with --patch"),
                             (["--design", design, "--value", "fin=1"], "no value 'fin'")):
            done = command("morph", path, "-o", self.folder / "bad.msh", *words)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)

    def test_a_mistake_in_a_file_is_named(self):
        offset = '"name": "a", "type": "offset", "patches": "lid"'
        for cause, text in {
            "not JSON. Line 2": '{\n"motions": [}',
            "not JSON": "[" * 5000,
            "version '2'": '{"version": 2}',
            "one motion or more": '{"motions": []}',
            "Motion 1 must be an object": '{"motions": [3]}',
            "no use for 'blend'": '{"motions": [{%s, "blend": 1}]}' % offset,
            "Two motions are called 'a'": '{"motions": [{%s}, {%s}]}' % (offset, offset),
            "'type' to be one of": '{"motions": [{"name": "a", "type": "bend", "patches": 0}]}',
            "no property 'Speed'": '{"motions": [{%s}], "properties": {"Speed": 1}}' % offset,
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(rbfmesh.ReadError, cause):
                Design.load(channel(), self.file("design.json", text))

    def test_a_mistake_in_a_call_is_named(self):
        mesh = channel()
        design = Design(mesh, EVERY_KIND)
        for cause, call in {
            "motion 'a': There is no patch 'top'": lambda: Design(mesh, {"a": Offset("top")}),
            "'axis' to be a vector": lambda: Design(mesh, {"a": Rotate("lid", (0, 0, 0))}),
            "'origin' to be three finite": lambda: Design(mesh, {"a": Scale("lid", [np.nan] * 3)}),
            "in the selection": lambda: Design(mesh, {"a": Offset(Select("lid", points=[0]))}),
            "index 9999": lambda: Design(mesh, {"a": Offset(Select("lid", points=[9999]))}),
            "one of 'box'": lambda: Design(mesh, {"a": Offset(Select("lid"))}),
            "dict of motions": lambda: Design(mesh, [Offset("lid")]),
            "no value 'lid'.*'lift'": lambda: design(lid=1),
            "no value 'box.3.0.0.x'": lambda: design({"box.3.0.0.x": 1}),
            r"shape \(3, 2, 1, 3\)": lambda: design(box=1),
            "one number": lambda: design(lift="up"),
            "'lift' is not finite": lambda: design(lift=np.inf),
            "factor above 0": lambda: design(long=0),
            "Call the design": lambda: design.vjp(mesh.points),
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(rbfmesh.InvalidInput, cause):
                call()


if __name__ == "__main__":
    unittest.main()
