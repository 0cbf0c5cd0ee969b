#include "Core/warp/relaxation.h"

#include <Eigen/Geometry>
#include <cmath>
#include <limits>
#include <memory>

#include "Core/support/dense_products.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

constexpr double kLeastTether = 5e-6, kTetherGrowth = 0.01;
constexpr double kAim = 1.0 / 3;  // the shortfall of g, over that of the good shape
// In the worst sample's mean ratio: the moves fade in below the good shape, and out above kSevere.
constexpr double kOnsetWidth = 0.01, kSevere = 0.7, kFadeWidth = 0.18;
// They also fade out as a plane's samples tilt against each other, by this much.
constexpr double kMostTilt = 0.1;
// The worst cell falls short by about this many times the samples' cubic mean excess. That is
// conceded, up to twice the good shape's own shortfall and a share of it.
constexpr double kWorstOverMean = 6, kMostConcession = 0.04;
constexpr double kConvergedStrain = 1e-6;  // the last step's strain
constexpr int kMostRelaxationSteps = 60, kMostIterations = 400;
constexpr Index kSampleGrain = 64;  // samples

double inner(const Mat3& a, const Mat3& b) { return a.cwiseProduct(b).sum(); }
double inner(const Eigen::MatrixX3d& a, const Eigen::MatrixX3d& b) {
  return a.cwiseProduct(b).sum();
}

/// The transpose of `matrix` times `vectors`.
Eigen::MatrixX3d times(const Eigen::MatrixXd& matrix, const Eigen::MatrixX3d& vectors) {
  Eigen::MatrixX3d result(matrix.cols(), 3);
  for (Eigen::Index j = 0; j < matrix.cols(); ++j)
    result.row(j) = weighted_sum(matrix.col(j).data(), vectors);
  return result;
}

/// The rows, and then zeros up to `size`.
Points padded(const Eigen::MatrixX3d& rows, Index size) {
  Points points = as_points(rows);
  points.resize(size, Vec3::Zero());
  return points;
}

}  // namespace

/// f = |T|^2 / (d D^(2/d)) and its derivatives. In a plane the third column of T is zero, and the
/// normal stands in for it in D.
struct Relaxation::Sample {
  Sample(const Mat3& of, const Vec3& normal)
      : map(of), full(of), power(normal.isZero(0) ? 2.0 / 3 : 1), norm(of.squaredNorm()) {
    full.col(2) += normal;
    cofactor = crossed(full, full) / 2;
    determinant = full.col(0).dot(cofactor.col(0));
    shape = 2 / power * std::copysign(std::pow(std::abs(determinant), power), determinant) /
            (norm + 1e-300);
    log_slope = 2 / norm * map - power / determinant * cofactor;
  }

  /// The derivative of the cofactors of `a` along `b`.
  Mat3 crossed(const Mat3& a, const Mat3& b) const {
    Mat3 sum = Mat3::Zero();
    for (int k = 0; k < (power == 1 ? 2 : 3); ++k) {
      sum.col(k) = a.col((k + 1) % 3).cross(b.col((k + 2) % 3)) +
                   b.col((k + 1) % 3).cross(a.col((k + 2) % 3));
    }
    return sum;
  }

  /// Of the energy by log f.
  void weigh(double good) {
    const double scaled = good / shape, excess = scaled - 1;
    first = 3 * excess * excess * scaled;
    second = first + 6 * excess * scaled * scaled;
  }

  Mat3 hessian_times(const Mat3& change) const {
    const Mat3 log_curvature =
        2 / norm * (change - 2 * inner(map, change) / norm * map) -
        power / determinant *
            (crossed(full, change) - inner(cofactor, change) / determinant * cofactor);
    return second * inner(log_slope, change) * log_slope + first * log_curvature;
  }

  Mat3 map, full, cofactor, log_slope;
  double power, norm, determinant, shape, first = 0, second = 0;
};

struct Relaxation::State {
  Moves moves, gradient;
  double energy = 0, cubes = 0;
  std::vector<std::pair<Index, Sample>> poor;
};

