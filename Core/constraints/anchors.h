// The points that a constraint may bind. Every rank knows them all, in the same order, so a
// constraint may tie points of any two ranks.
#pragma once

#include "Core/adapt_options.h"
#include "Core/domain/domain.h"

namespace rbfmesh {

/// Where `key` is among the ordered `keys`, or kNone.
Index place_of_key(const std::vector<PointKey>& keys, const PointKey& key);

/// The given points of all ranks, once each, ordered by key.
struct GivenPoints {
  std::vector<PointKey> keys;
  Points rest;
  Points targets;
};

/// Collective. Throws InvalidInput for targets that are missing, not finite, out of range or in
/// conflict.
GivenPoints gather_given(const Domain& domain, const Targets& targets);

/// The boundary's points in its order, then the given and rigid points inside the mesh.
struct AnchorSet {
  /// Collective. Keeps a reference to the domain's partition.
  AnchorSet(const Domain& domain, const GivenPoints& given,
            const std::vector<std::int64_t>& rigid_cells);

  Index size() const { return count(rest); }
  /// Whether this rank answers for an anchor.
  bool is_own(Index anchor) const {
    return mesh_points[anchor] != kNone && partition->owns_point(mesh_points[anchor]);
  }
  /// `rest`, with the given points at their targets.
  Points with_targets(const Points& targets) const;

  /// Collective. For each anchor, what value(its mesh point) gives on the rank that owns it.
  template <class Value>
  auto gather(const Value& value) const {
    std::vector<decltype(value(0))> values(rest.size());
    parallel_for(
        size(),
        [&](Index anchor) {
          if (is_own(anchor)) values[anchor] = value(mesh_points[anchor]);
        },
        256);
    if (partition->ranks() == nullptr) return values;
    decltype(values) own;
    for (Index anchor = 0; anchor < size(); ++anchor) {
      if (is_own(anchor)) own.push_back(values[anchor]);
    }
    own = all_gather(partition->ranks(), std::move(own));
    for (Index k = 0; k < count(own); ++k) values[by_owner[k]] = own[k];
    return values;
  }
  Points positions_in(const Points& points) const {
    return gather([&](Index point) -> Vec3 { return points[point]; });
  }
  /// Writes each anchor's position to its mesh point.
  void scatter(const Points& positions, Points& points) const;

  const Partition* partition;
  Points rest;
  std::vector<Index> mesh_points;  ///< Each one's place on this rank, or kNone.
  std::vector<Index> of_point;     ///< For each point on this rank, its anchor or kNone.
  std::vector<Index> by_owner;     ///< The anchors that rank 0 owns, then those of rank 1, ...
  std::vector<Index> order;        ///< All anchors, in an order that no numbering changes.
  std::vector<Index> of_given;     ///< For each of the GivenPoints.
  Flags is_given;
  double rounding;     ///< Of the boundary's coordinates; see rounding_of().
  Lists rigid_bodies;  ///< The anchors of each.
};

}  // namespace rbfmesh
