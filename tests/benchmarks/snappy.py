"""A snappyHexMesh body turned by 30 degrees, by the command and by OpenFOAM's own motion solver.

Both read the case and write the moved mesh, and checkMesh judges each. Run by scripts/benchmark.
"""

import contextlib
import io
import re
import shutil
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS / "python"), str(TESTS / "scripts")]

import foam_cases as foam  # noqa: E402
from rbfmesh import command  # noqa: E402

BOX = """
vertices ((-3 -3 -3) (3 -3 -3) (3 3 -3) (-3 3 -3) (-3 -3 3) (3 -3 3) (3 3 3) (-3 3 3));
blocks (hex (0 1 2 3 4 5 6 7) (12 12 12) simpleGrading (1 1 1));
boundary (far {type patch; faces ((0 1 5 4) (3 7 6 2) (0 4 7 3) (1 2 6 5) (0 3 2 1) (4 5 6 7));});
"""
SNAPPY = """
castellatedMesh true; snap true; addLayers true; mergeTolerance 1e-6;
geometry {body {type cylinder; point1 (-0.9 0 0); point2 (0.9 0 0); radius 0.45;}}
castellatedMeshControls {
  maxLocalCells 1000000; maxGlobalCells 1000000; minRefinementCells 0; nCellsBetweenLevels 3;
  features (); refinementRegions {} refinementSurfaces {body {level (3 3);}}
  resolveFeatureAngle 30; locationInMesh (2.11 2.13 2.17); allowFreeStandingZoneFaces true;
}
snapControls {nSmoothPatch 3; tolerance 2; nSolveIter 30; nRelaxIter 5;}
addLayersControls {
  relativeSizes true; layers {body {nSurfaceLayers 3;}} expansionRatio 1.3; finalLayerThickness 0.5;
  minThickness 0.1; nGrow 0; featureAngle 60; nRelaxIter 5; nSmoothSurfaceNormals 1;
  nSmoothNormals 3; nSmoothThickness 10; maxFaceThicknessRatio 0.5; maxThicknessToMedialRatio 0.3;
  minMedialAxisAngle 90; nBufferCellsNoExtrude 0; nLayerIter 50;
}
meshQualityControls {
  maxNonOrtho 65; maxBoundarySkewness 20; maxInternalSkewness 4; maxConcave 80; minVol 1e-13;
  minTetQuality 1e-15; minArea -1; minTwist 0.02; minDeterminant 0.001; minFaceWeight 0.05;
  minVolRatio 0.01; minTriangleTwist -1; nSmoothScale 4; errorReduction 0.75;
}
"""
DISPLACEMENT = f"""FoamFile {{version 2.0; format ascii; class pointVectorField; object d;}}
dimensions [0 1 0 0 0 0 0]; internalField uniform (0 0 0);
boundaryField {{
  far {{type fixedValue; value uniform (0 0 0);}}
  body {{type angularOscillatingDisplacement; axis (0 0 1); origin (0 0 0); angle0 0;
         amplitude {np.radians(30)}; omega {np.pi / 2}; value uniform (0 0 0);}}
}}
"""


def make(case):
    foam.make(case, BOX)
    foam.dictionary(case, "snappyHexMeshDict", SNAPPY)
    foam.run(case, "snappyHexMesh", "-overwrite")
    return case


def with_openfoam(case):
    foam.dictionary(case, "fvSchemes", "ddtSchemes {} gradSchemes {default Gauss linear;}"
                    "divSchemes {default Gauss linear;}"
                    "laplacianSchemes {default Gauss linear corrected;}")
    foam.dictionary(case, "fvSolution", 'solvers {"cellDisplacement.*" {solver GAMG;'
                    "smoother GaussSeidel; tolerance 1e-8; relTol 0;}}")
    foam.dictionary(case, "dynamicMeshDict", "dynamicFvMesh dynamicMotionSolverFvMesh;"
                    "motionSolverLibs (fvMotionSolvers); motionSolver displacementSBRStress;"
                    "diffusivity quadratic inverseDistance (body);")
    shutil.move(case / "system/dynamicMeshDict", case / "constant")
    (case / "0").mkdir(exist_ok=True)
    (case / "0/pointDisplacement").write_text(DISPLACEMENT)
    foam.run(case, "moveDynamicMesh")
    return case


def with_rbfmesh(*settings):
    def run(case):
        with contextlib.redirect_stdout(io.StringIO()):
            command.main(["morph", str(case), "-o", f"{case}-moved", "--patch", "body",
                          "--rotate", "0", "0", "30", *settings])
        return Path(f"{case}-moved")
    return run


def row(name, seconds, case):
    log = foam.run(case, "checkMesh", "-latestTime")
    wrong = re.search(r"face pyramids: (\d+)", log)
    angle = float(re.search(r"non-orthogonality Max: (\S+)", log)[1])
    print(f"| {name} | {seconds} | {wrong[1] if wrong else 0} | {angle:.1f} |", flush=True)
    return int(re.search(r"cells: +(\d+)", log)[1])


with tempfile.TemporaryDirectory() as folder:
    original = make(Path(folder) / "original")
    print("| Mesh | Seconds | Inverted face pyramids | Non-orthogonality |\n|---|--:|--:|--:|")
    cells = row("At rest", "", original)
    for number, (name, tool) in enumerate({
        "OpenFOAM's displacementSBRStress": with_openfoam,
        "RBFMesh": with_rbfmesh(),
        "RBFMesh, Optimization Off": with_rbfmesh("--set", "Optimization=Off"),
    }.items()):
        case = shutil.copytree(original, Path(folder) / str(number))
        start = time.perf_counter()
        moved = tool(case)
        row(name, f"{time.perf_counter() - start:.2f}", moved)
    print(f"\n{cells:,} cells")
