#include "Core/rbf/matern.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "Core/support/error.h"
#include "Core/support/memory.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

struct Sample {
  double x;
  double value;
};

/// Brent's method between samples of opposite sign, until |f| < tolerance or the bracket closes.
void refine_root(const std::function<double(double)>& f, Sample other, Sample best,
                 double tolerance) {
  Sample last = other;
  double step = best.x - other.x, step_before = step;
  for (int iteration = 0; iteration < 40; ++iteration) {
    if (std::abs(other.value) < std::abs(best.value)) {
      last = best;
      std::swap(best, other);
    }
    const double half = (other.x - best.x) / 2;
    if (std::abs(best.value) < tolerance || std::abs(half) < 1e-3) return;
    const double a = last.value, b = best.value, c = other.value;
    // Inverse quadratic interpolation, or the secant where only two samples differ.
    const double guess = last.x == other.x ? b * (last.x - best.x) / (b - a)
                                           : (last.x - best.x) * b * c / ((a - b) * (a - c)) +
                                                 (other.x - best.x) * a * b / ((c - a) * (c - b));
    const bool trusted =
        guess / half > 0 && guess / half < 1.5 && std::abs(guess) < std::abs(step_before) / 2;
    step_before = trusted ? step : half;
    step = trusted ? guess : half;
    last = best;
    best = {best.x + step, f(best.x + step)};
    if ((best.value > 0) == (other.value > 0)) {
      other = last;
      step = step_before = best.x - last.x;
    }
  }
}

double least_separation(const Points& sites) {
  const auto nearest = [&](Index i) {
    double squared = std::numeric_limits<double>::infinity();
    for (Index j = 0; j < i; ++j) squared = std::min(squared, (sites[i] - sites[j]).squaredNorm());
    return -squared;
  };
  return std::sqrt(-parallel_max(count(sites), -std::numeric_limits<double>::infinity(), nearest));
}

}  // namespace

std::optional<MaternSolver> MaternSolver::with_shape(Points sites, double epsilon,
                                                     DenseSolver::Accept accept) {
  auto matrix = DenseSolver::factor(kernel_matrix(Kernel::Matern, sites, epsilon), accept);
  if (!matrix) return std::nullopt;
  MaternSolver solver;
  solver.sites_ = std::move(sites);
  solver.epsilon_ = epsilon;
  solver.condition_number_ = matrix->condition_number();
  solver.matrix_ = std::move(*matrix);
  if (!std::isfinite(solver.condition_number_)) return std::nullopt;
  return solver;
}

MaternSolver MaternSolver::with_condition(const Points& sites, double target, double length) {
  constexpr double kTolerance = 0.045;
  constexpr double kPower = 5;  // kappa grows about as epsilon^-5
  std::optional<MaternSolver> best;
  const auto miss = [&](const MaternSolver& solver) {
    return std::log(solver.condition_number() / target);
  };
  const auto excess = [&](double log_epsilon) {
    auto trial = with_shape(sites, std::exp(log_epsilon), DenseSolver::Accept::Definite);
    if (!trial) return std::log(1e19 / target);  // epsilon is too small
    const double value = miss(*trial);
    if (!best || std::abs(value) < std::abs(miss(*best))) best = std::move(trial);
    return value;
  };
  const bool lone = sites.size() == 1;
  const double start = lone ? -std::log(length)
                            : std::log(30.0 * count(sites) / target) / kPower -
                                  std::log(std::max(least_separation(sites), 1e-150));
  Sample now{start, excess(start)};
  for (int step = 0; !lone && step < 60 && std::abs(now.value) >= kTolerance; ++step) {
    const Sample before = now;
    now.x += std::clamp(now.value / kPower * (1 + step / 2.0), -3.0, 3.0);
    now.value = excess(now.x);
    if ((now.value > 0) == (before.value > 0)) continue;
    refine_root(excess, before, now, kTolerance);
    break;
  }
  if (!best)
    throw InvalidInput("No shape parameter fits the data sites. Remove coincident points.");
  return std::move(*best);
}

std::vector<Term> MaternSolver::fit(const Points& values) const {
  Eigen::MatrixXd weights(count(sites_), 3);
  for (Index i = 0; i < count(sites_); ++i) weights.row(i) = values[i];
  matrix_.solve(weights);
  std::vector<Term> terms(sites_.size());
  for (Index i = 0; i < count(sites_); ++i) terms[i] = {sites_[i], weights.row(i)};
  return terms;
}

void check_dense_fit(Index sites, std::optional<std::size_t> limit) {
  constexpr double kBytesAnEntry = 16;  // the search for epsilon* holds two matrices
  const auto allowed = static_cast<double>(limit ? *limit : available_memory() / 2);
  const double needed = kBytesAnEntry * sites * sites;
  if (needed <= allowed) return;
  const double most = std::floor(std::sqrt(allowed / kBytesAnEntry));
  throw TooLarge(text("A dense solve on ", sites, " data sites needs ", std::lround(needed / 1e6),
                      " MB of memory, and the limit is ", std::lround(allowed / 1e6), " MB (", most,
                      " sites). Set Method to Robust, or lower Data Site Fraction by a factor of ",
                      std::ceil(10.0 * sites / std::max(most, 1.0)) / 10, '.'));
}

}  // namespace rbfmesh
