#include "Core/adapt.h"

#include <array>

#include "Core/methods/cell_warnings.h"
#include "Core/methods/paper.h"
#include "Core/methods/robust.h"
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

Summary summarize_input(const Domain& domain, const Flags& valid) {
  Summary summary = summary_of(domain.partition, domain.rest_quality);
  summary.inverted_cells = domain.count_cells([&](Index cell) { return !valid[cell]; });
  return summary;
}

}  // namespace

struct Adapter::State {
  State(Mesh mesh, Partition partition)
      : domain(std::move(mesh), std::move(partition)),
        was_valid(certify(domain.mesh(), domain.rest(), domain.orientation).valid),
        input(summarize_input(domain, was_valid)) {}

  /// The method as the last run left it, if it suits this one.
  template <class Kept>
  Kept& prepare(std::optional<Kept>& kept, const GivenPoints& given, const AdaptOptions& options) {
    // One rank may have been cancelled later than another, and so have kept more.
    if (domain.partition.any(!kept || !kept->suits(given, options))) {
      paper.reset();
      robust.reset();
      report_progress("Finding the constraints", 0.05);
      kept.emplace(domain, given, options);
    }
    return *kept;
  }

  AdaptResult run(const Targets& targets, const AdaptOptions& options) {
    AdaptResult result;
    validate(options);
    const bool delaunay = wants_delaunay(domain, options, result.warnings);
    const GivenPoints given = gather_given(domain, targets);
    if (options.method == Method::Paper) {
      prepare(paper, given, options).run(given.targets, options, delaunay, result);
    } else {
      prepare(robust, given, options).run(given.targets, options, delaunay, was_valid, result);
    }
    result.input = input;
    warn_of_cells(domain, options, result);
    return result;
  }

  Domain domain;
  Flags was_valid;
  Summary input;
  std::optional<PaperMethod> paper;
  std::optional<RobustMethod> robust;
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
    const Orientation orientation = required_orientation(domain, iterate);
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
