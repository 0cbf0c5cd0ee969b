// Curves a straight-sided mesh to fit a surface.
//
//   1. Raise     the order of the cells, with shared nodes                     raise.h
//   2. Align     each body that has moved as a whole with the target           alignment.h
//      Project   the boundary and interface nodes near the target on it        projection.h
//                and ease the cells that this would pinch shut                 pinch.h
//   3. Adapt     the other nodes: carry, untangle, optimise and certify        Core/adapt.h
//   4. Measure   the distance to the target, at the nodes and between them     deviation.h
//                and from it                                                   unfitted.h
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "Core/adapt.h"
#include "Core/curving/deviation.h"
#include "Core/curving/raise.h"
#include "Core/curving/surface.h"

namespace rbfmesh {

struct CurveOptions {
  int order = 2;  ///< From 1, which only snaps, to kHighestOrder.
  /// Boundary further than this from the target stays as it is. By default the distance follows
  /// the size of each boundary facet and the gap between the mesh and the target.
  std::optional<double> snap_distance;
  /// For the interior. The method must be Robust, and connectivity is kept unless the order is 1.
  /// Its feature angle also finds the target's sharp edges and corners. Above order 1 the cells
  /// keep the shapes that they were made with: nothing is smoothed, and only poor cells are mended.
  AdaptOptions adapt;
  CellFamily family = CellFamily::Lagrange;
  bool fit_interfaces =
      true;  ///< Whether faces between the mesh's regions may go on the target too.
  Discretization discretization{};
  /// If set, it gives the boundary conditions in place of those in `adapt`, once the raised mesh
  /// has its boundary. The input's points keep their ids there. It may be collective.
  std::function<BoundaryConditions(const Adapter&)> conditions_of{};
  /// From the target's units to the mesh's. By default it is recognised.
  std::optional<double> target_scale{};
};

struct CurveResult {
  /// The cells of the result. Its points are where they were before curving.
  RaisedMesh raised;
  /// Its result().points are the curved positions; its warnings include those of curving.
  AdaptResult adapted;
  /// The Adapter of `raised.mesh`, which can assess any other iterate.
  std::shared_ptr<const Adapter> adapter;
  Flags on_target;  ///< For each point, whether it was put on the target.
  Deviation deviation;
  std::int64_t curved_facets = 0;     ///< Boundary facets put on the target, over all ranks.
  std::int64_t boundary_facets = 0;   ///< All boundary facets.
  double snap_distance = 0;           ///< As given; or else the furthest that a node was moved.
  std::int64_t interface_facets = 0;  ///< Facets between regions that were put on the target.
  bool is_aligned = false;  ///< Whether a body was moved as a whole before it was projected.
  double target_scale = 1;
};

/// Collective. Throws InvalidInput, among other causes for a target that is empty, of the wrong
/// dimension or nowhere near the mesh; TooLarge; or Cancelled.
CurveResult curve(const Mesh& mesh, const Surface& target, const CurveOptions& options = {},
                  const Partition& partition = {}, const Execution& execution = {});

}  // namespace rbfmesh
