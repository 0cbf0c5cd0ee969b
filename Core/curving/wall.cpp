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

/// Where interfaces end on the boundary, each facet has a border of its own. This joins the two of
/// the boundary again, and each interface to one of them.
void join_at_interfaces(const Flags& is_interface, std::vector<Hinge>& hinges) {
  std::vector<Hinge> joined;
  const auto ends = [](const Hinge& hinge) {
    return std::pair(std::min(hinge.a, hinge.b), std::max(hinge.a, hinge.b));
  };
  for (auto first = hinges.begin(), last = first; first != hinges.end(); first = last) {
    last = std::find_if(first, hinges.end(),
                        [&](const Hinge& hinge) { return ends(hinge) != ends(*first); });
    const auto inner = std::stable_partition(
        first, last, [&](const Hinge& hinge) { return !is_interface[hinge.facets[0]]; });
    const bool is_junction = inner - first == 2 && inner != last;
    for (auto hinge = first; hinge != last; ++hinge) {
      if (is_junction && hinge == first + 1) continue;
      joined.push_back(*hinge);
      if (is_junction) joined.back().facets[1] = (first + 1)->facets[0];
    }
  }
  hinges = std::move(joined);
}

struct Owner {
  Shape shape;
  int sign;
};

}  // namespace

// A raised cell has the corners, and so the sign, of the cell that it was.
Wall::Wall(const Mesh& input, const RaisedMesh& raised, const Boundary& whole, double feature_angle)
    : Wall(input, raised, own_orientation(input, raised.partition), whole,
           Flags(whole.facet_count(), 0), feature_angle) {}

Wall::Wall(const Mesh& input, const RaisedMesh& raised, const Orientation& orientation,
           const Boundary& whole, Flags interfaces, double feature_angle)
    : boundary(whole),
      patches(find_patches(whole, feature_angle)),
      is_interface(std::move(interfaces)) {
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
  join_at_interfaces(is_interface, hinges);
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
