"""Fitting a mesh to a changed part, beside meshing that part again. Both start from its file."""

import sys
import tempfile
import time
from pathlib import Path

import gmsh

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))

import foam_cases as foam  # noqa: E402
import rbfmesh  # noqa: E402
from toolkit import cad_parts as parts  # noqa: E402
from toolkit.session import silence  # noqa: E402

PARTS = {  # the size of the cells, and the change
    parts.bracket: (1.5, dict(hole=36, bore=4, wall=11, fillet=8, pin=36)),
    parts.boss: (1.5, dict(height=26, radius=10, fillet=1.6)),
    parts.junction: (1, dict(at=38, tilt=12, branch=6)),
    parts.blade: (0.8, dict(twist=35, sweep=4)),
}


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def report(name, mesher, remeshing, fit):
    result, seconds = timed(fit)
    print(f"| {name} | {len(result.valid):,} | {result.status} "
          f"| {result.shape_preservation.min():.2f} | {seconds:.2f} | {mesher}, {remeshing:.2f} "
          f"| {seconds / remeshing:.2f} |", flush=True)


def of_gmsh(folder, part, size, change):
    def remesh():
        with parts.opened(lambda: gmsh.model.occ.importShapes(str(new))):
            parts.generate(3, size, 2)

    with silence():
        mesh = rbfmesh.read(parts.write(folder / "old.msh", part, size, 2))
        new = parts.write(folder / "new.step", part, **change)
        remeshing = timed(remesh)[1]
    report(part.__name__.title(), "Gmsh", remeshing, lambda: rbfmesh.fit(mesh, new))


def of_snappy(folder):
    old = parts.write(folder / "old.stl", foam.rounded_body, 0.1)
    new = parts.write(folder / "new.stl", foam.rounded_body, 0.1, length=2.1, rounding=0.25)
    mesh = rbfmesh.read(foam.snapped_to(folder / "old", old, 4))
    remeshing = timed(lambda: foam.snapped_to(folder / "new", new, 4))[1]
    report("Body with layers", "snappyHexMesh", remeshing, lambda: rbfmesh.fit(mesh, new, old))


print("| Part | Cells | Status | Worst cell | Fit, s | Remeshing, s | Ratio |")
print("|---|--:|---|--:|--:|--:|--:|")
with tempfile.TemporaryDirectory() as scratch:
    of_snappy(Path(scratch))
    for each, job in PARTS.items():
        of_gmsh(Path(scratch), each, *job)
    for each in parts.bracket, parts.boss:
        of_gmsh(Path(scratch), each, PARTS[each][0] / 2, PARTS[each][1])
