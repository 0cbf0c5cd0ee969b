// Vector code against plain code, for each instruction set that this processor has.
#include <gtest/gtest.h>

#include "Core/constraints/spread.h"
#include "Core/mesh/facet_tree.h"
#include "Core/quality/determinant.h"
#include "Core/quality/plain_cells.h"
#include "Core/rbf/spline_chain.h"
#include "Core/support/dense_products.h"
#include "Core/support/parallel.h"
#include "Core/support/simd_targets.h"
#include "Core/support/sparse_products.h"
#include "tests/Core/random_points.h"
#include "tests/Core/test_meshes.h"
// This follows simd_targets.h.
#include <hwy/targets.h>

namespace rbfmesh {
namespace {

using namespace testing;

template <class Body>
void for_each_target(const Body& body) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

Eigen::MatrixXd filled(Index rows, Index columns) {
  return Eigen::MatrixXd::NullaryExpr(rows, columns, [](Eigen::Index i, Eigen::Index j) {
    return std::sin(1.0 + double(i * i + 7 * j));
  });
}

TEST(VectorCode, DenseAndSparseProductsOfAwkwardSizes) {
  for_each_target([] {
    for (const Index n : {1, 7, 25, 131}) {
      const Eigen::MatrixXd a = filled(n, n + 2), b = filled(n + 2, 101), three = filled(n, 3);
      EXPECT_LT((product(a, b) - a.lazyProduct(b)).norm(), 1e-11);
      EXPECT_LT((weighted_sum(a.data(), three) - three.transpose().lazyProduct(a.col(0))).norm(),
                1e-13);
      Eigen::MatrixX3d sums = three;
      add_weighted(a.data(), Vec3(1, 2, 3), sums);
      EXPECT_LT((sums - three - a.col(0) * Eigen::RowVector3d(1, 2, 3)).norm(), 1e-13);
    }
    SparseMatrix matrix{{{0, 0, 1, 4}, {2, 0, 1, 2}}, {2, -1, 0.5, 3}};
    const Points x = random_points(4, 1);
    Points sums = zero_points(3);
    subtract_rows(matrix, x, 0, 3, sums);
    for (Index row = 0; row < 3; ++row)
      EXPECT_LT((sums[row] + matrix.row_times(row, x)).norm(), 1e-15);
  });
}

TEST(VectorCode, TheSplineKernelAtAllScales) {
  for_each_target([] {
    const std::vector<Term> term{{Vec3::Zero(), Vec3::UnitX()}};
    Points points{Vec3::Zero()};
    for (int k = -400; k <= 400; ++k) points.emplace_back(std::pow(1.1, k), 0, 0);
    Points sums = zero_points(count(points));
    add_kernel_sums(Kernel::ThinPlate, term, points, {1.0}, sums);
    EXPECT_EQ(sums[0].x(), 0);
    for (Index k = 1; k < count(points); ++k) {
      const double squared = points[k].squaredNorm(), log = std::log(squared);
      ASSERT_NEAR(sums[k].x() / squared, log, 1e-15 * std::max(1.0, std::abs(log)));
    }
  });
}

TEST(VectorCode, AChainOfSplinesAndItsTranspose) {
  const ThinPlateSolver solver(random_points(9, 1));
  const std::vector<ThinPlate> chain{
      solver.fit(add_scaled(zero_points(9), random_points(9, 2), 0.1)),
      solver.fit(add_scaled(zero_points(9), random_points(9, 3), 0.1))};
  const Points points = random_points(13, 4), weights = random_points(13, 5);
  const Points changes = random_points(13 + 2 * parameter_count(chain[0]), 6);
  const auto at = [&](double step) {
    Points now = add_scaled(points, {changes.begin(), changes.begin() + 13}, step);
    const Vec3* next = &changes[13];
    for (ThinPlate spline : chain) {
      for (Term& term : spline.terms) term.centre += step * *next++;
      for (Term& term : spline.terms) term.weight += step * *next++;
      spline.polynomial.shift += step * *next++;
      for (int axis = 0; axis < 3; ++axis) spline.polynomial.gradient.col(axis) += step * *next++;
      spline.add_to(Points(now), now);
    }
    return as_rows(now);
  };
  for_each_target([&] {
    const Eigen::MatrixX3d slope = as_rows(chain_changes(chain, points, changes));
    EXPECT_LT((slope - (at(1e-6) - at(-1e-6)) / 2e-6).norm(), 1e-7 * slope.norm());
    EXPECT_NEAR(
        as_rows(chain_gradient(chain, points, weights)).cwiseProduct(as_rows(changes)).sum(),
        slope.cwiseProduct(as_rows(weights)).sum(), 1e-12 * slope.norm());
  });
}

TEST(VectorCode, PacketsFindTheNearestFacets) {
  const Points corners = random_points(300, 1),
               queries = add_scaled(random_points(203, 2), random_points(203, 3));
  for (const int size : {2, 3}) {
    Lists simplices;
    for (Index k = 0; k < 99; ++k) {
      const std::array nodes{3 * k, 3 * k + 1, 3 * k + (k % 9 == 0 ? 1 : 2)};
      simplices.push_back(Span(nodes.data(), size));
    }
    const FacetTree tree(corners, simplices);
    for_each_target([&] {
      const auto found = tree.nearest_to_each(queries, 0.4);
      for (std::size_t k = 0; k < queries.size(); ++k) {
        const double distance = tree.nearest(queries[k]).distance;
        ASSERT_EQ(found[k].has_value(), distance < 0.4);
        ASSERT_NEAR(found[k] ? found[k]->distance : distance, distance, 1e-14);
      }
    });
  }
}

TEST(VectorCode, ASpreadIsTheWeightedMeanOfItsFadedValues) {
  const Points sites = random_points(37, 1), values = random_points(37, 2);
  for (const bool on_curve : {false, true}) {
    Spread spread(on_curve, 0.5, 2);
    for (Index k = 0; k < count(sites); ++k) spread.add(sites[k], values[k]);
    for_each_target([&] {
      for (Index k = 0; k < count(sites); ++k) ASSERT_EQ(spread(sites[k]), values[k]);
      for (const Vec3& at : random_points(10, 3)) {
        Vec3 sum = Vec3::Zero();
        double total = 0;
        for (Index k = 0; k < count(sites); ++k) {
          const double distance = (sites[k] - at).norm(), reach = 0.5 + 2 * values[k].norm();
          const double weight = std::pow(distance, on_curve ? -1 : -2);
          sum += weight * values[k] / (1 + std::pow(distance / reach, 2));
          total += weight;
        }
        ASSERT_LT((spread(at) - sum / total).norm(), 1e-14);
      }
    });
  }
}

TEST(VectorCode, APlainCellHasPositiveCoefficientsAndTheirRatio) {
  for (const Shape shape : {Shape::Tetrahedron, Shape::Wedge, Shape::Hexahedron}) {
    const Mesh mesh = jittered(box_mesh(shape, 5), 0.3, 1);
    const Index cells = mesh.cell_count();
    const DeterminantExpander expander(mesh, mesh.points);
    for_each_target([&] {
      Validity validity{std::vector<double>(cells, 0), Flags(cells, 0)};
      certify_plain_cells(mesh, mesh.points, std::vector<std::int8_t>(cells, 1), 0, cells,
                          validity);
      const auto plain = std::count(validity.valid.begin(), validity.valid.end(), 1);
      EXPECT_GT(plain, cells / 4);
      EXPECT_LT(plain, cells);
      Determinant determinant;
      for (Index cell = 0; cell < cells; ++cell) {
        if (!validity.valid[cell]) continue;
        expander.expand(cell, Vec3::Zero(), determinant);
        const Range range = bound_range(determinant, determinant.noise);
        ASSERT_GT(range.lower, determinant.noise);
        ASSERT_NEAR(validity.scaled_jacobian[cell], range.lower / range.upper, 1e-12);
      }
    });
  }
}

}  // namespace
}  // namespace rbfmesh
