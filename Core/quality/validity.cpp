#include "Core/quality/validity.h"

#include <algorithm>
#include <cmath>

#include "Core/quality/determinant.h"
#include "Core/quality/plain_cells.h"
#include "Core/quality/polytope.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

struct Verdict {
  double scaled_jacobian = -1;
  bool valid = false;
};

/// A cell that is not valid never gets a ratio above zero, nor a valid one below.
Verdict verdict(const Range& range, bool valid) {
  const double scale =
      range.lower > 0 ? range.upper : std::max(std::abs(range.greatest), std::abs(range.least));
  const double ratio = scale > 0 ? range.lower / scale : 0;
  return {valid ? std::clamp(ratio, 0.0, 1.0) : std::clamp(ratio, -1.0, 0.0), valid};
}

/// A bit for each corner at an end of an edge whose two ends are one node.
unsigned collapsed_corners(const Mesh& mesh, Index cell) {
  const Span<Index> nodes = mesh.cells[cell];
  unsigned corners = 0;
  for (const auto& [a, b] : topology(mesh.element(cell).shape()).edges) {
    if (nodes[a] == nodes[b]) corners |= 1U << unsigned(a) | 1U << unsigned(b);
  }
  return corners;
}

/// det J vanishes where a cell is collapsed. If no coefficient is negative and one is positive, it
/// is positive throughout the inside.
Verdict judge_collapsed(const Determinant& determinant, Shape shape, unsigned collapsed) {
  const Range range = bound_range(determinant, -determinant.noise);
  bool valid = range.lower > -determinant.noise && integral(determinant, shape) > determinant.noise;
  const Points& corners = topology(shape).corners;
  for (unsigned k = 0; k < corners.size(); ++k) {
    if ((collapsed >> k & 1U) != 0) continue;
    const auto bits = static_cast<unsigned>(corners[k].dot(Vec3(1, 2, 4)));
    valid = valid && determinant.corner(bits) > determinant.noise;
  }
  return verdict(range, valid);
}

Verdict judge(const Mesh& mesh, Index cell, int sign, Determinant& determinant) {
  double total = 0;
  for (double& coefficient : determinant.coefficients) total += coefficient *= sign;
  if (!std::isfinite(total)) return {};
  if (determinant.coefficients.size() == 1) {
    return verdict({total, total, total, total}, total > determinant.noise);
  }
  const Range range = bound_range(determinant, determinant.noise);
  if (range.lower > determinant.noise) return verdict(range, true);
  const unsigned collapsed = collapsed_corners(mesh, cell);
  if (collapsed == 0) return verdict(range, false);
  return judge_collapsed(determinant, mesh.element(cell).shape(), collapsed);
}

Verdict judge_polytope(const Mesh& mesh, const Points& positions, Index cell, int sign,
                       const Vec3& normal) {
  const Fan fan = fan_of(mesh, positions, cell, normal);
  if (!std::isfinite(fan.size)) return {};
  const double least = sign > 0 ? fan.least : -fan.greatest;
  const double greatest = sign > 0 ? fan.greatest : -fan.least;
  const bool valid = sign * fan.size > fan.noise && sign * fan.windings < 1.5 &&
                     !is_flat(mesh, positions, cell, fan.size) &&
                     (least > fan.noise || !crosses_itself(mesh, positions, cell, normal));
  return verdict({least, greatest, least, greatest}, valid);
}

}  // namespace

Validity certify(const Mesh& mesh, const Points& positions, const Orientation& orientation) {
  const DeterminantExpander expander(mesh, positions);
  Validity validity{std::vector<double>(mesh.cell_count(), 0), Flags(mesh.cell_count(), 0)};
  Index most_nodes = 1;
  for (const auto& element : mesh.elements) {
    most_nodes = std::max(most_nodes, count(element->nodes()));
  }
  const Index grain = 1 + (1 << 17) / most_nodes / most_nodes;
  const bool solid = mesh.dimension() == 3;
  parallel_chunks(mesh.cell_count(), grain, [&](Index begin, Index end) {
    certify_plain_cells(mesh, positions, orientation.signs, begin, end, validity);
    Determinant determinant;
    for (Index cell = begin; cell < end; ++cell) {
      if (orientation.signs[cell] == 0 || validity.valid[cell]) continue;
      const int sign = orientation.signs[cell] > 0 ? 1 : -1;
      const Vec3 normal = solid ? Vec3::Zero() : orientation.normal(cell);
      Verdict found;
      if (is_polytope(mesh.element(cell).shape())) {
        found = judge_polytope(mesh, positions, cell, sign, normal);
      } else {
        expander.expand(cell, normal, determinant);
        found = judge(mesh, cell, sign, determinant);
        if (found.valid &&
            is_flat(mesh, positions, cell, integral(determinant, mesh.element(cell).shape())))
          found = {0, false};
      }
      validity.scaled_jacobian[cell] = found.scaled_jacobian;
      validity.valid[cell] = static_cast<std::uint8_t>(found.valid);
    }
  });
  return validity;
}

}  // namespace rbfmesh
