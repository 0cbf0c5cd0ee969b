// Lays a design on a mesh in the pipeline.
#ifndef RBFMesh_DesignOnMesh_h
#define RBFMesh_DesignOnMesh_h

#include "Filters/Files/PatchChoice.h"
#include "Jobs/design/design_targets.h"

namespace rbfmesh::filters {

/// The field array that holds the design which made a mesh, as JSON.
constexpr const char* DesignFieldName = "Design";

/// A selection's points are counted as in the solver's file, or else through all the blocks.
/// Collective. Throws InvalidInput.
jobs::DesignTargets LayDesign(const jobs::Design& design, const PatchSearch& mesh);

}  // namespace rbfmesh::filters

#endif
