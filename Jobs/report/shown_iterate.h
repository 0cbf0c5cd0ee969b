// The iterate of a run that is handed out, and the run's figures.
#pragma once

#include "Core/curving/curve.h"
#include "Jobs/report/report.h"

namespace rbfmesh::jobs {

/// It refers to the solver and the result. All calls are collective.
class ShownIterate {
 public:
  /// `wanted` is an iteration, or -1 for the result. With `single`, the points are rounded to
  /// single precision, and judged as they are then. Adds the run's warnings to `report`.
  ShownIterate(const Adapter& solver, const AdaptResult& result, int wanted, bool single,
               const Execution& execution, Report& report);

  const Iterate& iterate() const {
    return rounded_ ? *rounded_ : *result_->history[iteration_].iterate;
  }
  const Mesh& cells() const {
    return iterate().retessellated ? *iterate().retessellated : solver_->mesh();
  }
  const Assessment& assessment() const { return fresh_ ? *fresh_ : result_->assessment; }
  double boundary_error() const { return summary_.boundary_error; }

  /// Adds the figures to a report that report_validity() has filled for this iterate.
  void add_figures(Report& report) const;

 private:
  const Adapter* solver_;
  const AdaptResult* result_;
  int iteration_;
  std::optional<Iterate> rounded_;
  std::optional<Assessment> fresh_;
  Summary summary_;
};

/// The key "curving".
Json::Value curving_figures(const CurveResult& result);

/// "Quality" for Quality_013, or nothing for a name that does not end in an iteration's number.
std::string stem_of_numbered(const std::string& array);

}  // namespace rbfmesh::jobs
