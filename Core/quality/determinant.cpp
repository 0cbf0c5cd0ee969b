#include "Core/quality/determinant.h"

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

/// Gives each column of J from the nodes. Its coefficients carry their binomial factors, so that
/// the product of two polynomials is a plain convolution.
struct DeterminantExpander::Table {
  struct Column {
    Eigen::MatrixXd from_nodes;  // nodes x coefficients; empty for the normal of a 2D cell
    Eigen::RowVectorXd binomials;
    std::vector<int> places;  // of its coefficients within those of det J
  };
  std::array<Column, 3> columns;
  std::vector<int> cross_places;  // of the coefficients of column 1 x column 2
  Degree degree{};
  Eigen::RowVectorXd binomials;
};

namespace {

using Table = DeterminantExpander::Table;

constexpr double kRounding = 4 * std::numeric_limits<double>::epsilon();
constexpr int kHighestDegree = 16;
constexpr std::int64_t kLargestTable = 1 << 21;  // entries in a column; order 10 for a hexahedron

/// The number of leading reference axes that share one total degree.
int joined_axes(Shape shape) {
  if (shape == Shape::Tetrahedron) return 3;
  return shape == Shape::Triangle || shape == Shape::Wedge ? 2 : 1;
}

Vec3 from_cube(Shape shape, Vec3 at) {
  for (int axis = 1; axis < joined_axes(shape); ++axis) at.head(axis) *= 1 - at[axis];
  return at;
}

/// The degree on the cube of the derivative along a reference axis.
Degree column_degree(const Element& element, int column) {
  const int axes = dimension(element.shape()), joined = joined_axes(element.shape());
  Degree degree{};
  for (int axis = 0; axis < axes && column < axes; ++axis) {
    const bool lowered = axis == column || (axis < joined && column < joined) ||
                         (element.shape() == Shape::Pyramid && axis == 2);
    degree[axis] = std::max(element.degree()[axis] - static_cast<int>(lowered), 0);
  }
  return degree;
}

Degree operator+(const Degree& a, const Degree& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

Degree indices(const Degree& degree, int k) {
  const int rest = k / (degree[0] + 1);
  return {k % (degree[0] + 1), rest % (degree[1] + 1), rest / (degree[1] + 1)};
}

std::vector<int> places_within(const Degree& degree, const Degree& whole) {
  std::vector<int> places(coefficient_count(degree));
  for (int k = 0; k < count(places); ++k) {
    const Degree i = indices(degree, k);
    places[k] = i[0] + (whole[0] + 1) * (i[1] + (whole[1] + 1) * i[2]);
  }
  return places;
}

Eigen::RowVectorXd binomials(const Degree& degree) {
  Eigen::RowVectorXd products = Eigen::RowVectorXd::Ones(coefficient_count(degree));
  for (int k = 0; k < products.size(); ++k) {
    const Degree i = indices(degree, k);
    for (int axis = 0; axis < 3; ++axis) {
      for (int j = 0; j < i[axis]; ++j) products[k] = products[k] * (degree[axis] - j) / (j + 1);
    }
  }
  return products;
}

double chebyshev_point(int i, int degree) {
  return 0.5 - 0.5 * std::cos(M_PI * (i + 0.5) / (degree + 1));
}

/// Turns values at Chebyshev points into the coefficients of x^j (1 - x)^(n - j), axis by axis.
void interpolate(const Degree& degree, Eigen::MatrixXd& samples) {
  Eigen::Index stride = samples.rows();
  for (const int n : degree) {
    Eigen::MatrixXd basis(n + 1, n + 1);
    for (int i = 0; i <= n; ++i) {
      const double x = chebyshev_point(i, n);
      for (int j = 0; j <= n; ++j) basis(j, i) = std::pow(x, j) * std::pow(1 - x, n - j);
    }
    const Eigen::MatrixXd inverse = basis.inverse();
    for (Eigen::Index first = 0; first < samples.size(); first += stride * (n + 1)) {
      auto block = Eigen::MatrixXd::Map(samples.data() + first, stride, n + 1);
      block = block.lazyProduct(inverse).eval();
    }
    stride *= n + 1;
  }
}

Eigen::MatrixXd column_from_nodes(const Element& element, int column) {
  const Degree degree = column_degree(element, column);
  Eigen::MatrixXd samples(count(element.nodes()), coefficient_count(degree));
  for (int k = 0; k < samples.cols(); ++k) {
    check_cancelled();
    const Degree i = indices(degree, k);
    Vec3 at = Vec3::Zero();
    for (int axis = 0; axis < dimension(element.shape()); ++axis) {
      at[axis] = chebyshev_point(i[axis], degree[axis]);
    }
    samples.col(k) = element.derivatives(from_cube(element.shape(), at)).row(column);
    if (element.shape() == Shape::Pyramid && column < 2) samples.col(k) /= 1 - at.z();
  }
  interpolate(degree, samples);
  return samples;
}

Table make_table(const Element& element) {
  const int highest = *std::max_element(element.degree().begin(), element.degree().end());
  if (highest > kHighestDegree ||
      std::int64_t{count(element.nodes())} * coefficient_count(column_degree(element, 0)) >
          kLargestTable) {
    throw InvalidInput(text("The mesh has cells of order ", highest, " with ",
                            element.nodes().size(),
                            " nodes, which is too high to certify. Use order 10 or less."));
  }
  Table table;
  const Degree cross = column_degree(element, 1) + column_degree(element, 2);
  table.degree = column_degree(element, 0) + cross;
  table.binomials = binomials(table.degree);
  table.cross_places = places_within(cross, table.degree);
  for (int c = 0; c < 3; ++c) {
    table.columns[c].binomials = binomials(column_degree(element, c));
    table.columns[c].places = places_within(column_degree(element, c), table.degree);
    if (c < dimension(element.shape())) table.columns[c].from_nodes = column_from_nodes(element, c);
  }
  return table;
}

/// Tables live as long as their elements do.
std::shared_ptr<const Table> table_of(const Element::Pointer& element) {
  static std::mutex mutex;
  static std::map<std::weak_ptr<const Element>, std::shared_ptr<const Table>, std::owner_less<>>
      tables;
  const std::lock_guard lock(mutex);
  for (auto entry = tables.begin(); entry != tables.end();) {
    entry = entry->first.expired() ? tables.erase(entry) : std::next(entry);
  }
  std::shared_ptr<const Table>& table = tables[element];
  if (!table) table = std::make_shared<Table>(make_table(*element));
  return table;
}

/// The nodes of one cell.
struct Nodes {
  const Points& positions;
  Span<Index> ids;

  Vec3 edge(int from, int to) const { return positions[ids[to]] - positions[ids[from]]; }
};

void expand_curved(const Table& table, const Nodes& nodes, const Vec3& normal, Determinant& out) {
  struct Scratch {
    Eigen::Matrix<double, 3, Eigen::Dynamic, Eigen::RowMajor> local;
    std::array<Eigen::Matrix3Xd, 3> columns;
    Points cross;
  };
  thread_local Scratch scratch;
  auto& [local, columns, cross] = scratch;
  local.resize(3, count(nodes.ids));
  for (int n = 0; n < local.cols(); ++n) local.col(n) = nodes.edge(0, n);
  Vec3 size = Vec3::Zero();
  for (int c = 0; c < 3; ++c) {
    const Table::Column& column = table.columns[c];
    if (column.from_nodes.size() == 0) {
      columns[c] = normal;
    } else {
      columns[c] = local.lazyProduct(column.from_nodes);
    }
    size[c] = (columns[c].cwiseAbs().colwise().sum().array() / column.binomials.array()).maxCoeff();
  }
  const std::vector<int>&first = table.columns[0].places, &second = table.columns[1].places,
        &third = table.columns[2].places;
  cross.assign(table.binomials.size(), Vec3::Zero());
  for (int j = 0; j < count(second); ++j) {
    const Vec3 b = columns[1].col(j);
    for (int k = 0; k < count(third); ++k)
      cross[second[j] + third[k]] += b.cross(columns[2].col(k));
  }
  out.degree = table.degree;
  out.coefficients.assign(table.binomials.size(), 0);
  for (int i = 0; i < count(first); ++i) {
    const Vec3 a = columns[0].col(i);
    for (const int place : table.cross_places) {
      out.coefficients[first[i] + place] += a.dot(cross[place]);
    }
  }
  for (int k = 0; k < table.binomials.size(); ++k) out.coefficients[k] /= table.binomials[k];
  // Each column is a sum over all nodes, so its error follows the size of the whole cell.
  const double cofactors = size[2] * (size[0] + size[1]) +
                           (table.columns[2].from_nodes.size() == 0 ? 0 : size[0] * size[1]);
  out.noise = 32 * kRounding * count(nodes.ids) * local.cwiseAbs().maxCoeff() * cofactors;
}

/// The rounding error of a . (b x c), from the magnitudes of their components.
double product_noise(const Vec3& a, const Vec3& b, const Vec3& c) {
  return kRounding *
         (a.x() * (b.y() * c.z() + b.z() * c.y()) + a.y() * (b.x() * c.z() + b.z() * c.x()) +
          a.z() * (b.x() * c.y() + b.y() * c.x()));
}

template <std::size_t N>
Vec3 magnitude(const std::array<Vec3, N>& edges) {
  Vec3 most = edges[0].cwiseAbs();
  for (const Vec3& edge : edges) most = most.cwiseMax(edge.cwiseAbs());
  return most;
}

void expand_simplex(const Nodes& nodes, const Vec3& third, Determinant& out) {
  const Vec3 a = nodes.edge(0, 1), b = nodes.edge(0, 2);
  out.degree = {0, 0, 0};
  out.coefficients.assign(1, a.cross(b).dot(third));
  out.noise = product_noise(a.cwiseAbs(), b.cwiseAbs(), third.cwiseAbs());
}

/// A quad, or the base of a pyramid: det J is bilinear. `up` is the third column at each corner.
void expand_quad(const Nodes& nodes, const std::array<Vec3, 4>& up, Determinant& out) {
  const std::array a{nodes.edge(0, 1), nodes.edge(3, 2)}, b{nodes.edge(0, 3), nodes.edge(1, 2)};
  out.degree = {1, 1, 0};
  out.coefficients.resize(4);
  for (int k = 0; k < 4; ++k) out.coefficients[k] = a[k / 2].cross(b[k % 2]).dot(up[k]);
  out.noise = product_noise(magnitude(a), magnitude(b), magnitude(up));
}

/// det J is linear across the wedge and quadratic along it.
void expand_wedge(const Nodes& nodes, Determinant& out) {
  const std::array a{nodes.edge(0, 1), nodes.edge(3, 4)}, b{nodes.edge(0, 2), nodes.edge(3, 5)};
  const std::array c{nodes.edge(0, 3), nodes.edge(1, 4), nodes.edge(2, 5)};
  const std::array<Vec3, 3> normals{a[0].cross(b[0]), (a[0].cross(b[1]) + a[1].cross(b[0])) / 2,
                                    a[1].cross(b[1])};
  out.degree = {1, 1, 2};
  out.coefficients.resize(12);
  for (int k = 0; k < 12; ++k) out.coefficients[k] = normals[k / 4].dot(c[std::min(k % 4, 2)]);
  out.noise = product_noise(magnitude(a), magnitude(b), magnitude(c));
}

/// Each column of J is bilinear in the other two coordinates, so det J is triquadratic.
void expand_hexahedron(const Nodes& nodes, Determinant& out) {
  const std::array a{nodes.edge(0, 1), nodes.edge(3, 2), nodes.edge(4, 5), nodes.edge(7, 6)};
  const std::array b{nodes.edge(0, 3), nodes.edge(1, 2), nodes.edge(4, 7), nodes.edge(5, 6)};
  const std::array c{nodes.edge(0, 4), nodes.edge(1, 5), nodes.edge(3, 7), nodes.edge(2, 6)};
  std::array<double, 27> sums{};
#pragma GCC unroll 4
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const std::size_t s = corner % 2, t = corner / 2;
    const Vec3 &b0 = b[2 * t], &b1 = b[2 * t + 1], &c0 = c[2 * s], &c1 = c[2 * s + 1];
    const std::array<Vec3, 3> cross{b0.cross(c0), (b0.cross(c1) + b1.cross(c0)) / 2, b1.cross(c1)};
#pragma GCC unroll 4
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const std::size_t j = s + edge % 2, k = t + edge / 2;
      const double share = (j == 1 ? 0.5 : 1) * (k == 1 ? 0.5 : 1);
      for (std::size_t i = 0; i < 3; ++i) sums[i + 3 * j + 9 * k] += share * a[edge].dot(cross[i]);
    }
  }
  out.degree = {2, 2, 2};
  out.coefficients.assign(sums.begin(), sums.end());
  out.noise = 2 * product_noise(magnitude(a), magnitude(b), magnitude(c));
}

}  // namespace

