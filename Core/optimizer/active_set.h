// The points that the fine level may move: those near cells that fall short of its goal.
//
// Each point of such a cell frees those within a radius, which grows with the shortfall. It is a
// few cells for a lone poor cell, and many where all the cells round the point are poor. Towards
// the rim a spring grows without bound, and beyond it points stay. So the work is local, and yet no
// point's freedom comes with a jump.
//
// A fold of the input frees only its own nodes, until the set is widened. So a repair changes no
// sound cell that it need not.
#pragma once

#include "Core/constraints/placement.h"
#include "Core/optimizer/rated_mesh.h"

namespace rbfmesh {

class ActiveSet {
 public:
  /// All of so many points, with no springs.
  explicit ActiveSet(Index points) : springs_(points, 0), sources_(points, kNone) {}
  /// Collective. `radius` is that of a lone cell, and all radii are multiplied by `widening`.
  /// `spacings` has the size of the cells at each point, at rest.
  ActiveSet(const Placement& placement, Rated mesh, const std::vector<double>& spacings,
            double goal, double radius, double widening);
  /// The same, as if the cells that are `inverted`, or otherwise at fault, were the only poor ones
  /// and each were alone, and with its own springs.
  ActiveSet around(const Placement& placement, const std::vector<double>& spacings,
                   Flags inverted) const;

  /// For each point; infinite if it stays.
  const std::vector<double>& springs() const { return springs_; }
  /// The change of the springs, for those of the mesh's points and of the goal. For one rank.
  Variation differentiate(Tape& tape, Variation points, Variation goal) const;

  /// Takes these points out of it. They may include kNone.
  void hold(const std::vector<Index>& points);

 private:
  /// A point's own radius, and its derivative by the squared shortfall of one of its cells.
  struct Radius {
    double value, rate;
  };

  void spread(const Placement& placement, const std::vector<double>& spacings);
  bool is_in_fold(Index point) const;
  double shortfall(Index cell) const;
  Radius radius_at(Index point) const;

  Rated mesh_;
  Flags inverted_;  // if not empty, in the place of the mesh's shapes
  double goal_ = 0, lone_ = 0, widest_ = 0, widening_ = 1;
  std::vector<double> springs_;
  std::vector<double> spring_rates_;  // by the radius
  std::vector<Index> sources_;        // the point whose radius goes furthest past each; on one rank
};

}  // namespace rbfmesh
