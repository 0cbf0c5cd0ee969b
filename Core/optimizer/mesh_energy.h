// The energy of the part of a mesh that may move, and the space that it moves in.
#pragma once

#include "Core/energy/distortion_term.h"
#include "Core/energy/limit_term.h"
#include "Core/energy/spring_term.h"
#include "Core/optimizer/mesh_space.h"
#include "Core/optimizer/objective.h"
#include "Core/optimizer/problem.h"
#include "Core/optimizer/tuning.h"

namespace rbfmesh {

/// The mesh that a minimisation starts from, and is held near.
struct Start {
  /// Collective. It has no wall layers. `spacings` has the size of the cells at each point, at
  /// rest.
  Start(const Problem& problem, Points at, std::vector<double> spacings);
  /// Gives it the problem's wall layers. `shapes` are the cells' ratings against their rest, with
  /// that weight.
  void hold_layers(const Problem& problem, const std::vector<double>& shapes,
                   double weight_of_stretch = 1);

  Points points;
  Orientation orientation;
  // For each cell:
  std::vector<double> sizes;  ///< How many times larger than its reference it is.
  std::vector<WallDepth> depths;
  double stretch_weight = 1;  ///< Of the shapes that those depend on.
  // For each point:
  std::vector<double> lengths;  ///< The size of its cells.
  /// From 0 to 1: as much of a wall layer's regularisation is added to its spring.
  std::vector<double> following;
};

/// The sum of the squared distances of a cell's `points` from their mean. A cell that they crush to
/// a point has no size of its own, so a trace of its size at rest is added.
double cell_spread(const Problem& problem, const Points& points, Index cell);
/// Start::sizes. A sample's own stretch would not do, since it has no bound at a corner that is all
/// but flat at rest.
std::vector<double> cell_sizes(const Problem& problem, const Points& points);

/// All calls are collective.
class MeshEnergy {
 public:
  /// A point has the energy spring (offset / length)^2, and stays if that is infinite. Keeps
  /// references to the first three.
  MeshEnergy(const Problem& problem, const Start& start, const std::vector<double>& springs,
             Sampling sampling);

  const MeshSpace& space() const { return space_; }
  /// How many samples one pass over its cells takes, on all ranks together.
  double work() const { return space_.samples().work(problem_.domain.partition); }

  /// A cell that a fold of the input has spoilt has no shape to stay near, and aims at its
  /// reference. By default the model has the problem's stretch weight.
  std::shared_ptr<const DistortionTerm> distortion(
      double goal, const Freedom& freedom, const std::optional<EnergyModel>& model = {}) const;
  std::shared_ptr<const SpringTerm> springs(const Freedom& freedom) const;
  std::shared_ptr<const LimitTerm> limits(const CellBounds& bounds) const;
  /// These refer to this object.
  Objective objective(EnergyTerms terms);
  Objective objective(double goal, const Freedom& freedom,
                      const std::optional<EnergyModel>& model = {}) {
    return objective({distortion(goal, freedom, model), springs(freedom)});
  }

 private:
  const Problem& problem_;
  const Start& start_;
  const std::vector<double>& springs_;
  MeshSpace space_;
  MeasuredCells cells_;
};

/// The regularisation at a `depth` in a wall layer.
double regularization_at(const Freedom& freedom, double depth);

}  // namespace rbfmesh
