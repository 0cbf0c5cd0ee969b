"""What the optimiser costs from a mild motion to a severe one, beside interpolating and remeshing.

Run by scripts/benchmark.
"""

import time
from functools import partial

import gmsh
import numpy as np

import rbfmesh
from workloads import flexed_wing, wing

HALF_PLATE = np.array([0.5, 0.75, 0.05])


def timed(job, runs=3):
    """The last result, and the median seconds."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = job()
        seconds.append(time.perf_counter() - start)
    return result, np.median(seconds)


def mesh_plate(degrees=0):
    """Graded tetrahedra round a plate in a box. It is pitched, and raised by 0.015 a degree."""
    gmsh.clear()
    occ, field, rise = gmsh.model.occ, gmsh.model.mesh.field, 0.015 * degrees
    plate = [(3, occ.addBox(*-HALF_PLATE, *2 * HALF_PLATE))]
    occ.rotate(plate, 0, 0, 0, 0, 1, 0, np.radians(degrees))
    occ.translate(plate, 0, 0, rise)
    occ.cut([(3, occ.addBox(-3, -2, -2, 8, 4, 4))], plate)
    occ.synchronize()
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    along, across = (f"({a:f}*x+({b:f})*(z-{rise:f}))" for a, b in ((cos, -sin), (sin, cos)))
    field.setString(size := field.add("MathEval"), "F",
                    f"0.045*(1+5*max(0,sqrt({along}^2+y^2/2+2*{across}^2)-0.75))")
    field.setAsBackgroundMesh(size)
    gmsh.model.mesh.generate(3)


def current_tetrahedra():
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = coordinates.reshape(-1, 3)[np.argsort(tags)]
    nodes = np.searchsorted(np.sort(tags), gmsh.model.mesh.getElementsByType(4)[1])
    return rbfmesh.Mesh(points, {"tetra": nodes.reshape(-1, 4)})


def pitched(points, degrees):
    return rbfmesh.transform(points, rotate=(0, degrees, 0), translate=(0, 0, 0.015 * degrees))


def sound(result):
    if result.status != "Valid":
        raise SystemExit(f"error: {result.message}")
    return result


def compare(name, mesh, ids, targets, remesh=None):
    off, plain = timed(lambda: rbfmesh.Morph(mesh, ids, optimization="Off")(targets))
    result, seconds = timed(lambda: sound(rbfmesh.Morph(mesh, ids)(targets)))
    effort = result.report["optimizer"]
    share = f"{seconds / timed(remesh)[1]:.2f}" if remesh else ""
    print(f"| {name} | {seconds:.2f} | {seconds / plain:.1f} | {share} "
          f"| {result.shape_preservation.min():.2f} | {off.shape_preservation.min():.2f} "
          f"| {effort['unknowns']:,} | {effort['newton_steps']} |", flush=True)


def drag(mesh, ids, **properties):
    """The median seconds of steps of half a degree."""
    morph, angles = rbfmesh.Morph(mesh, ids, **properties), iter(np.arange(48, 60, 0.5))

    def step():
        return sound(morph(pitched(mesh.points[ids], next(angles))))
    step()
    return timed(step, 5)[1]


def main():
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    mesh_plate()
    mesh = current_tetrahedra()
    plate = np.flatnonzero((abs(mesh.points) < HALF_PLATE + 1e-9).all(axis=1))
    print("| Job | Seconds | Over Off | Over remeshing | Worst cell | Off's worst | Unknowns "
          "| Newton steps |\n|---|" + "--:|" * 7)
    for degrees in (10, 20, 30, 40, 50, 60, 80):
        compare(f"Plate, {degrees}°", mesh, plate, pitched(mesh.points[plate], degrees),
                partial(mesh_plate, degrees))
    sample = wing(32, 40)
    hexahedra = rbfmesh.Mesh(sample.points, {"hexahedron": sample.cells})
    for amount in (1, 2, 3, 4):
        compare(f"Wing, bent × {amount}", hexahedra, sample.rim,
                flexed_wing(amount)(sample.points[sample.rim]))

    thorough, seconds = timed(lambda: rbfmesh.Morph(mesh, plate, good_shape=0.98)(
        pitched(mesh.points[plate], 40)), 1)
    print(f"\nThe plate has {len(thorough.valid):,} tetrahedra. At 40°, GoodShape = 0.98 gives "
          f"{thorough.shape_preservation.min():.2f} in {seconds:.1f} s.")
    print(f"Near 50°, a step of 0.5° takes {drag(mesh, plate):.2f} s, "
          f"and {drag(mesh, plate, warm_start=True):.2f} s with WarmStart.")


if __name__ == "__main__":
    main()
