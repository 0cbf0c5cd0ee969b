// What the optimiser spends, by its own counts, and what it promises whatever it spends.
#include "Core/constraints/spacing.h"
#include "Core/optimizer/stepping.h"
#include "Core/support/error.h"
#include "Core/support/select.h"
#include "tests/Core/constraints/jobs.h"

namespace rbfmesh {
namespace {

using namespace testing;

/// Tetrahedra between a box and a box-shaped hole, a third as wide. `side` is a multiple of 3.
Mesh hollow_block(int side) {
  const Mesh block = box_mesh(Shape::Tetrahedron, side);
  Mesh mesh;
  std::vector<Index> numbers(block.points.size(), kNone);
  for (Index cell = 0; cell < block.cell_count(); ++cell) {
    const Span<Index> nodes = block.cells[cell];
    const auto is_outside = [&](Index p) { return block.points[p].cwiseAbs().maxCoeff() > 0.34; };
    if (std::none_of(nodes.begin(), nodes.end(), is_outside)) continue;
    for (const Index node : nodes) {
      if (numbers[node] != kNone) continue;
      numbers[node] = mesh.point_count();
      mesh.points.push_back(block.points[node]);
    }
    mesh.add_cell(block.elements[0], select(numbers, {nodes.begin(), nodes.end()}));
  }
  return mesh;
}

Targets hole_moved(const Mesh& mesh, double angle, double shift) {
  return boundary_targets(mesh, body_motion(angle, shift),
                          [](const Vec3& p) { return p.norm() < 0.9; });
}

AdaptOptions fixed_walls() {
  AdaptOptions options;
  options.unlisted_boundary = UnlistedBoundary::Fixed;
  return options;
}

double worst_of(const AdaptResult& result) {
  const std::vector<double>& shapes = result.assessment.shape_preservation;
  return *std::min_element(shapes.begin(), shapes.end());
}

TEST(Effort, ThereIsNoCliffFromAMildMotionToASevereOne) {
  const Mesh mesh = ring_mesh(Shape::Quad, 128, graded_radii(1, 1e-3, 20, 60));
  Adapter adapter(mesh);
  for (const double size : {0.01, 0.1, 0.2, 0.4, 0.7, 1.0, 1.5}) {
    SCOPED_TRACE(size);
    const AdaptResult result = adapter.run(boundary_targets(mesh, body_motion(size, 4 * size)));
    const auto& [goal, coarse, fine] = result.optimizer;
    EXPECT_TRUE(result.converged);
    EXPECT_LE(coarse.unknowns, 400);
    EXPECT_LE(coarse.newton_steps, 20);
    EXPECT_LE(coarse.linear_iterations, 200);
    EXPECT_LE(fine.newton_steps, 15);
    EXPECT_LE(fine.linear_iterations, 60);
    if (worst_shape(mesh, result.history[0].iterate->points) > *goal) {
      EXPECT_EQ(fine.unknowns, 0);
    }
  }
}

TEST(Effort, TheStepsDoNotGrowWithTheMesh) {
  for (const int side : {9, 18}) {
    const Mesh mesh = hollow_block(side);
    const LevelEffort fine =
        adapt_soundly(mesh, hole_moved(mesh, 0.3, 0.25), fixed_walls()).optimizer.fine;
    EXPECT_GT(fine.unknowns, 0);
    EXPECT_LE(fine.newton_steps, 15) << side;
    EXPECT_LE(fine.linear_iterations, 90) << side;
  }
}

TEST(Effort, FollowingAMotionFromRestCarriesAThinLayerAlong) {
  const Mesh mesh = ring_mesh(Shape::Quad, 96, graded_radii(1, 1e-7, 12, 70));
  const Targets targets = boundary_targets(mesh, body_motion(1, 4));
  const Domain domain(mesh, {});
  const GivenPoints given = gather_given(domain, targets);
  const ConstraintMap map(domain, given, {});
  const WallLayers layers(domain, map);
  const Placement placement(map, map.anchors.with_targets(given.targets));
  Deadline deadline;
  LevelEffort spent;
  const std::optional<Points> points =
      step_along_motion({domain, placement, {layers}, 1, Reference::Rest, {}},
                        point_spacings(domain, map), 0, {deadline, spent});
  ASSERT_TRUE(points);
  EXPECT_GT(worst_shape(mesh, *points), 0.3);
  EXPECT_LE(spent.newton_steps, 40);
}

TEST(Effort, OnePoorPlaceFreesTheSameFewPointsInAMeshOfAnySize) {
  std::vector<std::int64_t> morphed, repaired;
  for (const int side : {40, 120}) {
    Mesh mesh = box_mesh(Shape::Quad, side);
    const Vec3 push(0.5 / side, -1.4 / side, 0);
    const Motion poke = [&](const Vec3& p) { return p == Vec3::UnitY() ? Vec3(p + push) : p; };
    morphed.push_back(adapt_soundly(mesh, boundary_targets(mesh, poke)).optimizer.fine.unknowns);
    mesh.points[point_at(mesh.points, Vec3::Zero())] += 3 * push;
    const AdaptResult result = Adapter(mesh).repair();
    EXPECT_EQ(result.summary().inverted_cells, 0);
    repaired.push_back(result.optimizer.fine.unknowns);
  }
  for (const std::vector<std::int64_t>& unknowns : {morphed, repaired}) {
    EXPECT_GT(unknowns[0], 0);
    EXPECT_LT(unknowns[1], 1.2 * unknowns[0]);
    EXPECT_LT(unknowns[1], 500);
  }
}

TEST(Effort, ARepairMovesOnlyTheNodesOfFoldedCellsInStepsThatDoNotGrowWithTheMesh) {
  for (const int side : {6, 13}) {
    const Mesh sound = box_mesh(Shape::Tetrahedron, side);
    Mesh mesh = sound;
    const Points pushes = random_points(mesh.point_count(), side);
    for (Index k = 0; k < mesh.point_count(); k += 19) {
      if (mesh.points[k].cwiseAbs().maxCoeff() < 0.99)
        mesh.points[k] += 4.0 / side * pushes[k].normalized();
    }
    Adapter adapter(mesh);
    const AdaptResult result = adapter.repair();
    const Flags valid = adapter.assess({mesh.points, {}, {}, {}, {}, {}}).validity.valid;
    Points expected = mesh.points;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      for (const Index k : valid[cell] ? Span<Index>() : mesh.cells[cell])
        expected[k] = result.result().points[k];
    }
    EXPECT_GT(result.input.inverted_cells, side);
    EXPECT_TRUE(result.converged && result.summary().inverted_cells == 0);
    EXPECT_LT(greatest_gap(result.result().points, expected), 1e-12);
    EXPECT_GT(worst_shape(sound, result.result().points), 0.5);
    EXPECT_LE(result.optimizer.fine.newton_steps, 35) << side;
  }
}

TEST(Effort, AHeavyTangleIsRepaired) {
  const Mesh sound = hollow_block(12);
  const Targets hole = hole_moved(sound, 0.8, 0.35);
  Mesh pushed = sound, scattered = sound;
  for (Index k = 0; k < count(hole.ids); ++k) pushed.points[hole.ids[k]] = hole.positions[k];
  const Points pushes = random_points(sound.point_count(), 1);
  for (Index k = 0; k < sound.point_count(); ++k) {
    const double depth = sound.points[k].cwiseAbs().maxCoeff();
    if (depth > 0.34 && depth < 0.99) scattered.points[k] += 0.5 * pushes[k];
  }
  for (const Mesh& mesh : {pushed, scattered}) {
    const AdaptResult result = Adapter(mesh).repair();
    EXPECT_GT(result.input.inverted_cells, 100);
    EXPECT_TRUE(result.converged && result.summary().inverted_cells == 0);
    EXPECT_LE(result.optimizer.fine.newton_steps, 120);
  }
}

TEST(Effort, AHopelessJobGivesUpAfterAFewDozenStepsInAMeshOfAnySize) {
  for (const int side : {6, 12}) {
    const Mesh mesh = hollow_block(side);
    const AdaptResult result = adapt(mesh, hole_moved(mesh, 0, 1), fixed_walls());
    EXPECT_FALSE(result.converged || result.timed_out);
    EXPECT_GT(result.summary().inverted_cells, 0);
    EXPECT_LE(result.summary().inverted_cells, result.history[0].summary.inverted_cells);
    EXPECT_LE(result.optimizer.fine.newton_steps, 120) << side;
  }
}

TEST(Optimizer, NoLevelHarmsTheWorstCell) {
  const Mesh mesh = jittered(ring_mesh(Shape::Triangle, 48, graded_radii(1, 0.1, 6, 16)), 0.01, 1);
  AdaptOptions off;
  off.optimization = Optimization::Off;
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    const Points r = random_points(2, seed);
    const Targets targets = boundary_targets(mesh, [&](Vec3 p) {
      if (p.norm() > 2) return p;
      p.y() += 0.2 * r[1].x() * std::sin(5 * r[1].y() * p.x());
      return Vec3(Eigen::AngleAxisd(r[0].x(), Vec3::UnitZ()) * p + 2 * r[0].y() * Vec3::UnitX());
    });
    const AdaptResult result = adapt_soundly(mesh, targets);
    const double coarse = worst_shape(mesh, result.history[0].iterate->points);
    EXPECT_GE(coarse + 1e-12, worst_of(adapt(mesh, targets, off))) << seed;
    EXPECT_GE(worst_of(result) + 1e-12, coarse) << seed;
  }
}

