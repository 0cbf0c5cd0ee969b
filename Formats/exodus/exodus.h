// Exodus II files, in classic netCDF or HDF5.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Side sets, node sets and blocks of shells or beams give the patches. One with no name goes by
/// "surface_3", "nodelist_3" or "block_3", as in ParaView.
SolverMesh read_exodus(const fs::path& path);

}  // namespace rbfmesh::formats
