// Tells shells and beams from the cells that only mark the mesh's own sides and edges.
#pragma once

#include "Core/discretization.h"

namespace rbfmesh::formats {

struct ChosenAttachments {
  Attachments attachments;
  std::vector<Index> origins;  ///< For each, its place among the shells and then the beams given.
};

/// Leaves out the `shells` and `beams` whose every edge lies in a cell of `mesh`, since those only
/// ride along. Their nodes are points of `mesh`. A point that `is_elsewhere`, if that is not empty,
/// is used by the cells of another rank.
ChosenAttachments choose_attachments(const Mesh& mesh, const Mesh& shells, const Lists& beams,
                                     const Flags& is_elsewhere = {});

}  // namespace rbfmesh::formats
