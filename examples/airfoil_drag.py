"""Lowers the drag of a transonic airfoil at fixed lift and area, with SU2's adjoint and a lattice.

SU2 gives the gradients of drag and lift by every point of the mesh, `vjp` carries them to the
lattice's control points and the pitch, and SciPy's SLSQP takes the steps. An argument after the
folder limits their number.
"""

from __future__ import annotations

import functools
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from paraview import simple
from scipy import optimize

import rbfmesh
from toolkit import grids, session, solvers

AROUND = 96
HEIGHTS = np.r_[0, np.geomspace(0.04, 60, 26)]
LATTICE = 6, 2
#: The values that are varied, each with the size of a unit step. The lattice's ends stay.
STEPS = {"pitch": 1.0} | {
    f"shape.{i}.{j}.0.y": 0.03 for i in range(1, LATTICE[0] - 1) for j in range(LATTICE[1])
}
SETTINGS = """\
SOLVER= EULER
MACH_NUMBER= 0.76
AOA= 1.5
MARKER_EULER= (airfoil)
MARKER_FAR= (farfield)
MARKER_MONITORING= (airfoil)
CONV_NUM_METHOD_FLOW= JST
TIME_DISCRE_FLOW= EULER_IMPLICIT
CFL_NUMBER= 100
LINEAR_SOLVER= FGMRES
LINEAR_SOLVER_PREC= ILU
LINEAR_SOLVER_ITER= 5
LINEAR_SOLVER_ERROR= 0.1
DISCADJ_LIN_PREC= ILU
MESH_FILENAME= airfoil.su2
READ_BINARY_RESTART= NO
WRT_RESTART_COMPACT= NO
OUTPUT_FILES= (RESTART_ASCII)
SOLUTION_FILENAME= flow
RESTART_FILENAME= flow
RESTART_ADJ_FILENAME= adjoint
ITER= 1000
"""
FLOW = "CONV_RESIDUAL_MINVAL= -7\nHISTORY_OUTPUT= (ITER, RMS_RES, AERO_COEFF)\n"
ADJOINT = "MATH_PROBLEM= DISCRETE_ADJOINT\nCONV_FIELD= REL_RMS_ADJ_DENSITY\n" \
          "CONV_RESIDUAL_MINVAL= -3\nQUASI_NEWTON_NUM_SAMPLES= 10\n"


def write_mesh(path: Path) -> Path:
    points = grids.around_airfoil(-0.06 + 0.02j, HEIGHTS, AROUND)
    quads = grids.ring_cells(len(HEIGHTS), AROUND)
    lines = ["NDIME= 2", f"NELEM= {len(quads)}", *(f"9 {a} {b} {c} {d}" for a, b, c, d in quads),
             f"NPOIN= {len(points)}", *(f"{x:.17g} {y:.17g}" for x, y, _ in points), "NMARK= 2"]
    for name, first in ("airfoil", 0), ("farfield", len(points) - AROUND):
        lines += [f"MARKER_TAG= {name}", f"MARKER_ELEMS= {AROUND}",
                  *(f"3 {first + k} {first + (k + 1) % AROUND}" for k in range(AROUND))]
    path.write_text("\n".join(lines) + "\n")
    return path


def read_table(path: Path) -> dict[str, np.ndarray]:
    names = [name.strip(' "') for name in path.read_text().partition("\n")[0].split(",")]
    return dict(zip(names, np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2).T))


def area_of(points: np.ndarray) -> tuple[float, np.ndarray]:
    """Of the airfoil, with its gradient by the points."""
    wall, gradient = points[:AROUND], np.zeros_like(points)
    gradient[:AROUND] = np.cross(np.roll(wall, -1, 0) - np.roll(wall, 1, 0), [0, 0, 0.5])
    return float((wall * gradient[:AROUND]).sum() / 2), gradient


