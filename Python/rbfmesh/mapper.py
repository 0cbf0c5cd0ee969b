"""Displacements from a structural model to a wall, and loads back."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, as_points
from ._turns import Turns
from .errors import InvalidInput, MeshWarning


class Mapper:
    """Between the points of a beam, shell or solid model and those of a wall.

    Rigid motions are met exactly. Wall that is far from the structure gets a MeshWarning. In two
    dimensions, points may have two columns, and rotations be one angle each.
    """

    def __init__(self, structure_points: ArrayLike, wall_points: ArrayLike) -> None:
        structure = as_points(structure_points, "The structure's points")
        self._mapper = _core.Mapper(structure, as_points(wall_points, "The wall's points"))
        self._columns = np.shape(wall_points)[1]
        self._may_twist = np.shape(structure_points)[1] == 3
        self._turns = Turns("Mapper")
        if text := self._mapper.distance_warning():
            warnings.warn(text, MeshWarning, stacklevel=2)

    def __call__(
        self, displacements: ArrayLike, rotations: ArrayLike | None = None, *, linear: bool = False
    ) -> Floats:
        """The wall's displacements, with as many columns as its points.

        `rotations` are vectors in radians; without them they are found from the displacements. For
        a mode shape, whose size means nothing, set `linear`.
        """
        moves, turns = as_points(displacements, "The displacements"), np.empty((0, 3))
        if rotations is not None:
            if np.ndim(rotations) == 1 and self._columns == 2:
                rotations = np.pad(np.reshape(rotations, (-1, 1)), ((0, 0), (2, 0)))
            turns = as_points(rotations, "The rotations")
            if len(turns) != len(moves):
                raise InvalidInput(
                    f"There are {len(turns)} rotations for {len(moves)} displacements."
                )
        with self._turns.take():
            wall = self._mapper.map(moves, turns, linear)
            if rotations is None and self._may_twist and self._mapper.misses_twist():
                warnings.warn(_core.missed_twist, MeshWarning, stacklevel=2)
        return wall[:, :self._columns]

    def transpose(self, wall_forces: ArrayLike) -> tuple[Floats, Floats]:
        """The forces and moments on the structure that do the same work, at the last call.

        They have the wall's total force and moment. Without rotations at that call, the moments are
        zero but for those about the axis of a beam.
        """
        with self._turns.take():
            forces, moments = self._mapper.transpose(as_points(wall_forces, "The wall's forces"))
        return (forces, moments) if self._columns == 3 else (forces[:, :2], moments[:, 2])
