#include "Formats/mesh/cell_type.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string_view>

#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

/// The nodes after the corners, each as the corners that it lies between.
std::string_view quadratic_nodes(Shape shape, NodeOrder order) {
  const bool vtk = order == NodeOrder::Vtk || order == NodeOrder::Abaqus;
  switch (shape) {
    case Shape::Triangle:
      return "01 12 20";
    case Shape::Quad:
      return "01 12 23 30 02";
    case Shape::Tetrahedron:
      return "01 12 20 03 13 23";
    case Shape::Pyramid:
      return "01 12 23 30 04 14 24 34 02";
    case Shape::Wedge:
      return vtk ? "01 12 20 34 45 53 03 14 25 04 15 23" : "01 12 20 03 14 25 34 45 53 04 15 23";
    default:
      if (order == NodeOrder::Abaqus)
        return "01 12 23 30 45 56 67 74 04 15 26 37 06 02 46 05 16 36 07";
      if (vtk) return "01 12 23 30 45 56 67 74 04 15 26 37 07 16 05 36 02 46 06";
      return order == NodeOrder::Exodus
                 ? "01 12 23 30 04 15 26 37 45 56 67 74 06 02 46 07 16 05 36"
                 : "01 12 23 30 04 15 26 37 45 56 67 74 02 05 16 36 07 46 06";
  }
}

/// The quadratic pyramid with a node in its base. On the collapsed cube its space is spanned by
/// r^i s^j (1 - t)^k with max(i, j) <= k <= 2, which is that of Bergot, Cohen and Durufle.
Element::Pointer make_pyramid14() {
  Points nodes = Element::serendipity(Shape::Pyramid)->nodes();
  nodes.emplace_back(0.5, 0.5, 0);
  using Vector = Eigen::VectorXd;
  const auto monomials = [](const Vec3& at) {
    Vector values(14);
    int next = 0;
    for (int k = 0; k <= 2; ++k) {
      for (int m = 0; m < (k + 1) * (k + 1); ++m) {
        const int i = m % (k + 1), j = m / (k + 1);
        values[next++] = std::pow(at.x(), i) * std::pow(at.y(), j) * std::pow(1 - at.z(), k);
      }
    }
    return values;
  };
  Eigen::MatrixXd vandermonde(14, 14);
  for (int n = 0; n < 14; ++n) vandermonde.col(n) = monomials(nodes[n]);
  const Eigen::MatrixXd inverse = vandermonde.inverse();
  return std::make_shared<Element>(Shape::Pyramid, nodes, std::array{2, 2, 2},
                                   [=](const Vec3& at, double* weights) {
                                     Vector::Map(weights, 14) = inverse.lazyProduct(monomials(at));
                                   });
}

Element::Pointer element_with(Shape shape, int nodes) {
  const ShapeTopology& shaped = topology(shape);
  if (nodes == count(shaped.corners)) return Element::linear(shape);
  if (nodes == count(shaped.corners) + count(shaped.edges)) return Element::serendipity(shape);
  if (shape == Shape::Pyramid) {
    static const Element::Pointer pyramid14 = make_pyramid14();
    return nodes == 14 ? pyramid14 : nullptr;
  }
  for (int order = 2; order <= kHighestLagrangeOrder; ++order) {
    if (count(lattice(shape, order)) == nodes) return Element::lagrange(shape, order);
  }
  return nullptr;
}

std::vector<int> in_order(int size) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

}  // namespace

CellType point_type() { return {0, nullptr, {0}, 1}; }

CellType line_type(int nodes) {
  std::vector<int> order = in_order(nodes);
  std::rotate(order.begin() + 1, order.begin() + 2, order.end());
  return {1, nullptr, order, nodes};
}

CellType linear_type(Shape shape, int nodes) {
  if (shape == Shape::Polygon && nodes <= 4) shape = nodes == 4 ? Shape::Quad : Shape::Triangle;
  if (shape != Shape::Polygon) nodes = count(topology(shape).corners);
  return {dimension(shape), Element::linear(shape), in_order(nodes), nodes};
}

Vec3 between_corners(Shape shape, const std::vector<int>& corners) {
  const Points& all = topology(shape).corners;
  const auto is_apex = [&](int corner) { return shape == Shape::Pyramid && corner == 4; };
  Vec3 sum = Vec3::Zero();
  // The apex lies above every corner of the base.
  for (const int corner : corners)
    sum += is_apex(corner) ? Vec3(all[corners[0]] + Vec3::UnitZ()) : all[corner];
  return sum / count(corners);
}

std::optional<std::vector<int>> match_nodes(const Points& wanted, const Points& nodes) {
  std::vector<int> places;
  for (const Vec3& node : wanted) {
    const auto same = std::find_if(nodes.begin(), nodes.end(),
                                   [&](const Vec3& p) { return (p - node).norm() < 1e-9; });
    if (same == nodes.end()) return std::nullopt;
    places.push_back(static_cast<int>(same - nodes.begin()));
  }
  return places;
}

std::optional<CellType> type_with_nodes(Shape shape, const Points& nodes) {
  const Element::Pointer element = element_with(shape, count(nodes));
  const auto order = element ? match_nodes(element->nodes(), nodes) : std::nullopt;
  if (!order) return std::nullopt;
  return CellType{dimension(shape), element, *order, count(nodes)};
}

namespace {

std::optional<CellType> make_standard_type(Shape shape, int nodes, NodeOrder order) {
  Points positions = topology(shape).corners;
  std::vector<std::string_view> pairs;
  split(quadratic_nodes(shape, order), ' ', pairs);
  for (const std::string_view pair : pairs)
    positions.push_back(between_corners(shape, {pair[0] - '0', pair[1] - '0'}));
  if (nodes > count(positions)) return std::nullopt;
  positions.resize(nodes);
  return type_with_nodes(shape, positions);
}

}  // namespace

const CellType* standard_type(Shape shape, std::int64_t nodes, NodeOrder order) {
  if (nodes < 3 || nodes > 27) return nullptr;
  static std::mutex mutex;
  static std::map<std::tuple<Shape, std::int64_t, NodeOrder>, std::optional<CellType>> known;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] = known.try_emplace({shape, nodes, order});
  if (is_new) entry->second = make_standard_type(shape, static_cast<int>(nodes), order);
  return entry->second ? &*entry->second : nullptr;
}

const CellType* standard_line(std::int64_t nodes) {
  static const std::array types{point_type(), line_type(2), line_type(3)};
  return nodes >= 1 && nodes <= count(types) ? &types[nodes - 1] : nullptr;
}

}  // namespace rbfmesh::formats
