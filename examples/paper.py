"""The three experiments of Zala, Shankar, Sastry and Kirby, at their sizes.

Writes each one's meshes, picture and state file, quality-by-iteration.png, and three tables.
Further arguments name the experiments to run: square, annulus, cube.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from paraview import simple

from toolkit import data, meshes, motions, pictures, session
from toolkit.session import Proxy


@dataclass(frozen=True)
class Experiment:
    """A row of the paper's Table 1."""

    title: str
    mesh: Callable[[], meshes.SimplexMesh]
    motion: data.Motion
    sites: int
    epsilon: float
    delta: float
    sigma: float
    alpha: float
    iterations: int  # after which the paper's run stopped
    seconds: float  # for one of them: steps 18 to 34 of its Table 2
    plotted: int  # how many we run


EXPERIMENTS = {
    "square": Experiment("Square to disk", meshes.square, motions.round_off,
                         172, 0.2497, 9.9422e-07, 0.1006, 0.001, 3, 2.36, 50),
    "annulus": Experiment("Annulus to airfoil", meshes.annulus, motions.airfoil_in_square,
                          146, 0.4556, 7.3014e-06, 1.3696, 0.01, 10, 4.28, 50),
    "cube": Experiment("Cube to ball", meshes.cube, motions.round_off,
                       1304, 0.7354, 6.52e-07, 0.0153, 0.001, 2, 418, 8),
}


@dataclass(frozen=True)
class Run:
    """One application of the filter."""

    history: dict[str, np.ndarray]
    fields: dict[str, float]
    report: dict[str, Any]
    seconds: float

    @property
    def stop(self) -> int:
        """The iterate that the paper's rule returns: the last before the norm first falls."""
        falls = np.flatnonzero(np.diff(self.history["QualityNorm"]) < 0)
        return int(falls[0]) if len(falls) else len(self.history["QualityNorm"]) - 1

    @property
    def ending(self) -> str:
        still_rising = self.stop == len(self.history["QualityNorm"]) - 1
        return f"{self.stop} or more" if still_rising else str(self.stop)


Results = dict[str, dict[str, Run]]  # by experiment, and then by the run's label


def run(proxy: Proxy) -> Run:
    start = time.perf_counter()
    report = session.apply(proxy, allow_inverted=True)
    seconds = time.perf_counter() - start
    rows, fields = session.fetch(proxy, 1).GetRowData(), session.fetch(proxy).GetFieldData()
    columns = ("QualityNorm", "MeanQuality", "MinQuality", "InvertedCells", "BoundaryError")
    scalars = ("InitialShapeParameter", "ConditionNumber", "BestIteration")
    return Run(
        {name: data.values(rows, name).copy() for name in columns},
        {name: data.values(fields, name)[0] for name in scalars},
        report,
        seconds,
    )


def run_experiment(name: str, folder: Path) -> dict[str, Run]:
    case = EXPERIMENTS[name]
    mesh = case.mesh()
    rest = session.through_file(data.simplex_grid(mesh), folder / f"{name}.vtu")
    boundary = session.through_file(data.moved_boundary(mesh, case.motion), folder / f"{name}.vtp")
    paper = dict(
        Method="Paper", DataSiteFraction=case.sites / mesh.boundary_count,
        ShapeParameter=case.epsilon, UpdateScale=case.delta, Falloff=case.sigma,
        BoundaryThickness=case.alpha, MaximumIterations=case.plotted, StopWhenQualityDrops=0,
    )
    settings = {
        "Table 1": paper,
        "Laplace": paper | dict(Smoother="Laplace"),
        "Automatic": paper | dict(ShapeParameter=0, UpdateScale=0),
        "Robust": dict(Optimization="Ideal Shape", Tessellation="Delaunay"),
    }
    filters = {
        label: simple.RBFMeshAdaptation(
            Input=rest, DeformedBoundary=boundary, registrationName=label, **properties
        )
        for label, properties in settings.items()
    }
    runs = {label: run(proxy) for label, proxy in filters.items()}
    filters["Table 1"].ShowIteration = runs["Table 1"].stop
    filters["Laplace"].ShowIteration = case.iterations
    filters["Automatic"].ShowIteration = runs["Automatic"].stop
    draw(filters, mesh.cells.shape[1] == 4, folder / f"{name}.png")
    session.save_state(folder / f"{name}.pvsm")
    return runs


