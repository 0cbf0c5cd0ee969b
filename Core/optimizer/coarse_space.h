// A few hundred smooth motions of the space between the boundaries, whatever the mesh's size.
//
// They are the cardinal functions of one small thin-plate spline. Its sites lie on the boundary and
// inside, the further apart the further they are from a small body. Those inside are free, and so
// are those on a flat slip surface, within it. Gradients are taken at several samples a site,
// each of which is a point of the mesh.
#pragma once

#include "Core/constraints/constraint_map.h"
#include "Core/rbf/thin_plate.h"

namespace rbfmesh {

/// Follows from the mesh at rest and from which points are held. But for `stencils`, it is the
/// same on every rank.
struct CoarseSpace {
  /// A field's slope along each direction at a sample, which is at `point`, gains `slope` times the
  /// field's difference from there to `node`.
  struct Weight {
    Index sample, point, node;
    Vec3 slope;
  };

  /// Collective. `sites` are the anchors on which the interpolant has sites, in an order that no
  /// numbering changes. For its first, held ones, `bodies` has the connected part and `spacings`
  /// the size of the cells. Empty for a shell, and where the boundary leaves no room for free
  /// sites.
  static std::optional<CoarseSpace> find(const Domain& domain, const ConstraintMap& map,
                                         const std::vector<Index>& sites, std::vector<Index> bodies,
                                         const std::vector<double>& spacings);

  int dimension() const { return count(directions); }
  Index free_count() const { return count(projectors); }
  Index sample_count() const { return static_cast<Index>(slopes.cols()) / dimension(); }
  /// The upper triangular W for which W W^T is the inverse of slopes diag(weights) slopes^T; empty
  /// if that is singular.
  std::optional<Eigen::MatrixXd> whitening_for(const Eigen::VectorXd& weights) const;

  Points sites;                  ///< The free ones first.
  std::vector<Mat3> projectors;  ///< On the moves that each free site may make.
  Points directions;  ///< Orthonormal. There are two in a plane or a mesh one cell thick.
  ThinPlateSolver solver;
  Eigen::MatrixXd
      slopes;  ///< Of the cardinal functions. Shape: free sites x (samples x directions).
  Eigen::MatrixXd whitening;     ///< For weights of 1.
  std::vector<Weight> stencils;  ///< Of the samples that this rank owns.
};

}  // namespace rbfmesh
