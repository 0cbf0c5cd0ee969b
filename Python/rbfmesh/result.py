"""What a job returns."""

from __future__ import annotations

import json
import time
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _meshio, _vtk
from ._arrays import Arrays, Floats, Indices, PathLike, Progress
from ._saving import Saving
from .mesh import Mesh, Outcome

_LIMITS = {"max_non_orthogonality": "non_orthogonality", "max_skewness": "skewness",
           "min_scaled_jacobian": "scaled_jacobian"}


@dataclass(frozen=True, eq=False, repr=False)
class Result(Outcome):
    """New points for `mesh`, which is the input unless the job changed the cells.

    The other arrays are the filters' of the same names: `role` and `target_distance` have a value
    for each point, and the rest for each cell. `non_orthogonality`, `skewness` and those between
    those two are empty for finite elements. `check` leaves `shape_preservation`, `quality` and
    `role` empty, and `curve` the last. Only `fit` sets `target_distance`.
    """

    mesh: Mesh
    points: Floats
    valid: NDArray[np.bool_]
    scaled_jacobian: Floats
    overlapping: NDArray[np.bool_]
    non_orthogonality: Floats
    skewness: Floats
    shape_preservation: Floats
    quality: Floats
    role: Indices
    face_weight: Floats
    volume_ratio: Floats
    face_tets: Floats
    aspect_ratio: Floats
    determinant: Floats
    concavity: Floats
    flatness: Floats
    target_distance: Floats = field(default_factory=lambda: np.zeros(0))

    def write(
        self, path: PathLike, *, format: str | None = None, overwrite: bool = False,
        time: float | None = None, progress: Progress = None,
    ) -> Outcome:
        """As `mesh.write(path, points)`, with this job's criterion and limits.

        A .vtu also gets this result's arrays.
        """
        saving = Saving(path, format, overwrite, time)
        return Outcome(saving.write(self.mesh._handle, self.points, self._judging(), progress,
                                    self._arrays()))

    def _judging(self) -> dict[str, object]:
        limits = {name: self.report["checks"][test]["limit"] for name, test in _LIMITS.items()
                  if test in self.report["checks"]}
        return {"Criterion": self.report["criterion"], **limits}

    def to_meshio(self) -> Any:
        """As `Mesh.to_meshio`, with the new points and this result's arrays."""
        return _meshio.to_meshio(self.mesh, self.points, *self._arrays())

    def to_vtk(self) -> Any:
        """As `Mesh.to_vtk`, with the new points and this result's arrays."""
        return _vtk.to_vtk(self.mesh, self.points, *self._arrays())

    def _arrays(self) -> tuple[Arrays, Arrays]:
        """Those of the points and of the cells, under the filters' names."""
        arrays = {each.name.title().replace("_", ""): getattr(self, each.name)
                  for each in fields(self) if each.name not in ("report", "mesh", "points")}
        arrays = {name: values.astype(np.uint8) if values.dtype == bool else values
                  for name, values in arrays.items() if len(values)}
        of_points = [name for name in ("Role", "TargetDistance") if name in arrays]
        return {name: arrays.pop(name) for name in of_points}, arrays


def result_of(
    mesh: Mesh, start: float, job: tuple[_core.Mesh, Floats, str, dict[str, Any]]
) -> Result:
    handle, points, text, arrays = job
    report = json.loads(text) | {"seconds": time.perf_counter() - start}
    owner = mesh if handle.is_same(mesh._handle) else Mesh._wrap(handle)
    return Result(report, owner, points, **arrays)


def write_judged(result: Result, saving: Saving, progress: Progress) -> dict[str, Any]:
    """Returns the job's report, with the verdict on the mesh as it was written."""
    written = saving.write(result.mesh._handle, result.points, result._judging(), progress,
                           result._arrays())
    report = result.report | {"written": written["written"]}
    # Rounding may change the figures of a check that both have failed.
    repeated = [report["failed_checks"].get(test) for test in written["failed_checks"]]
    report["warnings"] = [text for text in report["warnings"] if text not in repeated]
    report["warnings"] += written["warnings"]
    report["failed_checks"] = report["failed_checks"] | written["failed_checks"]
    faults = "inverted_cells", "overlapping_faces"
    still_misses = report["status"] == "Missed" and written["status"] == "Valid"
    if not still_misses and [written[key] for key in faults] >= [report[key] for key in faults]:
        verdict = "status", "message", "worst_scaled_jacobian", *faults
        report |= {key: written[key] for key in verdict}
        report["after"]["inverted_cells"] = written["inverted_cells"]
    return report
