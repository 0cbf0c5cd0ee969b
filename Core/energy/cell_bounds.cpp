#include "Core/energy/cell_bounds.h"

#include "Core/energy/face_bounds.h"
#include "Core/energy/jacobian_bounds.h"
#include "Core/quality/inspector.h"

namespace rbfmesh {

void Excesses::for_each_slope(
    const std::function<void(const Excess&, Index, const Vec3&)>& visit) const {
  Points weights(expression.size(), Vec3::Zero());
  const auto& inputs = expression.inputs();
  for (const Excess& excess : all) {
    weights[excess.at] = Vec3::UnitX();
    for (const Expression::Range& part : excess.parts) expression.pull_back(part, weights);
    for (const auto& [begin, end] : excess.parts) {
      for (auto input = std::lower_bound(inputs.begin(), inputs.end(), std::pair(begin, kNone));
           input != inputs.end() && input->first < end; ++input)
        visit(excess, input->second, weights[input->first]);
      std::fill(weights.begin() + begin, weights.begin() + end, Vec3::Zero());
    }
  }
}

std::unique_ptr<CellBounds> bounds_of(const Domain& domain, Purpose purpose) {
  if (domain.inspector->criterion() == Criterion::FiniteVolume) return face_bounds(domain, purpose);
  const std::optional<double> least = domain.inspector->setting().limits.scaled_jacobian;
  return least ? jacobian_bounds(domain, *least, purpose) : nullptr;
}

Flags cells_moved_by(const Domain& domain, const Flags& moving) {
  Flags cells(domain.mesh().cell_count());
  parallel_for(count(cells), [&](Index cell) {
    const Span<Index> nodes = domain.mesh().cells[cell];
    cells[cell] = domain.orientation.signs[cell] != 0 &&
                  (moving.empty() || std::any_of(nodes.begin(), nodes.end(),
                                                 [&](Index point) { return moving[point]; }));
  });
  return cells;
}

}  // namespace rbfmesh
