"""Runs inside the GUI: sets scenes, and records what a playback script cannot check by itself."""

import json
import runpy
import subprocess
from pathlib import Path

import numpy as np
from paraview import simple, smstate, smtrace

from samples import flex, wing
from state_scene import digest, settings_of
from toolkit import data, session

RECORDS, RUNS = {}, []


def move_the_hole(path, shift=0.3):
    """The tutorial's pipeline: the mesh, and the deformed boundary."""
    mesh = session.open_file(Path(path))
    # The first Apply would set this, and so read the file again. It visits the panels in the order
    # of their addresses, so that may be after the filter has run.
    mesh.TimeArray = "None"
    hole = simple.Threshold(Input=simple.ExtractMeshBoundary(Input=mesh))
    hole.Scalars, hole.LowerThreshold, hole.UpperThreshold = ["CELLS", "BodyId"], 0, 0
    moved = simple.Transform(Input=hole)
    moved.Transform.Translate, moved.Transform.Scale = [shift, 0.1, 0], [1.4, 0.5, 1]
    return mesh, moved


def show(mesh, lines):
    simple.Show(mesh).SetRepresentationType("Surface With Edges")
    simple.Show(lines, LineWidth=4, ColorArrayName=["POINTS", ""], DiffuseColor=[1, 0, 0])
    view = simple.Render()
    view.InteractionMode, view.CameraParallelScale = "2D", 2.3
    simple.SetActiveSource(mesh)
    simple.Render()


def show_hole(shift=0.3):
    show(*move_the_hole("annulus.vtu", shift))


def show_paper():
    ring = simple.Tetrahedralize(Input=simple.Disk(
        InnerRadius=0.4, OuterRadius=1, RadialResolution=8, CircumferentialResolution=40))
    squeezed = simple.Transform(Input=simple.ExtractMeshBoundary(Input=ring))
    squeezed.Transform.Scale = [1.3, 0.7, 1]
    adapted = simple.RBFMeshAdaptation(Input=ring, DeformedBoundary=squeezed, Method="Paper",
                                       MaximumIterations=15, StopWhenQualityDrops=0)
    simple.Show(adapted)
    simple.Render()


def show_coarse_ring():
    ring = simple.Disk(InnerRadius=0.4, OuterRadius=1, RadialResolution=4)
    ring.CircumferentialResolution = 10
    fine = simple.Disk(InnerRadius=0.4, OuterRadius=1, CircumferentialResolution=500)
    show(ring, simple.ExtractMeshBoundary(Input=fine))


def show_grid():
    """Quads that lean by 27 degrees in the middle."""
    grid = simple.Calculator(
        Input=simple.Plane(XResolution=16, YResolution=16), CoordinateResults=1,
        Function="coords + iHat * cos(3.14159265359 * coordsX) * sin(6.28318530718 * coordsY) / 12")
    simple.Show(grid).SetRepresentationType("Surface With Edges")
    simple.Render().InteractionMode = "2D"


def show_arch():
    arch = simple.Calculator(Input=simple.Plane(XResolution=8, YResolution=8), CoordinateResults=1,
                             Function="coords - kHat * coordsX^2", registrationName="Arch")
    simple.Show(arch)
    simple.Render()


def set_property(name, value):
    setattr(simple.GetActiveSource(), name, value)


def show_tangle_and_overlap():
    """A square with one point pushed across its neighbours, and two squares that overlap."""
    square = simple.Plane(XResolution=8, YResolution=8)
    pushed = simple.Calculator(Input=square, CoordinateResults=1, registrationName="Tangled",
                               Function="coords + iHat * 0.2 * (mag(coords) < 0.01)")
    shifted = simple.Transform(Input=square)
    shifted.Transform.Translate = [0.8, 0.3, 0]
    show(pushed, simple.AppendDatasets(Input=[square, shifted], registrationName="Pair"))


