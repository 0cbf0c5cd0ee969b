// Where the parts of a mesh, be they blocks or ranks' pieces, may meet.
#ifndef RBFMesh_Seams_h
#define RBFMesh_Seams_h

#include <functional>

#include "Core/mesh/mesh.h"

namespace rbfmesh::filters {

/// The points on the sides that have one cell only, and perhaps a few others between them.
struct Rim {
  std::vector<Index> Points;
  /// For each, how near another point must be to count as the same: within rounding, and far nearer
  /// than any other node of its cells.
  std::vector<double> Tolerances;
};

/// The distance that rounding to single precision, or to text, may put between two copies of a
/// point whose coordinates go up to `reach`.
inline double RoundingAt(double reach) { return 1e-6 * reach; }

Rim FindRim(const Mesh& mesh, double reach);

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
