// What must not change a result: place, units, numbering, threads, earlier runs and ranks.
#include <numeric>

#include "Core/support/error.h"
#include "tests/Core/adapt_checks.h"
#include "tests/Core/adapt_on_ranks.h"

namespace rbfmesh {
namespace {

using namespace rbfmesh::testing;

struct Job {
  Mesh mesh;
  Targets targets;
};

Job bent_box(Shape shape, int divisions, std::uint32_t seed) {
  // No two distances are equal, so no choice of a site is a tie.
  Mesh mesh = jittered(box_mesh(shape, divisions), 0.3 / divisions, seed);
  const Points noise = random_points(mesh.point_count(), seed, dimension(shape));
  for (Index k = 0; k < mesh.point_count(); ++k) mesh.points[k] += 1e-3 * noise[k];
  return {mesh, boundary_targets(mesh, bend)};
}

Job dented_square() {
  const Mesh mesh = box_mesh(Shape::Triangle, 24);
  return {mesh, boundary_targets(mesh, dent)};
}

Points solved(const Job& job) { return adapt(job.mesh, job.targets).result().points; }

TEST(Invariance, UnderRigidMotionAndUnits) {
  std::uint32_t seed = 0;
  for (const Shape shape : {Shape::Triangle, Shape::Quad, Shape::Tetrahedron, Shape::Wedge}) {
    const Job job = bent_box(shape, dimension(shape) == 2 ? 10 : 4, ++seed);
    const Points points = solved(job), draws = random_points(2, seed);
    for (const double unit : {1e-6, 1e5}) {
      const Motion place = [&](const Vec3& p) {
        return Vec3(unit * (Eigen::AngleAxisd(2, draws[0].normalized()) * p + 10 * draws[1]));
      };
      Job placed = job;
      placed.mesh.points = moved(job.mesh.points, place);
      placed.targets.positions = moved(job.targets.positions, place);
      EXPECT_LT(greatest_gap(solved(placed), moved(points, place)), 1e-5 * unit) << seed;
    }
  }
}

TEST(Invariance, TheOptimiserDoesNotMagnifyRounding) {
  const Mesh mesh = jittered(ring_mesh(Shape::Triangle, 40, even_radii(4, 10)), 0.02, 1);
  Job job{mesh, boundary_targets(mesh, body_motion(1.5, 1.5))};
  const AdaptResult result = adapt(job.mesh, job.targets);
  ASSERT_GT(greatest_gap(result.result().points, result.history[0].iterate->points), 0.1);
  const Points noise = random_points(count(job.targets.ids), 2, 2);
  for (Index k = 0; k < count(noise); ++k) job.targets.positions[k] += 1e-12 * noise[k];
  EXPECT_LT(greatest_gap(solved(job), result.result().points), 1e-6);
}

TEST(Invariance, UnderNumbering) {
  std::mt19937 random(1);
  for (const Shape shape : {Shape::Triangle, Shape::Hexahedron}) {
    const Job job = bent_box(shape, dimension(shape) == 2 ? 10 : 4, 5);
    std::vector<Index> numbers(job.mesh.point_count()), cells(job.mesh.cell_count());
    for (std::vector<Index>* order : {&numbers, &cells}) {
      std::iota(order->begin(), order->end(), 0);
      std::shuffle(order->begin(), order->end(), random);
    }
    const auto renumbered = [&](const Points& points) {
      Points result(points.size());
      for (Index k = 0; k < count(points); ++k) result[numbers[k]] = points[k];
      return result;
    };
    Job shuffled;
    shuffled.mesh.points = renumbered(job.mesh.points);
    for (const Index cell : cells) {
      std::vector<Index> nodes;
      for (const Index point : job.mesh.cells[cell]) nodes.push_back(numbers[point]);
      shuffled.mesh.add_cell(job.mesh.elements[0], nodes);
    }
    shuffled.targets = boundary_targets(shuffled.mesh, bend);
    EXPECT_LT(greatest_gap(solved(shuffled), renumbered(solved(job))), 1e-7);
  }
}

TEST(Invariance, AnyNumberOfThreadsGivesTheSameBits) {
  for (const Job& job : {dented_square(), bent_box(Shape::Tetrahedron, 13, 6)}) {
    const AdaptResult one = adapt(job.mesh, job.targets, {}, {nullptr, 1});
    const AdaptResult three = adapt(job.mesh, job.targets, {}, {nullptr, 3});
    EXPECT_EQ(one.result().points, three.result().points);
    EXPECT_EQ(one.summary().quality_norm, three.summary().quality_norm);
  }
}

TEST(Invariance, EarlierRunsLeaveNoTrace) {
  const Job job = dented_square();
  const Targets bent = boundary_targets(job.mesh, bend);
  const Targets some = boundary_targets(job.mesh, bend, [](const Vec3& p) { return p.x() == 1; });
  AdaptOptions smoother, flatter, paper;
  smoother.update_scale = 1e-4;
  flatter.target_condition_number = 1e9;
  paper.method = Method::Paper;
  paper.maximum_iterations = 2;
  Adapter adapter(job.mesh);
  const std::pair<const Targets&, AdaptOptions> runs[] = {
      {job.targets, {}}, {bent, {}},    {bent, smoother}, {bent, flatter},
      {some, flatter},   {bent, paper}, {job.targets, {}}};
  for (const auto& [targets, options] : runs) {
    EXPECT_EQ(adapter.run(targets, options).result().points,
              adapt(job.mesh, targets, options).result().points);
  }
}

/// Cancels the job once it has reached one stage.
struct Impatient : Monitor {
  void progress(const std::string& stage, double /*fraction*/) override {
    reached = reached || stage == last;
  }
  bool cancelled() override { return reached; }

