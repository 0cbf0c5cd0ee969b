// Works out the Guide of each corner and edge of the facets that are on the target.
#pragma once

#include <map>

#include "Core/curving/coverage.h"
#include "Core/curving/guide.h"

namespace rbfmesh {

class Guides {
 public:
  /// Keeps references to all three.
  Guides(const Wall& wall, const Target& target, const Coverage& coverage, double feature_angle);

  /// The wall's points that are corners of facets on the target.
  const std::vector<Index>& vertices() const { return vertices_; }
  /// For one of those, by its place among them.
  const Guide& of_vertex(Index k) const { return of_vertex_[k]; }
  /// For the nodes inside a facet, or along one of the wall's hinges. The anchor is yet to be set.
  Guide of_facet(Index facet) const;
  Guide of_hinge(Index hinge) const;
  /// Whether a hinge follows a sharp edge of the target, or is where the target's part of the wall
  /// ends.
  bool is_line(Index hinge) const;

 private:
  Guide of_facets(Span<Index> facets) const;
  Wedge wedge(const Hinge& hinge) const;
  double crease_reach(const Hinge& hinge) const;
  bool follows_crease(const Hinge& hinge, double feature_angle) const;
  void assign_corners(double feature_angle);

  const Wall& wall_;
  const Target& target_;
  const Coverage& coverage_;
  Points flat_normals_;            // for each patch; zero unless it is flat
  std::map<Index, Track> tracks_;  // of the curved patches that stay and meet the target
  Flags on_crease_;                // for each hinge
  std::vector<Index> vertices_;
  std::vector<Guide> of_vertex_;
};

}  // namespace rbfmesh
