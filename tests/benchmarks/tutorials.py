"""OpenFOAM's tutorial meshes, moved by the command and by OpenFOAM's own motion solvers.

Each reads the case and writes the moved mesh on one core, with the same targets and the same
patches sliding. OpenFOAM has several solvers, each in one step and in several, and the row has the
one that checkMesh -allGeometry likes best. Run by scripts/benchmark; names of rows may be given.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from tutorial_cases import JOBS, foam, laplacian, patch_points, rbfmesh

COMMAND = Path(rbfmesh.__file__).parents[2] / "bin/rbfmesh"


def solvers_of(job):
    distance = f"inverseDistance ({job.patch})"
    solvers = {
        "Laplacian": laplacian(distance),
        "Laplacian, quadratic": laplacian(f"quadratic {distance}"),
        "SBRStress": f"motionSolver displacementSBRStress; diffusivity quadratic {distance};",
        **job.own_solvers,
    }
    runs = {f"{name}, {steps} step{'s' * (steps > 1)}": (entries, steps)
            for name, entries in solvers.items() for steps in (1, job.steps)}
    if job.rigid_reach:
        # A free body of unit mass and inertia makes the motion in one second.
        runs["sixDoFRigidBodyMotion"] = (
            f"motionSolver sixDoFRigidBodyMotion; patches ({job.patch}); test true; g (0 0 0);"
            "innerDistance %g; outerDistance %g;" % job.rigid_reach
            + f"mass 1; momentOfInertia (1 1 1); centreOfMass {foam_vector(job.origin)};"
            f"velocity {foam_vector(job.shift)}; rho rhoInf; rhoInf 1; solver {{type symplectic;}}"
            f"angularMomentum {foam_vector(np.radians(job.turn))};", 1)
    return runs


def foam_vector(vector):
    return "(%.17g %.17g %.17g)" % tuple(vector)


def motion_field(job, patches, moves, is_moved, solver, steps):
    """Its file's name and text."""
    name, kind, zero, spell = "pointDisplacement", "Vector", "(0 0 0)", foam_vector
    if "velocityComponent" in solver:
        name, kind, zero, spell = "pointMotionUx", "Scalar", "0", lambda move: str(move[0] / steps)
    entries = ""
    for patch, (patch_type, points) in patches.items():
        if patch_type in ("empty", "wedge", "symmetryPlane", "symmetry"):
            entry = f"type {patch_type};"
        elif patch in job.sliding:
            entry = "type slip;"
        elif "sixDoF" in solver and is_moved[points].all():
            entry = f"type calculated; value uniform {zero};"
        else:
            rows = f"{len(points)} (" + "\n".join(map(spell, moves[points])) + ")"
            entry = f"type fixedValue; value nonuniform List<{kind.lower()}> {rows};"
        entries += f"{patch} {{{entry}}}\n"
    return name, (f"FoamFile {{version 2.0; format ascii; class point{kind}Field; object d;}}\n"
                  f"dimensions [0 1 {-(kind == 'Scalar')} 0 0 0 0]; internalField uniform {zero};"
                  f"boundaryField {{{entries}}}")


def bare_copy(original, case):
    shutil.rmtree(case, ignore_errors=True)
    shutil.copytree(original / "constant/polyMesh", case / "constant/polyMesh")
    foam.configure(case)
    foam.dictionary(case, "fvSchemes", "ddtSchemes {} gradSchemes {default Gauss linear;}"
                    "divSchemes {default Gauss linear;}"
                    "laplacianSchemes {default Gauss linear corrected;}")
    foam.dictionary(case, "fvSolution", 'solvers {"cell.*" {solver GAMG;'
                    "smoother GaussSeidel; tolerance 1e-8; relTol 0;}}")
    return case


