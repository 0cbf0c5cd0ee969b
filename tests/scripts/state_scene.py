"""A pipeline with all the filters, and every property off its default.

In pvpython:
  state_scene.py save      writes scene.pvsm, state.py and trace.py, and describes the pipeline
  state_scene.py FILE      loads one of those, and describes the pipeline
"""

import hashlib
import json
import runpy
import sys
from pathlib import Path

from paraview import simple, smstate, smtrace

import decks
from toolkit import cad_parts, data, session

# The thirds and sevenths need all 17 digits.
SHARED = dict(ShowIteration=0, OutputPointsPrecision="Single", IterateMemory=64,
              DenseSolveMemory=512, NumberOfThreads=1, FeatureAngle=50 + 1 / 3)
VERSION_01 = {
    "Robust": dict(
        TargetConditionNumber=1e11 / 3, Falloff=8 / 7, BoundaryThickness=1 / 70,
        MatchArray="vtkOriginalPointIds", MaximumIterations=4, Optimization="Ideal Shape",
        UnlistedBoundary="Fixed", Tessellation="Delaunay",
    ),
    "Paper": dict(
        Method="Paper", ShapeParameter=5 / 7, UpdateScale=1e-5 / 3, MaximumIterations=3,
        StopWhenQualityDrops=0, DataSiteFraction=6 / 7, RandomSeed=5, Tessellation="Keep",
    ),
    "Laplace": dict(Smoother="Laplace", **SHARED),
    "Curved": dict(Order=3, SnapDistance=1 / 7, Optimization="Ideal Shape"),
    "Snapped": dict(Order=1, **SHARED),
    "Validity": dict(NumberOfThreads=1),
    "Boundary": dict(FeatureAngle=44 + 1 / 7, NumberOfThreads=1),
}
SHAPING = dict(Offset=1 / 70, BumpCenter=[2 / 3, 0, 0], BumpRadius=4 / 7, BumpHeight=1 / 30,
               LatticeSize=[4, 2, 1], LatticeBounds=[0, 13 / 7, 0, 1, 0, 0],
               LatticeMoves=[1, 1, 0, 0, 1 / 7, 0, 2, 0, 0, 1 / 30, 0, 0], RampSteps=3,
               RampTimes=[-1 / 3, 1 / 7])
VERSION_02 = VERSION_01 | {
    "Quadratic": dict(CellTypes="Quadratic", Criterion="Finite Element", FitInterfaces=0),
    "Volumes": dict(Criterion="Finite Volume"),
    "Repair": dict(Criterion="Finite Volume", UnlistedBoundary="Slide", FeatureAngle=30,
                   ShowIteration=0, NumberOfThreads=1),
    "Bound": dict(PatchRoles=["0", "Follow", "1", "Slide"], Periodicity="Detect",
                  RigidCells="Inner", GoodShape=6 / 7, Criterion="Finite Volume"),
    "Gradient": dict(VolumeSensitivity="Adjoint", MatchArray="vtkOriginalPointIds",
                     UnlistedBoundary="Fixed", PatchRoles=["1", "Slide"], Periodicity="Off",
                     RigidCells="Inner", FeatureAngle=30, Criterion="Finite Element",
                     Optimization="Off", GoodShape=6 / 7, NumberOfThreads=1),
    "Reader": dict(FileName=str(Path("channel.su2").resolve())),
    "Table": dict(FileName=str(Path("corner.csv").resolve())),
    "Patches": dict(Patches=["floor", "Fläche"], Translate=[1 / 3, 0, 0], Rotate=[0, 0, 1 / 7],
                    Scale=[1, 8 / 7, 1], Origin=[2 / 3, 0, 0], FeatureAngle=30, NumberOfThreads=1,
                    **SHAPING),
}
DESIGN = '{"motions": [\n  {"name": "wall\'s", "type": "offset", "patches": "Fläche"}]}'
DIMENSION = '{"motions": [{"name": "height", "type": "thickness", "patches": "@1,0"}]}'
LIMITS = dict(MaxNonOrthogonality=80 + 1 / 3, MaxSkewness=30 / 7, MinScaledJacobian=1 / 70)
CONDITIONS = dict(PatchRoles=["0", "Fixed"], Periodicity="Off", RigidCells="Inner")
NEW_IN_03 = {
    "Bound": dict(WarmStart=1, TimeLimit=3600 + 1 / 3, **LIMITS),
    "Curved": dict(TimeLimit=3600, TargetScale=1, **LIMITS),
    "Part": dict(FileName=str(Path("plate.step").resolve())),
    "Fitted": dict(Patches=["0", "1"], Landmarks=[1, 0, 0, 1 + 1 / 70, 0, 0], TargetScale=1,
                   UnlistedBoundary="Slide", Criterion="Finite Element", Optimization="Off",
                   GoodShape=6 / 7, TimeLimit=3600, **SHARED, **CONDITIONS, **LIMITS),
    "Snapped": dict(UnlistedBoundary="Slide", **CONDITIONS),
    "Repair": dict(TimeLimit=3600, **CONDITIONS, **LIMITS),
    "Volumes": LIMITS,
    "Gradient": LIMITS,
    "Improved": dict(VERSION_02["Repair"], TimeLimit=3600, **CONDITIONS, **LIMITS),
    "Layers": dict(Patches=["floor"], FirstHeight=1 / 7, HeightArray="Height", FeatureAngle=30,
                   Criterion="Finite Volume", ShowIteration=0, NumberOfThreads=1, TimeLimit=3600,
                   **LIMITS),
    "Patches": dict(DisplacementTable=str(Path("beam.csv").resolve())),
    "Later": dict(Patches=["@1,0"], Offset=1 / 70),
    "Drawn": dict(Design=DIMENSION, Values=["height", "1.25"]),
    "Opened": dict(FileName=str(Path("design.json").resolve()), ShowIteration=0, NumberOfThreads=1),
    "Typed": dict(Design=DESIGN, Values=["wall's", "0.1"], Properties=["Optimization", "Off"],
                  RangesOf=["wall's"], LeastShape=6 / 7, VolumeSensitivity="Adjoint"),
    "Mapped": dict(Displacements="Adjoint", Rotations="Adjoint", Forces="Adjoint",
                   ScaleFactor=1 / 70, Linear=1, NumberOfThreads=1),
}
VERSION_03 = {name: VERSION_02.get(name, {}) | NEW_IN_03.get(name, {})
              for name in VERSION_02 | NEW_IN_03}
