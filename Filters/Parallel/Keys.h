// Names for points that are the same on every rank.
#ifndef RBFMesh_Keys_h
#define RBFMesh_Keys_h

#include "Core/mesh/partition.h"

namespace rbfmesh::filters {

/// The point array in which Extract Mesh Boundary gives the keys of a distributed mesh.
constexpr const char* KeyArrayName = "MeshPointKey";

inline PointKey KeyOfId(std::int64_t id) { return {static_cast<std::uint64_t>(id), 0}; }

/// Whether every used point has an id, and the ids are truly global. `ids` may be empty.
/// Collective.
bool CanServeAsKeys(const std::vector<std::int64_t>& ids, const Mesh& mesh, const Flags& used,
                    Communicator* ranks);

/// Keys from the points' positions. Those that coincide in one piece, as on a baffle, get different
/// keys, which the neighbouring pieces learn from the sides that they share. Collective.
std::vector<PointKey> KeysOfPositions(const Mesh& mesh, const std::vector<Index>& rim,
                                      Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
