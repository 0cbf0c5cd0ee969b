"""What a solver minds, in the report and in the optimiser, judged by checkMesh and CalculiX."""

import json
import re
import subprocess
import unittest

import numpy as np

import foam_cases as foam
import rbfmesh
from blocks import bar, cells_of, lattice
from checks import FileTest, command, quietly
from verdict_test import deck

NUMBER = r"(-?[\d.]+(?:e[+-]?\d+)?\d*)"
# How checkMesh gives the worst value of each test, and the number of its failures.
PHRASES = {
    "non_orthogonality": (f"non-orthogonality Max: {NUMBER}",
                          r"(?:70 degrees\) faces|non-orthogonality errors): (\d+)"),
    "skewness": (f"Max skewness = {NUMBER}", r"(\d+) highly skew"),
    "aspect_ratio": (f"Max aspect ratio(?: =|:) {NUMBER}",
                     r"aspect ratio: \S+ number of cells (\d+)"),
    "face_weight": (f"interpolation weight : minimum: {NUMBER}",
                    r"Writing (\d+) faces with low int"),
    "volume_ratio": (f"volume ratio : minimum: {NUMBER}", r"Writing (\d+) faces with low vol"),
    "determinant": (rf"\(wellposedness\) : minimum: {NUMBER}", r"Writing (\d+) under-determined"),
    "flatness": (f"Face flatness .* min = {NUMBER}", r"Writing (\d+) warped faces"),
    "face_tets": (None, r"Error in face tets: (\d+)"),
    "concavity": (None, r"Writing (\d+) concave cells"),
    "face_angle": (None, r"Writing (\d+) faces with concave angles"),
}


def sheared(points, slope):
    return points + slope * points[:, [1]] * [1, 0, 0]


