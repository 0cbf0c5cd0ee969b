"""Morphing, fitting, curving, repairing, improving, respacing and checking."""

from __future__ import annotations

import os
import time
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, Indices, PathLike, Progress, as_indices, as_path, as_points, frozen
from ._function import MeshFunction
from .errors import InvalidInput
from .mesh import Mesh
from .result import Result, result_of

Task = Literal["morph", "fit", "curve", "check", "improve", "respace"]
Shape = PathLike | tuple[ArrayLike, ArrayLike]
_WITH_RIGID_CELLS = "morph", "fit", "improve"
_Array = TypeVar("_Array")


class Boundary(NamedTuple):
    """Where some points of a mesh must go."""

    ids: Indices
    targets: Floats
    way: str  #: "ids", "displacement" or "point order"
    description: str  #: completes "The points were matched ..."


def _spelt(value: object) -> bytes:
    if isinstance(value, Mapping):
        value = [entry for pair in value.items() for entry in pair]
    if isinstance(value, (list, tuple)):
        return b"".join(os.fsencode(str(entry)) + b"\0" for entry in value)
    return os.fsencode(str(value))


def settings_of(properties: Mapping[str, object], task: Task) -> _core.Settings:
    labels = np.asarray(properties.get("rigid_cells") if task in _WITH_RIGID_CELLS else None)
    has_labels = labels.ndim > 0 and labels.dtype.kind in "biuf"
    pairs = [
        (os.fsencode(name), _spelt(value)) for name, value in properties.items()
        if not (has_labels and name == "rigid_cells")
    ]
    settings = _core.Settings(task, pairs)
    if has_labels:
        numbers = np.unique(labels, return_inverse=True)[1].ravel() + 1
        settings.set_rigid_cells(np.where(np.nan_to_num(labels).ravel() != 0, numbers, 0))
    return settings


class Morph(MeshFunction):
    """Moves the points `ids` of a mesh to targets, and the rest to match.

    It keeps its factorisations, so each call after the first costs less. The keywords are the
    properties of RBF Mesh Adaptation in snake_case, such as `unlisted_boundary="Fixed"`.
    `patch_roles` may be a dict. `rigid_cells` is a label for each cell, or the names of regions.
    `progress(stage, fraction)` is called now and then, and whatever it raises ends the job.
    """

    def __init__(
        self, mesh: Mesh, ids: ArrayLike, *, progress: Progress = None, **properties: object
    ) -> None:
        self.ids = frozen(as_indices(ids, "The ids").flatten())
        settings = settings_of(properties, "morph")
        super().__init__(mesh, _core.Morph(mesh._handle, self.ids, settings, progress), progress)

    def __call__(self, targets: ArrayLike) -> Result:
        """`targets` has a row for each of the ids. Threads that call at once take turns."""
        return self._run(as_points(targets, "The targets", self._start()))

    def jvp(self, d_targets: ArrayLike) -> Floats:
        """The change of each point for a change of each target, at the last call.

        Raises InvalidInput where there is no derivative, as after Delaunay flips or a call that did
        not converge. A planar mesh has derivatives within its plane.
        """
        return self._jvp(as_points(d_targets, "The targets' changes"))

    def vjp(self, d_points: ArrayLike) -> Floats:
        """The gradient by each target of a function whose gradient by each point is `d_points`.

        It is the transpose of `jvp`, and what an adjoint solver's sensitivity needs.
        """
        return self._vjp(d_points)

    def _start(self) -> Floats:
        return self.mesh.points[self.ids]

    def _arguments(self, targets: _Array) -> dict[str, _Array]:
        return {"targets": targets}

    def _defaults(self) -> dict[str, Floats]:
        return self._arguments(self._start())

    def _places(self, name: str, shape: tuple[int, ...]) -> Indices:
        if shape not in ((len(self.ids), 2), (len(self.ids), 3)):
            raise InvalidInput(f"The targets must be of shape {len(self.ids)} x 3 or "
                               f"{len(self.ids)} x 2, not {shape}.")
        return np.arange(3 * len(self.ids)).reshape(-1, 3)[:, :shape[1]]


def _surface(mesh: Mesh, shape: Shape, name: str, is_for_fit: bool) -> _core.Surface:
    if isinstance(shape, (str, os.PathLike)):
        return _core.read_surface(mesh._handle, as_path(shape), is_for_fit)
    points, cells = _pair(shape, f"The {name} must be a file, or points and cells.")
    return _core.Surface(as_points(points, f"The {name}'s points"),
                         as_indices(cells, f"The {name}'s cells"))


def _pair(given: Any, complaint: str) -> tuple[ArrayLike, ArrayLike]:
    try:
        return given[0], given[1]
    except (TypeError, LookupError):
        raise InvalidInput(complaint) from None


def _names(patches: str | Sequence[str]) -> list[str]:
    return [patches] if isinstance(patches, str) else [str(name) for name in patches]


