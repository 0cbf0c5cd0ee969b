#include "Core/curving/raise.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "Core/mesh/adjacency.h"
#include "Core/support/error.h"
#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kNegligible = 1e-11;

struct Share {
  Index node;
  double weight;
};
using Shares = std::vector<Share>;

Shares nonzero(const Eigen::VectorXd& weights) {
  Shares shares;
  for (Index n = 0; n < weights.size(); ++n) {
    if (std::abs(weights[n]) > kNegligible) shares.push_back({n, weights[n]});
  }
  return shares;
}

/// For each node of `to`, the nodes of `from` whose shape functions are not zero there.
std::vector<Shares> shares_of_nodes(const Element& from, const Element& to) {
  std::vector<Shares> all;
  for (const Vec3& node : to.nodes()) all.push_back(nonzero(from.weights(node)));
  return all;
}

std::vector<Shares> corner_shares(const Element& element) {
  return shares_of_nodes(*Element::linear(element.shape()), element);
}

/// Names a node by the keys of its corners and their weights, which are multiples of 1 / order^3.
/// The sum is linear in the weights, so neither the corners' order nor repeats matter.
PointKey node_key(const Shares& shares, Span<Index> corners, int order,
                  const Partition& partition) {
  PointKey sum{};
  for (const auto& [corner, weight] : shares) {
    const PointKey key = partition.key(corners[corner]);
    const auto steps = static_cast<std::uint64_t>(std::lround(weight * order * order * order));
    sum[0] += steps * scramble(key[0] + scramble(key[1]));
    sum[1] += steps * scramble(key[1] + scramble(~key[0]));
  }
  return {scramble(sum[0]), scramble(sum[1])};
}

/// Finds points by key, in a table that never grows.
class KeyTable {
 public:
  explicit KeyTable(std::size_t most) : slots_(most + most / 2 + 1, kNone) {}

  /// The point with this key. If there is none, make() gives it.
  template <class Make>
  Index find(const PointKey& key, const Make& make) {
    std::size_t slot = key[0] % slots_.size();
    for (; slots_[slot] != kNone; slot = slot + 1 == slots_.size() ? 0 : slot + 1) {
      if (entries_[slots_[slot]].first == key) return entries_[slots_[slot]].second;
    }
    slots_[slot] = count(entries_);
    return entries_.emplace_back(key, make()).second;
  }

 private:
  std::vector<Index> slots_;
  std::vector<std::pair<PointKey, Index>> entries_;
};

/// How one kind of cell is raised.
struct Recipe {
  Element::Pointer element;
  std::vector<Shares> of_corners, of_old_nodes;  // for each node of the new element
};

bool has_shape(const Mesh& mesh, const Partition& partition, bool (*test)(Shape)) {
  return partition.any(std::any_of(mesh.kinds.begin(), mesh.kinds.end(), [&](std::uint16_t kind) {
    return test(mesh.elements[kind]->shape());
  }));
}

/// Returns whether the cells must be serendipity elements.
bool check_order(const Mesh& mesh, int order, const Partition& partition) {
  if (order < 1 || order > kHighestOrder) {
    throw InvalidInput(text("The order is ", order, "; use 1 to ", kHighestOrder, '.'));
  }
  if (order == 1) return false;
  if (has_shape(mesh, partition, is_polytope)) {
    throw InvalidInput(
        text("The mesh has polygons or polyhedra, which cannot be raised to order ", order,
             ". Use order 1, or split them first, as Tetrahedralize or Triangulate does."));
  }
  const bool pyramids = has_shape(mesh, partition, [](Shape s) { return s == Shape::Pyramid; });
  if (pyramids && order > 2) {
    throw InvalidInput(
        text("The mesh has pyramids, and VTK has no Lagrange pyramid, so order ", order,
             " is not possible. Use order 2, or split them first, as Tetrahedralize does."));
  }
  return pyramids;
}

