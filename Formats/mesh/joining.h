// One mesh from zones that each have their own copy of the points between them.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

struct Zone {
  Index first_point = 0;
  /// A structured zone may meet itself, as at the cut of a C-grid. In any other, two points at one
  /// place are the two sides of a baffle.
  bool structured = false;
};

/// Sets `first_copies` from the points that lie on open sides and coincide to within rounding.
/// `zones` are in the order of their points.
void find_copies(const std::vector<Zone>& zones, SolverMesh& mesh);

/// Between the points of a file and those of the mesh in which their copies are one.
class Joining {
 public:
  /// `file` must outlive it.
  explicit Joining(const SolverMesh& file);

  /// The joined mesh's point for each of the file's.
  const std::vector<Index>& of_point() const { return of_point_; }
  /// The file's first point for each of the joined mesh's.
  const std::vector<Index>& firsts() const { return firsts_; }

  Mesh joined_mesh() const;
  /// With its patches, regions and pairs too, but no source.
  SolverMesh joined_file() const;
  /// The file's points, given the joined mesh's. A copy that lies a little off the first stays
  /// where it is unless that has moved.
  Points spread(const Points& joined) const;

 private:
  const SolverMesh* file_;
  std::vector<Index> of_point_, firsts_;
};

}  // namespace rbfmesh::formats
