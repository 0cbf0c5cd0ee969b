#include "Core/stages/smooth.h"

#include <algorithm>
#include <cmath>

#include "Core/mesh/delaunay.h"
#include "Core/smoothing/guard.h"
#include "Core/smoothing/laplace.h"
#include "Core/smoothing/shape_parameter.h"
#include "Core/smoothing/update_scale.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kLeastEpsilon = 1e-6;  // of epsilon*
constexpr double kFirstStrain = 0.02;   // of the line search's first trial
constexpr int kGuardRounds = 3;
// The robust method spends no time on steps that raise the norm by less than this share.
constexpr double kWorthwhile = 2e-4;
constexpr double kWorthwhileInSample = 1e-3;  // clear of the error of sampling

class Smoothing {
 public:
  Smoothing(const Domain& domain, const Constraints& constraints, const Interpolation& map,
            const AdaptOptions& options, bool retessellate, History& history)
      : domain_(domain),
        constraints_(constraints),
        map_(map),
        options_(options),
        robust_(options.method == Method::Robust),
        retessellate_(retessellate),
        history_(history) {}

  Smoothed run() {
    now_ = measure(parallel_copy(map_.points), std::vector(map_.points.size(), map_.epsilon));
    now_.ratios = map_.ratios;
    const int first = history_.record(Stage::Interpolate, now_);
    if (options_.maximum_iterations == 0) return {std::move(now_), first, 0};
    report_progress("Smoothing", 0.4);
    const bool laplace = options_.smoother == Smoother::Laplace;
    const double delta = laplace                 ? 0
                         : options_.update_scale ? *options_.update_scale
                                                 : search_delta();
    if (!laplace && delta == 0) return {std::move(now_), first, 0};
    if (robust_) guard_.emplace(domain_, map_.ratios->worst);
    Smoothed best{now_, first, delta};
    bool improving = true;
    for (int iteration = 0; iteration < options_.maximum_iterations; ++iteration) {
      report_progress("Smoothing",
                      0.4 + (robust_ ? 0.2 : 0.55) * iteration / options_.maximum_iterations);
      if (!laplace && !(iteration == 0 && rates_are_whole_)) update_rates();
      Step next = laplace ? laplace_trial() : trial(delta);
      const bool harmless = !robust_ || !improving || spare_harmed_cells(next);
      now_ = std::move(next);
      const int recorded = history_.record(Stage::Smooth, now_);
      const double gain = now_.summary.quality_norm / best.step.summary.quality_norm - 1;
      improving =
          improving && harmless &&
          (robust_ ? gain > 0 && now_.summary.inverted_cells <= best.step.summary.inverted_cells
                   : gain >= 0);
      if (improving || (!robust_ && !options_.stop_when_quality_drops)) {
        best.step = now_;
        best.iteration = recorded;
      }
      const bool spent = robust_ && !options_.update_scale && gain < kWorthwhile;
      if (options_.stop_when_quality_drops && (!improving || spent)) break;
    }
    return best;
  }

 private:
  Step measure(Points points, std::vector<double> epsilons) const {
    if (!retessellate_) return history_.measure(std::move(points), std::move(epsilons));
    const Orientation orientation = domain_.orientation_at(points);
    if (domain_.dimension == 2 && !orientation.plane_normal) {
      throw InvalidInput(
          "Delaunay needs triangles that lie in a plane before and after. Set Tessellation to "
          "Keep.");
    }
    auto mesh = std::make_shared<Mesh>();
    mesh->points = domain_.rest();
    mesh->elements = {Element::linear(domain_.mesh().element(0).shape())};
    mesh->cells = delaunay_cells(domain_.mesh(), domain_.boundary, points,
                                 orientation.plane_normal.value_or(Vec3::UnitZ()));
    mesh->kinds.assign(mesh->cell_count(), 0);
    return history_.measure(std::move(points), std::move(epsilons), std::move(mesh));
  }

  void update_rates(const Flags& wanted = {}) {
    // The robust method holds more points than its data sites, and must fade out towards them all.
    if (!sites_) sites_ = PointTree(robust_ ? fixed_positions() : map_.site_targets);
    rates_ = epsilon_rates(domain_, history_.cells_of(now_), constraints_.roles, *sites_,
                           now_.iterate.points, now_.iterate.vertex_quality, options_, wanted);
    rates_are_whole_ = wanted.empty();
  }

