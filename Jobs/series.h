// The numbered files of a motion in time.
#pragma once

#include "Formats/io/transaction.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// The file for one `time` of the series `path`: for wing.su2, wing_00000.su2 and so on, in the
/// order in which the times first come. Stages their index, wing.su2.series, which is JSON in
/// ParaView's layout. Throws WriteError.
fs::path add_step(const fs::path& path, double time, formats::Transaction& transaction);

}  // namespace rbfmesh::jobs
