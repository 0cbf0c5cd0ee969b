"""How RBF Mesh Adaptation scales with size, reuse and threads. Run by scripts/benchmark."""

import time
from collections import Counter

import numpy as np

import rbfmesh
from workloads import (
    adaptation, discard, flexed_wing, forget_peak_memory, memory, seconds_of, source, wing,
)


def row(work, measured, ratio):
    print(f"| {work} | {measured} | {ratio} |", flush=True)


def applies(mesh, **properties):
    """Seconds of a first Apply and of a second with new targets, and the first's peak bytes."""
    proxy = adaptation(mesh, flexed_wing(1), **properties)
    forget_peak_memory()
    before = memory("VmRSS")
    first = seconds_of(proxy)
    peak = memory("VmHWM") - before
    proxy.DeformedBoundary = source(mesh.boundary(flexed_wing(0.95)))
    second = seconds_of(proxy)
    discard(proxy)
    return first, second, peak


def abort_delay(mesh, after):
    """From pressing Abort, `after` seconds into a run, to its end. As in the GUI, the press is
    noticed only during a progress event."""
    proxy = adaptation(mesh, flexed_wing(1))
    algorithm, pressed = proxy.GetClientSideObject(), time.perf_counter() + after
    observer = algorithm.AddObserver(
        "ProgressEvent", lambda *_: algorithm.SetAbortExecute(int(time.perf_counter() > pressed)))
    proxy.UpdatePipeline()
    delay = time.perf_counter() - pressed
    algorithm.RemoveObserver(observer)
    discard(proxy)
    return delay


def stage_seconds(proxy):
    """The time of one Apply under each name that the progress bar shows."""
    algorithm, events = proxy.GetClientSideObject(), []
    observer = algorithm.AddObserver(
        "ProgressEvent",
        lambda *_: events.append((algorithm.GetProgressText(), time.perf_counter())))
    seconds_of(proxy)
    algorithm.RemoveObserver(observer)
    stages = Counter()
    for (stage, start), (_, end) in zip(events, events[1:]):
        stages[stage or "Other"] += end - start
    return stages


def print_stages(mesh):
    proxy = adaptation(mesh, flexed_wing(1))
    first = stage_seconds(proxy)
    proxy.DeformedBoundary = source(mesh.boundary(flexed_wing(0.95)))
    second = stage_seconds(proxy)
    print("\n| Stage | First Apply, s | Further, s |\n|---|--:|--:|")
    for stage in first:
        row(stage, f"{first[stage]:.2f}", f"{second[stage]:.2f}")


def derivative_times(mesh, amount, label):
    """Rows for the first vjp after a call, which also linearises, and for a further one."""
    morph = rbfmesh.Morph(rbfmesh.Mesh(mesh.points, {"hexahedron": mesh.cells}), mesh.rim)
    morph(flexed_wing(0.95 * amount)(mesh.points[mesh.rim]))
    call = morph(flexed_wing(amount)(mesh.points[mesh.rim])).report["seconds"]
    for name in "First vjp", "Further vjp":
        start = time.perf_counter()
        morph.vjp(mesh.points)
        yield f"{name} against a further call{label}", time.perf_counter() - start, call


def main():
    small, large = wing(32, 40), wing(72, 64)
    print(f"{len(large.points):,} points\n\n| Work | Measured | Ratio |\n|---|---|--:|")
    *fresh, peak = applies(large)
    row("Peak memory above the input", f"{peak / 1e9:.2f} GB", "")
    # In turns, so that a change in the machine's speed falls on all alike.
    runs = np.median([[applies(small), applies(large), applies(large, NumberOfThreads=1),
                       applies(large, NumberOfThreads=2)] for _ in range(3)], axis=0)
    for work, slow, fast in (
            (f"First Apply against that of {len(small.points):,} points", runs[1, 0], runs[0, 0]),
            ("The same for a further Apply", runs[1, 1], runs[0, 1]),
            ("First Apply against a further one, in a new process", *fresh),
            ("The same in a process that has done it before", *runs[1, :2]),
            ("One thread against two, first Apply", runs[2, 0], runs[3, 0]),
            ("The same for a further Apply", runs[2, 1], runs[3, 1]),
            *derivative_times(large, 1, ""),
            *derivative_times(small, 3, f", {len(small.points):,} points bent three times as far")):
        row(work, f"{slow:.2f} s, {fast:.2f} s", f"{slow / fast:.2f}")
    delay = max(abort_delay(large, share * runs[1, 0]) for share in np.linspace(0, 0.95, 20))
    row("Abort, the slowest of 20 moments", f"{delay:.2f} s", "")
    print_stages(large)


main()
