#include "Core/methods/optimization.h"

#include <algorithm>
#include <cmath>

#include "Core/domain/overlap.h"
#include "Core/energy/dictated_shape.h"
#include "Core/energy/untangling.h"
#include "Core/methods/stepping.h"
#include "Core/quality/inspector.h"
#include "Core/rbf/sites.h"

namespace rbfmesh {
namespace {

constexpr double kConverged =
    1e-6;  // the stride of the last step, which leaves a hundredth of that
constexpr double kWorthShowing = 1e-3;
constexpr int kMostNewtonSteps = 300;
constexpr double kEveryCell = 1.1;  // a good shape that no cell has

double spread(const Points& at, Span<Index> nodes) {
  const Vec3 centre = mean_of(at, nodes);
  double squares = 1e-300;
  for (const Index node : nodes) squares += (at[node] - centre).squaredNorm();
  return squares;
}

/// How many times larger than its reference each cell is. A sample's own stretch would not do,
/// since it has no bound at a corner that is all but flat at rest.
std::vector<double> cell_sizes(const Domain& domain, const Points& points, Reference reference,
                               double scale) {
  std::vector<double> regular, sizes(domain.mesh().cell_count());
  for (const PieceBlock& block : domain.connectivity.samples.blocks) {
    const Points& nodes = block.table->regular_nodes;
    regular.push_back(reference == Reference::Rest || nodes.empty()
                          ? 0
                          : spread(nodes, all_indices(count(nodes))));
  }
  parallel_for(count(sizes), [&](Index cell) {
    const double ideal = regular[domain.mesh().kinds[cell]];
    sizes[cell] = std::sqrt(cell_spread(domain, points, cell, scale) /
                            (ideal > 0 ? ideal : spread(domain.rest(), domain.mesh().cells[cell])));
  });
  return sizes;
}

double scale_of(const Problem& problem) {
  return std::max(problem.warp.overall_scale(problem.placement), 1e-12);
}

class Optimizer {
 public:
  Optimizer(const Problem& problem, Recorder& recorder, Snapshot& now)
      : problem_(problem), domain_(problem.domain), recorder_(recorder), now_(now) {
    if (problem.reference == Reference::Regular) {
      found_.onset = found_.attainable = model_.good = kEveryCell;
      return;
    }
    found_.attainable =
        attainable_shape(domain_, problem.placement.map(), now.iterate.points, problem.good_shape);
    model_.good = std::min(found_.attainable, problem.good_shape - problem.concession);
    found_.onset =
        std::min(found_.attainable, kOnsetShare * (problem.good_shape - problem.concession));
  }

  /// Empty unless it has minimised.
  std::optional<Optimum> take_optimum() {
    return found_.state.offsets.empty() ? std::nullopt : std::optional(std::move(found_));
  }

  bool run() {
    const Points& start = now_.iterate.points;
    const auto ratios =
        std::make_shared<const MeanRatios>(domain_.ratios_at(start, problem_.reference));
    if (problem_.reference == Reference::Rest) now_.ratios = ratios;
    if (domain_.least(ratios->worst) >= (1 - 1e-9) * found_.onset && invalid_cells(now_) == 0)
      return true;
    tether_ = tether_to(problem_, start);
    found_.scale = scale_of(problem_);
    found_.rest_shapes = now_.ratios ? now_.ratios->worst : domain_.ratios_at(start).worst;
    tether_.depths = problem_.warp.layers().depths(domain_.mesh(), found_.rest_shapes);
    Reach reach =
        find_reach(domain_, problem_.placement, *ratios, found_.onset, problem_.warp.spacings());
    tether_.springs = std::move(reach.springs);
    found_.sources = std::move(reach.sources);
    // A curved cell may fold between the coarse samples. A finite volume may be valid with a corner
    // that they find inverted.
    const bool volumes = domain_.inspector->criterion() == Criterion::FiniteVolume;
    for (const Sampling sampling : {Sampling::Coarse, Sampling::Fine}) {
      if (solve(sampling) ? invalid_cells(now_) == 0 : !volumes) break;
    }
    return converged_;
  }

 private:
  /// Of the cells that there is hope for.
  std::int64_t invalid_cells(const Snapshot& snapshot) const {
    return domain_.count_cells([&](Index cell) {
      return !snapshot.validity.valid[cell] && domain_.can_be_valid(cell) &&
             (tether_.warp.empty() || tether_.orientation.signs[cell] != 0);
    });
  }

  Snapshot measure(Points points) const { return recorder_.measure_moved(now_, std::move(points)); }
  void record(Stage stage, Snapshot next) { recorder_.advance(stage, std::move(next), now_); }

