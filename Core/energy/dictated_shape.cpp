#include "Core/energy/dictated_shape.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace rbfmesh {
namespace {

constexpr double kLeastShare = 0.75;

/// The worst unsigned mean ratio among a piece's samples whose nodes are all held; 1 if it has
/// none.
double held_shape(const SampleTable& table, const Index* nodes, const Flags& is_held,
                  const Points& rest, const Points& points) {
  const int d = table.dimension;
  double worst = 1;
  for (int s = 0; s < table.sample_count; ++s) {
    const auto first = table.entries.begin();
    if (!std::all_of(first + table.starts[s * d], first + table.starts[(s + 1) * d],
                     [&](const SampleTable::Entry& entry) { return is_held[nodes[entry.node]]; }))
      continue;
    const auto metric = [&](const Points& at) {
      Mat3 jacobian = Mat3::Zero();
      for (int axis = 0; axis < d; ++axis) {
        for (int k = table.starts[s * d + axis]; k < table.starts[s * d + axis + 1]; ++k)
          jacobian.col(axis) += first[k].derivative * (at[nodes[first[k].node]] - at[nodes[0]]);
      }
      Mat3 gram = jacobian.transpose() * jacobian;
      if (d == 2) gram(2, 2) = 1;
      return gram;
    };
    const Mat3 stretch = metric(rest).inverse() * metric(points);
    const double ratio = d * std::pow(stretch.determinant(), 1.0 / d) / (stretch.trace() - (3 - d));
    if (ratio < worst) worst = ratio;
  }
  return worst;
}

}  // namespace

double attainable_shape(const Domain& domain, const ConstraintMap& map, const Points& points,
                        double good_shape) {
  Flags is_held(points.size(), 0);
  for (Index anchor = 0; anchor < map.anchors.size(); ++anchor) {
    if (map.anchors.mesh_points[anchor] != kNone)
      is_held[map.anchors.mesh_points[anchor]] = map.is_held[anchor];
  }
  std::vector<double> shapes;
  for (const PieceBlock& block : domain.connectivity.samples.blocks) {
    const std::size_t n = block.table->node_count;
    std::vector<double> of_pieces(block.table->regular_nodes.empty() ? 0 : block.size(), 1);
    parallel_for(count(of_pieces), [&](Index piece) {
      const Index* nodes = &block.nodes[piece * n];
      if (domain.partition.owns_cell(block.cells[piece]) &&
          std::any_of(nodes, nodes + n, [&](Index p) { return is_held[p]; }))
        of_pieces[piece] = held_shape(*block.table, nodes, is_held, domain.rest(), points);
    });
    std::copy_if(of_pieces.begin(), of_pieces.end(), std::back_inserter(shapes),
                 [&](double shape) { return shape < good_shape; });
  }
  shapes = all_gather(domain.partition.ranks(), std::move(shapes));
  const auto line = static_cast<std::size_t>(std::sqrt(domain.boundary.facet_count()) / 2);
  if (shapes.size() <= line) return good_shape;
  std::nth_element(shapes.begin(), shapes.begin() + static_cast<std::ptrdiff_t>(line),
                   shapes.end());
  return std::max({*std::min_element(shapes.begin(), shapes.end()), 2 * shapes[line] - good_shape,
                   kLeastShare * good_shape});
}

}  // namespace rbfmesh
