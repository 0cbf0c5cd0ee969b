"""What a Morph and a Design share."""

from __future__ import annotations

import time
import warnings
from abc import ABC, abstractmethod
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, Indices, Progress, as_points
from ._turns import Turns
from .errors import InvalidInput, MeshWarning
from .mesh import Mesh
from .result import Result, result_of


class MeshFunction(ABC):
    """The points of a mesh as a differentiable function of one array: targets, or values.

    The modules for JAX, PyTorch and OpenMDAO need nothing else of a job.
    """

    #: Takes what the call takes, and returns it by name.
    _arguments: Callable[..., dict[str, Any]]

    def __init__(self, mesh: Mesh, job: _core.Morph | _core.DesignJob, progress: Progress) -> None:
        self.mesh = mesh
        self._job = job
        self._progress = progress
        self._turns = Turns(type(self).__name__)
        self._last: Floats | None = None

    @abstractmethod
    def _start(self) -> Floats:
        """A new array, for which nothing moves."""

    @abstractmethod
    def _defaults(self) -> dict[str, Any]:
        """Every argument, at rest."""

    @abstractmethod
    def _places(self, name: str, shape: tuple[int, ...]) -> Indices:
        """Where the entries of an argument go in the flattened array. Raises InvalidInput."""

    def _run(self, array: Floats, progress: Progress = None) -> Result:
        with self._turns.take():
            return self._run_in_turn(array, progress or self._progress)

    def _points(self, array: Floats) -> Floats:
        """For callers that get no status."""
        result = self._run(array)
        if result.status != "Valid":
            warnings.warn(result.message, MeshWarning, stacklevel=2)
        return result.points

    # The derivatives are `at` that array, or else at the last call.

    def _jvp(self, changes: Floats, at: Floats | None = None) -> Floats:
        with self._turns.take():
            self._return_to(at)
            return self._job.jvp(changes, self._progress)

    def _vjp(self, d_points: ArrayLike, at: Floats | None = None) -> Floats:
        gradients = as_points(d_points, "The points' gradients")
        with self._turns.take():
            self._return_to(at)
            return self._job.vjp(gradients, self._progress)

    def _return_to(self, array: Floats | None) -> None:
        if array is not None and (self._last is None or not np.array_equal(array, self._last)):
            self._run_in_turn(array, self._progress)

    def _run_in_turn(self, array: Floats, progress: Progress) -> Result:
        self._last, start = None, time.perf_counter()
        result = result_of(self.mesh, start, self._job.run(array, progress))
        self._last = array.copy()
        return result


def as_function(job: object) -> MeshFunction:
    if not isinstance(job, MeshFunction):
        raise InvalidInput(f"Give a Morph or a Design, not {type(job).__name__}.")
    return job
