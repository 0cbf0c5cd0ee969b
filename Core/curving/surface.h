// The shape that a mesh is curved to fit.
#pragma once

#include <memory>

#include "Core/support/communicator.h"

namespace rbfmesh {

struct ExactShape;

/// The true shape of part of a mesh's boundary: triangles for a volume mesh, segments for a 2D one.
/// Points need not be merged, nor triangles face one way. In a distributed job each rank gives any
/// share of it: none, a part or all.
struct Surface {
  Points points;
  Lists simplices;
  double tolerance = 0;  ///< How far the simplices may lie from curved cells that they stand for.
  /// If set, the faces that the simplices stand for, such as those of a CAD file. The points are
  /// then merged already, and every rank gives the whole surface.
  std::shared_ptr<const ExactShape> exact{};
  std::vector<Index> faces{};  ///< With `exact`, the face of each simplex.
};

/// The same in other units.
Surface scaled(Surface surface, double factor);

/// The border of some triangles, with the exact edges for its faces; or those edges, if there are
/// no triangles.
Surface outline_of(const Surface& surface);

/// The shares of all ranks as one surface, the same on each however it was split or numbered:
/// coincident points are merged, and repeated or collapsed simplices dropped. Collective.
/// Throws InvalidInput if nothing is left, or it is no boundary for a mesh of this dimension.
Surface merge_surface(const Surface& share, int mesh_dimension, Communicator* ranks);

}  // namespace rbfmesh
