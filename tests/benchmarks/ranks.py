"""Time and memory of RBF Mesh Adaptation on one, two and four single-threaded MPI ranks.

usage: scripts/benchmark ranks

The mesh is the wing of a million points, cut across its chord. Then a cube of tetrahedra, and a
thin plate with as many cells and far more boundary, tell the cost of a cell, which the ranks share,
from the cost of a boundary point, which each of them bears.
"""

import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parents[1]


def wing_piece(rank, ranks):
    from workloads import flexed_wing, wing

    mesh = wing(72, 64)
    order = mesh.centres[:, 0].argsort(kind="stable")
    grid, numbers = mesh.part(np.sort(np.array_split(order, ranks)[rank]))
    return grid, mesh.points[np.intersect1d(numbers, mesh.rim)], flexed_wing(1)


def slab(rank, ranks, nx, ny, nz):
    from workloads import part_of
    from samples import bend, box

    first, last = (nz * k // ranks for k in (rank, rank + 1))
    mesh = box(nx, ny, last - first).simplices()
    lattice = np.rint(mesh.points * [nx, ny, last - first]) + [0, 0, first]
    mesh = mesh.moved(lambda _: lattice / nx)
    is_rim = ((lattice == 0) | (lattice == [nx, ny, nz])).any(axis=1)
    return mesh.grid(), mesh.points[is_rim], part_of(bend, 0.3)


def work(*divisions):
    """One rank's part of a run. Rank 0 prints the figures."""
    from mpi4py import MPI
    from workloads import forget_peak_memory, memory, simple, source
    from toolkit import data

    world = MPI.COMM_WORLD
    grid, rest, motion = (slab if divisions else wing_piece)(world.rank, world.size, *divisions)
    proxy = simple.RBFMeshAdaptation(
        Input=source(grid), NumberOfThreads=1,
        DeformedBoundary=source(data.point_cloud(rest, Displacement=motion(rest) - rest)))
    forget_peak_memory()
    before = memory("VmRSS")
    world.Barrier()
    start = time.perf_counter()
    proxy.UpdatePipeline()
    seconds = max(world.allgather(time.perf_counter() - start))
    peak = max(world.allgather(memory("VmHWM") - before))
    if world.rank == 0:
        report = json.loads(proxy.GetPropertyValue("Report"))
        print("FIGURES", json.dumps(dict(report, seconds=seconds, bytes=peak)))


def measure(ranks, *divisions):
    command = [TESTS / "mpi" / "launch", "mpiexec", "-n", str(ranks), "pvbatch", "--symmetric",
               "--dr", "--", __file__, "work", *map(str, divisions)]
    output = subprocess.check_output(command, text=True)
    figures = json.loads(re.search("FIGURES (.*)", output)[1])
    if figures["status"] != "Valid":
        sys.exit(f"error: {figures['message']}")
    return figures


def main():
    # In turns, so that a change in the machine's speed falls on all alike.
    turns = [{ranks: measure(ranks) for ranks in (1, 2, 4)} for _ in range(3)]
    runs = {ranks: sorted((turn[ranks] for turn in turns), key=lambda run: run["seconds"])[1]
            for ranks in turns[0]}
    one, cores = runs[1], len(os.sched_getaffinity(0))
    print("{points:,} points,".format(**one["mesh"]),
          f"{one['matching']['points']:,} given; {cores} cores\n")
    print("| Ranks | Seconds | Speed-up | Peak MB of a rank, above its input | Worst shape |")
    print("|---|---|---|---|---|")
    for ranks, run in runs.items():
        gain = f"{one['seconds'] / run['seconds']:.2f}" if ranks <= cores else "too few cores"
        print(f"| {ranks} | {run['seconds']:.2f} | {gain} | {run['bytes'] / 1e6:.0f} | "
              f"{run['worst_shape_preservation']:.4f} |")
    both = measure(2, 80, 80, 80), measure(2, 320, 5, 320)
    sizes = [[run["mesh"]["cells"] / 2, run["matching"]["points"]] for run in both]
    costs = np.linalg.solve(sizes, [[run["bytes"], 1e6 * run["seconds"]] for run in both])
    print("\n| Cost to a rank | Bytes | Microseconds |\n|---|---|---|")
    for name, (size, duration) in zip(("A tetrahedron of its piece", "A boundary point"), costs):
        print(f"| {name} | {size:.0f} | {duration:.2f} |")


if __name__ == "__main__":
    (work if sys.argv[1:] else main)(*map(int, sys.argv[2:]))
