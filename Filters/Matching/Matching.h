// Turns a deformed boundary into targets for the points of a mesh.
#ifndef RBFMesh_Matching_h
#define RBFMesh_Matching_h

#include "Core/adapt_options.h"
#include "Filters/Matching/MeshIndex.h"

namespace rbfmesh::filters {

struct Match {
  Targets
      Goals;  ///< In order of the mesh's points, once each, and equal on all ranks that list one.
  Json::Value Figures;  ///< The report's key "matching".
  std::vector<std::string> Warnings;
  std::vector<NamedPatch> Sliding{};  ///< What must give way to them.
};

/// Takes the first way that applies, or the one that `array` picks unless it is empty.
/// Collective. Throws InvalidInput.
Match MatchBoundary(MeshIndex& mesh, const Blocks& meshBlocks, const Blocks& boundary,
                    const std::string& array);

}  // namespace rbfmesh::filters

#endif
