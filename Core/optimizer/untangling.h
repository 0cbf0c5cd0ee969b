// Finds a mesh with no inverted sample, from which the energy can be minimised.
#pragma once

#include "Core/optimizer/mesh_energy.h"
#include "Core/optimizer/newton.h"

namespace rbfmesh {

/// The energy that untangles: it grows only in proportion to the distortion, in every cell.
Objective untangling_objective(MeshEnergy& energy, double epsilon);

/// Minimises that with a shrinking epsilon until no sample is inverted, or the stages stop mending
/// any. `state` is then the best stage. Returns how many pieces it has inverted. Collective.
std::int64_t remove_inversions(MeshEnergy& energy, Objective::State& state, const Budget& budget);

/// Collective. Whether the cells at `points` go more than once round one of them.
bool is_wrapped(const Domain& domain, const Points& points);

}  // namespace rbfmesh
