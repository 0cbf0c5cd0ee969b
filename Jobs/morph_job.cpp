#include "Jobs/morph_job.h"

#include <map>

#include "Core/derivative/arguments.h"
#include "Core/rbf/sites.h"
#include "Core/support/error.h"
#include "Core/support/select.h"
#include "Formats/mesh/periodic.h"
#include "Formats/mesh/sides.h"
#include "Jobs/file_jobs.h"
#include "Jobs/motions/picking.h"
#include "Jobs/patch_names.h"
#include "Jobs/regions.h"
#include "Jobs/repeated_targets.h"
#include "Jobs/report/fit_report.h"
#include "Jobs/report/shown_iterate.h"
#include "Jobs/solver_traits.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

Mesh joined_cells(const SolverMesh& file, const Joining& joining, bool with_regions) {
  require_cells(file);
  Mesh mesh = joining.joined_mesh();
  if (with_regions) mesh.regions = region_labels(file);
  return mesh;
}

Adapter make_adapter(const SolverMesh& file, const Joining& joining, const Settings& settings,
                     Task task, Monitor* monitor) {
  Mesh mesh = joined_cells(
      file, joining,
      task != Task::Morph || settings.options.adapt.tessellation == Tessellation::Delaunay);
  const Discretization discretization =
      discretization_of(file, mesh, joining.of_point(), settings.options.discretization);
  return {std::move(mesh), {}, discretization, {monitor, settings.threads}};
}

/// The joined file with other cells on its points, and perhaps on more. `origins` has an old cell
/// for each new one, or is empty.
SolverMesh with_cells(const Joining& joining, Mesh cells, const std::vector<Index>& origins) {
  SolverMesh file = joining.joined_file();
  for (Region& region : file.regions) {
    const std::vector<Index> old = std::exchange(region.cells, {});
    for (Index cell = 0; cell < count(origins); ++cell) {
      if (std::binary_search(old.begin(), old.end(), origins[cell])) region.cells.push_back(cell);
    }
  }
  const auto is_empty = [](const Region& region) { return region.cells.empty(); };
  file.regions.erase(std::remove_if(file.regions.begin(), file.regions.end(), is_empty),
                     file.regions.end());
  file.mesh = std::move(cells);
  const std::int64_t highest =
      *std::max_element(file.node_numbers.begin(), file.node_numbers.end());
  for (std::uint64_t next = highest; file.node_numbers.size() < file.points().size();)
    file.node_numbers.push_back(static_cast<std::int64_t>(++next));
  file.cell_numbers.clear();
  return file;
}

/// Completes the conditions of `settings` from the file. Returns those that the file declares.
BoundaryConditions add_conditions(const SolverMesh& file, const Joining& joining,
                                  const Adapter& adapter, Settings& settings) {
  PatchIndex index(adapter.mesh(), adapter.boundary(), {}, settings.options.adapt.feature_angle);
  BoundaryConditions& conditions = settings.options.adapt.conditions;
  BoundaryConditions declared =
      conditions_of(file, adapter.boundary(), adapter.partition(), joining.of_point());
  conditions = asked_conditions(
      declared, conditions, settings.patch_roles,
      [&](const std::string& name) { return named_facets(file, joining, index, name); });
  conditions.rigid_cells = rigid_labels(file, conditions.rigid_cells, settings.rigid_regions);
  return declared;
}

void complete(const MeshFacts& input, const ShownIterate& shown, JobResult& result) {
  result.assessment = shown.assessment();
  result.quality = shown.iterate().quality;
  report_elements(*result.mesh, result.points, result.assessment.validity,
                  result.assessment.inspection, result.report);
  shown.add_figures(result.report);
  result.report.figures["mesh"] = input.to_json();
}

}  // namespace

MorphJob::MorphJob(std::shared_ptr<const SolverMesh> mesh, std::vector<Index> ids,
                   const Settings& settings, Monitor* monitor, Task task)
    : mesh_(std::move(mesh)),
      ids_(std::move(ids)),
      settings_(settings),
      joining_(*mesh_),
      adapter_(make_adapter(*mesh_, joining_, settings, task, monitor)),
      facts_(facts_of(*mesh_)) {
  Tessellation& tessellation = settings_.options.adapt.tessellation;
  if (mesh_->source && tessellation == Tessellation::Automatic) tessellation = Tessellation::Keep;

  declared_ = add_conditions(*mesh_, joining_, adapter_, settings_);
}