class Report(FileTest):
    def test_each_test_agrees_with_checkmesh_on_seeded_meshes(self):
        blocks = foam.box().replace("symmetryPlane", "wall")
        mesh = rbfmesh.read(foam.make(self.folder / "case", blocks, polyhedra=True))
        failed = set()
        for seed, (shake, power, slope) in enumerate([(0.02, 1, 0), (0.06, 1, 2), (0.01, 9, 0)]):
            points = mesh.points + np.random.default_rng(seed).uniform(-shake, shake,
                                                                       mesh.points.shape)
            points[:, 1] = mesh.points[:, 1] ** power if power > 1 else points[:, 1]
            with quietly():
                checks = mesh.write(self.folder / "new", sheared(points, slope)).report["checks"]
            log = foam.findings(self.folder / "new")["log"]
            for test, (worst, failures) in PHRASES.items():
                with self.subTest(seed=seed, test=test):
                    self.assertEqual(checks[test]["failures"],
                                     sum(map(int, re.findall(failures, log))))
                    if worst:
                        self.close(checks[test]["worst"] / float(re.search(worst, log)[1]), 1, 1e-6)
            failed |= {test for test in PHRASES if checks[test]["failures"]}
        self.assertGreater(len(failed), 7)

    def test_a_new_failure_is_warned_of_with_its_place_and_is_strict(self):
        case = foam.make(self.folder / "case")
        mesh = rbfmesh.read(case)
        with self.assertWarnsRegex(rbfmesh.MeshWarning, r"non-orthogonality is above 70.* near \("):
            written = mesh.write(self.folder / "new", sheared(mesh.points, 3))
        self.assertEqual(written.status, "Valid")
        self.close(written.report["non_orthogonality"], np.degrees(np.arctan(3)), 1e-9)
        new, same = self.folder / "new", ("-o", self.folder / "same", "--strict")
        for status, *words in ((0, "check", new), (1, "check", new, "--strict"),
                               (0, "check", case, "--strict"),
                               (0, "check", new, "--strict", "--set", "MaxNonOrthogonality=75"),
                               (0, "repair", new, *same),
                               (1, "improve", new, *same, "--set", "UnlistedBoundary=Fixed")):
            with self.subTest(words):
                self.assertEqual(command(*words).returncode, status)

    def test_the_cases_own_limits_are_the_defaults(self):
        case = foam.make(self.folder / "case")
        foam.dictionary(case, "meshQualityDict", "maxNonOrtho 55; maxInternalSkewness 3;")
        checks = rbfmesh.check(rbfmesh.read(case), max_skewness=2).report["checks"]
        self.assertEqual([checks[test]["limit"] for test in ("non_orthogonality", "skewness")],
                         [55, 2])

    def test_a_mirrored_case_is_inside_out(self):
        mesh = rbfmesh.read(foam.make(self.folder / "case"))
        with quietly():
            mesh.write(self.folder / "new", mesh.points * [1, -1, 1])
        self.assertIn("negative volume cells: 72", foam.run(self.folder / "new", "checkMesh"))
        result = rbfmesh.check(rbfmesh.read(self.folder / "new"))
        self.assertEqual((result.status, result.report["inverted_cells"]), ("Inverted", 72))
        self.assertIn("mirroring", result.message)

    def test_an_element_that_calculix_refuses_is_inverted(self):
        points, _, cells = bar(2, 1, 1)
        cells[1] = np.roll(cells[1], 4)
        text = deck(points, ("C3D8, ELSET=E", cells)) + (
            "*MATERIAL,NAME=S\n*ELASTIC\n1e5,.3\n*SOLID SECTION,ELSET=E,MATERIAL=S\n"
            "*STEP\n*STATIC\n*END STEP\n")
        result = rbfmesh.check(self.read("bar.inp", text))
        self.assertEqual(result.valid.tolist(), [True, False])
        log = subprocess.run(["ccx", "bar"], cwd=self.folder, capture_output=True, text=True).stdout
        self.assertIn("nonpositive jacobian", log)
        self.assertEqual(rbfmesh.check(rbfmesh.Mesh(points, {"hexahedron": cells})).status, "Valid")

    def test_an_overlap_counts_if_it_grows_wherever_the_mesh_lies(self):
        block, _, cells = bar(4, 4, 4)
        moved = np.arange(len(block), 2 * len(block))
        for origin in np.array([[0, 0, 0], [5e5, 5.4e6, 100]]):
            for gap, shift, status in (1, 1.4, "Overlapping"), (-0.02, 0, "Valid"), \
                                      (-0.02, 0.4, "Overlapping"):
                with self.subTest(origin=origin, gap=gap, shift=shift):
                    points = 5 * np.r_[block, block + [2 + gap, 0.1, 0.1]] + origin
                    mesh = rbfmesh.Mesh(points, {"hexahedron": np.r_[cells, cells + len(block)]})
                    result = rbfmesh.Morph(mesh, moved)(points[moved] - [5 * shift, 0, 0])
                    self.assertEqual(result.status, status)
                    if shift:
                        place = re.search(r"near \((.*?)\)", result.message)[1].split(",")
                        self.close(np.array(place, float) - origin, [9, 2.5, 2.5], 3.01)