TEST(Optimizer, AHigherGoodShapeGivesNoWorseCellAndIsTheGoalThatIsReported) {
  const Mesh mesh = hollow_block(9);
  AdaptOptions options = fixed_walls();
  double before = 0;
  for (const double goal : {0.3, 0.6, 0.75, 0.85, 0.98}) {
    options.shape_goal = goal;
    const AdaptResult result = adapt_soundly(mesh, hole_moved(mesh, 0.3, 0.25), options);
    EXPECT_EQ(result.optimizer.goal, goal);
    EXPECT_GT(worst_of(result), before - 0.005) << goal;
    before = std::max(before, worst_of(result));
  }
}

TEST(Optimizer, PastItsTimeLimitItReturnsTheMeshThatItHasAndSaysSo) {
  const Mesh mesh = hollow_block(9);
  const Targets targets = hole_moved(mesh, 0.3, 0.25);
  AdaptOptions options = fixed_walls(), off = options;
  off.optimization = Optimization::Off;
  options.time_limit = 1e-9;
  Adapter adapter(mesh);
  const AdaptResult cut = adapter.run(targets, options);
  EXPECT_TRUE(cut.timed_out && !cut.converged && warns(cut, "Time Limit"));
  expect_exact(targets, cut);
  EXPECT_GE(worst_of(cut), worst_of(adapt(mesh, targets, off)));
  EXPECT_THROW(adapter.vjp(mesh.points), InvalidInput);
  EXPECT_LT(greatest_gap(adapt_on_ranks(mesh, targets, 2, [&](const Adapter&) { return options; }),
                         cut.result().points),
            1e-9);

  options.time_limit = 1e9;
  EXPECT_EQ(adapt_soundly(mesh, targets, options).result().points,
            adapt(mesh, targets, fixed_walls()).result().points);
  options.time_limit = -1;
  EXPECT_THROW(adapter.run(targets, options), InvalidInput);
}

TEST(Optimizer, AWarmStartReachesTheSameMeshInFewerSteps) {
  const Mesh mesh = hollow_block(12);
  AdaptOptions warm = fixed_walls();
  warm.warm_start = true;
  Adapter adapter(mesh);
  adapter.run(hole_moved(mesh, 0.3, 0.25), warm);
  const auto steps = [](const AdaptResult& result) {
    return result.optimizer.coarse.newton_steps + result.optimizer.fine.newton_steps;
  };
  // The last is a jump to the other side, from which the last answer is of no use.
  for (const double shift : {0.255, 0.26, -0.3}) {
    const Targets targets = hole_moved(mesh, 0.3, shift);
    const AdaptResult cold = adapt(mesh, targets, fixed_walls()), next = adapter.run(targets, warm);
    EXPECT_LT(greatest_gap(next.result().points, cold.result().points), 1e-7) << shift;
    EXPECT_LE(steps(next), (shift > 0 ? 0.7 : 1) * steps(cold)) << shift;
  }
}

}  // namespace
}  // namespace rbfmesh
