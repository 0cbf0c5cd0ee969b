// The map between the unknowns of a minimisation and the nodes of the cells that they move.
#pragma once

#include "Core/constraints/placement.h"
#include "Core/optimizer/search_space.h"

namespace rbfmesh {

/// The unknowns are the steps of this rank's inner points, its halo included, and then those of the
/// anchors of all ranks. The nodes are those inner points, the cells' other points, and the centres
/// of polytopes. All calls are collective, and keep the copies of an unknown equal.
///
/// A State's coordinates are the positions of all anchors.
class Unknowns : public SearchSpace {
 public:
  struct Link {
    Index unknown;
    const Mat3* weight;  ///< Null for the identity.
  };

  /// `movable` is the same for all copies of a point. The points of a shell stay on the surface
  /// that they have in `start`. Keeps references to the first three.
  Unknowns(const Domain& domain, const Placement& placement, const Points& start,
           const Orientation& orientation, Flags movable, Sampling sampling);

  Index size() const { return count(projectors_); }
  /// With its nodes numbered as they are here, and its pieces in their order.
  const SampledMesh& samples() const { return samples_; }
  const std::vector<Index>& node_points() const { return points_; }
  /// For each node, whether an unknown moves it.
  const Flags& movable() const { return movable_; }
  /// For each node that is a point, whether all its cells are on this rank.
  const Flags& complete() const { return complete_; }
  /// `points` at the nodes.
  Points at_nodes(const Points& points) const;

  /// `points` satisfies the constraints.
  State state_at(const Points& points) const;
  Points points_at(const State& state) const { return points_at(state, start_); }
  /// Points that are no unknowns are where `others` has them.
  Points points_at(const State& state, const Points& others) const;
  /// The steps that make about these `moves` of the mesh's points. Rigid bodies get none.
  Points steps_for(const Points& moves) const;
  /// Of all ranks, once each.
  std::int64_t total_size() const override;
  State advance(const State& state, const Points& steps, double length) const override;

  /// Sets the links, for the calls that follow.
  void linearize(const State& state) override;
  /// For a node that is a point.
  Span<Link> links(Index node) const {
    return {links_.data() + link_starts_[node],
            static_cast<std::size_t>(link_starts_[node + 1] - link_starts_[node])};
  }
  /// On the steps of an unknown that have an effect; null for all.
  const Mat3* projector(Index unknown) const { return projectors_[unknown]; }
  const Mat3* centre_projector() const { return plane_ ? &*plane_ : nullptr; }
  /// Whether an unknown has no effect along an axis, wherever it gets to. From size() on, the
  /// centres.
  bool is_always_idle(Index unknown, int axis) const;
  /// Whether this rank may see too few of the points that an unknown moves to pin it down.
  bool is_seen_in_part(Index unknown) const {
    return unknown >= inner_ && unknown < size() && in_part_[unknown - inner_];
  }
  Points expand(const Points& steps) const override;
  Points reduce(Points& forces) const override;
  std::vector<Mat3> curvatures(const State& state, const Points& forces) const override;

  double dot(const Points& a, const Points& b) const override;
  /// Sets each unknown to the sum over its copies.
  void add_copies(Points& values) const;

 private:
  void freeze_anchors(Flags& movable);
  void bind_to_shell(Flags& movable);
  void number_nodes(const Flags& movable);
  void set_centres(Points& vectors) const;
  void share(Points& values, bool add) const;
  void sum_anchors(Points& values) const;
  SlipSurface::Foot shell_foot(Index node, const Vec3& offset, const Vec3& step) const;

  const Domain& domain_;
  const Placement& placement_;
  const Points& start_;
  SampledMesh samples_;
  std::vector<Index> points_;  // of the nodes
  Index inner_ = 0;
  Flags movable_, complete_;
  Lists centres_of_node_;
  std::vector<Index> anchors_;     // of the unknowns after the inner points
  Flags in_part_;                  // for each of those
  std::vector<Index> unknown_of_;  // for each anchor, or kNone

  std::optional<Mat3> plane_;
  std::optional<SlipSurface> shell_;
  Points lifts_;  // of the nodes of curved cells above the shell's corner triangles
  std::vector<SlipSurface::Foot> shell_feet_;

  Linearization anchor_links_;
  std::vector<std::int64_t> link_starts_;
  std::vector<Link> links_;
  std::vector<const Mat3*> projectors_;
  mutable Points by_point_;
};

}  // namespace rbfmesh
