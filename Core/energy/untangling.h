// Finds a mesh with no inverted sample, from which the energy can be minimised.
#pragma once

#include "Core/energy/newton.h"

namespace rbfmesh {

/// The energy that untangles: it grows only in proportion to the distortion, in every cell.
EnergyModel untangling_model(double epsilon);

/// Minimises that with a shrinking epsilon until no sample is inverted, and returns whether none
/// is. The energy of a sample that cannot be mended grows without bound, so it gives up when the
/// energy is far above that of the first stage, or its `budget` of passes is spent. `state` is then
/// the best stage. Collective.
bool remove_inversions(MeshEnergy& energy, MeshEnergy::State& state, double budget);

/// The passes that one stage may take, if each is so much work: more over a small mesh.
double pass_budget(double pass_work);

}  // namespace rbfmesh
