#include <gtest/gtest.h>

#include <cmath>

#include "Core/optimize/descent.h"
#include "Core/optimize/multigrid.h"
#include "tests/Core/random_points.h"

namespace rbfmesh {
namespace {

using namespace rbfmesh::testing;

double inner(const Points& a, const Points& b) {
  double sum = 0;
  for (Index k = 0; k < count(a); ++k) sum += a[k].dot(b[k]);
  return sum;
}

class Plain : public Objective {
 public:
  using Function = std::function<double(const Points&, Points&)>;
  explicit Plain(Function function, const Multigrid* multigrid = nullptr)
      : function_(std::move(function)), multigrid_(multigrid) {}

  double evaluate(Points& x, Points& gradient) override {
    gradient.resize(x.size());
    return function_(x, gradient);
  }
  Points precondition(const Points& gradient) const override {
    return multigrid_ ? multigrid_->solve(gradient) : gradient;
  }
  double dot(const Points& a, const Points& b) const override { return inner(a, b); }

 private:
  Function function_;
  const Multigrid* multigrid_;
};

TEST(Descent, FindsTheFootOfRosenbrocksValley) {
  Plain valley([](const Points& x, Points& gradient) {
    const double a = 1 - x[0].x(), b = x[0].y() - x[0].x() * x[0].x();
    gradient[0] = {-2 * a - 400 * b * x[0].x(), 200 * b, 0};
    return a * a + 100 * b * b;
  });
  Points x{{-1.2, 1, 0}};
  const Descent descent = minimize(valley, x, 5000, 0);
  EXPECT_DOUBLE_EQ(descent.first, 24.2);
  EXPECT_LT((x[0] - Vec3(1, 1, 0)).norm(), 1e-5);
}

TEST(Descent, StaysInsideABarrier) {
  Plain barrier([](const Points& x, Points& gradient) {
    gradient[0] = {100 - 1 / x[0].x(), 0, 0};
    return x[0].x() > 0 ? 100 * x[0].x() - std::log(x[0].x()) : INFINITY;
  });
  Points x{{1, 0, 0}};
  EXPECT_NEAR(minimize(barrier, x, 100, 0).last, 1 + std::log(100.0), 1e-9);
  EXPECT_NEAR(x[0].x(), 0.01, 1e-6);
}

/// The seven-point Laplacian on a cube of side^3 points, `along_x` times stiffer along x.
SparseMatrix laplacian(Index side, double along_x) {
  SparseMatrix matrix;
  const Index strides[] = {1, side, side * side};
  for (Index row = 0; row < side * side * side; ++row) {
    std::vector<Index> columns{row};
    for (const Index stride : strides) {
      if (row / stride % side > 0) columns.push_back(row - stride);
      if (row / stride % side < side - 1) columns.push_back(row + stride);
    }
    std::sort(columns.begin(), columns.end());
    matrix.columns.push_back(columns);
    for (const Index column : columns) {
      const double coupling = std::abs(column - row) == 1 ? along_x : 1;
      matrix.values.push_back(column == row ? 2 * along_x + 4 : -coupling);
    }
  }
  return matrix;
}

Points times(const SparseMatrix& matrix, const Points& x) {
  Points product(x.size());
  for (Index row = 0; row < count(x); ++row) product[row] = matrix.row_times(row, x);
  return product;
}

TEST(Multigrid, SolvesASmallSystemExactly) {
  const SparseMatrix matrix = laplacian(5, 1);
  const Points x = random_points(matrix.size(), 1);
  EXPECT_LT(greatest_gap(Multigrid(matrix, 1000).solve(times(matrix, x)), x), 1e-6);
}

TEST(Multigrid, ACycleIsSymmetricAndPositive) {
  const Multigrid cycle(laplacian(16, 1), 100);
  const Points a = random_points(16 * 16 * 16, 1), b = random_points(count(a), 2);
  const double norm = inner(a, cycle.solve(a));
  EXPECT_GT(norm, 0);
  EXPECT_NEAR(inner(a, cycle.solve(b)), inner(b, cycle.solve(a)), 1e-10 * norm);
}

TEST(Multigrid, MakesAFewStepsEnoughEvenOnStretchedCells) {
  for (const double along_x : {1.0, 1e6}) {
    const SparseMatrix matrix = laplacian(16, along_x);
    const Multigrid cycle(matrix, 100);
    const Points solution = random_points(matrix.size(), 3);
    Plain quadratic(
        [&](Points error, Points& gradient) {
          for (Index k = 0; k < count(error); ++k) error[k] -= solution[k];
          gradient = times(matrix, error);
          return inner(error, gradient) / 2;
        },
        &cycle);
    Points x(solution.size(), Vec3::Zero());
    minimize(quadratic, x, 60, 0);
    EXPECT_LT(greatest_gap(x, solution), 1e-5) << along_x;
  }
}

}  // namespace
}  // namespace rbfmesh
