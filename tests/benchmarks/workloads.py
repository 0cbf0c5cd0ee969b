"""The meshes and motions that the benchmarks time, and how one Apply is timed."""

import re
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from vtkmodules.vtkCommonDataModel import VTK_TETRA, VTK_WEDGE

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS / "pvpython"), str(TESTS.parent / "examples")]

from harness import simple, source  # noqa: E402
from samples import Sample, box, flex, ring, wing  # noqa: E402, F401


def flexed_wing(amount):
    """Flexes the wing's wall, and leaves its far field."""
    return lambda points: np.where(np.linalg.norm(points, axis=1, keepdims=True) < 4,
                                   flex(amount)(points), points)


def part_of(motion, share):
    return lambda points: points + share * (motion(points) - points)


@dataclass(frozen=True)
class Hybrid(Sample):
    """Tetrahedra, and wedges on the same points."""
    wedges: Sample

    def grid(self):
        grid = self.wedges.grid()
        for cell in self.cells:
            grid.InsertNextCell(self.cell_type, 4, cell)
        return grid

    def shapes(self, points):
        return np.r_[super().shapes(points), self.wedges.shapes(points)]


def hybrid(mesh, wedge_layers):
    """A wing's hexahedra as wedges in its first layers, and as tetrahedra beyond those."""
    wedges = mesh.cells[:, [[0, 2, 1, 4, 6, 5], [0, 3, 2, 4, 7, 6]]].reshape(-1, 6)
    is_near = wedges[:, 0] < wedge_layers * len(mesh.rim) // 2
    # Each side is cut from its lowest point, so that neighbours agree.
    order = wedges[~is_near, :3].argsort(axis=1)
    stacked = np.take_along_axis(wedges[~is_near], np.c_[order, order + 3], axis=1)
    solid = Sample(mesh.points, VTK_TETRA,
                   stacked[:, [[0, 1, 2, 5], [0, 1, 4, 5], [0, 3, 4, 5]]].reshape(-1, 4), mesh.rim)
    backwards = np.linalg.det(solid.jacobians(mesh.points))[:, 0] < 0
    solid.cells[backwards] = solid.cells[backwards][:, [1, 0, 2, 3]]
    return Hybrid(mesh.points, VTK_TETRA, solid.cells, mesh.rim,
                  replace(mesh, cell_type=VTK_WEDGE, cells=wedges[is_near]))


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
