"""Time and memory of RBF Mesh Adaptation on one, two and four single-threaded MPI ranks.

usage: scripts/benchmark ranks

The mesh is a cube of n^3 x 6 tetrahedra, of which each rank makes only its own slab; n is this
script's argument, or 80. A thin plate with as many cells and far more boundary then tells the cost
of a cell, which the ranks share, from the cost of a boundary point, which each of them bears.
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


def work(nx, ny, nz):
    """One rank's part of a run. Rank 0 prints the figures."""
    from mpi4py import MPI
    from workloads import forget_peak_memory, memory, simple, source
    from samples import bend, box
    from toolkit import data

    world = MPI.COMM_WORLD
    first, last = (nz * rank // world.size for rank in (world.rank, world.rank + 1))
    slab = box(nx, ny, last - first).simplices()
    lattice = np.rint(slab.points * [nx, ny, last - first]) + [0, 0, first]
    slab = slab.moved(lambda _: lattice / nx)
    rest = slab.points[((lattice == 0) | (lattice == [nx, ny, nz])).any(axis=1)]
    proxy = simple.RBFMeshAdaptation(
        Input=source(slab.grid()), NumberOfThreads=1,
        DeformedBoundary=source(data.point_cloud(rest, Displacement=bend(rest) - rest)))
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
               "--dr", "--", __file__, *map(str, divisions)]
    output = subprocess.check_output(command, text=True)
    figures = json.loads(re.search("FIGURES (.*)", output)[1])
    if figures["status"] != "Valid":
        sys.exit(f"error: {figures['message']}")
    return figures


def main(n=80):
    # In turns, so that a change in the machine's speed falls on all alike.
    turns = [{ranks: measure(ranks, n, n, n) for ranks in (1, 2, 4)} for _ in range(3)]
    runs = {ranks: sorted((turn[ranks] for turn in turns), key=lambda run: run["seconds"])[1]
            for ranks in turns[0]}
    cube, cores = runs[1], len(os.sched_getaffinity(0))
    print("{cells:,} tetrahedra, {points:,} points,".format(**cube["mesh"]),
          f"{cube['matching']['points']:,} on the boundary; {cores} cores\n")
    print("| Ranks | Seconds | Speed-up | Peak MB of a rank, above its input | Worst shape |")
    print("|---|---|---|---|---|")
    for ranks, run in runs.items():
        gain = f"{cube['seconds'] / run['seconds']:.2f}" if ranks <= cores else "too few cores"
        print(f"| {ranks} | {run['seconds']:.2f} | {gain} | {run['bytes'] / 1e6:.0f} | "
              f"{run['worst_shape_preservation']:.4f} |")
    both = runs[2], measure(2, 4 * n, max(2, n // 16), 4 * n)
    sizes = [[run["mesh"]["cells"] / 2, run["matching"]["points"]] for run in both]
    costs = np.linalg.solve(sizes, [[run["bytes"], 1e6 * run["seconds"]] for run in both])
    print("\n| Cost to a rank | Bytes | Microseconds |\n|---|---|---|")
    for name, (size, duration) in zip(("A tetrahedron of its piece", "A boundary point"), costs):
        print(f"| {name} | {size:.0f} | {duration:.2f} |")


if __name__ == "__main__":
    (work if len(sys.argv) == 4 else main)(*map(int, sys.argv[1:]))
