#include "Core/adapt.h"

#include <array>

#include "Core/derivative/arguments.h"
#include "Core/domain/interface_points.h"
#include "Core/methods/cell_warnings.h"
#include "Core/methods/paper.h"
#include "Core/methods/respace.h"
#include "Core/methods/robust.h"
#include "Core/quality/inspector.h"
#include "Core/support/error.h"
#include "Core/support/select.h"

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

/// Collective.
bool user_sets_conditions(const Domain& domain, const BoundaryConditions& conditions) {
  return domain.partition.any(!conditions.rigid_cells.empty()) ||
         conditions.periodicity == Periodicity::Detect ||
         std::any_of(conditions.patches.begin(), conditions.patches.end(),
                     [](const NamedPatch& patch) { return patch.role.has_value(); });
}

std::int64_t count_invalid(const Flags& valid) { return std::count(valid.begin(), valid.end(), 0); }

Summary summarize_input(const Domain& domain) {
  Summary summary = summary_of(domain.partition, domain.rest_quality);
  summary.inverted_cells =
      domain.count_cells([&](Index cell) { return !domain.rest_validity.valid[cell]; });
  if (const AttachedCells* attached = domain.inspector->attached())
    summary.inverted_cells += count_invalid(attached->certify(domain.rest()).validity.valid);
  return summary;
}

Inspection inspect(const Domain& domain, const Iterate& iterate, Validity& validity) {
  const Orientation now = required_orientation(domain, iterate);
  if (!iterate.retessellated)
    return domain.inspector->inspect({domain.mesh(), domain.boundary, domain.orientation},
                                     iterate.points, now, validity);
  const Mesh& cells = *iterate.retessellated;
  return domain.inspector->inspect({cells, find_boundary(cells), now, true}, iterate.points, now,
                                   validity);
}

/// Those points at rest; or else one, if the mesh has no boundary to hold it. Collective.
GivenPoints given_at_rest(const Domain& domain, std::vector<Index> points) {
  if (!domain.partition.any(!points.empty())) {
    if (domain.boundary.facet_count() > 0) return {};
    if (domain.mesh().cell_count() > 0) points.push_back(domain.mesh().cells[0][0]);
  }
  for (const Index point : points) {
    if (point < 0 || point >= count(domain.rest()))
      throw InvalidInput(text("The mesh has no point ", point, " to hold."));
  }
  return gather_given(domain, {points, select(domain.rest(), points)});
}

/// Collective.
std::string moved_interface_warning(const Domain& domain, const std::vector<Index>& between,
                                    const Points& points) {
  struct Move {
    double length = 0;
    Vec3 to = Vec3::Zero();
  } most;
  const auto add = [&](const Move& move) { most = move.length > most.length ? move : most; };
  for (const Index point : between)
    add({(points[point] - domain.rest()[point]).norm(), points[point]});
  for (const Move& move : all_gather(domain.partition.ranks(), std::vector{most})) add(move);
  return text(
      "The cells could not be mended with the interfaces between regions at rest, so those ",
      "have moved by up to ", most.length, " near ", place(most.to), '.');
}

/// For a job with no targets, which keeps the cells.
AdaptOptions in_place(AdaptOptions options) {
  if (options.method != Method::Robust)
    throw InvalidInput("The Paper method only follows a boundary. Set Method to Robust.");
  options.tessellation = Tessellation::Keep;
  options.optimization = Optimization::PreserveShape;
  options.conditions.interfaces.clear();  // their points are held
  return options;
}

}  // namespace

struct Adapter::State {
  State(Mesh mesh, Partition partition, const Discretization& discretization)
      : solver(discretization),
        domain(std::move(mesh), std::move(partition), discretization),
        input(summarize_input(domain)) {}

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

  AdaptResult run(const GivenPoints& given, const AdaptOptions& options,
                  Purpose purpose = Purpose::Preserve) {
    AdaptResult result;
    validate(options);
    Deadline deadline(options.time_limit, domain.partition.ranks());
    const bool delaunay = wants_delaunay(domain, options, result.warnings);
    if (options.method == Method::Paper) {
      if (user_sets_conditions(domain, options.conditions)) {
        result.warnings.emplace_back(
            "The Paper method ignores Patch Roles, Periodicity and Rigid Cells. Set Method to "
            "Robust to apply them.");
      }
      prepare(paper, given, options).run(given.targets, options, delaunay, deadline, result);
    } else {
      prepare(robust, given, options)
          .run(given.targets, options, purpose, delaunay, deadline, result);
    }
    result.timed_out = deadline.was_reached();
    conclude(options, result);
    return result;
  }

  /// With the interfaces between regions at rest, unless that leaves more cells inverted.
  AdaptResult repair(AdaptOptions options) {
    const GivenPoints none = given_at_rest(domain, {});
    const std::vector<Index> between = interface_points(domain);
    options.conditions.interfaces.clear();
    options.finishing.may_straighten = true;
    if (interfaces_follow(options) || !domain.partition.any(!between.empty()))
      return run(none, options);
    AdaptOptions holding = options;
    holding.conditions = with_fixed_points(domain, options.conditions, between);
    AdaptResult held = run(none, holding);
    const auto inverted = [](const AdaptResult& result) {
      return result.history[result.best_iteration].summary.inverted_cells;
    };
    if (inverted(held) == 0 || held.timed_out) return held;
    AdaptResult freed = run(none, options);
    if (inverted(freed) >= inverted(held)) return held;
    freed.warnings.push_back(moved_interface_warning(domain, between, freed.result().points));
    return freed;
  }