SETTINGS = VERSION_03


def create(kind, name, **inputs):
    """Outside the GUI, a trace records only the properties that a filter is made with."""
    return kind(registrationName=name, **inputs, **SETTINGS[name])


def build():
    disk = simple.Disk(InnerRadius=0.4, OuterRadius=1, RadialResolution=5,
                       CircumferentialResolution=24)
    mesh = simple.Triangulate(Input=disk)
    boundary = create(simple.ExtractMeshBoundary, "Boundary", Input=mesh)
    moved = simple.Calculator(Input=boundary, registrationName="Moved", CoordinateResults=1,
                              Function="coords + iHat * coordsY^2 / 4")
    for name in ("Robust", "Paper", "Laplace"):
        create(simple.RBFMeshAdaptation, name, Input=mesh, DeformedBoundary=moved)
    labelled = simple.Calculator(Input=mesh, AttributeType="Cell Data", ResultArrayName="Inner",
                                 Function="0")
    create(simple.RBFMeshAdaptation, "Bound", Input=labelled, DeformedBoundary=moved)
    solved = simple.Calculator(Input=labelled, ResultArrayName="Adjoint", Function="coords")
    create(simple.BoundarySensitivity, "Gradient", Input=solved, DeformedBoundary=moved)
    circles = simple.ExtractMeshBoundary(
        Input=simple.Disk(InnerRadius=0.4, OuterRadius=1, CircumferentialResolution=500)
    )
    for name in ("Snapped", "Quadratic", "Curved"):
        curved = create(simple.RBFMeshCurving, name, Input=labelled, TargetSurface=circles)
    create(simple.CADReader, "Part")
    create(simple.RBFMeshFit, "Fitted", Input=labelled, Target=moved, Source=circles)
    create(simple.MeshValidity, "Validity", Input=curved)
    create(simple.MeshValidity, "Volumes", Input=mesh)
    create(simple.MeshRepair, "Repair", Input=labelled)
    channel = create(simple.SolverMeshReader, "Reader")
    create(simple.ImproveMesh, "Improved", Input=labelled)
    create(simple.RespaceLayers, "Layers",
           Input=simple.Calculator(Input=channel, ResultArrayName="Height", Function="0.1"))
    create(simple.BoundaryFromTable, "Table", Input=channel)
    earlier = create(simple.MoveBoundary, "Patches", Input=channel)
    create(simple.MoveBoundary, "Later", Input=channel, EarlierMotion=earlier)
    create(simple.RBFMeshDesign, "Drawn", Input=channel)
    create(simple.RBFMeshDesign, "Opened", Input=channel)
    flow = simple.Calculator(Input=channel, ResultArrayName="Adjoint", Function="coords")
    create(simple.RBFMeshDesign, "Typed", Input=flow)
    create(simple.MapDisplacements, "Mapped", Input=simple.ExtractMeshBoundary(Input=solved),
           Structure=solved)


def settings_of(proxy):
    """All properties but the inputs and the outcome."""
    return {
        key: proxy.GetProperty(key).GetData() for key in proxy.ListProperties()
        if not proxy.GetProperty(key).SMProperty.IsA("vtkSMInputProperty")
        and not proxy.GetProperty(key).SMProperty.GetInformationOnly()
        and not proxy.GetProperty(key).SMProperty.GetIsInternal()
    }


def digest(proxy):
    """Stands for every bit of the mesh's points and cells."""
    mesh = session.fetch(proxy)
    cells = mesh.GetPolys() if mesh.IsA("vtkPolyData") else mesh.GetCells()
    nodes = bytes(memoryview(cells.GetConnectivityArray())) if cells.GetNumberOfCells() else b""
    return hashlib.sha256(data.points(mesh).tobytes() + nodes).hexdigest()


def write_files(folder):
    (folder / "channel.su2").write_text(decks.su2_channel())
    (folder / "corner.csv").write_text("id,x,y\n0,-0.1,0\n")
    (folder / "beam.csv").write_text("x,y,dx,dy\n0,0.5,0,0\n2,0.5,0,0.1\n")
    cad_parts.write(folder / "plate.step", cad_parts.link)
    (folder / "design.json").write_text(DESIGN)


def save():
    write_files(Path())
    smtrace.start_trace()
    build()
    Path("trace.py").write_text(smtrace.stop_trace())
    Path("state.py").write_text(smstate.get_state(source_set=list(simple.GetSources().values())))
    simple.SaveState("scene.pvsm")


def main(step):
    if step == "save":
        save()
    elif step.endswith(".py"):
        runpy.run_path(step)
    else:
        simple.LoadState(step)
    proxies = {name: simple.FindSource(name) for name in SETTINGS}
    description = {name: [settings_of(proxy), digest(proxy)] for name, proxy in proxies.items()}
    Path("description.json").write_text(json.dumps(description))


if __name__ == "__main__":
    main(sys.argv[1])
