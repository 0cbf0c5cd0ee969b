"""Every way of saying which mesh point a boundary point stands for gives the same mesh."""

import unittest

import numpy as np
from paraview import simple

from harness import FilterTest, Run, adapt, extract_boundary, source
from samples import bend, box, in_single_precision, ring, with_global_ids
from toolkit import data

MESH = box(4, 4, 3).simplices()
REST, TARGETS = MESH.points[MESH.rim], bend(MESH.points[MESH.rim])
BEND = "0.06*(sin(2*coordsY+coordsZ)*iHat+cos(3*coordsX)*jHat+coordsZ*coordsX*kHat)"


class Ways(FilterTest):
    @classmethod
    def setUpClass(cls):
        cls.expected = adapt(MESH.grid(), MESH.boundary(bend)).points

    def check(self, boundary, way, array="", mesh=None, tolerance=1e-7, **properties):
        run = self.valid(adapt(mesh or MESH.grid(), boundary, **properties))
        matching = run.report["matching"]
        self.assertEqual((matching["way"], matching["array"], matching["points"]),
                         (way, array, len(MESH.rim)))
        self.close(run.points[MESH.rim], TARGETS, tolerance * 1e-2)
        self.close(run.points, self.expected, tolerance)

    def test_the_reference_is_valid_and_exact(self):
        self.equal(self.expected[MESH.rim], TARGETS)
        self.assertGreater(MESH.shapes(self.expected).min(), 0.9)

    def test_each_name_of_an_id_array(self):
        for name in ("vtkOriginalPointIds", "PointIds", "id", "ID", "Id"):
            with self.subTest(name):
                self.check(MESH.boundary(bend, name=name), "ids", name, tolerance=0)

    def test_ids_of_any_type(self):
        for kind in "int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64".split():
            with self.subTest(kind):
                self.check(data.point_cloud(TARGETS, id=MESH.rim.astype(kind)), "ids", "id",
                           tolerance=0)

    def test_any_order_with_repeats(self):
        picks = np.random.default_rng(1).permutation(np.arange(2 * len(REST) + 5) % len(REST))
        self.check(MESH.boundary(bend, MESH.rim[picks], "id"), "ids", "id", tolerance=0)
        self.check(data.point_cloud(REST[picks], Displacement=(TARGETS - REST)[picks]),
                   "displacement", "Displacement")

    def test_global_ids_match_by_value_with_all_64_bits(self):
        ids = 2**60 + np.random.default_rng(2).permutation(len(MESH.points))
        self.check(with_global_ids(data.point_cloud(TARGETS), ids[MESH.rim], "Theirs"),
                   "ids", "Theirs", with_global_ids(MESH.grid(), ids), tolerance=0)

    def test_ids_that_the_mesh_carries_match_by_value(self):
        ids = 1 + np.arange(len(MESH.points))[::-1]
        self.check(data.point_cloud(TARGETS, id=ids[MESH.rim]), "ids", "id", MESH.grid(id=ids),
                   tolerance=0)

    def test_displacements_at_rest_and_on_their_targets(self):
        for positions in (REST, TARGETS):
            self.check(data.point_cloud(positions, Displacement=TARGETS - REST),
                       "displacement", "Displacement")

    def test_displacements_written_with_six_digits(self):
        self.check(data.point_cloud(REST.round(6), Displacement=TARGETS - REST),
                   "displacement", "Displacement")

    def test_a_moved_copy_of_the_mesh_gives_only_its_boundary(self):
        points = np.random.default_rng(3).uniform(size=MESH.points.shape)
        points[MESH.rim] = TARGETS
        self.check(MESH.moved(lambda _: points).grid(), "point order", tolerance=0)
        self.check(data.point_cloud(points), "point order", tolerance=0)

    def test_single_precision_on_both_inputs(self):
        self.check(in_single_precision(MESH.boundary(bend)), "ids", "vtkOriginalPointIds",
                   in_single_precision(MESH.grid()), tolerance=1e-4)
        vectors = (TARGETS - REST).astype(np.float32)
        self.check(in_single_precision(data.point_cloud(TARGETS, Displacement=vectors)),
                   "displacement", "Displacement", tolerance=1e-4)

    def test_extract_surface_then_calculator(self):
        mesh = source(MESH.grid())
        moved = simple.Calculator(Input=simple.ExtractSurface(Input=mesh), CoordinateResults=1,
                                  Function="coords+" + BEND)
        self.check(moved, "surface order", mesh=mesh)

    def test_extract_surface_then_warp_by_vector(self):
        mesh = source(MESH.grid())
        for name, way in (("Displacement", "displacement"), ("Push", "surface order")):
            field = simple.Calculator(Input=simple.ExtractSurface(Input=mesh), Function=BEND,
                                      ResultArrayName=name)
            warped = simple.WarpByVector(Input=field, Vectors=["POINTS", name])
            self.check(warped, way, name if way == "displacement" else "", mesh)

    def test_a_scaled_warp_goes_by_position_and_not_by_its_vectors(self):
        mesh = source(MESH.grid())
        field = simple.Calculator(Input=simple.ExtractSurface(Input=mesh), Function="2*" + BEND,
                                  ResultArrayName="Displacement")
        warped = simple.WarpByVector(Input=field, Vectors=["POINTS", "Displacement"],
                                     ScaleFactor=0.5)
        self.check(warped, "surface order", mesh=mesh)

    def test_extract_surface_then_transform(self):
        for sample in (MESH, box(3, 3, 3), box(5, 4), ring(12, 3).simplices()):
            mesh = source(sample.grid())
            moved = simple.Transform(Input=simple.ExtractSurface(Input=mesh))
            moved.Transform.Translate, moved.Transform.Scale = [1, 2, 0], [2, 2, 2]
            self.close(self.valid(adapt(mesh, moved)).points, 2 * sample.points + [1, 2, 0], 1e-6)

    def test_the_first_way_wins_unless_an_array_is_picked(self):
        both = data.point_cloud(TARGETS, id=MESH.rim, Displacement=np.ones_like(REST))
        self.check(both, "ids", "id", tolerance=0)
        wrong = np.roll(MESH.rim, 1)
        self.check(data.point_cloud(TARGETS, id=wrong, node=MESH.rim), "ids", "node",
                   MatchArray="node", tolerance=0)
        self.check(data.point_cloud(REST, id=wrong, push=TARGETS - REST), "displacement", "push",
                   MatchArray="push")


