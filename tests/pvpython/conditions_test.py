"""Patch roles, periodic pairs and rigid cells in the pipeline."""

import sys
import unittest

import numpy as np
from paraview import simple

import foam_cases as foam
import rbfmesh
from checks import FileTest
from harness import FilterTest, Run, adapt
from samples import add_array, box, leaves, multiblock
from toolkit import data, session

FREE, GIVEN, FIXED, SLIDING, FOLLOWING, PERIODIC, HANGING, RIGID = range(8)
SQUARE = box(8, 8)
X, Y, _ = SQUARE.points.T
TOP = np.flatnonzero(Y == 1)


def wavy(points):
    return points + np.outer(0.1 * np.sin(2 * np.pi * points[:, 0] + 0.7), [0, 1, 0])


def roles(run):
    return data.values(next(iter(leaves(run.mesh))).GetPointData(), "Role")


class Properties(FilterTest):
    def morph(self, mesh=None, **properties):
        return adapt(mesh or SQUARE.grid(), SQUARE.boundary(wavy, TOP), **properties)

    def test_the_role_array_its_names_and_the_report_agree(self):
        run = self.valid(self.morph())
        expected = np.select([Y == 1, Y == 0, X % 1 == 0], [GIVEN, FIXED, SLIDING], FREE)
        self.equal(roles(run), expected)
        names = run.mesh.GetFieldData().GetAbstractArray("RoleNames")
        self.assertEqual([run.report["roles"][names.GetValue(k)] for k in range(8)],
                         np.bincount(expected, minlength=8).tolist())
        self.assertEqual([(row["name"], row["role"]) for row in run.report["patches"]],
                         [("0", "sliding"), ("1", "fixed"), ("2", "given"), ("3", "sliding")])

    def test_each_property_takes_effect_on_a_filter_that_has_run(self):
        grid, labels = SQUARE.grid(), np.zeros(64, np.int32)
        labels[[27, 28]] = 3
        add_array(grid.GetCellData(), "Steel", labels)
        last, settings = self.valid(self.morph(grid)), {}
        for change, role in (({"PatchRoles": ["1", "Follow"]}, FOLLOWING),
                             ({"RigidCells": "Steel"}, RIGID),
                             ({"Periodicity": "Detect"}, PERIODIC), ({"GoodShape": 0.5}, None)):
            settings.update(change)
            self.assertNotIn(role, roles(last))
            run = self.valid(Run(last.proxy, **change))
            self.assertTrue(role is None or role in roles(run))
            self.assertFalse(np.array_equal(run.points, last.points))
            self.equal(run.points, self.morph(grid, **settings).points)
            last = run
        self.assertEqual(len(last.report["history"]), 1)

    def test_a_patch_block_takes_a_role_by_its_name(self):
        cube = box(4, 4, 4)
        lid = box(4, 4).moved(lambda p: p + [0, 0, 1])
        ids = np.flatnonzero(cube.points[:, 0] == 0)
        run = self.valid(adapt(multiblock(fluid=cube.grid(), lid=lid.grid()),
                               cube.boundary(lambda p: p + np.outer(1 - p[:, 2], [0.2, 0, 0]), ids),
                               PatchRoles=["lid", "Fixed"]))
        self.equal(data.points(run.mesh.GetBlock(1))[5:].round(12)[:, 2], 1)
        self.equal(data.values(run.mesh.GetBlock(1).GetPointData(), "Displacement"), 0)

    def test_mistakes_are_refused(self):
        self.refused(self.morph(PatchRoles=["roof", "Fixed"]), "no patch 'roof'", "0 to 3")
        self.refused(self.morph(PatchRoles=["0", "Glide"]), "'Glide'", "'Slide'")
        self.refused(self.morph(RigidCells="Steel"), "'Steel'", "no such cell array")
        self.refused(self.morph(GoodShape=2), "GoodShape is 2")
        self.refused(self.morph(TimeLimit=-1), "TimeLimit is -1")


class FromTheFile(FilterTest, FileTest):
    def test_either_reader_of_a_case_gives_what_the_package_does(self):
        case = foam.make(self.folder / "case", foam.box(ends="cyclic"))
        (case / "case.foam").touch()
        mesh = rbfmesh.read(case)
        floor = mesh.patches["floor"]
        motion = dict(Translate=[0.3, -0.1, 0])
        expected = rbfmesh.Morph(mesh, floor)(mesh.points[floor] + motion["Translate"])
        self.assertIn(PERIODIC, expected.role)
        for reader in simple.SolverMeshReader, simple.OpenFOAMReader:
            source = reader(FileName=str(case / "case.foam"))
            moved = simple.MoveBoundary(Input=source, Patches=["floor"], **motion)
            run = self.valid(adapt(source, moved))
            self.close(data.points(next(iter(leaves(run.mesh)))), expected.points, 1e-5)
            self.assertEqual(run.report["patches"], expected.report["patches"])
            self.assertNotIn(PERIODIC, roles(Run(run.proxy, Periodicity="Off")))


session.load_plugin()
unittest.main(argv=sys.argv[:1])
