"""What a second Apply keeps, what it costs in memory, and how it is stopped."""

import unittest

import numpy as np
from paraview import simple

from harness import FilterTest, Run, adapt, curve, source
from samples import bend, box, circle, ring, turn_body
from toolkit import data

MESH = ring(32, 8).simplices()
READING, FACTORING, FITTING = "Reading the mesh", "Finding the shape parameter", "Interpolating"
WRITING = "Writing the output"
ITERATING = {"UpdateScale": 1e-4, "MaximumIterations": 4, "StopWhenQualityDrops": 0}


def watched(proxy, abort_at=None, **properties):
    """A run and the stages that the progress bar named. It may press Abort in one of them."""
    algorithm, stages = proxy.GetClientSideObject(), []

    def hear(*_):
        stage = algorithm.GetProgressText()
        if stage and stage not in stages:
            stages.append(stage)
        if stage and stage == abort_at:
            algorithm.SetAbortExecute(1)

    observer = algorithm.AddObserver("ProgressEvent", hear)
    run = Run(proxy, **properties)
    algorithm.RemoveObserver(observer)
    return run, stages


def adaptation(degrees=20, **properties):
    return simple.RBFMeshAdaptation(Input=source(MESH.grid()), **properties,
                                    DeformedBoundary=source(MESH.boundary(turn_body(degrees))))


class Reuse(FilterTest):
    def test_new_targets_reuse_the_import_and_the_factorisation(self):
        for method in ("Robust", "Paper"):
            proxy = adaptation(Method=method)
            self.assertLessEqual({READING, FACTORING, FITTING}, set(watched(proxy)[1]))
            run, stages = watched(proxy, DeformedBoundary=source(MESH.boundary(turn_body(10))))
            self.assertEqual({READING, FACTORING, FITTING} & set(stages), {FITTING})
            self.assertEqual(run.report["reused"], "mesh")
            self.same_contents(run.mesh, Run(adaptation(10, Method=method)).mesh)

    def test_new_smoothing_parameters_do_not_factor_again(self):
        settings = dict(ITERATING, Method="Paper", Tessellation="Keep")
        last = Run(adaptation(**settings))
        for change in ({"UpdateScale": 2e-4}, {"Falloff": 30}, {"BoundaryThickness": 0.5}):
            settings.update(change)
            run, stages = watched(last.proxy, **change)
            self.assertFalse({READING, FACTORING} & set(stages))
            self.assertFalse(np.array_equal(run.points, last.points))
            self.same_contents(run.mesh, Run(adaptation(**settings)).mesh)
            last = run

    def test_any_other_change_gives_what_a_fresh_filter_does(self):
        proxy, settings = adaptation(), {}
        Run(proxy)
        for change in ({"TargetConditionNumber": 1e6}, {"ShapeParameter": 2}, {"Falloff": 3},
                       {"DataSiteFraction": 0.5}, {"RandomSeed": 1}, {"Smoother": "Laplace"},
                       {"Optimization": "Ideal Shape"}, {"Tessellation": "Delaunay"},
                       {"Method": "Paper"}, {"NumberOfThreads": 1}):
            settings.update(change)
            with self.subTest(change):
                self.same_contents(Run(proxy, **change).mesh, Run(adaptation(**settings)).mesh)

    def test_show_iteration_solves_nothing(self):
        result = Run(adaptation(**ITERATING))
        for iteration in (0, 2):
            run, stages = watched(result.proxy, ShowIteration=iteration)
            self.assertEqual(stages, ["Matching the boundary", WRITING])
            self.assertEqual(run.report["reused"], "result")
            self.equal(run.at_cells("Quality"), result.at_cells(f"Quality_{iteration:03}"))
            fresh = Run(adaptation(**ITERATING, ShowIteration=iteration))
            self.same_contents(run.mesh, fresh.mesh)
        self.same_contents(Run(result.proxy, ShowIteration=-1).mesh, result.mesh)
        beyond = Run(result.proxy, ShowIteration=999)
        self.assertIn("the result is shown", beyond.log)
        self.equal(beyond.points, result.points)

    def test_a_mesh_is_known_by_its_contents(self):
        proxy = adaptation()
        Run(proxy)
        values = np.arange(len(MESH.points))
        run = Run(proxy, Input=source(MESH.grid(Pressure=values)))
        self.assertEqual(run.report["reused"], "result")
        self.equal(run.at_points("Pressure"), values)
        nudged = MESH.grid()
        data.points(nudged)[100, 0] += 1e-12
        self.assertEqual(Run(proxy, Input=source(nudged)).report["reused"], "nothing")

    def test_curving_keeps_its_import_and_its_result(self):
        mesh, target = ring(12, 3).grid(), circle().grid()
        first = self.valid(curve(mesh, target))
        self.assertEqual(Run(first.proxy, ShowIteration=0).report["reused"], "result")
        cubic = Run(first.proxy, Order=3, ShowIteration=-1)
        self.assertEqual(cubic.report["reused"], "mesh")
        self.same_contents(cubic.mesh, curve(mesh, target, Order=3).mesh)


