// The single steps by which a line of edges is followed through a mesh.
#pragma once

#include "Core/adapt_options.h"
#include "Core/domain/domain.h"

namespace rbfmesh {

/// From a point to a neighbour.
using Edge = std::pair<Index, Index>;

/// For a mesh of straight cells, on one rank. Keeps a reference to `domain`.
class LineSteps {
 public:
  /// A mesher's layers end at about half of the width of their wall's faces.
  static constexpr double kThin = 0.6;

  LineSteps(const Domain& domain, const AdaptOptions& options);

  /// The edges that rise from each corner of a boundary facet, if its cell is a prism over it; or
  /// else none.
  std::vector<Edge> rising_in_prism(Index facet) const;
  /// Those that rise steeply from its corners, and are thin against it, if they span its cell.
  std::vector<Edge> rising_thinly(Index facet) const;
  /// About the lesser of a facet's extents; in a case one cell thick, the other.
  double width(Index facet) const;

  /// The one neighbour of the edge's end that shares no cell with the edge; or else kNone.
  Index across(const Edge& edge) const;
  /// The neighbour straight ahead, if the way there is thin against `width`; or else kNone.
  Index thinly_ahead(const Edge& edge, double width) const;
  /// The edges that are opposite it in a loop of four.
  std::vector<Edge> beside(const Edge& edge) const;

  /// The first place in a line where it follows the boundary round a corner, however blunt, which
  /// sliding would cut off; or else kNone.
  Index first_kink(const std::vector<Index>& line) const;

  /// Whether `point` stays on its patches and in its regions when it moves towards `other`.
  bool may_move(Index point, Index other) const;
  /// Whether the end of an edge may move back along it, and on to some neighbour ahead.
  bool is_open(const Edge& edge) const;
  /// The smooth or named patches that a point is on.
  Span<Index> patches_of(Index point) const;
  Index patch_count() const { return patches_.count; }

 private:
  std::vector<Index> corners(Index facet) const;
  Vec3 way(const Edge& edge) const {
    return domain_.rest()[edge.second] - domain_.rest()[edge.first];
  }

  const Domain& domain_;
  Lists neighbours_;  // along edges, in increasing order
  Patches patches_;
  std::vector<Index> places_;  // of each point in the boundary, or kNone
};

}  // namespace rbfmesh