Relaxation::Relaxation(const CoarseSpace& space, const Points& positions, double good_shape)
    : space_(&space), maps_(space.sample_count()), projectors_(space.projectors) {
  const Moves rows = as_rows(positions).rowwise() - positions[0].transpose();
  parallel_for(
      count(maps_), [&](Index s) { maps_[s] = slope(s, rows); }, 256);
  double tilt = 0;
  if (space.dimension() == 2) {
    for (const Mat3& map : maps_) normal_ += map.col(0).cross(map.col(1));
    normal_.normalize();
    if (normal_.isZero(0)) return;
    for (const Mat3& map : maps_)
      tilt = std::max(tilt, (map.transpose() * normal_).norm() / (map.norm() + 1e-300));
    const Mat3 plane = without_rounding(Mat3::Identity() - normal_ * normal_.transpose());
    for (Mat3& projector : projectors_) {
      if (projector.trace() > 1.5) projector = plane;
    }
  }
  std::vector<double> shapes;
  for (const Mat3& map : maps_) {
    shapes.push_back(Sample(map, normal_).shape);
    squared_scale_ += map.squaredNorm() / space.dimension() / count(maps_);
  }
  worst_ = static_cast<Index>(std::min_element(shapes.begin(), shapes.end()) - shapes.begin());
  best_ = static_cast<Index>(std::max_element(shapes.begin(), shapes.end()) - shapes.begin());
  const double worst = shapes[worst_], best = shapes[best_];
  good_ = (1 - (1 - good_shape) * kAim) * best;
  excess_ = good_ / worst - 1;
  tether_ = (kLeastTether + kTetherGrowth * excess_ * excess_) / squared_scale_;
  if (!(worst > kSevere)) return;
  const double late = (worst - kSevere) / kFadeWidth,
               early = (good_shape - worst / best) / kOnsetWidth;
  fade_ = smooth_step(late) * smooth_step(early) * smooth_step(1 - tilt / kMostTilt);
  fade_by_best_ = smooth_step(late) * smooth_step_slope(early) * worst / best / kOnsetWidth;
  fade_by_worst_ =
      smooth_step_slope(late) * smooth_step(early) * worst / kFadeWidth - fade_by_best_;
  if (fade_ > 0) minimize(good_shape);
}

Mat3 Relaxation::slope(Index sample, const Moves& moves) const {
  Mat3 map = Mat3::Zero();
  for (int k = 0; k < space_->dimension(); ++k)
    map.col(k) = weighted_sum(space_->slopes.col(sample * space_->dimension() + k).data(), moves);
  return map;
}

void Relaxation::add_forces(Index sample, const Mat3& stress, Moves& forces) const {
  for (int k = 0; k < space_->dimension(); ++k)
    add_weighted(space_->slopes.col(sample * space_->dimension() + k).data(), stress.col(k),
                 forces);
}

Relaxation::Moves Relaxation::allowed(Moves moves) const {
  for (Index k = 0; k < count(projectors_); ++k) moves.row(k) *= projectors_[k];
  return moves;
}

Relaxation::State Relaxation::state_at(Moves moves) const {
  std::vector<State> parts(count(maps_) / kSampleGrain + 1);
  parallel_chunks(count(maps_), kSampleGrain, [&](Index begin, Index end) {
    State& part = parts[begin / kSampleGrain];
    part.gradient.setZero(moves.rows(), 3);
    for (Index s = begin; s < end; ++s) {
      Sample sample(maps_[s] + slope(s, moves), normal_);
      if (sample.shape >= good_) continue;
      sample.weigh(good_);
      part.cubes += sample.shape > 0 ? std::pow(good_ / sample.shape - 1, 3)
                                     : std::numeric_limits<double>::infinity();
      add_forces(s, sample.first * sample.log_slope, part.gradient);
      part.poor.emplace_back(s, sample);
    }
  });
  State state{std::move(moves), {}, 0, 0, {}};
  state.gradient = 2 * tether_ * times(space_->gram, state.moves);
  state.energy = inner(state.moves, state.gradient) / 2;
  for (const State& part : parts) {
    if (part.poor.empty()) continue;
    state.gradient += part.gradient;
    state.cubes += part.cubes;
    state.poor.insert(state.poor.end(), part.poor.begin(), part.poor.end());
  }
  state.energy += state.cubes;
  state.gradient = allowed(std::move(state.gradient));
  return state;
}

Relaxation::Moves Relaxation::hessian_times(const State& state, const Moves& step) const {
  std::vector<Moves> parts((state.poor.size() + kSampleGrain - 1) / kSampleGrain,
                           Moves::Zero(step.rows(), 3));
  const auto add = [&](Index k) {
    const auto& [s, sample] = state.poor[k];
    add_forces(s, sample.hessian_times(slope(s, step)), parts[k / kSampleGrain]);
  };
  parallel_for(count(state.poor), add, kSampleGrain);
  Moves result = 2 * tether_ * times(space_->gram, step);
  for (const Moves& part : parts) result += part;
  return allowed(std::move(result));
}

Relaxation::Moves Relaxation::solve(const State& state, const Moves& side, double tolerance) const {
  // The free sites end with the sliding ones, so this is exact for the tether on one slip plane.
  const auto precondition = [&](const Moves& residual) {
    const Moves white = allowed(times(space_->whitening, residual));
    Moves result = Moves::Zero(white.rows(), 3);
    for (Index j = 0; j < white.rows(); ++j)
      add_weighted(space_->whitening.col(j).data(), white.row(j), result.topRows(j + 1));
    return allowed(std::move(result));
  };
  Moves solution = Moves::Zero(side.rows(), 3), residual = allowed(side);
  Moves direction = precondition(residual);
  double squares = inner(residual, direction);
  const double enough = tolerance * tolerance * squares;
  for (int k = 0; k < kMostIterations && squares > enough; ++k) {
    const Moves pushed = hessian_times(state, direction);
    const double curvature = inner(direction, pushed);
    if (!(curvature > 0)) return k == 0 ? Moves(direction / (2 * tether_)) : solution;
    solution += squares / curvature * direction;
    residual -= squares / curvature * pushed;
    const Moves next = precondition(residual);
    const double before = std::exchange(squares, inner(residual, next));
    direction = next + squares / before * direction;
  }
  return solution;
}

