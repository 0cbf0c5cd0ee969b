#include "Formats/vtu/vtk_cells.h"

#include <numeric>

namespace rbfmesh::formats {
namespace {

constexpr int kPixel = 8, kVoxel = 11;
constexpr int kQuadraticEdge = 21, kCubicLine = 35;

struct FixedKind {
  int code;
  Shape shape;
  int nodes;
};
constexpr std::array<FixedKind, 15> kFixedKinds{{{5, Shape::Triangle, 3},
                                                 {9, Shape::Quad, 4},
                                                 {10, Shape::Tetrahedron, 4},
                                                 {12, Shape::Hexahedron, 8},
                                                 {13, Shape::Wedge, 6},
                                                 {14, Shape::Pyramid, 5},
                                                 {22, Shape::Triangle, 6},
                                                 {23, Shape::Quad, 8},
                                                 {28, Shape::Quad, 9},
                                                 {24, Shape::Tetrahedron, 10},
                                                 {25, Shape::Hexahedron, 20},
                                                 {29, Shape::Hexahedron, 27},
                                                 {26, Shape::Wedge, 15},
                                                 {32, Shape::Wedge, 18},
                                                 {27, Shape::Pyramid, 13}}};
constexpr std::array<std::pair<int, Shape>, 5> kLagrangeKinds{{{69, Shape::Triangle},
                                                               {70, Shape::Quad},
                                                               {71, Shape::Tetrahedron},
                                                               {72, Shape::Hexahedron},
                                                               {73, Shape::Wedge}}};

/// Lists the nodes of a Lagrange cell: its corners, then the insides of its edges, faces and self.
class LagrangeNodes {
 public:
  LagrangeNodes(Shape shape, int order, bool has_old_edges) : order_(order) {
    const Points& c = topology(shape).corners;
    if (shape == Shape::Triangle || shape == Shape::Tetrahedron) {
      add_simplex(c, order);
      return;
    }
    nodes = c;
    const auto add_boxes = [&](std::initializer_list<std::vector<int>> boxes) {
      for (const std::vector<int>& box : boxes) add_box(c, box);
    };
    if (shape == Shape::Quad) add_boxes({{0, 1}, {1, 2}, {3, 2}, {0, 3}, {0, 1, 3}});
    if (shape == Shape::Hexahedron) {
      add_boxes({{0, 1}, {1, 2}, {3, 2}, {0, 3}, {4, 5}, {5, 6}, {7, 6}, {4, 7}, {0, 4}, {1, 5}});
      has_old_edges ? add_boxes({{3, 7}, {2, 6}}) : add_boxes({{2, 6}, {3, 7}});
      add_boxes({{0, 3, 4}, {1, 2, 5}, {0, 1, 4}, {3, 2, 7}, {0, 1, 3}, {4, 5, 7}, {0, 1, 3, 4}});
    }
    if (shape != Shape::Wedge) return;
    add_boxes({{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}});
    add_wedge_layer(c, 0);
    add_wedge_layer(c, order);
    add_boxes({{0, 1, 3}, {1, 2, 4}, {2, 0, 5}});
    for (int layer = 1; layer < order; ++layer) add_wedge_layer(c, layer);
  }

  Points nodes;

 private:
  /// The inside of what the edges from the first corner to the others span, the first the fastest.
  void add_box(const Points& c, const std::vector<int>& box) {
    int size = 1;
    for (std::size_t axis = 1; axis < box.size(); ++axis) size *= order_ - 1;
    for (int k = 0; k < size; ++k) {
      Vec3& node = nodes.emplace_back(c[box[0]]);
      for (int axis = 1, left = k; axis < count(box); ++axis, left /= order_ - 1)
        node += (c[box[axis]] - c[box[0]]) * (1 + left % (order_ - 1)) / order_;
    }
  }