def fit(
    mesh: Mesh,
    target: Shape,
    source: Shape | None = None,
    patches: str | Sequence[str] | None = None,
    landmarks: tuple[ArrayLike, ArrayLike] | PathLike | None = None,
    *,
    progress: Progress = None,
    **properties: object,
) -> Result:
    """Puts a mesh on a changed shape, and keeps its cells.

    A shape is a STEP, IGES, STL or OBJ file, a solver's file, or points with the triangles (for a
    planar mesh, segments) between them. `source` is the shape that the mesh was made from; without
    it, the mesh's own faces are found. Only the `patches` are fitted, if any are named. `landmarks`
    are some points' indices with the positions that they must have, or a table of those. The
    keywords are the properties of RBF Mesh Fit in snake_case, such as `target_scale=0.001`.
    """
    start, settings = time.perf_counter(), settings_of(properties, "fit")
    new = _surface(mesh, target, "target", True)
    old = None if source is None else _surface(mesh, source, "source", True)
    ids, positions = np.zeros(0, np.int64), np.zeros((0, 3))
    if isinstance(landmarks, (str, os.PathLike)):
        ids, positions = read_boundary(mesh, landmarks)[:2]
    elif landmarks is not None:
        marked, places = _pair(landmarks, "The landmarks must be indices and positions.")
        ids = as_indices(marked, "The landmarks' indices").ravel()
        plane = np.broadcast_to(mesh.points[:1], (len(ids), 3))
        positions = as_points(places, "The landmarks' positions", plane)
    names = [os.fsencode(name) for name in _names(patches or [])]
    job = _core.fit(mesh._handle, new, old, names, ids, positions, settings, progress)
    return result_of(mesh, start, job)


def curve(mesh: Mesh, target: Shape, *, progress: Progress = None, **properties: object) -> Result:
    """Raises the order of a mesh, and fits its boundary to a target.

    The target is a file, or points with the triangles (for a 2D mesh, segments) between them. The
    keywords are the properties of RBF Mesh Curving in snake_case, such as `order=3`.
    """
    start, settings = time.perf_counter(), settings_of(properties, "curve")
    surface = _surface(mesh, target, "target", False)
    return result_of(mesh, start, _core.curve(mesh._handle, surface, settings, progress))


def repair(mesh: Mesh, *, progress: Progress = None, **properties: object) -> Result:
    """Mends the inverted cells, with the boundary at rest. The keywords are those of Morph."""
    start, settings = time.perf_counter(), settings_of(properties, "morph")
    return result_of(mesh, start, _core.repair(mesh._handle, settings, progress))


def improve(mesh: Mesh, *, progress: Progress = None, **properties: object) -> Result:
    """Brings a mesh within its solver's limits, or as near as it can, and never makes it worse.

    The boundary keeps its shape, and the wall layers and the regions theirs. The keywords are the
    properties of Improve Mesh, such as `max_non_orthogonality=60`.
    """
    start, settings = time.perf_counter(), settings_of(properties, "improve")
    return result_of(mesh, start, _core.improve(mesh._handle, settings, progress))


def respace_layers(
    mesh: Mesh,
    patches: str | Sequence[str],
    first_height: ArrayLike | PathLike,
    *,
    progress: Progress = None,
    **properties: object,
) -> Result:
    """Gives the layers on some patches a new first height, and an even growth from there.

    `first_height` is one length, or one for each of `mesh.patch_points(*patches)`, or one for each
    point of the mesh. It may also be a CSV file of x,y,z,height, whose nearest row counts.
    """
    start, settings = time.perf_counter(), settings_of(properties, "respace")
    names = _names(patches)
    if isinstance(first_height, (str, os.PathLike)):
        wall = mesh.patch_points(*names, feature_angle=settings.feature_angle())
        first_height = _core.read_heights(as_path(first_height), mesh.points[wall])
    try:
        heights = np.array(first_height, dtype=float).ravel()
    except (TypeError, ValueError):
        raise InvalidInput("The first height must be a number, or an array of them.") from None
    encoded = [os.fsencode(name) for name in names]
    return result_of(mesh, start, _core.respace(mesh._handle, encoded, heights, settings, progress))


def check(mesh: Mesh, *, progress: Progress = None, **properties: object) -> Result:
    """Tells whether a solver takes the mesh. The keywords are the properties of Mesh Validity."""
    start, settings = time.perf_counter(), settings_of(properties, "check")
    return result_of(mesh, start, _core.check(mesh._handle, settings, progress))


def read_boundary(mesh: Mesh, path: PathLike) -> Boundary:
    """Reads targets from a CSV file, or from a solver's file with the nodes moved."""
    return Boundary(*_core.read_targets(mesh._handle, as_path(path)))


def transform(
    points: ArrayLike,
    *,
    translate: ArrayLike = (0, 0, 0),
    rotate: ArrayLike = (0, 0, 0),
    scale: ArrayLike = (1, 1, 1),
    origin: ArrayLike = (0, 0, 0),
) -> Floats:
    """Scales, then rotates by degrees as ParaView's Transform does, both about `origin`; then
    translates. This is what Move Boundary does to a patch."""
    motion = [np.asarray(value, dtype=float) for value in (translate, rotate, scale, origin)]
    if any(value.shape != (3,) for value in motion):
        raise InvalidInput("translate, rotate, scale and origin take three numbers each.")
    return _core.transform(as_points(points, "The points"), np.array(motion))
