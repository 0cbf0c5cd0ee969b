// The optimiser's last pass: it moves the points round cells that exceed their bounds.
//
// Its energy is the LimitTerm and the regularisation, with the distortion only as a barrier against
// collapse. So it costs one look at the cells, and moves nothing, far from the limits.
#pragma once

#include "Core/methods/recorder.h"
#include "Core/optimizer/mesh_minimum.h"
#include "Core/optimizer/newton.h"
#include "Core/optimizer/safeguard.h"

namespace rbfmesh {

class LimitPass {
 public:
  struct Trial {
    int steps;
    /// Collective, or null. If it refuses a mesh, it marks the cells at fault, and the points round
    /// those are put back.
    std::function<std::optional<Flags>(const Snapshot&)> objects;
    /// Whether it frees only the nodes of the cells that exceed a bound, and their neighbours. The
    /// mesh may then jump with its input.
    bool is_local = false;
    /// If set, it frees even the cells that are distorted already, this much.
    std::optional<Freedom> freedom{};
    bool holds_boundary = false;
  };

  /// Collective. Records its result, and puts it in the place of `now`, which must have no inverted
  /// cell. `guess` is the moves() of a similar job, or empty. Keeps references to the first two.
  LimitPass(const Problem& problem, const CellBounds& bounds, Recorder& recorder, Snapshot& now,
            const Points& guess, const Budget& budget,
            const Trial& trial = {kTuning.most_steps, {}, false, {}, false});

  bool converged() const { return converged_; }
  /// Whether it has moved no point.
  bool is_idle() const { return !safeguard_; }
  /// For a trial that may object, the share that it has taken off the sum of the squared excesses.
  double gain() const { return gain_; }
  /// Of each point; empty if it is idle.
  const Points& moves() const { return moves_; }
  /// The change of its result, for that of the mesh that it was given. The tape refers to this
  /// object.
  Variation differentiate(Tape& tape, const WarpDerivative& warp, Variation points) const;

 private:
  /// Returns the points; none if none may move.
  Points solve(const Points& guess, int steps, const Budget& budget);

  const Problem& problem_;
  Rated shapes_;  // of the mesh that it was given
  std::optional<MeshMinimum> minimum_;
  std::optional<Safeguard> safeguard_;
  Points moves_;
  double gain_ = 0;
  bool converged_ = true;
};

}  // namespace rbfmesh
