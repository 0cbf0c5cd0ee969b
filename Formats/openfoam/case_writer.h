// Writes an OpenFOAM case with new points.
#pragma once

#include "Formats/openfoam/point_files.h"

namespace rbfmesh::formats {

/// The folder that a write to `output` must have to itself.
fs::path folder_of_case_output(const fs::path& output);

class FoamCase : public Source {
 public:
  fs::path root;
  fs::path opened;   ///< The file in it that was named, if any.
  PointFiles start;  ///< At the time that the solver starts from.
  PointFiles rest;   ///< Those that its motion solver starts from, where they are others.

  /// The output is a folder, or a .foam file in one. A new .foam file in a folder that has other
  /// things gets a folder of its own name there. An empty folder gets a copy of the whole case,
  /// and a case with the same cells the new points.
  Written write(const SolverMesh& mesh, const Points& points, const Output& output) const override;
};

}  // namespace rbfmesh::formats
