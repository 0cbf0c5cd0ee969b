"""Curves the boundary layer of a coarse airfoil mesh to order 4.

The first layer is far thinner than the gap between the straight wall and the true one, so moving
the wall alone would fold it.
"""

from __future__ import annotations

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import VTK_QUAD, vtkPolyData, vtkUnstructuredGrid

from toolkit import data, grids, pictures, session

CENTRE = -0.09 + 0.07j
SEGMENTS = 24
HEIGHTS = np.r_[0, np.geomspace(1e-3, 12, 22)]  # of the layers


def straight_mesh() -> vtkUnstructuredGrid:
    quads = grids.ring_cells(len(HEIGHTS), SEGMENTS)
    return data.grid(grids.around_airfoil(CENTRE, HEIGHTS, SEGMENTS), VTK_QUAD, quads)


def true_wall(count: int = 4800) -> vtkPolyData:
    wall = vtkPolyData()
    wall.SetPoints(data.point_cloud(grids.around_airfoil(CENTRE, HEIGHTS[:1], count)).GetPoints())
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
