"""One motion solved by both methods, Paper and Robust, as far as that is quick."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
from paraview import simple

from . import pictures, session
from .session import Proxy

COLOURS = {"Paper": (0.80, 0.33, 0.0), "Robust": (0.0, 0.38, 0.65)}
# Each chart's title, with its column in the History table and its key in the report.
CURVES = {
    "Mean quality": ("MeanQuality", "mean_quality"),
    "Worst quality": ("MinQuality", "min_quality"),
}
# These keep a run of Paper that nobody asked for to a few seconds.
MOST_SITES = 1000
MOST_WORK = 600_000  # points of a 2D mesh times tessellations
WORK_IN_3D = 6  # of a point, against one in 2D
SEARCH_TESSELLATIONS = 10  # for the first iterate and the line search for the update scale

Iterate = dict[str, Any]  # a row of the report's history


@dataclass(frozen=True)
class Run:
    """A filter that has made a mesh."""

    proxy: Proxy
    report: dict[str, Any]

    @property
    def method(self) -> str:
        return str(self.proxy.Method).strip("'")

    @property
    def history(self) -> list[Iterate]:
        return list(self.report["history"])

    @property
    def kept(self) -> list[int]:
        """The iterations that ShowIteration can show."""
        return [row["iteration"] for row in self.history if row["kept"]]


@dataclass(frozen=True)
class Comparison:
    mesh: Proxy
    boundary: Proxy
    runs: list[Run]  # Paper before Robust; one alone if the other gave no mesh
    notes: list[str]  # how the other was cut short or went wrong, or why it is missing
    box: np.ndarray  # the part of space to show, 2 x 3
    cut_height: float | None  # where to open a volume that hides the body

    def visible(self, source: Proxy) -> Proxy:
        return source if self.cut_height is None else pictures.cut_open(source, self.cut_height)

    def summary(self) -> str:
        lines = []
        for run in self.runs:
            shown = run.report["shown_iteration"]
            lines.append(f"{run.method}, iteration {shown}: {figures(run.history[shown], '; ')}")
        return "\n".join(lines + self.notes)


def figures(row: Iterate, separator: str = "\n") -> str:
    def number(key: str, form: str) -> str:
        return "undefined" if row[key] is None else format(row[key], form)

    second = f"{row['inverted_cells']:,} inverted"
    if "boundary_error" in row:
        second += f", boundary error {number('boundary_error', '.2g')}"
    first = f"mean quality {number('mean_quality', '.3f')}, worst {number('min_quality', '.2g')}"
    return first + separator + second


def affordable_iterations(report: dict[str, Any]) -> int:
    """Of Paper, on the mesh of a report. Less than 1 if that is too large."""
    work = report["mesh"]["points"] * (WORK_IN_3D if report["mesh"]["dimension"] == 3 else 1)
    return int(MOST_WORK // work) - SEARCH_TESSELLATIONS


def _limit_paper(paper: Proxy, report: dict[str, Any]) -> dict[str, float]:
    """Lowers the settings that decide Paper's time, and returns those."""
    limits = {
        "DataSiteFraction": MOST_SITES / report["matching"]["points"],
        "MaximumIterations": affordable_iterations(report),
    }
    lowered = {name: most for name, most in limits.items() if most < getattr(paper, name)}
    for name, value in lowered.items():
        setattr(paper, name, value)
    return lowered


def _notes_on_paper(report: dict[str, Any], lowered: dict[str, float]) -> list[str]:
    notes = []
    if "DataSiteFraction" in lowered:
        notes.append(f"To stay quick, Paper fits only {report['data_sites']:,} of the targets.")
    if report["best_iteration"] == lowered.get("MaximumIterations"):
        notes.append(f"To stay quick, Paper stops at iteration {report['best_iteration']}.")
    if report["status"] != "Valid":
        notes.append("Paper tangles this mesh. It suits cells of even size, and targets all round.")
    return notes


def _other_run(mesh: Proxy, boundary: Proxy, given: Run) -> tuple[Run | None, list[str]]:
    """The method that `given` does not use, with its other settings."""
    method = "Robust" if given.method == "Paper" else "Paper"
    if method == "Paper" and affordable_iterations(given.report) < 1:
        return None, ["Paper is left out, as it is slow at this size; --set Method=Paper runs it."]
    other = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=boundary, registrationName=method)
    other.SMProxy.Copy(given.proxy.SMProxy, "vtkSMProxyProperty")
    other.Method, other.ShowIteration = method, -1
    lowered = _limit_paper(other, given.report) if method == "Paper" else {}
    with session.silence():
        other.UpdatePipeline()
    report = json.loads(other.GetPropertyValue("Report"))
    if "history" in report:
        return Run(other, report), _notes_on_paper(report, lowered) if method == "Paper" else []
    simple.Delete(other)
    return None, [f"{method} is left out: {report['message']}"]


def _framing(mesh: Proxy, boundary: Proxy, moved: Proxy) -> tuple[np.ndarray, float | None]:
    """Closes in on a small body in a large mesh, and cuts open a volume that hides it."""
    corners = np.r_[pictures.bounds(mesh), pictures.bounds(moved)]
    whole, body = np.array([corners.min(axis=0), corners.max(axis=0)]), pictures.bounds(boundary)
    travel = moved.PointData["Displacement"].GetRange(-1)[1]
    margin = travel + 0.5 * np.ptp(body, axis=0).max()
    box = (body + [[-margin], [margin]]).clip(*whole) if margin > 0 else whole
    hidden = (body[0] > whole[0]).all() and (body[1] < whole[1]).all()
    return box, body[:, 2].mean() if hidden else None


def compare(mesh: Proxy, boundary: Proxy, adapted: Proxy) -> Comparison:
    """Adds the other method to `adapted`, an RBF Mesh Adaptation of `mesh` to `boundary`."""
    given = Run(adapted, session.apply(adapted, allow_inverted=True))
    other, notes = _other_run(mesh, boundary, given)
    runs = sorted([given, other] if other else [given], key=lambda run: run.method)
    # Paper can throw points far away, so Robust frames the picture where it can.
    return Comparison(mesh, boundary, runs, notes, *_framing(mesh, boundary, runs[-1].proxy))
