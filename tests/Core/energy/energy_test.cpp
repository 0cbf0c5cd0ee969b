// The energy's derivatives, through every kind of constraint, and its linear solvers.
#include "Core/curving/raise.h"
#include "Core/optimizer/untangling.h"
#include "Core/methods/optimization.h"
#include "tests/Core/constraints/jobs.h"

namespace rbfmesh {
namespace {

using namespace testing;

/// A job at its warp, with every point free to move.
struct Warped {
  Warped(const Mesh& mesh, const Targets& targets, const AdaptOptions& options, Reference reference)
      : domain(mesh, {}),
        given(gather_given(domain, targets)),
        map(domain, given, options),
        warp(domain, map, false),
        placement(map, map.anchors.with_targets(given.targets)),
        interpolation(warp.interpolate(placement, nullptr, 0)),
        tether(tether_to({domain, placement, warp, reference, 1},
                         warp.finish(placement, interpolation))),
        energy(domain, placement, tether, Sampling::Coarse) {}

  Domain domain;
  GivenPoints given;
  ConstraintMap map;
  Warp warp;
  Placement placement;
  Warp::Interpolation interpolation;
  Tether tether;
  MeshEnergy energy;
};

/// Compares the first and second derivatives along seeded steps with differences of the value.
void expect_energy_derivatives(const Mesh& mesh, const Targets& targets,
                               const AdaptOptions& options, double tolerance) {
  for (const Reference reference : {Reference::Rest, Reference::Regular}) {
    Warped job(mesh, targets, options, reference);
    std::fill(job.tether.depths.begin(), job.tether.depths.end(), 0.6);
    std::fill(job.tether.springs.begin(), job.tether.springs.end(), 0.01);
    MeshEnergy& energy = job.energy;
    const Unknowns& unknowns = energy.unknowns();
    for (const EnergyModel& model : {EnergyModel{0.98}, untangling_model(0.3)}) {
      energy.set_model(model);
      Points gradient, ignored;
      MeshEnergy::State state = unknowns.state_at(job.tether.warp);
      ASSERT_TRUE(std::isfinite(energy.evaluate(state, gradient).energy));
      state = unknowns.advance(state, random_points(unknowns.size(), 1), 0.01);
      const double value = energy.evaluate(state, gradient).energy, h = 1e-5;
      const Points a = random_points(unknowns.size(), 2), b = random_points(unknowns.size(), 3);
      const double slope = unknowns.dot(gradient, a), bend = unknowns.dot(a, energy.times(a, 1));
      EXPECT_NEAR(unknowns.dot(b, energy.times(a, 1)), unknowns.dot(a, energy.times(b, 1)),
                  1e-10 * std::abs(bend));
      EXPECT_GT(unknowns.dot(a, energy.times(a, 0)), 0);
      const MeshEnergy::State ahead = unknowns.advance(state, a, h),
                              behind = unknowns.advance(state, a, -h);
      const double up = energy.evaluate(ahead, ignored).energy,
                   down = energy.evaluate(behind, ignored).energy;
      EXPECT_NEAR((up - down) / (2 * h), slope,
                  tolerance * std::sqrt(unknowns.dot(gradient, gradient)));
      EXPECT_NEAR((up - 2 * value + down) / (h * h), bend, tolerance * std::abs(bend));
    }
  }
}

const Where kTop = [](const Vec3& p) { return near(p.y(), 1); };
const Motion kWave = [](const Vec3& p) {
  return Vec3(p + 0.25 * std::cos(M_PI * p.x()) * Vec3::UnitY());
};

TEST(Energy, GradientAndHessianAgreeWithDifferencesForEveryKindOfCell) {
  for (const Shape shape : kShapes) {
    for (int order = 1; order <= (is_polytope(shape) ? 1 : 2); ++order) {
      SCOPED_TRACE(10 * static_cast<int>(shape) + order);
      Mesh mesh = jittered(box_mesh(shape, 4 - order), 0.03, 1);
      if (order > 1) mesh = raise_order(mesh, order).mesh;
      expect_energy_derivatives(mesh, targets_of(mesh, kTop, kWave), {}, 1e-4);
    }
  }
}

TEST(Energy, AndThroughPeriodicHangingAndRigidPoints) {
  Mesh mesh = box_of({-1, 0, 0}, {-0.5, 1, 1}, {2, 3, 2});
  add_box(mesh, {0.5, 0, 0}, {1, 1, 1}, {2, 3, 2});
  add_box(mesh, {-0.5, 0, 0}, {0.5, 1, 1}, {4, 6, 4});
  AdaptOptions options;
  options.conditions.periodicity = Periodicity::Detect;
  options.conditions.rigid_cells.assign(mesh.cell_count(), 0);
  options.conditions.rigid_cells[24 + 33] = options.conditions.rigid_cells[24 + 34] = 1;
  const Targets targets = targets_of(mesh, kTop, kWave);
  const std::vector<PointRole> roles = adapt(mesh, targets, options).roles;
  for (const PointRole role : {PointRole::Periodic, PointRole::Hanging, PointRole::Rigid})
    ASSERT_GT(std::count(roles.begin(), roles.end(), role), 0);
  expect_energy_derivatives(mesh, targets, options, 1e-4);
}

TEST(Energy, AndOnACurvedWallToTheOrderOfItsFacets) {
  const Mesh mesh = ring_mesh(Shape::Quad, 48, even_radii(2, 4));
  AdaptOptions options;
  options.unlisted_boundary = UnlistedBoundary::Slide;
  expect_energy_derivatives(
      mesh,
      targets_of(
          mesh, [](const Vec3& p) { return p.norm() < 1.01; }, body_motion(0, 0.4)),
      options, 2e-3);
}

TEST(Energy, ItsMatrixIsItsHessian) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad, Shape::Hexahedron, Shape::Wedge}) {
    const Mesh mesh =
        raise_order(jittered(box_mesh(shape, 3), 0.03, 1), shape == Shape::Hexahedron ? 1 : 2).mesh;
    Warped job(mesh, targets_of(mesh, kTop, kWave), {}, Reference::Rest);
    job.energy.set_model(untangling_model(0.1));
    Points gradient;
    job.energy.evaluate(job.energy.unknowns().state_at(job.tether.warp), gradient);
    for (const double exactness : {0.0, 0.7}) {
      job.energy.update_preconditioner(exactness, 0);
      const Points steps = job.energy.precondition(gradient);
      EXPECT_LT(greatest_gap(job.energy.times(steps, exactness), gradient), 1e-10);
    }
  }
}