Targets MorphJob::joined_targets(const Points& positions) const {
  if (positions.size() != ids_.size())
    throw InvalidInput(
        text("There are ", positions.size(), " targets for ", ids_.size(), " points."));
  const Points& rest = mesh_->points();
  const RepeatedTargets repeats(facts_.size, false);
  // For each joined point, its target and a row of its first copy among the ids.
  std::map<Index, std::pair<Vec3, Index>> found;
  for (Index row = 0; row < count(ids_); ++row) {
    if (!positions[row].allFinite())
      throw InvalidInput(
          text("The target of point ", ids_[row], " is not finite: ", place(positions[row]), '.'));
    auto& entry =
        found.try_emplace(joining_.of_point()[ids_[row]], positions[row], row).first->second;
    const Index kept = entry.second, id = ids_[kept];
    const Vec3 joined =
        repeats.join(entry.first, positions[row], (rest[ids_[row]] - rest[id]).norm(), [&] {
          return RepeatedTargets::Names{text("point ", id, " at ", place(rest[id])),
                                        text("row ", kept), text("row ", row)};
        });
    if (ids_[row] <= id) entry = {ids_[row] < id ? positions[row] : joined, row};
  }
  Targets targets;
  for (const auto& [point, entry] : found) {
    targets.ids.push_back(point);
    targets.positions.push_back(entry.first);
  }
  return targets;
}

JobResult MorphJob::run(const Points& positions, Monitor* monitor) {
  const Execution execution{monitor, settings_.threads};
  const Targets targets = joined_targets(positions);
  JobResult result =
      hand_over(adapter_.run(targets, settings_.options.adapt, execution), execution);
  result.report.figures["matching"] =
      matching_figures("ids", "", count(targets.ids), "by their indices.");
  return result;
}

Points MorphJob::jvp(const Points& target_changes, Monitor* monitor) {
  require_vectors(target_changes, ids_.size(), "target");
  const Points joined = ListedPoints(select(joining_.of_point(), ids_)).means(target_changes);
  return select(adapter_.jvp(joined, {monitor, settings_.threads}), joining_.of_point());
}

Points MorphJob::vjp(const Points& point_gradients, Monitor* monitor) {
  require_vectors(point_gradients, mesh_->points().size(), "point");
  Points joined = zero_points(adapter_.mesh().point_count());
  for (Index point = 0; point < count(point_gradients); ++point)
    joined[joining_.of_point()[point]] += point_gradients[point];
  return ListedPoints(select(joining_.of_point(), ids_))
      .shares(adapter_.vjp(joined, {monitor, settings_.threads}));
}

JobResult MorphJob::repair(Monitor* monitor) {
  const Execution execution{monitor, settings_.threads};
  return hand_over(adapter_.repair(settings_.options.adapt, execution), execution);
}

JobResult MorphJob::improve(Monitor* monitor) {
  const Execution execution{monitor, settings_.threads};
  return hand_over(adapter_.improve(settings_.options.adapt, execution), execution);
}

std::vector<Index> MorphJob::facets_of(const std::vector<std::string>& patches) const {
  PatchIndex index(adapter_.mesh(), adapter_.boundary(), {}, settings_.options.adapt.feature_angle);
  return wall_facets(patches, [&](const std::string& name) {
    return named_facets(*mesh_, joining_, index, name);
  });
}

JobResult MorphJob::fit(const Surface& target, const Surface* source,
                        const std::vector<std::string>& patches, const Targets& landmarks,
                        Monitor* monitor) {
  const Execution execution{monitor, settings_.threads};
  const FitOptions options{settings_.options.adapt,
                           patches.empty() ? std::vector<Index>() : facets_of(patches),
                           {select(joining_.of_point(), landmarks.ids), landmarks.positions},
                           settings_.options.target_scale};
  const FitResult fitted = rbfmesh::fit(adapter_, target, source, options, execution);
  JobResult result = hand_over(fitted.adapted, execution);
  report_fit(fitted, result.report);
  result.target_distances = select(fitted.distances, joining_.of_point());
  return result;
}

