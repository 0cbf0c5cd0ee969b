// The optimiser's fine level: minimises the energy round the cells that are still poor, untangling
// them first if need be.
//
// With no good shape given there is one local pass, whose goal is a little above the worst cell. A
// given one is first pursued in full, as far out as that takes. That spreads the effort over all
// cells below it, so local passes then lift the worst; else a higher goal could leave a worse cell.
#pragma once

#include "Core/methods/recorder.h"
#include "Core/optimizer/mesh_minimum.h"
#include "Core/optimizer/newton.h"
#include "Core/optimizer/safeguard.h"

namespace rbfmesh {

/// Collective. Whether any cell is below the first goal.
bool needs_fine_level(const Problem& problem, const RatedMesh& rated);

class FineLevel {
 public:
  /// Collective. Records its steps, and makes the last the one to go on with. If no valid mesh is
  /// found, that is the try with the fewest inverted cells. `rated` is that of `now`, or null.
  /// `guesses` are the moves() of a similar job, or empty. Keeps a reference to `problem`.
  FineLevel(const Problem& problem, Recorder& recorder, Snapshot& now, Rated rated,
            const std::vector<Points>& guesses, const Budget& budget);

  bool converged() const { return converged_; }
  /// Whether no cell was poor enough to start any work.
  bool is_idle() const { return passes_.empty(); }
  /// Of its first pass.
  double goal() const { return goal_; }
  /// Of each point, in each pass.
  std::vector<Points> moves() const;
  /// The change of its result, for that of the mesh that it was given. The tape refers to this
  /// object.
  Variation differentiate(Tape& tape, const WarpDerivative& warp, Variation points) const;

 private:
  struct Pass {
    Rated before, after;
    double goal_rate;       // by the worst shape before
    Couplings goal_slopes;  // by the points before, in other ways
    MeshMinimum minimum;
  };

  const Problem& problem_;
  std::vector<Pass> passes_;
  std::optional<Safeguard> safeguard_;
  double goal_ = 0;
  bool converged_ = true;
};

}  // namespace rbfmesh
