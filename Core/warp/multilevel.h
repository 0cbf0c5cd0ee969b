// One linear interpolant of any number of sites, in near-linear time.
#pragma once

#include <optional>

#include "Core/rbf/group_tree.h"
#include "Core/rbf/sites.h"
#include "Core/rbf/thin_plate.h"
#include "Core/support/sparse_matrix.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// A thin-plate spline on a graded subset of the sites, then levels of Wendland kernels whose
/// spacing and support halve (Floater and Iske's multistep scheme). A level covers only the sites
/// that are not yet resolved. Its weights are a fixed polynomial of its matrix times what the
/// levels before it left, so the whole is linear in the values, and meets them all but exactly.
class Multilevel {
 public:
  static constexpr Index kMostSplineSites = 700;

  /// Points to evaluate at, with the kernels that reach each group of them.
  struct Probe {
    const Points* points;
    const Lists* groups;
    std::vector<Lists> reach;  ///< For each level.
  };
  struct Fit {
    std::optional<ThinPlate> spline;
    std::vector<Points> weights;  ///< For each level.
  };

  /// A site's `thickness` is the distance to the nearest point that is no site; the levels resolve
  /// nothing finer. `rough` values get no spline, which would carry their slopes far.
  Multilevel(const Sites& sites, bool rough, Index most_spline_sites = kMostSplineSites);

  /// Keeps references to both. `groups` is nearby_groups(points).
  Probe probe(const Points& points, const Lists& groups) const;
  Fit fit(Points values) const;
  void add_to(const Fit& fit, const Probe& probe, Points& sums) const;
  Points evaluate(const Fit& fit, const Probe& probe) const;

  /// From values to the interpolant at a probe. It keeps references to both.
  LinearMap linear_map(const Probe& probe) const;

 private:
  struct Level {
    double support;
    std::vector<Index> members;
    Points centres;
    SparseMatrix matrix;
    Lists reach;  // for the groups of sites
  };

  Level make_level(const PointTree& tree, const std::vector<Index>& order,
                   const std::vector<Index>& needy, double radius) const;

  Points transpose(const Points& weights, const Probe& probe) const;
  void add_spline_transposed(const Eigen::MatrixXd& sums, Points& values) const;

  Points sites_;
  Lists groups_;
  GroupTree boxes_;
  std::vector<Index> spline_sites_;
  std::optional<ThinPlateSolver> spline_;
  std::vector<Level> levels_;
};

}  // namespace rbfmesh
