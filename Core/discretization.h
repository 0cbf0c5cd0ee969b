// What the solver makes of a mesh: the test that its cells must pass, and its other elements.
#pragma once

#include <Eigen/Geometry>
#include <array>
#include <optional>

#include "Core/mesh/mesh.h"

namespace rbfmesh {

enum class Criterion {
  /// FiniteElement for curved cells. Otherwise the one that has limits, if only one has; or else
  /// the source's; or else FiniteVolume if there are polyhedra, or polygons in a plane.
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

/// What a solver takes without complaint. A mesh beyond them is still valid.
struct Limits {
  std::optional<double> non_orthogonality{};  ///< Of finite volumes, in degrees; by default 70.
  std::optional<double> skewness{};           ///< Of finite volumes; by default 4.
  std::optional<double> scaled_jacobian{};    ///< The least, of finite elements; by default none.
};

/// The axes along which a case of finite volumes is one cell thick, and is not solved.
struct FlatAxes {
  std::array<bool, 3> is_flat{};
  bool is_extruded = false;  ///< Straight along them, which a wedge is not.
};

struct Discretization {
  Criterion criterion = Criterion::Automatic;
  Criterion of_source = Criterion::Automatic;  ///< That of the solver that the mesh came from.
  Attachments attachments{};
  /// Each takes one periodic side to the other, at rest. Faces that match under one have a cell on
  /// both sides, which counts in their non-orthogonality and skewness.
  std::vector<Eigen::Isometry3d> periodic{};
  Limits limits{};
  Limits limits_of_source{};  ///< For those that `limits` leaves unset.
  FlatAxes flat_axes{};
  /// Whether the solver needs each 3D cell to be right-handed. If not, either way round will do.
  bool is_oriented = false;

  /// That for straight cells; Automatic if only they can tell.
  Criterion asked_criterion() const;
};

}  // namespace rbfmesh
