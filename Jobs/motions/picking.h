// The points of the patches that a user names, and which way is out from them.
#pragma once

#include "Core/mesh/boundary.h"
#include "Jobs/motions/patch_index.h"
#include "Jobs/motions/patch_shaping.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// For each point of the boundary, whether it is `chosen` on any rank. Collective.
Flags on_boundary(const Flags& chosen, const Boundary& boundary, Communicator* ranks);

/// Throws InvalidInput for an index that is out of range.
Points positions_of(const Points& mesh, const std::vector<std::int64_t>& indices);

struct PickedPoints {
  std::vector<Index> ids;  ///< In increasing order.
  PatchPoints own;         ///< For each of those.
  PatchPoints whole;       ///< Of all ranks, each once.
};

/// The `chosen` points of the mesh, each with the step of a unit offset: that of
/// offset_directions(), or along the normal on a face of a shell. `areas` is from outward_areas().
/// Collective.
PickedPoints pick_points(const Mesh& mesh, const Boundary& boundary, const Partition& partition,
                         const Points& areas, const Flags& chosen, double feature_angle);

/// The facets of one of a file's patches, or of what else `index` knows by that name. It is of the
/// joined mesh.
std::vector<Index> named_facets(const SolverMesh& file, const Joining& joining, PatchIndex& index,
                                const std::string& name);

/// For a solver's mesh. Patches go by what named_points() takes, or else by what a PatchIndex does.
class PatchFinder {
 public:
  /// Keeps a reference to `file`.
  PatchFinder(const SolverMesh& file, double feature_angle)
      : file_(file), joining_(file), feature_angle_(feature_angle) {}

  PatchIndex& index();
  /// The first copy of a point of the index's mesh.
  Index file_point(Index joined) const { return joining_.firsts()[joined]; }
  std::vector<Index> facets(const std::string& patch);
  /// In increasing order.
  std::vector<Index> points(const std::vector<std::string>& patches);
  /// The same, with the first copy of each alone.
  PickedPoints pick(const std::vector<std::string>& patches);
  /// The segments or triangles of the boundary, or of a shell, between some of the file's points;
  /// as places in `ids`.
  Lists simplices_among(const std::vector<Index>& ids);

 private:
  struct Joined {
    Mesh mesh;
    Boundary boundary;
  };
  const Joined& joined();

  const SolverMesh& file_;
  Joining joining_;
  double feature_angle_;
  std::optional<Joined> joined_;
  std::optional<PatchIndex> index_;
};

}  // namespace rbfmesh::jobs
