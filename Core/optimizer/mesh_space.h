// The fine level's space: each point of the mesh that may move is an unknown.
#pragma once

#include "Core/linear/block_multigrid.h"
#include "Core/optimizer/unknowns.h"

namespace rbfmesh {

/// Its preconditioner is the sum of each rank's own, which overlap in the halo.
class MeshSpace final : public Unknowns {
 public:
  /// `lengths` has the size of the cells at each point. Keeps a reference to it.
  MeshSpace(const Domain& domain, const Placement& placement, const Points& start,
            const Orientation& orientation, Flags movable, Sampling sampling,
            const std::vector<double>& lengths)
      : Unknowns(domain, placement, start, orientation, std::move(movable), sampling),
        partition_(domain.partition),
        lengths_(lengths) {}

  double step_size(const Points& steps) const override;
  void update_preconditioner(const Hessian& hessian, const HessianMix& mix,
                             int iterations) override;
  Points precondition(const Points& gradient) const override;

 private:
  const Partition& partition_;
  const std::vector<double>& lengths_;
  Lists pattern_;
  BlockMultigrid preconditioner_;
  double effort_ = 1;
};

}  // namespace rbfmesh
