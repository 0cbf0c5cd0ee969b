// Lays out the points of a wall's layers anew, along their own lines.
//
// A line that ends at a boundary or a region's interface keeps its length. Any other gets the
// length at which it grows evenly into the cells beyond.
#pragma once

#include <map>

#include "Core/layers/grading.h"
#include "Core/layers/wall_lines.h"

namespace rbfmesh {

class Respacing {
 public:
  /// Throws InvalidInput for a job across ranks, curved cells, a height that is not positive, or a
  /// wall with no layers. Keeps references to all.
  Respacing(const Domain& domain, const FirstHeights& wall, const AdaptOptions& options);

  /// The other points are at rest.
  Points lay_out() const;
  /// Halves the change of the free lines at cells that are not `valid` there, or that thinning has
  /// left not `sound`; but for cells that the mesh beyond is to make room for. Returns whether
  /// there are any.
  bool ease(const Flags& valid, const Flags& sound);
  /// Whether those points need the mesh beyond the lines to move.
  bool moves_a_top(const Points& points) const;
  /// For each point, whether it must then stay: it is on the wall, on a line, between regions, or
  /// on the boundary but for the inside of a patch that lines run along.
  Flags placed_points() const;

  const std::vector<WallLine>& lines() const { return lines_; }

 private:
  void choose_firsts();
  void measure_beyond();
  void find_open_sheets();
  /// The height that a line's last cell must have, if it may not change freely.
  std::optional<double> last_height(Index line, const Heights& now) const;
  /// The line that has the same points from the other end, or kNone.
  Index reverse_of(Index line) const;
  /// The move of each of line `k`'s own points, from `points`.
  Points moves_along(Index k, const Points& points) const;
  /// Brings the points of lines that have grown along the boundary back onto it.
  void keep_on_boundary(Points& points) const;
  /// Makes each point of a periodic side move as its image does.
  void match_sides(Points& points) const;

  const Domain& domain_;
  const FirstHeights& wall_;
  const AdaptOptions& options_;
  LineSteps steps_;
  std::vector<WallLine> lines_;
  Flags is_open_;  // for each sheet, whether it ends where the cells' size does not matter
  std::map<Edge, Index> by_first_edge_;
  std::vector<double> firsts_;  // for each line, the height that it is to start with
  std::vector<double> beyond_;  // for each line that is free, the height of the cells on its top
};

}  // namespace rbfmesh
