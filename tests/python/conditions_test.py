"""The solver's boundary conditions are kept, as checkMesh sees them."""

import json
import unittest

import numpy as np

import foam_cases as foam
import rbfmesh
from blocks import cells_of, lattice
from checks import FileTest, command

FREE, GIVEN, FIXED, SLIDING, FOLLOWING, PERIODIC, HANGING, RIGID = range(8)


def wavy(points):
    """Of period 2 along x."""
    return points + np.outer(0.15 * np.sin(np.pi * points[:, 0] + 0.7), [0, 1, 0])


class JudgedByOpenFoam(FileTest):
    def morphed(self, name, blocks, chosen, motion, **options):
        """The mesh and the result, which checkMesh must pass."""
        mesh = rbfmesh.read(foam.make(self.folder / name, blocks, **options))
        ids = mesh.patches[chosen] if isinstance(chosen, str) else np.flatnonzero(
            chosen(*mesh.points.T))
        result = rbfmesh.Morph(mesh, ids)(motion(mesh.points[ids]))
        self.assertEqual((result.status, result.report["warnings"]), ("Valid", []))
        self.assertEqual(result.write(self.folder / f"{name}-new").report["warnings"], [])
        foam.check_mesh(self.folder / f"{name}-new")
        return mesh, result

    def test_cyclic_sides_move_together_and_a_symmetry_plane_slides(self):
        shift = "cyclicAMI; transform translational; separationVector (%d 0 0)"
        for name, blocks in (("cyclic", foam.box((12, 6, 3), "cyclic")),
                             ("ami", foam.BOX % (12, 6, 3, shift % 2, shift % -2))):
            with self.subTest(name):
                mesh, result = self.morphed(name, blocks, "floor", wavy, polyhedra=name == "cyclic")
                moves = result.points - mesh.points
                left, right = (mesh.patches[side] for side in ("left", "right"))
                left, right = (side[np.lexsort(mesh.points[side].round(9).T)]
                               for side in (left, right))
                self.close(moves[left], moves[right], 1e-13)
                self.assertGreater(abs(moves[left, 0]).max(), 1e-3)
                self.close(moves[mesh.patches["mirror"], 1], 0, 0)
                self.assertGreater(abs(moves[mesh.patches["mirror"], 0]).max(), 1e-4)
                self.assertEqual(
                    {row["name"]: (row["role"], row["reason"]) for row in result.report["patches"]},
                    {"floor": ("given", "all its points are given"),
                     "mirror": ("sliding", "the file's type"),
                     "left": ("periodic", "the file's type"),
                     "right": ("periodic", "the file's type"),
                     "sides": ("sliding", "its rim is given")})

    def test_a_sector_one_cell_thick_whose_hub_is_turned(self):
        def hub(x, y, z):
            return (abs(np.sqrt(3) * x + y - np.sqrt(3)) < 1e-9) & (z == 0)

        mesh, result = self.morphed("sector", foam.SECTOR.replace("(3 3 1)", "(6 6 1)"), hub,
                                    lambda p: rbfmesh.transform(p, rotate=(0, 0, 12)))
        (pair,) = mesh.periodic
        first, second = result.points[pair.points.T]
        self.close(first @ pair.transform[:3, :3].T, second, 1e-13)
        self.close(result.points[:, 2], mesh.points[:, 2], 0)

    def test_a_wedge_whose_wall_narrows(self):
        def narrowed(points):
            scale = 1 - 0.3 * np.sin(np.pi * points[:, :1] / 2) ** 2
            return np.c_[points[:, 0], points[:, 1:] * scale]

        mesh, result = self.morphed("wedge", foam.WEDGE.replace("(3 3 1)", "(12 6 1)"),
                                    lambda x, y, z: y == 1, narrowed)
        self.close(abs(result.points[:, 2]), 0.04 * result.points[:, 1], 1e-14)


class Properties(FileTest):
    def setUp(self):
        super().setUp()
        points, self.n = lattice(np.linspace(0, 2, 13), np.linspace(0, 1, 7))
        self.mesh = rbfmesh.Mesh(points, {"quad": cells_of(self.n)}, {"a, b": self.n[0]})
        self.ids = self.n[1:, -1]

    def morph(self, **properties):
        return rbfmesh.Morph(self.mesh, self.ids, **properties)(
            self.mesh.points[self.ids] * [1, 0, 1] + np.outer(
                1 + 0.2 * np.sin(np.pi * (self.mesh.points[self.ids, 0] - 1 / 6)), [0, 1, 0]))

    def test_patch_roles_by_name_or_id_as_a_dict_or_a_list(self):
        self.assertEqual(set(self.morph().role[self.n[0, 1:-1]]), {FIXED})
        for roles in {"a, b": "Slide"}, ["a, b", "slide"], "0, Slide":
            result = self.morph(patch_roles=roles)
            self.assertEqual(set(result.role[self.n[0, 1:-1]]), {SLIDING})
            self.assertEqual(np.bincount(result.role, minlength=8).tolist(), [
                result.report["roles"][name] for name in
                "free given fixed sliding following periodic hanging rigid".split()])

    def test_rigid_cells_by_labels(self):
        labels = np.zeros(72)
        labels[[20, 21, 26, 27]] = 0.5
        members = np.unique(cells_of(self.n)[labels > 0])
        result = self.morph(rigid_cells=labels)
        self.assertEqual(np.flatnonzero(result.role == RIGID).tolist(), members.tolist())
        before, after = (np.linalg.norm(p[members, None] - p[members], axis=2)
                         for p in (self.mesh.points, result.points))
        self.close(after, before, 1e-14)

    def test_each_mistake_is_named(self):
        for properties, words in (
            ({"patch_roles": ["a, b"]}, "has no role"),
            ({"patch_roles": {"a, b": "Glide"}}, "'Fixed', 'Slide', 'Follow'"),
            ({"patch_roles": {"roof": "Fixed"}}, "no patch 'roof'.*'a, b'.*0 to 3"),
            ({"rigid_cells": [1, 2]}, "2 labels for 72 cells"),
            ({"rigid_cells": "steel"}, "region 'steel'"),
            ({"periodicity": "Sometimes"}, "'From File', 'Detect', 'Off'"),
            ({"good_shape": 1.5}, "GoodShape is 1.5"),
        ):
            with self.subTest(words), self.assertRaisesRegex(rbfmesh.InvalidInput, words):
                self.morph(**properties)

    def test_the_command_sets_roles_and_tells_of_a_wall_that_changes(self):
        case = foam.make(self.folder / "case")
        words = ("morph", case, "-o", self.folder / "new", "--patch", "left", "--translate", 0, 0,
                 0.2, "--json")
        (warning,) = json.loads(command(*words).stdout)["warnings"]
        self.assertIn("The patch 'sides' was not given, but changes shape", warning)
        report = json.loads(command(*words, "--set", "PatchRoles=sides,Follow").stdout)
        self.assertEqual((report["status"], report["warnings"]), ("Valid", []))


unittest.main()