/// A lattice of springs with seeded blocks, `stretch` times stiffer along x.
BlockMatrix springs(int side, int layers, double stretch) {
  BlockMatrix matrix;
  const Index size = side * side * layers;
  const auto joined = [&](Index a, Index b) {
    return std::abs(a % side - b % side) + std::abs(a / side % side - b / side % side) +
               std::abs(a / side / side - b / side / side) <=
           1;
  };
  for (Index a = 0; a < size; ++a) {
    std::vector<Index> row;
    for (const Index step : {-side * side, -side, -1, 0, 1, side, side * side}) {
      if (a + step >= 0 && a + step < size && joined(a, a + step)) row.push_back(a + step);
    }
    matrix.columns.push_back(row);
  }
  matrix.blocks.assign(matrix.columns.values.size(), Mat3::Zero());
  const Points draws = random_points(size, 1);
  for (Index a = 0; a < size; ++a) {
    if (a % side == 0) matrix.at(a, a) += stretch * Mat3::Identity();
    for (const Index b : matrix.columns[a]) {
      const Vec3 v = draws[a] + draws[b];
      const Mat3 block =
          (std::abs(a - b) == 1 ? stretch : 1) * (Mat3::Identity() + v * v.transpose());
      matrix.at(a, a) += block;
      matrix.at(a, b) -= block;
    }
  }
  return matrix;
}

Points block_product(const BlockMatrix& matrix, const Points& x) {
  Points result(x.size(), Vec3::Zero());
  for (Index row = 0; row < matrix.size(); ++row)
    matrix.for_each(row,
                    [&](Index column, const Mat3& block) { result[row] += block * x[column]; });
  return result;
}

TEST(BlockCholesky, ItSolvesAndSeesAnIndefiniteMatrix) {
  for (const auto& [side, layers] : {std::pair(2, 1), std::pair(30, 1), std::pair(11, 11)}) {
    BlockMatrix matrix = springs(side, layers, 10);
    const Points x = random_points(matrix.size(), 2);
    BlockCholesky factors(matrix);
    ASSERT_TRUE(factors.factor(matrix));
    EXPECT_LT(greatest_gap(factors.solve(block_product(matrix, x)), x), 1e-10);
    matrix.at(1, 1)(2, 2) *= -1;
    EXPECT_FALSE(factors.factor(matrix));
  }
}

TEST(BlockMultigrid, ACycleIsSymmetricAndTakesMuchOffTheErrorEvenOnStretchedCells) {
  for (const double stretch : {1.0, 1e4}) {
    const BlockMatrix matrix = springs(20, 20, stretch);
    BlockMultigrid cycle;
    ASSERT_TRUE(cycle.update(matrix, 0));
    const auto dot = [](const Points& a, const Points& b) {
      return parallel_sum(count(a), [&](Index k) { return a[k].dot(b[k]); });
    };
    const Points a = random_points(matrix.size(), 2), b = random_points(matrix.size(), 3);
    EXPECT_NEAR(dot(a, cycle.solve(b)), dot(b, cycle.solve(a)), 1e-10 * dot(a, cycle.solve(a)));
    Points error(a.size(), Vec3::Ones());
    const double first = dot(error, block_product(matrix, error));
    for (int k = 0; k < 10; ++k) {
      const Points step = cycle.solve(block_product(matrix, error));
      for (Index i = 0; i < count(error); ++i) error[i] -= step[i];
    }
    EXPECT_LT(dot(error, block_product(matrix, error)), 1e-3 * first) << stretch;
  }
}

}  // namespace
}  // namespace rbfmesh
