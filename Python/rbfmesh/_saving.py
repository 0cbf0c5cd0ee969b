"""What a write is asked to do."""

from __future__ import annotations

import json
import numbers
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _core
from ._arrays import Arrays, Floats, PathLike, Progress, as_path
from .errors import InvalidInput, MeshWarning


@dataclass(frozen=True)
class Saving:
    path: PathLike
    format: str | None = None
    overwrite: bool = False
    time: float | None = None
    inputs: tuple[PathLike, ...] = ()  #: the files that the job has read beside its mesh

    def _options(self, arrays: tuple[Arrays, Arrays] = ({}, {})) -> _core.WriteOptions:
        if not (self.time is None or isinstance(self.time, numbers.Real)):
            raise InvalidInput(f"The time must be a number, not {self.time!r}.")
        of_points, of_cells = ([(name, values, values.dtype.kind != "f")
                                for name, values in each.items()] for each in arrays)
        return _core.WriteOptions(
            bool(self.overwrite), [as_path(path) for path in self.inputs],
            os.fsencode(str(self.format or "")), self.time, of_points, of_cells)

    def require(self, mesh: _core.Mesh, settings: _core.Settings, curving: bool = False) -> None:
        """Raises, before any work is done, what can be told from the name and the place."""
        settings.require_writable(curving, mesh, as_path(self.path), self._options())

    def write(
        self, mesh: _core.Mesh, points: Floats, judging: Mapping[str, object], progress: Progress,
        arrays: tuple[Arrays, Arrays] = ({}, {}),
    ) -> dict[str, Any]:
        """Returns the report, having warned its caller's caller."""
        settings = _core.Settings("check", [(os.fsencode(name), os.fsencode(str(value)))
                                            for name, value in judging.items()])
        path, options = as_path(self.path), self._options()
        if _core.writes_arrays(mesh, path, options):
            options = self._options(arrays)
        report: dict[str, Any] = json.loads(
            _core.save(mesh, points, path, settings, options, progress))
        for text in report["warnings"] + [report["message"]] * (report["status"] != "Valid"):
            warnings.warn(text, MeshWarning, stacklevel=3)
        return report
