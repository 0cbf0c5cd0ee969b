"""From a solver's file through the pipeline, and back."""

import json
import unittest

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model

import binary_files
import decks
import fluent_files
import foam_cases as foam
import harness
import samples
import rbfmesh
from blocks import between
from checks import FileTest, command, snapshot
from harness import FilterTest, Run
from toolkit import data, session

LIFT = dict(Translate=[0, -0.125, 0])


def move(mesh, *patches, **motion):
    return Run(simple.MoveBoundary(Input=harness.source(mesh), Patches=list(patches), **motion))


class Pipeline(FilterTest, FileTest):
    def setUp(self):
        super().setUp()
        session.clear()

    def open(self, path):
        return self.valid(Run(simple.SolverMeshReader(FileName=str(path))))

    def save(self, source, name, **properties):
        """Returns the report."""
        writer = simple.SolverMeshWriter(Input=source, FileName=str(self.folder / name),
                                         **properties)
        with session.silence():
            writer.UpdatePipeline()
        return json.loads(writer.GetPropertyValue("Report"))

    def morph(self, mesh, patch, **motion):
        return self.reshaping(harness.adapt(mesh, self.valid(move(mesh, patch, **motion)).proxy))

    def samples(self):
        """A file of each format, and a patch of it."""
        return {
            foam.make(self.folder / "case", polyhedra=True): "floor",
            self.file("a.su2", decks.su2_zones()): "floor",
            binary_files.gmsh_block(self.folder / "a.msh", "wedge", 3): "13",
            binary_files.cgns_bar(self.folder / "a.cgns"): "tip",
            binary_files.exodus_bar(self.folder / "a.exo"): "root",
            self.file("a.inp", decks.abaqus_bar()): "Tip",
            self.file("a.bdf", decks.nastran_bar()): "SPC_3",
            self.file("a.k", decks.dyna_bar()): "root",
            self.file("a.cas", fluent_files.fluent(*fluent_files.sector()[:2], {
                ("wall", "hub"): set(range(0, 48, 4))})): "hub",
        }


