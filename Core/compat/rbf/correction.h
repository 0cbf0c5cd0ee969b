// Stage 3: spreads what the fit missed at the sites into the mesh, in near-linear time.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include <map>
#include <optional>

#include "Core/rbf/sites.h"
#include "Core/rbf/thin_plate.h"
#include "Core/support/sparse_matrix.h"

namespace rbfmesh {

/// A sum of kernels of several kinds and scales.
struct Field {
  struct Compact {
    PointTree centres;
    Points weights;
    double support;
  };

  /// centres_in_reach() of one set of points, by support, for the fields of one Corrector.
  using Searches = std::map<double, Lists>;

  std::optional<ThinPlate> spline;
  std::vector<Compact> levels;

  /// Adds the field's value at each point to `sums`. `groups` is nearby_groups(points).
  /// Searches that are missing from `kept` are made and added to it.
  void add_to(const Points& points, const Lists& groups, Points& sums,
              Searches* kept = nullptr) const;
};

/// One thin-plate spline on a graded subset of the sites, then levels of Wendland kernels whose
/// spacing and support halve until every site is met (Floater and Iske's multistep scheme).
///
/// A site is met when it is missed by a small share of its thickness, so that setting it exactly
/// afterwards cannot harm the thinnest cell beside it. Levels are built when first needed and kept.
class [[deprecated]] Corrector {
 public:
  /// When the field starts with a spline. Without one it reaches only a few gaps between the fit's
  /// sites into the mesh.
  enum class Spline {
    Never,     ///< For rough values, whose slopes it would carry far.
    IfUseful,  ///< Not on an even, fine boundary, where the fit's sites are about as close.
    Always,
  };

  /// `fitted` lists the sites of the fit.
  Corrector(Sites sites, PointTree tree, const std::vector<Index>& fitted,
            Spline spline = Spline::IfUseful);

  /// A smooth field that meets `values` at the sites.
  Field fit(Points values);
  bool has_spline() const { return !spline_sites_.empty(); }

 private:
  struct Level {
    double radius;               // no two members are closer
    std::vector<Index> members;  // in increasing order
    std::optional<PointTree> tree;
    SparseMatrix matrix;
    Lists reach;  // of the members, for the groups of sites
  };

  bool all_met(const Points& values, const std::vector<Index>& sites) const;
  bool add_level();
  Points solve(const Level& level, const Points& values) const;

  Sites sites_;
  PointTree tree_;
  Lists groups_;
  std::vector<Index> spline_sites_;  // empty where the levels do as well without a spline
  std::optional<ThinPlateSolver> spline_;
  std::vector<Index> candidates_;  // the order in which sites join levels
  std::vector<double> gap_;        // from each site to the nearest member, if under its radius
  double next_radius_;
  double least_radius_;
  std::vector<Level> levels_;
};

}  // namespace rbfmesh