DeterminantExpander::DeterminantExpander(const Mesh& mesh, const Points& positions)
    : mesh_(mesh), positions_(positions) {
  for (const Element::Pointer& element : mesh.elements) {
    const bool direct = element->is_linear() || is_polytope(element->shape());
    tables_.push_back(direct ? nullptr : table_of(element));
  }
}

void DeterminantExpander::expand(Index cell, const Vec3& normal, Determinant& out) const {
  const Nodes nodes{positions_, mesh_.cells[cell]};
  if (const auto& table = tables_[mesh_.kinds[cell]]) {
    return expand_curved(*table, nodes, normal, out);
  }
  switch (mesh_.element(cell).shape()) {
    case Shape::Triangle:
      return expand_simplex(nodes, normal, out);
    case Shape::Tetrahedron:
      return expand_simplex(nodes, nodes.edge(0, 3), out);
    case Shape::Quad:
      return expand_quad(nodes, {normal, normal, normal, normal}, out);
    case Shape::Pyramid:
      return expand_quad(
          nodes, {nodes.edge(0, 4), nodes.edge(1, 4), nodes.edge(3, 4), nodes.edge(2, 4)}, out);
    case Shape::Wedge:
      return expand_wedge(nodes, out);
    case Shape::Hexahedron:
      return expand_hexahedron(nodes, out);
    default:
      throw InvalidInput("Polygons and polyhedra have no Jacobian.");
  }
}

double integral(const Determinant& determinant, Shape shape) {
  // The collapse weights axis a by (1 - x)^p, and the integral of B(i, n) times that is
  // (n + 1 - i) ... (n + p - i) / ((n + 1) ... (n + p + 1)).
  const Degree& n = determinant.degree;
  const auto weight = [&](int axis, int i) {
    const bool collapses = axis < joined_axes(shape) || (shape == Shape::Pyramid && axis == 2);
    double product = 1;
    for (int k = 1; collapses && k <= axis; ++k) product *= (n[axis] + k - i) / (n[axis] + k + 1.0);
    return product;
  };
  double sum = 0;
  const double* next = determinant.coefficients.data();
  for (int k = 0; k <= n[2]; ++k) {
    for (int j = 0; j <= n[1]; ++j) {
      double row = 0;
      for (int i = 0; i <= n[0]; ++i) row += *next++;
      sum += row * weight(1, j) * weight(2, k);
    }
  }
  return sum / coefficient_count(n);
}

}  // namespace rbfmesh
