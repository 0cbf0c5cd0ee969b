// The points of the patches that a user names.
#ifndef RBFMesh_PatchChoice_h
#define RBFMesh_PatchChoice_h

#include "Core/mesh/boundary.h"
#include "Filters/Files/Origin.h"
#include "Filters/Import/ImportedMesh.h"
#include "Jobs/motions/patch_description.h"
#include "Jobs/motions/picking.h"

namespace rbfmesh::filters {

/// A mesh, and where the names of its patches come from.
struct PatchSearch {
  const Blocks& Input;
  const Numbering& Numbers;
  const Partition& Share;
  const Mesh& Cells;
  const Boundary& Outside;
  Origin& Source;
  jobs::PatchIndex& Unnamed;
};

// A name is that of a block, or else one that the solver's file knows, or else a pattern of blocks
// or what the PatchIndex knows. Both are collective, and throw InvalidInput, listing the names that
// there are.

/// The points of the patches.
jobs::PickedPoints PickPoints(const std::vector<std::string>& wanted, const PatchSearch& mesh);

/// The boundary's facets that are in one patch.
std::vector<Index> ChooseFacets(const std::string& wanted, const PatchSearch& mesh);

struct PatchRow {
  std::string Name, Description;
  std::vector<Index> Facets{};  ///< In increasing order.
  std::string Kind{};           ///< Of a smooth patch.
  std::vector<Index> ShellPoints{};
};

/// All that a user can choose: the named patches, the smooth patches that have a facet in none of
/// those, the faces of a shell, and the blocks of cells. Collective.
std::vector<PatchRow> ListPatches(const PatchSearch& mesh, const jobs::PatchDescriber& describer);

}  // namespace rbfmesh::filters

#endif
