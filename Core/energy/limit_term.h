// The term that keeps cells within their bounds: the sum of e^3 / (1 + e) over their excesses e.
#pragma once

#include "Core/energy/cell_bounds.h"
#include "Core/energy/energy.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// It remembers its work at the last offsets, so it must be called by one thread at a time.
class LimitTerm : public EnergyTerm {
 public:
  /// `start` has an entry for each point of the mesh. The first nodes are the `node_points`, and
  /// some are `movable`. Keeps references to all but `movable`.
  LimitTerm(const CellBounds& bounds, const Partition& partition, const Points& start,
            const Orientation& orientation, const std::vector<Index>& node_points,
            const Flags& movable);

  EnergyValue add_gradient(const Points& offsets, Points& forces, Flags& active) const override;
  /// While it is damped, far from the minimum, it has the Gauss-Newton part alone.
  void add_product(const TermPoint& at, const HessianMix& mix, const Points& moves,
                   Points& forces) const override;
  /// Gives the Gauss-Newton part alone.
  void add_hessian(const TermPoint& at, const HessianMix& mix, HessianSink& sink) const override;

  /// How the gradient changes with those of the mesh's `points` that are no nodes. The tape refers
  /// to this object and to `offsets`.
  Variation differentiate(Tape& tape, const Points& offsets, Variation points) const;

 private:
  struct Found {
    Points offsets;
    std::vector<Excesses> groups;
    std::vector<Points> weights;  // for each group, the energy's derivative by each entry
  };

  const Found& found_at(const Points& offsets) const;
  /// Calls add(point, force) for the Hessian times move(point).
  template <class Move, class Add>
  void multiply(const Points& offsets, double blend, const Move& move, const Add& add) const;

  const CellBounds& bounds_;
  const Partition& partition_;
  const Points& start_;
  const Orientation& orientation_;
  const std::vector<Index>& node_points_;
  std::vector<Index> nodes_;  // for each point, or kNone
  CellBounds::Scope scope_;
  mutable Points point_offsets_;
  mutable Found found_;
};

}  // namespace rbfmesh
