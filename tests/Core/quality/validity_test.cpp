#include "Core/quality/validity.h"

#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <cmath>
#include <numeric>
#include <random>

#include "Core/quality/bernstein.h"
#include "Core/quality/determinant.h"
#include "Core/support/error.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using testing::Motion;

/// One cell that `map` makes of an element's reference cell.
Mesh one_cell(const Element::Pointer& element, const Motion& map) {
  Mesh mesh;
  std::vector<Index> nodes;
  for (Vec3 p : element->nodes()) {
    if (element->shape() == Shape::Pyramid) p.head(2) *= 1 - p.z();
    nodes.push_back(mesh.point_count());
    mesh.points.push_back(map(p));
  }
  mesh.add_cell(element, nodes);
  return mesh;
}

Mesh one_cell(Shape shape, Points points, const std::vector<Index>& nodes) {
  Mesh mesh;
  mesh.points = std::move(points);
  mesh.add_cell(Element::linear(shape), nodes);
  return mesh;
}

Validity verdict(const Mesh& mesh) { return certify(mesh, mesh.points, {{1}, Vec3::UnitZ(), {}}); }

std::vector<Element::Pointer> elements_up_to(int order) {
  std::vector<Element::Pointer> all{Element::linear(Shape::Pyramid),
                                    Element::serendipity(Shape::Pyramid)};
  for (const Shape shape :
       {Shape::Triangle, Shape::Quad, Shape::Tetrahedron, Shape::Hexahedron, Shape::Wedge}) {
    all.push_back(Element::serendipity(shape));
    for (int p = 1; p <= order; ++p) all.push_back(Element::lagrange(shape, p));
  }
  return all;
}

/// det J at given reference points, straight from the shape functions.
class Sampler {
 public:
  Sampler(const Element& element, const Points& places) {
    for (const Vec3& at : places) {
      derivatives_.push_back(element.derivatives(at));
      if (element.shape() == Shape::Pyramid) derivatives_.back().topRows(2) /= 1 - at.z();
    }
  }
  Eigen::ArrayXd operator()(const Mesh& mesh) const {
    const auto nodes = Eigen::Matrix3Xd::Map(mesh.points[0].data(), 3, mesh.point_count());
    return Eigen::ArrayXd::NullaryExpr(count(derivatives_), [&](Eigen::Index k) {
      Eigen::Matrix3d jacobian = Eigen::Matrix3d::Identity();
      jacobian.leftCols(mesh.dimension()) = nodes.lazyProduct(derivatives_[k].transpose());
      return jacobian.determinant();
    });
  }

 private:
  std::vector<Eigen::MatrixXd> derivatives_;
};

TEST(Validity, AThinTurnedAffineCellFarAwayScoresOneAndHasItsVolume) {
  for (const auto& element : elements_up_to(6)) {
    const Shape shape = element->shape();
    const int d = dimension(shape);
    const Eigen::AngleAxisd turn(0.7, d == 2 ? Vec3::UnitZ() : Vec3(1, 2, 3).normalized());
    const Mesh mesh = one_cell(element, [&](const Vec3& p) -> Vec3 {
      return turn * Vec3(p.x(), 1e-7 * p.y(), p.z()) + Vec3(3, 2, 0);
    });
    SCOPED_TRACE(text(static_cast<int>(shape), " with ", element->nodes().size()));
    const Validity validity = verdict(mesh);
    EXPECT_TRUE(validity.valid[0]);
    EXPECT_NEAR(validity.scaled_jacobian[0], 1, 2 * kRangeTolerance);
    Determinant determinant;
    DeterminantExpander(mesh, mesh.points).expand(0, Vec3::UnitZ(), determinant);
    const std::array share{2, 1, 0, 6, 1, 2, 3};  // by Shape
    EXPECT_NEAR(integral(determinant, shape) * share[static_cast<int>(shape)], 1e-7,
                determinant.noise + 1e-14);  // the coordinates are rounded too
    EXPECT_LT(determinant.noise, 1e-10);
  }
}

TEST(Validity, CellsPositiveAtEveryNodeButNegativeBetweenThemAreCaught) {
  // det J = (r - 1/2)^2 - dip, and no node of a cubic cell has r = 1/2.
  for (const Shape shape :
       {Shape::Triangle, Shape::Quad, Shape::Tetrahedron, Shape::Hexahedron, Shape::Wedge}) {
    for (const double dip : {0.02, 1e-6, -1e-6, -0.02}) {
      const auto element = Element::lagrange(shape, 3);
      const Mesh mesh = one_cell(element, [&](const Vec3& p) {
        return Vec3(std::pow(p.x() - 0.5, 3) / 3 - dip * p.x(), p.y(), p.z());
      });
      ASSERT_GT(Sampler(*element, element->nodes())(mesh).minCoeff(), 0);
      const Validity validity = verdict(mesh);
      // In a simplex the valley runs obliquely, and a depth of 1e-6 may exhaust the budget.
      if (dip != -1e-6 || shape == Shape::Quad || shape == Shape::Hexahedron) {
        EXPECT_EQ(validity.valid[0], dip < 0) << static_cast<int>(shape) << ' ' << dip;
      }
      EXPECT_NEAR(validity.scaled_jacobian[0], -dip / (0.25 - dip), 2 * kRangeTolerance);
    }
  }
}