  /// Of the points of all ranks that the robust method does not smooth.
  Points fixed_positions() const {
    Points fixed;
    for (Index point = 0; point < count(map_.points); ++point) {
      if (constraints_.roles[point] != Role::Free && domain_.partition.owns_point(point))
        fixed.push_back(map_.points[point]);
    }
    return all_gather(domain_.partition.ranks(), std::move(fixed));
  }

  std::vector<double> epsilons_after(double delta) const {
    return lowered(now_.iterate.shape_parameter, rates_, delta, kLeastEpsilon * map_.epsilon);
  }

  Step trial(double delta) const {
    std::vector<double> epsilons = epsilons_after(delta);
    Points points = map_.at(domain_, epsilons);
    return measure(std::move(points), std::move(epsilons));
  }

  Step laplace_trial() const {
    Points points = laplace_step(history_.cells_of(now_), constraints_.roles, now_.iterate.points);
    domain_.partition.synchronize(points);
    return measure(std::move(points), now_.iterate.shape_parameter);
  }

  /// Takes the step back at the points of cells that it harms. False if that does not end the harm.
  bool spare_harmed_cells(Step& step) const {
    Points points = step.iterate.points;
    std::vector<double> epsilons = step.iterate.shape_parameter;
    for (int round = 0; round <= kGuardRounds; ++round) {
      const std::optional<Flags> harmed = guard_->harmed_points(points);
      if (!harmed) {
        if (round > 0) step = measure(std::move(points), std::move(epsilons));
        return true;
      }
      for (Index point = 0; point < count(points); ++point) {
        if (!(*harmed)[point]) continue;
        points[point] = now_.iterate.points[point];
        epsilons[point] = now_.iterate.shape_parameter[point];
      }
    }
    return false;
  }

  /// Finds the delta whose one step raises the norm most, and returns a share of it, so that the
  /// rates can adapt on the way. The points are taken to move in proportion to delta.
  double search_delta() {
    const CellSample sample =
        robust_ ? sample_cells(domain_, constraints_.held.sites.points[0]) : CellSample();
    update_rates(sample.points);
    const double fastest = domain_.partition.max(
        parallel_max(count(rates_), 0, [&](Index point) { return rates_[point]; }));
    if (fastest == 0) return 0;
    const double limit = 0.5 * map_.epsilon / fastest, probe = 1e-3 * limit;
    const Points& from = now_.iterate.points;
    Points moves = map_.at(domain_, epsilons_after(probe));
    parallel_for(count(moves),
                 [&](Index point) { moves[point] = (moves[point] - from[point]) / probe; });

    std::optional<SampledMesh> samples;
    if (!sample.cells.empty()) samples.emplace(domain_.mesh(), Sampling::Report, sample.cells);
    const auto sampled_norm = [&](const Points& points) {
      return summarize(domain_.partition,
                       cell_quality(domain_.mesh(), *samples, points, now_.orientation))
          .quality_norm;
    };
    const double norm = samples ? sampled_norm(from) : now_.summary.quality_norm;
    Points points(from.size());
    const auto gain = [&](double delta) {
      parallel_for(count(points),
                   [&](Index point) { points[point] = from[point] + delta * moves[point]; });
      if (samples) return sampled_norm(points) / norm - 1;
      Step step = measure(points, {});
      const double raised = step.summary.quality_norm / norm - 1;
      if (robust_ || !(raised > 0)) return raised;
      history_.certify(step);  // Q cannot see a tangle
      return step.summary.inverted_cells > now_.summary.inverted_cells ? 0 : raised;
    };
    const double first = std::min(limit, kFirstStrain / strain(domain_, from, moves, sample.cells));
    const ScaleTrial best = best_scale(gain, first, limit, robust_ ? 1 : 4);
    const double worthwhile = !robust_ ? 0 : samples ? kWorthwhileInSample : kWorthwhile;
    if (best.gain > worthwhile) return best.delta / (robust_ ? 2 : 8);
    return options_.stop_when_quality_drops ? 0 : first / 8;
  }

  const Domain& domain_;
  const Constraints& constraints_;
  const Interpolation& map_;
  const AdaptOptions& options_;
  bool robust_, retessellate_;
  History& history_;
  std::optional<Guard> guard_;
  std::optional<PointTree> sites_;
  Step now_;
  std::vector<double> rates_;
  bool rates_are_whole_ = false;
};

}  // namespace

Smoothed smooth(const Domain& domain, const Constraints& constraints, const Interpolation& map,
                const AdaptOptions& options, bool retessellate, History& history) {
  return Smoothing(domain, constraints, map, options, retessellate, history).run();
}

}  // namespace rbfmesh
