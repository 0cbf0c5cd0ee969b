// What a solver's file says of how its mesh is to be judged.
#pragma once

#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// It can be sent between ranks as bytes.
struct SolverTraits {
  Limits limits;
  FlatAxes flat_axes;

  /// Limits that `asked` has already stay.
  void add_to(Discretization& asked) const;
};

SolverTraits traits_of(const SolverMesh& file);

/// Of the periodic pairs whose meshes match.
std::vector<Eigen::Isometry3d> periodic_transforms(const SolverMesh& file);

/// The criterion and the limits that the user has `asked` for, with all that the file adds. `cells`
/// are those of `file`, on points that `places` gives for each of the file's; or on its own, if
/// that is empty.
Discretization discretization_of(const SolverMesh& file, const Mesh& cells,
                                 const std::vector<Index>& places, Discretization asked);

}  // namespace rbfmesh::jobs
