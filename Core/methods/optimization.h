// Minimises the energy from the warp, untangling it first if need be.
#pragma once

#include "Core/energy/mesh_energy.h"
#include "Core/methods/recorder.h"
#include "Core/warp/warp.h"

namespace rbfmesh {

struct Problem {
  const Domain& domain;
  const Placement& placement;
  const Warp& warp;
  Reference reference;
  double good_shape;
};

/// A tether to `points` that lets all of them move. Collective.
Tether tether_to(const Problem& problem, Points points);

/// Whether the cells at `points` go more than once round one of them. Collective.
bool is_wrapped(const Domain& domain, const Points& points);

/// Records the steps, and makes the last the one to go on with. If no valid mesh is found, that is
/// the try with the fewest inverted cells. The work is bounded by a multiple of the mesh's size.
/// Returns whether the minimum was reached. Collective.
bool optimize_mesh(const Problem& problem, Recorder& recorder, Snapshot& now);

}  // namespace rbfmesh
