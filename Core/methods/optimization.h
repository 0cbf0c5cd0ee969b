// Minimises the energy from the warp, untangling it first if need be.
#pragma once

#include "Core/energy/mesh_energy.h"
#include "Core/energy/reach.h"
#include "Core/methods/recorder.h"
#include "Core/warp/warp.h"

namespace rbfmesh {

/// The minimum itself leaves cells about a hundredth below the good shape, so one that has this
/// share of it starts no work.
constexpr double kOnsetShare = 0.99;

struct Problem {
  const Domain& domain;
  const Placement& placement;
  const Warp& warp;
  Reference reference;
  double good_shape;
  double concession = 0;  ///< See Relaxation.
};

/// A minimum, with all that its energy was made from.
struct Optimum {
  Tether tether;
  EnergyModel model;
  Sampling sampling = Sampling::Coarse;
  MeshEnergy::State state;
  int iterations = 0;     ///< Of the last linear solve.
  double scale = 1;       ///< The overall one.
  double attainable = 1;  ///< See attainable_shape().
  double onset = 1;       ///< Cells with a poorer shape start the work.
  std::vector<Reach::Source> sources;
  std::vector<double> rest_shapes;  ///< Of the cells in the warp, against their rest shapes.
};

/// The sum of the squared distances of a cell's `points` from their mean. A cell that they crush to
/// a point has no size of its own, so a trace of its size at rest, times `scale`, is added.
double cell_spread(const Domain& domain, const Points& points, Index cell, double scale);

/// A tether to `points` that lets all of them move. Collective.
Tether tether_to(const Problem& problem, Points points);

/// Whether the cells at `points` go more than once round one of them. Collective.
bool is_wrapped(const Domain& domain, const Points& points);

/// Records the steps, and makes the last the one to go on with. If no valid mesh is found, that is
/// the try with the fewest inverted cells. The work is bounded by a multiple of the mesh's size.
/// Returns whether the minimum was reached, and sets `optimum` if it had to look for it.
/// Collective.
bool optimize_mesh(const Problem& problem, Recorder& recorder, Snapshot& now,
                   std::optional<Optimum>* optimum = nullptr);

}  // namespace rbfmesh
