#include "Core/adapt.h"

#include <array>

#include "Core/stages/improve.h"
#include "Core/stages/warnings.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// Whether the cells are to change. Throws InvalidInput if they cannot.
bool wants_delaunay(const Domain& domain, const AdaptOptions& options,
                    std::vector<std::string>& warnings) {
  const bool automatic = options.tessellation == Tessellation::Automatic;
  if (automatic ? options.method == Method::Robust : options.tessellation == Tessellation::Keep)
    return false;
  const char* obstacle = nullptr;
  if (domain.partition.ranks() != nullptr) {
    obstacle = "Delaunay tessellation does not run across MPI ranks";
  } else if (!domain.mesh().is_simplicial()) {
    obstacle = "Delaunay tessellation needs a mesh of linear triangles or tetrahedra alone";
  } else if (domain.dimension == 2 && !domain.orientation.plane_normal) {
    obstacle = "Delaunay tessellation needs triangles that lie in one plane";
  }
  if (obstacle == nullptr) return true;
  if (!automatic) throw InvalidInput(text(obstacle, ". Set Tessellation to Keep."));
  warnings.push_back(
      text(obstacle, ", so the cells are kept. Set Tessellation to Keep to say so."));
  return false;
}

Summary summarize_input(const Domain& domain) {
  Summary summary = summarize(domain.partition, domain.rest_quality);
  const Flags valid = certify(domain.mesh(), domain.rest(), domain.orientation).valid;
  summary.inverted_cells = domain.count_cells([&](Index cell) { return !valid[cell]; });
  return summary;
}

}  // namespace

struct Adapter::State {
  State(Mesh mesh, Partition partition)
      : domain(std::move(mesh), std::move(partition)), input(summarize_input(domain)) {}

  const Patches& patches_at(double angle) {
    if (!patches || patches->first != angle)
      patches = {angle, find_patches(domain.boundary, angle)};
    return patches->second;
  }

  AdaptResult run(const Targets& targets, const AdaptOptions& options) {
    AdaptResult result;
    validate(options);
    const bool robust = options.method == Method::Robust;
    const bool delaunay = wants_delaunay(domain, options, result.warnings);
    const Constraints constraints =
        make_constraints(domain, patches_at(options.feature_angle), targets, options);
    History history(domain, constraints, options.iterate_memory);

    const Interpolation& map = interpolator.run(domain, constraints, options);  // 1 and 3
    Smoothed state = smooth(domain, constraints, map, options, delaunay && !robust, history);  // 2
    if (robust && options.optimization != Optimization::Off) {                                 // 4
      const bool ideal = options.optimization == Optimization::IdealShape;
      optimize(domain, constraints, ideal ? Reference::Regular : Reference::Rest,
               options.good_shape, history, state);
    }
    if (robust && delaunay) flip(domain, constraints, options, history, state);
    report_progress("Certifying", 0.95);
    history.finish(state.iteration, std::move(state.step), result);  // 5

    result.input = input;
    for (const Term& term : map.terms) result.sites.push_back(term.centre);
    result.site_targets = map.site_targets;
    result.shape_parameter = map.epsilon;
    result.condition_number = map.condition_number;
    result.update_scale = state.update_scale;
    result.warnings.insert(result.warnings.end(), map.warnings.begin(), map.warnings.end());
    add_warnings(domain, options, result);
    return result;
  }

  Domain domain;
  Summary input;
  std::optional<std::pair<double, Patches>> patches;  // and the angle that they were found with
  Interpolator interpolator;
};

const char* stage_name(Stage stage) {
  constexpr std::array kNames{"Interpolate", "Smooth", "Untangle", "Optimize", "Flip"};
  return kNames.at(static_cast<std::size_t>(stage));
}

Adapter::Adapter(Mesh mesh, Partition partition, const Execution& execution) {
  execute(execution, [&] {
    report_progress("Finding the boundary", 0.02);
    state_ = std::make_unique<State>(std::move(mesh), std::move(partition));
  });
}

Adapter::~Adapter() = default;

const Mesh& Adapter::mesh() const { return state_->domain.mesh(); }
const Partition& Adapter::partition() const { return state_->domain.partition; }
const Boundary& Adapter::boundary() const { return state_->domain.boundary; }

AdaptResult Adapter::run(const Targets& targets, const AdaptOptions& options,
                         const Execution& execution) {
  AdaptResult result;
  execute(execution, [&] { result = state_->run(targets, options); });
  return result;
}

Assessment Adapter::assess(const Iterate& iterate, const Execution& execution) const {
  Assessment assessment;
  execute(execution, [&] {
    const Domain& domain = state_->domain;
    const Mesh& cells = iterate.retessellated ? *iterate.retessellated : domain.mesh();
    const Orientation orientation = orientation_of(domain, iterate);
    assessment.validity = certify(cells, iterate.points, orientation);
    assessment.shape_preservation = mean_ratios(SampledMesh(cells, Sampling::Report), domain.rest(),
                                                iterate.points, orientation, Reference::Rest)
                                        .worst;
  });
  return assessment;
}

AdaptResult adapt(Mesh mesh, const Targets& targets, const AdaptOptions& options,
                  const Execution& execution) {
  return Adapter(std::move(mesh), {}, execution).run(targets, options, execution);
}

}  // namespace rbfmesh
