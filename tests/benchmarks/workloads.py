"""The meshes and motions that the benchmarks time, and how one Apply is timed."""

import re
import sys
import time
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS / "pvpython"), str(TESTS.parent / "examples")]

from harness import simple, source  # noqa: E402
from samples import box, ring  # noqa: E402


def block(side):
    """side^3 points in hexahedra, filling [-1, 1]^3."""
    return box(*[side - 1] * 3).moved(lambda points: 2 * points - 1)


def twist(degrees=60):
    """Twists a block about z from end to end, and ripples it."""
    def motion(points):
        x, y, z = points.T
        swell = 1 + 0.04 * np.sin(3 * x + 7 * z)
        xy = (x + 1j * y) * swell * np.exp(0.5j * np.radians(degrees) * z)
        return np.stack([xy.real, xy.imag, z], axis=1)
    return motion


def boundary_layer(around, layers):
    """Quads round a 12% ellipse, from a first layer of 1e-6 chords to a far field at 25."""
    def flatten(points):
        z = 1.128 * (points[:, 0] + 1j * points[:, 1])
        z = (z + 1 / z) / 4
        return np.stack([z.real, z.imag, 0 * z.real], axis=1)
    return ring(around, layers, first=2e-6, outer=90).moved(flatten)


def flap(points):
    """Bends the rear of that body down by a tenth of its chord, pitches it, and leaves the rest."""
    z = points[:, 0] + 1j * points[:, 1]
    bent = (z - 0.4j * np.maximum(z.real, 0) ** 2) * np.exp(-1j * np.radians(15))
    z = np.where(abs(z) < 1, bent, z)
    return np.stack([z.real, z.imag, 0 * z.real], axis=1)


def adaptation(mesh, motion, **properties):
    return simple.RBFMeshAdaptation(Input=source(mesh.grid()),
                                    DeformedBoundary=source(mesh.boundary(motion)), **properties)


def seconds_of(proxy):
    start = time.perf_counter()
    proxy.UpdatePipeline()
    seconds = time.perf_counter() - start
    if proxy.GetPropertyValue("Status") != "Valid":
        sys.exit(f"error: {proxy.GetPropertyValue('StatusMessage')}")
    return seconds


def discard(proxy):
    inputs = proxy.Input, proxy.DeformedBoundary
    for each in (proxy, *inputs):
        simple.Delete(each)


def memory(key):
    """One of the process's figures in /proc, in bytes."""
    return 1024 * int(re.search(key + r":\s*(\d+)", Path("/proc/self/status").read_text())[1])


def forget_peak_memory():
    Path("/proc/self/clear_refs").write_text("5")
