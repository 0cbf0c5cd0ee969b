// Picks patches by name, and moves them.
#pragma once

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// Scales, then rotates as ParaView's Transform does, both about the origin; then translates.
struct PatchMotion {
  Vec3 translate = Vec3::Zero();
  Vec3 rotate = Vec3::Zero();  ///< In degrees about x, y and z; y is applied first, then x, then z.
  Vec3 scale = Vec3::Ones();
  Vec3 origin = Vec3::Zero();

  Eigen::Matrix3d linear() const;
  /// On the way from rest: `share` of each angle, of the shift and of the change of scale.
  PatchMotion partly(double share) const;
  /// Throws InvalidInput for a value that is not finite.
  Points apply(Points points) const;
};

/// The place in `names` of `wanted`, or else of the one name that differs in letter case alone.
std::optional<Index> find_name(const std::vector<std::string>& names, const std::string& wanted);

/// The number that `name` spells, if it is a PatchId of a boundary with `patches` smooth patches.
std::optional<Index> as_patch_id(const std::string& name, Index patches);

/// Throws InvalidInput, listing the names and ids that there are.
[[noreturn]] void refuse_patch(const std::string& wanted, const std::vector<std::string>& names,
                               Index patches);

std::vector<std::string> patch_names(const SolverMesh& mesh);

/// The points of the patches, each given by its name or else its PatchId, in increasing order.
std::vector<Index> patch_points(const SolverMesh& mesh, const std::vector<std::string>& patches,
                                double feature_angle);

}  // namespace rbfmesh::formats
