// Where the bound on one measure of a cell lies, given its limit and its value at rest.
#pragma once

#include <algorithm>

#include "Core/energy/cell_bounds.h"
#include "Core/support/infinity.h"

namespace rbfmesh {

/// A measure is penalised from `onset` on, by its excess in units of `width`.
struct Bound {
  double onset = kInfinity, width = 1;
};

/// All numbers are signed so that more is worse.
struct BoundRule {
  double limit;
  double margin;  ///< A cell that is further than this from the limit need not feel it.
  double width;   ///< The change that a strain of about a tenth makes.
  /// For Purpose::Preserve, a measure is also held near the worst at rest, if that is past this.
  double poor = kInfinity;
  double worst_at_rest = -kInfinity;  ///< Of the whole mesh.

  /// The one that a cell is to be brought under; it may be out of reach.
  Bound aim(Purpose purpose) const {
    if (purpose == Purpose::Preserve || worst_at_rest <= limit) return {};
    return with_room(limit - margin / 10);
  }

  /// The one that a cell with this value `at_rest` is under already, and is to stay under.
  Bound guard(Purpose purpose, double at_rest) const {
    const double slack = margin / 2;
    if (purpose == Purpose::Improve) {
      if (worst_at_rest > limit) return {worst_at_rest, width / kFirmness};
      return {std::max(limit - slack, (at_rest + limit) / 2), width / kFirmness};
    }
    if (worst_at_rest > limit) return {std::max(limit - margin, at_rest + slack), width};
    const double common =
        std::min(worst_at_rest > poor ? worst_at_rest + slack : kInfinity, limit - margin);
    return with_room(std::max(common, std::min(at_rest + slack, (at_rest + limit) / 2)));
  }

 private:
  /// Of a guard that must hold against an aim, or lies close to its limit. A firmer one would jam
  /// Newton's steps.
  static constexpr double kFirmness = 10;

  /// An excess settles at about a tenth of a width, which must fit below the limit.
  Bound with_room(double onset) const {
    return {onset, std::clamp(4 * (limit - onset), width / kFirmness, width)};
  }
};

}  // namespace rbfmesh
