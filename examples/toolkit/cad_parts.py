"""Parts with parameters, made in Gmsh's Open CASCADE kernel, as CAD files, STL or meshes."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator
from pathlib import Path

import gmsh
import numpy as np

occ = gmsh.model.occ
Part = Callable[..., None]


def _solids() -> list[tuple[int, int]]:
    return list(occ.getEntities(3))


def _drill(x: float, y: float, radius: float, bottom: float = -1) -> None:
    occ.cut(_solids(), [(3, occ.addCylinder(x, y, bottom, 0, 0, 200, radius))])


def _edges(wanted: Callable[[list[float]], bool]) -> list[int]:
    """Those whose bounding box, with its lower corner first, is wanted."""
    occ.synchronize()
    return [tag for _, tag in occ.getEntities(1)
            if wanted([round(x, 3) for x in gmsh.model.getBoundingBox(1, tag)])]


def bracket(hole: float = 48, bore: float = 5, wall: float = 7, fillet: float = 5,
            pin: float = 32, second_hole: bool = False) -> None:
    """An angle of 70 x 36 x 45, with a hole in each leg."""
    occ.cut([(3, occ.addBox(0, 0, 0, 70, 36, 45))], [(3, occ.addBox(wall, -1, 7, 70, 38, 45))])
    corner = _edges(lambda box: box[0] == box[3] == wall and box[2] == box[5] == 7)
    if fillet:
        occ.fillet([_solids()[0][1]], corner, [fillet])
    _drill(hole, 18, bore)
    if second_hole:
        _drill(28, 18, 2)
    occ.cut(_solids(), [(3, occ.addCylinder(-1, 18, pin, 30, 0, 0, 4))])


def boss(height: float = 22, radius: float = 9, fillet: float = 1.2, bore: float = 4.5) -> None:
    """A bored boss on a plate, with its foot and its top rounded."""
    occ.fuse([(3, occ.addBox(-22, -17, 0, 44, 34, 7))],
             [(3, occ.addCylinder(0, 0, 1, 0, 0, height - 1, radius))])
    rims = _edges(lambda box: box[2] == box[5] >= 7 and abs(box[3] - box[0]) < 2.5 * radius
                  and abs(box[4] - box[1]) < 2.5 * radius)
    occ.fillet([_solids()[0][1]], rims, [fillet])
    _drill(0, 0, bore)


def flange(circle: float = 32, bolts: float = 3.5, turn: float = 0, hub: float = 18,
           thickness: float = 8) -> None:
    """A hub on a disc with six bolt holes."""
    occ.fuse([(3, occ.addCylinder(0, 0, 0, 0, 0, thickness, 42))],
             [(3, occ.addCone(0, 0, 0, 0, 0, 25, hub + 3, hub))])
    _drill(0, 0, 11)
    for k in range(6):
        angle = math.radians(60 * k + turn)
        _drill(circle * math.cos(angle), circle * math.sin(angle), bolts)


def junction(branch: float = 7, at: float = 30, tilt: float = 0) -> None:
    """The flow in a pipe with a branch."""
    lean = 25 * math.tan(math.radians(tilt))
    occ.fuse([(3, occ.addCylinder(0, 0, 0, 60, 0, 0, 10))],
             [(3, occ.addCylinder(at, 0, 0, lean, 0, 25, branch))])


def soap(length: float = 40, rounding: float = 6, height: float = 20) -> None:
    """A block with all its edges rounded, so that none is sharp."""
    occ.addBox(0, 0, 0, length, 28, height)
    occ.fillet([1], _edges(lambda box: True), [rounding])


def blade(twist: float = 15, thickness: float = 0.16, sweep: float = 0) -> None:
    """A loft through three sections, each a spline with a sharp trailing edge."""
    wires = []
    for k in range(3):
        t = np.linspace(0, 2 * np.pi, 21)[:-1]
        section = 30 * ((1 + np.cos(t)) / 2 - 0.3 + 0.65j * thickness * np.sin(t) * np.sin(t / 2))
        section = section * np.exp(1j * math.radians(twist * k / 2)) + sweep * k * k / 4
        points = [occ.addPoint(p.real, p.imag, 25 * k) for p in section]
        wires.append(occ.addWire([occ.addSpline(points[:11]),
                                  occ.addSpline(points[10:] + points[:1])]))
    occ.addThruSections(wires)


def ball(radius: float = 1) -> None:
    occ.addSphere(0, 0, 0, radius)


def link(length: float = 50, slot: float = 14, eye: float = 4) -> None:
    """A flat bar with round ends, an eye and a slot, as one face."""
    bar = occ.addRectangle(-10, -10, 0, length + 20, 20, roundedRadius=8)
    groove = occ.addRectangle(length - slot, -3, 0, slot + 3, 6, roundedRadius=2.5)
    occ.cut([(2, bar)], [(2, occ.addDisk(0, 0, 0, eye, eye)), (2, groove)])


def channel(hole: float = 20, flange_height: float = 15, bend: float = 4) -> None:
    """The mid-surface of a sheet that is bent up at one side, with a hole."""
    profile = [occ.addPoint(0, y, z) for y, z in
               ((0, 0), (30 - bend, 0), (30 - bend, bend), (30, bend), (30, flange_height))]
    curves = [occ.addLine(*profile[:2]), occ.addCircleArc(*profile[1:4]), occ.addLine(*profile[3:])]
    occ.extrude([(1, curve) for curve in curves], 60, 0, 0)
    occ.cut(occ.getEntities(2), [(3, occ.addCylinder(hole, 13, -1, 0, 0, 2, 5))])


def stack(block: float = 12, width: float = 14, joined: bool = False) -> None:
    """A block that stands on a plate, as two solids."""
    occ.addBox(0, 0, 0, 50, 30, 6)
    occ.addBox(block, 8, 6, width, 14, 12)
    if joined:
        occ.fragment(_solids(), [])


@contextlib.contextmanager
def opened(part: Part, **parameters: float) -> Iterator[int]:
    """Holds the part in Gmsh, and gives its dimension."""
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        part(**parameters)
        occ.synchronize()
        yield 3 if occ.getEntities(3) else 2
    finally:
        gmsh.finalize()


def generate(dimension: int, size: float, order: int = 1, round_circle: int = 12) -> None:
    """Meshes the open part, with so many cells round a circle; 0 for no regard to curvature."""
    for name, value in {"MeshSizeMax": size, "MeshSizeFromCurvature": round_circle > 0,
                        "MinimumElementsPerTwoPi": round_circle,
                        "MeshSizeMin": size / 8 if round_circle else size / 2}.items():
        gmsh.option.setNumber("Mesh." + name, value)
    for _, tag in gmsh.model.getEntities(dimension):
        if dimension == 3 or not gmsh.model.getPhysicalGroups(2):
            everything = [tag] if dimension == 3 else [t for _, t in gmsh.model.getEntities(2)]
            gmsh.model.addPhysicalGroup(dimension, everything)
    gmsh.model.mesh.generate(dimension)
    gmsh.model.mesh.setOrder(order)


def write(path: Path, part: Part, size: float = 5, order: int = 1, round_circle: int = 12,
          **parameters: float) -> Path:
    """The ending chooses: STEP, a fine STL, or a mesh of that size and order."""
    with opened(part, **parameters) as dimension:
        if path.suffix == ".stl":
            gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
            generate(2, size, round_circle=60)
        elif path.suffix != ".step":
            generate(dimension, size, order, round_circle)
        gmsh.write(str(path))
    return path
