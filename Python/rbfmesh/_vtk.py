"""To and from VTK's data sets. VTK is imported only when one is converted."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._arrays import Arrays, Floats, Indices
from .errors import InvalidInput

if TYPE_CHECKING:
    from .mesh import Mesh

# VTK's numbers for the cells whose nodes it orders as meshio does.
_TYPES = {
    "vertex": 1, "line": 3, "triangle": 5, "quad": 9, "tetra": 10, "hexahedron": 12, "wedge": 13,
    "pyramid": 14, "line3": 21, "triangle6": 22, "quad8": 23, "tetra10": 24, "hexahedron20": 25,
    "wedge15": 26, "pyramid13": 27, "quad9": 28, "hexahedron27": 29, "wedge18": 32,
}
_NAMES = {number: name for name, number in _TYPES.items()}
_LAGRANGE = {"triangle": 69, "quad": 70, "tetra": 71, "hexahedron": 72, "wedge": 73}
_POLYGON, _POLYHEDRON = 7, 42
#: Pixels and voxels, with the places of their corners.
_ALIGNED = {8: ("quad", [0, 1, 3, 2]), 11: ("hexahedron", [0, 1, 3, 2, 4, 5, 7, 6])}
_PATCH, _REGION = "Patch ", "Region "


def _lagrange_order(shape: str, nodes: int) -> Indices:
    """For each of VTK's nodes, its place among ours."""
    from vtkmodules.vtkCommonDataModel import vtkGenericCell

    ours = _core.reference_nodes(f"{shape}{nodes}", nodes)
    generic = vtkGenericCell()
    generic.SetCellType(_LAGRANGE[shape])
    cell = generic.GetRepresentativeCell()
    cell.GetPointIds().SetNumberOfIds(nodes)
    cell.GetPoints().SetNumberOfPoints(nodes)
    if hasattr(cell, "SetUniformOrderFromNumPoints"):
        cell.SetUniformOrderFromNumPoints(nodes)
    cell.Initialize()
    theirs = np.reshape(cell.GetParametricCoords(), (-1, 1, 3))
    distances = np.linalg.norm(theirs - ours, axis=2)
    if distances.min(axis=1).max() > 1e-6:
        raise InvalidInput(f"VTK has no Lagrange cell with the nodes of a {shape}{nodes}.")
    return np.asarray(distances.argmin(axis=1))


def _in_vtk_order(name: str, cells: Any) -> tuple[int, Any]:
    """The type, and the entries of each cell."""
    if name in _TYPES:
        return _TYPES[name], cells
    if name == "polygon":
        return _POLYGON, cells
    if name == "polyhedron":
        return _POLYHEDRON, [np.hstack([len(cell), *(np.r_[len(face), face] for face in cell)])
                             for cell in cells]
    if name == "pyramid14":  # VTK has no node in the base
        return _TYPES["pyramid13"], cells[:, :13]
    shape = name.rstrip("0123456789")
    if shape not in _LAGRANGE:
        raise InvalidInput(f"VTK has no cell like a {name}.")
    return _LAGRANGE[shape], cells[:, _lagrange_order(shape, cells.shape[1])]


def to_vtk(mesh: Mesh, points: Floats, point_arrays: Arrays, cell_arrays: Arrays) -> Any:
    from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
    from vtkmodules.vtkCommonCore import vtkPoints
    from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkUnstructuredGrid

    blocks = [(mesh.cell_indices[name], *_in_vtk_order(name, cells))
              for name, cells in mesh.cells.items()]
    types = np.zeros(mesh.info["cells"], dtype=np.uint8)
    sizes = np.zeros(len(types), dtype=np.int64)
    for places, kind, cells in blocks:
        types[places] = kind
        sizes[places] = cells.shape[1] if isinstance(cells, np.ndarray) else list(map(len, cells))
    offsets = np.r_[0, np.cumsum(sizes)]
    entries = np.empty(offsets[-1], dtype=np.int64)
    for places, _, cells in blocks:
        in_block = np.cumsum(sizes[places]) - sizes[places]
        flat = cells.ravel() if isinstance(cells, np.ndarray) else np.concatenate(cells)
        entries[np.repeat(offsets[places] - in_block, sizes[places]) + np.arange(len(flat))] = flat

    grid, lists, positions = vtkUnstructuredGrid(), vtkCellArray(), vtkPoints()
    positions.SetData(numpy_to_vtk(points, deep=True))
    grid.SetPoints(positions)
    lists.SetData(*(numpy_to_vtkIdTypeArray(array, deep=True) for array in (offsets, entries)))
    grid.SetCells(numpy_to_vtk(types, deep=True), lists)
    for data, arrays in (
        (grid.GetPointData(), _masks(_PATCH, mesh.patches, len(points)) | point_arrays),
        (grid.GetCellData(), _masks(_REGION, mesh.regions, len(types)) | cell_arrays),
    ):
        for name, values in arrays.items():
            array = numpy_to_vtk(values, deep=True)
            array.SetName(name)
            data.AddArray(array)
    return grid


