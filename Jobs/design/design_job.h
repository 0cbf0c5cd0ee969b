// Morphs a solver's mesh by the values of a design.
#pragma once

#include "Jobs/design/design_targets.h"
#include "Jobs/morph_job.h"

namespace rbfmesh::jobs {

/// The set-up is done once. One thread may use it at a time.
class DesignJob {
 public:
  DesignJob(const std::shared_ptr<const SolverMesh>& mesh, const Design& design, Monitor* monitor);

  const Settings& settings() const { return settings_; }
  const DesignTargets& motions() const { return motions_; }

  JobResult run(const Values& values, Monitor* monitor);
  /// As those of MorphJob, at the values of the last run.
  Points jvp(const Values& changes, Monitor* monitor);
  Values vjp(const Points& point_gradients, Monitor* monitor);

  /// That of find_range(), with the other values as at the last run, or the design's own.
  std::pair<double, double> range(Index value, double least_shape, Monitor* monitor);

 private:
  void return_to_last(Monitor* monitor);

  Settings settings_;
  DesignTargets motions_;
  MorphJob morph_;
  std::optional<Values> last_;
  bool is_at_last_ = false;  // whether `morph_` last ran with those
};

}  // namespace rbfmesh::jobs
