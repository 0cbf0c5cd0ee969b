"""Displacements from a structural model to a wall, and loads back."""

import json
import unittest

import numpy as np
from scipy.spatial.transform import Rotation

import rbfmesh
from blocks import bar, lattice
from checks import FileTest, command, quietly

TILT = Rotation.from_rotvec([0.4, -0.7, 0.2])


def wing_wall():
    """An ellipse of chord 1 and thickness 0.12, along a span of 3 in y."""
    angle, y, _ = lattice(np.linspace(0, 2 * np.pi, 24, endpoint=False), np.linspace(0, 3, 31))[0].T
    return np.c_[0.5 * np.cos(angle), y, 0.06 * np.sin(angle)]


def models():
    span = np.linspace(0, 3, 13)
    plate = lattice(np.linspace(-0.5, 0.5, 5), span)[0]
    return {
        "beam": np.outer(span, [0, 1, 0]),
        "curved beam": np.c_[0.003 * span * (3 - span), span, 0 * span],
        "plate": plate,
        "cambered plate": plate + np.outer(0.25 - plate[:, 0] ** 2, [0, 0, 0.05]),
        "ribs": lattice(np.linspace(-0.5, 0.5, 120), span)[0],
        "repeated nodes": np.r_[plate, plate[::3]],
        "solid": lattice(np.linspace(-0.5, 0.5, 7), span, [-0.06, 0, 0.06])[0],
        "skin": wing_wall()[::5],
    }


def bent(points, curvature=0.3):
    """The displacements and rotations of sections that stay plane, on an arc along y."""
    angle, radius = curvature * points[:, 1], 1 / curvature - points[:, 2]
    moved = np.c_[points[:, 0], radius * np.sin(angle), 1 / curvature - radius * np.cos(angle)]
    return moved - points, np.outer(angle, [1, 0, 0])