std::vector<Recipe> make_recipes(const Mesh& mesh, const RaisedMesh& raised) {
  std::vector<Recipe> recipes(mesh.elements.size());
  for (const std::uint16_t kind : mesh.kinds) {
    Recipe& recipe = recipes[kind];
    if (recipe.element) continue;
    const Element& old = *mesh.elements[kind];
    recipe.element = raised.element(old.shape());
    recipe.of_corners = corner_shares(*recipe.element);
    recipe.of_old_nodes = shares_of_nodes(old, *recipe.element);
  }
  return recipes;
}

/// The nodes other than corners, counted once for each cell that has them.
std::size_t count_slots(const Mesh& mesh, const std::vector<Recipe>& recipes, int order) {
  std::size_t slots = 0;
  for (const std::uint16_t kind : mesh.kinds) {
    const Element& element = *recipes[kind].element;
    slots += element.nodes().size() - topology(element.shape()).corners.size();
  }
  if (slots + mesh.points.size() > std::numeric_limits<Index>::max()) {
    throw TooLarge(text("At order ", order, " the cells would list ", slots,
                        " nodes, and one process can number ", std::numeric_limits<Index>::max(),
                        ". Lower the order, or run on more ranks."));
  }
  return slots;
}

class Raiser {
 public:
  Raiser(const Mesh& mesh, const Partition& partition, std::size_t slots, RaisedMesh& out)
      : mesh_(mesh), partition_(partition), out_(out), table_(slots) {
    out.mesh.points = mesh.points;
    for (Index point = 0; partition.ranks() != nullptr && point < mesh.point_count(); ++point) {
      keys_.push_back(partition.key(point));
    }
  }

  void add_cell(Index cell, const Recipe& recipe) {
    const Span<Index> old = mesh_.cells[cell];
    const Shape shape = recipe.element->shape();
    nodes_.assign(old.begin(),
                  is_polytope(shape) ? old.end() : old.begin() + topology(shape).corners.size());
    for (std::size_t n = nodes_.size(); n < recipe.of_corners.size(); ++n) {
      const PointKey key = node_key(recipe.of_corners[n], old, out_.order, partition_);
      nodes_.push_back(
          table_.find(key, [&] { return make_node(old, recipe.of_old_nodes[n], key); }));
    }
    out_.mesh.add_cell(recipe.element, nodes_);
  }

  std::vector<PointKey> take_keys() { return std::move(keys_); }

 private:
  Index make_node(Span<Index> old, const Shares& shares, const PointKey& key) {
    parents_.clear();
    for (const auto& [node, weight] : shares) parents_.push_back({old[node], weight});
    std::sort(parents_.begin(), parents_.end(), [&](const Share& a, const Share& b) {
      return partition_.key(a.node) < partition_.key(b.node);
    });
    // The node is there already, or lies on an edge that has collapsed.
    if (parents_.front().node == parents_.back().node) return parents_.front().node;
    // Summed as offsets, so that a coordinate that all parents share comes out exact.
    const Vec3& origin = mesh_.points[parents_.front().node];
    Vec3 offset = Vec3::Zero();
    for (const auto& [point, weight] : parents_) {
      offset += weight * (mesh_.points[point] - origin);
      out_.parents.values.push_back(point);
      out_.weights.push_back(weight);
    }
    out_.parents.offsets.push_back(static_cast<std::int64_t>(out_.weights.size()));
    out_.mesh.points.emplace_back(origin + offset);
    if (partition_.ranks() != nullptr) keys_.push_back(key);
    return out_.mesh.point_count() - 1;
  }

  const Mesh& mesh_;
  const Partition& partition_;
  RaisedMesh& out_;
  KeyTable table_;
  std::vector<PointKey> keys_;
  std::vector<Index> nodes_;
  Shares parents_;
};

std::vector<Shares> line_shares(int order) {
  std::vector<Shares> shares{{{0, 1}}, {{1, 1}}};
  for (int k = 1; k < order; ++k) {
    const double along = static_cast<double>(k) / order;
    shares.push_back({{0, 1 - along}, {1, along}});
  }
  return shares;
}