  std::string last;
  bool reached = false;
};

TEST(Invariance, ACancelledRunLeavesNoTrace) {
  const Job job = dented_square();
  AdaptOptions options;
  options.update_scale = 1e-4;
  options.maximum_iterations = 2;
  const Points expected = adapt(job.mesh, job.targets, options).result().points;
  for (const char* stage :
       {"Finding the constraints", "Finding the shape parameter", "Interpolating",
        "Correcting the boundary", "Smoothing", "Untangling", "Optimizing"}) {
    Adapter adapter(job.mesh);
    Impatient monitor;
    monitor.last = stage;
    EXPECT_THROW(adapter.run(job.targets, options, {&monitor, {}}), Cancelled) << stage;
    EXPECT_EQ(adapter.run(job.targets, options).result().points, expected) << stage;
  }
}

TEST(Invariance, RanksAgreeWithASerialRun) {
  Mesh shell = box_mesh(Shape::Triangle, 10);
  shell.points =
      moved(shell.points, [](const Vec3& p) { return Vec3(p.x(), p.y(), 0.2 * p.squaredNorm()); });
  // A deep dent has several minima, of which the ranks may find another.
  const Job deep = dented_square();
  EXPECT_GT(worst_shape(deep.mesh, adapt_on_ranks(deep.mesh, deep.targets, 2)),
            0.95 * worst_shape(deep.mesh, solved(deep)));
  const Job shallow{deep.mesh, boundary_targets(deep.mesh, [](const Vec3& p) {
                      return Vec3(p + (dent(p) - p) / 2);
                    })};
  for (const Job& job : {bent_box(Shape::Hexahedron, 6, 7), shallow})
    EXPECT_LT(greatest_gap(adapt_on_ranks(job.mesh, job.targets, 3), solved(job)), 1e-7);
  const Job curved{shell, boundary_targets(shell, bend)};
  EXPECT_LT(greatest_gap(adapt_on_ranks(shell, curved.targets, 2), solved(curved)), 1e-3);
}

TEST(Smoothness, DifferenceQuotientsAgreeFromLargeStepsDownToTinyOnes) {
  const Mesh ring = ring_mesh(Shape::Quad, 32, graded_radii(1, 1e-4, 8, 16)),
             box = box_mesh(Shape::Tetrahedron, 5);
  const std::function<Targets(double)> turn = [&](double t) {
    return boundary_targets(ring, body_motion(2 * t, t));
  };
  const std::function<Targets(double)> press = [&](double t) {
    return boundary_targets(
        box,
        [&](const Vec3& p) {
          return Vec3(p + t * std::exp(-3 * (p.squaredNorm() - 1)) * Vec3::UnitX());
        },
        [](const Vec3& p) { return p.x() == -1; });
  };
  for (const auto& [mesh, targets] : {std::tie(ring, turn), std::tie(box, press)}) {
    Adapter adapter(mesh);
    const auto slope = [&, &at = targets](double t, double step) {
      Points after = adapter.run(at(t + step)).result().points;
      const Points before = adapter.run(at(t - step)).result().points;
      for (Index k = 0; k < count(after); ++k) after[k] = (after[k] - before[k]) / (2 * step);
      return after;
    };
    for (const double t : {0.0, 0.13, 0.31, 0.9})
      EXPECT_LT(greatest_gap(slope(t, 1e-4), slope(t, 1e-7)), 5e-3) << t;
  }
}

}  // namespace
}  // namespace rbfmesh