  void add_wedge_layer(const Points& c, int layer) {
    for (int j = 1; j < order_; ++j) {
      for (int i = 1; i + j < order_; ++i)
        nodes.push_back(c[0] +
                        (i * (c[1] - c[0]) + j * (c[2] - c[0]) + layer * (c[3] - c[0])) / order_);
    }
  }

  /// The inside of a simplex is a smaller one, in the same order.
  void add_inside(const Points& c, int order) {
    if (order < count(c)) return;
    const Vec3 sum = std::accumulate(c.begin(), c.end(), Vec3(Vec3::Zero()));
    Points inner;
    for (const Vec3& corner : c) inner.push_back(corner + (sum - count(c) * corner) / order);
    add_simplex(inner, order - count(c));
  }

  void add_simplex(const Points& c, int order) {
    nodes.insert(nodes.end(), c.begin(), order == 0 ? c.begin() + 1 : c.end());
    constexpr std::array<std::array<int, 2>, 6> kEdges{
        {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}};
    for (const auto& [a, b] : kEdges) {
      for (int k = 1; b < count(c) && k < order; ++k)
        nodes.push_back(c[a] + (c[b] - c[a]) * k / order);
    }
    constexpr std::array<std::array<int, 3>, 4> kFaces{
        {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}}};
    for (const auto& [i, j, k] : kFaces) {
      if (count(c) == 4) add_inside({c[i], c[j], c[k]}, order);
    }
    add_inside(c, order);
  }

  int order_;
};

std::optional<CellType> lagrange_type(Shape shape, int nodes, bool has_old_edges) {
  for (int order = 1; order <= kHighestLagrangeOrder; ++order) {
    const Points positions = LagrangeNodes(shape, order, has_old_edges).nodes;
    if (count(positions) == nodes) return type_with_nodes(shape, positions);
  }
  return std::nullopt;
}

std::optional<VtkElement> in_order_of(int code, const CellType& type, const Element& element) {
  const auto places = match_nodes(type.element->nodes(), element.nodes());
  if (!places) return std::nullopt;
  VtkElement found{code, std::vector<int>(type.listed)};
  for (int n = 0; n < type.listed; ++n) found.order[type.order[n]] = (*places)[n];
  return found;
}

}  // namespace

std::optional<CellType> vtk_type(int code, int nodes, bool each_others_place) {
  if ((code == kVtkLine || code == kQuadraticEdge || code == kCubicLine ||
       code == kVtkLagrangeCurve) &&
      nodes >= 2)
    return line_type(nodes);
  if (code == kVtkPolygon && nodes >= 3) return linear_type(Shape::Polygon, nodes);
  if (code == kPixel && nodes == 4)
    return CellType{2, Element::linear(Shape::Quad), {0, 1, 3, 2}, 4};
  if (code == kVoxel && nodes == 8)
    return CellType{3, Element::linear(Shape::Hexahedron), {0, 1, 3, 2, 4, 5, 7, 6}, 8};
  for (const FixedKind& kind : kFixedKinds) {
    if (kind.code == code && kind.nodes == nodes)
      return *standard_type(kind.shape, nodes, NodeOrder::Vtk);
  }
  for (const auto& [known, shape] : kLagrangeKinds) {
    if (known == code) return lagrange_type(shape, nodes, each_others_place);
  }
  return std::nullopt;
}

std::optional<VtkElement> as_vtk(const Element& element) {
  const Shape shape = element.shape();
  const int nodes =
      std::min(count(element.nodes()), shape == Shape::Pyramid ? 13 : count(element.nodes()));
  for (const FixedKind& kind : kFixedKinds) {
    if (kind.shape == shape && kind.nodes == nodes)
      return in_order_of(kind.code, *standard_type(shape, nodes, NodeOrder::Vtk), element);
  }
  for (const auto& [code, known] : kLagrangeKinds) {
    const auto type = known == shape ? lagrange_type(shape, nodes, true) : std::nullopt;
    if (type) return in_order_of(code, *type, element);
  }
  return std::nullopt;
}

}  // namespace rbfmesh::formats
