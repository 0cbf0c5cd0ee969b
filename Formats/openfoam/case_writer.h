// Writes an OpenFOAM case with new points.
#pragma once

#include "Formats/io/node_records.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// The `points` files of a case. A point of the mesh has a record in each that holds it.
class FoamCase : public Source {
 public:
  fs::path root;
  InputFiles files;
  NodeRecords nodes;
  std::vector<Index> point_of_record;

  /// `output` is a folder, which gets a copy of the whole case, or a .foam file in such a folder.
  /// A new .foam file in a folder that has other things gets a folder of its own name there.
  Written write(const SolverMesh& rest, const Points& points,
                const fs::path& output) const override;
};

}  // namespace rbfmesh::formats
