#include "Core/stages/interpolation.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "Core/mesh/plane.h"
#include "Core/rbf/stepped_motion.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kSiteSpacing = 1.0 / 30;  // of the held points' diameter
constexpr Index kMostSites = 400;
constexpr double kSamePlace = 1e-7;  // of that diameter: closer sites are one in the paper's method
constexpr double kMostShare = 0.25;  // of the fit, where a spline can take the rest
constexpr double kMostOvershoot = 2;  // times the greatest value that is fitted
constexpr Index kMostStepSites = 600;
constexpr double kFarTurn = 0.6;        // radians
constexpr double kSlightTravel = 0.02;  // of a body's size: one step is as good as many

template <class T>
std::vector<T> joined(std::vector<T> first, const std::vector<T>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Points difference(Points a, const Points& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return a;
}

/// The held points, less those of the given ones that the random subset leaves out.
std::vector<Index> candidate_sites(Index held, const std::vector<Index>& given,
                                   const AdaptOptions& options) {
  Flags dropped(held, 0);
  for (const Index site : given) dropped[site] = 1;
  for (const Index site : random_subset(given, options.data_site_fraction, options.random_seed))
    dropped[site] = 0;
  std::vector<Index> candidates;
  for (Index site = 0; site < held; ++site) {
    if (!dropped[site]) candidates.push_back(site);
  }
  return candidates;
}

std::optional<MaternSolver> factor(const Points& sites, double length,
                                   const AdaptOptions& options) {
  if (!options.shape_parameter) {
    constexpr double kNarrow = 10;
    return MaternSolver::with_condition(
        sites, options.rough_motion ? kNarrow : options.target_condition_number, length);
  }
  const bool paper = options.method == Method::Paper;
  auto solver = MaternSolver::with_shape(
      sites, *options.shape_parameter,
      paper ? DenseSolver::Accept::Indefinite : DenseSolver::Accept::Definite);
  return solver && (paper || solver->condition_number() < 1e15) ? solver : std::nullopt;
}

/// The plane that a planar mesh goes to, if its targets lie in one.
std::optional<std::pair<Vec3, Vec3>> target_plane(const Domain& domain,
                                                  const Constraints& constraints) {
  if (!domain.orientation.plane_normal) return std::nullopt;
  const Frame frame = principal_frame(constraints.targets);
  const Vec3 normal = frame.rank() == 2 ? frame.normal() : *domain.orientation.plane_normal;
  for (const Vec3& target : constraints.targets) {
    if (std::abs(normal.dot(target - frame.origin)) > 1e-12 * (domain.size + target.norm()))
      return std::nullopt;
  }
  return std::pair(frame.origin,
                   (normal.array().abs() < 1e-13).select(0.0, normal).normalized().eval());
}

/// Takes out what rounding, or the paper's lack of a constant term, put across the plane.
Vec3 flattened(const Domain& domain, const Interpolation& map, Index point, Vec3 position) {
  if (!map.plane || domain.connectivity.cells_of_point[point].empty()) return position;
  const auto& [origin, normal] = *map.plane;
  position -= normal.dot(position - origin) * normal;
  int axis = 0;
  if (normal.cwiseAbs().maxCoeff(&axis) == 1) position[axis] = origin[axis];
  return position;
}

Corrector::Spline spline_for(const Constraints& constraints, bool rough) {
  if (rough) return Corrector::Spline::Never;
  const bool several_bodies = std::any_of(constraints.bodies.begin(), constraints.bodies.end(),
                                          [](Index body) { return body > 0; });
  return several_bodies ? Corrector::Spline::Always : Corrector::Spline::IfUseful;
}

/// How much of the Matern fit to keep; the correction's spline takes up the rest. A flat kernel
/// carries a body's stretching and bending far into the space round it, where the `fitted` values
/// can be many times the `given` ones. The share is continuous, so an animation does not jump.
double share_of_fit(const Domain& domain, const Points& given, const Points& fitted) {
  const double allowed =
      kMostOvershoot * parallel_max(count(given), 0, [&](Index k) { return given[k].norm(); });
  const double reached = domain.partition.max(parallel_max(count(fitted), 0, [&](Index point) {
    return domain.connectivity.cells_of_point[point].empty() ? 0 : fitted[point].norm();
  }));
  return reached > allowed ? kMostShare * std::pow(allowed / reached, 3) : kMostShare;
}

/// The number of cells with an inverted sample, and the worst shape negated: less is better.
std::pair<std::int64_t, double> badness(const Domain& domain, const Interpolation& map) {
  const std::vector<double>& shape = map.ratios->worst;
  return {domain.count_cells([&](Index cell) { return shape[cell] < 0; }), -domain.least(shape)};
}

}  // namespace

