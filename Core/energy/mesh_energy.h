// The energy of the part of a mesh that may move, as a function of its unknowns.
#pragma once

#include "Core/energy/block_multigrid.h"
#include "Core/energy/density.h"
#include "Core/energy/unknowns.h"

namespace rbfmesh {

/// What the mesh is held near, and how firmly.
struct Tether {
  Points warp;
  Orientation orientation;  ///< At the warp.
  Reference reference = Reference::Rest;
  std::vector<double>
      sizes;  ///< For each cell, how many times larger than its reference it is there.
  std::vector<double>
      depths;  ///< For each cell, in a wall layer, from 0 to 1. Its tether grows with that.
  // For each point:
  std::vector<double> lengths;  ///< The size of its cells in the warp.
  /// It has the energy spring (offset / length)^2, and stays if that is infinite.
  std::vector<double> springs;
  /// From 0 to 1: as much of a wall layer's tether is added to its spring.
  std::vector<double> following;
};

/// All calls are collective. The preconditioner is the sum of each rank's own, which overlap in the
/// halo.
class MeshEnergy {
 public:
  using State = Unknowns::State;

  /// Keeps references to the first three.
  MeshEnergy(const Domain& domain, const Placement& placement, const Tether& tether,
             Sampling sampling);

  const Unknowns& unknowns() const { return unknowns_; }
  const EnergyModel& model() const { return model_; }
  void set_model(const EnergyModel& model);

  /// Sets `gradient`, unless the energy is infinite. The calls below refer to the last state that
  /// had a finite energy, which must be the last one evaluated.
  PieceValue evaluate(const State& state, Points& gradient);
  /// The Hessian times `steps`. See density.h for `exactness`.
  Points times(const Points& steps, double exactness) const;
  /// How the gradient changes when the nodes move by `moves`, which need not be allowed.
  Points response(const Points& moves, double exactness) const;
  /// The same as forces on the nodes.
  Points node_products(const Points& moves, double exactness) const;
  /// As in parameter_forces.h, and without the springs. `changes` has an entry for each node, and
  /// then for each cell.
  Points parameter_forces(const Points& changes) const;
  Points parameter_gradients(const Points& weights) const;
  /// For each node that is a point, the energy of a unit offset.
  const std::vector<double>& springs() const { return springs_; }
  /// The more `iterations` the last solve took, the more it spends from now on.
  void update_preconditioner(double exactness, int iterations);
  Points precondition(const Points& gradient) const;
  /// The longest move of a node under `steps`, over the size of its cells.
  double stride(const Points& steps) const;

  /// The passes over its cells so far, and how many samples one pass takes on all ranks together.
  double passes() const { return passes_; }
  double pass_work() const { return pass_work_; }

 private:
  PieceState piece_state(const Points& offsets) const;
  template <class Fill>
  void fill_forces(const Fill& fill) const;
  Points sum_forces(const Points& moves) const;

  const Domain& domain_;
  const Tether& tether_;
  Unknowns unknowns_;
  EnergyModel model_;
  Points rest_, warp_;           // of the nodes
  std::vector<double> tethers_;  // for each cell
  std::vector<double> springs_;  // for each node that is a point
  Lists forces_of_node_;
  mutable Points forces_;  // on each node of each piece
  Points offsets_;
  std::vector<Mat3> curvatures_;
  Lists pattern_;
  BlockMultigrid preconditioner_;
  double effort_ = 1;
  mutable double passes_ = 0;
  double pass_work_;
};

}  // namespace rbfmesh
