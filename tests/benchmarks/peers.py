"""RBF Mesh Adaptation beside SciPy, which only interpolates. Run by scripts/benchmark."""

import time

import numpy as np
from scipy.interpolate import RBFInterpolator

from workloads import (
    adaptation, block, boundary_layer, discard, flap, flexed_wing, hybrid, part_of, seconds_of,
    source, twist, wing,
)
from toolkit import data


def with_rbfmesh(mesh, motion):
    """The points, and the median seconds of a first Apply and of a further one."""
    runs = []
    while len(runs) < 5 and np.sum(runs) < 15:
        proxy = adaptation(mesh, motion)
        first = seconds_of(proxy)
        points = data.points(proxy.GetClientSideObject().GetOutputDataObject(0)).copy()
        proxy.DeformedBoundary = source(mesh.boundary(part_of(motion, 0.95)))
        runs.append([first, seconds_of(proxy)])
        discard(proxy)
    return points, np.median(runs, axis=0)


def with_scipy(mesh, motion):
    d = 3 if mesh.points[:, 2].any() else 2
    sites, points = mesh.points[mesh.rim], mesh.points.copy()
    moves = motion(sites) - sites
    start = time.perf_counter()
    points[:, :d] += RBFInterpolator(sites[:, :d], moves[:, :d])(points[:, :d])
    return points, time.perf_counter() - start


def compare(name, mesh, motion):
    ours, (first, further) = with_rbfmesh(mesh, motion)
    theirs, seconds = with_scipy(mesh, motion)
    print(f"| {name} | {len(ours):,} | {len(mesh.rim):,} | {first:.3g} | {further:.3g} "
          f"| {seconds:.3g} | {seconds / first:.1f} | {seconds / further:.1f} "
          f"| {mesh.shapes(ours).min():.3f} | {mesh.shapes(theirs).min():.3f} |", flush=True)


print("| Job | Points | Given | First, s | Further, s | SciPy, s | SciPy / first | SciPy / further "
      "| Worst shape | SciPy's |")
print("|---|" + "--:|" * 9)
compare("Wing", wing(32, 40), flexed_wing(1))
compare("Hybrid wing", hybrid(wing(32, 40), 28), flexed_wing(1))
compare("Wing, bent three times as far", wing(32, 40), flexed_wing(3))
compare("Airfoil", boundary_layer(200, 60), flap)
compare("Airfoil", boundary_layer(2000, 100), flap)
compare("Twisted block", block(41), twist())
