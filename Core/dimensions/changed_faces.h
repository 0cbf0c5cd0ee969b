// The faces of a boundary with other offsets and fillet radii, as equations that a point on some of
// them must satisfy.
//
// A face that is no fillet is moved along its normal. A fillet is where a ball of its new radius
// touches the new supports, so that it stays tangent to them.
#pragma once

#include <map>

#include "Core/dimensions/boundary_faces.h"
#include "Core/mesh/facet_tree.h"

namespace rbfmesh {

/// Stands in for the formula of a free-form face.
struct FreeFormFace {
  FreeFormFace(const BoundaryFaces& all, Index face);

  FaceLevel level(const Vec3& point) const;

  Points normals;
  FacetTree tree;
  SlipSurface surface;
};

class ChangedFaces {
 public:
  /// By group, `changes` has how far each face moves out of the mesh, or how much a fillet's radius
  /// grows. `free_forms` has each such face that is asked for. Keeps references to all three.
  ChangedFaces(const BoundaryFaces& all, const std::map<Index, FreeFormFace>& free_forms,
               const std::vector<double>& changes)
      : all_(all), free_forms_(free_forms), changes_(changes) {}

  /// Where a point of the boundary goes if it is on these faces alone. On a fillet it keeps its
  /// place between the supports.
  Vec3 carried(Span<Index> faces, Index point) const;
  /// The point near `guess` that is on all of them; not finite if they no longer meet.
  Vec3 settled(Span<Index> faces, const Vec3& guess) const { return solve(faces, guess, 0); }

 private:
  double centre_height(Index fillet) const;
  FaceLevel level(Index face, const Vec3& point) const;
  std::vector<Index> supports_of(Span<Index> faces, Index group) const;
  void add_misses(Span<Index> faces, const Vec3& point, double height,
                  std::vector<FaceLevel>& misses) const;
  Vec3 solve(Span<Index> faces, Vec3 point, double height) const;

  const BoundaryFaces& all_;
  const std::map<Index, FreeFormFace>& free_forms_;
  const std::vector<double>& changes_;
};

}  // namespace rbfmesh
