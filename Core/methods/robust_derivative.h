// The derivative of the Robust method's mesh by its targets, at one run.
#pragma once

#include "Core/methods/robust_run.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// Makes its Tape when that is first asked for.
class RobustDerivative {
 public:
  /// Keeps a reference to `run`.
  explicit RobustDerivative(const RobustRun& run) : run_(run) {}

  /// These throw InvalidInput if there is no derivative. Targets are in the order of GivenPoints.
  Points jvp(Points target_changes);
  Points vjp(Points point_weights);

 private:
  struct Graph {
    Tape tape;
    Variation targets, points;
  };

  const Graph& graph();

  const RobustRun& run_;
  std::optional<Graph> graph_;
};

}  // namespace rbfmesh
