"""Curves the boundary layer of a coarse airfoil mesh to order 4.

The first layer is far thinner than the gap between the straight wall and the true one, so moving
the wall alone would fold it.
"""

from __future__ import annotations

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import VTK_QUAD, vtkPolyData, vtkUnstructuredGrid

from toolkit import data, pictures, session

CENTRE = -0.09 + 0.07j  # of a circle through 1; the two parts set thickness and camber
EXPONENT = 1.92  # gives the trailing edge an angle of 14 degrees
SEGMENTS = 24
HEIGHTS = np.r_[0, np.geomspace(1e-3, 12, 22)]  # of the layers over that circle


def around_airfoil(heights: np.ndarray, count: int) -> np.ndarray:
    """Rings of points by the Karman-Trefftz map. Height 0 is an airfoil with a chord of about 1."""
    turns = np.exp(2j * np.pi * np.arange(count) / count)
    radii = 1 + np.tile(heights[:, None], count)
    radii[:, 0] = 1 + np.maximum(heights, heights ** (1 / EXPONENT))  # the map shrinks the wake
    circles = (CENTRE + (1 - CENTRE) * radii * turns).ravel()
    ratio = ((circles - 1) / (circles + 1)) ** EXPONENT
    mapped = EXPONENT * (1 + ratio) / (1 - ratio) / 4
    return np.c_[mapped.real, mapped.imag, np.zeros(len(mapped))]


def straight_mesh() -> vtkUnstructuredGrid:
    here = np.arange(len(HEIGHTS) * SEGMENTS).reshape(-1, SEGMENTS)
    ahead = np.roll(here, -1, axis=1)
    quads = np.stack([here[:-1], here[1:], ahead[1:], ahead[:-1]], axis=-1).reshape(-1, 4)
    return data.grid(around_airfoil(HEIGHTS, SEGMENTS), VTK_QUAD, quads)


def true_wall(count: int = 4800) -> vtkPolyData:
    wall = vtkPolyData()
    wall.SetPoints(data.point_cloud(around_airfoil(HEIGHTS[:1], count)).GetPoints())
    wall.SetLines(data.cell_array(np.arange(count + 1)[None] % count))
    return wall


def main() -> None:
    folder = session.output_folder()
    session.load_plugin()
    mesh = session.through_file(straight_mesh(), folder / "airfoil-straight.vtu")
    wall = session.through_file(true_wall(), folder / "airfoil-wall.vtp")
    curved = simple.RBFMeshCurving(Input=mesh, TargetSurface=wall, Order=4)
    session.apply(curved)
    session.save_data(curved, folder / "airfoil-curved.vtu")
    panels = [
        pictures.Panel("Straight, with the true wall in red", mesh, overlay=wall),
        pictures.Panel("Order 4", curved, "ScaledJacobian", curved=True),
    ]
    nose = np.array([[-0.55, -0.06, 0], [-0.39, 0.09, 0]])
    pictures.side_by_side(panels, folder / "curve-airfoil.png", nose)
    session.save_state(folder / "curve-airfoil.pvsm")
    print(curved.GetPropertyValue("StatusMessage"))


if __name__ == "__main__":
    main()
