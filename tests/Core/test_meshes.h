// Meshes and motions that the tests and benchmarks make for themselves.
#pragma once

#include <array>
#include <functional>

#include "Core/adapt_options.h"
#include "Core/mesh/mesh.h"

namespace rbfmesh::testing {

inline constexpr std::array kShapes{Shape::Triangle,    Shape::Quad,       Shape::Polygon,
                                    Shape::Tetrahedron, Shape::Hexahedron, Shape::Wedge,
                                    Shape::Pyramid,     Shape::Polyhedron};

using Motion = std::function<Vec3(const Vec3&)>;

/// [-1, 1]^d with `divisions` boxes a side, each split into conforming linear cells of `shape`.
Mesh box_mesh(Shape shape, int divisions);

/// Triangles or quads between circles of the given radii about the origin.
Mesh ring_mesh(Shape shape, int segments, const std::vector<double>& radii);

/// `inner`, then `layers` more radii up to `outer` whose gaps from it grow geometrically from
/// `first`.
std::vector<double> graded_radii(double inner, double first, double outer, int layers);

/// `layers` + 1 evenly spaced radii from 1 to `outer`.
std::vector<double> even_radii(double outer, int layers);

/// Moves each interior point by up to `amount` along each axis of the mesh.
Mesh jittered(Mesh mesh, double amount, std::uint32_t seed);

Points moved(const Points& points, const Motion& motion);

/// Targets for the boundary points that `chosen` accepts; by default, for all of them.
Targets boundary_targets(const Mesh& mesh, const Motion& motion,
                         const std::function<bool(const Vec3&)>& chosen = nullptr);

/// [-1, 1]^3 onto the unit ball; in z = 0, the paper's map of the square onto the disk.
Vec3 cube_to_ball(const Vec3& p);

/// Mild, not affine, and keeps the plane z = 0.
Vec3 bend(const Vec3& p);

/// Pushes a narrow dent 1.6 deep into the side y = 1.
Vec3 dent(const Vec3& p);

/// Turns about z and then shifts along x what lies in the unit ball, and leaves the rest.
Motion body_motion(double angle, double shift = 0);

}  // namespace rbfmesh::testing
