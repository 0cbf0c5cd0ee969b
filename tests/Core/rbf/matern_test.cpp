// The Matern fit, and the kernels and dense solver under it.
#include "Core/rbf/matern.h"

#include <gtest/gtest.h>

#include <Eigen/LU>
#include <cmath>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Core/support/simd_targets.h"
#include "tests/Core/random_points.h"
#include "tests/Core/test_meshes.h"
// This follows simd_targets.h.
#include <hwy/targets.h>

namespace rbfmesh {
namespace {

using namespace testing;

double closed_form(Kernel kernel, double t) {
  if (kernel == Kernel::Matern) return (3 + 3 * t + t * t) * std::exp(-t);
  if (kernel == Kernel::ThinPlate) return t == 0 ? 0 : 2 * t * t * std::log(t);
  return t < 1 ? std::pow(1 - t, 4) * (1 + 4 * t) : 0;
}

Eigen::MatrixXd closed_matrix(Kernel kernel, const Points& sites, double scale) {
  Eigen::MatrixXd matrix(sites.size(), sites.size());
  for (Index i = 0; i < count(sites); ++i) {
    for (Index j = 0; j < count(sites); ++j) {
      matrix(i, j) = closed_form(kernel, scale * (sites[i] - sites[j]).norm());
    }
  }
  return matrix;
}

double exact_condition(const Eigen::MatrixXd& matrix) {
  return matrix.cwiseAbs().colwise().sum().maxCoeff() *
         Eigen::MatrixXd(matrix.inverse()).cwiseAbs().colwise().sum().maxCoeff();
}

/// Runs a test with each instruction set that is built and that this processor has.
class Kernels : public ::testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

INSTANTIATE_TEST_SUITE_P(Each, Kernels, ::testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& test) { return hwy::TargetName(test.param); });

TEST_P(Kernels, SumsAndMatricesMatchTheClosedForms) {
  // No vector width divides the sizes, and the first points lie on centres.
  const Points points = random_points(141, 1), centres = random_points(67, 1);
  const Points weights = random_points(67, 2), start = random_points(141, 3);
  std::vector<Term> terms(centres.size());
  for (Index k = 0; k < count(centres); ++k) terms[k] = {centres[k], weights[k]};
  std::vector<double> scales;
  for (const Vec3& p : start) scales.push_back(std::pow(1000, p.x()));
  for (const Kernel kernel : {Kernel::Matern, Kernel::ThinPlate, Kernel::Wendland}) {
    Points sums = start;
    add_kernel_sums(kernel, terms, points, scales, sums);
    for (Index i = 0; i < count(points); ++i) {
      Vec3 expected = start[i];
      double size = 1;
      for (const Term& term : terms) {
        const double value = closed_form(kernel, scales[i] * (points[i] - term.centre).norm());
        expected += value * term.weight;
        size += std::abs(value);
      }
      ASSERT_LT((sums[i] - expected).norm(), 1e-14 * size) << i;
      Points alone{start[i]};
      add_kernel_sums(kernel, terms, {points[i]}, {scales[i]}, alone);
      ASSERT_EQ(alone[0], sums[i]);
    }
    const Eigen::MatrixXd matrix = kernel_matrix(kernel, centres, 0.8);
    EXPECT_LT((matrix - closed_matrix(kernel, centres, 0.8)).norm(), 1e-14 * matrix.norm());
    EXPECT_TRUE(matrix == matrix.transpose());
  }
}

TEST_P(Kernels, TheMaternKernelKeepsItsDigitsAtEveryDistance) {
  // The weights of an ill-conditioned fit magnify any error, also in a small value.
  Points points;
  for (int k = 0; k < 300 * 64; ++k) points.emplace_back(k / 64.0, 0, 0);
  Points sums(points.size(), Vec3::Zero());
  add_kernel_sums(Kernel::Matern, std::vector<Term>{{Vec3::Zero(), Vec3::UnitX()}}, points, {1},
                  sums);
  EXPECT_EQ(sums[0].x(), 3);
  for (Index k = 0; k < count(points); ++k) {
    const double t = points[k].x();
    ASSERT_NEAR(sums[k].x() / closed_form(Kernel::Matern, t), 1, 2.3e-16 * (3 + t)) << t;
  }
}

TEST_P(Kernels, LeastDistancesMatchASearch) {
  const Points sites = random_points(9, 4), points = random_points(13, 5);
  std::vector<double> distances(points.size());
  least_distances(sites, points, distances.data());
  for (Index i = 0; i < count(points); ++i) {
    double least = 9;
    for (const Vec3& site : sites) least = std::min(least, (site - points[i]).norm());
    EXPECT_NEAR(distances[i], least, 1e-15);
  }
}

/// The matrix of -u'' with fixed ends.
Eigen::MatrixXd second_difference(int size) {
  Eigen::MatrixXd matrix = 2 * Eigen::MatrixXd::Identity(size, size);
  for (int k = 1; k < size; ++k) matrix(k, k - 1) = matrix(k - 1, k) = -1;
  return matrix;
}

TEST(DenseSolver, TheSecondDifferenceHasItsKnownSolutionAndCondition) {
  for (const int size : {3, 95, 97, 201}) {
    const DenseSolver solver = DenseSolver::factor(second_difference(size)).value();
    Eigen::MatrixXd u = Eigen::MatrixXd::Ones(size, 1);
    solver.solve(u);
    for (int k = 0; k < size; ++k) ASSERT_NEAR(u(k, 0), (k + 1) * (size - k) / 2.0, 1e-8);
    EXPECT_NEAR(solver.condition_number() / (std::pow(size + 1, 2) / 2), 1, 0.02) << size;
  }
}

TEST(DenseSolver, AFullMatrixGivesTheSameBitsOnAnyThreads) {
  const Eigen::MatrixXd matrix = closed_matrix(Kernel::Matern, random_points(300, 6), 10);
  const auto solve = [&](int threads) {
    Eigen::MatrixXd sides = matrix.leftCols(3);
    execute({nullptr, threads}, [&] { DenseSolver::factor(matrix).value().solve(sides); });
    return sides;
  };
  EXPECT_LT((solve(1) - Eigen::MatrixXd::Identity(300, 3)).norm(), 1e-10);
  EXPECT_TRUE(solve(1) == solve(3));
}

TEST(DenseSolver, AnIndefiniteMatrixIsTakenOnlyIfAskedFor) {
  Eigen::MatrixXd matrix = second_difference(120);
  matrix(110, 110) = -5;
  EXPECT_FALSE(DenseSolver::factor(matrix));
  Eigen::MatrixXd side = matrix.col(110);
  DenseSolver::factor(matrix, DenseSolver::Accept::Indefinite).value().solve(side);
  EXPECT_LT((side - Eigen::VectorXd::Unit(120, 110)).norm(), 1e-12);
  for (const double value : {1.0, std::nan("")}) {
    EXPECT_FALSE(DenseSolver::factor(Eigen::MatrixXd::Constant(2, 2, value),
                                     DenseSolver::Accept::Indefinite));
  }
}

TEST(Matern, TwoSitesHaveTheConditionNumberOfTheClosedForm) {
  const MaternSolver solver = MaternSolver::with_condition({{0, 0, 0}, {0, 3, 4}}, 1e6, 1);
  const double off_diagonal = closed_form(Kernel::Matern, 5 * solver.epsilon());
  EXPECT_NEAR((3 + off_diagonal) / (3 - off_diagonal), 1e6, 5e4);
}

TEST(Matern, TheShapeParameterMeetsTheTargetConditionInAnyUnits) {
  for (const Points& sites : {random_points(60, 7, 1), random_points(120, 8),
                              ring_mesh(Shape::Quad, 40, {1, 2}).points}) {
    for (const double target : {1e3, 1e8, 1e12}) {
      const MaternSolver solver = MaternSolver::with_condition(sites, target, 2);
      EXPECT_NEAR(solver.condition_number() / target, 1, 0.05) << sites.size();
      // The estimate is a lower bound, and seldom below half of the truth.
      const double ratio = exact_condition(closed_matrix(Kernel::Matern, sites, solver.epsilon())) /
                           solver.condition_number();
      EXPECT_GT(ratio, 0.99);
      EXPECT_LT(ratio, 2);
      const Points larger = moved(sites, [](const Vec3& p) -> Vec3 { return 1e6 * p; });
      EXPECT_NEAR(1e6 * MaternSolver::with_condition(larger, target, 2e6).epsilon(),
                  solver.epsilon(), 1e-3 * solver.epsilon());
    }
  }
}

TEST(Matern, TheFitPassesThroughItsSitesHoweverTheyLie) {
  for (const Points& sites : {random_points(1, 9), random_points(20, 9, 1), random_points(50, 9, 2),
                              random_points(150, 9), Points{{0, 0, 0}, {1e-9, 0, 0}, {1, 0, 0}}}) {
    const MaternSolver solver = MaternSolver::with_condition(sites, 1e8, 2);
    const Points values = random_points(count(sites), 10);
    Points sums(sites.size(), Vec3::Zero());
    add_kernel_sums(Kernel::Matern, solver.fit(values), sites, {solver.epsilon()}, sums);
    EXPECT_LT(greatest_gap(sums, values), 1e-7) << sites.size();
  }
  EXPECT_DOUBLE_EQ(MaternSolver::with_condition({{1, 2, 3}}, 1e8, 4).epsilon(), 0.25);
}

TEST(Matern, RepeatedSitesAreRefused) {
  const Points sites{{1, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  EXPECT_FALSE(MaternSolver::with_shape(sites, 1, DenseSolver::Accept::Definite));
  EXPECT_THROW(MaternSolver::with_condition(sites, 1e12, 1), InvalidInput);
}

TEST(Matern, AFitBeyondTheMemoryIsRefusedWithTheLimitAndTheRemedy) {
  EXPECT_NO_THROW(check_dense_fit(1000, 100'000'000));
  EXPECT_NO_THROW(check_dense_fit(100, std::nullopt));
  EXPECT_THROW(check_dense_fit(100'000'000, std::nullopt), TooLarge);
  try {
    check_dense_fit(4000, 100'000'000);  // one matrix alone has 128 MB
    FAIL();
  } catch (const TooLarge& error) {
    for (const char* part : {"4000 data sites", "100 MB", "Data Site Fraction"}) {
      EXPECT_NE(std::string(error.what()).find(part), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace rbfmesh
