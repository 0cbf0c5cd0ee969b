// Morphs, fits and curves a solver's mesh, for the front ends that have no pipeline.
#pragma once

#include "Jobs/report/report.h"
#include "Jobs/report/unnamed_patches.h"
#include "Jobs/settings.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

struct JobResult {
  Report report;
  /// The input, or a mesh with no source if the cells have changed.
  std::shared_ptr<const SolverMesh> mesh;
  Points points;  ///< For each point of `mesh`.
  Assessment assessment;
  std::vector<double> quality;             ///< For each cell.
  std::vector<PointRole> roles{};          ///< For each point, after morphing.
  std::vector<double> target_distances{};  ///< For each point, after a fit.
};

/// Moves the same points of one mesh many times. One thread may use it at a time.
class MorphJob {
 public:
  /// `ids` must be points of `mesh`, and may repeat. A file's cells cannot be changed, so for a
  /// mesh with a source the Automatic tessellation keeps them.
  MorphJob(std::shared_ptr<const SolverMesh> mesh, std::vector<Index> ids, const Settings& settings,
           Monitor* monitor, Task task = Task::Morph);

  /// `positions` has one for each of the ids.
  JobResult run(const Points& positions, Monitor* monitor);

  /// As those of Adapter, for the ids and for the mesh's own points.
  Points jvp(const Points& target_changes, Monitor* monitor);
  Points vjp(const Points& point_gradients, Monitor* monitor);

  // As those of Adapter. The ids are not used. They keep the mesh's regions, unless the job's
  // task is to morph.

  JobResult repair(Monitor* monitor);
  JobResult improve(Monitor* monitor);
  /// `heights` has one, or one for each point of the mesh, or one for each of the patches' points
  /// in increasing order.
  JobResult respace(const std::vector<std::string>& patches, std::vector<double> heights,
                    Monitor* monitor);
  /// As fit() in Core. `source` may be null and `patches` empty. The landmarks' ids are the mesh's.
  JobResult fit(const Surface& target, const Surface* source,
                const std::vector<std::string>& patches, const Targets& landmarks,
                Monitor* monitor);

 private:
  std::vector<Index> facets_of(const std::vector<std::string>& patches) const;
  Targets joined_targets(const Points& positions) const;
  JobResult hand_over(const AdaptResult& adapted, const Execution& execution);

  std::shared_ptr<const SolverMesh> mesh_;
  std::vector<Index> ids_;
  Settings settings_;
  Joining joining_;
  Adapter adapter_;
  MeshFacts facts_;
  BoundaryConditions declared_;
  UnnamedPatches unnamed_;
  bool has_run_ = false;
};

/// Unless it keeps the cells, the result has a new mesh, whose patches include the new nodes.
JobResult curve_mesh(const std::shared_ptr<const SolverMesh>& mesh, const Surface& target,
                     const Settings& settings, Monitor* monitor);

/// Whether the cells have the nodes that curving gives them already.
bool keeps_cells(const Mesh& mesh, const CurveOptions& options);

}  // namespace rbfmesh::jobs
