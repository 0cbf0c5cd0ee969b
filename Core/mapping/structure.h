// The points of a structural model, and the directions in which they extend round each.
#pragma once

#include "Core/derivative/arguments.h"
#include "Core/rbf/sites.h"
#include "Core/support/rotation.h"

namespace rbfmesh {

/// A beam extends in one direction, a shell in two and a solid in three. Points may be dense along
/// ribs that are far apart, so each direction is found at the least scale that has it.
class Structure {
 public:
  /// Along a direction: a sum of the differences from a site to others, of length about 1.
  struct Tangent {
    Index site;
    Vec3 rest;
  };

  /// Points at one place become one site. There must be some, and their mean is the origin.
  explicit Structure(const Points& points) : Structure(PointTree(points)) {}

  const Sites& sites() const { return sites_; }
  const PointTree& tree() const { return tree_; }
  /// The mean over each site's points, and the transpose of that.
  Points at_sites(const Points& values) const { return copies_.means(values); }
  Points shares(const Points& sums) const { return copies_.shares(sums); }

  /// For each of `points`, the nearest place on the structure; it varies smoothly with the point.
  /// With `nearby`, only directions among a site's nearest neighbours count.
  Points feet(const Points& points, bool nearby) const;

  /// Projects on the line or plane of a thin structure. A spline through its points as they are
  /// would take their slight camber for a coordinate.
  Points flattened(const Points& points) const;
  /// Whether that moves any site by more than rounding.
  bool is_cambered() const;

  /// The tangents of site k are those from first_tangent(k) up to first_tangent(k + 1).
  Index first_tangent(Index site) const { return first_tangents_[site]; }
  const std::vector<Tangent>& tangents() const { return tangents_; }
  /// What each tangent becomes for sites at `positions`, and the transpose of that.
  Points tangents_at(const Points& positions) const;
  Points forces_of(const Points& on_tangents) const;
  /// Whether some site has no second tangent, so that displacements do not tell its twist.
  bool is_line() const;

  /// The sites, each with a neighbour that comes before it, or with itself if it is the first.
  const std::vector<std::pair<Index, Index>>& walk() const { return walk_; }

 private:
  explicit Structure(const PointTree& points);
  void find_directions();
  void find_flattening();
  void find_walk(const Lists& neighbours);

  ListedPoints copies_;
  Sites sites_;
  PointTree tree_;
  std::vector<Mat3> near_spans_, spans_;  // projectors on each site's directions
  Mat3 flattening_ = Mat3::Identity();
  std::vector<Index> first_tangents_{0};
  std::vector<Tangent> tangents_;
  Lists ends_;                   // of each tangent's differences
  std::vector<double> weights_;  // of each of those
  std::vector<std::pair<Index, Index>> walk_;
};

}  // namespace rbfmesh
