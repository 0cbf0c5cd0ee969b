#include "Core/mesh/triangulation.h"

#include <algorithm>

namespace rbfmesh {

Index Triangulation::find(Index a, Index b, Index c, Index except) const {
  if (around_[b].size() < around_[a].size()) std::swap(a, b);
  for (const Index cell : around_[a]) {
    const Simplex& simplex = cells_[cell];
    if (has_corner(simplex, b) && (c == kNone || has_corner(simplex, c)) && cell != except) {
      return cell;
    }
  }
  return kNone;
}

Index Triangulation::across(Index cell, Index corner) const {
  const Simplex turned = starting_at(cells_[cell], corner);
  return find(turned[1], turned[2], turned[3], cell);
}

Index Triangulation::apex(Index cell, Index other) const {
  for (const Index corner : corners_of(cells_[cell])) {
    if (!has_corner(cells_[other], corner)) return corner;
  }
  return kNone;
}

Index Triangulation::add(const Simplex& simplex) {
  for (const Index corner : corners_of(simplex)) around_[corner].push_back(size());
  cells_.push_back(simplex);
  present_.push_back(1);
  return size() - 1;
}

void Triangulation::remove(Index cell) {
  present_[cell] = 0;
  for (const Index corner : corners_of(cells_[cell])) {
    std::vector<Index>& cells = around_[corner];
    cells.erase(std::find(cells.begin(), cells.end(), cell));
  }
}

}  // namespace rbfmesh