class Memory(FilterTest):
    def test_arrays_of_iterations_are_bounded_and_the_user_is_told(self):
        sample = box(50, 50).simplices()
        run = adapt(sample.grid(), sample.boundary(bend), IterateMemory=1, Method="Paper",
                    Tessellation="Keep", **dict(ITERATING, MaximumIterations=20))
        kept = [row["iteration"] for row in run.report["history"] if row["kept"]]
        self.assertEqual(run.outputs[1].GetNumberOfRows(), 21)
        self.assertTrue(kept[0] == 0 and run.field("BestIteration") in kept and len(kept) < 21)
        self.assertIn(f"{21 - len(kept)} of 21 iterations are left out", run.log)
        stored = 0
        for iteration in range(21):
            for attributes, stem in ((run.mesh.GetPointData(), "VertexQuality"),
                                     (run.mesh.GetCellData(), "Quality")):
                array = attributes.GetArray(f"{stem}_{iteration:03}")
                self.assertEqual(array is not None, iteration in kept)
                stored += array.GetActualMemorySize() if array else 0
        self.assertLess(stored, 1024)
        missing = min(set(range(21)) - set(kept))
        self.assertIn("Raise Iterate Memory", Run(run.proxy, ShowIteration=missing).log)


class Abort(FilterTest):
    def check(self, make):
        """Abort in each stage must end the run there, and leave a filter that still works."""
        whole, stages = watched(make())
        self.assertEqual(stages[0], READING)
        for stage in stages:
            with self.subTest(stage):
                run, seen = watched(make(), abort_at=stage)
                self.assertEqual((run.status, run.log, seen[-1]), ("Cancelled", "", stage))
                self.assertEqual((run.mesh.GetNumberOfPoints(), run.field("Status")),
                                 (0, "Cancelled"))
                again = self.valid(Run(run.proxy, NumberOfThreads=1))
                self.same_contents(again.mesh, whole.mesh)

    def test_adaptation(self):
        self.check(adaptation)

    def test_the_next_update_runs_a_cancelled_filter_again(self):
        run = watched(adaptation(), abort_at=READING)[0]
        self.assertEqual(run.status, "Cancelled")
        run.proxy.GetClientSideObject().Update()
        self.assertEqual(Run(run.proxy).field("Status"), "Valid")

    def test_curving(self):
        self.check(lambda: simple.RBFMeshCurving(Input=source(ring(12, 3).grid()),
                                                 TargetSurface=source(circle().grid())))

    def test_validity_and_boundary(self):
        self.check(lambda: simple.MeshValidity(Input=source(MESH.grid())))
        self.check(lambda: simple.ExtractMeshBoundary(Input=source(MESH.grid())))


if __name__ == "__main__":
    unittest.main()
