"""The same jobs through ParaView, the package and the command."""

import json
import unittest

import numpy as np
from paraview import simple

import foam_cases as foam
import rbfmesh
from blocks import bar
from checks import FileTest, command, quietly
from harness import FilterTest, Run, source
from toolkit import data, session

# These name a front end's own arrays and cells, or tell of its own work.
OWN_KEYS = {"seconds", "message", "warnings", "matching", "written", "renamed_arrays", "design"}
MOTIONS = [
    {"name": "lift", "type": "translate", "patches": "lid", "direction": [0, 0, 1],
     "select": {"points": [202], "blend": 0.7}},
    {"name": "skin", "type": "offset", "patches": ["end_*"]},
    {"name": "box", "type": "lattice", "patches": "lid", "size": [3, 2, 1]},
]


def flat(pairs):
    return [str(entry) for pair in pairs.items() for entry in pair]


def flags(motion, properties):
    words = [word for name, value in motion.items()
             for word in (f"--{name.lower()}", *np.ravel(value))]
    for name, value in properties.items():
        words += ["--set", f"{name}={','.join(value) if isinstance(value, list) else value}"]
    return words


class FrontEnds(FilterTest, FileTest):
    def setUp(self):
        super().setUp()
        session.clear()
        points, n, cells = bar(8, 4, 4)
        self.gmsh, self.case = self.folder / "bar.msh", self.folder / "case"
        patches = {"lid": n[:, :, -1].ravel(), "end_a": n[0].ravel(), "end_b": n[-1].ravel()}
        regions = {"core": [43, 44], "rest": np.delete(np.arange(len(cells)), [43, 44])}
        rbfmesh.Mesh(points, {"hexahedron": cells}, patches, regions=regions).write(self.gmsh)
        foam.make(self.case, polyhedra=True)

    def outcomes(self, path, boundary, in_python, words, properties):
        """The points and the report of each front end; for an error, its message."""
        reader = simple.SolverMeshReader(FileName=str(path / "a.foam" if path.is_dir() else path))
        given = Run(boundary(reader))
        is_done = given.status == "Error" or "design" in given.report
        run = given if is_done else Run(simple.RBFMeshAdaptation(
            Input=reader, DeformedBoundary=given.proxy, **properties))
        found = [run.message if run.status == "Error" else (run.points, run.report)]
        try:
            mesh = rbfmesh.read(path)
            result = in_python(mesh)
            found.append((result.points, result.report))
        except rbfmesh.InvalidInput as error:
            found.append(str(error))
        out = self.folder / "out" / path.name
        report = json.loads(command("morph", path, "-o", out, "--json", *words).stdout)
        with quietly():
            return found + [report["message"] if report["status"] == "Error"
                            else (rbfmesh.read(out).points, report)]

    def by_patch(self, path, patch, motion, **properties):
        def in_python(mesh):
            ids = mesh.patch_points(patch)
            rest = mesh.points[ids]
            if "Offset" in motion:
                design = rbfmesh.Design(mesh, {"a": rbfmesh.Offset(patch)})
                rest = design.targets(a=motion["Offset"])
            rigid = {name.lower(): value for name, value in motion.items() if name != "Offset"}
            return rbfmesh.Morph(mesh, ids, **properties)(rbfmesh.transform(rest, **rigid))
        return self.outcomes(
            path, lambda reader: simple.MoveBoundary(Input=reader, Patches=[patch], **motion),
            in_python, ["--patch", patch, *flags(motion, properties)], properties)

    def by_table(self, rows):
        table = self.file("table.csv", "index,x,y,z\n" + rows)

        def in_python(mesh):
            boundary = rbfmesh.read_boundary(mesh, table)
            return rbfmesh.Morph(mesh, boundary.ids)(boundary.targets)
        return self.outcomes(
            self.gmsh, lambda reader: simple.BoundaryFromTable(Input=reader, FileName=str(table)),
            in_python, ["--boundary", table], {})

    def by_design(self, values, own, **properties):
        path = self.file("design.json", json.dumps({"motions": MOTIONS, "properties": own}))
        return self.outcomes(
            self.gmsh, lambda reader: simple.RBFMeshDesign(
                Input=reader, FileName=str(path), Values=flat(values), Properties=flat(properties)),
            lambda mesh: rbfmesh.Design.load(mesh, path, **properties)(values),
            ["--design", path, *flags({}, properties), "--value",
             *(f"{name}={value}" for name, value in values.items())], {})

    def by_mapping(self):
        beam = np.linspace((0, 0.5, 0.9), (2, 0.5, 0.9), 6)
        moves, turns = beam[:, :1] ** 2 * [0, 0, 0.04], beam[:, :1] * [0.05, -0.08, 0]
        table = self.folder / "beam.csv"
        np.savetxt(table, np.c_[beam, moves, turns], delimiter=",", comments="",
                   header="x,y,z,dx,dy,dz,rx,ry,rz")

        def in_python(mesh):
            ids = mesh.patches["lid"]
            wall = mesh.points[ids]
            return rbfmesh.Morph(mesh, ids)(wall + rbfmesh.Mapper(beam, wall)(moves, turns))

        def from_table(reader):
            return simple.MoveBoundary(Input=reader, Patches=["lid"], DisplacementTable=str(table))

        def from_model(reader):
            return simple.MapDisplacements(
                Input=simple.MoveBoundary(Input=reader, Patches=["lid"]), Displacements="U",
                Rotations="R", Structure=source(data.point_cloud(beam, U=moves, R=turns)))
        words = ["--patch", "lid", "--displacements", table]
        return [outcome for boundary in (from_table, from_model)
                for outcome in self.outcomes(self.gmsh, boundary, in_python, words, {})]

    def in_place(self, kind, job, words, *arguments, **properties):
        reader = simple.SolverMeshReader(FileName=str(self.case / "a.foam"))
        run = Run(kind(Input=reader, **dict(zip(("Patches", "FirstHeight"), arguments)),
                       **properties))
        result, out = job(rbfmesh.read(self.case), *arguments, **properties), self.folder / "out"
        done = command(*words, *flags({}, properties), "-o", out, "--json")
        return [(run.points, run.report), (result.points, result.report),
                (rbfmesh.read(out).points, json.loads(done.stdout))]

    def agree(self, outcomes, status="Valid"):
        (points, report), *others = outcomes
        self.assertEqual(report["status"], status)
        for other_points, other in others:
            np.testing.assert_array_equal(other_points, points)
            self.assertEqual({key: other[key] for key in other.keys() - OWN_KEYS},
                             {key: report[key] for key in report.keys() - OWN_KEYS})

    def test_they_give_the_same_points_and_report(self):
        self.maxDiff = None
        (self.case / "a.foam").touch()
        tilt = dict(Rotate=[0, 8, 0], Origin=[1, 0, 1])
        self.agree(self.by_patch(self.gmsh, "lid", tilt))
        self.agree(self.by_patch(self.gmsh, "end_*", dict(Offset=0.2), GoodShape=0.95))
        self.agree(self.by_patch(self.gmsh, "0", dict(Translate=[0.1, 0.1, 0]),
                                 PatchRoles=["end_?", "Fixed", "lid", "Follow"], FeatureAngle=30))
        self.agree(self.by_patch(self.gmsh, "lid", tilt, Method="Paper", Tessellation="Keep",
                                 UnlistedBoundary="Fixed", MaximumIterations=2))
        self.agree(self.by_patch(self.gmsh, "lid", dict(Translate=[0, 0, -2]), Optimization="Off",
                                 UnlistedBoundary="Fixed"), "Inverted")
        self.agree(self.by_patch(self.case, "wall", dict(Scale=[1, 1.2, 0.9])))
        x, y, z = rbfmesh.read(self.gmsh).points[0] + 0.01
        self.agree(self.by_table(f"0,{x},{y + 1e-10},{z}\n0,{x},{y},{z}"))

    def test_they_give_the_same_designs_and_mappings(self):
        self.maxDiff = None
        values = {"lift": 0.2, "skin": -0.05, "box.1.0.0.z": 0.1}
        self.agree(self.by_design(values, {}))
        self.agree(self.by_design(
            values, {"unlisted_boundary": "Follow", "RigidCells": ["core"], "GoodShape": 0.5,
                     "PatchRoles": {"0": "Slide"}}, UnlistedBoundary="Slide"))
        self.agree(self.by_mapping())

    def test_they_improve_and_respace_alike(self):
        self.maxDiff = None
        (self.case / "a.foam").touch()
        rest = rbfmesh.read(self.case).points
        improved = self.in_place(simple.ImproveMesh, rbfmesh.improve, ["improve", self.case],
                                 MaxNonOrthogonality=22, PatchRoles=["floor", "Fixed"])
        respaced = self.in_place(
            simple.RespaceLayers, rbfmesh.respace_layers,
            ["layers", self.case, "--patch", "mirror", "--first-height", 0.1], ["mirror"], 0.1)
        for outcomes in improved, respaced:
            self.agree(outcomes)
            self.assertGreater(abs(outcomes[0][0] - rest).max(), 0.005)

    def test_they_give_the_same_errors(self):
        for cause, outcomes in {
            "no patch 'top'": self.by_patch(self.gmsh, "top", {}),
            "Falloff is -1": self.by_patch(self.gmsh, "lid", {}, Falloff=-1),
            "GoodShape is 2": self.by_patch(self.gmsh, "lid", {}, GoodShape=2),
            "the role 'Stay'": self.by_patch(self.gmsh, "lid", {}, PatchRoles=["end_a", "Stay"]),
            "no value 'spin'": self.by_design({"spin": 1}, {}),
            "no property 'Speed'": self.by_design({"lift": 0}, {}, Speed=1),
            "the region 'shell'": self.by_design({"lift": 0}, {"RigidCells": "shell"}),
            "index 999": self.by_table("999,0,0,0"),
        }.items():
            self.assertIn(cause, outcomes[0])
            self.assertEqual(outcomes, outcomes[:1] * 3)
        for message in self.by_table("0,-0.1,0,0\n0,-0.1,1e-8,0"):
            self.assertRegex(message,
                             r"conflicting targets .* \(-0.1, 0, 0\) .* \(-0.1, 1e-08, 0\)")


if __name__ == "__main__":
    unittest.main()
