"""The filters on pieces of a mesh, against serial runs. Every rank runs this script."""

import os
import sys
import unittest
from dataclasses import replace

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from harness import FilterTest, Run, adapt, curve, extract_boundary, source, validity
from paraview import simple
from pieces import RANK, RANKS, WORLD, alone, assembled, boundary, piece, sectors, slabs
from samples import (add_array, appended, ball, bend, box, circle, connectivity, flange, multiblock,
                     notch, ring, slit_square, turn_body, with_global_ids)
from toolkit import data

LAYOUTS = [{"global_ids": ids, "ghosts": ghosts}
           for ids in (False, True) for ghosts in (False, True)]
CUBE = box(6, 6, 5).simplices()


def dent(points):
    """Pushes the middle of the unit cube's side y = 1 deep into it."""
    x, y, z = points.T
    depth = 0.9 * np.exp(-((x - 0.5) / 0.1) ** 2 - ((z - 0.5) / 0.2) ** 2)
    return points - np.outer(depth * (y == 1), [0, 1, 0])


def serial(run_filter, *inputs, **properties):
    with alone():
        run = run_filter(*inputs, **properties)
    assert run.report["mesh"]["ranks"] == 1
    return run


class RanksTest(FilterTest):
    def agreed(self, run):
        """Every rank must give one report, in which only the time differs."""
        reports = WORLD.allgather(dict(run.report, seconds=0))
        self.assertEqual(reports, [reports[0]] * RANKS)
        return run

    def refused_once(self, run, *phrases):
        self.assertEqual(self.agreed(run).status, "Error")
        self.assertEqual(WORLD.allgather(run.errors), [1] + [0] * (RANKS - 1))
        self.assertEqual(run.mesh.GetNumberOfPoints(), 0)
        for phrase in phrases:
            self.assertIn(phrase, run.message)

    def within_5_percent(self, worst, serial_worst):
        self.assertAlmostEqual(worst, serial_worst, delta=0.05 * serial_worst)

    def near_serial(self, sample, points, serial_points):
        """No point may be further from its serial place than 0.1% of the mesh's size."""
        self.assertLess(np.linalg.norm(points - serial_points, axis=1).max(), 1e-3 * sample.size)

    def moved(self, sample, own, run):
        """The whole mesh's points, from a run that must have ended well."""
        self.valid(self.agreed(run))
        self.assertEqual(run.report["mesh"]["ranks"], RANKS)
        self.assertEqual(run.report["mesh"]["cells"], len(sample.cells))
        self.assertEqual(run.report["mesh"]["points"], len(sample.points))
        self.assertEqual(run.mesh.GetNumberOfCells(), len(own.cells))
        assembled(own.points, lambda: run.at_points("VertexQuality"))
        quality = assembled(own.cells, lambda: run.at_cells("Quality"))
        self.close(run.report["after"]["mean_quality"], quality.mean())
        return assembled(own.points, lambda: run.points)


