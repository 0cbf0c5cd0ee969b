// Periodic transforms, and the faces of convex cells.
#include <gtest/gtest.h>

#include <random>

#include "Core/mesh/boundary.h"
#include "Formats/mesh/convex_cells.h"
#include "Formats/mesh/frame.h"
#include "Formats/mesh/periodic.h"

namespace rbfmesh::formats {
namespace {

class Geometry : public testing::Test {
 protected:
  Vec3 random_vector() {
    Vec3 vector;
    for (double& x : vector) x = std::uniform_real_distribution<double>(-1, 1)(random);
    return vector;
  }

  std::mt19937_64 random{3};
};

double volume_of(const Points& points, const Lists& faces) {
  double volume = 0;
  for (Index face = 0; face < faces.size(); ++face) {
    const Span<Index> loop = faces[face];
    for (std::size_t k = 2; k < loop.size(); ++k)
      volume += points[loop[0]].dot(points[loop[k - 1]].cross(points[loop[k]])) / 6;
  }
  return volume;
}

TEST_F(Geometry, ARigidMotionIsFoundFromThePointsOfAFlatSide) {
  for (int trial = 0; trial < 50; ++trial) {
    const Vec3 u = random_vector(), v = random_vector(), shift = random_vector(),
               axis = random_vector();
    const Eigen::Affine3d motion =
        Eigen::Translation3d(shift) * Eigen::AngleAxisd(0.06 * trial, axis.normalized());
    Points points;
    PointPairs pairs;
    for (Index k = 0; k < 6; ++k) {
      const Vec3 at = random_vector(), point = at.x() * u + at.y() * v;
      points.insert(points.end(), {point, motion * point});
      pairs.emplace_back(2 * k, 2 * k + 1);
    }
    EXPECT_TRUE(fit_transform(points, pairs).isApprox(motion, 1e-9)) << trial;
  }
}

TEST_F(Geometry, ALoneCellGetsItsConvexHull) {
  for (const int sides : {3, 5, 8}) {
    Points points;
    for (int k = 0; k < 2 * sides; ++k)
      points.emplace_back(std::cos(360 * kDegree * k / sides), std::sin(360 * kDegree * k / sides),
                          k < sides ? 0 : 1);
    std::shuffle(points.begin(), points.end(), random);
    Lists cells{{0, count(points)}, std::vector<Index>(points.size())};
    std::iota(cells.values.begin(), cells.values.end(), 0);
    const Lists faces = ConvexCells(points, cells).faces_of(0);
    EXPECT_EQ(faces.size(), sides + 2);
    EXPECT_NEAR(volume_of(points, faces), sides * std::sin(360 * kDegree / sides) / 2, 1e-12);
  }
}

TEST_F(Geometry, NeighboursGetTheSameWarpedFaces) {
  constexpr Index kSide = 5;
  Points points;
  Lists cells;
  for (Index p = 0; p < kSide * kSide * kSide; ++p) {
    const Eigen::Array3i at(p % kSide, p / kSide % kSide, p / kSide / kSide);
    const auto inside = (at > 0 && at < kSide - 1).cast<double>().eval();
    points.emplace_back(at.cast<double>() + 0.2 * inside * random_vector().array());
    if ((at == kSide - 1).any()) continue;
    std::vector<Index> corners(8);
    for (int k = 0; k < 8; ++k) corners[k] = p + k % 2 + kSide * (k / 2 % 2 + kSide * (k / 4));
    std::shuffle(corners.begin(), corners.end(), random);
    cells.push_back(corners);
  }
  const ConvexCells finder(points, cells);
  Mesh mesh;
  mesh.points = points;
  for (Index cell = 0; cell < cells.size(); ++cell) mesh.add_polyhedron(finder.faces_of(cell));
  EXPECT_EQ(mesh.faces.size(), 6 * 64);
  EXPECT_EQ(find_boundary(mesh).facet_count(), 6 * 16);
}

}  // namespace
}  // namespace rbfmesh::formats
