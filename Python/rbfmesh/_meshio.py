"""To and from meshio's meshes. meshio is imported only to make one."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Arrays, Floats, Indices
from .errors import InvalidInput

if TYPE_CHECKING:
    from .mesh import Mesh


def _blocks(mesh: Mesh) -> list[tuple[str, Any, Indices]]:
    """Each name, cells and their places. meshio wants cells of one size in a block."""
    blocks = []
    for name, cells in mesh.cells.items():
        places = mesh.cell_indices[name]
        if name not in ("polygon", "polyhedron"):
            blocks.append((name, cells.copy(), places))
            continue
        sizes = np.array([len(np.unique(np.hstack(cell))) for cell in cells])
        for size in np.unique(sizes):
            some = np.flatnonzero(sizes == size)
            label = name if name == "polygon" else f"{name}{size}"
            blocks.append((label, [cells[k] for k in some], places[some]))
    return blocks


def to_meshio(mesh: Mesh, points: Floats, point_arrays: Arrays, cell_arrays: Arrays) -> Any:
    import meshio

    blocks = _blocks(mesh)
    return meshio.Mesh(
        points.copy(), [(name, cells) for name, cells, _ in blocks],
        point_data={name: values.copy() for name, values in point_arrays.items()},
        cell_data={name: [values[places] for *_, places in blocks]
                   for name, values in cell_arrays.items()},
        point_sets={name: ids.copy() for name, ids in mesh.patches.items()},
        cell_sets={name: [np.flatnonzero(np.isin(places, cells)) for *_, places in blocks]
                   for name, cells in mesh.regions.items()},
    )


def _cell_sets(mesh: Any) -> dict[str, list[Any]]:
    """For each name, the members in each block."""
    sets = {name: rows for name, rows in mesh.cell_sets.items() if not name.startswith("gmsh:")}
    tags = mesh.cell_data.get("gmsh:physical")
    for name, entry in mesh.field_data.items() if tags is not None else ():
        if name not in sets and np.shape(entry) == (2,):
            sets[name] = [np.flatnonzero((own == entry[0]) & (block.dim == entry[1]))
                          for block, own in zip(mesh.cells, tags)]
    return sets


def arguments_of(mesh: Any) -> dict[str, Any]:
    """For the constructor of Mesh."""
    if not hasattr(mesh, "cell_sets"):
        raise InvalidInput(f"Give a meshio.Mesh, not {type(mesh).__name__}.")
    dimension = max((block.dim for block in mesh.cells), default=0)
    starts = np.cumsum([0, *(len(block) * (block.dim == dimension) for block in mesh.cells)])
    patches = {name: [np.asarray(ids, dtype=int)] for name, ids in mesh.point_sets.items()}
    regions: dict[str, list[Any]] = {}
    for name, members in _cell_sets(mesh).items():
        for block, start, rows in zip(mesh.cells, starts, members):
            if rows is None or len(rows) == 0:
                continue
            if block.dim == dimension:
                regions.setdefault(name, []).append(start + np.asarray(rows, dtype=int))
            else:
                patches.setdefault(name, []).append(block.data[rows].ravel().astype(int))
    ends = np.cumsum([len(block) for block in mesh.cells])
    return {
        "points": mesh.points,
        "cells": [(block.type, block.data) for block in mesh.cells],
        "cell_indices": [(block.type, np.arange(end - len(block), end))
                         for block, end in zip(mesh.cells, ends)],
        "patches": {name: np.concatenate(parts) for name, parts in patches.items()},
        "regions": {name: np.concatenate(parts) for name, parts in regions.items()},
    }