class Mapping(FileTest):
    def cases(self):
        """In a tilted frame, and far from the origin."""
        for name, points in models().items():
            for has_rotations in [True] if "beam" in name else [True, False]:
                with self.subTest(name, has_rotations=has_rotations):
                    self.check(TILT.apply(points) + 100, TILT.apply(wing_wall()) + 100,
                               has_rotations)

    def test_a_rigid_motion_is_exact(self):
        turn = Rotation.from_rotvec([1.3, 2.2, -1.6])

        def check(structure, wall, has_rotations):
            rotations = np.tile(turn.as_rotvec(), (len(structure), 1)) if has_rotations else None
            moves = rbfmesh.Mapper(structure, wall)(turn.apply(structure) - structure, rotations)
            self.close(wall + moves, turn.apply(wall), 1e-9)
        self.check = check
        self.cases()

    def test_a_large_bend_is_followed_to_half_a_percent(self):
        def check(structure, wall, has_rotations):
            moves, rotations = map(TILT.apply, bent(TILT.inv().apply(structure - 100)))
            expected = TILT.apply(bent(wing_wall())[0])
            self.close(rbfmesh.Mapper(structure, wall)(moves, rotations if has_rotations else None),
                       expected, 0.005 * np.linalg.norm(expected, axis=1).max())
        self.check = check
        self.cases()

    def test_loads_keep_their_force_moment_and_work(self):
        random = np.random.default_rng(0)

        def check(structure, wall, has_rotations):
            mapper, loads = rbfmesh.Mapper(structure, wall), random.normal(size=wall.shape)
            moves, rotations = map(TILT.apply, bent(TILT.inv().apply(structure - 100)))
            shift, spin = np.sin(structure), np.cos(structure) * has_rotations

            def at(step):
                turned = Rotation.from_rotvec(step * spin) * Rotation.from_rotvec(rotations)
                return mapper(moves + step * shift, turned.as_rotvec() if has_rotations else None)
            work = ((at(1e-5) - at(-1e-5)) * loads).sum() / 2e-5
            moved = wall - 100 + at(0)
            forces, moments = mapper.transpose(loads)
            self.close(forces.sum(0), loads.sum(0), 1e-7)
            self.close((np.cross(structure - 100 + moves, forces) + moments).sum(0),
                       np.cross(moved, loads).sum(0), 1e-7)
            self.close((forces * shift).sum() + (moments * spin).sum(), work, 1e-4)
            if not has_rotations:
                self.close(moments, 0, 1e-9)
        self.check = check
        self.cases()

    def test_a_beam_with_no_rotations_bends_and_warns_of_its_twist(self):
        beam, wall = models()["beam"], wing_wall()
        mapper, loads = rbfmesh.Mapper(beam, wall), np.cos(7 * wall[:, ::-1])
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "twist"):
            moves = mapper(bent(beam)[0])
        self.close(moves, bent(wall)[0], 0.015)
        forces, moments = mapper.transpose(loads)
        self.close((np.cross(beam + bent(beam)[0], forces) + moments).sum(0),
                   np.cross(wall + moves, loads).sum(0), 1e-8)

    def test_rotations_may_wrap_round_at_half_a_turn(self):
        beam, wall = np.outer(np.linspace(0, 3, 61), [0, 1, 0]), wing_wall()
        twist = Rotation.from_rotvec(2 * wall * [0, 1, 0])
        moves = rbfmesh.Mapper(beam, wall)(0 * beam, Rotation.from_rotvec(2 * beam).as_rotvec())
        self.close(wall + moves, twist.apply(wall), 1e-3)

    def test_a_mode_shape_scales(self):
        wall = wing_wall()
        for name in "plate", "beam":
            structure = models()[name]
            mapper = rbfmesh.Mapper(structure, wall)
            moves, rotations = bent(structure, 1e-6)
            for turns in [rotations] + [None] * (name == "plate"):
                mode = mapper(1e8 * moves, turns if turns is None else 1e8 * turns, linear=True)
                self.close(mode / 1e8, mapper(moves, turns), 1e-11)

    def test_one_point_or_two_move_the_wall_rigidly(self):
        wall, turn = wing_wall()[:24], Rotation.from_rotvec([0, 0.5, 0])
        self.close(wall + rbfmesh.Mapper([[0, 0, 0]], wall)([[1, 2, 3]], [turn.as_rotvec()]),
                   turn.apply(wall) + [1, 2, 3], 1e-12)
        section = wall[:, ::2]
        mapper = rbfmesh.Mapper([[-0.5, 0], [0.5, 0]], section)
        self.close(section + mapper([[0.5, -0.5], [-0.5, 0.5]]), section[:, ::-1] * [-1, 1], 1e-12)
        self.assertEqual([part.shape for part in mapper.transpose(section)], [(2, 2), (2,)])

    def test_wall_that_is_far_gets_a_warning(self):
        for structure in models()["plate"] / 1000, models()["beam"][:6], wing_wall()[:480]:
            with self.assertWarnsRegex(rbfmesh.MeshWarning, "far from any point"):
                rbfmesh.Mapper(structure, wing_wall())

    def test_bad_input_names_its_cause(self):
        plate, wall = models()["plate"], wing_wall()
        mapper = rbfmesh.Mapper(plate, wall)
        for cause, call in {
            "no points of the structure": lambda: rbfmesh.Mapper(plate[:0], wall),
            "Row 0 of the points of the wall": lambda: rbfmesh.Mapper(plate, wall * np.nan),
            "64 displacements for 65": lambda: mapper(plate[1:]),
            "0 rotations for 65": lambda: mapper(plate, plate[:0]),
            "65 forces for 744": lambda: mapper.transpose(plate),
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(rbfmesh.InvalidInput, cause):
                call()

    def test_the_command_maps_a_table(self):
        points, n, cells = bar(8, 2, 2)
        path, out = self.folder / "bar.msh", self.folder / "out.msh"
        rbfmesh.Mesh(points, {"hexahedron": cells}, {"wall": n[:, :, 0].ravel()}).write(path)
        turn = Rotation.from_rotvec([0.2, 0, 0])
        rows = [f"{k},{x},0.5,0.5,0,0,0.1,0.2,0,0" for k, x in enumerate([0, 0.7, 1.4, 2])]
        table = self.file("beam.csv", "\n".join(["id,x,y,z,dx,dy,dz,rx,ry,rz", *rows]))
        done = command("morph", path, "-o", out, "--patch", "wall", "--displacements", table,
                       "--json")
        self.assertEqual(json.loads(done.stdout)["matching"]["way"], "mapping")
        with quietly():
            before, after = rbfmesh.read(path), rbfmesh.read(out)
        wall = before.patches["wall"]
        self.close(after.points[wall], turn.apply(before.points[wall] - 0.5) + [0.5, 0.5, 0.6],
                   1e-12)
        done = command("morph", path, "-o", out, "--patch", "wall", "--displacements",
                       self.file("places.csv", "x,y,z\n0,0,0"))
        self.assertIn("column dx is missing", done.stderr)


if __name__ == "__main__":
    unittest.main()
