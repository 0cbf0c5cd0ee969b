// Makes one point of the copies that the parts of a mesh have where they meet. The parts may be a
// file's zones, blocks in ParaView, or ranks' pieces.
#pragma once

#include <functional>
#include <limits>

#include "Core/support/disjoint_sets.h"
#include "Formats/mesh/rim.h"

namespace rbfmesh::formats {

/// For each point, a number for where it lies.
using Places = std::vector<std::uint64_t>;

/// The global id of a point that has none.
constexpr std::int64_t kNoId = std::numeric_limits<std::int64_t>::min();

/// Says that a part has a side at a place, and which of its points there the side uses.
struct SideClaim {
  std::uint64_t place;
  std::uint64_t side;
  std::int64_t part;
  std::int64_t point;
};

/// A claim for each side at each flagged point. part_of(cell) gives the part that a cell belongs
/// to, or kNone to leave it out.
std::vector<SideClaim> claim_sides(const Mesh& mesh, const Flags& flagged, const Places& places,
                                   const std::function<Index(Index)>& part_of);

/// Where a part has two points at one place, as on the two faces of a baffle, position cannot tell
/// which one a neighbouring part's point is. The side that the parts share can. Returns the claims
/// that name one point, in pairs.
std::vector<std::pair<SideClaim, SideClaim>> pair_by_shared_sides(std::vector<SideClaim> claims);

/// Joins the points of the rim that differ by rounding only. `locator` holds the rim's points.
void join_rim(const Mesh& mesh, const Rim& rim, const PointLocator& locator, DisjointSets& places);

/// Each is a point of its set.
Places places_of(DisjointSets& sets, Index points);

/// For each place, whether one part has two `distinct` points there. `parts` is by point.
Flags find_baffles(const std::vector<Index>& parts, const Places& places, const Flags& distinct);

struct PartedMesh {
  const Mesh& mesh;
  const Flags& ghost_cells;  ///< May be empty.
  // For each point:
  const Places& places;
  const std::vector<Index>& parts;
  const Flags& known;     ///< Whether its cells or its id can tell which side of a baffle it is on.
  const Flags& distinct;  ///< Whether its part may have a different point at the same place.
  const std::vector<std::int64_t>& global_ids;  ///< May be empty.
};

/// Joins the points at each place. At a baffle, it joins only those that a shared side or a global
/// id shows to be one.
DisjointSets join_parts(const PartedMesh& parted);

}  // namespace rbfmesh::formats
