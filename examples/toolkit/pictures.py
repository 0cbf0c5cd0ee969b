"""Pictures of meshes, drawn by ParaView."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from paraview import simple

from .session import Proxy

INK = [0.15, 0.17, 0.22]
SEEN_FROM = np.array([0.55, 0.4, 1.0])  # in 3D; a cut removes the half towards +z


@dataclass(frozen=True)
class Panel:
    """One mesh in a picture."""

    title: str
    source: Proxy
    colour_by: str | None = None  # a cell array of the plugin's, such as Quality
    overlay: Proxy | None = None  # points or lines, drawn over the mesh in red
    curved: bool = False  # whether its cells are, so that their edges need drawing as lines
    has_cells: bool = True  # or else it is CAD, whose triangles are not shown


def bounds(source: Proxy) -> np.ndarray:
    """The lowest and the highest corner, as 2 x 3."""
    source.UpdatePipeline()
    return np.array(source.GetDataInformation().GetBounds()).reshape(3, 2).T


def cut_open(source: Proxy, height: float) -> Proxy:
    """The whole cells on the far side of the plane z = height."""
    cut = simple.Clip(Input=source, Crinkleclip=1, Invert=1)
    cut.ClipType.Origin, cut.ClipType.Normal = [0, 0, height], [0, 0, 1]
    return cut


def aim(view: Proxy, box: np.ndarray, aspect: float, above: float, below: float) -> None:
    """Looks squarely at a flat box, and obliquely at any other.

    `above` and `below` are the shares of the height to leave free, for a title and a legend.
    """
    size, centre = box[1] - box[0], box.mean(axis=0)
    flat = size.min() <= 1e-9 * size.max()
    towards = np.eye(3)[size.argmin()] if flat else SEEN_FROM / np.linalg.norm(SEEN_FROM)
    right = np.cross([0, 0, 1] if towards[1] == 1 else [0, 1, 0], towards)
    right /= np.linalg.norm(right)
    up = np.cross(towards, right)
    view.InteractionMode = "2D" if flat else "3D"
    view.CameraParallelProjection = 1
    half_height = max(0.5 * abs(up) @ size / (1 - above - below), 0.53 * abs(right) @ size / aspect)
    focus = centre + (above - below) * half_height * up
    view.CameraParallelScale, view.CenterOfRotation = half_height, centre
    view.CameraFocalPoint, view.CameraViewUp = focus, up
    view.CameraPosition = focus + 3 * np.linalg.norm(size) * towards


def add_legend(view: Proxy, array: str) -> Proxy:
    legend = simple.GetScalarBar(simple.GetColorTransferFunction(array), view)
    legend.Visibility, legend.Title, legend.ComponentTitle = 1, array, ""
    legend.Orientation, legend.WindowLocation = "Horizontal", "Any Location"
    legend.Position, legend.ScalarBarLength, legend.ScalarBarThickness = [0.25, 0.02], 0.5, 8
    legend.TitleColor = legend.LabelColor = INK
    legend.TitleFontSize = legend.LabelFontSize = 13
    braces = str(legend.LabelFormat).startswith("{")  # as from ParaView 6.1
    legend.RangeLabelFormat = legend.LabelFormat = "{:g}" if braces else "%g"
    legend.DrawBackground, legend.BackgroundColor = 1, [1, 1, 1, 0.85]
    return legend


def add_title(view: Proxy, text: Proxy) -> None:
    title = simple.Show(text, view, "TextSourceRepresentation")
    title.WindowLocation, title.Color, title.FontSize = "Upper Center", INK, 17
    title.ShowBorder, title.BorderThickness, title.Padding = "Always", 0, 4
    title.BackgroundColor = [1, 1, 1, 0.85]


def draw(panel: Panel, view: Proxy) -> None:
    """Shows the panel's meshes, with no title or legend."""
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    view.OrientationAxesVisibility = 0
    made_by = panel.source
    while panel.colour_by and made_by.GetXMLName() in ("Clip", "Cut", "TransformFilter"):
        made_by = made_by.Input
    if made_by is not panel.source:
        # The plugin makes its colour maps when one of its own filters is first shown.
        simple.Show(made_by, view).Visibility = 0
    display = simple.Show(panel.source, view)
    has_edges = panel.has_cells and not panel.curved
    display.SetRepresentationType("Surface With Edges" if has_edges else "Surface")
    if panel.curved:
        edges = simple.Show(simple.PassArrays(Input=panel.source), view)
        edges.SetRepresentationType("Wireframe")
        edges.ColorArrayName, edges.AmbientColor = ["POINTS", ""], INK
        edges.Ambient, edges.Diffuse, edges.NonlinearSubdivisionLevel = 1, 0, 3
    display.EdgeColor, display.Ambient, display.Diffuse = INK, 0.6, 0.45
    if panel.colour_by:
        simple.ColorBy(display, ("CELLS", panel.colour_by))
        display.LookupTable.RescaleTransferFunction(0, 1)  # ColorBy fits the range to the data
    else:
        display.ColorArrayName = ["POINTS", ""]
        display.AmbientColor = display.DiffuseColor = [0.88, 0.9, 0.93]
    if panel.overlay:
        overlay = simple.Show(panel.overlay, view)
        overlay.ColorArrayName = ["POINTS", ""]
        overlay.AmbientColor = overlay.DiffuseColor = [0.85, 0.1, 0.1]
        overlay.Ambient, overlay.Diffuse, overlay.PointSize, overlay.LineWidth = 1, 0, 4, 2


def side_by_side(
    panels: Sequence[Panel],
    path: Path,
    box: np.ndarray | None = None,
    size: tuple[int, int] = (480, 560),
) -> None:
    """Saves a row of panels of `size` pixels. All show `box` (2 x 3), or the whole of the meshes.

    The views stay open, so that a state saved afterwards shows the same picture.
    """
    if box is None:
        corners = np.concatenate([bounds(panel.source) for panel in panels])
        box = np.array([corners.min(axis=0), corners.max(axis=0)])
    layout, cell = simple.CreateLayout(path.stem), 0
    for index, panel in enumerate(panels):
        if index + 1 < len(panels):
            cell = layout.SplitHorizontal(cell, 1 / (len(panels) - index))
        view = simple.CreateView("RenderView")
        layout.AssignView(cell, view)
        cell += 1
        draw(panel, view)
        add_title(view, simple.Text(Text=panel.title, registrationName=panel.title))
        if panel.colour_by:
            add_legend(view, panel.colour_by)
        simple.Render(view)  # the first one resets the camera
        aim(view, box, size[0] / size[1], above=0.078, below=0.128)
    layout.SetSize(size[0] * len(panels), size[1])
    simple.SaveScreenshot(str(path), layout, SeparatorWidth=0)
