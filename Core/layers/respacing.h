// Gives a wall's layers a new first height, by moving their points along their own lines.
//
// A line that ends at a boundary or a region's interface keeps its length. Any other gets the
// length at which it grows evenly into the cells beyond. To make room, the mesh is first morphed as
// if the wall had moved by the change of that length. The wall is then put back, and each line is
// laid out between its foot and its new top.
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

  /// Of the morph that makes room; none if that is not needed. The rest of the boundary must slide.
  Targets room() const;
  /// From the points of that morph, or else those at rest.
  Points lay_out(const Points& morphed) const;

  const std::vector<WallLine>& lines() const { return lines_; }

 private:
  void choose_firsts();
  void plan_free_lines();
  /// The height that a line's last cell must have, if it may not change freely.
  std::optional<double> last_height(Index line, const Heights& now) const;
  /// The line that has the same points from the other end, or kNone.
  Index reverse_of(Index line) const;
  /// Sets the `moves` of its own points, from `points`.
  void lay_out_line(Index line, const Points& points, const Points& morphed, Points& moves) const;
  /// Makes each point of a periodic side move as its image does.
  void match_sides(Points& points) const;

  const Domain& domain_;
  const FirstHeights& wall_;
  const AdaptOptions& options_;
  LineSteps steps_;
  std::vector<WallLine> lines_;
  Flags is_on_wall_;  // for each point, whether its patch has that type
  std::map<Edge, Index> by_first_edge_;
  std::vector<double> firsts_;  // for each line, the height that it is to start with
  std::vector<Heights> plans_;  // for each line that is free
};

}  // namespace rbfmesh
