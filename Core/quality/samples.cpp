#include "Core/quality/samples.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// Draws a lattice towards the cell's sides, to the Chebyshev points along each edge. A polynomial
/// strays least between those.
Points clustered(Points points, Shape shape) {
  const int shared = shape == Shape::Tetrahedron                         ? 3
                     : shape == Shape::Triangle || shape == Shape::Wedge ? 2
                                                                         : 0;
  const auto draw = [](double t) { return (1 - std::cos(M_PI * t)) / 2; };
  for (Vec3& point : points) {
    const double rest = draw(1 - point.head(shared).sum());
    point = point.unaryExpr(draw).eval();
    point.head(shared) /= rest + point.head(shared).sum();
  }
  return points;
}

Points sample_points(const Element& element, Sampling sampling) {
  if (element.is_simplex()) return {Vec3::Zero()};
  const int order = *std::max_element(element.degree().begin(), element.degree().end());
  const bool planar = dimension(element.shape()) == 2;
  if (element.is_linear()) {
    return lattice(element.shape(), sampling == Sampling::Fine && !planar ? 3 : 1);
  }
  if (sampling == Sampling::Report) return lattice(element.shape(), 6);
  const int coarse = planar ? std::max(6, order + 2) : order + 1;
  const int fine = planar ? 2 * coarse : std::min(2 * coarse, coarse + 4);
  return sampling == Sampling::Coarse ? lattice(element.shape(), coarse)
                                      : clustered(lattice(element.shape(), fine), element.shape());
}

/// A lattice leaves out a pyramid's apex. A curved one may fold just below that, from any
/// direction.
Points with_apex(Points points, const Element& element) {
  if (element.shape() != Shape::Pyramid || element.is_linear()) return points;
  for (Index k = 0; points[k].z() == 0; ++k) {
    const Vec3 below_apex = points[k] + 0.999 * Vec3::UnitZ();
    points.push_back(below_apex);
  }
  return points;
}

SampleTable make_table(const Element& element, Sampling sampling) {
  SampleTable table;
  table.dimension = dimension(element.shape());
  table.node_count = count(element.nodes());
  for (const Vec3& at : with_apex(sample_points(element, sampling), element)) {
    check_cancelled();
    const Eigen::MatrixXd derivatives = element.derivatives(at);
    for (int axis = 0; axis < table.dimension; ++axis) {
      for (int node = 0; node < table.node_count; ++node) {
        if (derivatives(axis, node) != 0) table.entries.push_back({node, derivatives(axis, node)});
      }
      table.starts.push_back(count(table.entries));
    }
    ++table.sample_count;
  }
  const Points& corners = topology(element.shape()).regular_corners;
  for (const Vec3& node : element.nodes()) {
    const Eigen::VectorXd weights = Element::linear(element.shape())->weights(node);
    Vec3& position = table.regular_nodes.emplace_back(Vec3::Zero());
    for (Index k = 0; k < count(corners); ++k) position += weights[k] * corners[k];
  }
  return table;
}

void split_polytope(const Mesh& mesh, Index cell, Lists& centres, PieceBlock& block) {
  const auto add_centre = [&](Span<Index> points) {
    centres.push_back(points);
    return mesh.point_count() + centres.size() - 1;
  };
  const Index centre = add_centre(mesh.cells[cell]);
  const auto add_piece = [&](std::initializer_list<Index> others) {
    block.nodes.push_back(centre);
    block.nodes.insert(block.nodes.end(), others);
    block.cells.push_back(cell);
  };
  std::vector<Index> loop;
  for (int side = 0; side < mesh.side_count(cell); ++side) {
    mesh.side_corners(cell, side, loop);
    if (loop.size() == 2) {
      add_piece({loop[0], loop[1]});
    } else if (loop.size() == 3) {
      add_piece({loop[0], loop[1], loop[2]});
    } else {
      const Index middle = add_centre(loop);
      for (std::size_t k = 0; k < loop.size(); ++k) {
        add_piece({middle, loop[k], loop[(k + 1) % loop.size()]});
      }
    }
  }
}

}  // namespace

SampledMesh::SampledMesh(const Mesh& mesh, Sampling sampling, const Flags& chosen)
    : point_count(mesh.point_count()), cell_count(mesh.cell_count()), blocks(mesh.elements.size()) {
  for (std::size_t kind = 0; kind < blocks.size(); ++kind) {
    blocks[kind].table = sample_table(mesh.elements[kind], sampling);
  }
  if (blocks.size() == 1 && chosen.empty()) blocks[0].nodes.reserve(mesh.cells.values.size());
  for (Index cell = 0; cell < cell_count; ++cell) {
    if (cell % 16384 == 0) check_cancelled();
    if (!chosen.empty() && !chosen[cell]) continue;
    PieceBlock& block = blocks[mesh.kinds[cell]];
    if (block.table->regular_nodes.empty()) {
      split_polytope(mesh, cell, centres, block);
      continue;
    }
    block.nodes.insert(block.nodes.end(), mesh.cells[cell].begin(), mesh.cells[cell].end());
    block.cells.push_back(cell);
  }
}

PieceBlock SampledMesh::cut_up(const Mesh& mesh, const Flags& chosen) {
  const Shape polytope = mesh.dimension() == 2 ? Shape::Polygon : Shape::Polyhedron;
  PieceBlock block{sample_table(Element::linear(polytope), Sampling::Report), {}, {}};
  for (Index cell = 0; cell < cell_count; ++cell) {
    if (cell % 16384 == 0) check_cancelled();
    if (chosen[cell]) split_polytope(mesh, cell, centres, block);
  }
  return block;
}

Vec3 mean_of(const Points& points, Span<Index> chosen) {
  const Vec3& first = points[chosen[0]];
  Vec3 sum = Vec3::Zero();
  for (const Index point : chosen) sum += points[point] - first;
  return first + sum / count(chosen);
}

Points SampledMesh::with_centres(Points points) const {
  points.resize(point_count + centres.size());
  parallel_for(centres.size(),
               [&](Index c) { points[point_count + c] = mean_of(points, centres[c]); });
  return points;
}

double SampledMesh::work(const Partition& partition) const {
  double total = 0;
  for (const PieceBlock& block : blocks) {
    const auto halo = std::partition_point(block.cells.begin(), block.cells.end(),
                                           [&](Index cell) { return partition.owns_cell(cell); });
    total += (halo - block.cells.begin()) *
             (block.table->sample_count + count(block.table->entries) / 24.0);
  }
  return partition.sum(total);
}

// Tables of high order take a while to make, so each is kept as long as its element lives.
std::shared_ptr<const SampleTable> sample_table(const Element::Pointer& element,
                                                Sampling sampling) {
  using Tables = std::map<Sampling, std::shared_ptr<const SampleTable>>;
  static std::mutex mutex;
  static std::map<std::weak_ptr<const Element>, Tables, std::owner_less<>> made;
  const std::lock_guard lock(mutex);
  for (auto entry = made.begin(); entry != made.end();) {
    entry = entry->first.expired() ? made.erase(entry) : std::next(entry);
  }
  std::shared_ptr<const SampleTable>& table = made[element][sampling];
  if (table) return table;
  if (!is_polytope(element->shape())) {
    return table = std::make_shared<SampleTable>(make_table(*element, sampling));
  }
  const Shape piece = element->shape() == Shape::Polygon ? Shape::Triangle : Shape::Tetrahedron;
  SampleTable pieces = make_table(*Element::linear(piece), sampling);
  pieces.regular_nodes.clear();
  return table = std::make_shared<SampleTable>(std::move(pieces));
}

}  // namespace rbfmesh
