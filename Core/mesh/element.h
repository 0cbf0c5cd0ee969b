// Reference cells: their shape, nodes and shape functions.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <mutex>

#include "Core/support/types.h"

namespace rbfmesh {

enum class Shape { Triangle, Quad, Polygon, Tetrahedron, Hexahedron, Wedge, Pyramid, Polyhedron };

/// 2 or 3.
int dimension(Shape shape);

/// Polygons and polyhedra, which have no reference cell.
inline bool is_polytope(Shape shape) {
  return shape == Shape::Polygon || shape == Shape::Polyhedron;
}

/// The corners, edges and sides of a reference cell; all empty for a polytope.
///
/// Corners are numbered as in VTK 9.2 and lie in the unit square or cube. A pyramid is the unit
/// cube with its top face collapsed: every point with t = 1 is the apex.
struct ShapeTopology {
  Points corners;
  Points regular_corners;  ///< Of the same shape with all edges of length 1.
  std::vector<std::array<int, 2>> edges;
  /// Faces, or the edges of a 2D cell. They face outwards where the Jacobian is positive.
  std::vector<std::vector<int>> sides;
};

const ShapeTopology& topology(Shape shape);

/// A kind of cell: a shape, nodes that start with its corners, and polynomial shape functions.
/// Immutable, and safe to share between threads.
class Element {
 public:
  using Pointer = std::shared_ptr<const Element>;
  /// Writes one weight for each node at a reference point, which may lie just outside the cell.
  using ShapeFunctions = std::function<void(const Vec3& at, double* weights)>;

  /// The cell that its corners define, or the stand-in for all polygons or all polyhedra.
  static Pointer linear(Shape shape);
  /// Equally spaced nodes: the corners, then the rest with r running fastest. Not for pyramids
  /// above order 1.
  static Pointer lagrange(Shape shape, int order);
  /// The corners, then the midpoint of each of topology(shape).edges, with VTK's shape functions.
  /// Conforming in a mesh with pyramids.
  static Pointer serendipity(Shape shape);

  /// Any other element. `nodes` are reference positions (for a Bezier cell, the lattice points of
  /// its control points). `degree` bounds the functions' degree along each reference axis; the axes
  /// of a triangle or tetrahedron, and the first two of a wedge, share one total degree.
  /// `functions` is never called from two threads at once.
  Element(Shape shape, Points nodes, std::array<int, 3> degree, ShapeFunctions functions);

  Shape shape() const { return shape_; }
  const Points& nodes() const { return nodes_; }
  const std::array<int, 3>& degree() const { return degree_; }
  /// Whether the corners are the only nodes.
  bool is_linear() const { return nodes_.size() == topology(shape_).corners.size(); }
  /// A linear triangle or tetrahedron.
  bool is_simplex() const {
    return is_linear() && (shape_ == Shape::Triangle || shape_ == Shape::Tetrahedron);
  }
  /// The nodes on one of topology(shape).sides: its corners in order, then the others.
  const std::vector<int>& side_nodes(int side) const { return side_nodes_[side]; }

  /// The shape functions' values. Size: nodes.
  Eigen::VectorXd weights(const Vec3& at) const;
  /// Their derivatives, exact to rounding. Shape: dimension x nodes.
  Eigen::MatrixXd derivatives(const Vec3& at) const;

 private:
  Shape shape_;
  Points nodes_;
  std::array<int, 3> degree_;
  ShapeFunctions functions_;
  mutable std::mutex functions_mutex_;
  std::vector<std::vector<int>> side_nodes_;
};

/// The points of a reference cell whose coordinates are multiples of 1 / divisions, with r running
/// fastest. A pyramid's leave out the apex.
Points lattice(Shape shape, int divisions);

}  // namespace rbfmesh
