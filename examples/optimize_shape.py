"""Finds the section of a hot pipe that loses least heat through its round insulation.

Each design moves the pipe's wall, RBFMesh moves the mesh, and linear finite elements give the heat
loss and its gradient by every point. `vjp` carries that to the wall for SciPy's optimiser. For a
given area the best section is a circle in the middle, so the loss to reach is known.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from paraview import simple
from scipy import optimize, sparse
from scipy.sparse.linalg import spsolve
from vtkmodules.util.numpy_support import numpy_to_vtk

import rbfmesh
from toolkit import data, meshes, session

WALL = 96  # points
MESH = meshes.annulus(2400, WALL, 200)
ANGLES = np.arctan2(MESH.points[:WALL, 1], MESH.points[:WALL, 0])
RAYS = MESH.points[:WALL] / meshes.INNER_RADIUS
# A design is the wall's radius as a Fourier series in the angle.
PHASES = np.outer(ANGLES, np.arange(1, 5))
MODES = np.c_[np.ones(WALL), np.cos(PHASES), np.sin(PHASES)]
ROUND = meshes.INNER_RADIUS * np.eye(9)[0]
START = np.array([0.28, 0.1, 0.09, 0, 0.02, 0.04, 0, 0.04, 0])


def wall_of(design: np.ndarray) -> np.ndarray:
    return np.asarray((MODES @ design)[:, None] * RAYS)


def area_of(design: np.ndarray) -> float:
    return float(np.pi * np.mean((MODES @ design) ** 2))


def heat_loss(points: np.ndarray) -> tuple[float, np.ndarray]:
    """With the wall at 1 and the outside at 0; and its gradient by the points."""
    edges = points[MESH.cells[:, 1:], :2] - points[MESH.cells[:, :1], :2]
    areas = np.linalg.det(edges) / 2
    slopes = np.linalg.inv(edges) @ [[-1, 1, 0], [-1, 0, 1]]  # cells x axes x corners
    entries = np.einsum("c,cai,caj->cij", areas, slopes, slopes)
    rows, columns = np.repeat(MESH.cells, 3, axis=1), np.tile(MESH.cells, 3)
    stiffness = sparse.csr_matrix((entries.ravel(), (rows.ravel(), columns.ravel())))
    heat, inner = (np.arange(len(points)) < WALL).astype(float), slice(MESH.boundary_count, None)
    heat[inner] = spsolve(stiffness[inner, inner], -(stiffness @ heat)[inner])

    # The temperature minimises the loss, so it is its own adjoint.
    flux = np.einsum("cai,ci->ca", slopes, heat[MESH.cells])
    stress = (flux**2).sum(axis=1)[:, None, None] * np.eye(2) - 2 * flux[:, :, None] * flux[:, None]
    gradient = np.zeros_like(points)
    np.add.at(gradient[:, :2], MESH.cells, np.einsum("c,cab,cbi->cia", areas, stress, slopes))
    return float(heat @ stiffness @ heat), gradient


def plot(morph: rbfmesh.Morph, designs: list[np.ndarray], best: float, path: Path) -> None:
    figure = Figure(figsize=(11, 3.8), dpi=90, layout="constrained")
    first, last, chart = figure.subplots(1, 3)
    shapes = [morph(wall_of(design)).points for design in designs]
    losses = np.array([heat_loss(points)[0] for points in shapes])
    for axes, k, name in (first, 0, "First design"), (last, -1, "Last design"):
        axes.triplot(*shapes[k][:, :2].T, MESH.cells, linewidth=0.3, color="#34495e")
        axes.set(title=f"{name}: loss {losses[k]:.4f}", aspect="equal")
        axes.set_axis_off()
    chart.semilogy(abs(losses / best - 1), "o-")
    chart.set(title="Convergence", xlabel="Iteration", ylabel="Loss against the circle's, less 1")
    chart.xaxis.get_major_locator().set_params(integer=True)
    figure.savefig(path)


def show_sensitivity(morph: rbfmesh.Morph, folder: Path) -> None:
    """The first design's gradient on its wall, as Boundary Sensitivity shows it in ParaView."""
    session.load_plugin()
    grid = data.simplex_grid(MESH)
    gradient = numpy_to_vtk(heat_loss(morph(wall_of(START)).points)[1], deep=True)
    gradient.SetName("LossGradient")
    grid.GetPointData().AddArray(gradient)
    wall = data.point_cloud(wall_of(START), vtkOriginalPointIds=np.arange(WALL))
    carried = simple.BoundarySensitivity(
        Input=session.through_file(grid, folder / "insulation.vtu"),
        DeformedBoundary=session.through_file(wall, folder / "first-wall.vtp"),
        VolumeSensitivity="LossGradient",
    )
    session.apply(carried)
    simple.Show(carried, simple.CreateRenderView())
    simple.Render()
    session.save_state(folder / "optimize-shape.pvsm")


def main() -> None:
    folder = session.output_folder()
    morph = rbfmesh.Morph(rbfmesh.Mesh(MESH.points, {"triangle": MESH.cells}), np.arange(WALL))

    def objective(design: np.ndarray) -> tuple[float, np.ndarray]:
        result = morph(wall_of(design))
        if result.status != "Valid":
            raise SystemExit(result.message)
        loss, by_points = heat_loss(result.points)
        # Scaled so that the first step, which knows no curvature, stays inside the insulation.
        return loss / 50, MODES.T @ (morph.vjp(by_points) * RAYS).sum(axis=1) / 50

    designs = [START * np.sqrt(area_of(ROUND) / area_of(START))]
    found = optimize.minimize(
        objective, designs[0], jac=True, method="SLSQP", tol=1e-8,
        constraints={"type": "eq", "fun": lambda design: area_of(design) - area_of(ROUND)},
        callback=lambda design: designs.append(design.copy()),
    )
    plot(morph, designs, heat_loss(MESH.points)[0], folder / "optimize-shape.png")
    show_sensitivity(morph, folder)
    miss = abs(MODES @ (found.x - ROUND)).max() / meshes.INNER_RADIUS
    print(f"After {found.nit} iterations the wall is within {miss:.2%} of the circle.")
    if not found.success or miss > 0.01:
        raise SystemExit(f"The optimiser did not reach the circle: {found.message}")


if __name__ == "__main__":
    main()
