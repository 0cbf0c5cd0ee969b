// Points that every rank knows, in the same order.
#pragma once

#include "Core/mesh/boundary.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

struct ReplicatedPoints {
  Index size() const { return count(rest); }

  /// Collective. For each, what value(its mesh point) gives on the rank that answers for it.
  template <class Value>
  auto gather(const Value& value) const {
    std::vector<decltype(value(0))> values(rest.size());
    parallel_for(
        size(),
        [&](Index k) {
          if (is_own[k]) values[k] = value(mesh_points[k]);
        },
        256);
    if (partition->ranks() == nullptr) return values;
    decltype(values) own;
    for (Index k = 0; k < size(); ++k) {
      if (is_own[k]) own.push_back(values[k]);
    }
    own = all_gather(partition->ranks(), std::move(own));
    for (Index k = 0; k < count(own); ++k) values[by_owner[k]] = own[k];
    return values;
  }
  Points positions_in(const Points& points) const {
    return gather([&](Index point) -> Vec3 { return points[point]; });
  }
  /// Writes each one's position to its mesh point.
  void scatter(const Points& positions, Points& points) const {
    parallel_for(size(), [&](Index k) {
      if (mesh_points[k] != kNone) points[mesh_points[k]] = positions[k];
    });
  }
  /// Collective. Sets the last two members from the others.
  void index(Index mesh_size) {
    of_point.assign(mesh_size, kNone);
    by_owner.clear();
    for (Index k = 0; k < size(); ++k) {
      if (mesh_points[k] != kNone) of_point[mesh_points[k]] = k;
      if (is_own[k]) by_owner.push_back(k);
    }
    by_owner = all_gather(partition->ranks(), std::move(by_owner));
  }

  const Partition* partition;
  Points rest;
  std::vector<Index> mesh_points;  ///< Each one's place on this rank, or kNone.
  Flags is_own{};                  ///< Whether this rank answers for it.
  std::vector<Index> of_point{};   ///< For each point on this rank, its place here or kNone.
  std::vector<Index> by_owner{};   ///< Those that rank 0 answers for, then those of rank 1, ...
};

/// Collective. Where each point of some facets is, given the `points` of this rank's mesh.
inline Points positions_of(const Boundary& facets, const Partition& partition,
                           const Points& points) {
  ReplicatedPoints all{&partition, facets.points, facets.mesh_points};
  for (const Index point : all.mesh_points)
    all.is_own.push_back(point != kNone && partition.owns_point(point));
  all.index(count(points));
  return all.positions_in(points);
}

}  // namespace rbfmesh
