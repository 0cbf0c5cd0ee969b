// Moves a mesh to fit a new boundary.
//
// After Zala, Shankar, Sastry and Kirby, "Curvilinear Mesh Adaptation using Radial Basis Function
// Interpolation and Smoothing". Method::Paper is stages 1 and 2, and the verdict of stage 5.
//
//   1. Fit        a Matern interpolant of the motion of the data sites           rbf/
//   2. Smooth     by lowering the shape parameter point by point                 smoothing/
//   3. Correct    what is left at the boundary, then set given points exactly    rbf/
//   4. Optimize   untangle, then lift the worst cells                            optimize/
//   5. Certify    every cell                                                     quality/
#pragma once

#include <memory>

#include "Core/adapt_options.h"
#include "Core/adapt_result.h"
#include "Core/mesh/boundary.h"
#include "Core/mesh/partition.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

/// Adapts one mesh many times, and keeps what the next run can use: adjacency while the mesh lives,
/// factorisations while the same points are given, the fit while their targets are the same too.
/// A run gives the same bits whatever came before it. All calls are collective.
///
/// Throws InvalidInput, TooLarge or Cancelled, after which the Adapter can still be used.
class Adapter {
 public:
  explicit Adapter(Mesh mesh, Partition partition = {}, const Execution& execution = {});
  ~Adapter();

  const Mesh& mesh() const;
  const Partition& partition() const;
  const Boundary& boundary() const;

  AdaptResult run(const Targets& targets, const AdaptOptions& options = {},
                  const Execution& execution = {});

  /// The verdict on any iterate of a run; solves nothing.
  Assessment assess(const Iterate& iterate, const Execution& execution = {}) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Adapts a mesh once.
AdaptResult adapt(Mesh mesh, const Targets& targets, const AdaptOptions& options = {},
                  const Execution& execution = {});

}  // namespace rbfmesh
