#include "Core/methods/paper.h"

#include <algorithm>

#include "Core/domain/target_plane.h"
#include "Core/mesh/delaunay.h"
#include "Core/methods/flipping.h"
#include "Core/smoothing/smoothers.h"
#include "Core/smoothing/two_ring.h"
#include "Core/smoothing/update_scale.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

constexpr double kSameSite = 1e-7;     // of the given points' diameter: closer sites are one
constexpr double kFirstStrain = 0.02;  // of the line search's first trial

std::vector<Index> given_in_order(const AnchorSet& anchors) {
  std::vector<Index> given;
  std::copy_if(anchors.order.begin(), anchors.order.end(), std::back_inserter(given),
               [&](Index anchor) { return anchors.is_given[anchor]; });
  return given;
}

/// Steps 3 to 5 of the algorithm.
struct Iterations {
  /// Each point evaluates the interpolant with its own shape parameter.
  Points interpolant(const std::vector<double>& epsilons) const {
    Points points(epsilons.size(), Vec3::Zero());
    add_kernel_sums(Kernel::Matern, terms, domain.rest(), epsilons, points);
    keep_in_plane(domain, targets, points);
    return points;
  }

  Snapshot measure(Points points, std::vector<double> epsilons) const {
    if (!retessellate) return recorder.measure(std::move(points), std::move(epsilons));
    auto mesh = std::make_shared<Mesh>();
    mesh->points = domain.rest();
    mesh->elements = {Element::linear(domain.mesh().element(0).shape())};
    mesh->cells = delaunay_cells(domain.mesh(), domain.boundary, points,
                                 delaunay_normal(domain, domain.orientation_at(points)));
    mesh->kinds.assign(mesh->cell_count(), 0);
    return recorder.measure(std::move(points), std::move(epsilons), std::move(mesh));
  }

  /// How fast each point's shape parameter falls.
  std::vector<double> rates(const Snapshot& now) const {
    std::vector<double> found =
        ring_sums(recorder.cells_of(now), now.iterate.vertex_quality, options.falloff,
                  site_distances(domain, sites, now.iterate.points, options.boundary_thickness));
    domain.partition.synchronize(found);
    return found;
  }

  /// Finds the delta whose one step raises the norm most, and returns an eighth of it, so that the
  /// rates can adapt on the way. The points are taken to move in proportion to delta.
  double search_delta(const Snapshot& now, const std::vector<double>& rate) const {
    const double fastest = domain.partition.max(
        parallel_max(count(rate), 0, [&](Index point) { return rate[point]; }));
    if (fastest == 0) return 0;
    const double limit = 0.5 * epsilon / fastest, probe = 1e-3 * limit;
    const Points& from = now.iterate.points;
    Points moves = interpolant(lowered_epsilons(now.iterate.shape_parameter, rate, probe, epsilon));
    parallel_for(count(moves),
                 [&](Index point) { moves[point] = (moves[point] - from[point]) / probe; });
    const auto gain = [&](double delta) {
      Snapshot trial = measure(
          parallel_points(count(from),
                          [&](Index point) -> Vec3 { return from[point] + delta * moves[point]; }),
          {});
      const double raised = trial.summary.quality_norm / now.summary.quality_norm - 1;
      if (!(raised > 0)) return raised;
      recorder.certify(trial);  // Q cannot see a tangle
      return trial.summary.inverted_cells > now.summary.inverted_cells ? 0 : raised;
    };
    const double first = std::min(limit, kFirstStrain / strain(domain, from, moves, {}));
    const ScaleTrial best = best_scale(gain, first, limit, 4);
    if (best.gain > 0) return best.delta / 8;
    return options.stop_when_quality_drops ? 0 : first / 8;
  }

  const Domain& domain;
  const AdaptOptions& options;
  const Recorder& recorder;
  const Points& targets;
  std::vector<Term> terms;
  double epsilon;
  PointTree sites;  // where they went
  bool retessellate;
};

}  // namespace

PaperMethod::PaperMethod(const Domain& domain, const GivenPoints& given,
                         const AdaptOptions& options)
    : domain_(domain),
      keys_(given.keys),
      options_(matern_options(options)),
      anchors_(domain, given, {}),
      given_(given_in_order(anchors_)),
      fit_(MaternFit::choose(select(anchors_.rest, given_), Flags(given_.size(), 1), domain.size,
                             {kSameSite, count(given_), false}, options)) {}

void PaperMethod::run(const Points& targets, const AdaptOptions& options, bool retessellate,
                      Deadline& deadline, AdaptResult& result) const {
  report_progress("Interpolating", 0.2);
  const Points ordered = select(anchors_.with_targets(targets), given_);
  fit_.describe(ordered, result);
  Flags is_free(domain_.rest().size());
  for (Index point = 0; point < count(is_free); ++point) {
    const Index anchor = anchors_.of_point[point];
    is_free[point] = anchor == kNone;
    result.roles.push_back(anchor == kNone             ? PointRole::Free
                           : anchors_.is_given[anchor] ? PointRole::Given
                                                       : PointRole::Following);
  }
  Recorder recorder(domain_, anchors_, targets, options.iterate_memory);
  const Iterations steps{domain_,
                         options,
                         recorder,
                         ordered,
                         fit_.solver.fit(result.site_targets),
                         result.shape_parameter,
                         PointTree(result.site_targets),
                         retessellate};
  std::vector<double> epsilons(is_free.size(), steps.epsilon), rates;
  Snapshot now = steps.measure(steps.interpolant(epsilons), epsilons);
  recorder.record(Stage::Interpolate, now);

  const bool laplace = options.smoother == Smoother::Laplace;
  if (options.maximum_iterations > 0 && !laplace) {
    report_progress("Smoothing", 0.4);
    rates = steps.rates(now);
    result.update_scale =
        options.update_scale ? *options.update_scale : steps.search_delta(now, rates);
  }
  Snapshot best = now;
  for (int k = 0; k < options.maximum_iterations && (laplace || result.update_scale > 0); ++k) {
    if (deadline.has_passed()) break;
    report_progress("Smoothing", 0.4 + 0.55 * k / options.maximum_iterations);
    if (laplace) {
      Points points = neighbour_means(recorder.cells_of(now), is_free, now.iterate.points);
      domain_.partition.synchronize(points);
      now = steps.measure(std::move(points), epsilons);
    } else {
      epsilons = lowered_epsilons(std::move(epsilons), k == 0 ? rates : steps.rates(now),
                                  result.update_scale, steps.epsilon);
      now = steps.measure(steps.interpolant(epsilons), epsilons);
    }
    recorder.record(Stage::Smooth, now);
    if (options.stop_when_quality_drops &&
        !(now.summary.quality_norm / best.summary.quality_norm >= 1))
      break;
    best = now;
  }
  recorder.finish(std::move(best), result);
}

}  // namespace rbfmesh
