// How many threads a rank should run.
#ifndef RBFMesh_Threads_h
#define RBFMesh_Threads_h

#include <optional>

#include "Core/support/communicator.h"

namespace rbfmesh::filters {

/// This rank's share of the cores that it may use, which other ranks on the same machine may have
/// been given too. Nothing in a serial job, which uses them all. Collective.
std::optional<int> ShareOfCores(Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
