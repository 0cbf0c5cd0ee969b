// Stages 1 and 3: the map that takes the mesh to its new boundary.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/domain/constraints.h"
#include "Core/rbf/correction.h"
#include "Core/rbf/matern.h"

namespace rbfmesh {

/// The points as a function of their shape parameters.
struct Interpolation {
  Points points;  ///< With epsilon* everywhere.
  /// All but the Matern terms: nothing in the paper's method; in the robust one, the affine or
  /// stepped part of the motion and the correction. Smoothing leaves held points their epsilon*, so
  /// the correction holds for every iterate.
  Points base;
  std::shared_ptr<const MeanRatios> ratios;  ///< Of `points`; robust method only.
  std::vector<Term> terms;
  Points site_targets;  ///< For each term.
  double epsilon = 0;
  double condition_number = 0;
  /// For a planar mesh whose targets lie in a plane: a point of that plane and its normal.
  std::optional<std::pair<Vec3, Vec3>> plane;
  std::vector<std::string> warnings;

  /// A point whose shape parameter is epsilon* is where `points` has it.
  Points at(const Domain& domain, const std::vector<double>& epsilons) const;
};

/// Keeps its factorisations while the sites stay the same, and its result while the targets do too.
class [[deprecated]] Interpolator {
 public:
  /// Collective. The result lasts until the next call.
  const Interpolation& run(const Domain& domain, const Constraints& constraints,
                           const AdaptOptions& options);

 private:
  /// All that a factorisation depends on.
  struct Setup {
    Sites held, sliding;
    std::vector<Index> given;
    Method method;
    std::optional<double> shape_parameter;
    double condition_number, fraction;
    std::uint32_t seed;
    bool rough;

    bool operator==(const Setup& other) const;
  };

  struct Solvers {
    Setup setup;
    PointTree tree;
    std::vector<Index> chosen;  // the data sites, among the held points
    MaternSolver matern;
    std::optional<Corrector> held, all;  // on the held points, and on those and the sliding ones
    Field::Searches held_searches{}, all_searches{};  // of the mesh's points
  };

  /// Where the first part of a motion takes some points.
  using Predictor = std::function<Points(const Points&)>;

  static Solvers prepare(const Domain& domain, Setup setup, const AdaptOptions& options);
  Interpolation start(const Domain& domain, const Constraints& constraints,
                      const Points& values) const;
  Interpolation robust(const Domain& domain, const Constraints& constraints);
  Interpolation fit_and_correct(const Domain& domain, const Constraints& constraints,
                                const Predictor& predict);

  std::optional<Solvers> solvers_;
  Points targets_;
  double feature_angle_ = 0;
  std::optional<Interpolation> result_;
};

}  // namespace rbfmesh
