"""OpenFOAM cases that its own programs make, and checkMesh as the judge."""

import os
import re
import shutil
import subprocess

import numpy as np

from toolkit import cad_parts
from toolkit.solvers import loopback_only

ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam", "OMPI_ALLOW_RUN_AS_ROOT": "1",
               "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_rmaps_base_oversubscribe": "1"}
BOX = """
vertices ((0 0 0) (2 0 0) (2 1 0) (0 1 0) (0 0 1) (2 0 1) (2 1 1) (0 1 1));
blocks (hex (0 1 2 3 4 5 6 7) (%d %d %d) simpleGrading (1 1 1));
boundary (
  floor {type wall; faces ((0 1 5 4));}
  mirror {type symmetryPlane; faces ((3 7 6 2));}
  left {type %s; neighbourPatch right; faces ((0 4 7 3));}
  right {type %s; neighbourPatch left; faces ((1 2 6 5));}
  sides {type patch; faces ((0 3 2 1) (4 5 6 7));}
);
"""
SECTOR = """
vertices ((1 0 0) (2 0 0) (1 1.7320508075688772 0) (0.5 0.8660254037844386 0)
          (1 0 1) (2 0 1) (1 1.7320508075688772 1) (0.5 0.8660254037844386 1));
blocks (hex (0 1 2 3 4 5 6 7) (3 3 1) simpleGrading (1 1 1));
boundary (
  a {type cyclic; neighbourPatch b; faces ((0 1 5 4));}
  b {type cyclic; neighbourPatch a; faces ((3 7 6 2));}
  walls {type wall; faces ((0 4 7 3) (1 2 6 5));}
  flat {type empty; faces ((0 3 2 1) (4 5 6 7));}
);
"""
WEDGE = """
vertices ((0 0 0) (2 0 0) (2 1 -0.04) (0 1 -0.04) (2 1 0.04) (0 1 0.04));
blocks (hex (0 1 2 3 0 1 4 5) (3 3 1) simpleGrading (1 1 1));
boundary (
  back {type wedge; faces ((0 3 2 1));}
  front {type wedge; faces ((0 1 4 5));}
  rest {type patch; faces ((3 5 4 2) (0 0 5 3) (1 2 4 1));}
);
"""
ROOM = """
vertices ((-3 -3 -3) (3 -3 -3) (3 3 -3) (-3 3 -3) (-3 -3 3) (3 -3 3) (3 3 3) (-3 3 3));
blocks (hex (0 1 2 3 4 5 6 7) (12 12 12) simpleGrading (1 1 1));
boundary (far {type patch; faces ((0 1 5 4) (3 7 6 2) (0 4 7 3) (1 2 6 5) (0 3 2 1) (4 5 6 7));});
"""
SNAPPY = """
castellatedMesh true; snap true; addLayers true; mergeTolerance 1e-6;
geometry {body {type cylinder; point1 (-0.9 0 0); point2 (0.9 0 0); radius 0.45;}}
castellatedMeshControls {
  maxLocalCells 1000000; maxGlobalCells 1000000; minRefinementCells 0; nCellsBetweenLevels 3;
  features (); refinementRegions {} refinementSurfaces {body {level (%d %d);}}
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


def box(cells=(6, 4, 3), ends="patch"):
    return BOX % (*cells, ends, ends)


def run(case, *command):
    done = subprocess.run(command, cwd=case, env=os.environ | ENVIRONMENT | {"PWD": str(case)},
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode:
        raise AssertionError(f"{command} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def dictionary(case, name, entries):
    (case / "system").mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{version 2.0; format ascii; class dictionary; object {name};}}\n"
    (case / "system" / name).write_text(header + entries + "\n")


def configure(case, form="ascii", compression="off", start="startTime", steps=1):
    dictionary(case, "controlDict",
               f"startFrom {start};\nstartTime 0; stopAt endTime; endTime {steps}; deltaT 1;"
               f"writeControl timeStep; writeInterval {steps}; writeFormat {form};"
               f"writeCompression {compression}; writePrecision 17;")


def make(case, blocks=None, polyhedra=False, **settings):
    configure(case, **settings)
    dictionary(case, "blockMeshDict", blocks or box())
    dictionary(case, "fvSolution", "")
    dictionary(case, "fvSchemes", "gradSchemes {} divSchemes {} laplacianSchemes {}")
    run(case, "blockMesh")
    if polyhedra:
        dictionary(case, "topoSetDict", "actions ({name some; type cellSet; action new;"
                   "source boxToCell; box (0.6 -1 -1) (1.4 0.5 2);});")
        dictionary(case, "refineMeshDict", "set some; coordinateSystem global;"
                   "globalCoeffs {tan1 (1 0 0); tan2 (0 1 0);} directions (tan1 tan2 normal);"
                   "useHexTopology yes; geometricCut no; writeMesh no;")
        run(case, "topoSet")
        run(case, "refineMesh", "-overwrite", "-dict", "system/refineMeshDict")
    return case


def snapped(case, level=2):
    """A cylinder in a box, with three layers that snappyHexMesh gives up at its edges."""
    make(case, ROOM)
    dictionary(case, "snappyHexMeshDict", SNAPPY % (level, level))
    run(case, "snappyHexMesh", "-overwrite")
    return case


def rounded_body(length=1.8, rounding=0.2):
    cad_parts.soap(length=20 * length, rounding=20 * rounding)
    cad_parts.occ.dilate(cad_parts.occ.getEntities(3), -18.5, -14.5, -10.5, 0.05, 0.05, 0.05)
    cad_parts.occ.translate(cad_parts.occ.getEntities(3), 16.7, 13.1, 9.5)


def snapped_to(case, stl, level=2):
    """The same box, round a body that is given as STL."""
    make(case, ROOM)
    (case / "constant/triSurface").mkdir()
    shutil.copy(stl, case / "constant/triSurface/body.stl")
    dictionary(case, "snappyHexMeshDict", re.sub(
        "geometry .*", "geometry {body.stl {type triSurfaceMesh; name body;}}",
        SNAPPY % (level, level)))
    run(case, "snappyHexMesh", "-overwrite")
    return case


def decompose(case, split=(2, 2, 1), *options):
    dictionary(case, "decomposeParDict", f"numberOfSubdomains {np.prod(split)}; method simple;"
               "simpleCoeffs {n (%d %d %d); delta 0.001;}" % split)
    run(case, "decomposePar", *options)
    return case


def in_parallel(ranks, *command):
    return [*loopback_only(), "mpiexec", "-n", str(ranks), *command, "-parallel"]


def check_mesh(case):
    """The total volume, if checkMesh finds nothing wrong. A decomposed case is run in parallel."""
    command, ranks = ["checkMesh"], len(list(case.glob("processor*")))
    for collated in case.glob("processors*"):
        command, ranks = [*command, "-fileHandler", "collated"], int(collated.name[10:])
    log = run(case, *(in_parallel(ranks, *command) if ranks else command))
    if "Mesh OK" not in log:
        raise AssertionError(log)
    return float(re.search(r"Total volume = (\S+)\.\s", log)[1])


def findings(case):
    """Some of what checkMesh -allGeometry says, and all of it as `log`."""
    log = run(case, "checkMesh", "-allGeometry", "-constant")

    def count(pattern):
        return sum(map(int, re.findall(pattern, log)))

    return dict(log=log, failed=count(r"Failed (\d+)"),
                non_orthogonality=float(re.search(r"non-orthogonality Max: (\S+)", log)[1]),
                skewness=float(re.search(r"Max skewness = ([\d.e+-]+)", log)[1]),
                inverted=count(r"(?:negative volume cells|face pyramids): (\d+)"))


def rewrite_in_binary(case, label, scalar, order):
    """Turns an ASCII case into what a build with other sizes or another byte order writes."""
    def packed(values, kind):
        return b"\n%d\n(" % len(values) + np.array(values, order + kind).tobytes() + b")\n"

    labels, folder = f"i{label // 8}", case / "constant/polyMesh"
    for name in "points", "faces", "owner", "neighbour":
        text = (folder / name).read_text().split("}", 1)[1]
        text = re.sub("//.*", "", text).split("(", 1)[1].rsplit(")", 1)[0]
        groups = [group.split() for group in re.findall(r"\((.*?)\)", text, re.S)]
        if name == "points":
            kind, body = "vectorField", packed(np.array(groups, float), f"f{scalar // 8}")
        elif name == "faces":
            kind, body = "faceCompactList", packed(np.cumsum([0, *map(len, groups)]), labels)
            body += packed([int(point) for face in groups for point in face], labels)
        else:
            kind, body = "labelList", packed([int(word) for word in text.split()], labels)
        arch = f"{'LSB' if order == '<' else 'MSB'};label={label};scalar={scalar}"
        header = f'FoamFile {{version 2.0; format binary; class {kind}; arch "{arch}";}}'
        (folder / name).write_bytes(header.encode() + body)
    return case
