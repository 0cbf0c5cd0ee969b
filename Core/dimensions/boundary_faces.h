// The faces of a mesh's boundary as a drawing has them: planes, round faces, and the fillets that
// roll between others. On the boundary of a 2D mesh they are lines and arcs.
#pragma once

#include <string>

#include "Core/mesh/boundary.h"
#include "Core/surfaces/revolution.h"

namespace rbfmesh {

/// How far a point is outside a face, and the normal out of the mesh there.
struct FaceLevel {
  double height;
  Vec3 normal;
};

struct BoundaryFace {
  std::string kind;  ///< "plane", "cylinder", ...; empty if it is free-form.
  std::vector<Index> facets, simplices, points;
  Vec3 origin = Vec3::Zero(), normal = Vec3::Zero();  ///< Of a plane or a line.
  std::optional<Revolution> revolution{};
  double side = 1;    ///< -1 if the mesh is outside that surface, as round a hole.
  double radius = 0;  ///< Of an arc, a cylinder, a sphere or a torus's tube; else 0.
  /// Of a fillet: the faces that a ball of its radius rolls on.
  std::vector<Index> supports{};
  /// Free-form faces that are tangent to it.
  std::vector<Index> soft_neighbours{};
  /// The lowest of the tangent faces that can only change together: fillets of one radius, or other
  /// faces by one offset.
  Index group = kNone;

  bool is_fillet() const { return !supports.empty(); }
  /// The height of the centre of curvature.
  double centre_height() const { return -side * radius; }
  /// It must have a `kind`.
  FaceLevel level(const Vec3& point) const;
};

/// The same on every rank.
struct BoundaryFaces {
  /// `outward` has a normal for each simplex, as long as its area. `feature_angle` is in degrees.
  BoundaryFaces(Boundary of, Points outward, double feature_angle);

  /// The nearest face that is parallel to this one and lies over against it, with the distance:
  /// through the mesh for a `side` of -1, and across the void for 1. Fillets have none.
  std::optional<std::pair<Index, double>> opposite(Index face, double side) const;
  /// The normal out of the mesh at one of a face's points.
  Vec3 normal_at(Index face, Index point) const;

  Boundary boundary;
  double size;  ///< Its diameter.
  Points areas;
  std::vector<BoundaryFace> faces;
  std::vector<Index> of_facet;
  Lists of_point;  ///< In increasing order.

 private:
  void find_faces(double feature_angle);
  void find_fillets();

  Lists simplices_at_;  // of each point
};

}  // namespace rbfmesh
