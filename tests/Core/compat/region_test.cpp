#include "Core/optimize/region.h"

#include <gtest/gtest.h>

#include <cmath>

#include "Core/curving/raise.h"
#include "tests/Core/random_points.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace rbfmesh::testing;

/// A mesh whose boundary is held where it is, and whose other points are free.
struct Problem {
  Problem(const Mesh& mesh, Reference reference)
      : domain(mesh, {}),
        constraints(make_constraints(domain, find_patches(domain.boundary, kFeatureAngle),
                                     boundary_targets(mesh, [](const Vec3& p) { return p; }), {})),
        workspace(domain, constraints, reference, domain.rest(),
                  domain.ratios_at(domain.rest(), reference).stretch),
        standing(workspace.measure(domain.rest())),
        region(workspace, standing, workspace.movable(false), Sampling::Coarse) {}

  Points shaken(double amount, std::uint32_t seed) const {
    Points x = region.gather(domain.rest());
    const Points noise = random_points(count(x), seed, domain.dimension);
    for (Index k = 0; k < count(x); ++k) x[k] += amount * noise[k];
    return x;
  }

  Domain domain;
  Constraints constraints;
  Workspace workspace;
  Standing standing;
  Region region;
};

void expect_true_gradient(Problem& problem, const Density& density, double shake,
                          std::uint32_t seed) {
  problem.region.set_density(density);
  Points x = problem.shaken(shake, seed), gradient, unused;
  ASSERT_TRUE(std::isfinite(problem.region.evaluate(x, gradient)));
  const Points direction = random_points(count(x), seed + 1, problem.domain.dimension);
  const auto energy_at = [&](double step) {
    Points there = x;
    for (Index k = 0; k < count(x); ++k) there[k] += step * direction[k];
    return problem.region.evaluate(there, unused);
  };
  const double scale = std::sqrt(problem.region.dot(gradient, gradient));
  ASSERT_GT(scale, 0);
  EXPECT_NEAR(problem.region.dot(gradient, direction), (energy_at(1e-6) - energy_at(-1e-6)) / 2e-6,
              1e-5 * scale);
}

TEST(Region, GradientAgreesWithFiniteDifferences) {
  std::uint32_t seed = 0;
  for (const Shape shape : kShapes) {
    for (int order = 1; order <= (is_polytope(shape) ? 1 : 2); ++order) {
      const Mesh linear = jittered(box_mesh(shape, 4 - order), 0.05, ++seed);
      for (const Reference reference : {Reference::Rest, Reference::Regular}) {
        SCOPED_TRACE(seed);
        Problem problem(order == 1 ? linear : raise_order(linear, order).mesh, reference);
        expect_true_gradient(problem, {}, 0.02, seed);
        expect_true_gradient(problem, {0, 0.01, 0.05, 0.1, 8}, 0.02, seed);  // lifting
        expect_true_gradient(problem, {0.3, 0.1}, 0.8, seed);                // tangled
      }
    }
  }
}

TEST(Region, AnInvertedCellHasInfiniteEnergyUnlessRegularised) {
  Problem problem(box_mesh(Shape::Triangle, 2), Reference::Rest);
  Points x{{1.5, 0, 0}}, gradient;
  EXPECT_EQ(problem.region.evaluate(x, gradient), INFINITY);
  problem.region.set_density({0.1});
  EXPECT_TRUE(std::isfinite(problem.region.evaluate(x, gradient)));
  EXPECT_NEAR(problem.region.totals().least_determinant, -0.5, 1e-12);
}

TEST(PieceStiffness, OfATriangleAtRestIsInProportionToItsLaplacian) {
  Mesh mesh;
  mesh.points = topology(Shape::Triangle).corners;
  mesh.add_cell(Element::linear(Shape::Triangle), std::vector<Index>{0, 1, 2});
  const Orientation orientation = own_orientation(mesh);
  Eigen::Matrix3d found, laplacian;
  piece_stiffnesses(SampledMesh(mesh, Sampling::Coarse).blocks[0], 0, 1,
                    {mesh.points, mesh.points, orientation, Reference::Rest}, {1}, {},
                    found.data());
  laplacian << 2, -1, -1, -1, 1, 0, -1, 0, 1;
  ASSERT_GT(found(1, 1), 0);
  EXPECT_LT((found / found(1, 1) - laplacian).norm(), 1e-12);
}

TEST(Region, ItsMinimumIsTheRestShape) {
  for (const Shape shape : kShapes) {
    Problem problem(jittered(box_mesh(shape, 3), 0.05, 2), Reference::Rest);
    Points x = problem.shaken(0.05, 3), gradient;
    problem.region.evaluate(x, gradient);
    problem.region.update_preconditioner();
    const Descent descent = minimize(problem.region, x, 200, 0);
    EXPECT_NEAR(descent.last, 0, 1e-10);
    EXPECT_LT(greatest_gap(x, problem.region.gather(problem.domain.rest())), 1e-5);
  }
}

}  // namespace
}  // namespace rbfmesh
