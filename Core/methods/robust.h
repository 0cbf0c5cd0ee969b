// The default method: constraints, one warp, the paper's smoother on request, and one energy
// on two levels.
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
  void run(const Points& targets, const AdaptOptions& options, Purpose purpose, bool flips,
           Deadline& deadline, AdaptResult& result);
  /// At the last run. Throws InvalidInput if there is none.
  RobustDerivative& derivative();

 private:
  /// The optimiser's moves at the last run, if that converged and was asked to keep them.
  struct Guess {
    Points coarse;
    std::vector<Points> fine;
    Points within_limits;
  };

  Guess take_guess(const AdaptOptions& options);
  /// The warp's mesh after the optimiser's coarse level.
  Rated shape_coarsely(const Points& guess, const Budget& budget);
  /// Runs the paper's smoother from `first`, and returns the iterate to go on with. `terms` are
  /// those of the Matern part of the warp.
  Snapshot smooth(Snapshot first, const std::vector<Term>& terms, const AdaptOptions& options,
                  Recorder& recorder, Deadline& deadline) const;
  /// Returns whether any point has moved.
  bool optimize_attachments(const AdaptOptions& options, Recorder& recorder, Snapshot& now,
                            const Budget& budget, AdaptResult& result) const;
  void finish_curved_cells(const Finishing& finishing, Recorder& recorder, Snapshot& now,
                           const Budget& budget, AdaptResult& result) const;
  /// Mends the curved cells that are still inverted, if all can be.
  void straighten_the_rest(Recorder& recorder, Snapshot& now, AdaptResult& result) const;
  void complete(Recorder& recorder, Snapshot& now);

  const Domain& domain_;
  std::vector<PointKey> keys_;
  AdaptOptions options_;
  ConstraintMap map_;
  Warp warp_;
  std::unique_ptr<const CellBounds> bounds_;  // null if there are no limits
  std::optional<std::pair<decltype(matern_options({})), MaternFit>> fit_;
  std::optional<CoarseSpace> coarse_space_;
  bool may_have_coarse_space_;  // until it is first looked for
  std::optional<RobustRun> last_;
  std::optional<RobustDerivative> derivative_;
  std::optional<Guess> guess_;
  const char* obstacle_ = nullptr;  // to a derivative at the last run
};

}  // namespace rbfmesh
