// Where the parts of a mesh, be they blocks or ranks' pieces, may meet.
#ifndef RBFMesh_Seams_h
#define RBFMesh_Seams_h

#include <functional>

#include "Formats/mesh/rim.h"

namespace rbfmesh::filters {

/// Says that a part has a side at a place, and which of its points there the side uses.
struct SideClaim {
  std::uint64_t Place;
  std::uint64_t Side;
  std::int64_t Part;
  std::int64_t Point;
};

/// A claim for each side at each flagged point. places[p] names where point p lies, and
/// partOf(cell) gives the part that a cell belongs to, or kNone to leave it out.
std::vector<SideClaim> ClaimSides(const Mesh& mesh, const Flags& flagged,
                                  const std::vector<std::uint64_t>& places,
                                  const std::function<Index(Index)>& partOf);

/// Where a part has two points at one place, as on the two faces of a baffle, position cannot tell
/// which one a neighbouring part's point is. The side that the parts share can. Returns the claims
/// that name one point, in pairs.
std::vector<std::pair<SideClaim, SideClaim>> PairBySharedSides(std::vector<SideClaim> claims);

}  // namespace rbfmesh::filters

#endif
