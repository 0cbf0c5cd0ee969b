// Carries one edge to another along their length.
#pragma once

#include "Core/fitting/body_alignment.h"
#include "Core/fitting/chain.h"

namespace rbfmesh {

/// Ends go to ends. Kinks, tight bends and the ends of straight or round stretches go to their
/// like, and landmarks where they are told to. Between two of those that stay where they were, so
/// does all that is far from a change. The rest is spread evenly, and a loop is not twisted.
class ChainMap {
 public:
  /// `motion` is that of the body, and `rounding` the shapes' own.
  ChainMap(Chain old_edge, Chain new_edge, const Affine& motion, const Landmarks& landmarks,
           double feature_angle, double rounding);

  /// The distance along `to` for one along `from`. `point` is the true edge's point there.
  Chain::Place operator()(double distance, const Vec3& point) const;
  /// Whether that stretch lies where it did, so that `point` need only go to its nearest point.
  bool stays(double distance) const;

  Chain from, to;
  std::array<Segmentation, 2> stretches;  ///< The lines and arcs of each.

 private:
  struct Knot {
    double from, to;
    bool is_same = false;  // up to the next
  };

  std::pair<Knot, Knot> knots_round(double& distance) const;
  void add_in_order(Knot knot);
  void match_breaks(const Affine& motion, double feature_angle);
  void keep_what_stays(double rounding);
  double nearest_distance(const Vec3& point) const;

  std::optional<FacetTree> tree_;  // of `to`
  std::vector<Knot> knots_;
};

}  // namespace rbfmesh
