// Keeps a level from handing on a worse mesh than it was given.
//
// A level minimises a sum, and the coarse one sees only samples, so either may harm the worst cell.
// Its moves are faded by what they do to that cell. A switch in place of the fade would make the
// mesh jump.
#pragma once

#include "Core/derivative/placement_derivative.h"
#include "Core/optimizer/rated_mesh.h"

namespace rbfmesh {

class Safeguard {
 public:
  /// Of a level's moves, with its derivatives by the worst shapes before and after them.
  struct Share {
    double value, by_before, by_after;
  };
  using Rule = std::function<Share(double before, double after)>;

  /// For moves that help the poor cells round the worst, even where that cannot gain.
  static Share unless_harmful(double before, double after);
  /// For moves that cost the mean shape something, and fade in below the shape `onset`.
  static Rule if_gainful(double onset);

  /// Collective. Both meshes satisfy the constraints of `placement`, and so does the result.
  Safeguard(const Placement& placement, Rated before, Rated after, const Rule& rule);

  const Rated& result() const { return result_; }
  /// Of the level's moves that the result has.
  double share() const { return share_.value; }
  /// The change of the result. `after` is not asked for if its share is 0.
  Variation differentiate(Tape& tape, const PlacementDerivative& placement, Variation before,
                          const std::function<Variation()>& after) const;

 private:
  Points blend() const;

  Rated before_, after_, result_;  // the first two only if the result is between them
  Share share_;
};

}  // namespace rbfmesh
