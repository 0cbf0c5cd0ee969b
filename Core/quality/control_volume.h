// A cell as a finite-volume solver sees it, with the definitions of OpenFOAM.
//
// A face is cut into triangles about the mean of its points, which gives its area vector and its
// centroid. A cell is cut into pyramids about the mean of those centroids, which gives its volume
// and its own centroid. The faces of a 2D cell are its edges, drawn out along its normal.
#pragma once

#include <Eigen/Geometry>

#include "Core/quality/orientation.h"

namespace rbfmesh {

inline double value_of(double number) { return number; }

/// `Vector` is Vec3, or a type like it that records derivatives.
template <class Vector>
class ControlVolume {
 public:
  using Scalar = decltype(std::declval<Vector>().dot(std::declval<Vector>()));

  struct Face {
    int side;
    Index first, size;  ///< Among the `corners`.
    Vector centroid, area;
  };

  /// `position` gives a point's place relative to one nearby, to keep a thin cell's digits.
  template <class Position>
  void load(const Mesh& mesh, const Orientation& orientation, Index cell,
            const Position& position) {
    dimension = mesh.dimension();
    faces.clear();
    corners.clear();
    const Vector zero = 0.0 * position(mesh.cells[cell][0]);
    Vector mean = zero;
    for (int side = 0; side < mesh.side_count(cell); ++side) {
      mesh.side_corners(cell, side, loop_);
      if (orientation.signs[cell] < 0) std::reverse(loop_.begin(), loop_.end());
      const Index first = count(corners);
      for (std::size_t k = 0; k < loop_.size(); ++k) {
        if (loop_[k] != loop_[k + 1 < loop_.size() ? k + 1 : 0])
          corners.push_back(position(loop_[k]));
      }
      Face face{side, first, count(corners) - first, zero, zero};
      if (face.size < dimension) {  // it has collapsed
        corners.resize(first);
        continue;
      }
      if (dimension == 2) {
        face.centroid = 0.5 * (corner(face, 0) + corner(face, 1));
        face.area = Vector(corner(face, 1) - corner(face, 0)).cross(orientation.normal(cell));
      } else {
        measure(face);
      }
      mean = mean + face.centroid;
      faces.push_back(face);
    }
    mean = 1.0 / std::max(count(faces), 1) * mean;
    Vector moment = zero;
    Scalar sum = zero.dot(zero);
    for (const Face& face : faces) {
      const Vector height = face.centroid - mean;
      const Scalar pyramid = face.area.dot(height);
      sum = sum + pyramid;
      moment = moment + pyramid * height;
    }
    volume = 1.0 / dimension * sum;
    centroid =
        value_of(sum) != 0 ? Vector(mean + dimension / (dimension + 1.0) / sum * moment) : mean;
  }

  /// They run anticlockwise seen from outside, and `k` may go round once more.
  const Vector& corner(const Face& face, Index k) const {
    return corners[face.first + (k < face.size ? k : k - face.size)];
  }

  int dimension = 3;
  std::vector<Face> faces;
  std::vector<Vector> corners;
  Vector centroid;
  Scalar volume{};

 private:
  /// Its centroid and area are zero until then.
  void measure(Face& face) const {
    Vector mean = face.centroid, moment = face.centroid;
    Scalar total = mean.dot(mean);
    for (Index k = 0; k < face.size; ++k) mean = mean + corner(face, k);
    mean = 1.0 / face.size * mean;
    Vector from = corner(face, 0) - mean;
    for (Index k = 1; k <= face.size; ++k) {
      const Vector to = corner(face, k) - mean, triangle = from.cross(to);
      const Scalar size = triangle.norm();
      face.area = face.area + triangle;
      total = total + size;
      moment = moment + size * (from + to);
      from = to;
    }
    face.area = 0.5 * face.area;
    face.centroid = value_of(total) > 0 ? Vector(mean + 1.0 / 3 / total * moment) : mean;
  }

  std::vector<Index> loop_;
};

}  // namespace rbfmesh
