"""Move Boundary's changes of shape and its ramp, against closed forms; and its list of patches."""

import json
import math
import unittest

import numpy as np
from paraview import servermanager, simple

import decks
import harness
import samples
from commands import InScratchFolder
from harness import FilterTest, Run

RING, CUBE = samples.ring(48, 4), samples.box(3, 3, 3)


def move(mesh, patches, time=None, **motion):
    return Run(simple.MoveBoundary(Input=harness.source(mesh), Patches=list(map(str, patches)),
                                   **motion), time)


def choices(mesh):
    """What the panel lists."""
    proxy = servermanager.ProxyManager().NewProxy("rbfmesh_internal", "PatchPreview")
    proxy.GetProperty("Input").AddInputConnection(harness.source(mesh).SMProxy, 0)
    proxy.UpdateVTKObjects()
    proxy.UpdatePipeline()
    proxy.UpdatePropertyInformation()
    listed = json.loads(proxy.GetProperty("Report").GetElement(0))["choices"]
    return {row["name"]: row["description"] for row in listed}


def patch_of(mesh, start):
    return [name for name, text in choices(mesh).items() if text.startswith(start)]


def extruded(sample):
    size = len(sample.points)
    points = np.r_[sample.points, sample.points + [0, 0, 0.1]]
    return samples.data.grid(points, 12, np.c_[sample.cells, sample.cells + size])


class Shapes(FilterTest):
    def moved(self, sample, patches, **motion):
        """The chosen points at rest, and where they go."""
        run = self.valid(move(sample.grid(), patches, **motion))
        return sample.points[run.at_points("vtkOriginalPointIds")], run.points

    def test_two_faces_move_together_and_their_edge_by_the_sum(self):
        mesh, (low, high) = harness.source(CUBE.grid()), CUBE.points[[0, -1]]
        middle = (low + high) / 2
        faces = [f"@{high[0]},{middle[1]},{middle[2]}", f"@{middle[0]},{middle[1]},{high[2]}"]
        first = simple.MoveBoundary(Input=mesh, Patches=faces[:1], Translate=[0.2, 0, 0])
        both = simple.MoveBoundary(Input=mesh, EarlierMotion=first, Patches=faces[1:],
                                   Translate=[0, 0, 0.1])
        run = self.valid(Run(simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=both,
                                                      UnlistedBoundary="Follow")))
        moves = (CUBE.points == high) * [0.2, 0, 0.1]
        given = moves.any(axis=1)
        np.testing.assert_allclose(run.points[given], (CUBE.points + moves)[given], atol=1e-15)

    def test_an_offset_polygon_is_parallel_however_the_cells_are_numbered(self):
        turned = RING.moved(lambda p: p @ np.linalg.qr(np.arange(9).reshape(3, 3) ** 2 + 1)[0])
        for ring in RING, RING.moved(lambda p: p * [1, -1, 1]), turned:
            rest, moved = self.moved(ring, [0, 1], Offset=0.25)
            radii = np.linalg.norm(rest, axis=1, keepdims=True)
            outward = np.where(radii > 2, 1, -1) * rest / radii
            self.close(moved, rest + 0.25 / math.cos(math.pi / 48) * outward, 1e-12)

    def test_an_offset_cube_is_a_cube(self):
        for cube in CUBE, CUBE.simplices(), CUBE.moved(lambda p: 1 - p):
            rest, moved = self.moved(cube, range(6), Offset=0.1)
            self.close(moved, rest + 0.1 * (rest == 1) - 0.1 * (rest == 0), 1e-12)

    def test_a_rim_stays_in_the_planes_that_it_meets(self):
        leaning = CUBE.moved(lambda p: p + 0.5 * p[:, 2:] * [1, 0, 0])
        rest, moved = self.moved(leaning, patch_of(leaning.grid(), "outer boundary, at z = 1"),
                                 Offset=0.2)
        on_slope = np.isin(rest[:, 0], (0.5, 1.5))[:, None]
        self.close(moved, rest + [0, 0, 0.2] + on_slope * [0.1, 0, 0], 1e-12)

    def test_a_bump_has_its_profile(self):
        cube, centre = samples.box(10, 10, 1), [0.4, 0.5, 1]
        rest, moved = self.moved(cube, patch_of(cube.grid(), "outer boundary, at z = 1"),
                                 BumpCenter=centre, BumpRadius=0.35, BumpHeight=0.1)
        profile = np.maximum(1 - ((rest - centre) ** 2).sum(axis=1) / 0.35**2, 0) ** 3
        self.close(moved, rest + np.outer(profile, [0, 0, 0.1]), 1e-12)

    def test_a_bump_spares_the_far_side_of_a_thin_body(self):
        thin = RING.moved(lambda p: p * [1, 0.05, 1])
        rest, moved = self.moved(thin, patch_of(thin.grid(), "body"), BumpCenter=[0, 0.05, 0],
                                 BumpRadius=0.5, BumpHeight=-0.02)
        self.equal(moved[rest[:, 1] < 0], rest[rest[:, 1] < 0])
        self.assertAlmostEqual(moved[:, 1].max(), 0.07)

    def test_a_lattice_reproduces_an_affine_map(self):
        matrix, size = np.random.default_rng(1).normal(size=(3, 3)), (2, 3, 5)
        moves = [[*index, *matrix @ (index / (np.array(size) - 1))] for index in np.ndindex(size)]
        rest, moved = self.moved(CUBE, range(6), LatticeSize=size, LatticeMoves=np.ravel(moves))
        self.close(moved, rest + rest @ matrix.T, 1e-12)

    def test_one_control_point_pulls_by_its_polynomial_and_only_in_the_box(self):
        rest, moved = self.moved(RING, patch_of(RING.grid(), "body"),
                                 LatticeBounds=[-0.6, 0.6, 0, 0, 0, 0],
                                 LatticeMoves=[1, 2, 0, 0, 0.3, 0])
        s, t = (rest[:, 0] + 0.6) / 1.2, (rest[:, 1] + 1) / 2
        self.close(moved, rest + np.outer(np.maximum(2 * s * (1 - s), 0) * t**2, [0, 0.3, 0]))

    def test_the_shape_changes_before_the_patches_move(self):
        rest, moved = self.moved(CUBE, range(6), Offset=0.1, Scale=[2, 1, 1], Translate=[0, 0, 1])
        self.close(moved, (rest + 0.1 * (rest == 1) - 0.1 * (rest == 0)) * [2, 1, 1] + [0, 0, 1])

    def test_bad_numbers_are_named(self):
        for motion, phrase in (
            (dict(Offset=math.nan), "Offset is not finite"),
            (dict(BumpHeight=1), "BumpRadius is 0"),
            (dict(BumpHeight=1, BumpRadius=1, BumpCenter=[9, 9, 9]), "No point of the patches"),
            (dict(LatticeMoves=[3, 0, 0, 1, 0, 0]), "the lattice has 3 by 3 by 1"),
            (dict(LatticeMoves=[0.5, 0, 0, 1, 0, 0]), "moves the control point (0.5, 0, 0)"),
            (dict(LatticeSize=[99, 0, 0]), "from 0 to 30"),
            (dict(LatticeBounds=[1, 0, 0, 0, 0, 0]), "ends before it starts along x"),
            (dict(RampSteps=-1), "RampSteps is -1"),
            (dict(RampSteps=2, RampTimes=[1, 1]), "a later end"),
        ):
            with self.subTest(phrase):
                self.refused(move(RING.grid(), [0], **motion), phrase)