class ExtractedBoundary(FilterTest):
    def test_a_cube_has_six_patches_that_face_outwards(self):
        run = self.valid(extract_boundary(box(3, 3, 3).grid()))
        self.assertEqual(run.report["boundary"],
                         {"points": 56, "facets": 54, "patches": 6, "bodies": 1})
        self.equal(run.points, box(3, 3, 3).points[run.at_points("vtkOriginalPointIds")])
        quads = run.points[data.vtk_to_numpy(run.mesh.GetPolys().GetConnectivityArray())]
        a, b, _, d = quads.reshape(-1, 4, 3).swapaxes(0, 1)
        normals = 9 * np.cross(b - a, d - a)
        self.close((normals * (a - 0.5)).sum(axis=1), 0.5)
        patches = run.at_cells("PatchId")
        self.assertEqual(len(np.unique(np.column_stack([patches, normals.round()]), axis=0)), 6)

    def test_the_feature_angle_decides_the_patches(self):
        for angle, patches in ((40, 4), (100, 1)):
            run = self.valid(extract_boundary(box(3, 3).grid(), FeatureAngle=angle))
            self.equal(np.unique(run.at_cells("PatchId")), np.arange(patches))
            self.assertEqual(run.mesh.GetNumberOfLines(), 12)

    def test_threshold_then_transform_moves_one_body(self):
        sample = ring(24, 5).simplices()
        mesh = source(sample.grid())
        boundary = self.valid(extract_boundary(mesh))
        lines = data.vtk_to_numpy(boundary.mesh.GetLines().GetConnectivityArray())
        inner = int(boundary.at_cells("PatchId")[
            np.linalg.norm(boundary.points[lines[::2]], axis=1).argmin()])
        body = simple.Threshold(Input=boundary.proxy, Scalars=["CELLS", "PatchId"])
        body.LowerThreshold = body.UpperThreshold = inner
        moved = simple.Transform(Input=body)
        moved.Transform.Translate = [0.5, 0.25, 0]
        run = self.valid(Run(simple.RBFMeshAdaptation(Input=mesh, DeformedBoundary=moved)))
        self.close(run.points[:24], sample.points[:24] + [0.5, 0.25, 0], 1e-14)
        self.equal(run.points[-24:], sample.points[-24:])


class DegenerateSites(FilterTest):
    def check(self, sample, ids, motion, **properties):
        run = self.reshaping(adapt(sample.grid(), sample.boundary(motion, ids), **properties))
        self.equal(run.points[ids], motion(sample.points[ids]))
        self.assertGreater(sample.shapes(run.points).min(), 0.3)
        return run

    def test_one_point_carries_a_free_mesh_along(self):
        run = self.check(MESH, [0], lambda p: p + [1, 2, 3], UnlistedBoundary="Follow")
        self.close(run.points, MESH.points + [1, 2, 3])

    def test_one_point_inside(self):
        sample = box(8, 8)
        run = self.check(sample, [40], lambda p: p + [0.05, 0.02, 0])
        self.equal(run.points[sample.rim], sample.points[sample.rim])

    def test_sites_on_a_line_or_in_a_plane(self):
        _, y, z = MESH.points.T
        for chosen in ((y == 0) & (z == 0), z == 1):
            for rule in ("Automatic", "Follow"):
                self.check(MESH, np.flatnonzero(chosen), bend, UnlistedBoundary=rule)

    def test_sites_that_coincide_or_nearly_do(self):
        for gap in (0, 1e-14, 1e-9):
            left = box(4, 4)
            two = type(left)(np.vstack([left.points, left.points + [1 + gap, 0, 0]]),
                             left.cell_type, np.vstack([left.cells, left.cells + 25]),
                             np.append(left.rim, left.rim + 25))
            with self.subTest(gap=gap):
                self.check(two, two.rim, bend)
                paper = self.valid(adapt(two.grid(), two.boundary(bend), Method="Paper",
                                         Tessellation="Keep", MaximumIterations=0))
                self.close(paper.points[two.rim], bend(two.points[two.rim]), 1e-4)


if __name__ == "__main__":
    unittest.main()