def show_wing():
    """A wing with a made-up gradient, and its bent wall."""
    mesh = wing(16, 12, first=1e-3, far=5)
    pull = np.exp(-(mesh.points[:, :2] ** 2).sum(axis=1, keepdims=True)) * [0, 0, 1e-3]
    grid = session.through_file(mesh.grid(Adjoint=pull), Path("wing.vtu").resolve())
    wall = mesh.boundary(flex(), mesh.rim[:len(mesh.rim) // 2])
    simple.Show(session.through_file(wall, Path("wall.vtp").resolve()))
    simple.Show(grid, Representation="Outline")
    view = simple.Render()
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = [5, 1, 5], [0, 1, 0], [0, 0, 1]
    simple.SetActiveSource(grid)
    simple.Render()


def open_by_default(path):
    simple.Show(simple.OpenDataFile(path))
    simple.ResetCamera()
    simple.Render()


def activate(name):
    simple.SetActiveSource(simple.FindSource(name))


def shift_hole(shift):
    simple.FindSource("Transform1").Transform.Translate = [shift, 0.1, 0]
    simple.RenderAllViews()


def hide(name):
    simple.Hide(simple.FindSource(name))
    look_from(1, -1, 1.3, up=(0, 0, 1))


def look_from(*direction, up=(0, 1, 0)):
    view = simple.GetActiveView()
    view.InteractionMode, view.CameraViewUp = "3D" if up[2] else view.InteractionMode, up
    view.CameraPosition = np.add(view.CameraFocalPoint, direction)
    simple.ResetCamera()
    simple.Render()


def close_in(half_height):
    view = simple.GetActiveView()
    simple.GetDisplayProperties(simple.FindSource("RBFMeshAdaptation1")).SetRepresentationType(
        "Surface With Edges")
    view.CameraParallelProjection, view.CameraParallelScale = 1, half_height
    view.CameraFocalPoint, view.CameraPosition = [0, 0, 0], [0, 0, 100]
    simple.Render()


def auto_apply():
    simple.GetSettingsProxy("GeneralSettings").AutoApply = 1


def make_endless():
    proxy = simple.GetActiveSource()
    proxy.Smoother, proxy.StopWhenQualityDrops, proxy.MaximumIterations = "Laplace", 0, 100000
    proxy.GetClientSideObject().AddObserver("StartEvent", lambda *_: RUNS.append(1))


def start_trace():
    smtrace.start_trace()


def save_trace(path):
    Path(path).write_text(smtrace.stop_trace())


def save_python_state(path):
    Path(path).write_text(smstate.get_state())


def run_script(path):
    runpy.run_path(path)


def selected_values(proxy, array):
    selection = simple.ExtractSelection(Input=proxy, Selection=proxy.GetSelectionInput(0))
    values = data.values(session.fetch(selection).GetCellData(), array).tolist()
    simple.Delete(selection)
    simple.SetActiveSource(proxy)
    return values


def record(label, selected=None, name=None):
    """Notes a filter's mesh, numbers and displays, and an array of its selected cells."""
    proxy = simple.FindSource(name) if name else simple.GetActiveSource()
    names = {source: key for (key, _), source in simple.GetSources().items()}
    moves = proxy.GetDataInformation().GetPointDataInformation().GetArrayInformation("Displacement")
    displays = [r for v in simple.GetRenderViews() for r in v.Representations if r.Visibility]
    RECORDS[label] = {
        "report": json.loads(proxy.GetPropertyValue("Report")),
        "mesh": digest(proxy) if proxy.GetDataInformation().GetNumberOfPoints() else None,
        "properties": settings_of(proxy),
        "colours": [d.ColorArrayName[1] for d in displays if getattr(d, "Input", None) == proxy],
        "shown": {names[d.Input]: d.ColorArrayName[1] for d in displays if hasattr(d, "Input")},
        "legends": [d.Title for d in displays if hasattr(d, "ComponentTitle")],
        "displacement": moves and moves.GetComponentRange(0),
        "runs": len(RUNS),
        "views": sorted(view.GetXMLName() for view in simple.GetViews()),
        "active view": simple.GetActiveView().GetXMLName(),
        "remote": simple.servermanager.ActiveConnection.IsRemote(),
        "scale": [x for d in displays if getattr(d, "Input", None) == proxy and d.LookupTable
                  for x in (*d.LookupTable.RGBPoints[:4], d.LookupTable.RGBPoints[-4])],
        "focus": list(simple.GetRenderViews()[0].CameraFocalPoint),
        "selected": selected and selected_values(proxy, selected),
    }
    Path("records.json").write_text(json.dumps(RECORDS))


def screenshot(path):
    subprocess.run(["import", "-window", "root", "-trim", "+repage", f"{path}.png"], check=True)