class Optimiser(FileTest):
    def test_a_piston_stretches_its_cells_and_does_not_shear_them(self):
        # A step moves along a channel. A product of stretches would leave every angle square.
        points, index = lattice(np.linspace(0, 3, 37), np.linspace(0, 1, 13))
        quads = cells_of(index)
        centres = points[quads].mean(axis=1)
        quads = quads[(abs(centres[:, 0] - 1) > 0.5) | (centres[:, 1] > 0.5)]
        used, quads = np.unique(quads, return_inverse=True)
        mesh = rbfmesh.Mesh(points[used], {"quad": quads.reshape(-1, 4)})
        step = np.flatnonzero((abs(mesh.points[:, 0] - 1) < 0.501) & (mesh.points[:, 1] < 0.501))
        angles = {}
        for criterion in "Finite Element", "Finite Volume":
            moved = rbfmesh.Morph(mesh, step, criterion=criterion, unlisted_boundary="Slide")(
                mesh.points[step] + [1.1, 0, 0])
            angles[criterion] = rbfmesh.check(rbfmesh.Mesh(moved.points, mesh.cells),
                                              criterion="Finite Volume").report["non_orthogonality"]
        self.assertLess(angles["Finite Volume"], min(25, angles["Finite Element"] / 2))

    def test_the_goal_stops_at_what_the_boundary_allows_and_the_derivative_knows_it(self):
        points, index = lattice(*[np.linspace(0, 1, 7)] * 3)
        mesh = rbfmesh.Mesh(points, {"hexahedron": cells_of(index)})
        skin = np.flatnonzero((abs(points - 0.5) > 0.499).any(axis=1))
        morph = rbfmesh.Morph(mesh, skin, criterion="Finite Volume")
        x, y, z = points[skin].T
        # Each face on x = 0 or 1 is a parallelogram, and the top row is the most sheared.
        way = np.c_[0 * x, z**2, 0 * x]
        result = morph(points[skin] + 0.4 * way)
        least = np.cos(np.arctan(0.4 * 11 / 6)) ** (2 / 3)
        self.assertAlmostEqual(result.report["optimizer"]["goal"], least + 0.3 * (1 - least),
                               delta=0.002)
        self.assertGreater(result.report["optimizer"]["unknowns"], 0)
        slope = morph.jvp(way)
        ahead, behind = (morph(points[skin] + size * way).points for size in (0.4001, 0.3999))
        self.close(slope, (ahead - behind) / 0.0002, 1e-5)

    def test_a_shear_well_under_the_meshs_own_starts_no_work(self):
        points, index = lattice(*[np.linspace(0, 1, 13)] * 2)
        for slope, works in (0, True), (2, False):
            mesh = rbfmesh.Mesh(points + slope * np.maximum(points[:, [0]] - 0.75, 0) * [0, 1, 0],
                                {"quad": cells_of(index)})
            rim = np.flatnonzero((abs(points[:, :2] - 0.5) > 0.499).any(axis=1))
            moves = 0.3 * np.minimum(points[rim][:, [0]], 0.5) * [0, 1, 0]
            result = rbfmesh.Morph(mesh, rim, criterion="Finite Volume")(mesh.points[rim] + moves)
            self.assertEqual(result.report["optimizer"]["unknowns"] > 0, works)

    def test_a_snapped_body_changes_and_fails_no_new_test(self):
        case = foam.snapped(self.folder / "case")
        rest = foam.findings(case)
        for words in ("--rotate", 0, 0, 25), ("--scale", 1.15, 0.9, 1):
            done = command("morph", case, "-o", self.folder / "new", "--patch", "body", *words,
                           "--strict")
            found = foam.findings(self.folder / "new")
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertLessEqual(found["failed"], rest["failed"])
            self.assertLess(found["non_orthogonality"], rest["non_orthogonality"] + 8)

    def test_improving_keeps_the_walls_and_the_cell_zones(self):
        case = foam.snapped(self.folder / "case")
        foam.dictionary(case, "topoSetDict", "actions ({name some; type cellSet; action new;"
                        "source boxToCell; box (0 -9 -9) (9 9 9);} {name porous; type cellZoneSet;"
                        "action new; source setToCellZone; set some;});")
        cells = int(re.search(r"porous now size (\d+)", foam.run(case, "topoSet"))[1])
        mesh, rest = rbfmesh.read(case), foam.findings(case)
        self.assertEqual(len(mesh.regions["porous"]), cells)
        limit = rest["non_orthogonality"] - 5
        done = command("improve", case, "-o", self.folder / "new", "--json", "--strict",
                       "--set", f"MaxNonOrthogonality={limit}", "--set", "PatchRoles=body,Fixed")
        found, moved = foam.findings(self.folder / "new"), rbfmesh.read(self.folder / "new").points
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertLess(found["non_orthogonality"], limit)
        self.assertLessEqual(found["failed"], rest["failed"])
        self.close(json.loads(done.stdout)["non_orthogonality"], found["non_orthogonality"], 1e-8)
        held = np.r_[mesh.patches["body"], np.flatnonzero(abs(mesh.points[:, 0]) < 1e-12)]
        self.close(moved[held], mesh.points[held], 0)

    def test_cell_zones_are_read_in_binary_and_a_damaged_file_is_told(self):
        case = foam.make(self.folder / "case", foam.box().replace("7) (6", "7) all (6"),
                         form="binary")
        self.assertEqual(rbfmesh.read(case).regions["all"].tolist(), [*range(72)])
        zones = case / "constant/polyMesh/cellZones"
        zones.write_bytes(zones.read_bytes()[:-200])
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "cell zones are left out"):
            self.assertEqual(rbfmesh.read(case).regions, {})

    def test_finite_elements_with_no_limit_say_so(self):
        points, _, cells = bar()
        result = rbfmesh.improve(rbfmesh.Mesh(points, {"hexahedron": cells}))
        self.close(result.points, points, 0)
        self.assertIn("Min Scaled Jacobian", result.report["warnings"][0])


if __name__ == "__main__":
    unittest.main()