class Adaptation(RanksTest):
    def check(self, sample, motion, owners, layouts=LAYOUTS, mild=False, ids=None, **properties):
        reference = self.valid(serial(adapt, sample.grid(), sample.boundary(motion), **properties))
        for layout in layouts:
            own = piece(sample, owners, **layout)
            run = adapt(own.grid, boundary(sample, motion, layout.get("global_ids"), ids),
                        **properties)
            points = self.moved(sample, own, run)
            rest, targets = sample.points[sample.rim], motion(sample.points[sample.rim])
            self.equal(points[sample.rim],
                       targets if layout.get("global_ids") else rest + (targets - rest))
            worst, serial_worst = (sample.shapes(p).min() for p in (points, reference.points))
            self.assertGreater(worst, 0)
            self.within_5_percent(worst, serial_worst)
            if mild:
                self.near_serial(sample, points, reference.points)

    def check_untangling(self, sample, motion, layouts):
        """Cuts the mesh so that each rank has a share of the tangle that interpolation leaves."""
        interpolated = serial(adapt, sample.grid(), sample.boundary(motion), Optimization="Off")
        tangled = sample.shapes(interpolated.points) <= 0
        self.assertGreaterEqual(tangled.sum(), 8)
        along = sample.centres @ [1, 0.3, 0.1]
        owners = np.digitize(along, np.quantile(along[tangled], np.arange(1, RANKS) / RANKS))
        self.assertEqual(len(set(owners[tangled])), RANKS)
        self.check(sample, motion, owners, layouts)

    def test_a_mild_motion_gives_the_serial_mesh(self):
        self.check(CUBE, bend, slabs(CUBE), mild=True)

    def test_a_mild_motion_that_the_optimiser_improves_gives_the_serial_mesh(self):
        sample = ring(96, 32).simplices()
        # In each, the last and widest round of optimising gains next to nothing.
        for motion in (turn_body(20, shift=0.5), turn_body(32, shift=0.2)):
            moved = [serial(adapt, sample.grid(), sample.boundary(motion), Optimization=choice)
                     for choice in ("Off", "Preserve Shape")]
            self.assertGreater(np.abs(moved[1].points - moved[0].points).max(), 1e-2 * sample.size)
            self.check(sample, motion, slabs(sample), LAYOUTS[:1], mild=True)

    def test_triangles_untangle_across_a_border(self):
        self.check_untangling(ring(32, 8).simplices(), turn_body(170, shift=2), LAYOUTS[::3])

    def test_tetrahedra_untangle_across_a_border(self):
        self.check_untangling(box(16, 12, 6).simplices(), dent, LAYOUTS[:1])

    def test_a_boundary_layer(self):
        sample = ring(48, 24, first=1e-6)
        self.check(sample, turn_body(60, shift=1), sectors(sample), LAYOUTS[::3])
        self.check(sample, turn_body(10, shift=0.2), slabs(sample), LAYOUTS[::3], mild=True)

    def test_cells_dealt_out_at_random(self):
        sample = box(4, 4, 4)
        owners = np.random.default_rng(0).integers(RANKS, size=len(sample.cells))
        self.check(sample, bend, owners, mild=True)

    def test_empty_ranks_and_a_boundary_on_one_of_them(self):
        for owners, holder in ((np.zeros(len(CUBE.cells), int), RANKS - 1),
                               (RANKS - 1 - slabs(CUBE, parts=max(1, RANKS - 2)), 0)):
            self.check(CUBE, bend, owners, LAYOUTS[::3], mild=True,
                       ids=CUBE.rim if RANK == holder else CUBE.rim[:0])

    def test_every_rank_gives_the_whole_boundary(self):
        self.check(CUBE, bend, slabs(CUBE), LAYOUTS[::3], mild=True, ids=CUBE.rim)

    def test_walls_slide_across_borders(self):
        lid = np.flatnonzero(CUBE.points[:, 2] == 1)

        def press(points):
            return points - np.outer(0.2 * points[:, 0] ** 2, [0, 0, 1])

        own = piece(CUBE, slabs(CUBE))
        points = self.moved(CUBE, own, adapt(own.grid, boundary(CUBE, press, ids=lid[RANK::RANKS])))
        on_wall = np.isin(CUBE.points[:, :2], (0, 1))
        self.equal(points[:, :2][on_wall], CUBE.points[:, :2][on_wall])
        self.near_serial(CUBE, points, serial(adapt, CUBE.grid(), CUBE.boundary(press, lid)).points)

    def test_a_shell(self):
        sample = box(10, 10).simplices().moved(
            lambda p: p + np.outer(0.3 * np.sin(3 * p[:, 0]), [0, 0, 1]))
        reference = serial(adapt, sample.grid(), sample.boundary(bend))
        for owners in (slabs(sample), slabs(sample, parts=max(1, RANKS - 1))):
            own = piece(sample, owners)
            points = self.moved(sample, own, adapt(own.grid, boundary(sample, bend)))
            self.near_serial(sample, points, reference.points)

    def test_the_paper_method_with_its_cells_kept(self):
        sample = ring(24, 6).simplices()
        settings = {"Method": "Paper", "Tessellation": "Keep", "UpdateScale": 1e-4,
                    "MaximumIterations": 3, "StopWhenQualityDrops": 0, "DataSiteFraction": 0.8,
                    "TargetConditionNumber": 1e8}
        reference = serial(adapt, sample.grid(), sample.boundary(bend), **settings)
        for layout in LAYOUTS:
            own = piece(sample, sectors(sample), **layout)
            run = adapt(own.grid, boundary(sample, bend, layout["global_ids"]), **settings)
            self.close(self.moved(sample, own, run), reference.points, 1e-6)
            for key in ("quality_norm", "min_quality"):
                self.close(*([row[key] for row in r.report["history"]] for r in (run, reference)),
                           1e-6)
            counts = run.outputs[1].GetNumberOfRows(), run.outputs[2].GetNumberOfPoints()
            self.assertEqual(counts, (4, reference.report["data_sites"]) if RANK == 0 else (0, 0))

    def test_new_targets_reuse_the_pieces(self):
        own = piece(CUBE, slabs(CUBE))
        first = adapt(own.grid, boundary(CUBE, lambda p: 2 * p))
        second = Run(first.proxy, DeformedBoundary=source(boundary(CUBE, bend)))
        self.assertEqual(second.report["reused"], "mesh")
        self.same_contents(second.mesh, adapt(own.grid, boundary(CUBE, bend)).mesh)

    def test_blocks_that_some_ranks_lack(self):
        owners, low = slabs(CUBE), CUBE.centres[:, 0] < 0.3
        parts = [piece(CUBE, np.where(side, owners, -1)) for side in (low, ~low)]
        run = self.valid(self.agreed(adapt(multiblock(a=parts[0].grid, b=parts[1].grid),
                                           boundary(CUBE, bend))))
        points = assembled(np.append(parts[0].points, parts[1].points), lambda: np.vstack(
            [data.points(run.mesh.GetBlock(b)) for b in (0, 1) if len(parts[b].points)]))
        self.near_serial(CUBE, points, serial(adapt, CUBE.grid(), CUBE.boundary(bend)).points)


