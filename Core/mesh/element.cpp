#include "Core/mesh/element.h"

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <map>

#include "Core/support/error.h"

namespace rbfmesh {
namespace {

constexpr double kSamePlace = 1e-6;

ShapeTopology make_topology(Shape shape) {
  const double h = std::sqrt(0.75);
  const Points square{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
  const Points triangle{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  const Points regular{{0, 0, 0}, {1, 0, 0}, {0.5, h, 0}};
  const auto with_apex = [](Points base, const Vec3& apex) {
    base.push_back(apex);
    return base;
  };
  const auto extruded = [](const Points& base) {
    Points prism = base;
    for (const Vec3& corner : base) prism.emplace_back(corner + Vec3::UnitZ());
    return prism;
  };
  // clang-format off
  switch (shape) {
    case Shape::Triangle:
      return {triangle, regular, {{0, 1}, {1, 2}, {2, 0}}, {{0, 1}, {1, 2}, {2, 0}}};
    case Shape::Quad:
      return {square, square, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}};
    case Shape::Tetrahedron:
      return {with_apex(triangle, {0, 0, 1}), with_apex(regular, {0.5, h / 3, std::sqrt(2.0 / 3)}),
              {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
              {{0, 1, 3}, {1, 2, 3}, {2, 0, 3}, {0, 2, 1}}};
    case Shape::Hexahedron:
      return {extruded(square), extruded(square),
              {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4},
               {0, 4}, {1, 5}, {2, 6}, {3, 7}},
              {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}}};
    case Shape::Wedge:
      return {extruded(triangle), extruded(regular),
              {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
              {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}};
    case Shape::Pyramid:
      return {with_apex(square, {0, 0, 1}), with_apex(square, {0.5, 0.5, std::sqrt(0.5)}),
              {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}},
              {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}};
    default:
      return {};
  }
  // clang-format on
}

/// Corner `k` of a cell as corner `from` sees it: a pyramid's apex lies above every corner.
Vec3 corner_seen_from(Shape shape, int k, int from) {
  const Points& corners = topology(shape).corners;
  return shape == Shape::Pyramid && k == 4 ? corners[from] + Vec3::UnitZ() : corners[k];
}

std::vector<int> nodes_on_side(Shape shape, const std::vector<int>& side, const Points& nodes) {
  const Points& corners = topology(shape).corners;
  const Vec3& origin = corners[side[0]];
  const Vec3 across = dimension(shape) == 2
                          ? Vec3::UnitZ()
                          : Vec3(corner_seen_from(shape, side[2], side[0]) - origin);
  const Vec3 normal = (corners[side[1]] - origin).cross(across);
  std::vector<int> found = side;
  for (int n = count(corners); n < count(nodes); ++n) {
    if (std::abs(normal.dot(nodes[n] - origin)) < kSamePlace) found.push_back(n);
  }
  return found;
}

/// The polynomial of degree k that is 1 at x = k / order and 0 at the lattice points below.
double rising(int k, int order, double x) {
  double value = 1;
  for (int i = 0; i < k; ++i) value *= (order * x - i) / (k - i);
  return value;
}

/// A Lagrange function is a product of one `rising` factor for each side of the cell.
double lagrange_weight(Shape shape, int order, const Vec3& node, const Vec3& at) {
  const int joined = shape == Shape::Tetrahedron                         ? 3
                     : shape == Shape::Triangle || shape == Shape::Wedge ? 2
                                                                         : 1;
  const auto factor = [&](double at_node, double x) {
    return rising(static_cast<int>(std::lround(at_node * order)), order, x);
  };
  double value = factor(1 - node.head(joined).sum(), 1 - at.head(joined).sum());
  for (int axis = 0; axis < dimension(shape); ++axis) {
    value *= factor(node[axis], at[axis]);
    if (axis >= joined) value *= factor(1 - node[axis], 1 - at[axis]);
  }
  return value;
}

Element::Pointer make_lagrange(Shape shape, int order) {
  Points nodes = topology(shape).corners;
  if (is_polytope(shape))
    return std::make_shared<Element>(shape, nodes, std::array{1, 1, 1}, nullptr);
  if (shape == Shape::Pyramid) {
    return std::make_shared<Element>(
        shape, nodes, std::array{1, 1, 1}, [nodes](const Vec3& at, double* weights) {
          for (int n = 0; n < 4; ++n) {
            weights[n] = lagrange_weight(Shape::Hexahedron, 1, nodes[n], at);
          }
          weights[4] = at.z();
        });
  }
  const Points corners = nodes;
  for (const Vec3& p : lattice(shape, order)) {
    if (std::find(corners.begin(), corners.end(), p) == corners.end()) nodes.push_back(p);
  }
  return std::make_shared<Element>(shape, nodes, std::array{order, order, order},
                                   [=](const Vec3& at, double* weights) {
                                     for (const Vec3& node : nodes) {
                                       *weights++ = lagrange_weight(shape, order, node, at);
                                     }
                                   });
}

/// Whether r^i s^j (1 - t)^k is one of the monomials that span a serendipity element.
bool in_serendipity_space(Shape shape, int i, int j, int k) {
  const int squares = i / 2 + j / 2 + k / 2;
  switch (shape) {
    case Shape::Triangle:
      return k == 0 && i + j <= 2;
    case Shape::Tetrahedron:
      return i + j + k <= 2;
    case Shape::Quad:
      return k == 0 && squares <= 1;
    case Shape::Wedge:
      return i + j <= 2 && i + j + k <= 3;

    default:
      return squares <= 1;
  }
}

/// VTK's pyramid of 13 nodes, which is Felippa's. On its triangles it is a quadratic triangle.
void quadratic_pyramid_weights(const Vec3& at, double* weights) {
  std::array<double, 4> linear{};
  for (int k = 0; k < 4; ++k)
    linear[k] = lagrange_weight(Shape::Hexahedron, 1, topology(Shape::Pyramid).corners[k], at);
  const double t = at.z();
  for (int k = 0; k < 4; ++k) {
    // The edge of the base from corner k runs along one axis, and lies at one end of the other.
    const double along = at[k % 2], across = k == 0 || k == 3 ? 1 - at[1 - k % 2] : at[1 - k % 2];
    weights[5 + k] = 4 * along * (1 - along) * across * (1 - t) * (1 - (2 * across - 1) * t);
    weights[9 + k] = 4 * linear[k] * t;
  }
  for (int k = 0; k < 4; ++k)
    weights[k] = linear[k] - (weights[5 + k] + weights[5 + (k + 3) % 4] + weights[9 + k]) / 2;
  weights[4] = t * (2 * t - 1);
}

Element::Pointer make_serendipity(Shape shape) {
  Points nodes = topology(shape).corners;
  for (const auto& [a, b] : topology(shape).edges) {
    nodes.emplace_back((topology(shape).corners[a] + corner_seen_from(shape, b, a)) / 2);
  }
  if (shape == Shape::Pyramid)
    return std::make_shared<Element>(shape, nodes, std::array{2, 2, 2}, quadratic_pyramid_weights);
  const auto monomials = [shape, size = count(nodes)](const Vec3& at) {
    Eigen::VectorXd values(size);
    int next = 0;
    for (int m = 0; m < 27; ++m) {
      const int i = m % 3, j = m / 3 % 3, k = m / 9;
      if (!in_serendipity_space(shape, i, j, k)) continue;
      values[next++] = std::pow(at.x(), i) * std::pow(at.y(), j) * std::pow(1 - at.z(), k);
    }
    return values;
  };
  Eigen::MatrixXd vandermonde(count(nodes), count(nodes));
  for (int n = 0; n < count(nodes); ++n) vandermonde.col(n) = monomials(nodes[n]);
  const Eigen::MatrixXd inverse = vandermonde.inverse();
  return std::make_shared<Element>(
      shape, nodes, std::array{2, 2, 2}, [=](const Vec3& at, double* weights) {
        Eigen::VectorXd::Map(weights, inverse.rows()) = inverse.lazyProduct(monomials(at));
      });
}

/// One element for each key, so that equal kinds of cell are the same object.
template <class Make>
Element::Pointer shared(Shape shape, int variant, const Make& make) {
  static std::mutex mutex;
  static std::map<std::pair<Shape, int>, Element::Pointer> made;
  const std::lock_guard lock(mutex);
  Element::Pointer& element = made[{shape, variant}];
  if (!element) element = make();
  return element;
}

}  // namespace

int dimension(Shape shape) { return shape <= Shape::Polygon ? 2 : 3; }

const ShapeTopology& topology(Shape shape) {
  static const auto all = [] {
    std::array<ShapeTopology, 8> shapes;
    for (int s = 0; s < count(shapes); ++s) shapes[s] = make_topology(static_cast<Shape>(s));
    return shapes;
  }();
  return all[static_cast<int>(shape)];
}

Points lattice(Shape shape, int divisions) {
  const int top = dimension(shape) == 2 ? 0 : divisions - static_cast<int>(shape == Shape::Pyramid);
  Points points;
  for (int k = 0; k <= top; ++k) {
    for (int j = 0; j <= divisions; ++j) {
      for (int i = 0; i <= divisions; ++i) {
        if ((shape == Shape::Triangle || shape == Shape::Wedge) && i + j > divisions) continue;
        if (shape == Shape::Tetrahedron && i + j + k > divisions) continue;
        points.emplace_back(Vec3(i, j, k) / divisions);
      }
    }
  }
  return points;
}

Element::Pointer Element::linear(Shape shape) { return lagrange(shape, 1); }

Element::Pointer Element::lagrange(Shape shape, int order) {
  if (order < 1 || (order > 1 && (is_polytope(shape) || shape == Shape::Pyramid))) {
    throw InvalidInput(text("There is no Lagrange cell of order ", order, " with this shape."));
  }
  return shared(shape, order, [&] { return make_lagrange(shape, order); });
}

Element::Pointer Element::serendipity(Shape shape) {
  if (is_polytope(shape)) throw InvalidInput("Polygons and polyhedra have no quadratic form.");
  return shared(shape, 0, [&] { return make_serendipity(shape); });
}

Element::Element(Shape shape, Points nodes, std::array<int, 3> degree, ShapeFunctions functions)
    : shape_(shape), nodes_(std::move(nodes)), degree_(degree), functions_(std::move(functions)) {
  if (nodes_.size() < topology(shape).corners.size()) {
    throw InvalidInput("An element needs a node at each of its corners.");
  }
  for (const std::vector<int>& side : topology(shape).sides) {
    side_nodes_.push_back(nodes_on_side(shape, side, nodes_));
  }
}

Eigen::VectorXd Element::weights(const Vec3& at) const {
  Eigen::VectorXd values(count(nodes_));
  const std::lock_guard lock(functions_mutex_);
  if (functions_) functions_(at, values.data());
  return values;
}

Eigen::MatrixXd Element::derivatives(const Vec3& at) const {
  // A central difference over 2m points is exact for polynomials of degree 2m.
  Eigen::MatrixXd result = Eigen::MatrixXd::Zero(dimension(shape_), count(nodes_));
  for (int axis = 0; axis < result.rows(); ++axis) {
    const int m = (degree_[axis] + 1) / 2;
    const double step = m == 1 ? 0.25 : 0.03125;
    double ratio = 1;  // (m!)^2 / ((m - k)! (m + k)!), with alternating sign
    for (int k = 1; k <= m; ++k) {
      ratio *= -static_cast<double>(m - k + 1) / (m + k);
      const Vec3 offset = k * step * Vec3::Unit(axis);
      result.row(axis) -= ratio / (k * step) * (weights(at + offset) - weights(at - offset));
    }
  }
  return (result.array().abs() < 1e-11).select(0.0, result);
}

}  // namespace rbfmesh
