// Carries the edges between paired faces. In a plane it carries the faces themselves, as curves.
#pragma once

#include "Core/fitting/chain_map.h"
#include "Core/fitting/pairing.h"

namespace rbfmesh {

/// A place where the two shapes differ in topology.
struct Mismatch {
  Vec3 place;
  bool is_on_target;  ///< Or else on the old shape.
  double size;        ///< The length of the edge.
  const char* cause;  ///< A clause, for a message.
};

class EdgeMap {
 public:
  /// A point of one of the old shape's edges.
  struct Place {
    Index edge;
    double distance;  ///< Along it.
  };

  /// Keeps references to the first two. With `is_mesh`, the old edges run through the nodes.
  EdgeMap(const Brep& from, const Brep& to, const BodyAlignment& alignment, const Pairing& pairing,
          const Landmarks& landmarks, bool is_mesh);

  /// Where `point` is on an edge, if it is within `reach` of one whose simplex `accept` takes.
  std::optional<Place> find(const Vec3& point, double reach,
                            const std::function<bool(Index)>& accept) const;
  /// The old shape's point there, nearest to `query` if that is given; and where it goes.
  std::array<Brep::Foot, 2> carry(const Place& place, const std::optional<Vec3>& query) const;

  double length(Index edge) const { return maps_[edge].from.length(); }
  /// One of those that it bounds.
  Index pair_of(Index edge) const { return pairs_of_edge_[edge][0]; }
  Index size() const { return count(maps_); }

  Lists of_pair;  ///< The edges round each pair of faces.
  std::vector<Mismatch> mismatches;

 private:
  Brep::Foot foot_on(int side, const ChainMap& map, const Chain::Place& near,
                     const Vec3& query) const;
  Index simplex_of(int side, const Chain& chain) const;
  void compare_bends(const ChainMap& map, const Pairing& pairing);
  void compare_ends();

  std::array<const Brep*, 2> shapes_;
  double rounding_, widest_sag_ = 0;
  std::vector<ChainMap> maps_;
  Lists pairs_of_edge_;
  std::vector<double> sags_;
  std::optional<FacetTree> tree_;
  std::vector<std::pair<Index, Index>> segments_;  // each one's edge, and its place in that
};

}  // namespace rbfmesh
