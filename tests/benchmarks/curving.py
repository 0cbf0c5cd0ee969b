"""RBF Mesh Curving beside Gmsh's high-order optimisers, on the same straight meshes.

Run with pvpython and RBFMESH_PLUGIN set. Arguments pick jobs by a part of their names.
"""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import gmsh
import numpy as np

import rbfmesh
from workloads import simple
from gmsh_cells import current_mesh
from toolkit import cad_parts as parts
from toolkit.session import silence


def ring(quads, fine):
    """12 segments round the unit circle, with a first layer of 1e-4. Returns the wall's arcs."""
    geo, angles = gmsh.model.geo, np.pi / 2 * np.arange(4)
    centre = geo.addPoint(0, 0, 0)
    points = [[geo.addPoint(r * np.cos(a), r * np.sin(a), 0) for a in angles] for r in (1, 4)]
    arcs = [[geo.addCircleArc(p[k], centre, p[(k + 1) % 4]) for k in range(4)] for p in points]
    spokes = [geo.addLine(*ends) for ends in zip(*points)]
    for k in range(4):
        loop = geo.addCurveLoop([spokes[k], arcs[1][k], -spokes[(k + 1) % 4], -arcs[0][k]])
        sector = geo.addPlaneSurface([loop])
        geo.mesh.setTransfiniteCurve(spokes[k], 17, "Progression", 1.89)
        geo.mesh.setTransfiniteSurface(sector)
        for circle in arcs:
            geo.mesh.setTransfiniteCurve(circle[k], 1201 if fine else 4)
        if quads:
            geo.mesh.setRecombine(2, sector)
    geo.synchronize()
    return arcs[0] + arcs[1]


def set_size(size):
    gmsh.model.occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    return [-1]


def ball(fine):
    gmsh.model.occ.addSphere(0, 0, 0, 1)
    return set_size(0.02 if fine else 0.058)


def packed_bed(fine):
    """A box round 5 x 5 x 5 spheres with narrow gaps, where curving the walls alone folds cells."""
    occ = gmsh.model.occ
    spheres = [(3, occ.addSphere(*centre, 0.47)) for centre in np.ndindex(5, 5, 5)]
    occ.cut([(3, occ.addBox(-0.6, -0.6, -0.6, 5.2, 5.2, 5.2))], spheres)
    return set_size(0.05 if fine else 0.18)


JOBS = {  # the model, its dimension, and the order
    "ring of quads": (partial(ring, True), 2, 4),
    "ring of triangles": (partial(ring, False), 2, 3),
    "ball": (ball, 3, 2),
    "packed bed": (packed_bed, 3, 2),
}


CAD_JOBS = {  # the part, and the size of its cells
    "boss": (parts.boss, 5),
    "rounded block": (partial(parts.soap, rounding=2), 8),
    "pipe junction": (parts.junction, 5),
    "flange": (parts.flange, 9),
}


def generate(build, dimension, fine=False):
    gmsh.clear()
    gmsh.option.setNumber("Mesh.MeshSizeMax", 1e22)
    walls = build(fine)
    gmsh.model.mesh.generate(dimension)
    return walls


def report(name, order, tool, source, seconds):
    checked = simple.MeshValidity(Input=source)
    checked.UpdatePipeline()
    cells = checked.GetDataInformation().GetNumberOfCells()
    inverted = checked.FieldData["InvertedCells"].GetRange()[0]
    least = checked.CellData["ScaledJacobian"].GetRange()[0]
    print(f"| {name} | {cells:,} | {order} | {tool} | {inverted:.0f} | {least:.3f} "
          f"| {seconds:.2f} |", flush=True)


def compare(name, build, dimension, order):
    target = current_mesh(dimension - 1, generate(build, dimension - 1, fine=True))
    generate(build, dimension)
    curved = simple.RBFMeshCurving(Input=current_mesh(dimension), TargetSurface=target, Order=order)
    start = time.perf_counter()
    curved.UpdatePipeline()
    seconds = time.perf_counter() - start
    if curved.Status not in ("Valid", "Inverted"):
        sys.exit(curved.StatusMessage)
    report(name, order, "RBFMesh", curved, seconds)
    for optimiser in ("HighOrder", "HighOrderElastic"):
        start = time.perf_counter()
        gmsh.model.mesh.setOrder(order)
        tool = f"Gmsh {optimiser}"
        try:
            gmsh.model.mesh.optimize(optimiser)
        except Exception:  # Gmsh raises no narrower kind, and leaves its best mesh
            tool += ", which reports failure"
        seconds = time.perf_counter() - start
        report(name, order, tool, current_mesh(dimension), seconds)
        generate(build, dimension)


def compare_on_cad(folder, name, part, size, order):
    with silence():
        step = parts.write(folder / "part.step", part)
        with parts.opened(part):
            parts.generate(3, size, round_circle=0)
            gmsh.write(str(folder / "straight.msh"))
            start = time.perf_counter()
            gmsh.model.mesh.setOrder(order)
            gmsh.model.mesh.optimize("HighOrder")
            seconds = time.perf_counter() - start
            gmsh.write(str(folder / "curved.msh"))
    ours = rbfmesh.curve(rbfmesh.read(folder / "straight.msh"), step, order=order)
    theirs = rbfmesh.read(folder / "curved.msh")
    gap = rbfmesh.curve(theirs, step, order=order, optimization="Off").report["curving"]
    print(f"| {name} | {len(ours.valid):,} | {order} | {ours.scaled_jacobian.min():.2f} "
          f"| {rbfmesh.check(theirs).scaled_jacobian.min():.2f} "
          f"| {ours.report['curving']['distance_between_nodes']:.3f} "
          f"| {gap['distance_before']:.3f} | {ours.report['seconds']:.1f} | {seconds:.1f} |",
          flush=True)


def chosen(jobs):
    return [(name, job) for name, job in jobs.items()
            if any(part in name for part in sys.argv[1:] or [""])]


def main():
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    print(f"Gmsh {gmsh.option.getString('General.Version')}\n")
    print("| Mesh | Cells | Order | Tool | Inverted | Least ScaledJacobian | Seconds |")
    print("|---|--:|--:|---|--:|--:|--:|")
    for name, job in chosen(JOBS):
        compare(name, *job)
    gmsh.finalize()
    print("\n| Part | Cells | Order | Least ScaledJacobian | Gmsh | Distance | Gmsh | Seconds "
          "| Gmsh |\n|---|" + "--:|" * 8)
    with tempfile.TemporaryDirectory() as scratch:
        for name, job in chosen(CAD_JOBS):
            for order in 2, 3:
                compare_on_cad(Path(scratch), name, *job, order)


if __name__ == "__main__":
    main()
