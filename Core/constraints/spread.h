// Shepard's interpolant, which stays within the range of its values.
#pragma once

#include <limits>

#include "Core/support/tape.h"

namespace rbfmesh {

class Spread {
 public:
  /// The power of the distance that gives a straight ramp from one rim to another is 1 on a curve
  /// and 2 on a surface. A value fades out beyond `reach` plus `ramp` times its own length.
  explicit Spread(bool on_curve = false, double reach = std::numeric_limits<double>::infinity(),
                  double ramp = 0)
      : on_curve_(on_curve), reach_(reach), ramp_(ramp) {}

  void add(const Vec3& site, const Vec3& value);
  const Points& values() const { return values_; }
  /// Whether all values are zero but for rounding. So is the interpolant then, exactly.
  bool is_rounding() const { return is_rounding_; }

  Vec3 operator()(const Vec3& at) const;
  /// From the values' changes to those at `places`.
  LinearMap derivative(Points places) const;

 private:
  double weight(double squared_distance) const;
  /// The change of a site's faded value. It is a symmetric map.
  Vec3 faded_change(Index site, double squared_distance, const Vec3& change) const;

  bool on_curve_;
  double reach_, ramp_;
  Points sites_, values_;
  std::vector<double> fades_;  // one over the square of each one's reach
  bool is_rounding_ = true;
};

}  // namespace rbfmesh