Points Interpolation::at(const Domain& domain, const std::vector<double>& epsilons) const {
  Points result = parallel_copy(points);
  result.resize(domain.rest().size());
  parallel_chunks(count(result), 256, [&](Index begin, Index end) {
    std::vector<Index> changed;
    for (Index point = begin; point < end; ++point) {
      if (points.empty() || epsilons[point] != epsilon) changed.push_back(point);
    }
    Points sums = base.empty() ? Points(changed.size(), Vec3::Zero()) : select(base, changed);
    add_kernel_sums(Kernel::Matern, terms, select(domain.rest(), changed),
                    select(epsilons, changed).data(), sums.data());
    for (std::size_t k = 0; k < changed.size(); ++k)
      result[changed[k]] = flattened(domain, *this, changed[k], sums[k]);
  });
  return result;
}

bool Interpolator::Setup::operator==(const Setup& other) const {
  const auto tied = [](const Setup& s) {
    return std::tie(s.held, s.sliding, s.given, s.method, s.shape_parameter, s.condition_number,
                    s.fraction, s.seed, s.rough);
  };
  return tied(*this) == tied(other);
}

Interpolator::Solvers Interpolator::prepare(const Domain& domain, Setup setup,
                                            const AdaptOptions& options) {
  const PointTree tree(setup.held.points);
  const std::vector<Index> candidates = candidate_sites(setup.held.size(), setup.given, options);
  const bool paper = options.method == Method::Paper;
  const double size = std::max(diameter(tree.points()), kSamePlace * domain.size);
  // A shape parameter too small for the robust method's sites suits fewer, farther apart.
  for (int doublings = 0; doublings < (paper ? 1 : 7); ++doublings) {
    const double spacing = std::ldexp(paper ? kSamePlace : kSiteSpacing, doublings) * size;
    std::vector<Index> chosen =
        spread_subset(tree, candidates, spacing, paper ? count(candidates) : kMostSites);
    check_dense_fit(count(chosen), options.dense_memory);
    if (auto matern = factor(select(tree.points(), chosen), domain.size, options)) {
      return {std::move(setup),   tree,         std::move(chosen),
              std::move(*matern), std::nullopt, std::nullopt};
    }
  }
  throw InvalidInput(
      text("With a Shape Parameter of ", options.shape_parameter.value_or(0),
           " the interpolation matrix is singular. Raise it, or set it to 0 to have it chosen."));
}

Interpolation Interpolator::start(const Domain& domain, const Constraints& constraints,
                                  const Points& values) const {
  Interpolation result;
  result.terms = solvers_->matern.fit(select(values, solvers_->chosen));
  result.site_targets = select(constraints.targets, solvers_->chosen);
  result.epsilon = solvers_->matern.epsilon();
  result.condition_number = solvers_->matern.condition_number();
  result.plane = target_plane(domain, constraints);
  if (result.condition_number > 1e17) {
    result.warnings.push_back(text("The interpolation matrix has a condition number of ",
                                   result.condition_number,
                                   ", so rounding spoils the fit. Raise the Shape Parameter."));
  }
  return result;
}

