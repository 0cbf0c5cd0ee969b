"""scripts/demo on a user's own files: what it writes, and when it fails."""

import json
import shutil
import unittest

import numpy as np
from matplotlib import image
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_QUAD
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import binary_files
import decks
import foam_cases
import rbfmesh
from commands import PVPYTHON, ROOT, InScratchFolder, attempt, run, with_plugin
from toolkit import data, meshes, motions

MESH = meshes.annulus(120, 16, 40)
TARGETS = motions.airfoil_in_square(MESH.boundary_points)

# Prints what a state shows, and what each frame of its animation does to the first mesh.
INSPECT = """
import json, sys
from paraview import simple
from toolkit import data, session
simple.LoadState(sys.argv[1])
names = {source: name for (name, _), source in simple.GetSources().items()}

def shown(view, wanted):
    return [d for d in view.Representations if wanted in d.ListProperties() and d.Visibility]

views = simple.GetRenderViews()
meshes = [d for view in views for d in shown(view, "ColorArrayName") if d.ColorArrayName[1]]
lines = [d for view in simple.GetViews() for d in shown(view, "SeriesVisibility")]
views[0].CameraParallelScale = 7
stepped, scene, frames = meshes[0].Input, simple.GetAnimationScene(), []
scene.GoToFirst()
while len(frames) < scene.NumberOfFrames:
    quality = data.values(session.fetch(stepped).GetCellData(), "Quality")
    title = session.fetch(simple.FindSource("Iteration")).GetValue(0, 0).ToString()
    frames.append([title, float(quality.mean())])
    scene.GoToNext()
print(json.dumps({
    "meshes": [[names[d.Input], d.ColorArrayName[1]] for d in meshes],
    "lines": sorted([*d.SeriesVisibility] for d in lines),
    "scales": [view.CameraParallelScale for view in views],
    "frames": frames,
    "report": json.loads(stepped.GetPropertyValue("Report")),
}))
"""


def table(header, rows):
    return "\n".join([header, *(",".join(map(repr, row)) for row in rows.tolist())])


def by_id(targets):
    return table("id,x,y,z", np.c_[np.arange(len(targets)), targets])


