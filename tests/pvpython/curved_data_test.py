"""What RBF Mesh Curving does with a mesh's arrays, blocks and files."""

import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np
from paraview import simple
from scipy.spatial import cKDTree
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import vtkStringArray

from harness import FilterTest, contents, curve, validity
from samples import (add_array, ball, box, circle, connectivity, leaves, multiblock, ring,
                     with_global_ids)
from toolkit import data

RING = ring(12, 3)
SLOPE = np.array([[1, 2], [-3, 0.5], [0.25, 4]])


def sphere():
    return simple.Sphere(Radius=1, ThetaResolution=48, PhiResolution=48)


def cases():
    """(mesh, target, order) for each shape of cell that can be raised."""
    shell = box(2, 2, 2).moved(lambda p: 2 * p - 1).moved(
        lambda p: p / np.maximum(np.linalg.norm(p, axis=1, keepdims=True), 1e-300))
    flat = box(2, 2).simplices()
    wedges = replace(box(2, 2, 2), cell_type=model.VTK_WEDGE, cells=np.vstack(
        [np.hstack([flat.cells[:, ::-1] + k, flat.cells[:, ::-1] + k + 9]) for k in (0, 9)]))
    return [(RING, circle().grid(), 3), (RING.simplices(), circle().grid(), 4),
            (ball(2), sphere(), 3), (shell, sphere(), 2),
            (wedges, simple.Box(Center=[0.5] * 3), 3)]


def straight(run):
    """Where the nodes lay before they were moved."""
    return run.points - run.at_points("Displacement")


class Arrays(FilterTest):
    def test_real_arrays_are_interpolated_and_cell_arrays_kept(self):
        for sample, target, order in cases():
            with self.subTest(cell_type=sample.cell_type):
                grid = sample.grid(Linear=sample.points @ SLOPE,
                                   Constant=np.full(len(sample.points), 0.1, np.float32))
                add_array(grid.GetCellData(), "Zone", np.arange(len(sample.cells), dtype=np.int16))
                before = contents(grid)
                run = curve(grid, target, Order=order)
                self.assertEqual((run.errors, contents(grid)), (0, before))
                self.close(run.at_points("Linear"), straight(run) @ SLOPE, 1e-12)
                self.equal(run.at_points("Constant"), np.float32(0.1))
                self.assertEqual(contents(run.mesh)[1, "Zone"], before[1, "Zone"])
                self.equal(connectivity(run.mesh)[:, :sample.cells.shape[1]], sample.cells)
                self.assertFalse(cKDTree(run.points).query_pairs(1e-6))

    def test_markers_are_not_averaged_and_ids_are_not_repeated(self):
        count = len(RING.points)
        grid = with_global_ids(RING.grid(Wall=7 * (np.arange(count) < 12).astype(np.int32),
                                         PointIds=np.arange(count)), 10 + 2 * np.arange(count))
        labels = vtkStringArray()
        labels.SetName("Label")
        for _ in range(count):
            labels.InsertNextValue("fluid")
        grid.GetPointData().AddArray(labels)
        run = self.valid(curve(grid, circle().grid(), Order=3))
        on_wall = np.abs(np.linalg.norm(run.points, axis=1) - 1) < 1e-5
        self.assertEqual((on_wall.sum(), run.at_points("Wall").dtype), (36, np.int32))
        self.equal(run.at_points("Wall"), 7 * on_wall)
        self.equal(run.at_points("PointIds")[count:], -1)
        self.equal(run.at_points("NodeIds")[:count], 10 + 2 * np.arange(count))
        self.assertEqual(len(np.unique(run.at_points("NodeIds"))), len(run.points))
        self.assertEqual(run.mesh.GetPointData().GetAbstractArray("Label").GetValue(count), "fluid")


class Blocks(FilterTest):
    def test_blocks_and_their_patch_share_the_new_nodes(self):
        upper = RING.centres[:, 1] > 0
        wall = circle(12).moved(lambda _: RING.points[:12]).grid()
        halves = [circle().part(slice(*ends))[0] for ends in ((0, 1000), (1000, 2000))]
        run = self.valid(curve(multiblock(upper=RING.part(upper)[0], lower=RING.part(~upper)[0],
                                          wall=wall),
                               multiblock(a=halves[0], b=halves[1]), Order=3))
        self.assertEqual(run.mesh.GetMetaData(2).Get(run.mesh.NAME()), "wall")
        blocks = leaves(run.mesh)
        self.assertEqual(blocks[2].GetCellType(0), model.VTK_LAGRANGE_CURVE)
        self.close(np.linalg.norm(data.points(blocks[2]), axis=1), np.ones(36), 1e-5)
        nodes = np.unique(np.vstack([data.points(block) for block in blocks]), axis=0)
        whole = curve(RING.grid(), circle().grid(), Order=3).points
        self.assertEqual(len(nodes), len(whole))
        self.close(cKDTree(whole).query(nodes)[0], 0, 1e-3)

    def test_a_structured_grid_becomes_unstructured(self):
        image = model.vtkImageData()
        image.SetDimensions(4, 4, 1)
        image.SetOrigin(-0.72, -0.72, 0)
        image.SetSpacing(0.48, 0.48, 1)
        outline = simple.ExtractMeshBoundary(Input=validity(image).proxy)
        run = self.valid(curve(image, outline))
        self.assertEqual((run.mesh.GetCellType(0), len(run.points)),
                         (model.VTK_LAGRANGE_QUADRILATERAL, 49))


class Files(FilterTest):
    def test_the_result_survives_a_vtu_file(self):
        for sample, target, order in cases():
            with self.subTest(cell_type=sample.cell_type), tempfile.TemporaryDirectory() as folder:
                run = curve(sample.grid(Linear=sample.points @ SLOPE), target, Order=order)
                path = str(Path(folder, "curved.vtu"))
                simple.SaveData(path, proxy=run.proxy, DataMode="Binary")
                reader = simple.OpenDataFile(path)
                reader.UpdatePipeline()
                self.same_contents(reader.GetClientSideObject().GetOutputDataObject(0), run.mesh)
                again = validity(reader)
                self.equal(again.at_cells("Valid"), run.at_cells("Valid"))
                self.close(again.at_cells("ScaledJacobian"), run.at_cells("ScaledJacobian"), 5e-3)


if __name__ == "__main__":
    unittest.main()
