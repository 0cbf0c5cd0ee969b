// The default method: constraints, one warp, the paper's smoother on request, and one energy.
#pragma once

#include "Core/methods/matern_fit.h"
#include "Core/methods/recorder.h"
#include "Core/methods/robust_derivative.h"

namespace rbfmesh {

/// Keeps its constraints and factorisations while the same points are given. All calls are
/// collective.
class RobustMethod {
 public:
  /// Keeps a reference to `domain`.
  RobustMethod(const Domain& domain, const GivenPoints& given, const AdaptOptions& options);

  bool suits(const GivenPoints& given, const AdaptOptions& options) const;
  /// `flips` asks for Delaunay flips at the end.
  void run(const Points& targets, const AdaptOptions& options, bool flips, AdaptResult& result);
  /// At the last run. Throws InvalidInput if there is none.
  RobustDerivative& derivative();

 private:
  Snapshot interpolate(Placement& placement, const AdaptOptions& options, Recorder& recorder,
                       std::optional<Warp::Interpolation>& done) const;
  /// Returns whether any point has moved.
  bool optimize_attachments(const AdaptOptions& options, Recorder& recorder, Snapshot& now,
                            AdaptResult& result) const;

  const Domain& domain_;
  std::vector<PointKey> keys_;
  AdaptOptions options_;
  ConstraintMap map_;
  Warp warp_;
  std::optional<std::pair<decltype(matern_options({})), MaternFit>> fit_;
  std::optional<RobustDerivative> last_;
  const char* obstacle_ = nullptr;  // to a derivative at the last run
};

}  // namespace rbfmesh
