"""Between NumPy arrays, VTK data sets and files."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (
    VTK_TETRA, VTK_TRIANGLE, vtkCellArray, vtkPolyData, vtkUnstructuredGrid,
)
from vtkmodules.vtkIOXML import vtkXMLDataSetWriter

from .meshes import SimplexMesh

Motion = Callable[[np.ndarray], np.ndarray]


def _vtk_points(positions: np.ndarray) -> vtkPoints:
    result = vtkPoints()
    result.SetData(numpy_to_vtk(np.ascontiguousarray(positions, dtype=float), deep=True))
    return result


def cell_array(cells: np.ndarray) -> vtkCellArray:
    """Cells of one size, from cells x nodes."""
    result = vtkCellArray()
    result.SetData(cells.shape[1], numpy_to_vtkIdTypeArray(cells.astype(np.int64).ravel(), True))
    return result


def grid(positions: np.ndarray, cell_type: int, cells: np.ndarray) -> vtkUnstructuredGrid:
    result = vtkUnstructuredGrid()
    result.SetPoints(_vtk_points(positions))
    result.SetCells(cell_type, cell_array(cells))
    return result


def simplex_grid(mesh: SimplexMesh) -> vtkUnstructuredGrid:
    return grid(mesh.points, VTK_TRIANGLE if mesh.cells.shape[1] == 3 else VTK_TETRA, mesh.cells)


def point_cloud(positions: np.ndarray, **arrays: np.ndarray) -> vtkPolyData:
    """A vertex at each position, with the given point arrays."""
    result = vtkPolyData()
    result.SetPoints(_vtk_points(positions))
    result.SetVerts(cell_array(np.arange(len(positions))[:, None]))
    for name, values in arrays.items():
        array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        result.GetPointData().AddArray(array)
    return result


def moved_boundary(mesh: SimplexMesh, motion: Motion) -> vtkPolyData:
    ids = np.arange(mesh.boundary_count)
    return point_cloud(motion(mesh.boundary_points), vtkOriginalPointIds=ids)


def points(data_set: Any) -> np.ndarray:
    return vtk_to_numpy(data_set.GetPoints().GetData())


def values(attributes: Any, name: str) -> np.ndarray:
    """A numeric array of some point, cell, field or row data."""
    return vtk_to_numpy(attributes.GetArray(name))


def write(data_set: Any, path: Path, *, appended: bool = False) -> Path:
    """Writes a .vtu or .vtp file, and returns its path. `inline_xml` says why not `appended`."""
    writer = vtkXMLDataSetWriter()
    writer.SetDataMode(writer.Appended if appended else writer.Binary)
    writer.SetInputData(data_set)
    writer.SetFileName(str(path))
    if not writer.Write():
        raise OSError(f"cannot write {path}")
    return path