TEST(Validity, RandomCellsAreBoundedBelowAndCloselyByTheirSamples) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> offset(-1, 1);
  for (const auto& element : elements_up_to(3)) {
    const Sampler sampler(*element, lattice(element->shape(), 10));
    const int d = dimension(element->shape());
    int valid = 0;
    constexpr int kTrials = 40;
    for (int trial = 1; trial <= kTrials; ++trial) {
      const double amount = 1.2 * trial / kTrials / std::pow(element->degree()[0], 2);
      const Mesh mesh = one_cell(element, [&](Vec3 p) {
        for (int axis = 0; axis < d; ++axis) p[axis] += amount * offset(random);
        return p;
      });
      const Eigen::ArrayXd samples = sampler(mesh);
      const double ratio = samples.minCoeff() / samples.abs().maxCoeff();
      const Validity validity = verdict(mesh);
      valid += validity.valid[0];
      ASSERT_EQ(validity.valid[0] != 0, validity.scaled_jacobian[0] > 0);
      if (validity.valid[0] || ratio > 0) {
        ASSERT_LE(validity.scaled_jacobian[0], ratio + 1e-9);
        ASSERT_GT(ratio, 0);
      }
      if (element->shape() != Shape::Pyramid || element->is_linear()) {  // the apex is not sampled
        ASSERT_NEAR(validity.scaled_jacobian[0], ratio, 0.06);
      }
    }
    EXPECT_GT(valid, 0);
    EXPECT_LT(valid, kTrials);
  }
}

TEST(Validity, CollapsedCellsAreValidUnlessTheyFold) {
  Points cube = topology(Shape::Hexahedron).corners;
  const Eigen::AngleAxisd turn(0.4, Vec3(3, 1, 2).normalized());
  for (Vec3& p : cube) p = turn * p;
  const std::vector<std::vector<Index>> solids{{0, 1, 2, 2, 4, 5, 6, 6},
                                               {0, 1, 2, 3, 4, 4, 4, 4},
                                               {0, 1, 2, 2, 4, 4, 4, 4},
                                               {0, 1, 2, 3, 4, 5, 6, 6}};
  for (const auto& nodes : solids) {
    Mesh mesh = one_cell(Shape::Hexahedron, cube, nodes);
    EXPECT_TRUE(verdict(mesh).valid[0]);
    mesh.points[4] *= -0.2;
    EXPECT_FALSE(verdict(mesh).valid[0]);
  }
  EXPECT_FALSE(verdict(one_cell(Shape::Hexahedron, cube, {0, 1, 2, 3, 0, 1, 2, 3})).valid[0]);
  const Points square = topology(Shape::Quad).corners;
  EXPECT_TRUE(verdict(one_cell(Shape::Quad, square, {0, 1, 2, 2})).valid[0]);
  EXPECT_FALSE(verdict(one_cell(Shape::Quad, square, {0, 2, 1, 1})).valid[0]);
  // Two different points in one place are a crushed cell, not a collapsed one.
  const Points crushed{square[0], square[1], square[2], square[2]};
  EXPECT_FALSE(verdict(one_cell(Shape::Quad, crushed, {0, 1, 2, 3})).valid[0]);
}

Mesh prism_over(const Points& base) {
  const Index n = count(base);
  Mesh mesh;
  mesh.points = base;
  Lists loops;
  std::vector<Index> bottom, top;
  for (Index k = 0; k < n; ++k) {
    mesh.points.emplace_back(base[k] + Vec3::UnitZ());
    loops.push_back({k, (k + 1) % n, (k + 1) % n + n, k + n});
    bottom.push_back(n - 1 - k);
    top.push_back(n + k);
  }
  loops.push_back(bottom);
  loops.push_back(top);
  mesh.add_polyhedron(loops);
  return mesh;
}

void expect_outline(const Points& outline, bool valid) {
  std::vector<Index> nodes(outline.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  EXPECT_EQ(verdict(one_cell(Shape::Polygon, outline, nodes)).valid[0], valid);
  EXPECT_EQ(verdict(prism_over(outline)).valid[0], valid);
}

TEST(Validity, PolytopesMayBeConcaveButNotCrossed) {
  Points horseshoe{{0, 0, 0}, {3, 0, 0}, {3, 3, 0}, {2, 3, 0},
                   {2, 1, 0}, {1, 1, 0}, {1, 3, 0}, {0, 3, 0}};
  expect_outline(horseshoe, true);
  expect_outline({horseshoe.rbegin(), horseshoe.rend()}, false);
  horseshoe[4].y() = -0.5;
  expect_outline(horseshoe, false);
  Points pentagram;
  for (int k = 0; k < 5; ++k) {
    pentagram.emplace_back(std::cos(0.8 * M_PI * k), std::sin(0.8 * M_PI * k), 0);
  }
  expect_outline(pentagram, false);
  Mesh pierced = prism_over(topology(Shape::Quad).corners);
  EXPECT_NEAR(verdict(pierced).scaled_jacobian[0], 1, 1e-14);
  pierced.points[6] = {0.6, 0.7, -0.2};
  EXPECT_FALSE(verdict(pierced).valid[0]);
}

TEST(Validity, PositionsThatAreNotFiniteAreNotValid) {
  for (const auto& element : elements_up_to(2)) {
    Mesh mesh = one_cell(element, [](const Vec3& p) { return p; });
    mesh.points[1].x() = std::nan("");
    EXPECT_FALSE(verdict(mesh).valid[0]);
  }
}

TEST(Validity, AnAbsurdOrderIsRefused) {
  const Mesh mesh =
      one_cell(Element::lagrange(Shape::Hexahedron, 14), [](const Vec3& p) { return p; });
  EXPECT_THROW(verdict(mesh), InvalidInput);
}

}  // namespace
}  // namespace rbfmesh
