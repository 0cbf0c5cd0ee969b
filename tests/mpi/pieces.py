"""Splits a mesh over the ranks of `pvbatch --symmetric`, and puts results together again."""

import contextlib
from dataclasses import dataclass

import numpy as np
from mpi4py import MPI
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkParallelCore import vtkDummyController, vtkMultiProcessController

from samples import GHOSTS, add_array, with_arrays, with_global_ids
from toolkit import data

WORLD = MPI.COMM_WORLD
RANK, RANKS = WORLD.rank, WORLD.size


@contextlib.contextmanager
def alone():
    """Filters made within this run serially, on what this rank gives them."""
    usual, dummy = vtkMultiProcessController.GetGlobalController(), vtkDummyController()
    vtkMultiProcessController.SetGlobalController(dummy)
    try:
        yield
    finally:
        vtkMultiProcessController.SetGlobalController(usual)


def slabs(sample, direction=(1, 0.3, 0.1), parts=RANKS):
    """For each cell, its rank: equal shares along a direction."""
    order = np.argsort(np.argsort(sample.centres @ direction, kind="stable"))
    return order * parts // len(order)


def sectors(sample, start=0.0):
    """For each cell, its rank: equal angles round the z axis."""
    x, y, _ = sample.centres.T
    return ((np.arctan2(y, x) - start) / (2 * np.pi) % 1 * RANKS).astype(int)


@dataclass
class Piece:
    grid: object
    points: np.ndarray  # their numbers in the whole mesh
    cells: np.ndarray
    owned: np.ndarray  # for each cell, whether it is no ghost


def piece(sample, owners, global_ids=False, ghosts=False, rank=RANK):
    """A rank's cells, and perhaps one layer of its neighbours'."""
    chosen = owners == rank
    if ghosts:
        chosen = np.isin(sample.cells, sample.cells[chosen]).any(axis=1)
    cells = np.flatnonzero(chosen)
    grid, points = sample.part(cells)
    owned = owners[cells] == rank
    if global_ids and len(cells):
        with_global_ids(grid, points)
    if ghosts and len(cells):
        lowest = np.full(len(sample.points), owners.max())
        np.minimum.at(lowest, sample.cells, owners[:, None])
        add_array(grid.GetCellData(), GHOSTS, (~owned).astype(np.uint8))
        with_arrays(grid, **{GHOSTS: (lowest[points] != rank).astype(np.uint8)})
    return Piece(grid, points, cells, owned)


def boundary(sample, motion, global_ids=False, ids=None):
    """Some points of the rim; by default every few, which is no way that a mesh is split."""
    ids = sample.rim[RANK::RANKS] if ids is None else ids
    rest = sample.points[ids]
    if len(ids) == 0:
        return vtkPolyData()
    if global_ids:
        return with_global_ids(data.point_cloud(motion(rest)), ids)
    return data.point_cloud(rest, Displacement=motion(rest) - rest)


def assembled(numbers, values):
    """The values of all ranks by their numbers. Copies must be equal, bit for bit."""
    parts = [part for part in WORLD.allgather((numbers, values() if len(numbers) else None))
             if len(part[0])]
    numbers, values = (np.concatenate(column) for column in zip(*parts))
    whole = np.zeros((numbers.max() + 1, *values.shape[1:]), values.dtype)
    whole[numbers] = values
    np.testing.assert_array_equal(whole[numbers], values, "ranks disagree")
    return whole
