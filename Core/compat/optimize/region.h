// The energy of the part of a mesh that is being worked on, as a function of its free points.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/optimize/descent.h"
#include "Core/optimize/multigrid.h"
#include "Core/optimize/workspace.h"

namespace rbfmesh {

/// Under a Partition each rank holds the free points of its cells and halo, and all calls are
/// collective. The preconditioner is then the sum of each rank's own, which overlap in the halo.
class [[deprecated]] Region : public Objective {
 public:
  /// `free` marks the points to move. The energy is that of `cells`; by default, of all that use
  /// one of those points. The first two must outlive this object.
  Region(const Workspace& workspace, const Standing& start, const Flags& free, Sampling sampling,
         const Flags& cells = {});

  /// The free points of `points`.
  Points gather(const Points& points) const;
  void scatter(const Points& x, Points& points) const;
  /// The work of one evaluation over all ranks; see SampledMesh::work().
  double work() const { return work_; }
  /// The same of update_preconditioner(), which grows with the square of a cell's nodes.
  double preconditioner_work() const { return work_ * std::max(5.0, most_nodes_ / 4); }

  void set_density(const Density& density) { density_ = density; }
  /// Rebuilds the preconditioner for the density, at the `x` last evaluated.
  void update_preconditioner();
  /// The sum, least determinant and worst distortion of the last evaluation.
  const PieceEnergy& totals() const { return totals_; }

  double evaluate(Points& x, Points& gradient) override;
  Points precondition(const Points& gradient) const override;
  double dot(const Points& a, const Points& b) const override;

 private:
  void renumber(const Flags& free, const Points& start);
  void link_nodes();
  void project(Points& vectors) const;
  /// Makes copies of a free point's vector equal to its owner's, or to the sum of all.
  void share(Points& vectors, bool add) const;
  Configuration configuration() const;

  const Workspace& workspace_;
  const Partition& partition_;
  const Orientation& orientation_;
  Density density_;
  // Nodes here are numbered: free points, then centres, then points that stay.
  SampledMesh samples_;
  std::vector<Index> free_points_;
  Index unknowns_ = 0;  // free points and centres
  Points rest_, current_;
  std::vector<Index> bound_;               // free points that slide
  std::vector<Eigen::Matrix3d> tangents_;  // for each of those, at the last evaluation
  Flags left_out_;  // unknowns at the halo's edge, whose stiffness is not all known here
  Points forces_;   // on each node of each piece
  Lists forces_of_node_;
  Lists centres_of_point_;
  double work_;
  double most_nodes_ = 0;  // of a piece, over all ranks
  bool stiff_;             // whether couplings are such that multigrid would do poorly
  PieceEnergy totals_;
  Lists pattern_;
  std::unique_ptr<Multigrid> preconditioner_;
  mutable Points by_mesh_point_;
};

}  // namespace rbfmesh