class Curving(RanksTest):
    def check(self, sample, target, owners, order, layouts, off_round):
        """The target is a unit circle or sphere, but for `off_round`."""
        reference = self.valid(serial(curve, sample.grid(), target.grid(), Order=order))
        nodes = connectivity(reference.mesh)
        radii = np.linalg.norm(reference.points, axis=1)
        wall = np.abs(radii - 1) < off_round
        for layout in layouts:
            own = piece(sample, owners, **layout)
            share = target.part(np.arange(len(target.cells)) % RANKS == RANK)[0]
            run = self.valid(self.agreed(curve(own.grid, share, Order=order)))
            numbers = np.zeros(run.mesh.GetNumberOfPoints(), int)
            if len(own.cells):
                numbers[connectivity(run.mesh)] = nodes[own.cells]
            points = assembled(numbers, lambda: run.points)
            self.assertEqual(len(set(numbers)), len(numbers))
            self.close(points[wall], reference.points[wall], 1e-9)
            self.near_serial(sample, points, reference.points)
            self.assertLess(run.field("DistanceAtNodes"), 1e-12)
            for figure in ("worst_shape_preservation", "worst_scaled_jacobian"):
                self.within_5_percent(run.report[figure], reference.report[figure])
            self.valid(validity(run.proxy))
            if layout["global_ids"]:
                ids = assembled(numbers, lambda: run.at_points("NodeIds"))
                self.assertEqual(len(set(ids)), len(ids))

    def test_a_boundary_layer(self):
        sample = ring(12, 10, first=1e-4)
        self.check(sample, circle(), sectors(sample), 3, LAYOUTS, 2e-6)

    def test_a_ball_with_an_empty_rank(self):
        sample, fine = ball(4), ball(24)
        faces = fine.cells[:, [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]]].reshape(-1, 3)
        sphere = replace(fine, cell_type=5, cells=faces[np.isin(faces, fine.rim).all(axis=1)])
        self.check(sample, sphere, slabs(sample, parts=min(RANKS, 3)), 2, LAYOUTS[::3], 3e-3)


