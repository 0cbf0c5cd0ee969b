"""A mesh, from a solver's file or from arrays."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _meshio, _vtk
from ._arrays import Floats, Indices, PathLike, Progress, as_indices, as_path, as_points, frozen
from ._saving import Saving
from .errors import InvalidInput, MeshWarning


@dataclass(frozen=True, eq=False)
class PeriodicPair:
    """Two sides that the solver takes for one. They have no names if the file gives none."""

    first: str
    second: str
    transform: Floats  #: 4 x 4, from the first side to the second
    points: Indices  #: N x 2: points and their images; none if the sides' meshes differ


@dataclass(frozen=True, eq=False)
class Outcome:
    """How a job ended."""

    report: dict[str, Any] = field(repr=False)  #: with the keys of the filters' Report

    @property
    def status(self) -> str:
        """"Valid", "Inverted" or "Overlapping"; after a fit also "Missed"."""
        return str(self.report["status"])

    @property
    def message(self) -> str:
        return str(self.report["message"])

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.status}: {self.message}>"


def _pairs(items: Mapping[str, Any] | Iterable[tuple[str, Any]]) -> list[tuple[str, Any]]:
    return list(items.items() if isinstance(items, Mapping) else items)


def _named(
    items: Mapping[str, ArrayLike] | Iterable[tuple[str, ArrayLike]], what: str
) -> list[tuple[str, Indices]]:
    return [(name, as_indices(indices, what)) for name, indices in _pairs(items)]


def _flattened(name: str, block: Any) -> tuple[Indices, list[list[Indices]]]:
    """A table of cells x nodes; or else the loops of each polygon or polyhedron."""
    if name.startswith("polyhedron"):
        return np.empty(0, int), [[as_indices(face, "Faces") for face in cell] for cell in block]
    if name.startswith("polygon"):
        return np.empty(0, int), [[as_indices(loop, "Polygons")] for loop in block]
    return as_indices(block, f"The cells '{name}'"), []


class Mesh:
    """Points and cells, with named patches. It never changes.

    `cells` maps meshio's names, such as "tetra10", to arrays of cells x nodes in meshio's order; it
    may also be a list of such pairs. "polygon" takes a list of loops, and "polyhedron" a list of
    lists of loops. `patches` maps names to indices of points, and `regions` to those of cells.
    The cells are counted in the order given, with polyhedra last, or else as `cell_indices` says.
    """

    _handle: _core.Mesh

    def __init__(
        self,
        points: ArrayLike,
        cells: Mapping[str, Any] | Iterable[tuple[str, Any]],
        patches: Mapping[str, ArrayLike] | None = None,
        *,
        regions: Mapping[str, ArrayLike] | None = None,
        cell_indices: Mapping[str, ArrayLike] | Iterable[tuple[str, ArrayLike]] | None = None,
    ) -> None:
        given = _pairs(cells)
        blocks = [(name, *_flattened(name, block)) for name, block in given]
        sizes = [len(loops) or len(np.atleast_1d(table)) for _, table, loops in blocks]
        if cell_indices is None:
            keys = np.repeat([name.startswith("polyhedron") for name, _ in given], sizes)
        else:
            listed = _named(cell_indices, "The cell indices")
            if [(name, places.shape) for name, places in listed] != [
                (name, (size,)) for (name, _), size in zip(given, sizes)
            ]:
                raise InvalidInput("Give one of the cell indices for each cell, in the same order.")
            keys = np.concatenate([np.empty(0, int), *(places for _, places in listed)])
        self._handle = _core.Mesh(
            as_points(points, "The points"), blocks, np.argsort(keys, kind="stable"),
            _named(patches or {}, "A patch"), _named(regions or {}, "A region"))

    @classmethod
    def from_meshio(cls, mesh: Any) -> Mesh:
        """Its point sets, cell sets and Gmsh's physical groups become patches and regions."""
        return cls(**_meshio.arguments_of(mesh))

    @classmethod
    def from_vtk(cls, data: Any) -> Mesh:
        """From a vtkDataSet, such as PyVista's, with its points and cells in the same order."""
        return cls(**_vtk.arguments_of(data))

    def to_meshio(self) -> Any:
        """A meshio.Mesh, with the patches as point sets and the regions as cell sets."""
        return _meshio.to_meshio(self, self.points, {}, {})

    def to_vtk(self) -> Any:
        """A vtkUnstructuredGrid. Arrays "Patch NAME" and "Region NAME" mark the members of each."""
        return _vtk.to_vtk(self, self.points, {}, {})

    @classmethod
    def _wrap(cls, handle: _core.Mesh) -> Mesh:
        mesh = cls.__new__(cls)
        mesh._handle = handle
        return mesh

    @property
    def format(self) -> str:
        """"OpenFOAM", "SU2", ...; empty for a mesh from arrays."""
        return self._handle.format()

    @cached_property
    def points(self) -> Floats:
        """N x 3, in the file's order and in global axes."""
        return frozen(self._handle.points())

    @cached_property
    def node_numbers(self) -> Indices:
        """The file's own number for each point. Zones and instances repeat them."""
        return frozen(self._handle.node_numbers())

    @cached_property
    def cells(self) -> dict[str, Any]:
        """The cells of the highest dimension, in the form that the constructor takes."""
        return {name: cells for name, cells, _ in self._handle.cells()}

    @cached_property
    def cell_indices(self) -> dict[str, Indices]:
        """For each of `cells`, its place in a result's arrays, which are in the file's order."""
        return {name: frozen(places) for name, _, places in self._handle.cells()}

    @cached_property
    def patches(self) -> dict[str, Indices]:
        """The indices of each patch's points."""
        return {name: frozen(points) for name, _, points in self._handle.patches()}

    @cached_property
    def patch_types(self) -> dict[str, str]:
        """"patch", "wall", "symmetry", "empty", "wedge", "periodic" or "overset", by patch."""
        return {name: kind for name, kind, _ in self._handle.patches()}

    @cached_property
    def regions(self) -> dict[str, Indices]:
        """The indices of the cells of each zone, block, part or physical volume."""
        return {name: frozen(cells) for name, cells in self._handle.regions()}

    @cached_property
    def periodic(self) -> list[PeriodicPair]:
        return [
            PeriodicPair(first, second, frozen(transform), frozen(points.reshape(-1, 2)))
            for first, second, transform, points in self._handle.periodic()
        ]

    @cached_property
    def info(self) -> dict[str, Any]:
        """What `rbfmesh info` prints."""
        return dict(json.loads(self._handle.figures()))

    def patch_points(self, *patches: str, feature_angle: float = 40) -> Indices:
        """The points of some patches: names, groups, regions, patterns, or PatchIds as text."""
        _core.Settings("morph", [(b"FeatureAngle", repr(float(feature_angle)).encode())])
        return self._handle.patch_points([os.fsencode(name) for name in patches], feature_angle)

    def write(
        self,
        path: PathLike,
        points: ArrayLike | None = None,
        *,
        format: str | None = None,
        overwrite: bool = False,
        time: float | None = None,
        criterion: str = "Automatic",
        progress: Progress = None,
        **limits: float | None,
    ) -> Outcome:
        """Writes the file that the mesh came from, with new points and nothing else changed.

        A name that ends in .msh or .vtu makes a new file of any other mesh, and so does a `format`:
        "gmsh4", "gmsh2", "pyfr" or "vtu". With a `time` it is one step of a series. Without
        `overwrite`, no other case, deck or input of a job is changed.

        The outcome judges the points as they were written. A mesh that is not valid is written
        too, with a MeshWarning. So is one that has come to fail a check, whose `limits` are those
        of `check`.
        """
        moved = self.points if points is None else as_points(points, "The points", self.points)
        saving = Saving(path, format, overwrite, time)
        judging: dict[str, object] = {"Criterion": criterion, **limits}
        return Outcome(saving.write(self._handle, moved, judging, progress))

    def __getstate__(self) -> dict[str, Any]:
        return {"_handle": self._handle}

    def __repr__(self) -> str:
        kind = f"{self.format} mesh" if self.format else "mesh"
        return f"<{kind} of {self.info['points']} points and {self.info['cells']} cells>"


def read(path: PathLike, *, progress: Progress = None) -> Mesh:
    """Reads a solver's file, or the folder of an OpenFOAM case. Raises ReadError."""
    handle = _core.read(as_path(path), progress)
    for text in handle.warnings():
        warnings.warn(text, MeshWarning, stacklevel=2)
    return Mesh._wrap(handle)