class Ours(Pipeline):
    def test_the_pipeline_writes_what_the_command_does(self):
        for path, patch in self.samples().items():
            with self.subTest(path.name):
                mesh = self.open(path).proxy
                self.save(mesh, f"same/{path.name}")
                self.assertEqual(snapshot(self.folder / "same" / path.name), snapshot(path))
                report = self.save(self.morph(mesh, patch, **LIFT).proxy, f"gui/{path.name}")
                self.assertEqual(report["status"], "Valid", report["message"])
                command("morph", path, "-o", self.folder / "shell" / path.name, "--patch", patch,
                        "--translate", *LIFT["Translate"], check=True)
                ours, theirs = (rbfmesh.read(self.folder / by / path.name)
                                for by in ("gui", "shell"))
                self.close(ours.points, theirs.points, 1e-9)
                self.close((ours.points - rbfmesh.read(path).points)[ours.patches[patch], 1],
                           -0.125, 1e-8)

    def test_which_reader_and_writer_are_the_default(self):
        own = {"a.cgns": "CGNS Series Reader", "a.exo": "IOSS Reader", "b.inp": "AVS UCD Reader",
               "a.foam": "Open FOAM Reader", "a.cas": "Fluent Case Reader"}
        paths = [path for path in self.samples() if path.is_file()]
        paths += [self.file("case/a.foam", ""), self.file("B.BDF", decks.nastran_bar()),
                  self.file("b.inp", "1 1 0 0 0\n1 0 0 0\n1 0 pt 1\n")]
        for path in paths:
            with session.silence():  # Fluent's reader misses the results
                label = simple.OpenDataFile(str(path)).GetXMLLabel()
            self.assertEqual(label.replace(" ", ""),
                             own.get(path.name, "Solver Mesh Reader").replace(" ", ""), path.name)
        mesh = simple.OpenDataFile(str(self.folder / "a.su2"))
        simple.SaveData(str(self.folder / "b.su2"), mesh)
        self.assertEqual(snapshot(self.folder / "b.su2"), snapshot(self.folder / "a.su2"))
        for name, other in ("a.cgns", "b.cgns"), ("a.exo", "b.e"):
            for source in mesh, simple.OpenDataFile(str(self.folder / name)):
                with session.silence():  # ParaView's CGNS writer misses MPI
                    self.assertNotIn("Solver", simple.CreateWriter(other, source).GetXMLLabel())
            ours = simple.Transform(Input=self.open(self.folder / name).proxy)
            simple.SaveData(str(self.folder / other), ours)
            self.assertEqual(snapshot(self.folder / other), snapshot(self.folder / name))

    def test_a_motion_in_time_is_written_step_by_step(self):
        def stretched(path, factors):
            """Along x, with a factor for each of the times 1, 2 and so on."""
            mesh, files = self.open(path).mesh, []
            rest = data.points(mesh).copy()
            for k, factor in enumerate(factors):
                data.points(mesh)[:] = rest * [factor, 1, 1]
                files.append(str(data.write(mesh, self.folder / f"step{k}.vtu")))
            steps = simple.XMLUnstructuredGridReader(FileName=files)
            return simple.TemporalShiftScale(Input=steps, PostShift=1)

        motion = stretched(foam.make(self.folder / "case"), [2, 3])
        self.assertEqual(self.save(motion, "moving", WriteTimeSteps=True)["status"], "Valid")
        before, after = (set(snapshot(self.folder / name)) for name in ("case", "moving"))
        self.assertEqual(after - before, {"1/polyMesh/points", "2/polyMesh/points"})
        foam.configure(self.folder / "moving", start="latestTime")
        self.assertEqual(rbfmesh.read(self.folder / "moving").points[:, 0].max(), 6)

        motion = stretched(self.file("a.inp", decks.abaqus_bar()), [2, -1, 3])
        report = self.save(motion, "b.inp", WriteTimeSteps=True)
        self.assertEqual((report["status"], report["message"][:10]), ("Inverted", "At time 2:"))
        self.save(motion, "b.inp", Time="9")
        self.assertEqual([np.ptp(rbfmesh.read(path).points[:, 0]) for path in
                          sorted(self.folder.glob("b_*.inp"))][:3], [4, 2, 6])
        self.assertEqual([step["time"] for step in json.loads(
            (self.folder / "b.inp.series").read_text())["files"]], [1, 2, 3, 9])

    def test_paraview_opens_a_series_of_vtu_files(self):
        mesh = self.read("a.su2", decks.su2_channel())
        for time in 0.5, 2:
            mesh.write(self.folder / "b.vtu", time * mesh.points, time=time)
        series = simple.OpenDataFile(str(self.folder / "b.vtu.series"))
        self.assertEqual(list(series.TimestepValues), [0.5, 2])
        series.UpdatePipeline(2)
        self.assertEqual(series.GetDataInformation().GetBounds()[1], 2 * mesh.points[:, 0].max())

    def test_format_and_overwrite(self):
        mesh = self.open(self.file("a.su2", decks.su2_zones())).proxy
        self.file("b.msh", "old").chmod(0o444)
        self.assertIn("read-only", self.save(mesh, "b.msh")["message"])
        self.save(mesh, "b.msh", Format="gmsh2", Overwrite=True)
        self.assertEqual((self.folder / "b.msh").read_text().split()[1], "2.2")

    def test_what_the_reader_gives(self):
        mesh = self.open(foam.make(self.folder / "case", foam.box(ends="cyclic"), polyhedra=True))
        fields = mesh.mesh.GetFieldData()
        names, types = ([fields.GetAbstractArray(name).GetValue(k) for k in range(5)]
                        for name in ("PatchNames", "PatchTypes"))
        self.assertEqual(dict(zip(names, types)), dict(
            floor="wall", mirror="symmetry", left="periodic", right="periodic", sides="patch"))
        self.assertEqual(mesh.points.dtype, np.float64)
        self.close(mesh.points[mesh.at_points("Patch") == 0, 1], 0)
        self.assertEqual({mesh.mesh.GetCellType(k) for k in range(mesh.mesh.GetNumberOfCells())},
                         {model.VTK_HEXAHEDRON, model.VTK_POLYHEDRON})
        sizes = session.fetch(simple.CellSize(Input=mesh.proxy))
        self.close(data.values(sizes.GetCellData(), "Volume").sum(), 2, 1e-6)

    def test_curved_cells_have_the_node_order_of_vtk(self):
        for cells in "tetra", "wedge", "hexahedron":
            for order, incomplete in (2, 0), (2, 1), (4, 0):
                path = binary_files.gmsh_block(self.folder / "a.msh", cells, order,
                                               SecondOrderIncomplete=incomplete)
                judged = self.valid(harness.validity(self.open(path).proxy))
                self.close(judged.at_cells("ScaledJacobian"), 1, 1e-6)
        points = between("pyramid", "12 23 34 41 15 25 35 45 13")
        rbfmesh.Mesh(points, {"pyramid14": [range(14)]}).write(self.folder / "a.msh")
        pyramid = self.open(self.folder / "a.msh").mesh.GetCell(0)
        self.equal(data.points(pyramid), points[:13])

    def test_a_patch_moves_as_transform_moves_it(self):
        mesh = self.open(self.file("a.inp", decks.abaqus_bar())).proxy
        motion = dict(Translate=[1, 2, 3], Rotate=[10, 20, 30], Scale=[2, 3, 0.5])
        theirs = simple.Transform(Input=move(mesh, "Tip", "Root").proxy)
        for name, value in motion.items():
            setattr(theirs.Transform, name, value)
        moved = move(mesh, "Tip", "Root", **motion)
        self.close(moved.points, data.points(session.fetch(theirs)), 1e-12)
        self.assertEqual((moved.mesh.GetNumberOfPolys(), moved.mesh.GetNumberOfVerts()), (8, 0))

    def test_a_patch_by_its_id_on_any_mesh(self):
        grid = simple.Wavelet(WholeExtent=[0, 3, 0, 3, 0, 3])
        sides = harness.extract_boundary(grid)
        for patch in range(6):
            faces = np.flatnonzero(sides.at_cells("PatchId") == patch)
            corners = np.concatenate([data.points(sides.mesh.GetCell(k)).copy() for k in faces])
            self.equal(np.unique(move(grid, str(patch)).points, axis=0), np.unique(corners, axis=0))
        self.refused(move(grid, "6"), "no patch '6'", "0 to 5")

    def test_errors_name_the_cause(self):
        self.refused(Run(simple.SolverMeshReader(FileName=str(self.file("b.su2", "NDIME= 4")))),
                     "b.su2, line 1")
        mesh = self.open(self.file("a.su2", decks.su2_channel())).proxy
        self.refused(move(mesh), "No patch is chosen", "'inlet', 'outlet', 'floor', 'Fläche'")
        half = simple.ExtractCellsByRegion(Input=mesh)
        half.IntersectWith.Origin = [1, 0, 0]
        for source, name, cause in ((half, "c.su2", "the input lacks"), (mesh, "c.inp", "Abaqus"),
                                    (simple.Plane(), "c.su2", "ends in .msh for Gmsh"),
                                    (move(mesh).proxy, "c.su2", "no points")):
            report = self.save(source, name)
            self.assertEqual((report["status"], (self.folder / name).exists()), ("Error", False))
            self.assertIn(cause, report["message"])

    def test_a_mesh_that_was_saved_as_vtu_still_knows_its_file(self):
        path = self.file("a.su2", decks.su2_channel())
        moved = self.morph(self.open(path).proxy, "floor", **LIFT)
        again = session.through_file(moved.mesh, self.folder / "moved.vtu")
        self.assertEqual(self.save(again, "b.su2")["status"], "Valid")
        self.equal(rbfmesh.read(self.folder / "b.su2").points, moved.points)
        path.write_text(decks.su2_ring())
        self.assertIn("another mesh now", self.save(again, "c.su2")["message"])

    def test_a_boundary_from_a_table_or_from_another_deck(self):
        mesh = self.open(self.file("a.inp", decks.abaqus_bar())).proxy
        corners = [[40, 2.25, 0, 0], [120, 2.25, 1, 0], [360, 2.25, 1, 1], [280, 2.25, 0, 1]]
        table = self.file("b.csv", "id,x,y,z\n" + decks.rows(corners))
        skin = self.file("b.inp", f"*NODE\n{decks.rows(corners)}*ELEMENT,TYPE=S4\n1,40,120,360,280")
        for boundary in (simple.BoundaryFromTable(Input=mesh, FileName=str(table)),
                         self.open(skin).proxy):
            moved = self.valid(harness.adapt(mesh, boundary))
            self.equal(moved.points[[3, 11, 35, 27]], np.array(corners)[:, 1:])

    def test_a_curved_mesh_goes_to_gmsh_and_as_quadratic_cells_to_exodus(self):
        mesh = self.open(self.file("a.su2", decks.su2_ring(12, 4))).proxy
        circle = samples.circle().grid()
        curved = self.valid(harness.curve(mesh, circle, Order=3, SnapDistance=0.1))
        self.assertIn("ends in .msh", self.save(curved.proxy, "b.su2")["message"])
        self.assertEqual(self.save(curved.proxy, "b.msh")["status"], "Valid")
        written = rbfmesh.read(self.folder / "b.msh")
        self.assertEqual((written.info["cell_types"], len(written.patches["body"])),
                         ({"quad16": 48}, 36))
        self.close(np.linalg.norm(written.points[written.patches["body"]], axis=1), 1, 1e-5)
        self.refused(Run(curved.proxy, CellTypes="Quadratic"), "Set Order to 2")

        wall = simple.Plane(Origin=[0, 0, 0], Point1=[1, 0, 0], Point2=[0, 0, 1])
        for cells, name in ("tetra", "tetra10"), ("wedge", "wedge15"), ("hexahedron",
                                                                        "hexahedron20"):
            mesh = self.open(binary_files.gmsh_block(self.folder / "a.msh", cells)).proxy
            curved = self.valid(harness.curve(mesh, wall, CellTypes="Quadratic"))
            simple.SaveData(str(self.folder / f"{name}.e"), curved.proxy)
            written = rbfmesh.read(self.folder / f"{name}.e")
            self.assertEqual(list(written.cells), [name])
            if cells == "tetra":  # ParaView 5.11 leaves the others' nodes in VTK's order
                self.is_straight(written)