  /// Takes the input's own inverted cells out of the energy if they are still so at `points`, so
  /// that they do not keep the rest from being optimised. Returns whether there were any.
  bool give_up_on_input(const Points& points) {
    if (domain_.count_cells([&](Index cell) { return !domain_.rest_validity.valid[cell]; }) == 0)
      return false;
    const Flags valid = measure(points).validity.valid;
    bool any = false;
    for (Index cell = 0; cell < count(valid); ++cell) {
      if (!valid[cell] && !domain_.rest_validity.valid[cell])
        any |= std::exchange(tether_.orientation.signs[cell], 0) != 0;
    }
    return domain_.partition.any(any);
  }

  /// False if the samples stay tangled.
  bool solve(Sampling sampling) {
    std::optional<MeshEnergy> energy;
    energy.emplace(domain_, problem_.placement, tether_, sampling);
    if (energy->pass_work() == 0) return false;
    MeshEnergy::State state = energy->unknowns().state_at(now_.iterate.points);
    const Points start = state.offsets;
    bool sound = remove_inversions(*energy, state, pass_budget(energy->pass_work()));
    if (!sound && give_up_on_input(energy->unknowns().points_at(state))) {
      state = energy->unknowns().state_at(now_.iterate.points);
      sound = remove_inversions(*energy, state, pass_budget(energy->pass_work()));
    }
    if (!sound || domain_.partition.any(state.offsets != start)) {
      Points points = energy->unknowns().points_at(state);
      const bool may_step = sampling == Sampling::Coarse && (!sound || is_wrapped(domain_, points));
      if (std::optional<Points> stepped = may_step ? step_along_motion(problem_) : std::nullopt) {
        std::fill(tether_.springs.begin(), tether_.springs.end(), 0);
        energy.emplace(domain_, problem_.placement, tether_, sampling);
        state = energy->unknowns().state_at(points = std::move(*stepped));
        sound = true;
      }
      Snapshot untangled = measure(std::move(points));
      if (sound || invalid_cells(untangled) < invalid_cells(now_))
        record(Stage::Untangle, std::move(untangled));
      if (!sound) return converged_ = false;
    }
    energy->set_model(model_);
    const auto observe = [&](const MeshEnergy::State& at, double stride) {
      report_progress("Optimizing", 0.7);
      if (stride > kWorthShowing)
        record(Stage::Optimize, measure(energy->unknowns().points_at(at)));
    };
    const NewtonLimits limits{kMostNewtonSteps, kConverged, 0,
                              energy->passes() + pass_budget(energy->pass_work())};
    const NewtonResult result = minimize_energy(*energy, state, limits, observe);
    converged_ = result.converged;
    record(Stage::Optimize, measure(energy->unknowns().points_at(state)));
    found_.sampling = sampling;
    found_.state = std::move(state);
    found_.iterations = result.iterations;
    return true;
  }

  const Problem& problem_;
  const Domain& domain_;
  Recorder& recorder_;
  Snapshot& now_;
  Optimum found_;
  EnergyModel& model_ = found_.model;
  Tether& tether_ = found_.tether;
  bool converged_ = true;
};

}  // namespace

double cell_spread(const Domain& domain, const Points& points, Index cell, double scale) {
  const Span<Index> nodes = domain.mesh().cells[cell];
  return spread(points, nodes) + 1e-6 * scale * scale * spread(domain.rest(), nodes);
}

Tether tether_to(const Problem& problem, Points points) {
  const Domain& domain = problem.domain;
  const AnchorSet& anchors = problem.placement.map().anchors;
  const double scale = scale_of(problem);
  const std::vector<double> zeros(points.size(), 0);
  Tether tether{{},
                domain.orientation_at(points),
                problem.reference,
                cell_sizes(domain, points, problem.reference, scale),
                std::vector<double>(domain.mesh().cell_count(), 0),
                problem.warp.spacings(),
                zeros,
                zeros};
  for (double& length : tether.lengths) length *= scale;
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    if (anchors.mesh_points[anchor] != kNone)
      tether.following[anchors.mesh_points[anchor]] = problem.placement.following(anchor);
  }
  tether.warp = std::move(points);
  return tether;
}

bool is_wrapped(const Domain& domain, const Points& points) {
  const Flags wrapped = wrapped_cells(domain, points, domain.ratios_at(points).worst);
  return domain.count_cells([&](Index cell) { return wrapped[cell]; }) > 0;
}

bool optimize_mesh(const Problem& problem, Recorder& recorder, Snapshot& now,
                   std::optional<Optimum>* optimum) {
  Optimizer optimizer(problem, recorder, now);
  const bool converged = optimizer.run();
  if (optimum != nullptr) *optimum = optimizer.take_optimum();
  return converged;
}

}  // namespace rbfmesh
