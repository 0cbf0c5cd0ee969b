#include "tests/Core/test_meshes.h"

#include <Eigen/Geometry>
#include <cmath>
#include <random>

#include "Core/mesh/boundary.h"

namespace rbfmesh::testing {
namespace {

/// The cells of one box, by its corners in hexahedron order; 8 is its centre.
std::vector<std::vector<int>> box_split(Shape shape) {
  switch (shape) {
    case Shape::Triangle:
      return {{0, 1, 2}, {0, 2, 3}};
    case Shape::Quad:
    case Shape::Polygon:
      return {{0, 1, 2, 3}};
    case Shape::Tetrahedron:
      return {{0, 1, 2, 6}, {0, 2, 3, 6}, {0, 3, 7, 6}, {0, 7, 4, 6}, {0, 4, 5, 6}, {0, 5, 1, 6}};
    case Shape::Wedge:
      return {{0, 1, 2, 4, 5, 6}, {0, 2, 3, 4, 6, 7}};
    case Shape::Pyramid:
      return {{3, 7, 4, 0, 8}, {5, 6, 2, 1, 8}, {4, 5, 1, 0, 8},
              {2, 6, 7, 3, 8}, {1, 2, 3, 0, 8}, {7, 6, 5, 4, 8}};
    default:
      return {{0, 1, 2, 3, 4, 5, 6, 7}};
  }
}

void add_box(Mesh& mesh, Shape shape, const std::vector<Index>& corners) {
  const auto pick = [&](const std::vector<int>& places) {
    std::vector<Index> nodes;
    nodes.reserve(places.size());
    for (const int k : places) nodes.push_back(corners[k]);
    return nodes;
  };
  if (shape == Shape::Polyhedron) {
    Lists loops;
    for (const auto& side : topology(Shape::Hexahedron).sides) loops.push_back(pick(side));
    return mesh.add_polyhedron(loops);
  }
  for (const auto& cell : box_split(shape)) mesh.add_cell(Element::linear(shape), pick(cell));
}

}  // namespace

Mesh box_mesh(Shape shape, int divisions) {
  const bool solid = dimension(shape) == 3;
  const Shape box = solid ? Shape::Hexahedron : Shape::Quad;
  Mesh mesh;
  for (const Vec3& p : lattice(box, divisions)) {
    mesh.points.emplace_back(2 * p - Vec3(1, 1, solid ? 1 : 0));
  }
  const Vec3 stride(1, divisions + 1, (divisions + 1) * (divisions + 1));
  for (Index first = 0, size = mesh.point_count(); first < size; ++first) {
    if (mesh.points[first].maxCoeff() == 1) continue;
    std::vector<Index> corners;
    for (const Vec3& corner : topology(box).corners) {
      corners.push_back(first + static_cast<Index>(corner.dot(stride)));
    }
    if (shape == Shape::Pyramid) {
      corners.push_back(mesh.point_count());
      mesh.points.push_back((mesh.points[corners[0]] + mesh.points[corners[6]]) / 2);
    }
    add_box(mesh, shape, corners);
  }
  return mesh;
}

Mesh ring_mesh(Shape shape, int segments, const std::vector<double>& radii) {
  Mesh mesh;
  for (const double radius : radii) {
    for (int k = 0; k < segments; ++k) {
      const double angle = 2 * M_PI * k / segments;
      mesh.points.emplace_back(radius * std::cos(angle), radius * std::sin(angle), 0);
    }
  }
  for (Index first = 0; first + segments < mesh.point_count(); ++first) {
    const Index next = first - first % segments + (first + 1) % segments;
    add_box(mesh, shape, {first, first + segments, next + segments, next});
  }
  return mesh;
}

std::vector<double> graded_radii(double inner, double first, double outer, int layers) {
  std::vector<double> radii{inner};
  for (int k = 0; k < layers; ++k) {
    radii.push_back(inner + first * std::pow((outer - inner) / first, k / (layers - 1.0)));
  }
  return radii;
}

std::vector<double> even_radii(double outer, int layers) {
  std::vector<double> radii;
  for (int k = 0; k <= layers; ++k) radii.push_back(1 + (outer - 1) * k / layers);
  return radii;
}

Mesh jittered(Mesh mesh, double amount, std::uint32_t seed) {
  Flags on_boundary(mesh.point_count(), 0);
  for (const Index point : find_boundary(mesh).mesh_points) on_boundary[point] = 1;
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> offset(-amount, amount);
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (on_boundary[point]) continue;
    for (int axis = 0; axis < mesh.dimension(); ++axis) mesh.points[point][axis] += offset(random);
  }
  return mesh;
}

Points moved(const Points& points, const Motion& motion) {
  Points result;
  for (const Vec3& p : points) result.push_back(motion(p));
  return result;
}

Targets boundary_targets(const Mesh& mesh, const Motion& motion,
                         const std::function<bool(const Vec3&)>& chosen) {
  Targets targets;
  for (const Index point : find_boundary(mesh).mesh_points) {
    if (chosen && !chosen(mesh.points[point])) continue;
    targets.ids.push_back(point);
    targets.positions.push_back(motion(mesh.points[point]));
  }
  return targets;
}

Vec3 cube_to_ball(const Vec3& p) {
  Vec3 result;
  for (int axis = 0; axis < 3; ++axis) {
    const double b = std::pow(p[(axis + 1) % 3], 2), c = std::pow(p[(axis + 2) % 3], 2);
    result[axis] = p[axis] * std::sqrt(1 - b / 2 - c / 2 + b * c / 3);
  }
  return result;
}

Vec3 bend(const Vec3& p) {
  return p + 0.12 * Vec3(std::sin(2 * p.y() + p.z()), std::cos(3 * p.x()), p.z() * p.x());
}

Vec3 dent(const Vec3& p) {
  return p - Vec3(0, p.y() == 1 ? 1.6 * std::exp(-400 * (p.x() * p.x() + p.z() * p.z())) : 0, 0);
}

Motion body_motion(double angle, double shift) {
  return [=](const Vec3& p) -> Vec3 {
    if (p.norm() > 1 + 1e-12) return p;
    return Eigen::AngleAxisd(angle, Vec3::UnitZ()) * p + Vec3(shift, 0, 0);
  };
}

}  // namespace rbfmesh::testing
