// Puts a mesh on a changed shape, and keeps its cells.
//
//   1. Split    both shapes into faces and edges                     brep.h, segmentation.h
//   2. Pair     their bodies and faces                               body_alignment.h, pairing.h
//   3. Carry    the edges along their length, and the faces with them   edge_map.h, face_map.h
//   4. Adapt    the interior, while the nodes slide on their new faces   Core/adapt.h
//   5. Measure  the gaps, both ways                                  gaps.h
#pragma once

#include "Core/adapt.h"
#include "Core/curving/deviation.h"
#include "Core/curving/surface.h"

namespace rbfmesh {

struct FitOptions {
  /// The method must be Robust, and the cells are kept. A patch that has a role is not fitted.
  AdaptOptions adapt;
  /// Of Adapter::boundary(): those that may be fitted. By default, all but symmetry planes.
  std::vector<Index> facets{};
  Targets landmarks{};  ///< These points go exactly there.
  /// From the units of the target and the source to the mesh's. By default it is recognised.
  std::optional<double> target_scale{};
};

/// Where the mesh is not the shape of the target.
struct Miss {
  Vec3 place;
  double distance;    ///< The widest gap that the size of the facets does not explain, or 0.
  const char* cause;  ///< A clause, for a message.
  bool is_of_topology = false;
};

struct FitResult {
  AdaptResult adapted;
  std::optional<Miss> miss;
  /// Over all of the target that is not beyond a cut plane. `between_nodes` is not set.
  Deviation deviation;
  std::vector<double> distances;  ///< For each point, the widest gap at it or round it.
  double target_scale = 1;
  Index old_faces = 0, new_faces = 0, pairs = 0, changed_pairs = 0;
  std::int64_t fitted_facets = 0, moved_nodes = 0;
};

/// `source` is the shape that the mesh was made from, or null. Each node then keeps its offset from
/// that. A shell takes triangles; a planar mesh takes segments, or triangles in its plane.
/// Collective. Throws InvalidInput, TooLarge or Cancelled.
FitResult fit(Adapter& adapter, const Surface& target, const Surface* source,
              const FitOptions& options = {}, const Execution& execution = {});

}  // namespace rbfmesh
