// The sparse solvers, on lattices of springs.
#include <gtest/gtest.h>

#include "Core/linear/block_multigrid.h"
#include "Core/linear/conjugate_gradients.h"
#include "Core/support/parallel.h"
#include "tests/Core/random_points.h"

namespace rbfmesh {
namespace {

using namespace testing;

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

double dot(const Points& a, const Points& b) {
  return parallel_sum(count(a), [&](Index k) { return a[k].dot(b[k]); });
}

TEST(ConjugateGradients, ItSaysWhetherItConvergedAndSeesAnIndefiniteMatrix) {
  BlockMatrix matrix = springs(6, 1, 10);
  const LinearSystem system{[&](const Points& x) { return block_product(matrix, x); },
                            [](const Points& x) { return x; }, dot};
  const Points x = random_points(matrix.size(), 2), side = block_product(matrix, x);
  const auto solve = [&](int most) {
    return conjugate_gradients(system, side, 1e-12, [=](int done) { return done < most; });
  };
  EXPECT_TRUE(solve(1000).converged);
  EXPECT_LT(greatest_gap(solve(1000).solution, x), 1e-9);
  EXPECT_FALSE(solve(5).converged);
  EXPECT_EQ(solve(5).iterations, 5);
  matrix.at(1, 1) *= -1;
  EXPECT_FALSE(solve(1000).is_definite);
  EXPECT_FALSE(solve(1000).converged);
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
