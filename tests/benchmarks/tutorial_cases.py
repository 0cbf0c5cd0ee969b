"""OpenFOAM's tutorial meshes, from Debian's openfoam-examples, each with a motion."""

import gzip
import re
import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS / "python"), str(TESTS / "scripts")]

import foam_cases as foam  # noqa: E402
import rbfmesh  # noqa: E402

EXAMPLES = Path("/usr/share/doc/openfoam-examples/examples")
# snappyHexMesh takes minutes, so the meshes stay in the build folder.
MESHES = Path(rbfmesh.__file__).parents[2] / "tutorials"
WING = "incompressible/pimpleFoam/RAS/wingMotion"


def unpack(tutorial, case):
    shutil.rmtree(case, ignore_errors=True)
    shutil.copytree(EXAMPLES / tutorial, case)
    for packed in case.rglob("*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()
    foam.configure(case)


def meshed(tutorial, *commands, geometry=None):
    def make(case):
        unpack(tutorial, case)
        if geometry:
            packed = (EXAMPLES / f"resources/geometry/{geometry}.gz").read_bytes()
            (case / "constant/triSurface" / geometry).write_bytes(gzip.decompress(packed))
        for command in commands:
            foam.run(case, *command.split())
    return make


def wing(case):
    snapped = "wingMotion_snappyHexMesh"
    meshed(f"{WING}/{snapped}", "blockMesh", "snappyHexMesh -overwrite")(case.parent / snapped)
    meshed(f"{WING}/wingMotion2D_simpleFoam", "extrudeMesh", "createPatch -overwrite")(case)


def canyon(case):
    """The tutorial's own run finds the river bed."""
    meshed("mesh/moveDynamicMesh/SnakeRiverCanyon", "blockMesh")(case)
    foam.configure(case, steps=25)
    foam.run(case, "moveDynamicMesh")
    bed = shutil.copytree(case / "constant/polyMesh", case / "bed/constant/polyMesh")
    shutil.move(case / "25/polyMesh/points", bed / "points")
    shutil.rmtree(case / "25")


@dataclass
class Job:
    make: object
    patch: str  # that moves
    shift: tuple = (0, 0, 0)
    turn: tuple = (0, 0, 0)  # in degrees about one axis
    origin: tuple = (0, 0, 0)
    shape: object = None  # in the place of those: the case and the patch's ids give the targets
    sliding: tuple = ()
    own_solvers: dict = field(default_factory=dict)  # beside those that every job gets
    steps: int = 5  # that OpenFOAM may take
    rigid_reach: tuple = ()  # the inner and outer distances of sixDoFRigidBodyMotion

    def case(self, name):
        case = MESHES / name
        if not (case / "made").exists():
            self.make(case)
            (case / "made").touch()
        return case

    def targets(self, case, mesh, ids):
        if self.shape:
            return self.shape(case, mesh.points[ids], ids)
        return rbfmesh.transform(mesh.points[ids], translate=self.shift, rotate=self.turn,
                                 origin=self.origin)


def laplacian(diffusivity):
    return f"motionSolver displacementLaplacian; diffusivity {diffusivity};"


BIKE = meshed("incompressible/simpleFoam/motorBike", "surfaceFeatureExtract", "blockMesh",
              "snappyHexMesh -overwrite", geometry="motorBike.obj")
JOBS = {
    "movingCone": Job(
        meshed("incompressible/pimpleFoam/laminar/movingCone", "blockMesh"), "movingWall",
        shift=(0.003, 0, 0), sliding=("farField", "farFieldMoving"),
        own_solvers={"velocityComponentLaplacian": "motionSolver velocityComponentLaplacian;"
                     "component x; diffusivity directional (1 200 0);"}, steps=30),
    "wingMotion": Job(wing, "wing", shift=(0, 0.2, 0), turn=(0, 0, -25),
                      origin=(0.25, 0.007, 0.125), rigid_reach=(0.3, 1)),
    "floatingObject": Job(
        meshed("multiphase/interFoam/RAS/floatingObject", "blockMesh", "topoSet",
               "subsetMesh -overwrite c0 -patch floatingObject"), "floatingObject",
        shift=(0, 0.05, 0), turn=(0, 20, 0), origin=(0.5, 0.45, 0.35), rigid_reach=(0.05, 0.35)),
    "waveMakerFlap": Job(
        meshed("multiphase/interFoam/laminar/waves/waveMakerFlap", "blockMesh"), "leftwall",
        shape=lambda _, p, ids: p + 0.3 * p[:, [2]] * [1, 0, 0], sliding=("top", "bottom1")),
    "SnakeRiverCanyon": Job(
        canyon, "minZ", shape=lambda case, _, ids: rbfmesh.read(case / "bed").points[ids],
        sliding=("minX", "maxX", "minY", "maxY")),
    "oscillatingCylinder": Job(
        meshed("combustion/XiDyMFoam/oscillatingCylinder", "blockMesh"), "cylinder",
        shift=(0, 0.001, 0), own_solvers={"Laplacian, uniform": laplacian("uniform")}),
    "airFoil2D": Job(meshed("incompressible/simpleFoam/airFoil2D"), "walls", turn=(0, 0, -20),
                     rigid_reach=(10, 150)),
    "motorBike": Job(BIKE, "motorBikeGroup", shape=lambda _, p, ids: p * [1.03, 1, 0.97],
                     sliding=("lowerWall",)),
}


def patch_points(case):
    """For each patch, its type and its points in the order in which OpenFOAM lists them."""
    def body(name):
        return (case / "constant/polyMesh" / name).read_text().split("}", 1)[1]

    faces, found = re.findall(r"\d\s*\(([\d\s]+)\)", body("faces")), {}
    for name, entry in re.findall(r"([^\s(){}]+)\s*{(.*?)}", body("boundary"), re.S):
        kind, first, size = (re.search(rf"\b{key}\s+(\w+)", entry)[1]
                             for key in ("type", "startFace", "nFaces"))
        points = " ".join(faces[int(first):int(first) + int(size)]).split()
        found[name] = kind, np.array(list(dict.fromkeys(points)), int)
    return found
