"""A user's pipeline, in which ParaView itself reads, splits and gathers the data.

Run it with pvbatch on four ranks, or under with_server as a client of two.
D3 spreads the data, since Redistribute DataSet loses cells with Debian 12's updated libexpat.
"""

import json
import os
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkLogger

import assemblies
import decks
import rbfmesh
from samples import ball, box, leaves, ring
from toolkit import cad_parts, data

IS_CLIENT = sys.argv[1:] == ["client"]
RANKS = 2 if IS_CLIENT else 4
CUBE = box(6, 6, 6).simplices()


def report(proxy):
    proxy.UpdatePipeline()
    return json.loads(proxy.GetPropertyValue("Report"))


def stretched(boundary):
    moved = simple.Transform(Input=boundary)
    moved.Transform.Scale = [2, 1, 0.5]
    return moved


class Pipelines(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def opened(self, grid):
        return simple.OpenDataFile(str(data.write(grid, self.folder / "mesh.vtu")))

    def check_stretched(self, proxy, cells):
        figures = report(proxy)
        self.assertEqual((figures["status"], figures["mesh"]["ranks"], figures["mesh"]["cells"]),
                         ("Valid", RANKS, cells), figures["message"])
        for whole in leaves(servermanager.Fetch(simple.MergeBlocks(Input=proxy))):
            points = data.points(whole)
            rest = points - data.values(whole.GetPointData(), "Displacement")
            np.testing.assert_allclose(points, rest * [2, 1, 0.5], atol=1e-6)
        self.assertEqual(proxy.GetDataInformation(1).GetNumberOfRows(), len(figures["history"]))

    def test_a_file_as_it_is_read_and_as_each_filter_spreads_it(self):
        read = self.opened(CUBE.grid())
        spread = simple.D3(Input=read)
        for mesh in (read, spread, simple.GenerateGlobalIds(Input=spread),
                     simple.GhostCellsGenerator(Input=spread)):
            for extract in (simple.ExtractMeshBoundary, simple.ExtractSurface):
                self.check_stretched(simple.RBFMeshAdaptation(
                    Input=mesh, DeformedBoundary=stretched(extract(Input=mesh))), len(CUBE.cells))

    def test_a_boundary_that_is_spread_anew_or_saved_and_read(self):
        mesh = simple.D3(Input=self.opened(CUBE.grid()))
        moved = stretched(simple.ExtractMeshBoundary(Input=mesh))
        path = str(self.folder / "boundary.pvtp")
        simple.SaveData(path, proxy=moved, DataMode="Binary")
        for boundary in (simple.D3(Input=moved), simple.OpenDataFile(path)):
            self.check_stretched(simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=boundary),
                                 len(CUBE.cells))

    def test_a_structured_source(self):
        mesh = simple.Wavelet(WholeExtent=[0, 7, 0, 6, 0, 5])
        boundary = simple.ExtractMeshBoundary(Input=mesh)
        self.assertEqual(report(boundary)["boundary"]["facets"], 2 * (42 + 35 + 30))
        self.check_stretched(simple.RBFMeshAdaptation(
            Input=mesh, DeformedBoundary=stretched(boundary)), 210)

    def test_a_curved_mesh_is_saved_in_pieces_and_read_again(self):
        mesh = simple.D3(Input=self.opened(ball(4).grid()))
        curved = simple.RBFMeshCurving(Input=mesh, TargetSurface=simple.Sphere(
            Radius=1, ThetaResolution=64, PhiResolution=64))
        self.assertEqual(report(curved)["curving"]["curved_facets"], 192)
        path = str(self.folder / "curved.pvtu")
        simple.SaveData(path, proxy=curved, DataMode="Binary")
        checked = report(simple.MeshValidity(Input=simple.OpenDataFile(path)))
        self.assertEqual((checked["status"], checked["mesh"]["points"]), ("Valid", 9**3))

    def test_a_spread_mesh_is_fitted_and_curved_to_cad(self):
        mesh = simple.D3(Input=self.opened(ball(4).grid()))
        cad = simple.OpenDataFile(str(cad_parts.write(self.folder / "ball.step", cad_parts.ball,
                                                      radius=1.2)))
        fitted = simple.RBFMeshFit(Input=mesh, Target=cad)
        curved = simple.RBFMeshCurving(Input=fitted, TargetSurface=cad, Order=3)
        for proxy, key in (fitted, "fit"), (curved, "curving"):
            figures = report(proxy)
            self.assertEqual((figures["status"], figures["mesh"]["ranks"]), ("Valid", RANKS))
            self.assertLess(figures[key]["distance_at_nodes"], 1e-12)

    def test_a_solvers_file_is_spread_moved_and_written(self):
        path = self.folder / "ring.su2"
        path.write_text(decks.su2_ring())
        read, rest = simple.OpenDataFile(str(path)), rbfmesh.read(path)
        body = rest.patches["body"]
        for mesh in read, simple.D3(Input=read):
            moved = simple.MoveBoundary(Input=mesh, Patches=["body"], Translate=[0.25, 0, 0])
            self.assertEqual(report(moved)["moved"]["points"], len(body))
            adapted = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=moved)
            written = report(simple.SolverMeshWriter(Input=adapted, FileName=f"{path}.new"))
            self.assertEqual(written["status"], "Valid", written["message"])
            shifts = rbfmesh.read(f"{path}.new").points - rest.points
            np.testing.assert_allclose(shifts[body] - [0.25, 0, 0], 0, atol=1e-15)
            self.assertGreater(shifts[body + 1, 0].min(), 0.1)

    def test_patches_change_shape_alike_on_any_partition(self):
        path = self.folder / "ring.su2"
        path.write_text(decks.su2_ring())
        read, results = simple.OpenDataFile(str(path)), []
        for mesh in read, simple.D3(Input=read):
            moved = simple.MoveBoundary(
                Input=mesh, Patches=["body"], Offset=-0.1, BumpCenter=[0, 1, 0], BumpRadius=1.9,
                BumpHeight=-0.2, LatticeMoves=[0, 0, 0, -0.3, 0, 0])
            adapted = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=moved)
            report(simple.SolverMeshWriter(Input=adapted, FileName=f"{path}.new"))
            written = rbfmesh.read(f"{path}.new")
            results.append(written.points[written.patches["body"]])
        self.assertGreater(results[0][:, 1].max(), 1.29)
        np.testing.assert_allclose(*results, atol=1e-13)

    def test_a_decks_shell_faces_ties_and_reference_nodes_are_kept_on_any_partition(self):
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
        self.addCleanup(vtkLogger.SetStderrVerbosity, vtkLogger.VERBOSITY_WARNING)
        hub = ("*NODE\n9001, 45, 15, 6\n9002, 0, 0, 50\n*COUPLING, REF NODE=9001, SURFACE=SECOND,"
               " CONSTRAINT NAME=C\n*KINEMATIC\n*STEP")
        for deck, patch, motion in (
                (assemblies.rib_deck(6).replace("*STEP", hub), "TOP", {"Translate": [0, 0, 2]}),
                (assemblies.channel_deck(12), "HOLE", {"Translate": [5, 3, 0]})):
            path, new = self.folder / "old.inp", self.folder / "new.inp"
            path.write_text(deck)
            rest = rbfmesh.read(path)
            ids = rest.patches[patch]
            alone = rbfmesh.Morph(rest, ids)(rest.points[ids] + motion["Translate"])
            read = simple.SolverMeshReader(FileName=str(path))
            for mesh in read, simple.D3(Input=read):
                moved = simple.MoveBoundary(Input=mesh, Patches=[patch], **motion)
                adapted = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=moved)
                # D3 drops the hub, which is the last point but one.
                lost = patch == "TOP" and mesh is not read
                found = report(adapted)
                self.assertEqual(found["status"], "Valid")
                self.assertEqual(["reference nodes" in line for line in found["warnings"]],
                                 [True] * lost)
                self.assertEqual([row["name"] for row in found["shell_faces"]],
                                 [row["name"] for row in alone.report["shell_faces"]])
                report(simple.SolverMeshWriter(Input=adapted, FileName=str(new)))
                kept = slice(-2 if lost else None)
                np.testing.assert_allclose(rbfmesh.read(new).points[kept], alone.points[kept],
                                           atol=0.05)

    def test_a_design_and_a_mapping_are_alike_on_any_partition(self):
        path, saved = self.folder / "ring.su2", self.folder / "design.json"
        path.write_text(decks.su2_ring())
        rest, mesh = rbfmesh.read(path), simple.D3(Input=simple.OpenDataFile(str(path)))
        body = rest.patches["body"]

        def written(proxy):
            self.assertEqual(report(proxy)["status"], "Valid", proxy.StatusMessage)
            report(simple.SolverMeshWriter(Input=proxy, FileName=f"{path}.new"))
            return rbfmesh.read(f"{path}.new").points[body]

        design = rbfmesh.Design(rest, {
            "size": rbfmesh.Radius("@0,1"),
            "lip": rbfmesh.Offset(rbfmesh.Select("body", points=body[[3, 20]], blend=1.5)),
            "box": rbfmesh.Lattice("body", size=(2, 2))})
        design.save(saved, {"size": 1.25})
        morphed = simple.RBFMeshDesign(Input=mesh, FileName=str(saved),
                                       Values=["lip", "-0.2", "box.1.0.0.x", "0.3"])
        np.testing.assert_allclose(
            written(morphed), design.targets({"size": 1.25, "lip": -0.2, "box.1.0.0.x": 0.3}),
            atol=1e-12)
        simple.SaveData(str(self.folder / "copy.json"), morphed)
        design.save(saved, {"size": 1.25, "lip": -0.2, "box.1.0.0.x": 0.3})
        self.assertEqual((self.folder / "copy.json").read_text(), saved.read_text())

        beam = simple.Calculator(Input=simple.D3(Input=simple.Line(
            Point1=[-1, 0, 0], Point2=[1, 0, 0], Resolution=8)), ResultArrayName="U",
            Function="jHat * coordsX^2 / 4")
        mapped = simple.MapDisplacements(Input=simple.MoveBoundary(Input=mesh, Patches=["body"]),
                                         Structure=beam, Displacements="U")
        nodes = np.linspace((-1, 0), (1, 0), 9)
        moves = rbfmesh.Mapper(nodes, rest.points[body])(nodes[:, :1] ** 2 * [0, 0.25])
        np.testing.assert_allclose(
            written(simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=mapped)),
            rest.points[body] + moves, atol=1e-9)

    def test_a_shells_face_is_offset_alike_on_any_partition(self):
        arch = box(12, 6).moved(lambda p: np.c_[np.cos(p[:, 0]), np.sin(p[:, 0]), p[:, 1]])
        path = self.folder / "arch.msh"
        rbfmesh.Mesh(arch.points, {"quad": arch.cells}, regions={"skin": range(72)}).write(path)
        shell, found = simple.SolverMeshReader(FileName=str(path)), []
        for mesh in shell, simple.D3(Input=shell):
            moved = simple.MoveBoundary(Input=mesh, Patches=["skin"], Offset=0.1)
            self.assertEqual(report(moved)["status"], "Valid", moved.StatusMessage)
            found.append(np.unique(data.points(servermanager.Fetch(moved)).round(9) + 0.0, axis=0))
        np.testing.assert_allclose(*found, atol=1e-8)
        np.testing.assert_allclose(abs(np.hypot(*found[0].T[:2]) - 1), [0.1] * 91, atol=1e-3)

    def test_the_remedies_for_a_spread_mesh_work(self):
        mesh, path = self.opened(ring(12, 4).grid()), str(self.folder / "new.msh")
        spread = simple.D3(Input=mesh, BoundaryMode="Duplicate cells")
        checked = simple.MeshValidity(Input=spread)
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
        self.addCleanup(vtkLogger.SetStderrVerbosity, vtkLogger.VERBOSITY_WARNING)
        self.assertIn("set Boundary Mode to assign cells uniquely", report(checked)["message"])
        spread.BoundaryMode = "Assign cells uniquely"
        self.assertEqual(report(checked)["status"], "Valid")
        self.assertIn("Apply Aggregate Dataset",
                      report(simple.SolverMeshWriter(Input=spread, FileName=path))["message"])
        whole = simple.AggregateDataset(Input=spread)
        self.assertEqual(report(simple.SolverMeshWriter(Input=whole, FileName=path))["status"],
                         "Valid")
        self.assertEqual(rbfmesh.read(path).info["cells"], 48)

    def test_a_files_patch_roles_hold_across_ranks(self):
        path = self.folder / "ring.su2"
        path.write_text(decks.su2_ring())
        read, rest = simple.OpenDataFile(str(path)), rbfmesh.read(path)
        (far,) = set(rest.patches) - {"body"}
        body = rest.patches["body"]
        expected = rbfmesh.Morph(rest, body, patch_roles={far: "Slide"})(
            rbfmesh.transform(rest.points[body], rotate=(0, 0, 40), translate=(0.5, 0, 0)))
        self.assertGreater(abs(expected.points - rest.points)[rest.patches[far]].max(), 0.1)
        mesh = simple.D3(Input=read)
        moved = simple.MoveBoundary(Input=mesh, Patches=["body"], Rotate=[0, 0, 40],
                                    Translate=[0.5, 0, 0])
        adapted = simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=moved,
                                           PatchRoles=[far, "Slide"])
        self.assertEqual(report(adapted)["roles"], expected.report["roles"])
        report(simple.SolverMeshWriter(Input=adapted, FileName=f"{path}.new"))
        np.testing.assert_allclose(rbfmesh.read(f"{path}.new").points, expected.points, atol=1e-6)

    def test_an_error_reaches_the_script_and_the_next_run_works(self):
        mesh = simple.D3(Input=self.opened(CUBE.grid()))
        proxy = simple.RBFMeshAdaptation(
            Input=mesh, DeformedBoundary=stretched(simple.ExtractMeshBoundary(Input=mesh)),
            Tessellation="Delaunay")
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
        self.assertIn("Set Tessellation to Keep", report(proxy)["message"])
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_WARNING)
        proxy.Tessellation = "Keep"
        self.check_stretched(proxy, len(CUBE.cells))


if __name__ == "__main__":
    if IS_CLIENT:
        simple.Connect("127.0.0.1")
        simple.LoadPlugin(os.environ["RBFMESH_PLUGIN"], remote=True, ns=vars(simple))
    simple.LoadPlugin(os.environ["RBFMESH_PLUGIN"], remote=False, ns=vars(simple))
    if not unittest.main(argv=sys.argv[:1], exit=False).result.wasSuccessful():
        sys.exit(1)
