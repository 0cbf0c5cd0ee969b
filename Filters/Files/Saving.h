// Writes a mesh in the pipeline as a solver's file.
#ifndef RBFMesh_Saving_h
#define RBFMesh_Saving_h

#include "Filters/Files/Origin.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {

/// The file that the mesh came from with the mesh's points, or a new file if its cells are
/// others. The first rank writes, and all get the report. Collective.
Report SaveMesh(const Blocks& mesh, Origin& origin, const std::string& path,
                const formats::WriteOptions& options, Communicator* ranks);

}  // namespace rbfmesh::filters

#endif