class ParaViewsOwn(Pipeline):
    def readers(self):
        """Each with its file, the name of a patch, and the properties that load that as a block."""
        case = foam.make(self.folder / "case", polyhedra=True)
        # ParaView 5.11 makes a cell of a random type for a condition on vertices.
        cgns = binary_files.cgns_bar(self.folder / "a.cgns", by_vertex=False)
        exodus = binary_files.exodus_bar(self.folder / "a.exo")
        yield (session.open_file(self.file("case/a.foam", "")), case, "floor",
               dict(MeshRegions=["internalMesh", "patch/floor"]))
        yield simple.OpenDataFile(str(cgns)), cgns, "tip", dict(LoadPatches=1)
        yield simple.OpenDataFile(str(exodus)), exodus, "tip", dict(SideSets=["tip"])

    def check_written(self, adapted, path, patch):
        report = self.save(adapted.proxy, f"out/{path.name}")
        self.assertEqual(report["status"], "Valid", report["message"])
        rest, moved = rbfmesh.read(path), rbfmesh.read(self.folder / "out" / path.name)
        self.close((moved.points - rest.points)[rest.patches[patch]] - LIFT["Translate"], 0, 1e-7)

    def test_patches_by_name_whether_loaded_or_not(self):
        for reader, path, patch, blocks in self.readers():
            with self.subTest(path.name):
                self.save(reader, f"same/{path.name}")
                self.assertEqual(snapshot(self.folder / "same" / path.name), snapshot(path))
                self.check_written(self.morph(reader, patch, **LIFT), path, patch)
                simple.SetProperties(reader, **blocks)
                self.check_written(self.morph(reader, patch, **LIFT), path, patch)

    def test_a_patch_block_through_transform(self):
        for reader, path, patch, blocks in self.readers():
            with self.subTest(path.name):
                simple.SetProperties(reader, **blocks)
                moved = simple.Transform(Input=simple.ExtractBlock(Input=reader,
                                                                   Selectors=[f"//{patch}"]))
                moved.Transform.Translate = LIFT["Translate"]
                adapted = self.reshaping(harness.adapt(reader, moved))
                self.assertEqual(adapted.report["matching"]["points"],
                                 len(rbfmesh.read(path).patches[patch]))
                self.check_written(adapted, path, patch)

    def test_polyhedra_that_the_reader_has_cut_up(self):
        case = foam.make(self.folder / "case", polyhedra=True)
        reader = simple.OpenFOAMReader(FileName=str(self.file("case/a.foam", "")))
        if "Decomposepolyhedra" not in reader.ListProperties():
            self.skipTest("from ParaView 5.13, the reader cuts up nothing")
        cut = rbfmesh.read(case).info["cell_types"]["polyhedron"]
        for run in harness.validity(reader), harness.adapt(reader, move(reader, "floor").proxy):
            self.assertIn(f"has cut {cut} polyhedra", run.report["warnings"][0])
        reader.Decomposepolyhedra = 0
        self.valid(harness.validity(reader))

    def test_polyhedra_as_the_fluent_reader_gives_them(self):
        whole = self.open(foam.make(self.folder / "case", polyhedra=True)).mesh
        sets = model.vtkUnstructuredGrid()
        sets.SetPoints(whole.GetPoints())
        for k in range(whole.GetNumberOfCells()):
            kind = whole.GetCellType(k)
            sets.InsertNextCell(
                model.VTK_CONVEX_POINT_SET if kind == model.VTK_POLYHEDRON else kind,
                whole.GetCell(k).GetPointIds())
        self.assertEqual(harness.extract_boundary(sets).report["boundary"],
                         harness.extract_boundary(whole).report["boundary"])
        ours, theirs = (self.morph(harness.source(mesh), "0", **LIFT) for mesh in (sets, whole))
        self.close(ours.points, theirs.points, 1e-6)


unittest.main()
