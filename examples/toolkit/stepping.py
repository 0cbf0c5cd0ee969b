"""A comparison as ParaView's views, in which the animation steps through the iterations."""

from __future__ import annotations

from paraview import servermanager, simple

from . import pictures, session
from .comparison import COLOURS, CURVES, Comparison, Run
from .session import Proxy

MESH_SHARE = 0.64  # of the height; the charts have the rest
ASPECT = 1.3  # of a mesh's view in a small window


def _mesh_view(compared: Comparison, panel: pictures.Panel, title: Proxy) -> Proxy:
    view = simple.CreateView("RenderView")
    pictures.draw(panel, view)
    pictures.add_title(view, title)
    if panel.colour_by:
        legend = pictures.add_legend(view, panel.colour_by)
        legend.Orientation, legend.Position = "Vertical", [0.86, 0.25]  # these views are wide
    pictures.aim(view, compared.box, ASPECT, above=0.11, below=0.03)
    return view


def _chart(title: str, column: str, runs: list[Run]) -> Proxy:
    view = simple.CreateView("XYChartView")
    view.LeftAxisTitle, view.BottomAxisTitle = title, "Iteration"
    view.LeftAxisTitleFontSize = view.BottomAxisTitleFontSize = 14
    view.LeftAxisLabelFontSize = view.BottomAxisLabelFontSize = 11
    view.LeftAxisTitleBold = view.BottomAxisTitleBold = 0
    view.LegendLocation = "BottomRight"
    for run in runs:
        line = simple.Show(simple.OutputPort(run.proxy, 1), view, "XYChartRepresentation")
        line.AttributeType = "Row Data"
        line.SeriesVisibility, line.SeriesLabel = [column], [column, run.method]
        line.SeriesColor = [column, *map(str, COLOURS[run.method])]
    return view


def _step(proxy: Proxy, name: str, iterations: list[int], last: int) -> None:
    """Gives a property the value k from time k, for each k of `iterations`."""
    # Each step comes half a frame early, so that rounding cannot make a frame miss it.
    steps = [(max(0, k - 0.5) / last, k) for k in iterations] + [(1, iterations[-1])]
    frames = [
        simple.CompositeKeyFrame(KeyTime=time, KeyValues=[k], Interpolation="Boolean")
        for time, k in steps
    ]
    for index, frame in enumerate(frames):  # a state holds only what is registered
        servermanager.ProxyManager().RegisterProxy("animation", f"{name}{index}", frame)
    simple.GetAnimationTrack(name, index=0, proxy=proxy).KeyFrames = frames


def _animate(run: Run, counter: Proxy) -> None:
    """One frame for each iteration up to the result. From there, Play starts again at 0."""
    last = max(run.report["best_iteration"], run.report["shown_iteration"])
    if last == 0:
        return
    scene = simple.GetAnimationScene()
    simple.GetTimeTrack().Enabled = 0  # a reader with time steps must not move on, and solve again
    scene.PlayMode, scene.NumberOfFrames = "Sequence", last + 1
    scene.StartTime, scene.EndTime, scene.LockStartTime, scene.LockEndTime = 0, last, 1, 1
    scene.AnimationTime = run.report["shown_iteration"]
    iterations = [k for k in run.kept if k <= last]
    _step(run.proxy, "ShowIteration", iterations, last)
    _step(counter, "Shift", iterations, last)


def set_up(compared: Comparison) -> None:
    """Paper beside Robust, or else the input beside the only run, above charts of quality."""
    stepped = compared.runs[0]
    counter = simple.AnnotateTimeFilter(
        Input=stepped.proxy, Format=f"{stepped.method}, iteration {{time:.0f}}", Scale=0,
        Shift=stepped.report["shown_iteration"], registrationName="Iteration",
    )
    sides = [(pictures.Panel("", compared.visible(stepped.proxy), "Quality"), counter)]
    if len(compared.runs) == 2:
        other = pictures.Panel("Robust, the default", compared.visible(compared.runs[1].proxy),
                               "Quality")
    else:
        other = pictures.Panel("Input", compared.visible(compared.mesh), overlay=compared.boundary)
    title = simple.Text(Text=other.title, registrationName="Title")
    sides.insert(len(compared.runs) - 1, (other, title))
    with session.silence():  # a tangled mesh would warn again
        views = [_mesh_view(compared, *side) for side in sides]
        views += [_chart(name, column, compared.runs) for name, (column, _) in CURVES.items()]
        _animate(stepped, counter)
    views[-1].ShowLegend = 0  # the first chart's serves both
    simple.AddCameraLink(views[0], views[1], "Cameras")
    layout = simple.CreateLayout("Iterations")
    top = layout.SplitVertical(0, MESH_SHARE)
    for row, (left, right) in enumerate((views[:2], views[2:])):
        cell = layout.SplitHorizontal(top + row, 0.5)
        layout.AssignView(cell, left)
        layout.AssignView(cell + 1, right)
    simple.SetActiveView(views[0])
    simple.SetActiveSource(stepped.proxy)