class Demo(InScratchFolder):
    def setUp(self):
        super().setUp()
        self.output = self.folder / "résultat (2)"
        data.write(data.simplex_grid(MESH), self.folder / "my mesh.vtu")

    def demo(self, boundary, *options, mesh="my mesh.vtu"):
        command = [ROOT / "scripts/demo", "--output", self.output.name, *options, mesh, boundary]
        return attempt(*command, cwd=self.folder)

    def demo_on_table(self, text, *options, **files):
        (self.folder / "wall.CSV").write_text(text, encoding="utf-8")
        return self.demo("wall.CSV", *options, **files)

    def result(self):
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(self.output / "adapted.vtu"))
        reader.Update()
        return reader.GetOutput()

    def assert_fits(self, done, tolerance=0):
        self.assertEqual(done.returncode, 0, done.stdout)
        points = data.points(self.result())
        np.testing.assert_allclose(points[: len(TARGETS)], TARGETS, rtol=0, atol=tolerance)
        edges = points[MESH.cells[:, 1:], :2] - points[MESH.cells[:, :1], :2]
        self.assertGreater(np.linalg.det(edges).min(), 0)

    def assert_fails(self, done, cause):
        self.assertNotEqual(done.returncode, 0, done.stdout)
        self.assertIn(cause, done.stdout)
        self.assertNotIn("Traceback", done.stdout)

    def state(self):
        script = self.folder / "inspect_state.py"
        script.write_text(INSPECT)
        printed = run(*PVPYTHON, script, self.output / "state.pvsm", **with_plugin())
        return json.loads(next(line for line in printed.splitlines() if line.startswith("{")))

    def assert_steps(self, state, method):
        history = state["report"]["history"][: state["report"]["best_iteration"] + 1]
        self.assertGreater(len(history), 2)
        titles, means = zip(*state["frames"])
        self.assertEqual(list(titles), [f"{method}, iteration {k}" for k in range(len(history))])
        np.testing.assert_allclose(means, [row["mean_quality"] for row in history], rtol=1e-6)

    def pictured_meshes(self):
        """How many of the picture's places, three in a row, hold a mesh of good, blue cells."""
        pixels = image.imread(self.output / "before-after.png")
        blue = pixels[..., 2] - pixels[..., 0] > 0.1
        places = [place for row in np.array_split(blue, round(len(blue) / 470))
                  for place in np.array_split(row, 3, axis=1)]
        return sum(place.mean() > 0.25 for place in places)

    def test_papers_iterations_stand_beside_the_defaults_result(self):
        done = self.demo_on_table(by_id(TARGETS))
        self.assert_fits(done)
        self.assertRegex(done.stdout, r"Paper, iteration \d+: mean quality 0\.\d+")
        self.assertEqual(self.pictured_meshes(), 5)
        state = self.state()
        self.assertEqual(state["meshes"], [["Paper", "Quality"], ["RBFMeshAdaptation1", "Quality"]])
        self.assertEqual(state["lines"], [["MeanQuality"]] * 2 + [["MinQuality"]] * 2)
        self.assertEqual(state["scales"], [7, 7])
        self.assert_steps(state, "Paper")

    def test_paper_can_be_the_result(self):
        done = self.demo_on_table(by_id(TARGETS), "--set", "Method=Paper")
        self.assertEqual(done.returncode, 0, done.stdout)
        state = self.state()
        self.assertEqual([name for name, _ in state["meshes"]], ["RBFMeshAdaptation1", "Robust"])
        quality = data.values(self.result().GetCellData(), "Quality")
        self.assertAlmostEqual(quality.mean(), state["frames"][-1][1], 6)

    def test_a_mesh_that_paper_tangles_still_succeeds(self):
        rings = np.geomspace(1, 1000, 20)[:, None] * np.exp(2j * np.pi * np.arange(16) / 16)
        points = np.c_[rings.real.ravel(), rings.imag.ravel(), np.zeros(rings.size)]
        here = np.arange(rings.size).reshape(rings.shape)
        ahead = np.roll(here, -1, axis=1)
        quads = np.stack([here[:-1], here[1:], ahead[1:], ahead[:-1]], axis=-1).reshape(-1, 4)
        data.write(data.grid(points, VTK_QUAD, quads), self.folder / "my mesh.vtu")
        done = self.demo_on_table(by_id(points[:16] * [1.1, 1, 1]))  # the far field has no targets
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertIn("Paper tangles", done.stdout)
        self.assertNotIn("WARN", done.stdout)

    def test_where_paper_cannot_run_the_state_steps_through_the_default(self):
        ring = meshes.annulus(1500, 100, 300)  # its dense matrix needs over 1 MB
        data.write(data.simplex_grid(ring), self.folder / "my mesh.vtu")
        text = by_id(motions.airfoil_in_square(ring.boundary_points))
        done = self.demo_on_table(text, "--set", "DenseSolveMemory=1")
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertIn("Paper is left out: A dense solve", done.stdout)
        self.assertEqual(self.pictured_meshes(), 2)
        self.assert_steps(self.state(), "Robust")

    def test_paper_is_left_out_of_a_large_mesh(self):
        corners = np.arange(22**3).reshape(22, 22, 22)[:-1, :-1, :-1].reshape(-1, 1)
        cubes = corners + [0, 1, 23, 22, 484, 485, 507, 506]
        points = np.indices((22,) * 3, dtype=float).reshape(3, -1).T
        data.write(data.grid(points, VTK_HEXAHEDRON, cubes), self.folder / "cubes.vtu")
        skin = np.flatnonzero((points % 21 == 0).any(axis=1))
        done = self.demo_on_table(table("id,x,y,z", np.c_[skin, 2 * points[skin]]),
                                  mesh="cubes.vtu")
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertIn("slow at this size", done.stdout)

    def test_the_state_works_from_any_folder_and_after_a_move(self):
        self.output.mkdir()
        mesh = shutil.move(self.folder / "my mesh.vtu", self.output)
        boundary = data.write(data.moved_boundary(MESH, lambda _: TARGETS), self.output / "b.vtp")
        self.assert_fits(self.demo(boundary.relative_to(self.folder), mesh=mesh))
        expected = data.points(self.result()).tobytes().hex()
        script = self.folder / "load.py"
        script.write_text(
            "import sys\nfrom paraview.simple import *\nfrom toolkit import data, session\n"
            "LoadState(sys.argv[1], *sys.argv[2:])\n"
            "print(data.points(session.fetch(FindSource('RBFMeshAdaptation1'))).tobytes().hex())"
        )
        options = {"cwd": "/", **with_plugin()}
        self.assertIn(expected, run(*PVPYTHON, script, self.output / "state.pvsm", **options))
        moved = self.output.rename(self.folder / "moved")
        self.assertIn(expected, run(*PVPYTHON, script, moved / "state.pvsm", moved, **options))

    def test_a_spreadsheet_with_a_title_semicolons_and_decimal_commas(self):
        text = by_id(TARGETS).replace(",", ";").replace(".", ",")
        self.assert_fits(self.demo_on_table(f"\ufeffFlügel\n\n{text}\n;;;\n"))

    def test_a_table_of_displacements_in_the_plane(self):
        rest = MESH.boundary_points[:, :2]
        text = table("x,y,dx,dy", np.c_[rest, TARGETS[:, :2] - rest])
        self.assert_fits(self.demo_on_table(text), 1e-15)

    def test_files_with_appended_arrays(self):
        data.write(data.simplex_grid(MESH), self.folder / "my mesh.vtu", appended=True)
        boundary = data.moved_boundary(MESH, lambda _: TARGETS)
        self.assert_fits(self.demo(data.write(boundary, self.folder / "b.vtp", appended=True)))

    def test_a_volume_needs_the_z_column(self):
        data.write(data.simplex_grid(meshes.ball(5, 20)), self.folder / "ball.vtu")
        self.assert_fails(self.demo_on_table("id,x,y\n0,1,2", mesh="ball.vtu"), "no column z")

    def test_an_error_leaves_no_earlier_result(self):
        self.output.mkdir()
        (self.output / "adapted.vtu").touch()
        self.assert_fails(self.demo_on_table("id,x,y,z\n99999,0,0,0"), "99999")
        self.assertFalse((self.output / "adapted.vtu").exists())

    def test_inverted_cells_are_written_and_fail(self):
        targets = MESH.boundary_points.copy()
        targets[:16, 0] += 1.5  # the hole leaves the ring
        self.assert_fails(self.demo_on_table(by_id(targets)), "inverted")
        self.assertEqual(data.values(self.result().GetCellData(), "Valid").min(), 0)

    def test_properties_can_be_set(self):
        self.assert_fits(self.demo_on_table(by_id(TARGETS), "--set", "ShapeParameter=2.5"))
        self.assertEqual(data.values(self.result().GetFieldData(), "InitialShapeParameter"), 2.5)
        self.assert_fails(self.demo("wall.CSV", "--set", "Method=Fast"), "Fast")

    def test_a_solvers_file_comes_back_in_its_format(self):
        (self.folder / "bar.inp").write_text(decks.abaqus_bar())
        for name, path, heading in (
            ("adapted.inp", self.folder / "bar.inp", "id"),
            ("adapted.exo", binary_files.exodus_bar(self.folder / "bar.exo"), "node"),
            ("adapted-case", foam_cases.make(self.folder / "case", polyhedra=True), "id"),
        ):
            with self.subTest(name):
                mesh = rbfmesh.read(path)
                ids = mesh.patch_points(*"012345")
                targets = mesh.points[ids] * [1.5, 1, 1]
                text = table(f"{heading},x,y,z", np.c_[mesh.node_numbers[ids], targets])
                done = self.demo_on_table(text, mesh=path.name)
                self.assertEqual(done.returncode, 0, done.stdout)
                np.testing.assert_array_equal(rbfmesh.read(self.output / name).points[ids], targets)

    def test_bad_files(self):
        (self.folder / "notes.xyzzy").write_text("not a mesh")
        self.assert_fails(self.demo("absent.csv"), "no file 'absent.csv'")
        self.assert_fails(self.demo("notes.xyzzy"), "no reader")
        self.assert_fails(self.demo_on_table("id,x,y,z\n0,1,n/a,0"), "line 2, column y")

    def test_an_input_is_never_overwritten(self):
        self.output.mkdir()
        mesh = shutil.copy(self.folder / "my mesh.vtu", self.output / "adapted.vtu")
        self.assert_fails(self.demo_on_table(by_id(TARGETS), mesh=mesh), "would overwrite")
        np.testing.assert_array_equal(data.points(self.result()), MESH.points)


class Checked(InScratchFolder):
    def test_a_pipeline_error_fails_although_pvpython_exits_with_0(self):
        script = self.folder / "broken.py"
        script.write_text(
            "from paraview.simple import *\n"
            "XMLUnstructuredGridReader(FileName=['absent.vtu']).UpdatePipeline()"
        )
        self.assertNotEqual(attempt(*PVPYTHON, script).returncode, 0)


unittest.main()
