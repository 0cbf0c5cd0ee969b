#include "Core/derivative/shape_slopes.h"

#include "Core/energy/parameter_forces.h"

namespace rbfmesh {

Couplings shape_slopes(const Domain& domain, const Points& points, Reference reference,
                       const Flags& chosen, double stretch_weight) {
  Couplings couplings;
  if (std::count(chosen.begin(), chosen.end(), 1) == 0) return couplings;
  const SampledMesh samples = domain.sample(Sampling::Report, chosen);
  const Points rest = samples.with_centres(domain.rest()), now = samples.with_centres(points);
  const Points offsets = zero_points(count(now));
  const std::vector<double> ones(chosen.size(), 1);
  const Orientation orientation = domain.orientation_at(points);
  EnergyModel model;
  model.stretch_weight = stretch_weight;
  const PieceState state{{rest, now, orientation, reference}, offsets, ones, ones, ones, model};
  for (const PieceBlock& block : samples.blocks) {
    const std::size_t n = block.table->node_count;
    std::vector<double> shapes(block.size());
    Points gradients(block.nodes.size());
    parallel_chunks(block.size(), piece_grain(block), [&](Index begin, Index end) {
      shape_gradients(block, begin, end, state, &shapes[begin], &gradients[begin * n]);
    });
    for (Index first = 0, last = 0; first < block.size(); first = last) {
      const Index cell = block.cells[first];
      while (last < block.size() && block.cells[last] == cell) ++last;
      const std::size_t worst =
          std::min_element(shapes.begin() + first, shapes.begin() + last) - shapes.begin();
      for (std::size_t k = worst * n; k < (worst + 1) * n; ++k) {
        const Index& node = block.nodes[k];
        const Span<Index> among =
            node < count(points) ? Span(&node, 1) : samples.centres[node - count(points)];
        for (const Index point : gradients[k].isZero(0) ? Span<Index>() : among)
          couplings.push_back({cell, point, by_gradient(gradients[k] / count(among))});
      }
    }
  }
  return couplings;
}

}  // namespace rbfmesh
