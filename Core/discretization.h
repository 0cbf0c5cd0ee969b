// What the solver makes of a mesh: the test that its cells must pass, and its other elements.
#pragma once

#include <Eigen/Geometry>

#include "Core/mesh/mesh.h"

namespace rbfmesh {

enum class Criterion {
  /// FiniteElement for curved cells. Otherwise the source's, or else FiniteVolume if there are
  /// polyhedra, or polygons in a plane.
  Automatic,
  FiniteElement,  ///< det J has the right sign throughout each cell.
  FiniteVolume,   ///< Each cell's volume is positive, and so is the pyramid on each of its faces.
};

/// "Automatic", "Finite Element" or "Finite Volume".
const char* criterion_name(Criterion criterion);

/// Whether any cell has nodes besides its corners.
bool has_curved_cells(const Mesh& mesh);

/// Throws InvalidInput if the criterion cannot judge such cells.
void require_applicable(Criterion criterion, bool are_curved);

/// Shell and beam elements beside the mesh's cells. In a distributed job every rank has them all.
struct Attachments {
  Mesh shells;  ///< Its points are those of the shells and the beams, at rest.
  Lists beams;  ///< Each one's nodes from end to end.
  /// For each of those points, its place in this rank's mesh, or kNone.
  std::vector<Index> mesh_points;

  /// The shells and then the beams.
  Index size() const { return shells.cell_count() + beams.size(); }
};

struct Discretization {
  Criterion criterion = Criterion::Automatic;
  Criterion of_source = Criterion::Automatic;  ///< That of the solver that the mesh came from.
  Attachments attachments{};
  /// Each takes one periodic side to the other, at rest. Faces that match under one have a cell on
  /// both sides, which counts in their non-orthogonality and skewness.
  std::vector<Eigen::Isometry3d> periodic{};
};

}  // namespace rbfmesh
