// The size and soundness of polygons and polyhedra, which have no Jacobian.
#pragma once

#include "Core/mesh/mesh.h"

namespace rbfmesh {

/// Half the sum of p x q over the edges of a loop: the normal of a flat one, times its area.
Vec3 area_vector(const Points& positions, Span<Index> loop);

/// Whether rounding the coordinates could account for `size`, a cell's whole area or volume.
bool is_flat(const Mesh& mesh, const Points& positions, Index cell, double size);

/// Whether a cell is collapsed by its numbering, as a wedge stored as a hexahedron is.
bool has_repeated_corner(const Mesh& mesh, Index cell);

/// A polytope cut into triangles (centroid, edge) or tetrahedra (centroid, face centroid, edge).
struct Fan {
  double size = 0;      ///< Their total signed area about the normal, or volume.
  double least = 0;     ///< The least of their signed sizes.
  double greatest = 0;  ///< The greatest.
  double noise = 0;     ///< A size like this may be rounding alone.
  double windings = 0;  ///< How many times they go round the centroid, with their sign.
};

Fan fan_of(const Mesh& mesh, const Points& positions, Index cell, const Vec3& normal);

/// Whether two edges of a polygon cross; or two edges of one face of a polyhedron do, or an edge
/// passes through a face.
bool crosses_itself(const Mesh& mesh, const Points& positions, Index cell, const Vec3& normal);

}  // namespace rbfmesh