def draw(filters: dict[str, Proxy], cut: bool, path: Path) -> None:
    panels = [
        pictures.Panel(label, pictures.cut_open(proxy, 0) if cut else proxy, "Quality")
        for label, proxy in filters.items()
    ]
    pictures.side_by_side(panels, path, size=(340, 460))


def plot(results: Results, path: Path) -> None:
    """As in the paper, blue is the run with the stopping rule and red is what follows."""
    figure = Figure(figsize=(3.6 * len(results), 6.6), dpi=90, layout="constrained")
    grid = figure.subplots(3, len(results), squeeze=False)
    for column, (name, runs) in zip(grid.T, results.items()):
        for axes, label in zip(column, ("Table 1", "Automatic", "Laplace")):
            norm, stop = runs[label].history["QualityNorm"], runs[label].stop
            axes.plot(norm[: stop + 1], "o-", markevery=[stop], label="to the stopping rule")
            axes.plot(range(stop, len(norm)), norm[stop:], color="tab:red", label="past it")
            axes.set(title=f"{EXPERIMENTS[name].title}: {label}", ylabel="‖q‖₂")
            axes.ticklabel_format(useOffset=False)
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        column[-1].set_xlabel("Iteration")
    grid[-1, 0].legend(loc="lower right")
    figure.savefig(path)


def markdown(heading: str, rows: list[str]) -> str:
    lines = [heading, " | ".join(["---"] * (heading.count("|") + 1)), *rows]
    return "".join(f"| {line} |\n" for line in lines)


def parameter_table(results: Results) -> str:
    rows = []
    for name, runs in results.items():
        case, given, found = EXPERIMENTS[name], runs["Table 1"], runs["Automatic"]
        rows.append(
            f"{case.title} | {given.report['mesh']['points']:,} | {given.report['data_sites']:,}"
            f" | {case.epsilon} | {given.fields['ConditionNumber']:.1e}"
            f" | {found.fields['InitialShapeParameter']:.4f}"
            f" | {case.delta:.2e} | {found.report['update_scale']:.2e}"
            f" | {case.iterations} | {given.ending}"
        )
    return markdown(
        "Experiment | Points | Sites | Paper's ε\\* | Our κ there | Our ε\\* at κ = 1e12"
        " | Paper's δ | Our δ | Paper stops after | We stop after",
        rows,
    )


def quality_table(results: Results) -> str:
    rows = []
    for name, runs in results.items():
        case = EXPERIMENTS[name]
        for label, k in (
            ("Unsmoothed", 0),
            ("Table 1", runs["Table 1"].stop),
            ("Laplace", case.iterations),
            ("Automatic", runs["Automatic"].stop),
            ("Robust", int(runs["Robust"].fields["BestIteration"])),
        ):
            history = runs.get(label, runs["Table 1"]).history
            at = {column: values[k] for column, values in history.items()}
            rows.append(
                f"{case.title} | {label} | {k} | {at['MeanQuality']:.4f} | {at['MinQuality']:.3f}"
                f" | {at['InvertedCells']:.0f} | {at['BoundaryError']:.2g}"
            )
    return markdown(
        "Experiment | Run | Iteration | Mean Q | Least Q | Inverted | Boundary error", rows
    )


def time_table(results: Results) -> str:
    rows = []
    for name, runs in results.items():
        case, given = EXPERIMENTS[name], runs["Table 1"]
        each = given.seconds / len(given.history["QualityNorm"])
        rows.append(f"{case.title} | {case.seconds} | {each:.2g} | {runs['Robust'].seconds:.2g}")
    return markdown("Experiment | Paper, an iteration | Ours, an iteration | Robust, in all", rows)


def main() -> None:
    folder, names = session.output_folder(), sys.argv[2:] or list(EXPERIMENTS)
    if not set(names) <= set(EXPERIMENTS):
        sys.exit(f"error: the experiments are {', '.join(EXPERIMENTS)}")
    session.load_plugin()
    results = {}
    for name in names:
        results[name] = run_experiment(name, folder)
        session.clear()
    plot(results, folder / "quality-by-iteration.png")
    tables = {"parameters": parameter_table, "quality": quality_table, "seconds": time_table}
    for name, table in tables.items():
        (folder / f"{name}.md").write_text(table(results), encoding="utf-8")
        print(table(results))


if __name__ == "__main__":
    main()