/// The nodes of `cell` that the shares of a part's corners name; all of them or none.
std::vector<Index> match_nodes(Span<Index> cell, const std::vector<Shares>& cell_shares,
                               Span<Index> part, const std::vector<Shares>& part_shares,
                               int order) {
  const Partition serial;
  std::vector<PointKey> keys;
  keys.reserve(cell_shares.size());
  for (const Shares& shares : cell_shares) keys.push_back(node_key(shares, cell, order, serial));
  std::vector<Index> nodes;
  for (const Shares& shares : part_shares) {
    const auto found = std::find(keys.begin(), keys.end(), node_key(shares, part, order, serial));
    if (found == keys.end()) return {};
    nodes.push_back(cell[found - keys.begin()]);
  }
  return nodes;
}

}  // namespace

RaisedMesh raise_order(const Mesh& mesh, int order, const Partition& partition) {
  return raise_order(mesh, order, CellFamily::Lagrange, partition);
}

RaisedMesh raise_order(const Mesh& mesh, int order, CellFamily family, const Partition& partition) {
  if (family == CellFamily::Serendipity && order > 2) {
    throw InvalidInput(text("Quadratic cells cannot have order ", order,
                            ". Set Order to 2, or Cell Types to Lagrange."));
  }
  RaisedMesh raised;
  raised.order = order;
  raised.serendipity =
      check_order(mesh, order, partition) || (family == CellFamily::Serendipity && order == 2);
  const std::vector<Recipe> recipes = make_recipes(mesh, raised);
  Raiser raiser(mesh, partition, count_slots(mesh, recipes, order), raised);
  Index own_cells = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 256 == 0) check_cancelled();
    raiser.add_cell(cell, recipes[mesh.kinds[cell]]);
    own_cells += static_cast<Index>(partition.owns_cell(cell));
  }
  raised.mesh.faces = mesh.faces;
  raised.mesh.cell_faces = mesh.cell_faces;
  raised.mesh.regions = mesh.regions;
  if (partition.ranks() != nullptr) {
    raised.partition = Partition(*partition.ranks(), raised.mesh, own_cells, raiser.take_keys());
    // The shape functions of two curved cells agree on their common side only to rounding.
    raised.partition.synchronize(raised.mesh.points);
  }
  return raised;
}

Lists nodes_of_parts(const RaisedMesh& raised, const Lists& corners) {
  const Mesh& mesh = raised.mesh;
  std::vector<std::vector<Shares>> of_kind;
  for (const Element::Pointer& element : mesh.elements) of_kind.push_back(corner_shares(*element));
  const std::array of_part{line_shares(raised.order),
                           corner_shares(*raised.element(Shape::Triangle)),
                           corner_shares(*raised.element(Shape::Quad))};
  const Lists cells_of_point = point_cells(mesh);
  return parallel_lists(corners.size(), [&](Index k, std::vector<Index>& nodes) {
    const Span<Index> part = corners[k];
    const auto is_point = [&](Index p) { return p >= 0 && p < mesh.point_count(); };
    if (part.size() < 2 || part.size() > 4 || !std::all_of(part.begin(), part.end(), is_point)) {
      return;
    }
    for (const Index cell : cells_of_point[part[0]]) {
      const Span<Index> all = mesh.cells[cell];
      const auto in_cell = [&](Index p) {
        return std::find(all.begin(), all.end(), p) != all.end();
      };
      if (!std::all_of(part.begin(), part.end(), in_cell)) continue;
      if (raised.order == 1) return nodes.assign(part.begin(), part.end());
      nodes =
          match_nodes(all, of_kind[mesh.kinds[cell]], part, of_part[part.size() - 2], raised.order);
      if (!nodes.empty()) return;
    }
  });
}

}  // namespace rbfmesh
