// Bounds on the measures that a solver minds, and by how much a mesh exceeds them.
#pragma once

#include <memory>

#include "Core/domain/domain.h"
#include "Core/energy/expression.h"

namespace rbfmesh {

using recorded::Expression;

/// By how many widths one measure of a cell is past its bound.
struct Excess {
  Index cell;
  Index at;                                ///< In an Expression.
  std::array<Expression::Range, 3> parts;  ///< All that it was made from, the last first.
};

/// Of some cells.
struct Excesses {
  Expression expression;
  std::vector<Excess> all;

  /// Calls visit(excess, point, gradient) for the points of each, some more than once.
  void for_each_slope(const std::function<void(const Excess&, Index, const Vec3&)>& visit) const;
};

class CellBounds {
 public:
  /// The cells whose measures depend on some points.
  struct Scope {
    std::vector<Index> cells;
    std::vector<Index> seen{};   ///< All that those measures look at.
    std::vector<Index> slots{};  ///< For each cell of the mesh, its place in `seen`.
  };
  /// The positions are `start` plus `offsets`, which may be empty.
  struct Positions {
    const Points &start, &offsets;
    const Orientation& orientation;

    /// Taken in this order, it keeps the digits of a thin cell.
    Vec3 from(Index origin, Index point) const {
      const Vec3 way = start[point] - start[origin];
      return offsets.empty() ? way : Vec3(way + offsets[point]);
    }
  };

  CellBounds() = default;
  CellBounds(const CellBounds&) = delete;
  CellBounds& operator=(const CellBounds&) = delete;
  virtual ~CellBounds() = default;

  /// `moving` has an entry for each point, or is empty for all.
  virtual Scope scope(const Flags& moving) const = 0;
  virtual std::vector<Excesses> excesses(const Scope& scope, const Positions& at) const = 0;
};

/// What the bounds are for.
enum class Purpose {
  Preserve,  ///< No measure crosses its limit, or gets much worse if it is past it.
  Improve,   ///< Each is brought under its limit, and none gets worse.
};

/// Those of the domain's criterion and limits; null if it has none. Keeps a reference to `domain`.
std::unique_ptr<CellBounds> bounds_of(const Domain& domain, Purpose purpose);

/// The cells that have a volume and one of the `moving` points, as for CellBounds::scope().
Flags cells_moved_by(const Domain& domain, const Flags& moving);

}  // namespace rbfmesh