def _masks(prefix: str, sets: dict[str, Indices], size: int) -> Arrays:
    return {prefix + name: (np.bincount(members, minlength=size) > 0).astype(np.uint8)
            for name, members in sets.items()}


def _sets(prefix: str, data: Any, among: Any) -> dict[str, Indices]:
    """The reverse of _masks()."""
    from vtkmodules.util.numpy_support import vtk_to_numpy

    arrays = [data.GetArray(k) for k in range(data.GetNumberOfArrays()) if data.GetArray(k)]
    return {array.GetName()[len(prefix):]: np.flatnonzero(vtk_to_numpy(array)[among])
            for array in arrays
            if (array.GetName() or "").startswith(prefix) and array.GetNumberOfComponents() == 1}


def _faces(grid: Any, place: int) -> list[Indices]:
    from vtkmodules.vtkCommonCore import vtkIdList

    ids, faces, at = vtkIdList(), [], 1
    grid.GetFaceStream(place, ids)
    stream = np.fromiter(map(ids.GetId, range(ids.GetNumberOfIds())), dtype=np.int64)
    while at < len(stream):
        faces.append(stream[at + 1:at + 1 + stream[at]])
        at += 1 + stream[at]
    return faces


def _in_our_order(grid: Any, kind: int, places: Indices, cells: Indices) -> tuple[str, Any]:
    if kind in _NAMES:
        return _NAMES[kind], cells
    if kind in _ALIGNED:
        return _ALIGNED[kind][0], cells[:, _ALIGNED[kind][1]]
    if kind == _POLYGON:
        return "polygon", cells
    if kind == _POLYHEDRON:
        return "polyhedron", [_faces(grid, place) for place in places]
    shape, nodes = {number: name for name, number in _LAGRANGE.items()}.get(kind), cells.shape[1]
    if shape is None:
        raise InvalidInput(f"Cell {places[0]} is a {grid.GetCell(places[0]).GetClassName()}, which "
                           "cannot be converted. The ParaView plugin takes it.")
    degrees = grid.GetCellData().GetHigherOrderDegrees()
    axes = {"quad": 2, "hexahedron": 3, "wedge": 3}.get(shape, 1)
    for place in places.tolist() if degrees else []:
        if len(set(degrees.GetTuple(place)[:axes])) > 1:
            raise InvalidInput(f"Cell {place} has different orders along its axes, so it cannot be "
                               "converted. The ParaView plugin takes it.")
    return f"{shape}{nodes}", cells[:, np.argsort(_lagrange_order(shape, nodes))]


def arguments_of(data: Any) -> dict[str, Any]:
    """For the constructor of Mesh."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonDataModel import vtkDataSet
    from vtkmodules.vtkFiltersCore import vtkAppendFilter

    if not isinstance(data, vtkDataSet):
        raise InvalidInput(f"Give one vtkDataSet, not {type(data).__name__}. Merge blocks first.")
    if data.GetNumberOfCells() == 0:
        raise InvalidInput("The data set has no cells.")
    grid = data
    if not data.IsA("vtkUnstructuredGrid"):
        append = vtkAppendFilter()
        append.SetOutputPointsPrecision(append.DOUBLE_PRECISION)
        append.AddInputData(data)
        append.Update()
        grid = append.GetOutput()
    types = vtk_to_numpy(grid.GetCellTypesArray())
    offsets = vtk_to_numpy(grid.GetCells().GetOffsetsArray())
    entries = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    kinds: Indices = 256 * np.diff(offsets).astype(np.int64) + types
    dimensions = np.zeros(len(types), int)
    cells: list[tuple[str, Any]] = []
    cell_indices = []
    for both in np.unique(kinds).tolist():
        places, nodes, kind = np.flatnonzero(kinds == both), both // 256, both % 256
        table = entries[offsets[places, None] + np.arange(nodes)]
        cells.append(_in_our_order(grid, kind, places, table))
        cell_indices.append((cells[-1][0], places))
        dimensions[places] = grid.GetCell(places[0]).GetCellDimension()
    return {
        "points": vtk_to_numpy(grid.GetPoints().GetData()), "cells": cells,
        "cell_indices": cell_indices, "patches": _sets(_PATCH, grid.GetPointData(), slice(None)),
        "regions": _sets(_REGION, grid.GetCellData(), dimensions == dimensions.max()),
    }
