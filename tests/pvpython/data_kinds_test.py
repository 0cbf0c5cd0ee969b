"""Meshes as solvers' files hold them: in blocks, structured, changing with time, with arrays."""

import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from harness import FilterTest, Run, adapt, contents, extract_boundary, source, validity
from samples import (GHOSTS, add_array, appended, bend, box, connectivity, in_single_precision,
                     leaves, multiblock, ring, slit_square, turn_body, with_global_ids)
from toolkit import data

MESH = box(4, 4, 4)
LEFT = MESH.centres[:, 0] < 0.5


def pushed(sample, motion=bend):
    """A boundary that needs no ids."""
    rest = sample.points[sample.rim]
    return data.point_cloud(rest, Displacement=motion(rest) - rest)


def structured(points, *dimensions):
    grid = model.vtkStructuredGrid()
    grid.SetDimensions(*dimensions)
    grid.SetPoints(data.point_cloud(points).GetPoints())
    return grid


def names(tree, count):
    return [tree.GetMetaData(index).Get(tree.NAME()) for index in range(count)]


class Blocks(FilterTest):
    @classmethod
    def setUpClass(cls):
        cls.expected = adapt(MESH.grid(), pushed(MESH)).points

    def check(self, run, *numbers):
        """The blocks must be parts of one moved mesh, bit for bit, which is the expected one."""
        blocks, whole = leaves(self.valid(run).mesh), np.empty_like(MESH.points)
        self.assertEqual(len(blocks), len(numbers))
        for block, own in zip(blocks, numbers):
            whole[own] = data.points(block)
        for block, own in zip(blocks, numbers):
            self.equal(data.points(block), whole[own])
        self.close(whole, self.expected, 1e-6)

    def test_nested_blocks_with_a_patch_and_gaps(self):
        (left, a), (right, b) = MESH.part(LEFT), MESH.part(~LEFT)
        floor, c = box(4, 4).part(slice(None))
        tree = multiblock(fluid=multiblock(left=left, right=right), nothing=None,
                          empty=model.vtkPolyData(), patches=multiblock(floor=floor))
        run = adapt(tree, pushed(MESH))
        self.assertEqual(names(run.proxy.GetClientSideObject().GetOutputDataObject(0), 4),
                         ["fluid", "nothing", "empty", "patches"])
        self.assertEqual(names(run.mesh.GetBlock(0), 2), ["left", "right"])
        run.mesh.RemoveBlock(2)
        self.check(run, a, b, c)

    def test_a_partitioned_collection_keeps_its_assembly(self):
        parts = [MESH.part(LEFT), MESH.part(~LEFT)]
        collection, assembly = model.vtkPartitionedDataSetCollection(), model.vtkDataAssembly()
        for index, name in enumerate(("steel", "rubber")):
            collection.SetPartition(index, 0, with_global_ids(parts[index][0], parts[index][1] + 1))
            collection.GetMetaData(index).Set(collection.NAME(), name)
            assembly.AddDataSetIndex(assembly.AddNode(name), index)
        collection.SetDataAssembly(assembly)
        run = adapt(collection, with_global_ids(data.point_cloud(bend(MESH.points[MESH.rim])),
                                                MESH.rim + 1))
        self.check(run, parts[0][1], parts[1][1])
        self.assertEqual(names(run.mesh, 2), ["steel", "rubber"])
        self.assertEqual(run.mesh.GetDataAssembly().GetNodeName(2), "rubber")

    def test_a_structured_block_beside_an_unstructured_one(self):
        (_, a), (right, b) = MESH.part(LEFT), MESH.part(~LEFT)
        run = adapt(multiblock(a=structured(MESH.points[a], 3, 5, 5), b=right), pushed(MESH))
        self.check(run, a, b)
        self.assertEqual(run.mesh.GetBlock(0).GetExtent(), (0, 2, 0, 4, 0, 4))

    def test_a_boundary_in_blocks(self):
        halves = [replace(MESH, rim=rim) for rim in (MESH.rim[:60], MESH.rim[40:])]
        boundary = multiblock(a=halves[0].boundary(bend), b=halves[1].boundary(bend))
        self.check(adapt(MESH.grid(), boundary), np.arange(125))

    def test_a_patch_that_is_numbered_on_its_own_is_not_matched_by_its_ids(self):
        lid, top = box(4, 4).moved(lambda p: p + [0, 0, 1]), np.arange(100, 125)
        for ids, way in ((top, "ids"), (top - 100, "point order")):
            mesh = multiblock(fluid=with_global_ids(MESH.grid(), np.arange(125)),
                              lid=with_global_ids(lid.grid(), ids))
            boundary = multiblock(fluid=None, lid=with_global_ids(lid.moved(bend).grid(), ids))
            run = self.valid(adapt(mesh, boundary, UnlistedBoundary="Follow"))
            self.assertEqual(run.report["matching"]["way"], way)
            self.equal(data.points(run.mesh.GetBlock(0))[top], bend(lid.points))

    def test_faces_between_blocks_are_not_boundary(self):
        tree = multiblock(left=MESH.part(LEFT)[0], right=MESH.part(~LEFT)[0])
        self.assertEqual(self.valid(extract_boundary(tree)).report["boundary"],
                         {"points": 98, "facets": 96, "patches": 6, "bodies": 1})
        self.assertEqual(self.valid(validity(tree)).report["mesh"]["points"], 125)

    def test_pieces_that_a_reader_has_appended_are_one_mesh(self):
        (left, a), (right, b) = MESH.part(LEFT), MESH.part(~LEFT)
        mesh = source(appended(left, right))
        self.assertEqual(self.valid(extract_boundary(mesh)).report["boundary"],
                         {"points": 98, "facets": 96, "patches": 6, "bodies": 1})
        self.check(adapt(mesh, pushed(MESH)), np.append(a, b))

    def test_global_ids_keep_bodies_that_touch_apart(self):
        touching = with_global_ids(appended(MESH.part(LEFT)[0], MESH.part(~LEFT)[0]),
                                   np.arange(150))
        self.assertEqual(self.valid(extract_boundary(touching)).report["boundary"]["bodies"], 2)

    def test_a_slit_stays_open_beside_appended_pieces(self):
        sample = slit_square()
        end = sample.centres[:, 0] > 7 / 8
        for mesh in (sample.grid(), appended(sample.part(end)[0], sample.part(~end)[0])):
            self.assertEqual(self.valid(extract_boundary(mesh)).report["boundary"]["facets"], 40)

    def test_surfaces_of_blocks_moved_by_calculator(self):
        (left, a), (right, b) = MESH.part(LEFT), MESH.part(~LEFT)
        mesh = source(multiblock(left=left, right=right))
        for extract in (simple.ExtractSurface, simple.ExtractMeshBoundary):
            moved = simple.Calculator(
                Input=extract(Input=mesh), CoordinateResults=1, Function="coords+0.06*("
                "sin(2*coordsY+coordsZ)*iHat+cos(3*coordsX)*jHat+coordsZ*coordsX*kHat)")
            self.check(adapt(mesh, moved), a, b)

    def test_images_and_rectilinear_and_structured_grids(self):
        image, axes = model.vtkImageData(), model.vtkRectilinearGrid()
        image.SetDimensions(5, 5, 5)
        image.SetSpacing(0.25, 0.25, 0.25)
        axes.SetDimensions(5, 5, 5)
        for setter in (axes.SetXCoordinates, axes.SetYCoordinates, axes.SetZCoordinates):
            setter(data.numpy_to_vtk(np.linspace(0, 1, 5), deep=True))
        for grid in (image, axes, structured(MESH.points, 5, 5, 5)):
            run = adapt(grid, MESH.boundary(bend))
            self.assertEqual(run.mesh.GetClassName(), "vtkStructuredGrid")
            self.check(run, np.arange(125))

    def test_the_seam_of_an_o_grid_stays_shut(self):
        sample = ring(16, 4)
        numbers = np.arange(80).reshape(5, 16)[:, np.arange(17) % 16].ravel()
        run = self.valid(adapt(structured(sample.points[numbers], 17, 5, 1),
                               pushed(sample, turn_body(20))))
        self.equal(run.points[::17], run.points[16::17])
        whole = adapt(sample.grid(), pushed(sample, turn_body(20)))
        self.close(run.points, whole.points[numbers], 1e-3)

    def test_polygonal_data(self):
        sample = box(6, 6).simplices()
        poly = model.vtkPolyData()
        poly.SetPoints(sample.grid().GetPoints())
        poly.SetPolys(data.cell_array(sample.cells))
        run = self.valid(adapt(poly, sample.boundary(bend)))
        self.assertEqual(run.mesh.GetNumberOfPolys(), 72)
        self.equal(run.points, adapt(sample.grid(), sample.boundary(bend)).points)


