"""Checks and converts what callers pass."""

from __future__ import annotations

import os
from typing import Any, Callable, Optional, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InvalidInput

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Arrays = dict[str, NDArray[Any]]
PathLike = Union[str, "os.PathLike[str]"]
Progress = Optional[Callable[[str, float], object]]
_Array = TypeVar("_Array", bound=NDArray[Any])


def _as_array(values: ArrayLike, what: str) -> NDArray[Any]:
    try:
        return np.asarray(values)
    except ValueError as error:
        raise InvalidInput(f"{what} must be a regular array: {error}") from None


def as_points(values: ArrayLike, what: str, like: Floats | None = None) -> Floats:
    """N x 3 from N x 3 or N x 2. A missing z is that of the points `like`, or else 0."""
    array = _as_array(values, what)
    if array.dtype.kind not in "fiu" or array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InvalidInput(
            f"{what} must be numbers of shape N x 3 or N x 2, not {array.dtype} of {array.shape}."
        )
    if array.shape[1] == 2:
        fits = like is not None and len(like) == len(array)
        array = np.c_[array, like[:, 2] if like is not None and fits else np.zeros(len(array))]
    return np.ascontiguousarray(array, dtype=np.float64)


def as_indices(values: ArrayLike, what: str) -> Indices:
    array = _as_array(values, what)
    if array.size and array.dtype.kind not in "iu":
        hint = " For a mask, use numpy.flatnonzero." if array.dtype.kind == "b" else ""
        raise InvalidInput(f"{what} must be integers, not {array.dtype}.{hint}")
    return np.ascontiguousarray(array, dtype=np.int64)


def as_path(path: PathLike) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InvalidInput("A file name must not have a null character in it.")
    return encoded


def frozen(array: _Array) -> _Array:
    """An array of the mesh, which a change in place would put out of step with it."""
    array.flags.writeable = False
    return array
