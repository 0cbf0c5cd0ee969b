// Finds a mesh with no inverted sample, from which the energy can be minimised.
#pragma once

#include "Core/optimizer/mesh_energy.h"
#include "Core/optimizer/newton.h"
#include "Core/support/infinity.h"

namespace rbfmesh {

/// The energy that untangles: it grows only in proportion to the distortion, in every cell.
Objective untangling_objective(MeshEnergy& energy, double epsilon);

/// Opens the cells that untangling has left all but flat, on which a higher power would jam. Does
/// nothing if any is inverted. Collective.
void open_cells(MeshEnergy& energy, Objective::State& state, const Budget& budget);

/// Collective. What is inverted at `state`.
EnergyValue tangle_of(MeshEnergy& energy, const Objective::State& state);
/// For each cell, whether a sample that can move is inverted or all but flat at `state`.
Flags crushed_cells(const MeshEnergy& energy, const Objective::State& state);

/// The least that a mesh has been tangled so far.
class TangleRecord {
 public:
  /// Whether `now` has clearly fewer inverted pieces than any that was taken, or is clearly less
  /// folded, in this `unit`. If so, it is taken.
  bool takes(const EnergyValue& now, double unit = 1);

 private:
  double inverted_ = kInfinity, folded_ = kInfinity;
};

/// Minimises the untangling energy in stages, with a shrinking epsilon. A run goes on from the
/// epsilon that the last one reached.
class Untangler {
 public:
  explicit Untangler(const Budget& budget) : budget_(budget) {}

  /// Goes on until at most the share `left` of the inverted pieces remain. False if the stages stop
  /// gaining first; `state` is then the last that gained. Collective.
  bool run(MeshEnergy& energy, Objective::State& state, double left = 0);
  void restart() { epsilon_.reset(); }

 private:
  Budget budget_;
  std::optional<double> epsilon_;
};

/// Collective. Whether the cells at `points` go more than once round one of them.
bool is_wrapped(const Domain& domain, const Points& points);

}  // namespace rbfmesh
