"""The verdict of the package and the command, with checkMesh as the judge of finite volumes."""

import json
import re
import unittest

import numpy as np

import foam_cases as foam
import rbfmesh
from blocks import bar, cells_of, lattice
from checks import FileTest, command, quietly


def checked_by_openfoam(case):
    """The greatest non-orthogonality and skewness, and the number of faults."""
    log = foam.run(case, "checkMesh")
    faults = sum(map(int, re.findall(r"(?:negative volume cells|face pyramids): (\d+)", log)))
    return (float(re.search(r"non-orthogonality Max: (\S+)", log)[1]),
            float(re.search(r"Max skewness = ([\d.]+\d)", log)[1]), faults)


def deck(points, *blocks):
    lines = ["*NODE"] + [f"{k + 1}, {x!r}, {y!r}, {z!r}" for k, (x, y, z) in enumerate(points)]
    number = 0
    for kind, cells in blocks:
        lines.append(f"*ELEMENT, TYPE={kind}")
        for cell in cells:
            number += 1
            lines.append(", ".join(map(str, [number, *(cell + 1)])))
    return "\n".join(lines) + "\n"


class FiniteVolumes(FileTest):
    def setUp(self):
        super().setUp()
        self.mesh = rbfmesh.read(foam.make(self.folder / "case", polyhedra=True))
        self.inside = np.setdiff1d(np.arange(len(self.mesh.points)),
                                   np.concatenate(list(self.mesh.patches.values())))

    def shaken(self, amount):
        points = self.mesh.points.copy()
        points[self.inside] += np.random.default_rng(3).uniform(-amount, amount,
                                                                (len(self.inside), 3))
        with quietly():
            return self.mesh.write(self.folder / "shaken", points)

    def test_the_figures_and_the_verdict_are_those_of_checkmesh(self):
        seen = set()
        for amount in 0.02, 0.07, 0.1, 0.13, 0.2:
            with self.subTest(amount):
                report = self.shaken(amount).report
                angle, skewness, faults = checked_by_openfoam(self.folder / "shaken")
                self.assertEqual(report["criterion"], "Finite Volume")
                self.close([report["non_orthogonality"], report["skewness"]], [angle, skewness],
                           1e-8)
                self.assertEqual(report["status"], "Inverted" if faults else "Valid")
                seen.add(report["status"])
        self.assertEqual(seen, {"Valid", "Inverted"})

    def test_periodic_faces_have_a_cell_on_both_sides(self):
        for name, blocks in ("box", foam.box(ends="cyclic")), ("sector", foam.SECTOR):
            mesh = rbfmesh.read(foam.make(self.folder / name, blocks))
            x, y, z = mesh.points.T
            angle, radius = np.arctan2(y, x) + 0.25 * np.hypot(x, y) ** 2, np.hypot(x, y)
            points = (np.c_[x + 3 * y * y, y, z] if name == "box" else
                      np.c_[radius * np.cos(angle), radius * np.sin(angle), z])
            with quietly():
                report = mesh.write(self.folder / f"bent_{name}", points).report
            self.close([report["non_orthogonality"], report["skewness"], 0],
                       checked_by_openfoam(self.folder / f"bent_{name}"), 1e-8)

    def test_a_case_that_only_has_reflex_corners_fails_as_finite_elements(self):
        self.shaken(0.07)
        self.assertEqual(command("check", self.folder / "shaken").returncode, 0)
        run = command("check", self.folder / "shaken", "--json", "--set", "Criterion=FiniteElement")
        self.assertEqual((run.returncode, json.loads(run.stdout)["criterion"]),
                         (1, "Finite Element"))

    def test_the_command_repairs_a_case(self):
        self.assertEqual(self.shaken(0.2).status, "Inverted")
        run = command("repair", self.folder / "shaken", "-o", self.folder / "mended")
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        self.assertIn("non-orthogonality", run.stdout)
        self.assertAlmostEqual(foam.check_mesh(self.folder / "mended"), 2, places=12)

    def test_a_deep_dent_keeps_every_face_pyramid(self):
        floor = self.mesh.patches["floor"]
        targets = self.mesh.points[floor].copy()
        targets[:, 1] += 0.85 * np.exp(-((targets[:, 0] - 1) / 0.3) ** 2)
        result = rbfmesh.Morph(self.mesh, floor)(targets)
        with quietly():
            self.assertEqual(result.write(self.folder / "dented").status, "Valid")
        angle, skewness, faults = checked_by_openfoam(self.folder / "dented")
        self.close([result.non_orthogonality.max(), result.skewness.max(), 0],
                   [angle, skewness, faults], 1e-8)
        at_rest = checked_by_openfoam(self.folder / "case")
        self.close(result.report["before"]["skewness"], at_rest[1], 1e-8)


class Decks(FileTest):
    def test_a_shell_that_folds_is_counted_when_it_is_written(self):
        solid, index, hexahedra = bar()
        sheet, on_sheet = lattice([2.5, 3, 3.5], np.linspace(0, 1, 3))
        quads = cells_of(np.r_[index[-1:, :, 0], on_sheet + len(solid)])
        mesh = self.read("a.inp", deck(np.r_[solid, sheet], ("C3D8", hexahedra), ("S4", quads)))
        self.assertEqual(rbfmesh.check(mesh).report["attached_cells"], 6)
        points = mesh.points.copy()
        points[len(solid) + on_sheet[0, 1], 0] = 3.2
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "2 of 18 cells .* shell or beam"):
            mesh.write(self.folder / "b.inp", points)
        self.assertEqual(rbfmesh.repair(rbfmesh.read(self.folder / "b.inp")).status, "Valid")

    def test_a_body_pushed_into_another_is_written_and_exits_with_1(self):
        points, _, hexahedra = bar()
        text = deck(np.r_[points, points + [3, 0, 0]],
                    ("C3D8", np.r_[hexahedra, hexahedra + len(points)]))
        text += "*NSET, NSET=SECOND, GENERATE\n%d, %d\n" % (len(points) + 1, 2 * len(points))
        for shift, status, code in (-1, "Valid", 0), (-1.3, "Overlapping", 1):
            run = command("morph", self.file("a.inp", text), "-o", self.folder / "b.inp", "--json",
                          "--patch", "SECOND", "--translate", shift, 0, 0)
            self.assertEqual((json.loads(run.stdout)["status"], run.returncode), (status, code))
            checked = rbfmesh.check(rbfmesh.read(self.folder / "b.inp"))
            self.assertEqual((checked.status, checked.overlapping.sum()), (status, 8 * code))


class CurvedTargets(FileTest):
    def test_the_sides_of_a_files_curved_cells_are_followed_between_their_nodes(self):
        def roof(points):
            return 1 + 0.2 * points[:, 0] * (1 - points[:, 0])

        def block(divisions, d):
            points, index = lattice(*[np.linspace(0, 1, divisions + 1)] * d)
            return rbfmesh.Mesh(points, {"quad" if d == 2 else "hexahedron": cells_of(index)})

        for d, tolerance in (2, 1e-6), (3, 3e-5):
            box = block(1, d)
            box.write(self.folder / "box.msh")
            raised = rbfmesh.curve(box, self.folder / "box.msh", order=2)
            points = raised.points.copy()
            points[:, 1] *= roof(points)
            raised.mesh.write(self.folder / "arch.msh", points)
            fitted = rbfmesh.curve(block(3, d), self.folder / "arch.msh", order=2)
            top = fitted.points[fitted.mesh.points[:, 1] > 1 - 1e-9]
            self.close(top[:, 1], roof(top), tolerance)


if __name__ == "__main__":
    unittest.main()
