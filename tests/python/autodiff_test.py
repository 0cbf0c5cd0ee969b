"""A Morph and a Design in JAX, PyTorch and OpenMDAO, against each one's finite differences."""

import importlib.util
import os
import sys
import unittest
from pathlib import Path

from toolkit.solvers import MISSING

if not all(map(importlib.util.find_spec, ("jax", "torch", "openmdao"))):
    judge = Path(os.environ.get("RBFMESH_JUDGES", "/nonexistent"), "autodiff/bin/python")
    if not judge.exists() or judge.samefile(sys.executable):
        print("Skipped, since JAX, PyTorch and OpenMDAO are not installed. Run scripts/judges.")
        sys.exit(MISSING)
    os.execv(judge, [judge, *sys.argv])

os.environ["OPENMDAO_REPORTS"] = os.environ["OPENMDAO_USE_MPI"] = "0"

import jax  # noqa: E402
import numpy as np  # noqa: E402
import openmdao.api as om  # noqa: E402
import torch  # noqa: E402
from jax.test_util import check_grads  # noqa: E402

import decks  # noqa: E402
import rbfmesh.jax  # noqa: E402
import rbfmesh.openmdao  # noqa: E402
import rbfmesh.torch  # noqa: E402
from checks import FileTest  # noqa: E402

jax.config.update("jax_enable_x64", True)
MOVES = 0.05 * np.random.default_rng(0).normal(size=(3, 2, 2))


class Ring(FileTest):
    def setUp(self):
        super().setUp()
        self.mesh = self.read("ring.su2", decks.su2_ring(12, 3))
        self.wall = self.mesh.patches["body"]
        self.targets = self.mesh.points[self.wall, :2] * [1.3, 0.9]
        self.morph = rbfmesh.Morph(self.mesh, self.wall, unlisted_boundary="Fixed")
        self.design = rbfmesh.Design(self.mesh, {
            "box": rbfmesh.Lattice("body", size=(3, 2)), "turn": rbfmesh.Rotate("body"),
            "slide": rbfmesh.Translate("body", (1, 0))}, unlisted_boundary="Fixed")

    def two_designs(self, function):
        """The derivatives of the first are wanted after the second has run."""
        return lambda turn, box: function(turn=turn, box=box) * function({"box.1.0.0.y": turn / 99})


class RecentNumPy(Ring):
    def test_lists_come_out_whole(self):
        np.testing.assert_array_equal(self.wall, np.arange(0, 48, 4))


class Jax(Ring):
    def test_both_modes_agree_with_differences(self):
        of_targets = rbfmesh.jax.function(self.morph)
        self.close(of_targets(self.targets), self.morph(self.targets).points, 0)
        options = dict(order=1, eps=1e-5, atol=1e-5, rtol=1e-5)
        check_grads(of_targets, (self.targets,), **options)
        check_grads(jax.jit(self.two_designs(rbfmesh.jax.function(self.design))), (10.0, MOVES),
                    **options)

    def test_it_can_be_mapped(self):
        points = rbfmesh.jax.function(self.design)
        turns = np.array([5.0, -8])
        slopes = jax.vmap(jax.jacfwd(lambda turn: points(turn=turn)[15]))(turns)
        self.close(jax.vmap(jax.jacrev(lambda turn: points(turn=turn)[15]))(turns), slopes, 1e-8)
        for turn, slope in zip(turns, slopes):
            self.design(turn=turn)
            self.close(slope, self.design.jvp(turn=1)[15], 1e-12)

    def test_nothing_goes_wrong_in_silence(self):
        points = rbfmesh.jax.function(self.design)
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "inverted"):
            points(slide=5.0)
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "no value 'spin'"):
            points(spin=1.0)
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "first derivatives only"):
            jax.hessian(lambda turn: points(turn=turn)[15, 0])(1.0)
        with jax.enable_x64(False), self.assertRaisesRegex(rbfmesh.InvalidInput, "x64"):
            points(turn=1.0)
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "a Morph or a Design, not Mesh"):
            rbfmesh.jax.function(self.mesh)


class Torch(Ring):
    def test_both_modes_agree_with_differences(self):
        def tensors(*arrays):
            return [torch.tensor(one, dtype=torch.float64, requires_grad=True) for one in arrays]
        options = dict(eps=1e-5, check_forward_ad=True, fast_mode=True)
        of_values = self.two_designs(rbfmesh.torch.function(self.design))
        self.assertTrue(torch.autograd.gradcheck(of_values, tensors(10, MOVES), **options))
        of_targets = rbfmesh.torch.function(self.morph)
        self.assertTrue(torch.autograd.gradcheck(of_targets, tensors(self.targets), **options))

    def test_single_precision_goes_in_and_double_comes_out(self):
        slide = torch.tensor(0.25, requires_grad=True)
        points = rbfmesh.torch.function(self.design)(slide=slide, turn=3)
        self.close(points.detach().numpy(), self.design(slide=0.25, turn=3).points, 0)
        points[self.wall[0], 0].backward()
        self.assertAlmostEqual(slide.grad.item(), 1, 6)


class OpenMdao(Ring):
    def problem(self, job, **values):
        problem = om.Problem()
        problem.model.add_subsystem("mesh", rbfmesh.openmdao.Component(job), promotes=["*"])
        problem.setup()
        for name, value in values.items():
            problem[name] = value
        return problem

    def test_both_modes_agree_with_differences(self):
        for job, values in ((self.design, {"turn": 10, "slide": 0.2}),
                            (self.morph, {"targets": np.pad(self.targets, ((0, 0), (0, 1)))})):
            problem = self.problem(job, **values)
            problem.run_model()
            # Out of its plane, a planar mesh has no derivative.
            name, places = next(iter(values)), [0] if job is self.design else [0, 1, 4]
            problem.model.add_design_var(name, indices=places, flat_indices=True)
            problem.model.add_constraint("points", indices=[3, 4, 45, 46], flat_indices=True,
                                         lower=0)
            for mode in "fwd", "rev":
                problem.setup(mode=mode)
                for key, value in values.items():
                    problem[key] = value
                problem.run_model()
                (found,) = problem.check_totals(form="central", step=1e-5, out_stream=None).values()
                self.assertGreater(abs(found["J_fd"]).max(), 1e-3)
                self.close(found[f"J_{mode}"], found["J_fd"], 1e-6)

    def test_a_mesh_that_is_not_valid_fails_the_analysis(self):
        problem = self.problem(self.design, slide=5)
        with self.assertRaisesRegex(om.AnalysisError, "inverted"):
            problem.run_model()
        self.assertEqual(problem.model.mesh.result.status, "Inverted")


if __name__ == "__main__":
    unittest.main()