class ValidityAndBoundary(RanksTest):
    def test_inverted_cells_are_counted_once(self):
        points = CUBE.points.copy()
        points[3 + 7 * 3 + 49 * 2] += [0.3, 0.1, 0]
        inverted = CUBE.shapes(points) < 0
        for layout in LAYOUTS:
            own = piece(replace(CUBE, points=points), slabs(CUBE), **layout)
            run = self.agreed(validity(own.grid))
            self.equal(assembled(own.cells, lambda: run.at_cells("Valid")), ~inverted)
            self.assertEqual((run.status, run.field("InvertedCells")), ("Inverted", inverted.sum()))
            self.assertEqual(WORLD.allreduce(run.warnings), 1)

    def test_faces_between_pieces_are_not_boundary(self):
        sample = box(4, 4, 4)
        whole = serial(extract_boundary, sample.grid())

        def facets(run):
            if run.mesh.GetNumberOfCells() == 0:
                return []
            corners = data.vtk_to_numpy(run.mesh.GetPolys().GetConnectivityArray()).reshape(-1, 4)
            return np.column_stack([run.points[corners].mean(axis=1),
                                    run.at_cells("PatchId")]).tolist()

        for layout in LAYOUTS:
            run = self.valid(self.agreed(extract_boundary(
                piece(sample, slabs(sample, parts=min(RANKS, 3)), **layout).grid)))
            self.assertEqual(run.report["boundary"], whole.report["boundary"])
            self.assertEqual(sorted(WORLD.allreduce(facets(run))), sorted(facets(whole)))

    def test_pieces_that_are_appended_on_one_rank_are_joined(self):
        sample = box(4, 4, 4)
        owners = slabs(sample, parts=2 * RANKS)
        for layout in LAYOUTS:
            run = self.valid(self.agreed(extract_boundary(appended(
                *(piece(sample, owners, rank=2 * RANK + k, **layout).grid for k in (0, 1))))))
            self.assertEqual(run.report["boundary"],
                             {"points": 98, "facets": 96, "patches": 6, "bodies": 1})

    def test_an_extracted_boundary_moves_the_mesh(self):
        for layout in LAYOUTS:
            own = piece(CUBE, slabs(CUBE), **layout)
            mesh = source(own.grid)
            for extract in (simple.ExtractMeshBoundary, simple.ExtractSurface):
                moved = simple.Transform(Input=extract(Input=mesh))
                moved.Transform.Translate = [1, 2, 3]
                self.close(self.moved(CUBE, own, adapt(mesh, moved)), CUBE.points + [1, 2, 3], 1e-6)

    def test_the_two_sides_of_a_slit_stay_apart(self):
        sample = slit_square()
        targets = sample.points + np.outer(np.arange(52) >= 45, [0, 0.05, 0])
        # Only global ids can tell a slit that runs along a border from the border itself.
        cuts = [(layout, (1, 0, 0)) for layout in LAYOUTS]
        for layout, across in cuts + [(layout, (0, 1, 0)) for layout in LAYOUTS[2:]]:
            own = piece(sample, slabs(sample, across), **layout)
            run = self.valid(self.agreed(extract_boundary(own.grid)))
            self.assertEqual(run.report["boundary"]["facets"], 24 + 16)
            if layout["global_ids"]:
                opened = with_global_ids(data.point_cloud(targets[sample.rim]), sample.rim)
                points = self.moved(sample, own, adapt(own.grid, opened))
                self.equal(points[sample.rim], targets[sample.rim])


class Verdicts(RanksTest):
    def test_shells_that_other_ranks_hold_than_their_solid(self):
        block, plate = flange()

        def blocks(solids, shells):
            return multiblock(solid=block.part(solids)[0], shell=plate.part(shells)[0])

        every = slice(None)
        whole = serial(adapt, blocks(every, every), boundary(plate, notch, ids=plate.rim)).mesh
        own = slabs(plate, (0.1, -1, 0)) == RANK
        run = self.valid(self.agreed(adapt(blocks(slabs(block, (0.1, 1, 0)) == RANK, own),
                                           boundary(plate, notch))))
        self.assertEqual(run.report["attached_cells"], len(plate.cells))
        shell, numbers = run.mesh.GetBlock(1), plate.part(own)[1]
        points = assembled(numbers, lambda: data.points(shell))
        self.close(points[np.unique(plate.cells)], data.points(whole.GetBlock(1)), 1e-3)
        self.close(data.values(shell.GetCellData(), "ShapePreservation"),
                   data.values(whole.GetBlock(1).GetCellData(), "ShapePreservation")[own], 1e-2)

    def test_overlaps_and_face_quality(self):
        sample = box(30, 2, 2)
        x, y, z = sample.points.T
        radii = 1.3 - 0.3 * y + 0.1 * x
        sample = replace(sample, points=np.c_[radii * np.cos(7 * x), radii * np.sin(7 * x), z])
        whole = serial(validity, sample.grid(), Criterion="Finite Volume")
        part = piece(sample, slabs(sample), ghosts=True)
        run = self.agreed(validity(part.grid, Criterion="Finite Volume"))
        self.assertEqual((run.status, run.report["overlapping_faces"]),
                         ("Overlapping", whole.report["overlapping_faces"]))
        for name in "Overlapping", "NonOrthogonality", "Skewness":
            self.close(assembled(part.cells, lambda: run.at_cells(name)), whole.at_cells(name))

    def test_an_interface_on_the_border_between_ranks(self):
        sample = ring(12, 4, outer=3).moved(lambda p: p / 2)
        inner = np.linalg.norm(sample.centres, axis=1) < 0.95
        part = piece(sample, np.where(inner, 0, RANKS - 1))
        add_array(part.grid.GetCellData(), "Material", inner[part.cells].astype(np.int32))
        figures = self.valid(self.agreed(curve(part.grid, circle().grid()))).report["curving"]
        self.assertEqual((figures["interface_facets"], figures["curved_facets"]), (12, 0))
        self.assertLess(figures["distance_from_target"], 1e-3)


