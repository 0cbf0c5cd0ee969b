// The shape that each cell is measured against, where its shape at rest will not do.
//
// - A cell that is inverted at rest has no shape to keep, and nor have those round its points. Each
//   gets a straight cell with the proportions of the sound cells nearby, so the optimiser mends it.
// - A finite volume may have straight or reflex corners, at which det J says nothing. It is cut
//   into tetrahedra as a polyhedron is, and any of those that are all but flat are left out.
//
// All of this follows from the mesh at rest.
#pragma once

#include <unordered_map>

#include "Core/domain/domain.h"

namespace rbfmesh {

class ReferenceCells {
 public:
  /// Collective. `domain` has its orientation, criterion and rest validity.
  explicit ReferenceCells(const Domain& domain);

  /// Whether every cell is measured as SampledMesh has it, on this rank.
  bool is_plain() const { return ways_.empty(); }

  /// Whether a cell that is not valid at rest can be mended.
  bool mends(Index cell) const { return !is_plain() && ways_[cell] == Way::Mended; }

  /// Whether a cell is measured against another shape than its own.
  bool replaces(Index cell) const { return !is_plain() && ways_[cell] >= Way::Rebuilt; }

  /// Of the cells that are `chosen`; of all if that is empty. Under the finite-volume criterion,
  /// Sampling::Fine cuts up every cell.
  SampledMesh sample(const Domain& domain, Sampling sampling, const Flags& chosen = {}) const;

 private:
  enum class Way : std::uint8_t { Rest, CutUp, Rebuilt, Mended };

  void find_proportions(const Domain& domain);
  Points rebuilt_nodes(const Domain& domain, Index cell) const;

  std::vector<Way> ways_;                        // for each cell; empty if all are Rest
  std::unordered_map<Index, Vec3> proportions_;  // of the rebuilt and mended cells
};

}  // namespace rbfmesh