def timed(run):
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def with_openfoam(case, entries, steps, field):
    foam.configure(case, steps=steps)
    foam.dictionary(case, "dynamicMeshDict", "dynamicFvMesh dynamicMotionSolverFvMesh;"
                    f"motionSolverLibs (fvMotionSolvers sixDoFRigidBodyMotion); {entries}")
    shutil.move(case / "system/dynamicMeshDict", case / "constant")
    (case / "0").mkdir()
    (case / "0" / field[0]).write_text(field[1])
    seconds = timed(lambda: foam.run(case, "moveDynamicMesh"))
    shutil.move(case / f"{steps}/polyMesh/points", case / "constant/polyMesh/points")
    shutil.rmtree(case / str(steps))
    return seconds


def with_rbfmesh(job, case, ids, targets, names, limit="Automatic"):
    table, moved = case.with_suffix(".csv"), case.with_name("moved")
    np.savetxt(table, np.c_[ids, targets], ["%d"] + 3 * ["%.17g"], ",", header="index,x,y,z",
               comments="")
    roles = ",".join(f"{name},{'Slide' if name in job.sliding else 'Fixed'}" for name in names)
    words = [COMMAND, "morph", case, "-o", moved, "--boundary", table,
             "--set", f"PatchRoles={roles}", "--set", "NumberOfThreads=1",
             "--set", f"MaxNonOrthogonality={limit}"]
    return timed(lambda: subprocess.run(words, capture_output=True)), foam.findings(moved)


def figures(found):
    inverted = f", {found['inverted']} inverted" if found["inverted"] else ""
    return (f"{found['non_orthogonality']:.1f}°, {found['skewness']:.2f}, "
            f"{found['failed']}{inverted}")


def compare(name, job, folder):
    original, case = job.case(name), folder / "case"
    mesh, patches = rbfmesh.read(bare_copy(original, case)), patch_points(original)
    rest, ids = foam.findings(case), mesh.patch_points(job.patch)
    targets = job.targets(original, mesh, ids)
    moves, is_moved = np.zeros_like(mesh.points), np.isin(np.arange(len(mesh.points)), ids)
    moves[ids] = targets - mesh.points[ids]
    others = [patch for patch, (kind, points) in patches.items()
              if kind in ("wall", "patch") and not is_moved[points].all()]
    ours = with_rbfmesh(job, case, ids, targets, others)
    peers = []
    for solver, (entries, steps) in solvers_of(job).items():
        field = motion_field(job, patches, moves, is_moved, solver, steps)
        try:
            seconds = with_openfoam(bare_copy(original, case), entries, steps, field)
            found = foam.findings(case)
        except AssertionError:
            print(name, solver, "diverges", file=sys.stderr)
            continue
        miss = abs(rbfmesh.read(case).points[ids] - targets).max() / abs(moves).max()
        print(name, solver, f"{seconds:.2f} s", figures(found), f"miss {miss:.1g}", file=sys.stderr)
        if miss < 0.05:
            rank = found["inverted"], found["failed"], round(found["non_orthogonality"], 1)
            peers.append((rank, seconds, solver, found))
    _, seconds, solver, found = min(peers, key=lambda peer: peer[:2])
    print(f"| {name} | {mesh.info['cells']:,} | {figures(rest)} | {figures(ours[1])} | "
          f"{ours[0]:.2f} | {figures(found)} | {seconds:.2f} | {solver} |", flush=True)
    if ours[1]["non_orthogonality"] > found["non_orthogonality"] + 1:
        limit = round(found["non_orthogonality"])
        seconds, held = with_rbfmesh(job, bare_copy(original, case), ids, targets, others, limit)
        print(f"| The same, with a limit of {limit}° | | | {figures(held)} | {seconds:.2f} | | | |")


if __name__ == "__main__":
    print("Each mesh has its greatest non-orthogonality and skewness, and its failed tests.\n\n"
          "| Tutorial | Cells | At rest | RBFMesh | Seconds | OpenFOAM | Seconds | Its solver |"
          "\n|---|--:|--:|--:|--:|--:|--:|---|")
    for chosen in sys.argv[1:] or JOBS:
        with tempfile.TemporaryDirectory() as scratch:
            compare(chosen, JOBS[chosen], Path(scratch))
