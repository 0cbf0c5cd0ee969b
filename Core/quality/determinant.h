// The Jacobian determinant of a cell as a polynomial in Bernstein form.
//
// Triangles, tetrahedra and wedges are seen as collapsed cubes (Duffy's map), so one form serves
// all shapes. A pyramid's determinant is divided by (1 - t)^2, which its collapse alone causes.
#pragma once

#include <memory>

#include "Core/mesh/mesh.h"
#include "Core/quality/bernstein.h"

namespace rbfmesh {

struct Determinant : Bernstein {
  double noise = 0;  ///< A value of this size may be rounding alone.
};

/// Expands det J for the cells of one mesh, other than polygons and polyhedra. For a 2D cell it is
/// (dx/dr x dx/ds) . normal; a 3D cell ignores `normal`. Threads may share one.
class DeterminantExpander {
 public:
  /// Keeps references to both. Throws InvalidInput if an element's order is too high to handle.
  DeterminantExpander(const Mesh& mesh, const Points& positions);

  void expand(Index cell, const Vec3& normal, Determinant& out) const;

  struct Table;

 private:
  const Mesh& mesh_;
  const Points& positions_;
  std::vector<std::shared_ptr<const Table>> tables_;  // for each kind; null if it is linear
};

/// The signed area or volume of a cell with this determinant.
double integral(const Determinant& determinant, Shape shape);

}  // namespace rbfmesh
