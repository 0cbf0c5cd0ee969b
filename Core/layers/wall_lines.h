// The lines of edges that rise from a wall through its layers.
//
// Where every face of a wall has a prism on it, the mesh is structured there. Lines then go from
// cell to opposite cell as far as all of them can, which in an O-grid is the far field. Elsewhere,
// and beyond that, a line goes on while its edges are straight ahead and thin.
//
// Layers that run on past the wall's edge have lines too: all along a wake, and otherwise up to a
// few times their thickness from it.
#pragma once

#include "Core/layers/grading.h"
#include "Core/layers/line_steps.h"

namespace rbfmesh {

struct WallLine {
  Heights heights(const Points& at) const;

  std::vector<Index> points;    ///< From its foot.
  std::vector<Index> beside{};  ///< The neighbouring lines.
  Index sheet = 0;              ///< The same for lines that are neighbours; counted from 0.
  bool is_free = false;         ///< Whether its top may move, and the mesh beyond with it.
  /// The nearest line that stands on the wall, and how much of that one's change it is to have.
  Index source = kNone;
  double share = 1;
};

/// For each point of the mesh, whether it is a corner of those of the boundary.
Flags points_of_facets(const Domain& domain, const std::vector<Index>& facets);

/// Those on the wall's `facets` come first, and are their own sources.
std::vector<WallLine> find_wall_lines(const Domain& domain, const LineSteps& steps,
                                      const std::vector<Index>& facets);

}  // namespace rbfmesh
