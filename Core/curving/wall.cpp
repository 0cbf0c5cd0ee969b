#include "Core/curving/wall.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "Core/quality/orientation.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kSame = 1e-9;
constexpr int kSamplesPerNode = 3;

/// Adds one edge's part to the weights that give a node's motion from that of the facet's rim.
///
/// The edge's departure from its chord fades across a quad linearly (Coons), and across a triangle
/// as in Szabo and Babuska's blending; both keep polynomials polynomial, and so the order.
void blend_edge(const std::vector<int>& edge, double wa, double wb, bool triangle,
                Eigen::Ref<Eigen::VectorXd> weights) {
  const double along = triangle ? (1 + wb - wa) / 2 : wb / (wa + wb);
  const double fade = triangle ? wa * wb / (along * (1 - along)) : wa + wb;
  const int order = count(edge) - 1;
  for (int k = 0; k <= order; ++k) {
    double lagrange = 1;
    for (int j = 0; j <= order; ++j) lagrange *= j == k ? 1 : (order * along - j) / (k - j);
    weights[edge[k]] += fade * lagrange;
  }
  weights[edge.front()] -= fade * (1 - along);
  weights[edge.back()] -= fade * along;
}

FacetLayout element_layout(const Element& element, int side) {
  const std::vector<int>&nodes = element.side_nodes(side),
        &corners = topology(element.shape()).sides[side];
  const Element::Pointer linear = Element::linear(element.shape());
  const int size = count(nodes), sides = count(corners);
  Eigen::MatrixXd shares(sides, size);
  for (int n = 0; n < size; ++n)
    shares.col(n) = linear->weights(element.nodes()[nodes[n]])(corners);

  FacetLayout layout;
  Flags on_edge(size, 0);
  for (int a = 0; a < (sides == 2 ? 1 : sides); ++a) {
    const int b = (a + 1) % sides;
    std::vector<int>& edge = layout.edges.emplace_back();
    for (int n = 0; n < size; ++n) {
      if (shares(a, n) + shares(b, n) > 1 - kSame) on_edge[edge.emplace_back(n)] = 1;
    }
    std::sort(edge.begin(), edge.end(), [&](int m, int n) { return shares(b, m) < shares(b, n); });
  }
  for (int n = 0; n < size; ++n) {
    if (!on_edge[n]) layout.inner.push_back(n);
  }
  layout.blend.setZero(size, count(layout.inner));
  for (int k = 0; k < count(layout.inner); ++k) {
    const Eigen::VectorXd own = shares.col(layout.inner[k]);
    layout.blend.col(k).head(sides) = own;
    for (const std::vector<int>& edge : layout.edges) {
      blend_edge(edge, own[edge.front()], own[edge.back()], sides == 3, layout.blend.col(k));
    }
  }
  for (const Vec3& at : lattice(element.shape(), kSamplesPerNode * element.degree()[0])) {
    if (linear->weights(at)(corners).sum() < 1 - kSame) continue;
    layout.samples.conservativeResize(size, layout.samples.cols() + 1);
    layout.samples.rightCols(1) = element.weights(at)(nodes);
  }
  return layout;
}

/// A side of a polygon or polyhedron is sampled at its corners, edge midpoints and centre.
FacetLayout polytope_layout(int corners) {
  FacetLayout layout;
  layout.samples.setZero(corners, 2 * corners + 1);
  layout.samples.leftCols(corners).setIdentity();
  layout.samples.rightCols(1).setConstant(1.0 / corners);
  for (int a = 0; a < corners; ++a) {
    const int b = (a + 1) % corners;
    layout.samples(a, corners + a) = layout.samples(b, corners + a) = 0.5;
    if (a == 0 || corners > 2) layout.edges.push_back({a, b});
  }
  return layout;
}

struct Owner {
  Shape shape;
  int sign;
};

}  // namespace

Wall::Wall(const Mesh& input, const RaisedMesh& raised, const Boundary& whole, double feature_angle)
    : boundary(whole), patches(find_patches(whole, feature_angle)) {
  // A raised cell has the corners, and so the sign, of the cell that it was.
  const Orientation orientation = own_orientation(input, raised.partition);
  if (raised.partition.any(!orientation.shell_normals.empty())) {
    throw InvalidInput(
        "The mesh is a surface that does not lie in one plane. Curving needs a volume mesh or a "
        "planar one.");
  }
  if (boundary.facet_count() == 0) {
    throw InvalidInput("The mesh has no boundary to curve. Remove its repeated cells.");
  }
  plane_normal = orientation.plane_normal.value_or(Vec3::Zero());
  Sheet::operator=(Sheet(boundary.points, boundary.corners, plane_normal));
  facets_of_corner = transpose(corners, count(points));

  std::vector<Owner> owners;
  for (const Index cell : boundary.cells) {
    if (cell != kNone) owners.push_back({input.element(cell).shape(), orientation.signs[cell]});
  }
  owners = all_gather(raised.partition.ranks(), std::move(owners));
  std::map<std::pair<Shape, int>, std::shared_ptr<const FacetLayout>> made;
  for (Index facet = 0; facet < facet_count(); ++facet) {
    const auto [shape, sign] = owners[facet];
    if (sign < 0) normals[facet] *= -1;
    const int variant = is_polytope(shape) ? count(corners[facet]) : boundary.sides[facet];
    auto& layout = made[{shape, variant}];
    if (!layout) {
      layout = std::make_shared<FacetLayout>(is_polytope(shape)
                                                 ? polytope_layout(variant)
                                                 : element_layout(*raised.element(shape), variant));
    }
    layouts.push_back(layout);
  }
}

}  // namespace rbfmesh