  void conclude(const AdaptOptions& options, AdaptResult& result) const {
    if (result.timed_out) {
      result.warnings.emplace_back(
          "The Time Limit was reached, so this is the best mesh that was found until then. Raise "
          "the limit for a better one.");
    }
    result.input = input;
    result.input_faces = domain.inspector->faces_at_rest();
    result.assessment.inspection = inspect(domain, result.result(), result.assessment.validity);
    warn_of_cells(domain, options, result);
  }

  /// At the last run. Throws InvalidInput if there is none.
  RobustDerivative& derivative() {
    if (domain.partition.ranks() != nullptr)
      refuse_derivative("the job runs across MPI ranks. Run it in one process.");
    if (last_ids.empty()) refuse_derivative("no run with targets has finished. Run one first.");
    if (!robust)
      refuse_derivative("the Paper method stops at its best iterate. Set Method to Robust.");
    return robust->derivative();
  }

  Discretization solver;
  Domain domain;
  std::vector<Index> last_ids;  // empty unless the last run had targets, and finished
  Summary input;
  std::optional<PaperMethod> paper;
  std::optional<RobustMethod> robust;
};

const char* stage_name(Stage stage) {
  constexpr std::array kNames{"Interpolate", "Smooth", "Untangle", "Optimize", "Flip"};
  return kNames.at(static_cast<std::size_t>(stage));
}

Adapter::Adapter(Mesh mesh, Partition partition, const Execution& execution)
    : Adapter(std::move(mesh), std::move(partition), {}, execution) {}

Adapter::Adapter(Mesh mesh, Partition partition, const Discretization& discretization,
                 const Execution& execution) {
  execute(execution, [&] {
    report_progress("Finding the boundary", 0.02);
    state_ = std::make_unique<State>(std::move(mesh), std::move(partition), discretization);
  });
}

Adapter::~Adapter() = default;

const Mesh& Adapter::mesh() const { return state_->domain.mesh(); }
const Partition& Adapter::partition() const { return state_->domain.partition; }
const Boundary& Adapter::boundary() const { return state_->domain.boundary; }

const Orientation& Adapter::orientation() const { return state_->domain.orientation; }

AdaptResult Adapter::run(const Targets& targets, const AdaptOptions& options,
                         const Execution& execution) {
  AdaptResult result;
  state_->last_ids.clear();
  execute(execution, [&] { result = state_->run(gather_given(state_->domain, targets), options); });
  state_->last_ids = targets.ids;
  return result;
}

AdaptResult Adapter::repair(const AdaptOptions& options, const Execution& execution) {
  if (options.method != Method::Robust)
    throw InvalidInput("The Paper method repairs nothing. Set Method to Robust.");
  AdaptResult result;
  state_->last_ids.clear();
  execute(execution, [&] { result = state_->repair(options); });
  return result;
}

AdaptResult Adapter::improve(const AdaptOptions& options, const Execution& execution,
                             std::vector<Index> held) {
  AdaptOptions settled = in_place(options);
  if (settled.unlisted_boundary == UnlistedBoundary::Automatic)
    settled.unlisted_boundary = UnlistedBoundary::SlideIfFlat;
  AdaptResult result;
  state_->last_ids.clear();
  execute(execution, [&] {
    const Domain& domain = state_->domain;
    const std::vector<Index> between = interface_points(domain);
    held.insert(held.end(), between.begin(), between.end());
    result = state_->run(given_at_rest(domain, held), settled, Purpose::Improve);
  });
  result.assessment.inspection.is_judged_alone = true;
  return result;
}

AdaptResult Adapter::respace(const FirstHeights& wall, const AdaptOptions& options,
                             const Execution& execution) {
  AdaptResult result;
  state_->last_ids.clear();
  execute(execution, [&] {
    result = rbfmesh::respace(state_->domain, state_->solver, wall, in_place(options), execution);
    state_->conclude(options, result);
  });
  return result;
}

Points Adapter::jvp(const Points& target_changes, const Execution& execution) {
  RobustDerivative& derivative = state_->derivative();
  require_vectors(target_changes, state_->last_ids.size(), "target");
  Points changes = ListedPoints(state_->last_ids).means(target_changes);
  execute(execution, [&] { changes = derivative.jvp(std::move(changes)); });
  return changes;
}

Points Adapter::vjp(const Points& point_gradients, const Execution& execution) {
  RobustDerivative& derivative = state_->derivative();
  require_vectors(point_gradients, mesh().points.size(), "point");
  Points gradients;
  execute(execution, [&] { gradients = derivative.vjp(parallel_copy(point_gradients)); });
  return ListedPoints(state_->last_ids).shares(gradients);
}

Assessment Adapter::assess(const Iterate& iterate, const Execution& execution) const {
  Assessment assessment;
  execute(execution, [&] {
    const Domain& domain = state_->domain;
    const Mesh& cells = iterate.retessellated ? *iterate.retessellated : domain.mesh();
    const Orientation orientation = required_orientation(domain, iterate);
    assessment.validity = domain.inspector->certify(cells, iterate.points, orientation);
    assessment.shape_preservation = shape_preservation(domain, iterate, orientation);
    assessment.inspection = inspect(domain, iterate, assessment.validity);
  });
  return assessment;
}

AdaptResult adapt(Mesh mesh, const Targets& targets, const AdaptOptions& options,
                  const Execution& execution) {
  return Adapter(std::move(mesh), {}, execution).run(targets, options, execution);
}

}  // namespace rbfmesh
