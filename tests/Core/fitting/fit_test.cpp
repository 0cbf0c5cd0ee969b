#include "Core/fitting/fit.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>
#include <set>

#include "Core/curving/cut_planes.h"
#include "Core/fitting/segmentation.h"
#include "Core/support/assignment.h"
#include "tests/Core/curving/shapes.h"
#include "tests/Core/rank_threads.h"

namespace rbfmesh::testing {
namespace {

Surface skin_of(const Mesh& mesh) {
  const Boundary boundary = find_boundary(mesh);
  return {boundary.points, boundary.simplices};
}

TEST(Assignment, ItCostsNoMoreThanTheBestOfAllPermutations) {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> uniform;
  for (int trial = 0; trial < 40; ++trial) {
    const Index rows = 1 + trial % 5, columns = 1 + trial % 4;
    const Eigen::MatrixXd costs =
        Eigen::MatrixXd::NullaryExpr(rows, columns, [&] { return uniform(random); });
    const auto total = [&](const std::vector<Index>& chosen) {
      double sum = 0;
      for (Index row = 0; row < rows; ++row)
        sum += chosen[row] == kNone ? 0.6 : costs(row, chosen[row]);
      return sum;
    };
    std::vector<Index> tried(rows + columns, kNone);
    std::iota(tried.begin() + rows, tried.end(), 0);
    double least = kInfinity;
    do {
      least = std::min(least, total(tried));
    } while (std::next_permutation(tried.begin(), tried.end()));
    EXPECT_NEAR(
        total(least_assignment(rows, columns, 0.6, [&](Index r, Index c) { return costs(r, c); })),
        least, 1e-12);
  }
}

TEST(Segmentation, ItPartsFacesThatAreTangent) {
  // A disk, a quarter of a torus and a cylinder, each a third of the profile.
  const Surface cup = merge_surface(
      patch(40, 18,
            [](double turns, double along) -> Vec3 {
              const double angle = M_PI / 2 * std::clamp(3 * along - 1, 0.0, 1.0);
              return (std::min(3 * along, 1.0) + 0.3 * std::sin(angle)) * on_circle(turns) +
                     Vec3::UnitZ() * (0.3 * (1 - std::cos(angle)) + std::max(3 * along - 2, 0.0));
            }),
      3, nullptr);
  const Sheet sheet(cup.points, cup.simplices, Vec3::Zero());
  const Segmentation found = segment(sheet, {}, kFeatureAngle);
  EXPECT_EQ(std::set(found.face_of.begin(), found.face_of.end()).size(), 3U);
  for (Index s = 0; s < sheet.facet_count(); ++s) {
    const double z = sheet.centre(s).z();
    EXPECT_STREQ(found.surfaces[found.face_of[s]].value().name(), z < 1e-9  ? "plane"
                                                                  : z < 0.3 ? "torus"
                                                                            : "cylinder");
  }
}

TEST(Segmentation, AFreeFormSurfaceIsOneFace) {
  const Surface egg = merge_surface(mapped(sphere(24), bend), 3, nullptr);
  const Segmentation found = segment({egg.points, egg.simplices, Vec3::Zero()}, {}, kFeatureAngle);
  EXPECT_EQ(std::set(found.face_of.begin(), found.face_of.end()).size(), 1U);
}

TEST(CutPlanes, ClippingLeavesTheAreaOnOneSide) {
  Surface cube = skin_of(box_mesh(Shape::Hexahedron, 1));
  std::vector<Index> labels(cube.simplices.size(), 0);
  clip({{0.5, 0, 0}, Vec3::UnitX(), 1e-12}, cube.points, cube.simplices, labels);
  const std::vector<double> areas = Sheet(cube.points, cube.simplices, Vec3::Zero()).areas;
  EXPECT_NEAR(std::accumulate(areas.begin(), areas.end(), 0.0), 4 + 4 * 3, 1e-12);
  EXPECT_EQ(labels.size(), areas.size());
}

TEST(Fit, ABoxOfAnyCellsTakesAnotherBox) {
  const Motion stretch = [](const Vec3& p) {
    return Vec3(1.5 * p.x() + 0.5, p.y() + 0.2 * p.x(), p.z());
  };
  for (const Shape shape : kShapes) {
    Adapter adapter(box_mesh(shape, 3));
    const Mesh coarse =
        box_mesh(adapter.mesh().dimension() == 2 ? Shape::Quad : Shape::Hexahedron, 1);
    const FitResult result = fit(adapter, mapped(skin_of(coarse), stretch), nullptr);
    EXPECT_FALSE(result.miss);
    EXPECT_LT(result.deviation.from_target, 1e-9);
    for (const Index point : adapter.boundary().mesh_points)
      EXPECT_LT(
          (result.adapted.result().points[point] - stretch(adapter.mesh().points[point])).norm(),
          0.05);
  }
}

TEST(Fit, ACubeBecomesABall) {
  Adapter adapter(box_mesh(Shape::Tetrahedron, 3));
  const FitResult result =
      fit(adapter, mapped(sphere(16), [](const Vec3& p) { return 1.3 * p; }), nullptr);
  for (const Index point : adapter.boundary().mesh_points)
    EXPECT_NEAR(result.adapted.result().points[point].norm(), 1.3, 1e-9);
}

TEST(Fit, RanksGiveThePointsOfOne) {
  const Mesh mesh = ball_mesh(Shape::Tetrahedron, 2);
  const Surface source = sphere(12), target = mapped(source, bend);
  Adapter whole(mesh);
  const FitResult serial = fit(whole, target, &source);
  const auto rank_of = [&](Index cell) { return cell * 3 / mesh.cell_count(); };
  on_ranks(mesh, 3, rank_of, [&](const Piece& piece) {
    Adapter adapter(piece.mesh, piece.partition);
    const FitResult result = fit(adapter, target, &source);
    EXPECT_NEAR(result.deviation.from_target, serial.deviation.from_target, 2e-3);
    for (Index point = 0; point < count(piece.points); ++point)
      EXPECT_LT((result.adapted.result().points[point] -
                 serial.adapted.result().points[piece.points[point]])
                    .norm(),
                2e-3);
  });
}

}  // namespace
}  // namespace rbfmesh::testing