class Case:
    """One design, solved in a folder of its own."""

    def __init__(self, design: rbfmesh.Design, steps: tuple[float, ...], folder: Path) -> None:
        self.design, self.folder = design, folder
        self.values = {name: size * step for (name, size), step in zip(STEPS.items(), steps)}
        result = design(self.values)
        if result.status != "Valid":
            sys.exit(result.message)
        self.points = result.points
        result.write(folder / "airfoil.su2")
        self.solve("SU2_CFD", "flow", FLOW)
        history = read_table(folder / "flow-history.csv")
        #: Drag, lift and area.
        self.figures = np.array([history["CD"][-1], history["CL"][-1], area_of(self.points)[0]])

    def solve(self, program: str, name: str, settings: str) -> None:
        (self.folder / f"{name}.cfg").write_text(
            f"{SETTINGS}{settings}CONV_FILENAME= {name}-history\n")
        solvers.run(self.folder, name, solvers.find(program, "Run scripts/judges."), f"{name}.cfg")

    def adjoint(self, objective: str) -> np.ndarray:
        self.solve("SU2_CFD_AD", objective, f"{ADJOINT}OBJECTIVE_FUNCTION= {objective}\n")
        table = read_table(self.folder / f"adjoint_c{objective[0].lower()}.csv")
        return np.c_[table["Sensitivity_x"], table["Sensitivity_y"]]

    @functools.cached_property
    def gradients(self) -> np.ndarray:
        """Of the figures, by the steps."""
        with ThreadPoolExecutor() as pool:
            by_points = [*pool.map(self.adjoint, ["DRAG", "LIFT"]), area_of(self.points)[1]]
        self.design(self.values)
        rows = [np.r_[by["pitch"], by["shape"][1:-1, :, 0, 1].ravel()]
                for by in map(self.design.vjp, by_points)]
        return np.array(rows) * list(STEPS.values())


def plot(cases: list[Case], path: Path) -> None:
    figure = Figure(figsize=(11, 3.6), dpi=90, layout="constrained")
    shape, pressure, chart = figure.subplots(1, 3)
    for case, name in (cases[0], "First"), (cases[-1], "Last"):
        closed = np.r_[:AROUND, 0]
        x, y, _ = case.points[closed].T
        shape.plot(x, y, label=f"{name}: drag {case.figures[0]:.4f}, lift {case.figures[1]:.3f}")
        pressure.plot(x, read_table(case.folder / "flow.csv")["Pressure_Coefficient"][closed])
    shape.set(title="Section", xlabel="x", ylim=(-0.1, 0.15))
    shape.legend()
    pressure.set(title="Pressure coefficient", xlabel="x")
    pressure.invert_yaxis()
    chart.plot([case.figures / cases[0].figures for case in cases], "o-")
    chart.legend(["Drag", "Lift", "Area"])
    chart.set(title="Over those of the first design", xlabel="Iteration")
    chart.xaxis.get_major_locator().set_params(integer=True)
    figure.savefig(path)


def save_state(folder: Path, values: dict[str, float]) -> None:
    """The last design, for ParaView."""
    session.load_plugin()
    morphed = simple.RBFMeshDesign(
        Input=session.open_file(folder / "airfoil.su2"), FileName=str(folder / "design.json"),
        Values=[str(entry) for pair in values.items() for entry in pair])
    session.apply(morphed)
    simple.Show(morphed, simple.CreateRenderView())
    simple.Render()
    session.save_state(folder / "airfoil-drag.pvsm")


def main() -> None:
    folder = session.output_folder()
    design = rbfmesh.Design(rbfmesh.read(write_mesh(folder / "airfoil.su2")), {
        "shape": rbfmesh.Lattice("airfoil", size=LATTICE),
        "pitch": rbfmesh.Rotate("airfoil", axis=(0, 0, -1), origin=(-0.25, 0, 0)),
    }, unlisted_boundary="Fixed")
    design.save(folder / "design.json")
    solved: dict[tuple[float, ...], Case] = {}

    def case(steps: np.ndarray) -> Case:
        key = tuple(steps)
        if key not in solved:
            solved[key] = Case(design, key, folder / f"run-{len(solved):02}")
        return solved[key]

    cases = [case(np.zeros(len(STEPS)))]
    # Drag is scaled down so that the first step, which knows no curvature, is a short one.
    scales = np.array([0.1, 1, 1]) / cases[0].figures

    def held(kind: str, row: int) -> dict[str, Any]:
        return {"type": kind, "fun": lambda steps: scales[row] * case(steps).figures[row] - 1,
                "jac": lambda steps: scales[row] * case(steps).gradients[row]}

    optimize.minimize(
        lambda steps: scales[0] * case(steps).figures[0], np.zeros(len(STEPS)), method="SLSQP",
        jac=lambda steps: scales[0] * case(steps).gradients[0], bounds=[(-2, 2)] * len(STEPS),
        constraints=[held("eq", 1), held("ineq", 2)],
        callback=lambda steps: cases.append(case(steps)),
        options={"maxiter": int(sys.argv[2]) if sys.argv[2:] else 12, "ftol": 1e-4},
    )
    plot(cases, folder / "airfoil-drag.png")
    save_state(folder, cases[-1].values)
    drag, lift, area = cases[-1].figures / cases[0].figures - 1
    print(f"After {len(cases) - 1} iterations: drag {drag:+.1%}, lift {lift:+.1%}, "
          f"area {area:+.1%}.")
    if drag > -0.1 or abs(lift) > 0.01 or area < -0.01:
        sys.exit("The optimiser did not lower the drag at the same lift and area.")


if __name__ == "__main__":
    main()