Interpolation Interpolator::fit_and_correct(const Domain& domain, const Constraints& constraints,
                                            const Predictor& predict) {
  const Sites &held = constraints.held.sites, &sliding = constraints.sliding.sites;
  const Points left = difference(constraints.targets, predict(held.points));
  Interpolation result = start(domain, constraints, left);
  Points fitted = parallel_points(count(domain.rest()), [](Index) { return Vec3::Zero(); });
  add_kernel_sums(Kernel::Matern, result.terms, domain.rest(), {result.epsilon}, fitted);
  result.base = predict(domain.rest());

  report_progress("Correcting the boundary", 0.3);
  const Corrector::Spline spline = spline_for(constraints, solvers_->setup.rough);
  if (!solvers_->held) solvers_->held = Corrector(held, solvers_->tree, solvers_->chosen, spline);
  if (solvers_->held->has_spline()) {
    const double share = share_of_fit(domain, left, fitted);
    for (Term& term : result.terms) term.weight *= share;
    parallel_for(count(fitted), [&](Index point) { fitted[point] *= share; });
  }
  Points missed(held.size(), Vec3::Zero());
  add_kernel_sums(Kernel::Matern, result.terms, held.points, {result.epsilon}, missed);
  missed = difference(left, missed);
  const Field correction = solvers_->held->fit(missed);
  correction.add_to(domain.rest(), domain.groups, result.base, &solvers_->held_searches);
  if (sliding.size() > 0) {
    // Where the map takes a sliding point off its track, a second correction brings it back.
    Points off = predict(sliding.points);
    add_kernel_sums(Kernel::Matern, result.terms, sliding.points, {result.epsilon}, off);
    correction.add_to(sliding.points, nearby_groups(sliding.points), off);
    parallel_for(
        sliding.size(),
        [&](Index k) {
          off[k] = constraints.tracks[constraints.sliding_tracks[k]]
                       .slide(sliding.points[k], off[k])
                       .point -
                   off[k];
        },
        256);
    if (!solvers_->all) {
      const Sites all{joined(held.points, sliding.points), joined(held.spacing, sliding.spacing),
                      joined(held.thickness, sliding.thickness)};
      solvers_->all = Corrector(all, PointTree(all.points), solvers_->chosen, spline);
    }
    solvers_->all->fit(joined(Points(held.size(), Vec3::Zero()), off))
        .add_to(domain.rest(), domain.groups, result.base, &solvers_->all_searches);
  }
  parallel_for(count(fitted), [&](Index point) {
    fitted[point] = flattened(domain, result, point, fitted[point] + result.base[point]);
  });
  constraints.impose(domain.rest(), fitted);
  result.points = std::move(fitted);
  result.ratios = std::make_shared<MeanRatios>(domain.ratios_at(result.points));
  return result;
}

Interpolation Interpolator::robust(const Domain& domain, const Constraints& constraints) {
  const Sites& held = constraints.held.sites;
  const Affine affine = best_affine(held.points, constraints.targets);
  Interpolation direct = fit_and_correct(domain, constraints, [&](const Points& points) {
    return parallel_points(count(points), [&](Index i) { return affine(points[i]); });
  });
  if (solvers_->setup.rough) return direct;
  SteppedMotion steps(held.points, constraints.targets, constraints.bodies);
  const auto score = badness(domain, direct);
  const bool turns_far = steps.relative_turn() > kFarTurn && -score.second < 0.95;
  if ((score.first == 0 && !turns_far) || !(steps.relative_travel() > kSlightTravel)) return direct;

  report_progress("Moving in steps", 0.35);
  steps.fit(
      graded_subset(solvers_->tree, held.spacing, {}, diameter(held.points) / 8, kMostStepSites));
  Interpolation stepped = fit_and_correct(domain, constraints, std::cref(steps));
  const auto other = badness(domain, stepped);
  return other < score ? std::move(stepped) : std::move(direct);
}

const Interpolation& Interpolator::run(const Domain& domain, const Constraints& constraints,
                                       const AdaptOptions& options) {
  Setup setup{constraints.held.sites,     constraints.sliding.sites,
              constraints.given,          options.method,
              options.shape_parameter,    options.target_condition_number,
              options.data_site_fraction, options.random_seed,
              options.rough_motion};
  // One rank may have been cancelled later than another, and so have kept more.
  if (domain.partition.any(!solvers_ || !(solvers_->setup == setup))) {
    result_.reset();
    solvers_.reset();
    report_progress("Finding the shape parameter", 0.1);
    solvers_ = prepare(domain, std::move(setup), options);
  }
  if (!domain.partition.any(!result_ || targets_ != constraints.targets ||
                            feature_angle_ != options.feature_angle)) {
    return *result_;
  }
  result_.reset();
  targets_ = constraints.targets;
  feature_angle_ = options.feature_angle;
  report_progress("Interpolating", 0.2);
  if (options.method == Method::Robust) return *(result_ = robust(domain, constraints));
  Interpolation paper = start(domain, constraints, constraints.targets);
  paper.points = paper.at(domain, std::vector(domain.rest().size(), paper.epsilon));
  return *(result_ = std::move(paper));
}

}  // namespace rbfmesh
