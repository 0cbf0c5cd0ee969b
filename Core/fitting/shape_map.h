// The correspondence between two shapes: bodies, then faces, then edges, then all points.
#pragma once

#include "Core/fitting/edge_map.h"

namespace rbfmesh {

class ShapeMap {
 public:
  /// A point on the old shape or near it.
  struct Node {
    Vec3 point;
    Index simplex;  ///< The old shape's, which it is over.
  };
  struct Image {
    Vec3 point;
    Index pair = kNone;  ///< kNone if its face has no partner, so that it has no image.
    bool is_on_edge = false;
  };

  /// Keeps references to both shapes, and turns the normals of `to`. With `is_mesh`, the old shape
  /// is the mesh's own boundary.
  ShapeMap(const Brep& from, Brep& to, Landmarks landmarks, const Vec3& plane_normal, bool is_mesh);

  /// Each node keeps its offset from the old shape, unless that is within `rounding`; and its very
  /// bits, if its image is that near to it. It may be on an edge of the simplices that have the
  /// same entry in `owners` as its own.
  std::vector<Image> carry(const std::vector<Node>& nodes, const std::vector<Index>& owners,
                           double rounding) const;
  const Pairing& pairing() const { return pairing_; }
  const std::vector<Mismatch>& mismatches() const { return edges_.mismatches; }
  /// The new shape's simplices in a pair.
  Span<Index> new_simplices(Index pair) const { return members_[1][pair]; }

 private:
  const Brep &from_, &to_;
  Landmarks landmarks_;
  bool is_mesh_;
  BodyAlignment alignment_;
  Pairing pairing_;
  EdgeMap edges_;
  std::array<Lists, 2> members_;
};

}  // namespace rbfmesh