class Time(FilterTest):
    def test_a_boundary_that_changes_with_time_animates_the_mesh(self):
        with tempfile.TemporaryDirectory() as folder:
            files = [str(data.write(MESH.boundary(lambda p: p + [step, 0, 0]),
                                    Path(folder, f"step_{step}.vtp"))) for step in range(3)]
            proxy = simple.RBFMeshAdaptation(
                Input=source(MESH.grid()), DeformedBoundary=simple.OpenDataFile(files))
            proxy.UpdatePipelineInformation()
            information = proxy.GetClientSideObject().GetOutputInformation(0)
            self.assertEqual(information.Get(Pipeline.TIME_STEPS()), (0, 1, 2))
            for step, reused in ((0, "nothing"), (2, "mesh"), (1, "mesh")):
                run = self.valid(Run(proxy, time=step))
                self.close(run.points, MESH.points + [step, 0, 0])
                self.assertEqual(run.report["reused"], reused)


class NothingIsLost(FilterTest):
    def laden(self):
        random = np.random.default_rng(0)
        grid = MESH.grid(Pressure=random.random(125), Quality=random.random(125),
                         Displacement=random.random((125, 3)), VertexQuality_007=np.arange(125),
                         **{GHOSTS: (np.arange(125) == 3).astype(np.uint8)})
        grid.GetPointData().SetActiveScalars("Pressure")
        add_array(grid.GetCellData(), "Material", np.arange(64, dtype=np.int16))
        add_array(grid.GetCellData(), "Valid", random.random(64))
        add_array(grid.GetCellData(), GHOSTS, (np.arange(64) < 4).astype(np.uint8))
        add_array(grid.GetFieldData(), "Mach", np.array([0.8]))
        return grid

    def test_no_filter_changes_its_inputs(self):
        grid, boundary = self.laden(), MESH.boundary(bend)
        before = contents(grid), contents(boundary)
        for run in (adapt(grid, boundary), validity(grid), extract_boundary(grid)):
            self.valid(run)
        self.assertEqual((contents(grid), contents(boundary)), before)

    def test_arrays_pass_through_and_namesakes_are_renamed(self):
        run = self.valid(adapt(self.laden(), MESH.boundary(bend)))
        renamed = {name: "Input_" + name for name in ("Displacement", "Valid", "VertexQuality_007")}
        self.assertEqual(run.report["renamed_arrays"], renamed)
        self.assertIn("Input_Displacement", run.message)
        after = contents(run.mesh)
        for key, values in contents(self.laden()).items():
            if key != "points":
                kept = key if isinstance(key, str) else (key[0], renamed.get(key[1], key[1]))
                self.assertEqual(after[kept], values, key)
        self.equal(run.at_points("Displacement"), run.points - MESH.points)
        self.assertEqual(run.mesh.GetPointData().GetScalars().GetName(), "Pressure")

    def test_adapting_twice_keeps_the_first_results(self):
        first = adapt(self.laden(), MESH.boundary(bend))
        second = self.valid(adapt(first.proxy, MESH.boundary(lambda p: p)))
        self.equal(second.at_points("Input_Displacement"), first.at_points("Displacement"))
        self.equal(second.at_points("Input_Input_Displacement"),
                   first.at_points("Input_Displacement"))

    def test_unused_points_keep_their_ids_and_ride_along(self):
        sample = replace(MESH, points=np.vstack([[[0.3, 0.3, 0.3]], MESH.points, [[2, 2, 2]]]),
                         cells=MESH.cells + 1, rim=MESH.rim + 1)
        run = self.valid(adapt(sample.grid(), sample.boundary(lambda p: p + 1)))
        self.close(run.points, sample.points + 1)
        self.equal(connectivity(run.mesh), sample.cells)

    def test_cells_of_lower_dimension_ride_along(self):
        grid = MESH.grid()
        grid.InsertNextCell(model.VTK_QUAD, 4, [0, 1, 6, 5])
        grid.InsertNextCell(model.VTK_LINE, 2, [0, 1])
        run = self.valid(adapt(grid, MESH.boundary(bend)))
        self.assertEqual(contents(run.mesh)["cells"], contents(grid)["cells"])
        self.equal(np.isnan(run.at_cells("Quality")), np.arange(66) >= 64)

    def test_stale_normals_are_dropped(self):
        grid = MESH.grid(Normals=np.ones((125, 3)))
        grid.GetCellData().SetNormals(add_array(grid.GetCellData(), "n", np.ones((64, 3))))
        moved = self.valid(adapt(grid, MESH.boundary(bend))).mesh
        self.assertFalse(moved.GetPointData().HasArray("Normals"))
        self.assertFalse(moved.GetCellData().HasArray("n"))
        self.assertTrue(validity(grid).mesh.GetCellData().HasArray("n"))

    def test_points_are_double_unless_asked_otherwise(self):
        run = adapt(in_single_precision(MESH.grid()), MESH.boundary(bend))
        self.assertEqual(run.points.dtype, np.float64)
        for precision in ("Single", "Same as Input"):
            single = self.valid(Run(run.proxy, OutputPointsPrecision=precision))
            self.assertEqual(single.points.dtype, np.float32)
            self.equal(single.points, run.points.astype(np.float32))
            self.equal(single.at_points("Displacement"), single.points - MESH.points)

    def test_a_layer_that_single_precision_flattens_is_not_called_valid(self):
        sample = ring(16, 8, first=1e-9)
        run = self.valid(adapt(sample.grid(), sample.boundary(turn_body(5))))
        single = Run(run.proxy, OutputPointsPrecision="Single")
        self.assertEqual(single.status, "Inverted")
        self.assertIn("single precision", single.log)


if __name__ == "__main__":
    unittest.main()
