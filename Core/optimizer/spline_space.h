// The coarse level's space: the unknowns are the moves of a CoarseSpace's free sites.
#pragma once

#include "Core/optimizer/coarse_space.h"
#include "Core/optimizer/search_space.h"

namespace rbfmesh {

/// The nodes are those of a simplex for each sample: its first stays, and the others move by the
/// spline's slope along each direction. A State's coordinates are the sites' moves. Every rank does
/// all of the work.
class SplineSpace final : public SearchSpace {
 public:
  /// `sizes` has the size of each simplex. In a plane, the sites move across `normal`. Keeps
  /// references to the first two.
  SplineSpace(const CoarseSpace& space, const std::vector<double>& sizes,
              const std::optional<Vec3>& normal);

  State origin() const;
  std::int64_t total_size() const override { return space_.free_count(); }
  State advance(const State& state, const Points& steps, double length) const override;
  double dot(const Points& a, const Points& b) const override;
  Points expand(const Points& steps) const override;
  Points reduce(Points& forces) const override;
  double step_size(const Points& steps) const override;
  void update_preconditioner(const Hessian& hessian, const HessianMix& mix,
                             int iterations) override;
  Points precondition(const Points& gradient) const override;

 private:
  Eigen::MatrixX3d allowed(Eigen::MatrixX3d moves) const;

  const CoarseSpace& space_;
  const std::vector<double>& sizes_;
  std::vector<Mat3> projectors_;
  Eigen::MatrixXd whitening_;  // of a Laplacian with about the energy's stiffness
};

}  // namespace rbfmesh
