#include "Core/quality/polytope.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <limits>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// Sines below this are taken for zero, so that edges in one line or plane do not cross by
/// rounding.
constexpr double kFlatToRounding = 1e-10;

template <class Visit>
void for_each_edge(Span<Index> loop, const Visit& visit) {
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const Index a = loop[k], b = loop[k + 1 == loop.size() ? 0 : k + 1];
    if (a != b) visit(a, b);
  }
}

/// The mean of some points, less `origin`.
Vec3 centroid(const Points& positions, Span<Index> ids, const Vec3& origin) {
  Vec3 sum = Vec3::Zero();
  for (const Index id : ids) sum += positions[id] - origin;
  return sum / count(ids);
}

void add_part(Fan& fan, double size, double scale, double turn) {
  fan.size += size;
  fan.least = std::min(fan.least, size);
  fan.greatest = std::max(fan.greatest, size);
  fan.noise = std::max(fan.noise, std::numeric_limits<double>::epsilon() * scale);
  fan.windings += turn / (2 * M_PI);
}

/// -1, 0 or 1: the side of the plane through the origin with this normal that `p` is on.
int side(const Vec3& normal, const Vec3& p) {
  const double height = normal.dot(p), margin = kFlatToRounding * normal.norm() * p.norm();
  return static_cast<int>(height > margin) - static_cast<int>(height < -margin);
}

bool loop_crosses_itself(const Points& at, Span<Index> loop, const Vec3& normal) {
  // The product of the sides of line ab that c and d are on.
  const auto straddle = [&](Index a, Index b, Index c, Index d) {
    const Vec3 across = normal.cross(at[b] - at[a]);
    return side(across, at[c] - at[a]) * side(across, at[d] - at[a]);
  };
  bool found = false;
  for_each_edge(loop, [&](Index a, Index b) {
    check_cancelled();
    for_each_edge(loop, [&](Index c, Index d) {
      if (found || a == c || a == d || b == c || b == d) return;
      found = straddle(a, b, c, d) < 0 && straddle(c, d, a, b) <= 0;
    });
  });
  return found;
}

/// Counts crossings of the face's fan with their signs, so that those outside a concave face
/// cancel.
bool pierces(const Points& at, Index from, Index to, Span<Index> face) {
  if (std::any_of(face.begin(), face.end(), [&](Index p) { return p == from || p == to; })) {
    return false;
  }
  const Vec3 edge = at[to] - at[from], hub = centroid(at, face, at[from]);
  int crossings = 0;
  for_each_edge(face, [&](Index first, Index second) {
    const Vec3 a = at[first] - at[from], b = at[second] - at[from];
    const Vec3 normal = (a - hub).cross(b - hub);
    if (side(normal, -hub) * side(normal, edge - hub) >= 0) return;
    const bool left = edge.dot(hub.cross(a)) > 0;
    if (left == (edge.dot(hub.cross(b)) > 0) || left != (edge.dot(a.cross(b)) > 0)) return;
    crossings += left ? 1 : -1;
  });
  return crossings != 0;
}

}  // namespace

Vec3 area_vector(const Points& positions, Span<Index> loop) {
  const Vec3& origin = positions[loop[0]];
  Vec3 sum = Vec3::Zero();
  for (std::size_t k = 2; k < loop.size(); ++k) {
    sum += (positions[loop[k - 1]] - origin).cross(positions[loop[k]] - origin);
  }
  return sum / 2;
}

bool is_flat(const Mesh& mesh, const Points& positions, Index cell, double size) {
  const Span<Index> nodes = mesh.cells[cell];
  Eigen::AlignedBox3d box;
  for (const Index node : nodes) box.extend(positions[node]);
  const double reach = std::max(box.max().maxCoeff(), -box.min().minCoeff());
  const double shift = 2 * std::numeric_limits<double>::epsilon() * reach;
  const double width = box.sizes().sum();
  const bool solid = dimension(mesh.element(cell).shape()) == 3;
  if (std::abs(size) > 4 * shift * width * (solid ? width : 1)) return false;
  double surface = 0;
  std::vector<Index> corners;
  for (int side = 0; side < mesh.side_count(cell); ++side) {
    mesh.side_corners(cell, side, corners);
    surface += solid ? area_vector(positions, corners).norm()
                     : (positions[corners[1]] - positions[corners[0]]).norm();
  }
  return !(std::abs(size) > shift * surface);
}

bool has_repeated_corner(const Mesh& mesh, Index cell) {
  const Span<Index> nodes = mesh.cells[cell];
  const Shape shape = mesh.element(cell).shape();
  const Index* end =
      is_polytope(shape) ? nodes.end() : nodes.begin() + topology(shape).corners.size();
  for (const Index* node = nodes.begin(); node != end; ++node) {
    if (std::find(node + 1, end, *node) != end) return true;
  }
  return false;
}

Fan fan_of(const Mesh& mesh, const Points& positions, Index cell, const Vec3& normal) {
  const Span<Index> nodes = mesh.cells[cell];
  const Vec3& origin = positions[nodes[0]];
  const Vec3 centre = centroid(positions, nodes, origin);
  const auto spoke = [&](Index point) -> Vec3 { return positions[point] - origin - centre; };
  Fan fan;
  fan.least = std::numeric_limits<double>::max();
  fan.greatest = -fan.least;
  if (mesh.element(cell).shape() == Shape::Polygon) {
    for_each_edge(nodes, [&](Index first, Index second) {
      const Vec3 a = spoke(first), b = spoke(second);
      const double twice = a.cross(b).dot(normal);
      add_part(fan, twice / 2, 4 * a.norm() * b.norm(), std::atan2(twice, a.dot(b)));
    });
    return fan;
  }
  for (const Index face : mesh.cell_faces[cell]) {
    const Vec3 c = centroid(positions, mesh.faces[face], origin) - centre;
    for_each_edge(mesh.faces[face], [&](Index first, Index second) {
      const Vec3 a = spoke(first), b = spoke(second);
      const double det = a.cross(b).dot(c), la = a.norm(), lb = b.norm(), lc = c.norm();
      // Half the solid angle, by Van Oosterom and Strackee's formula.
      const double cosine = la * lb * lc + a.dot(b) * lc + b.dot(c) * la + c.dot(a) * lb;
      add_part(fan, det / 6, la * lb * lc, std::atan2(det, cosine));
    });
  }
  return fan;
}

bool crosses_itself(const Mesh& mesh, const Points& positions, Index cell, const Vec3& normal) {
  if (mesh.element(cell).shape() == Shape::Polygon) {
    return loop_crosses_itself(positions, mesh.cells[cell], normal);
  }
  bool found = false;
  for (const Index face : mesh.cell_faces[cell]) {
    const Span<Index> loop = mesh.faces[face];
    found = found || loop_crosses_itself(positions, loop, area_vector(positions, loop));
    for_each_edge(loop, [&](Index a, Index b) {
      if (a > b) return;  // the face on the other side of the edge tries it
      for (const Index other : mesh.cell_faces[cell]) {
        found = found || pierces(positions, a, b, mesh.faces[other]);
      }
    });
  }
  return found;
}

}  // namespace rbfmesh
