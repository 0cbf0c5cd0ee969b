#include "Core/methods/robust.h"

#include "Core/constraints/violations.h"
#include "Core/derivative/arguments.h"
#include "Core/methods/attachments.h"
#include "Core/methods/blending.h"
#include "Core/methods/corner_level.h"
#include "Core/methods/flipping.h"
#include "Core/methods/improvement.h"
#include "Core/methods/jacobian_pass.h"
#include "Core/methods/straightening.h"
#include "Core/quality/inspector.h"
#include "Core/rbf/sites.h"
#include "Core/smoothing/smoothers.h"
#include "Core/smoothing/two_ring.h"

namespace rbfmesh {
namespace {

constexpr MaternFit::Thinning kThinning{1.0 / 30, 400, true};
// A kernel this flat carries a body's bending far into the space round it, so the warp takes only
// this share of the fit, and only if the user has set one of its parameters.
constexpr double kMaternShare = 0.25;

bool smooths(const AdaptOptions& options) {
  return options.maximum_iterations > 0 &&
         (options.update_scale || options.smoother == Smoother::Laplace);
}

bool wants_matern(const AdaptOptions& options) {
  return options.shape_parameter || options.target_condition_number != kConditionNumber ||
         options.data_site_fraction < 1 ||
         (smooths(options) && options.smoother != Smoother::Laplace);
}

Points matern_sums(const std::vector<Term>& terms, const Points& points,
                   const std::vector<double>& epsilons) {
  Points sums(points.size(), Vec3::Zero());
  add_kernel_sums(Kernel::Matern, terms, points, epsilons, sums);
  return sums;
}

/// The paper's rate at j is a sum over its 2-ring. That moves boundary points, and the number of
/// terms makes it rough. This one takes mu at j itself, and the same number of terms everywhere.
std::vector<double> smooth_rates(const Domain& domain, const Flags& is_free,
                                 const PointTree& anchors, const Iterate& now,
                                 const AdaptOptions& options) {
  const std::vector<double> mu =
      site_distances(domain, anchors, now.points, options.boundary_thickness);
  std::vector<double> rates = ring_means(domain.connectivity, now.vertex_quality, options.falloff);
  parallel_for(count(rates), [&](Index point) {
    rates[point] *= is_free[point] ? typical_ring_size(domain) * mu[point] : 0;
  });
  domain.partition.synchronize(rates);
  return rates;
}

/// Why a run has no derivative, with the remedy; null if it may have one.
const char* derivative_obstacle(const AdaptOptions& options, bool flips, bool attachments_moved,
                                const AdaptResult& result) {
  if (flips) return "Delaunay flips change the cells. Set Tessellation to Keep.";
  if (!options.finishing.is_empty())
    return "curving and fitting have none. Morph to the points that they gave.";
  if (wants_matern(options) || smooths(options)) {
    return "the paper's interpolant or a smoother takes part. Leave Shape Parameter, Target "
           "Condition Number, Data Site Fraction, Update Scale and Smoother at their defaults.";
  }
  if (!result.converged)
    return "the optimiser did not converge. Make the motion smaller, or set Optimization to Off.";
  if (attachments_moved) return "the optimiser moved shells or beams. Set Optimization to Off.";
  return nullptr;
}

}  // namespace

RobustMethod::RobustMethod(const Domain& domain, const GivenPoints& given,
                           const AdaptOptions& options)
    : domain_(domain),
      keys_(given.keys),
      options_(options),
      map_(domain, given, options),
      warp_(domain, map_, options),
      bounds_(bounds_of(domain, Purpose::Preserve)),
      may_have_coarse_space_(!options.rough_motion) {}

bool RobustMethod::suits(const GivenPoints& given, const AdaptOptions& options) const {
  const auto structure = [](const AdaptOptions& o) {
    return std::tie(o.unlisted_boundary, o.feature_angle, o.rough_motion, o.conditions,
                    o.finishing.sliding);
  };
  return given.keys == keys_ && structure(options) == structure(options_);
}

Rated RobustMethod::shape_coarsely(const Points& guess, const Budget& budget) {
  RobustRun& run = *last_;
  Rated warped =
      run.problem.rate(warp_.finish(run.placement, run.interpolation.draft), Reference::Rest);
  if (warped->worst.value >= coarse_onset(run.problem)) return warped;
  if (domain_.partition.any(may_have_coarse_space_)) {
    const GridWarp& grid = warp_.main();
    coarse_space_ =
        CoarseSpace::find(domain_, map_, grid.sites, grid.bodies->bodies(), grid.held_spacings);
    may_have_coarse_space_ = false;
  }
  if (!coarse_space_) return warped;
  return run.coarse
      .emplace(run.problem, warp_, *coarse_space_, run.interpolation.draft, warped, guess, budget)
      .result();
}

Snapshot RobustMethod::smooth(Snapshot first, const std::vector<Term>& terms,
                              const AdaptOptions& options, Recorder& recorder,
                              Deadline& deadline) const {
  const double epsilon = fit_->second.solver.epsilon();
  Snapshot best = std::move(first);
  std::vector<double> epsilons = best.iterate.shape_parameter;
  Warp::Draft draft = last_->interpolation.draft;
  Points& raw = draft.points;
  if (last_->coarse) raw = last_->coarse->applied_to(std::move(raw));
  // Smoothing moves the points that only the planes of a mesh one cell thick bind, or nothing.
  Flags is_free(raw.size());
  Points bound;
  const Points anchors = map_.anchors.positions_in(best.iterate.points);
  const auto is_loose = [&](Index anchor) {
    const Index slip = map_.slips.of_anchor[anchor];
    return slip != kNone && map_.slips.all[slip].is_extrusion_plane && !map_.is_held[anchor];
  };
  for (Index point = 0; point < count(raw); ++point)
    is_free[point] =
        map_.anchors.of_point[point] == kNone || is_loose(map_.anchors.of_point[point]);
  for (Index anchor = 0; anchor < count(anchors); ++anchor) {
    if (!is_loose(anchor)) bound.push_back(anchors[anchor]);
  }
  const PointTree tree(std::move(bound));
  Points part = matern_sums(terms, domain_.rest(), epsilons);
  Snapshot now = best;
  for (int k = 0; k < options.maximum_iterations && !deadline.has_passed(); ++k) {
    report_progress("Smoothing", 0.4 + 0.2 * k / options.maximum_iterations);
    if (options.smoother == Smoother::Laplace) {
      raw = neighbour_means(domain_.connectivity, is_free, now.iterate.points);
      domain_.partition.synchronize(raw);
    } else {
      epsilons = lowered_epsilons(std::move(epsilons),
                                  smooth_rates(domain_, is_free, tree, now.iterate, options),
                                  *options.update_scale, epsilon);
      const Points before = std::exchange(part, matern_sums(terms, domain_.rest(), epsilons));
      parallel_for(count(raw), [&](Index point) { raw[point] += part[point] - before[point]; });
    }
    now = recorder.measure(warp_.finish(last_->placement, draft), epsilons);
    recorder.record(Stage::Smooth, now);
    // The first step is always taken, since the user asked for it.
    const bool drops = now.summary.quality_norm <= best.summary.quality_norm ||
                       now.summary.inverted_cells > best.summary.inverted_cells;
    if (k == 0 || !drops || !options.stop_when_quality_drops) best = now;
    if (drops && options.stop_when_quality_drops) break;
  }
  return best;
}

void RobustMethod::run(const Points& targets, const AdaptOptions& options, Purpose purpose,
                       bool flips, Deadline& deadline, AdaptResult& result) {
  derivative_.reset();
  last_.reset();
  obstacle_ = "the last run did not finish. Run it again.";
  const std::vector<Index>& held = warp_.main().held;
  if (!fit_ || fit_->first != matern_options(options)) {
    fit_ = {matern_options(options),
            MaternFit::choose(select(map_.anchors.rest, held), select(map_.anchors.is_given, held),
                              domain_.size, kThinning, options)};
  }
  Placement placement(map_, map_.anchors.with_targets(targets));
  fit_->second.describe(select(placement.held(), held), result);
  if (smooths(options) && options.smoother != Smoother::Laplace)
    result.update_scale = *options.update_scale;
  result.roles = map_.point_roles();

  Recorder recorder(domain_, map_.anchors, targets, options.iterate_memory);
  recorder.excuse(map_.slides_from_target);
  report_progress("Interpolating", 0.2);
  const MaternFit& fit = fit_->second;
  std::vector<Term> terms;
  const Warp::Predictor matern = [&](const Points& values) -> Warp::Field {
    terms = fit.solver.fit(select(values, fit.sites));
    for (Term& term : terms) term.weight *= kMaternShare;
    return [&](const Points& points) { return matern_sums(terms, points, {fit.solver.epsilon()}); };
  };
  RobustRun& run = last_.emplace(domain_, warp_, std::move(placement),
                                 wants_matern(options) ? matern : nullptr, options);
  report_progress("Correcting the boundary", 0.3);
  const bool optimizes = options.optimization != Optimization::Off;
  const Guess guess = take_guess(options);
  const Budget fine{deadline, result.optimizer.fine};
  Rated rated;
  if (optimizes) rated = shape_coarsely(guess.coarse, {deadline, result.optimizer.coarse});
  Points first =
      rated ? parallel_copy(rated->points) : warp_.finish(run.placement, run.interpolation.draft);
  if (options.finishing.blends_inner_nodes) {
    first = blend_interpolant(domain_, map_.anchors, first);
    rated = nullptr;
  }
  Snapshot now =
      recorder.measure(std::move(first), std::vector(domain_.rest().size(), fit.solver.epsilon()));
  recorder.record(Stage::Interpolate, now);
  if (smooths(options)) {
    now = smooth(std::move(now), terms, options, recorder, deadline);
    rated = nullptr;
  }
  if (optimizes) {
    if (options.finishing.corners_first && rated)
      optimize_corners(run.problem, recorder, now, rated, fine);
    run.fine.emplace(run.problem, recorder, now, std::move(rated), guess.fine, fine);
    result.converged = run.fine->converged() && (!run.coarse || run.coarse->converged());
    result.optimizer.goal = std::min(run.fine->goal(), 1.0);
  }
  if (optimizes) finish_curved_cells(options.finishing, recorder, now, fine, result);
  if (purpose == Purpose::Improve) {
    improve(run.problem, recorder, now, fine, result);
  } else if (optimizes && bounds_ && now.summary.inverted_cells == 0) {
    result.converged &=
        run.within_limits.emplace(run.problem, *bounds_, recorder, now, guess.within_limits, fine)
            .converged();
  }
  if (flips && flip_cells(domain_, result.roles, recorder, now) && optimizes &&
      (run.problem.reference == Reference::Regular || now.summary.inverted_cells > 0)) {
    // New cells have no rest shape to keep, so they aim at regular ones.
    Domain flipped(*now.iterate.retessellated, {});
    flipped.orientation.signs.assign(flipped.mesh().cell_count(), 1);
    flipped.rest_validity.valid.assign(flipped.mesh().cell_count(), 1);
    const Problem regular{flipped,           run.placement,      run.problem.walls,
                          run.problem.scale, Reference::Regular, {}};
    result.converged = FineLevel(regular, recorder, now, nullptr, {}, fine).converged();
  }
  const bool attachments_moved =
      optimizes && optimize_attachments(options, recorder, now, fine, result);
  if (optimizes && warp_.has_more_to_complete()) complete(recorder, now);
  assess_constraints(map_, now.iterate.points, result);
  recorder.finish(std::move(now), result);
  obstacle_ = derivative_obstacle(options, flips, attachments_moved, result);
  if (options.warm_start && optimizes && result.converged)
    guess_ = Guess{run.coarse ? run.coarse->level().moves() : Points(), run.fine->moves(),
                   run.within_limits ? run.within_limits->moves() : Points()};
}

void RobustMethod::finish_curved_cells(const Finishing& finishing, Recorder& recorder,
                                       Snapshot& now, const Budget& budget,
                                       AdaptResult& result) const {
  if (finishing.may_straighten) straighten_the_rest(recorder, now, result);
  if (now.summary.inverted_cells > 0) return;
  if (finishing.shape_error)
    raise_least_jacobian(last_->problem, finishing.shape_error, recorder, now, budget);
  if (!finishing.blends_inner_nodes || now.iteration == 0) return;
  Points points = blend_optimum(domain_, map_.anchors, now.iterate.points,
                                domain_.least(now.validity.scaled_jacobian));
  recorder.advance(Stage::Optimize, recorder.measure_moved(now, std::move(points)), now);
}

void RobustMethod::straighten_the_rest(Recorder& recorder, Snapshot& now,
                                       AdaptResult& result) const {
  if (now.summary.inverted_cells == 0 || !domain_.partition.any(has_curved_cells(domain_.mesh())))
    return;
  // An untangling that failed may have left the corners worse than it found them.
  Warp::Draft draft = last_->interpolation.draft;
  Straightening best = straighten(domain_, now.iterate.points),
                other = straighten(domain_, warp_.finish(last_->placement, draft));
  if (std::pair(other.inverted, other.distance) < std::pair(best.inverted, best.distance))
    best = std::move(other);
  if (best.inverted > 0) return;
  recorder.advance(Stage::Untangle, recorder.measure_moved(now, std::move(best.points)), now);
  result.drawn_back = best.distance;
  if (best.nodes == 0) return;
  result.warnings.push_back(text(best.nodes,
                                 " mid-side nodes were drawn back from the boundary, by up to ",
                                 best.distance, " near ", place(best.place),
                                 ", since their cells cannot be valid with them on it. Use smaller "
                                 "cells there, or set Optimization to Off."));
}

RobustMethod::Guess RobustMethod::take_guess(const AdaptOptions& options) {
  std::optional<Guess> guess = std::exchange(guess_, std::nullopt);
  // One rank may have been cancelled where another finished.
  if (!options.warm_start || domain_.partition.any(!guess)) return {};
  return std::move(guess).value_or(Guess());
}

bool RobustMethod::optimize_attachments(const AdaptOptions& options, Recorder& recorder,
                                        Snapshot& now, const Budget& budget,
                                        AdaptResult& result) const {
  if (domain_.inspector->attached() == nullptr) return false;
  Points points = now.iterate.points;
  result.converged &= improve_attachments(domain_, map_.anchors, options, budget, points);
  if (!domain_.partition.any(points != now.iterate.points)) return false;
  recorder.advance(Stage::Optimize, recorder.measure_moved(now, std::move(points)), now);
  return true;
}

void RobustMethod::complete(Recorder& recorder, Snapshot& now) {
  const Points& before = last_->incomplete = now.iterate.points;
  Points points = warp_.complete(last_->placement, before);
  const double most = domain_.partition.max(parallel_max(
      count(points), 0, [&](Index point) { return (points[point] - before[point]).norm(); }));
  // Rounding makes no iteration.
  if (most > 1e-14 * (domain_.size + domain_.centre.norm()))
    recorder.advance(Stage::Optimize, recorder.measure_moved(now, std::move(points)), now);
}

RobustDerivative& RobustMethod::derivative() {
  if (obstacle_ != nullptr) refuse_derivative(obstacle_);
  return derivative_ ? *derivative_ : derivative_.emplace(*last_);
}

}  // namespace rbfmesh
