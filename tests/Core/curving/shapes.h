// Bodies to curve meshes to, and meshes of them.
#pragma once

#include <Eigen/Geometry>
#include <cmath>
#include <complex>

#include "Core/curving/surface.h"
#include "Core/mesh/boundary.h"
#include "Core/quality/determinant.h"
#include "Core/quality/orientation.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh::testing {

inline Mesh mapped(Mesh mesh, const Motion& motion) {
  mesh.points = moved(mesh.points, motion);
  return mesh;
}

/// The cube onto the unit ball, or the square onto the disk, along rays.
inline Vec3 inflate(const Vec3& p) { return p.normalized() * p.cwiseAbs().maxCoeff(); }

/// The cube onto the cylinder of radius 1 about the z axis.
inline Vec3 inflate_xy(const Vec3& p) { return inflate({p.x(), p.y(), 0}) + Vec3(0, 0, p.z()); }

/// The unit ball or disk in simplices, none of which has two sides on the boundary: each octant of
/// the cube is a mirror image of the first.
inline Mesh ball_mesh(Shape shape, int per_radius) {
  const Mesh octant = box_mesh(shape, per_radius);
  const int d = octant.dimension();
  Mesh mesh = box_mesh(shape, 2 * per_radius), result;
  const Vec3 stride(1, 2 * per_radius + 1, d == 2 ? 0 : std::pow(2 * per_radius + 1, 2));
  for (int mirror = 0; mirror < 1 << d; ++mirror) {
    const Vec3 signs(mirror % 2 < 1 ? 1 : -1, mirror % 4 < 2 ? 1 : -1, mirror < 4 ? 1 : -1);
    for (Index cell = 0; cell < octant.cell_count(); ++cell) {
      std::vector<Index> nodes;
      for (const Index point : octant.cells[cell]) {
        const Vec3 at = (octant.points[point] + Vec3::Ones()).cwiseProduct(signs) / 2;
        nodes.push_back(std::lround(per_radius * (at + Vec3::Ones()).dot(stride)));
      }
      result.add_cell(Element::linear(shape), nodes);
    }
  }
  result.points = moved(mesh.points, [](const Vec3& p) -> Vec3 {  // at equal angles
    const double radius = p.cwiseAbs().maxCoeff();
    return radius == 0 ? p : radius * (M_PI / 4 / radius * p).array().tan().matrix().normalized();
  });
  return result;
}

/// A planar mesh of triangles or quads, drawn out to wedges or hexahedra between the given heights.
inline Mesh extruded(const Mesh& base, const std::vector<double>& heights) {
  Mesh mesh;
  for (const double z : heights) {
    for (const Vec3& p : base.points) mesh.points.emplace_back(p.x(), p.y(), z);
  }
  for (int layer = 0; layer + 1 < count(heights); ++layer) {
    for (Index cell = 0; cell < base.cell_count(); ++cell) {
      std::vector<Index> nodes;
      for (const int level : {layer, layer + 1}) {
        for (const Index point : base.cells[cell])
          nodes.push_back(point + level * base.point_count());
      }
      mesh.add_cell(Element::linear(nodes.size() == 6 ? Shape::Wedge : Shape::Hexahedron), nodes);
    }
  }
  return mesh;
}

/// The image of a grid on the unit square, as a soup of triangles that face either way, like a
/// careless STL; or of its first edge, as segments, if `rows` is 0.
inline Surface patch(int columns, int rows, const std::function<Vec3(double, double)>& at) {
  Surface surface;
  const auto point = [&](int i, int j) {
    surface.points.push_back(at(1.0 * i / columns, rows == 0 ? 0 : 1.0 * j / rows));
    return count(surface.points) - 1;
  };
  for (int i = 0; i < columns; ++i) {
    if (rows == 0) surface.simplices.push_back({point(i + i % 2, 0), point(i + 1 - i % 2, 0)});
    for (int j = 0; j < rows; ++j) {
      surface.simplices.push_back({point(i, j), point(i + 1, j), point(i + 1, j + 1)});
      surface.simplices.push_back({point(i, j), point(i, j + 1), point(i + 1, j + 1)});
    }
  }
  return surface;
}

inline Vec3 on_circle(double turns) {
  return {std::cos(2 * M_PI * turns), std::sin(2 * M_PI * turns), 0};
}

inline Surface circle(int segments = 4000) {
  return patch(segments, 0, [](double u, double) { return on_circle(u); });
}

inline Surface sphere(int rows = 100) {
  return patch(2 * rows, rows, [](double u, double v) -> Vec3 {
    return std::sin(M_PI * v) * on_circle(u) + std::cos(M_PI * v) * Vec3::UnitZ();
  });
}

/// The cylinder of radius 1 from z = -1 to 1, with its ends.
inline Surface cylinder() {
  return patch(1000, 3, [](double u, double v) -> Vec3 {
    return (v == 0 || v == 1 ? 0 : 1) * on_circle(u) + Vec3(0, 0, v < 0.5 ? -1 : 1);
  });
}

inline Surface mapped(Surface surface, const Motion& motion) {
  surface.points = moved(surface.points, motion);
  return surface;
}

/// Joukowsky's map of the outside of the unit circle to that of an airfoil of chord about 4, whose
/// trailing edge at (2, 0) is a cusp. It leaves z alone.
inline Motion airfoil(double thickness, double camber) {
  return [centre = std::complex(-thickness, camber)](const Vec3& p) {
    const std::complex<double> w = centre + (1.0 - centre) * std::complex(p.x(), p.y());
    return Vec3((w + 1.0 / w).real(), (w + 1.0 / w).imag(), p.z());
  };
}

/// The area or volume of a mesh, with its points at `positions`.
inline double total_size(const Mesh& mesh, const Points& positions) {
  const DeterminantExpander expander(mesh, positions);
  const Orientation orientation = own_orientation(mesh);
  Determinant determinant;
  double sum = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    expander.expand(cell, Vec3::UnitZ(), determinant);
    sum += orientation.signs[cell] * integral(determinant, mesh.element(cell).shape());
  }
  return sum;
}

}  // namespace rbfmesh::testing