class Ramp(FilterTest):
    def test_the_body_turns_rigidly_from_rest_and_the_mesh_follows(self):
        mesh = harness.source(RING.grid())
        body = move(mesh, patch_of(mesh, "body"), Rotate=[0, 0, 80], RampSteps=4,
                    RampTimes=[2, 4]).proxy
        adapted = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=body)
        body.UpdatePipelineInformation()
        self.assertEqual(list(body.TimestepValues), [2, 2.5, 3, 3.5, 4])
        for time, degrees in (0, 0), (2, 0), (2.5, 20), (3.25, 50), (4, 80), (9, 80):
            angles = np.radians(np.arange(48) * 7.5 + degrees)
            self.close(self.valid(Run(adapted, time)).points[:48, :2],
                       np.c_[np.cos(angles), np.sin(angles)])

    def test_every_part_of_the_motion_is_ramped(self):
        def motion(share):
            return dict(Offset=0.2 * share, Scale=[1 + share, 1, 1], Translate=[share, 0, 0],
                        LatticeMoves=[0, 0, 0, share, 0, 0], BumpRadius=2, BumpHeight=share)

        half = self.valid(move(RING.grid(), [0], time=0.5, RampSteps=2, **motion(1)))
        self.close(half.points, move(RING.grid(), [0], **motion(0.5)).points)
        self.assertEqual(half.report["moved"]["share"], 0.5)

    def test_with_no_ramp_there_is_no_time(self):
        run = move(RING.grid(), [0], time=0, Translate=[1, 0, 0], RampSteps=3)
        run = Run(run.proxy, 0, RampSteps=0)
        self.assertEqual((list(run.proxy.TimestepValues), run.report["moved"]["share"]), ([], 1))


class Choices(FilterTest, InScratchFolder):
    def test_a_body_is_told_from_the_outer_boundary(self):
        shifted = RING.moved(lambda p: p + [0.5, 0, 0] * (np.linalg.norm(p, axis=1) < 1.1)[:, None])
        described = ["outer boundary, 8 × 8 around (0, 0)", "body, 2 × 2 around (0.5, 0)"]
        self.assertEqual(list(choices(shifted.grid()).values()), described)
        sides = ["outer boundary, at z = 0", "outer boundary, at z = 0.1"]
        self.assertCountEqual(choices(extruded(shifted)).values(), described + sides)

    def test_bodies_are_numbered_and_a_step_is_neither(self):
        square = samples.box(8, 8)
        cell = np.floor(square.centres[:, :2] * 8).tolist()
        grid, _ = square.part([c not in ([2, 2], [5, 4], [7, 7]) for c in cell])
        kinds = [text.partition(",")[0] for text in choices(grid).values()]
        self.assertEqual({kind: kinds.count(kind) for kind in kinds},
                         {"outer boundary": 4, "inner wall": 2, "body 1": 4, "body 2": 4})

    def test_names_come_first_and_ids_stand_for_what_has_none(self):
        path = self.folder / "ring.su2"
        text = decks.su2_ring().replace("NMARK= 2", "NMARK= 1").partition("MARKER_TAG= far")[0]
        for name, other in ("body", "1"), ("1", "01"):
            path.write_text(text.replace("body", name))
            mesh = simple.OpenDataFile(str(path))
            self.assertEqual([(key, words[:4]) for key, words in choices(mesh).items()],
                             [(name, "body"), (other, "oute")])
            self.close(np.linalg.norm(self.valid(move(mesh, [other])).points, axis=1), 4)

    def test_the_adaptation_describes_its_unnamed_patches(self):
        mesh = harness.source(RING.grid())
        run = harness.adapt(mesh, move(mesh, patch_of(mesh, "body"), Offset=0.1).proxy)
        self.assertEqual({row["name"]: row["description"] for row in run.report["patches"]},
                         choices(mesh))


unittest.main()
