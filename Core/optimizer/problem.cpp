#include "Core/optimizer/problem.h"

#include "Core/energy/density.h"
#include "Core/optimizer/tuning.h"
#include "Core/quality/inspector.h"

namespace rbfmesh {

double Problem::stretch_weight_against(Reference against) const {
  return against == Reference::Regular && stretch_weight < 1 ? kTuning.ideal_stretch_weight
                                                             : stretch_weight;
}

double stretch_weight_for(const Domain& domain, const AdaptOptions& options) {
  if (domain.inspector->criterion() != Criterion::FiniteVolume || options.goal()) return 1;
  Flags with_axes(domain.mesh().cell_count(), 0);
  for (const PieceBlock& block : domain.connectivity.samples.blocks) {
    for (const Index cell : block.cells) with_axes[cell] = has_axes(*block.table);
  }
  const auto count_with = [&](bool axes) {
    return domain.count_cells([&](Index cell) { return (with_axes[cell] != 0) == axes; });
  };
  const std::int64_t with = count_with(true);
  return with > count_with(false) ? kTuning.stretch_weight : 1;
}

}  // namespace rbfmesh
