// The parts of a boundary that no file names: smooth patches by their PatchId, and faces by a
// point.
#pragma once

#include "Core/dimensions/boundary_faces.h"

namespace rbfmesh::jobs {

/// "@x,y,z", for a point well inside the face. It is the same however the mesh is numbered.
std::string face_name(const BoundaryFaces& all, Index face);

/// Finds each thing when it is first asked for. All calls are collective.
class PatchIndex {
 public:
  /// Keeps references to the first two.
  PatchIndex(const Mesh& mesh, const Boundary& boundary, Partition partition, double feature_angle)
      : mesh_(mesh),
        boundary_(boundary),
        partition_(std::move(partition)),
        feature_angle_(feature_angle) {}

  const Mesh& mesh() const { return mesh_; }
  const Boundary& boundary() const { return boundary_; }
  double feature_angle() const { return feature_angle_; }
  const Patches& smooth();
  /// From outward_areas().
  const Points& areas();
  const std::shared_ptr<const BoundaryFaces>& faces();

  // These throw InvalidInput, listing the `names` and the ids that there are.

  std::vector<Index> facets(const std::string& name, const std::vector<std::string>& names);
  /// This rank's. The faces of a shell are numbered after the smooth patches.
  std::vector<Index> points(const std::string& name, const std::vector<std::string>& names);

 private:
  const BoundaryFace& face_at(const std::string& name);

  const Mesh& mesh_;
  const Boundary& boundary_;
  Partition partition_;
  double feature_angle_;
  std::optional<Patches> smooth_;
  std::optional<Points> areas_;
  std::shared_ptr<const BoundaryFaces> faces_;
};

}  // namespace rbfmesh::jobs
