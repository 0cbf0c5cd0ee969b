// The derivative of the Robust method's mesh by its targets, at one run.
#pragma once

#include "Core/methods/optimization.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// Holds what a run leaves, and makes its Tape when that is first asked for.
class RobustDerivative {
 public:
  /// Keeps references to the first two.
  RobustDerivative(const Domain& domain, const Warp& warp, Placement released,
                   Warp::Interpolation interpolation, const AdaptOptions& options);
  RobustDerivative(const RobustDerivative&) = delete;
  RobustDerivative& operator=(const RobustDerivative&) = delete;

  /// For the optimiser, which leaves its minimum in `optimum`.
  Problem problem() const;
  std::optional<Optimum> optimum;

  /// These throw InvalidInput if there is no derivative. Targets are in the order of GivenPoints.
  Points jvp(Points target_changes);
  Points vjp(Points point_weights);

 private:
  struct Graph {
    Tape tape;
    Variation targets, points;
  };

  const Graph& graph();

  const Domain& domain_;
  const Warp& warp_;
  Placement placement_;
  Warp::Interpolation interpolation_;
  Reference reference_;
  double good_shape_;
  std::optional<Graph> graph_;
};

}  // namespace rbfmesh
