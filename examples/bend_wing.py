"""Bends the mesh round a wing by the displacements of its spar, which CalculiX solves for.

The spar's nodes are not the wall's. A Mapper brings the lift on the wall to them, and their
displacements back to the wall.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from paraview import simple

import rbfmesh
from toolkit import data, grids, pictures, session, solvers

LIFT = 40e3  # newtons


def spar() -> tuple[np.ndarray, np.ndarray]:
    """A solid bar that tapers with the wing: its nodes and hexahedra."""
    unit, cells = grids.unit_box(4, 40, 2)
    y = 2.9 * unit[:, 1]
    taper = np.sqrt(1 - (y / 3) ** 2)
    return np.c_[0.4 * taper * (unit[:, 0] - 0.5), y, 0.04 * taper * (unit[:, 2] - 0.5)], cells


def solve(nodes: np.ndarray, cells: np.ndarray, forces: np.ndarray, folder: Path) -> np.ndarray:
    """The displacements of an aluminium spar that is clamped at the root."""
    lines = [
        "*NODE, NSET=SPAR",
        *(f"{k}, {x:.12e}, {y:.12e}, {z:.12e}" for k, (x, y, z) in enumerate(nodes, 1)),
        "*ELEMENT, TYPE=C3D8I, ELSET=SPAR",
        *(", ".join(map(str, [k, *cell + 1])) for k, cell in enumerate(cells, 1)),
        "*MATERIAL, NAME=ALUMINIUM", "*ELASTIC", "70e9, 0.33",
        "*SOLID SECTION, ELSET=SPAR, MATERIAL=ALUMINIUM",
        "*BOUNDARY", *(f"{k + 1}, 1, 3" for k in np.flatnonzero(nodes[:, 1] == 0)),
        "*STEP, NLGEOM", "*STATIC", "*CLOAD",
        *(f"{k + 1}, {axis + 1}, {force:.12e}" for (k, axis), force in np.ndenumerate(forces)),
        "*NODE PRINT, NSET=SPAR", "U", "*END STEP",
    ]
    (folder / "spar.inp").write_text("\n".join(lines) + "\n")
    solvers.run(folder, "spar", solvers.find("ccx", "Install calculix-ccx."), "spar")
    rows = [line for line in (folder / "spar.dat").read_text().splitlines() if line.strip()]
    return np.loadtxt(rows[-len(nodes):])[:, 1:]


def draw(folder: Path, nodes: np.ndarray, displacements: np.ndarray) -> None:
    """The same job in ParaView."""
    session.load_plugin()
    mesh = session.open_file(folder / "wing.msh")
    wall = simple.Calculator(Input=simple.MoveBoundary(Input=mesh, Patches=["wing"]),
                             ResultArrayName="IsRoot", Function="coordsY == 0")
    structure = session.through_file(data.point_cloud(nodes, U=displacements), folder / "spar.vtp")
    moved = simple.MapDisplacements(Input=wall, Structure=structure, Displacements="U")
    held = simple.Calculator(Input=moved, CoordinateResults=1,
                             Function="coords - IsRoot * coordsY * jHat")
    bent = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=held)
    session.apply(bent)
    # The pictures look down the z axis, so the lift is turned to point up them.
    cuts = []
    for source in mesh, bent:
        cut = simple.Slice(Input=source, Triangulatetheslice=0)
        cut.SliceType.Origin, cut.SliceType.Normal = [1e-3, 0, 0], [1, 0, 0]
        cuts.append(simple.Transform(Input=cut))
        cuts[-1].Transform.Rotate = [0, -90, -90]
    panels = [pictures.Panel("At rest", cuts[0]),
              pictures.Panel("Bent", cuts[1], "ShapePreservation")]
    box = np.array([[0, -0.9, 0], [3.5, 1.7, 0]])
    pictures.side_by_side(panels, folder / "bend-wing.png", box, size=(540, 480))
    session.save_state(folder / "bend-wing.pvsm")


def main() -> None:
    folder = session.output_folder()
    points, hexahedra, size = grids.half_wing(24, 24, first=1e-4, far=30)
    wall = np.arange(size)
    mesh = rbfmesh.Mesh(points, {"hexahedron": hexahedra}, {"wing": wall})
    mesh.write(folder / "wing.msh")
    nodes, cells = spar()
    mapper = rbfmesh.Mapper(nodes, points[wall])

    # More of the lift is at the front, so the wing twists as well.
    share = (points[wall, 2] < 0) * -points[wall, 2] * (0.5 - points[wall, 0])
    forces, _ = mapper.transpose(np.outer(LIFT * share / share.sum(), [0, 0, 1]))
    displacements = solve(nodes, cells, forces, folder)
    moves = mapper(displacements)
    moves[points[wall, 1] == 0, 1] = 0  # the root stays in the symmetry plane
    result = rbfmesh.Morph(mesh, wall)(points[wall] + moves)
    result.write(folder / "wing-bent.msh")

    draw(folder, nodes, displacements)
    rise = (result.points - points)[wall, 2].max()
    print(f"The spar's end rises by {displacements[:, 2].max():.3f} and the wing's tip by "
          f"{rise:.3f}. {result.message}")
    if result.status != "Valid" or not 1 < rise / displacements[:, 2].max() < 1.1:
        sys.exit("The mesh does not follow the spar.")


if __name__ == "__main__":
    main()
