// Writes a .vtu file again, with new arrays of points.
#pragma once

#include "Formats/io/edits.h"
#include "Formats/solver_mesh.h"
#include "Formats/vtu/data_arrays.h"

namespace rbfmesh::formats {

struct VtuPiece {
  const XmlElement *element, *points;
  Index first_point, point_count, first_cell, cell_count;
  std::size_t begin, end;  ///< Of the points' bytes, if they are appended.
};

/// An array of points that have moved is encoded as it was. All other arrays keep their bytes.
class VtuSource : public Source {
 public:
  explicit VtuSource(const fs::path& path)
      : file(path), root(parse_xml(file)), arrays(file, root) {}

  Written write(const SolverMesh& rest, const Points& points, const Output& output) const override;

  InputFile file;
  XmlElement root;
  ArrayReader arrays;
  std::vector<VtuPiece> pieces;
};

}  // namespace rbfmesh::formats
