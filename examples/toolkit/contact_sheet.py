"""A comparison as one picture: the input, Paper's iterations, Robust's result, and two charts."""

from __future__ import annotations

import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib import image
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.ticker import MaxNLocator
from paraview import simple

from . import pictures, session
from .comparison import COLOURS, CURVES, Comparison, Run, affordable_iterations, figures
from .session import Proxy

# In pixels.
SIDE = 380  # of a mesh's picture
CAPTION = 66  # above each
GAP = 12
FOOT = 48  # for the colour scale
NOTE_LINE = 16
DPI = 100
FINER = 2  # meshes are drawn so many times as large, so that their edges do not hide the colours


class Frame(NamedTuple):
    title: str
    caption: str
    pixels: np.ndarray


def pictured(run: Run) -> dict[int, str]:
    """The iterations to show, with their titles."""
    if run.method != "Paper":
        shown, best = run.report["shown_iteration"], run.report["best_iteration"]
        return {shown: "Robust, the default" + ("" if shown == best else f": iteration {shown}")}
    result = run.report["best_iteration"]
    middle = min(run.kept, key=lambda iteration: abs(iteration - result / 2))
    norms = [row["quality_norm"] or 0 for row in run.history]
    remarks = {middle: "", 0: ": unsmoothed"}
    remarks[result] = ": its best" if norms[result] == max(norms) else ": its last"
    return {k: f"Paper, iteration {k}{remarks[k]}" for k in sorted(remarks)}


def _photograph(
    compared: Comparison, view: Proxy, source: Proxy, array: str | None, overlay: Proxy = None
) -> np.ndarray:
    visible = compared.visible(source)
    pictures.draw(pictures.Panel("", visible, array, overlay), view)
    if overlay:
        simple.SetDisplayProperties(overlay, view, PointSize=4 * FINER, LineWidth=2 * FINER)
    simple.Render(view)  # the first one resets the camera
    pictures.aim(view, compared.box, 1, above=0.02, below=0.02)
    with tempfile.TemporaryDirectory() as folder:
        simple.SaveScreenshot(f"{folder}/frame.png", view)
        pixels = image.imread(f"{folder}/frame.png")
    simple.HideAll(view)
    if visible is not source:
        simple.Delete(visible)
    return pixels.reshape(SIDE, FINER, SIDE, FINER, -1).mean(axis=(1, 3))


def _input_frame(compared: Comparison, view: Proxy) -> Frame:
    report = compared.runs[0].report
    before = report["before"] | {"min_quality": report["before"]["worst_quality"]}
    # Mesh Repair leaves a sound mesh as it is, and adds its quality. A large mesh stays grey.
    measured = simple.MeshRepair(Input=compared.mesh)
    coloured = before["inverted_cells"] == 0 and affordable_iterations(report) > 0
    if coloured:
        measured.UpdatePipeline()
        coloured = measured.GetPropertyValue("Status") == "Valid"
    source, array = (measured, "Quality") if coloured else (compared.mesh, None)
    pixels = _photograph(compared, view, source, array, compared.boundary)
    simple.Delete(measured)
    return Frame("Input, with the targets in red", figures(before), pixels)


def _run_frames(compared: Comparison, view: Proxy, run: Run) -> Iterator[Frame]:
    asked = run.proxy.ShowIteration
    for iteration, title in pictured(run).items():
        if run.method == "Paper":
            run.proxy.ShowIteration = iteration
        pixels = _photograph(compared, view, run.proxy, "Quality")
        yield Frame(title, figures(run.history[iteration]), pixels)
    run.proxy.ShowIteration = asked


def _frames(compared: Comparison) -> list[Frame]:
    view = simple.CreateView("RenderView", ViewSize=[FINER * SIDE] * 2)
    with session.silence():  # each tangled iterate would warn
        frames = [_input_frame(compared, view)]
        for run in compared.runs:
            frames += _run_frames(compared, view, run)
    simple.Delete(view)
    return frames


def _quality_scale() -> ScalarMappable:
    """The colours in which ParaView has drawn the meshes."""
    table = simple.GetColorTransferFunction("Quality").GetClientSideObject()
    colours = [[0.0] * 3 for _ in range(256)]
    for value, colour in zip(np.linspace(0, 1, len(colours)), colours):
        table.GetColor(value, colour)
    return ScalarMappable(Normalize(0, 1), ListedColormap(colours))


def _plot(place: SubplotSpec, runs: list[Run]) -> None:
    charts = place.subgridspec(len(CURVES), 1, hspace=0.32).subplots(sharex=True)
    for axes, (title, (_, key)) in zip(charts, CURVES.items()):
        for run in runs:
            values = np.array([row[key] for row in run.history], dtype=float)
            axes.plot(values, "o-", markevery=list(pictured(run)), markersize=5,
                      color=COLOURS[run.method], label=run.method)
        axes.set_title(title, fontsize=10, loc="left")
        axes.tick_params(labelsize=9)
        axes.ticklabel_format(axis="y", useOffset=False, scilimits=(-2, 2))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="0.9")
    charts[0].legend(fontsize=9, frameon=False)
    charts[-1].xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    charts[-1].set_xlabel("Iteration; the dots are pictured", fontsize=9)


def save(compared: Comparison, path: Path) -> None:
    frames = _frames(compared)
    columns = 2 if len(frames) == 3 else 3
    rows = len(frames) // columns + 1
    notes = [line for note in compared.notes for line in textwrap.wrap(note, 54 * columns)]
    width = GAP + columns * (SIDE + GAP)
    height = rows * (CAPTION + SIDE) + FOOT + NOTE_LINE * len(notes)
    figure = Figure(figsize=(width / DPI, height / DPI), dpi=DPI)

    def corner(index: int) -> tuple[int, int]:
        """The lower left one of a frame."""
        row, column = divmod(index, columns)
        return GAP + column * (SIDE + GAP), height - (row + 1) * (CAPTION + SIDE)

    for index, frame in enumerate(frames):
        x, y = corner(index)
        figure.figimage(frame.pixels, x, y)
        middle, top = (x + SIDE / 2) / width, y + SIDE
        figure.text(middle, (top + 38) / height, frame.title, ha="center", fontsize=12)
        figure.text(middle, (top + 2) / height, frame.caption, ha="center", va="bottom",
                    fontsize=9, color="0.25")
    x, y = corner(len(frames))
    place = figure.add_gridspec(left=(x + 52) / width, right=1 - 2 * GAP / width,
                                bottom=(y + 44) / height, top=(y + SIDE + 26) / height)
    _plot(place[0], compared.runs)
    bar = figure.add_axes([0.35, (y - 20) / height, 0.3, 10 / height])
    figure.colorbar(_quality_scale(), bar, orientation="horizontal").ax.tick_params(labelsize=9)
    figure.text(0.34, (y - 15) / height, "Cell quality", ha="right", va="center", fontsize=10)
    figure.text(0.5, 4 / height, "\n".join(notes), ha="center", va="bottom", fontsize=9,
                color="0.25", parse_math=False)
    figure.savefig(path)