JobResult MorphJob::respace(const std::vector<std::string>& patches, std::vector<double> heights,
                            Monitor* monitor) {
  const AdaptOptions& options = settings_.options.adapt;
  FirstHeights wall{facets_of(patches), std::move(heights)};
  if (wall.heights.size() != 1) {
    std::vector<Index> points = all_indices(count(mesh_->points()));
    if (wall.heights.size() != points.size())
      points = PatchFinder(*mesh_, options.feature_angle).points(patches);
    if (wall.heights.size() != points.size()) {
      throw InvalidInput(text("There are ", wall.heights.size(),
                              " first heights. Give one, or one for each of the wall's ",
                              points.size(), " points, or for each of the mesh's ",
                              mesh_->points().size(), '.'));
    }
    const std::vector<double> given =
        std::exchange(wall.heights, std::vector(adapter_.mesh().points.size(), 0.0));
    for (Index k = 0; k < count(points); ++k) {
      double& height = wall.heights[joining_.of_point()[points[k]]];
      if (!(height > 0)) height = given[k];
    }
  }
  const Execution execution{monitor, settings_.threads};
  return hand_over(adapter_.respace(wall, options, execution), execution);
}

JobResult MorphJob::hand_over(const AdaptResult& adapted, const Execution& execution) {
  JobResult result;
  const ShownIterate shown(adapter_, adapted, settings_.show_iteration,
                           settings_.precision == Precision::Single, execution, result.report);
  const Iterate& iterate = shown.iterate();
  if (iterate.retessellated) {
    // The new cells are the right way round at the new points, and not at the old.
    Mesh cells = shown.cells();
    cells.points = result.points = iterate.points;
    result.mesh =
        std::make_shared<SolverMesh>(with_cells(joining_, std::move(cells), iterate.cell_origins));
  } else {
    result.mesh = mesh_;
    result.points = joining_.spread(iterate.points);
  }
  complete(facts_, shown, result);
  unnamed_.describe(adapter_, declared_, settings_.options.adapt.feature_angle,
                    result.report.figures["patches"]);
  result.roles = iterate.retessellated ? adapted.roles : select(adapted.roles, joining_.of_point());
  result.report.figures["reused"] = std::exchange(has_run_, true) ? "mesh" : "nothing";
  return result;
}

bool keeps_cells(const Mesh& mesh, const CurveOptions& options) {
  if (options.order == 1) return !has_curved_cells(mesh);
  const auto is_pyramid = [](const Element::Pointer& kind) {
    return kind->shape() == Shape::Pyramid;
  };
  const bool is_serendipity = options.family == CellFamily::Serendipity ||
                              std::any_of(mesh.elements.begin(), mesh.elements.end(), is_pyramid);
  return std::all_of(mesh.elements.begin(), mesh.elements.end(), [&](const Element::Pointer& kind) {
    if (is_polytope(kind->shape()) || (is_serendipity && options.order != 2)) return false;
    const Element::Pointer raised = is_serendipity
                                        ? Element::serendipity(kind->shape())
                                        : Element::lagrange(kind->shape(), options.order);
    return raised->nodes().size() == kind->nodes().size();
  });
}

JobResult curve_mesh(const std::shared_ptr<const SolverMesh>& mesh, const Surface& target,
                     const Settings& settings, Monitor* monitor) {
  const Execution execution{monitor, settings.threads};
  const Joining joining(*mesh);
  const Mesh cells = joined_cells(*mesh, joining, true);
  CurveOptions options = settings.options;
  options.discretization =
      discretization_of(*mesh, cells, joining.of_point(), options.discretization);
  BoundaryConditions declared;
  options.conditions_of = [&](const Adapter& raised) {
    Settings completed = settings;
    declared = add_conditions(*mesh, joining, raised, completed);
    return completed.options.adapt.conditions;
  };
  const CurveResult curved = curve(cells, target, options, {}, execution);
  JobResult result;
  const ShownIterate shown(*curved.adapter, curved.adapted, settings.show_iteration,
                           settings.precision == Precision::Single, execution, result.report);
  if (keeps_cells(mesh->mesh, settings.options) &&
      curved.raised.mesh.point_count() == cells.point_count()) {
    result.mesh = mesh;
    result.points = joining.spread(shown.iterate().points);
  } else {
    SolverMesh raised = with_cells(joining, curved.raised.mesh, {});
    raised.regions = mesh->regions;
    const SideFinder finder(raised.mesh);
    for (Patch& patch : raised.patches) patch.points = finder.nodes_of(patch);
    add_side_nodes(raised.mesh, raised.periodic);
    result.mesh = std::make_shared<SolverMesh>(std::move(raised));
    result.points = shown.iterate().points;
  }
  complete(facts_of(*mesh), shown, result);
  UnnamedPatches().describe(*curved.adapter, declared, options.adapt.feature_angle,
                            result.report.figures["patches"]);
  result.report.figures["curving"] = curving_figures(curved);
  result.report.figures["reused"] = "nothing";
  return result;
}

}  // namespace rbfmesh::jobs
