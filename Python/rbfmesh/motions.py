"""The motions of a Design. Each acts on patches, or on a Select of them, and has a value."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

#: Names, OpenFOAM groups, patterns such as "wing*", regions, PatchIds, or faces as "@x,y,z".
Patches = Union[str, int, Sequence[Union[str, int]]]


@dataclass(frozen=True, eq=False)
class Select:
    """Part of some patches: give one of `box`, `sphere`, `points` and `positions`.

    Outside it the motion fades to nothing over the distance `blend`, and the rest of the patches
    stays exactly at rest.
    """

    patches: Patches
    _: KW_ONLY
    box: tuple[ArrayLike, ArrayLike] | None = None  #: the low corner and the high one
    sphere: tuple[ArrayLike, float] | None = None  #: the centre and the radius
    points: ArrayLike | None = None  #: indices of the mesh's points
    positions: ArrayLike | None = None  #: of such points at rest
    blend: float = 0


@dataclass(frozen=True, eq=False)
class Motion:
    patches: Patches | Select


@dataclass(frozen=True, eq=False)
class Translate(Motion):
    """Its value is a distance along `direction`."""

    direction: ArrayLike


@dataclass(frozen=True, eq=False)
class Rotate(Motion):
    """Its value is in degrees, by the right-hand rule."""

    axis: ArrayLike = (0, 0, 1)
    origin: ArrayLike = (0, 0, 0)


@dataclass(frozen=True, eq=False)
class Scale(Motion):
    """Its value is a factor, which is 1 at rest. With a `direction`, it stretches along that."""

    origin: ArrayLike = (0, 0, 0)
    direction: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class Offset(Motion):
    """Its value is a distance out of the mesh, or on a shell's face along the normal."""


@dataclass(frozen=True, eq=False)
class Bump(Motion):
    """Its value is the height at `center`, in the direction of an Offset."""

    center: ArrayLike
    radius: float


@dataclass(frozen=True, eq=False)
class Lattice(Motion):
    """Free-form deformation. Its value is the moves of its control points, of shape size x 3.

    `bounds` are a low corner and a high one; by default, those of the points that it moves.
    """

    size: Sequence[int] = (3, 3, 3)
    bounds: tuple[ArrayLike, ArrayLike] | None = None


@dataclass(frozen=True, eq=False)
class Radius(Motion):
    """Its value is the radius of a hole, pin, ball or fillet. Faces that are tangent follow."""


@dataclass(frozen=True, eq=False)
class Thickness(Motion):
    """Its value is the distance through the mesh to the parallel face, which stays."""


@dataclass(frozen=True, eq=False)
class Gap(Motion):
    """Its value is the distance to the parallel face across a slot, or through a body in a flow."""


_TYPES = {kind.__name__.lower(): kind for kind in (
    Translate, Rotate, Scale, Offset, Bump, Lattice, Radius, Thickness, Gap)}


def _in_space(value: Any, third: float = 0) -> Any:
    """A pair of numbers with a third; anything else as it is."""
    is_pair = isinstance(value, (tuple, list, np.ndarray)) and np.shape(value) == (2,)
    return [*value, third] if is_pair else value


def _corners(box: Any) -> Any:
    """A box in two dimensions takes in every z."""
    if not isinstance(box, (tuple, list, np.ndarray)) or len(box) != 2:
        return box
    return [_in_space(box[0], -1e100), _in_space(box[1], 1e100)]


def _selection_entry(select: Select) -> dict[str, Any]:
    sphere: Any = select.sphere
    if isinstance(sphere, (tuple, list)) and len(sphere) == 2:
        sphere = {"center": _in_space(sphere[0]), "radius": sphere[1]}
    return {"box": _corners(select.box), "sphere": sphere, "points": select.points,
            "positions": select.positions, "blend": select.blend}


def entry_of(name: str, motion: Motion) -> dict[str, Any]:
    """The motion as a design's file has it."""
    entry = {field.name: getattr(motion, field.name) for field in fields(motion)}
    for key in entry.keys() & {"direction", "origin", "center", "size"}:
        entry[key] = _in_space(entry[key], 1 if key == "size" else 0)
    if "bounds" in entry:
        entry["bounds"] = _corners(entry["bounds"])
    if isinstance(motion.patches, Select):
        entry |= {"patches": motion.patches.patches, "select": _selection_entry(motion.patches)}
    kind = next((word for word, kind in _TYPES.items() if isinstance(motion, kind)), None)
    return {"name": name, "type": kind} | entry


def motion_of(entry: dict[str, Any]) -> Motion:
    """The reverse of entry_of()."""
    members = {key: entry[key] for key in entry if key not in ("name", "type", "select")}
    if "select" in entry:
        select = dict(entry["select"])
        if "sphere" in select:
            select["sphere"] = select["sphere"]["center"], select["sphere"]["radius"]
        members["patches"] = Select(entry["patches"], **select)
    motion: Motion = _TYPES[entry["type"]](**members)
    return motion