void Relaxation::minimize(double good_shape) {
  State now = state_at(Moves::Zero(space_->free_count(), 3));
  double strain = 1;
  for (int k = 0; k < kMostRelaxationSteps && strain > kConvergedStrain; ++k) {
    const Moves step = solve(now, -now.gradient, std::clamp(std::sqrt(strain), 1e-3, 0.1));
    strain = std::sqrt(inner(step, times(space_->gram, step)) / squared_scale_ / count(maps_));
    const double slope = inner(step, now.gradient);
    for (double length = 1; length > 1e-9; length /= 2) {
      State trial = state_at(now.moves + length * step);
      // Near the minimum, rounding hides the gain.
      if (!(trial.energy <= (1 + 1e-10) * now.energy + 1e-4 * length * slope)) continue;
      now = std::move(trial);
      break;
    }
  }
  converged_ = strain <= kConvergedStrain;
  moves_ = std::move(now.moves);
  const double shortfall = kWorstOverMean * std::cbrt(now.cubes / count(maps_));
  const double wanted = shortfall - (1 - good_shape);
  concession_ =
      std::clamp(wanted, 0.0, std::min(2 * (1 - good_shape), kMostConcession * good_shape));
  concession_rate_ = wanted > 0 && concession_ == wanted ? shortfall / (3 * now.cubes) : 0;
}

ThinPlate Relaxation::field() const {
  return space_->solver.fit(padded(fade_ * moves_, count(space_->sites)));
}

Variation Relaxation::differentiate(Tape& tape, Variation positions) const {
  const Index sites = positions.size, free = space_->free_count();
  const auto state = std::make_shared<const State>(state_at(moves_));
  const auto gradient_of = [&](const auto& add) {
    Moves sum = Moves::Zero(sites, 3);
    add(sum);
    return sum;
  };
  const auto log_shape_gradient = [&](Index s) {
    return gradient_of(
        [&](Moves& sum) { add_forces(s, -Sample(maps_[s], normal_).log_slope, sum); });
  };
  const Moves of_worst = log_shape_gradient(worst_), of_good = log_shape_gradient(best_);
  const Moves of_scale = gradient_of([&](Moves& sum) {
    const double weight = 2.0 / space_->dimension() / count(maps_) / squared_scale_;
    for (Index s = 0; s < count(maps_); ++s) add_forces(s, weight * maps_[s], sum);
  });
  const Moves of_tether =
      2 * kTetherGrowth * excess_ * (1 + excess_) / squared_scale_ * (of_good - of_worst) -
      tether_ * of_scale;
  const Moves of_fade = fade_by_worst_ * of_worst + fade_by_best_ * of_good;
  // How the energy's gradient changes with log g, and with t.
  Moves by_good = Moves::Zero(free, 3);
  for (const auto& [s, sample] : state->poor)
    add_forces(s, sample.second * sample.log_slope, by_good);
  const Moves by_tether = 2 * times(space_->gram, moves_);

  // The concession changes with the moves and with the positions alike, and with log g.
  Moves of_cubes = Moves::Zero(sites, 3);
  double cubes_by_good = 0;
  for (const auto& [s, sample] : state->poor) {
    add_forces(s, fade_ * concession_rate_ * sample.first * sample.log_slope, of_cubes);
    cubes_by_good += fade_ * concession_rate_ * sample.first;
  }
  const Moves of_concession = of_cubes + cubes_by_good * of_good + concession_ * of_fade;
  const Moves concession_by_moves = of_cubes.topRows(free);

  constexpr double kTolerance = 1e-10;
  const auto add_response = [this, state](const Moves& moves, Moves& forces) {
    for (const auto& [s, sample] : state->poor)
      add_forces(s, sample.hessian_times(slope(s, moves)), forces);
  };
  const auto apply = [=](const Points& change) {
    const Moves rows = as_rows(change);
    Moves forces = inner(of_good, rows) * by_good + inner(of_tether, rows) * by_tether;
    add_response(rows, forces);
    const Moves moves = -solve(*state, forces, kTolerance);
    Points result = padded(inner(of_fade, rows) * moves_ + fade_ * moves, sites + 1);
    result.back().x() = inner(of_concession, rows) + inner(concession_by_moves, moves);
    return result;
  };
  const auto transpose = [=](const Points& weights) {
    const Moves rows = as_rows(weights).topRows(free);
    const double of_last = weights.back().x();
    const Moves adjoint = -solve(*state, fade_ * rows + of_last * concession_by_moves, kTolerance);
    Moves sum = inner(moves_, rows) * of_fade + of_last * of_concession +
                inner(by_good, adjoint) * of_good + inner(by_tether, adjoint) * of_tether;
    add_response(adjoint, sum);
    return as_points(sum);
  };
  return tape.map(sites + 1, positions, LinearMap{apply, transpose});
}

}  // namespace rbfmesh
