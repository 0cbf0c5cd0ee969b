// The solver's limits in a morph, and improving a mesh to them.
#include "Core/quality/samples.h"
#include "tests/Core/constraints/tied_jobs.h"

namespace rbfmesh {
namespace {

using namespace testing;

Discretization limited(const Limits& limits) {
  Discretization solver;
  solver.limits = limits;
  return solver;
}

const TestResult& first_test(const AdaptResult& result) {
  return result.assessment.inspection.tests.at(0);
}

TEST(Limits, AMorphStaysWithinOneThatItWouldPassOnAnyNumberOfRanks) {
  const Mesh mesh = box_mesh(Shape::Quad, 16);
  const Targets targets = targets_of(mesh, kTop, wave(2));
  for (const auto& [loose, sense] : {std::pair(Limits{89}, 1.0), {Limits{{}, {}, 0.01}, -1.0}}) {
    const AdaptResult free = Adapter(mesh, {}, limited(loose), {}).run(targets);
    const Limits tight = sense > 0 ? Limits{0.9 * first_test(free).worst}
                                   : Limits{{}, {}, first_test(free).worst + 0.02};
    const AdaptResult held = Adapter(mesh, {}, limited(tight), {}).run(targets);
    EXPECT_TRUE(held.converged);
    EXPECT_EQ(first_test(held).failures, 0)
        << first_test(held).worst << " of " << first_test(held).limit;
    EXPECT_LT(greatest_gap(adapt_on_ranks(mesh, targets, 3, nullptr, limited(tight)),
                           held.result().points),
              1e-6);
  }
}

TEST(Limits, FarFromThemTheyChangeNothing) {
  const Mesh mesh = jittered(box_mesh(Shape::Hexahedron, 5), 0.02, 1);
  const Targets targets = targets_of(mesh, kTop, bend);
  EXPECT_EQ(Adapter(mesh, {}, limited({{}, {}, 0.1}), {}).run(targets).result().points,
            adapt(mesh, targets).result().points);
  EXPECT_EQ(Adapter(mesh, {}, limited({70}), {}).improve().result().points, mesh.points);
}

TEST(Improve, NeverMakesASeededMeshWorseAndKeepsItsBox) {
  for (const Shape shape : kShapes) {
    for (std::uint32_t seed = 1; seed <= 2; ++seed) {
      SCOPED_TRACE(10 * static_cast<int>(shape) + seed);
      const Mesh mesh = jittered(box_mesh(shape, dimension(shape) == 2 ? 6 : 3), 0.1, seed);
      // The first is out of reach.
      const double limit =
          seed == 1 ? 1 : 0.9 * check_mesh(mesh, limited({89})).inspection.tests[0].worst;
      const AdaptResult result = Adapter(mesh, {}, limited({limit}), {}).improve();
      const Inspection& found = result.assessment.inspection;
      EXPECT_EQ(result.summary().inverted_cells, 0);
      EXPECT_LT(found.tests[0].worst, seed == 1 ? found.tests_at_rest[0].worst : limit);
      for (Index k = 0; k < count(found.tests); ++k)
        EXPECT_FALSE(has_worsened(found.tests_at_rest[k], found.tests[k])) << k;
      for (Index point = 0; point < mesh.point_count(); ++point) {
        for (int axis = 0; axis < 3; ++axis) {
          const double at_rest = mesh.points[point][axis];
          EXPECT_TRUE(!near(std::abs(at_rest), 1) ||
                      near(result.result().points[point][axis], at_rest));
        }
      }
    }
  }
}

TEST(Improve, MovesOnlyThePointsNearAFaultAndNoneBetweenRegions) {
  Mesh mesh = box_mesh(Shape::Quad, 40);
  const Index pushed = point_at(mesh.points, {0.05, 0, 0});
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    mesh.regions.push_back(mean_of(mesh.points, mesh.cells[cell]).x() > 0);
  mesh.points[pushed] += Vec3(0.01, 0.04, 0);
  for (const Limits& limits : {Limits{8}, Limits{{}, {}, 0.7}}) {
    const AdaptResult result = Adapter(mesh, {}, limited(limits), {}).improve();
    EXPECT_GT(result.assessment.inspection.tests_at_rest[0].failures, 0);
    EXPECT_EQ(first_test(result).failures, 0);
    for (Index point = 0; point < mesh.point_count(); ++point) {
      const Vec3& at_rest = mesh.points[point];
      if (near(at_rest.x(), 0) || at_rest.norm() > 0.5) {
        EXPECT_EQ(result.result().points[point], at_rest);
      }
    }
  }
}

TEST(Improve, GivesTheSameMeshOnSeveralRanks) {
  const Mesh mesh = jittered(box_mesh(Shape::Hexahedron, 6), 0.08, 4);
  const Discretization solver = limited({12});
  const AdaptResult alone = Adapter(mesh, {}, solver, {}).improve();
  EXPECT_GT(greatest_gap(alone.result().points, mesh.points), 0.01);
  EXPECT_LT(greatest_gap(adapt_on_ranks(mesh, {}, 3, nullptr, solver), alone.result().points),
            1e-4);
}

}  // namespace
}  // namespace rbfmesh