@unittest.skipIf(RANKS == 1, "needs several ranks")
class Refusals(RanksTest):
    def test_an_error_on_one_rank_ends_the_job_on_all(self):
        own, last = piece(CUBE, slabs(CUBE)), RANK == RANKS - 1
        broken = piece(CUBE, slabs(CUBE)).grid
        if last:
            data.points(broken)[5, 0] = np.nan
        for run in (adapt(broken, boundary(CUBE, bend)), curve(broken, simple.Sphere()),
                    validity(broken), extract_boundary(broken)):
            self.refused_once(run, "point 5 of the mesh", f"on rank {RANKS - 1}", "not finite")
        run = adapt(own.grid, boundary(CUBE, lambda p: p * (np.nan if last else 1)))
        self.refused_once(run, "of the deformed boundary", f"on rank {RANKS - 1}")
        self.moved(CUBE, own, Run(run.proxy, DeformedBoundary=source(boundary(CUBE, bend))))

    def test_abort_on_one_rank_ends_the_job_on_all(self):
        own = piece(CUBE, slabs(CUBE))
        for stage in ("Joining the pieces", "Interpolating", "Writing the output"):
            proxy = simple.RBFMeshAdaptation(Input=source(own.grid),
                                             DeformedBoundary=source(boundary(CUBE, bend)))
            algorithm = proxy.GetClientSideObject()
            observer = algorithm.AddObserver("ProgressEvent", lambda *_: algorithm.SetAbortExecute(
                RANK == 1 and algorithm.GetProgressText() == stage))
            self.assertEqual(self.agreed(Run(proxy)).status, "Cancelled")
            algorithm.RemoveObserver(observer)
            self.moved(CUBE, own, Run(proxy, NumberOfThreads=1))

    def test_targets_that_conflict_between_ranks(self):
        self.refused_once(adapt(piece(CUBE, slabs(CUBE)).grid,
                                boundary(CUBE, lambda p: p + RANK, ids=CUBE.rim)), "conflicting")

    def test_delaunay(self):
        own = piece(CUBE, slabs(CUBE))
        for method in ("Robust", "Paper"):
            self.refused_once(adapt(own.grid, boundary(CUBE, bend), Method=method,
                                    Tessellation="Delaunay"), "Delaunay", "ranks", "Keep")
        automatic = adapt(own.grid, boundary(CUBE, bend), Method="Paper", MaximumIterations=0)
        self.assertIn("the cells are kept", automatic.report["warnings"][0])

    def test_point_numbers_are_not_taken_for_those_of_a_piece(self):
        own = piece(CUBE, slabs(CUBE))
        for name in ("vtkOriginalPointIds", "id"):
            low = CUBE.boundary(bend, CUBE.rim[:20], name) if RANK == 0 else vtkPolyData()
            self.refused_once(adapt(own.grid, low), "local to a block or piece")

    def test_global_ids_that_start_again_in_each_piece_are_not_believed(self):
        own = piece(CUBE, slabs(CUBE))
        with_global_ids(own.grid, np.arange(len(own.points)))
        points = self.moved(CUBE, own, adapt(own.grid, boundary(CUBE, lambda p: 2 * p)))
        self.close(points, 2 * CUBE.points)

    def test_a_cell_on_two_ranks_that_is_no_ghost(self):
        self.refused_once(validity(CUBE.grid()), "Two ranks hold", "ghost")


if __name__ == "__main__":
    # A rank that has failed can no longer keep step with the others.
    result = unittest.main(exit=False, failfast=True, verbosity=2 * (RANK == 0)).result
    if not result.wasSuccessful():
        sys.stderr.flush()
        os._exit(1)
