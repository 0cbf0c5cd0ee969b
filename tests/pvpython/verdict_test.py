"""A filter's verdict is true of the mesh that it hands out, and is that of Mesh Validity."""

import re
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import reference

from harness import FilterTest, Run, adapt, curve, repair, validity
from samples import GHOSTS, add_array, ball, bend, box, circle, flange, leaves, mixed, notch, ring
from toolkit import data

FIXED = {5: 3, 9: 4, 10: 4, 12: 8, 13: 6, 14: 5, 22: 6, 23: 8, 24: 10, 25: 20, 26: 15, 27: 13,
         28: 9, 29: 27, 30: 6, 31: 12, 32: 18, 33: 24, 34: 7}
# By the Lagrange type; that of Bezier cells is 7 higher.
NODES = {69: lambda p: (p + 1) * (p + 2) // 2, 70: lambda p: (p + 1) ** 2,
         71: lambda p: (p + 1) * (p + 2) * (p + 3) // 6, 72: lambda p: (p + 1) ** 3,
         73: lambda p: (p + 1) ** 2 * (p + 2) // 2}


def straight_cell(cell_type, size):
    """The nodes of one cell at its reference coordinates."""
    grid = mixed(np.zeros((size, 3)), (cell_type, [range(size)]))
    cell = grid.GetCell(0)
    nodes = np.array(cell.GetParametricCoords()).reshape(-1, 3)[:size].astype(float)
    if cell_type in (model.VTK_PYRAMID, model.VTK_QUADRATIC_PYRAMID):
        nodes[:, :2] = (nodes[:, :2] - 0.5) * (1 - nodes[:, 2:])
    return nodes


def determinants(grid):
    """det J of a grid's first cell on a lattice, from differences of VTK's shape functions."""
    cell, points = grid.GetCell(0), data.points(grid)
    d, kind = cell.GetCellDimension(), cell.GetClassName()
    axis = np.linspace(0, 1, 5)
    at = np.stack(np.meshgrid(axis, axis, axis if d == 3 else [0]), axis=-1).reshape(-1, 3)
    joined = 3 if "Tetra" in kind else 2 if "Triangle" in kind or "Wedge" in kind else 1
    at = at[(at[:, :joined].sum(axis=1) <= 1) & ((at[:, 2] < 1) | ("Pyramid" not in kind))]

    def place(where):
        weights = [0.0] * len(points)
        cell.EvaluateLocation(reference(0), where, [0.0] * 3, weights)
        return (weights @ points)[:d]

    values = np.array([np.linalg.det([(place(p + h) - place(p - h)) / 2e-5
                                      for h in 1e-5 * np.eye(3)[:d]]) for p in at])
    return values / (1 - at[:, 2]) ** 2 if "Pyramid" in kind else values


class Agreement(FilterTest):
    def same_verdict(self, run):
        again = validity(run.proxy)
        self.assertEqual((again.status, again.report["criterion"]),
                         (run.status, run.report["criterion"]))
        self.equal(again.at_cells("Valid"), run.at_cells("Valid"))
        self.equal(again.at_cells("Overlapping"), run.at_cells("Overlapping"))
        self.close(again.at_cells("ScaledJacobian"), run.at_cells("ScaledJacobian"), 5e-3)
        return run


class EveryCell(Agreement):
    def test_moved_cells_of_each_type_and_order(self):
        kinds = list(FIXED.items()) + [(lagrange + family, size(order)) for family in (0, 7)
                                       for lagrange, size in NODES.items() for order in (2, 3, 4)]
        random, seen = np.random.default_rng(1), set()
        for cell_type, size in kinds:
            nodes = straight_cell(cell_type, size)
            spacing = np.linalg.norm(nodes[1:] - nodes[0], axis=1).min()
            for noise in (0.03, 0.12):
                with self.subTest(cell_type=cell_type, size=size, noise=noise):
                    targets = nodes + noise * spacing * random.normal(size=nodes.shape) * (
                        np.ptp(nodes, axis=0) > 0)
                    run = self.same_verdict(adapt(mixed(nodes, (cell_type, [range(size)])),
                                                  data.point_cloud(targets, id=np.arange(size))))
                    values = determinants(run.mesh)
                    ratio = (values * np.sign(values.sum())).min() / np.abs(values).max()
                    bound = run.at_cells("ScaledJacobian")[0]
                    self.assertLess(bound, max(ratio, 0) + 1e-6)
                    self.assertGreater(bound, ratio - 0.3 if ratio > 0.3 else -1.01)
                    seen.add(run.status)
        self.assertEqual(seen, {"Valid", "Inverted"})

    def test_straight_cells_of_the_highest_orders(self):
        for lagrange, order in (69, 10), (70, 10), (71, 10), (72, 6), (73, 6):
            for cell_type in lagrange, lagrange + 7:
                with self.subTest(cell_type):
                    size = NODES[lagrange](order)
                    nodes = (straight_cell(cell_type, size) * order).round() / order
                    run = self.valid(validity(mixed(nodes, (cell_type, [range(size)]))))
                    self.close(run.at_cells("ScaledJacobian"), 1, 3e-3)

    def test_curved_cells_of_each_shape_and_order(self):
        layer = box(2, 2, 1).moved(lambda p: p * [0.8, 0.8, 1] + [-0.4, -0.4, 0])
        radius = 0.93 + 0.07 * layer.points[:, 2:]
        outward = np.c_[layer.points[:, :2], 0 * radius + 1]
        hexes = replace(layer, points=radius * outward / np.linalg.norm(outward, axis=1)[:, None])
        wedges = replace(hexes, cell_type=13, cells=hexes.cells[
            :, [[0, 2, 1, 4, 6, 5], [0, 3, 2, 4, 7, 6]]].reshape(-1, 6))
        sides = [[0, 1, 2, 3], [7, 6, 5, 4], [0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0]]
        apexes = len(hexes.points) + np.arange(4).repeat(6)
        pyramids = replace(hexes, points=np.vstack([hexes.points, hexes.centres]), cell_type=14,
                           cells=np.c_[hexes.cells[:, sides].reshape(-1, 4), apexes])
        sphere = simple.Sphere(Radius=1, ThetaResolution=40, PhiResolution=40)
        thin = ring(8, 3, first=0.01)
        for sample, target in ((thin, circle().grid()), (thin.simplices(), circle().grid()),
                               (ball(2), sphere), (hexes, sphere), (wedges, sphere),
                               (pyramids, sphere)):
            for order in (1, 2) if sample is pyramids else (1, 2, 3, 6):
                for types in ["Lagrange"] + ["Quadratic"] * (order == 2):
                    for optimization in ["Off"] + ["Preserve Shape"] * (order == 2):
                        with self.subTest(cell_type=sample.cell_type, order=order, types=types):
                            self.same_verdict(curve(sample.grid(), target, Order=order,
                                                    CellTypes=types, Optimization=optimization))


class TangledInput(Agreement):
    def setUp(self):
        self.sound = box(10, 10)
        points = self.sound.points.copy()
        points[[38, 81]] += [0.16, 0.04, 0]
        self.tangled = replace(self.sound, points=points)

    def test_a_fold_is_repaired_in_one_step(self):
        self.assertEqual(validity(self.tangled.grid()).status, "Inverted")
        run = self.same_verdict(self.valid(repair(self.tangled.grid())))
        self.assertGreater(run.report["before"]["inverted_cells"], 0)
        self.equal(run.points[self.sound.rim], self.sound.points[self.sound.rim])
        self.assertGreater(self.sound.shapes(run.points).min(), 0.95)

    def test_a_fold_is_repaired_while_the_boundary_moves(self):
        run = self.valid(adapt(self.tangled.grid(), self.sound.boundary(bend)))
        self.assertGreater(self.sound.shapes(run.points).min(), 0.9)

    def test_a_fold_that_stays_is_not_blamed_on_the_motion(self):
        for properties in {"Optimization": "Off"}, {"Method": "Paper", "Tessellation": "Keep"}:
            run = self.same_verdict(adapt(self.tangled.grid(), self.sound.boundary(bend),
                                          **properties))
            self.assertEqual(run.status, "Inverted")
            self.assertIn("in the input too", run.report["warnings"][0])
            self.assertNotIn("new boundary", run.log)

    def test_a_sound_mesh_comes_back_as_it_is_however_it_is_numbered(self):
        cells = self.sound.cells.copy()
        cells[::3] = cells[::3, ::-1]
        run = self.valid(repair(replace(self.sound, cells=cells).grid()))
        self.close(run.points, self.sound.points, 1e-15)


class Overlaps(Agreement):
    def test_a_strip_bent_into_itself_is_marked_where_it_overlaps(self):
        strip = box(40, 2)

        def coil(turns):
            return lambda p: (1.2 - 0.2 * p[:, 1:2] + 0.05 * p[:, :1]) * np.c_[
                np.cos(2 * np.pi * turns * p[:, 0]), np.sin(2 * np.pi * turns * p[:, 0]), p[:, 2]]

        everywhere = np.arange(len(strip.points))
        self.same_verdict(self.valid(adapt(strip.grid(), strip.boundary(coil(0.98), everywhere))))
        run = self.same_verdict(adapt(strip.grid(), strip.boundary(coil(1.1), everywhere)))
        self.assertEqual((run.status, run.warnings, run.field("InvertedCells")),
                         ("Overlapping", 1, 0))
        marked = strip.centres[run.at_cells("Overlapping") == 1, 0]
        self.assertEqual(set((marked > 0.5).tolist()), {False, True})
        self.assertGreater(np.abs(marked - 0.5).min(), 0.38)
        self.assertTrue(np.isin(np.flatnonzero(run.at_points("Overlapping")), strip.rim).all())
        self.assertIn("as the input does", repair(run.proxy).log)


class ShellsAndBeams(Agreement):
    def setUp(self):
        self.block, self.plate = flange()
        side = np.all(self.block.points[self.block.cells[:, [0, 3, 7, 4]], 0] == 0, axis=1)
        self.patch = self.block.cells[side][:, [0, 3, 7, 4]]
        self.grid = mixed(self.block.points, (12, self.block.cells), (9, self.plate.cells),
                          (9, self.patch))
        self.shells = slice(len(self.block.cells), -len(self.patch))

    def test_a_shell_is_certified_and_untangled_while_a_patch_rides_along(self):
        boundary = self.plate.boundary(notch)
        run = self.same_verdict(adapt(self.grid, boundary, Optimization="Off"))
        folded = self.plate.shapes(run.points) <= 0
        self.assertEqual((run.status, run.field("InvertedCells")), ("Inverted", folded.sum()))
        self.equal(run.at_cells("Valid")[self.shells], ~folded)

        run = self.same_verdict(self.valid(adapt(self.grid, boundary)))
        self.assertEqual(run.report["attached_cells"], len(self.plate.cells))
        self.close(run.at_cells("ShapePreservation")[self.shells], self.plate.shapes(run.points),
                   1e-6)
        self.assertTrue(np.isnan(run.at_cells("ScaledJacobian")[-len(self.patch):]).all())
        self.equal(run.points[self.plate.rim], notch(self.plate.points[self.plate.rim]))

    def test_a_shell_turns_with_its_solid(self):
        def turn(p):
            return p @ np.array([[0.8, 0, 0.6], [0, 1, 0], [-0.6, 0, 0.8]])

        run = self.valid(adapt(self.grid, self.block.boundary(turn)))
        self.close(run.points, turn(self.block.points), 1e-9)

    def test_a_beam_that_is_pushed_in_is_not_crushed(self):
        block = box(2, 2, 2)
        beam = np.c_[np.linspace(1, 3, 21)[1:], np.full((20, 2), 0.5)]
        nodes = np.r_[14, 27 + np.arange(20)]
        points = np.vstack([block.points, beam])
        grid = mixed(points, (12, block.cells), (3, np.c_[nodes[:-1], nodes[1:]]))
        targets = np.vstack([points[block.rim], [[1.1, 0.5, 0.5]]])
        boundary = data.point_cloud(targets, id=np.r_[block.rim, nodes[-1]])
        ridden = self.same_verdict(adapt(grid, boundary, Optimization="Off")).points
        run = self.same_verdict(self.valid(adapt(grid, boundary)))
        shortest = [np.diff(at[nodes, 0]).min() / (0.1 / 20) for at in (ridden, run.points)]
        self.assertTrue(shortest[0] < 0.5 and shortest[1] > 0.6, shortest)
        self.equal(run.points[nodes[[0, -1]], 0], [1, 1.1])


class FiniteVolumes(Agreement):
    def test_a_reflex_corner_is_valid_by_one_criterion_only(self):
        sample = box(2, 2, 2)
        sample.points[[4, 13, 22], :2] = 0.22
        self.assertEqual(validity(sample.grid()).status, "Inverted")
        run = self.valid(validity(sample.grid(), Criterion="Finite Volume"))
        self.assertEqual(run.field("Criterion"), "Finite Volume")
        moved = self.same_verdict(self.valid(adapt(run.proxy, sample.boundary(bend))))
        for name, key in ("NonOrthogonality", "non_orthogonality"), ("Skewness", "skewness"):
            self.close(moved.at_cells(name + "Before"), run.at_cells(name), 1e-12)
            self.assertEqual(moved.report["before"][key], run.at_cells(name).max())
            self.assertEqual(moved.report["after"][key], moved.at_cells(name).max())


class Blanking(FilterTest):
    def test_a_refined_cell_is_left_out(self):
        sample = box(2, 2)
        grid = mixed(sample.points, (9, [*sample.cells, [0, 2, 8, 6]]))
        add_array(grid.GetCellData(), GHOSTS, np.array([0, 0, 0, 0, 8], np.uint8))
        self.assertEqual(self.valid(validity(grid)).report["mesh"]["cells"], 4)

    def test_amr_data_is_taken_as_it_comes(self):
        pulse = simple.AMRGaussianPulseSource()
        checked = self.valid(validity(pulse))
        grids = leaves(checked.mesh)
        shown = sum(int((data.values(grid.GetCellData(), GHOSTS) == 0).sum())
                    if grid.GetCellData().HasArray(GHOSTS) else grid.GetNumberOfCells()
                    for grid in grids)
        self.assertEqual(checked.report["mesh"]["cells"], shown)
        self.assertLess(shown, sum(grid.GetNumberOfCells() for grid in grids))
        wider = simple.Transform(Input=simple.ExtractMeshBoundary(Input=pulse))
        wider.Transform.Scale = [2, 2, 2]
        run = self.valid(adapt(pulse, wider))
        for before, after in zip(grids, leaves(run.mesh)):
            self.close(after.GetBounds(), 2 * np.array(before.GetBounds()), 1e-6)


class Host(FilterTest):
    def test_no_huge_page_advice_outlives_the_blocks_that_it_was_for(self):
        def advised():
            return len(re.findall(r"VmFlags:.* hg\b", Path("/proc/self/smaps").read_text()))

        np.core.multiarray._set_madvise_hugepage(False)
        grid, before = box(500, 500).grid(), advised()
        proxy = validity(grid).proxy
        for threads in 1, 2:  # after the first run, blocks of this size come from the heap
            self.valid(Run(proxy, NumberOfThreads=threads))
        simple.Delete(proxy)
        del proxy
        self.assertEqual(advised(), before)


if __name__ == "__main__":
    unittest.main()
