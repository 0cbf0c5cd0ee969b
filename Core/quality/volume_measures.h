// The measures of a finite volume that both the report and the optimiser take.
//
// With d the line from the cell's centroid to that beyond a face, and S the face's area vector:
//   non-orthogonality  is here minus the cosine of the angle between d and S;
//   skewness           is how far d passes from the face's centroid, over the face's extent in that
//                      direction or |d| / 5 if that is more. The boundary mirrors the cell;
//   the weight         is the cell's share of the way along d, measured along S;
//   a tetrahedron      joins a triangle of the face to a centroid, and is measured by the cell's
//                      mean. Those about the face's centroid must be positive, and so must those of
//                      a fan from one of its corners, on both sides.
#pragma once

#include <cmath>

#include "Core/quality/control_volume.h"
#include "Core/quality/mesh_tests.h"

namespace rbfmesh {

/// The first so many of MeshTest.
constexpr int kMeasuredTests = static_cast<int>(MeshTest::Concavity) + 1;

/// One number that a test takes of a cell.
struct Measure {
  MeshTest test;
  Index face = kNone;  ///< In ControlVolume::faces.
  /// For a tetrahedron, an edge, and the corner of its fan or else kNone. For the aspect ratio, two
  /// axes, or none for the surface over the volume. For concavity, the first is another face.
  Index first = kNone, second = kNone;
  bool is_beyond = false;  ///< Whether a tetrahedron is on the face's other side.
};

/// The cell on the other side of a face.
template <class Vector>
struct Beyond {
  Vector centroid;
  typename ControlVolume<Vector>::Scalar volume;
};

/// The directions in which a cell is solved.
struct SolvedAxes {
  SolvedAxes(const FlatAxes& flat, int dimension, const Orientation& orientation, Index cell) {
    if (dimension == 2) {
      const Vec3& normal = orientation.normal(cell);
      axes[0] = normal.unitOrthogonal();
      axes[1] = normal.cross(axes[0]);
      size = 2;
    }
    for (int axis = 0; axis < 3 && dimension == 3; ++axis) {
      if (!flat.is_flat[axis]) axes[size++] = Vec3::Unit(axis);
    }
  }

  std::array<Vec3, 3> axes;
  int size = 0;
};

template <class Vector>
class VolumeMeasures {
 public:
  using Volume = ControlVolume<Vector>;
  using Scalar = typename Volume::Scalar;
  using Face = typename Volume::Face;

  /// `is_inner` has an entry for each face. Keeps references to all three.
  VolumeMeasures(const Volume& cell, const Flags& is_inner, const SolvedAxes& solved)
      : cell_(cell), is_inner_(is_inner), solved_(solved) {}

  /// `beyond` is of the measure's face, and null on the boundary.
  Scalar operator()(const Measure& measure, const Beyond<Vector>* beyond) const {
    if (measure.test == MeshTest::AspectRatio) return aspect_ratio(measure.first, measure.second);
    if (measure.test == MeshTest::Determinant) return determinant();
    const Face& face = cell_.faces[measure.face];
    switch (measure.test) {
      case MeshTest::NonOrthogonality:
        return -1.0 * cosine(face.area, beyond->centroid - cell_.centroid);
      case MeshTest::Skewness:
        return skewness(face, beyond);
      case MeshTest::FaceWeight: {
        const Scalar own = size_of(face.area.dot(face.centroid - cell_.centroid));
        return own / (own + size_of(face.area.dot(beyond->centroid - face.centroid)));
      }
      case MeshTest::VolumeRatio:
        return cell_.volume / size_of(beyond->volume);
      case MeshTest::FaceTets:
        return tetrahedron(face, measure, beyond);
      default:
        return cosine(face.area, cell_.faces[measure.first].centroid - face.centroid);
    }
  }

 private:
  static constexpr double kTiny = 1e-300;

  static Scalar size_of(const Scalar& number) {
    return (value_of(number) < 0 ? -1.0 : 1.0) * number + kTiny;
  }
  static Scalar cosine(const Vector& a, const Vector& b) {
    return a.dot(b) / (a.norm() * b.norm() + kTiny);
  }

  Scalar skewness(const Face& face, const Beyond<Vector>* beyond) const {
    const Vector to_face = face.centroid - cell_.centroid;
    const Scalar height = face.area.dot(to_face);
    const Vector across =
        beyond != nullptr ? Vector(beyond->centroid - cell_.centroid)
                          : Vector(2.0 * height / (face.area.dot(face.area) + kTiny) * face.area);
    const Scalar approach = face.area.dot(across);
    const Vector miss =
        value_of(approach) != 0 ? Vector(to_face - height / approach * across) : to_face;
    const Scalar squared = miss.dot(miss);
    using std::sqrt;
    Scalar extent = 0.2 * sqrt(squared * across.dot(across)) + kTiny;  // times |miss|
    for (Index k = 0; k < face.size; ++k) {
      const Scalar reach = size_of(miss.dot(cell_.corner(face, k) - face.centroid));
      if (value_of(reach) > value_of(extent)) extent = reach;
    }
    return squared / extent;
  }

  Scalar tetrahedron(const Face& face, const Measure& measure, const Beyond<Vector>* beyond) const {
    if (cell_.dimension == 2) {
      return 0.5 * count(cell_.faces) * face.area.dot(face.centroid - cell_.centroid) /
             size_of(cell_.volume);
    }
    const Vector& hub =
        measure.second == kNone ? face.centroid : cell_.corner(face, measure.second);
    const Vector twice_area = Vector(cell_.corner(face, measure.first) - hub)
                                  .cross(cell_.corner(face, measure.first + 1) - hub);
    const double scale = count(cell_.corners) / 6.0;
    return measure.is_beyond
               ? scale * twice_area.dot(beyond->centroid - hub) / size_of(beyond->volume)
               : scale * twice_area.dot(hub - cell_.centroid) / size_of(cell_.volume);
  }

  /// Twice the area of the cell's shadow along an axis.
  Scalar shadow(Index axis) const {
    Scalar sum = size_of(cell_.faces[0].area.dot(solved_.axes[axis]));
    for (Index f = 1; f < count(cell_.faces); ++f)
      sum = sum + size_of(cell_.faces[f].area.dot(solved_.axes[axis]));
    return sum;
  }

  Scalar aspect_ratio(Index first, Index second) const {
    if (first != kNone) return shadow(first) / shadow(second);
    using std::pow;
    return 1.0 / 6 * (shadow(0) + shadow(1) + shadow(2)) * pow(size_of(cell_.volume), -2.0 / 3);
  }

  /// Of the sum of S S' over the inner faces, with their mean area as 1; it is 1 for a cube.
  Scalar determinant() const {
    const Vector zero = 0.0 * cell_.centroid;
    std::array<Vector, 3> columns{zero, zero, zero};
    Scalar total = zero.dot(zero);
    double faces = 0;
    for (Index f = 0; f < count(cell_.faces); ++f) {
      if (!is_inner_[f]) continue;
      total = total + cell_.faces[f].area.norm();
      ++faces;
    }
    if (solved_.size < 2) return 0.0 * total + 1.0;
    if (!(value_of(total) > 0)) return total;
    for (Index f = 0; f < count(cell_.faces); ++f) {
      if (!is_inner_[f]) continue;
      const Vector area = faces / total * cell_.faces[f].area;
      for (int k = 0; k < solved_.size; ++k)
        columns[k] = columns[k] + area.dot(solved_.axes[k]) * area;
    }
    const Vector normal = columns[0].cross(columns[1]);
    return 1.0 / 8 *
           size_of(solved_.size == 3 ? normal.dot(columns[2])
                                     : normal.dot(Vec3(solved_.axes[0].cross(solved_.axes[1]))));
  }

  const Volume& cell_;
  const Flags& is_inner_;
  const SolvedAxes& solved_;
};

/// Goes through the measures of one cell after another.
class MeasureWalk {
 public:
  ControlVolume<Vec3> cell;
  // For each of its faces, set by the caller:
  Flags is_inner;
  std::vector<Beyond<Vec3>> beyond;

  /// Calls visit(measure, value) for the first `tests` of MeshTest.
  template <class Visit>
  void for_each(int tests, const SolvedAxes& solved, const Visit& visit) const {
    const VolumeMeasures<Vec3> of(cell, is_inner, solved);
    for (Index f = 0; f < count(cell.faces); ++f) {
      const Beyond<Vec3>* other = is_inner[f] ? &beyond[f] : nullptr;
      const auto take = [&](const Measure& measure) { visit(measure, of(measure, other)); };
      take({MeshTest::Skewness, f});
      if (other != nullptr) {
        take({MeshTest::NonOrthogonality, f});
        take({MeshTest::FaceWeight, f});
        take({MeshTest::VolumeRatio, f});
      }
      for (Index k = 0; k < (cell.dimension == 2 ? 1 : cell.faces[f].size); ++k)
        take({MeshTest::FaceTets, f, k});
      if (const std::optional<Measure> fan = worst_of_best_fan(of, f, other)) take(*fan);
      for (Index g = 0; g < count(cell.faces) && tests == kMeasuredTests; ++g) {
        if (g != f) take({MeshTest::Concavity, f, g});
      }
    }
    if (tests < kMeasuredTests || cell.faces.empty()) return;
    const auto take = [&](const Measure& measure) { visit(measure, of(measure, nullptr)); };
    take({MeshTest::Determinant});
    if (solved.size == 3) take({MeshTest::AspectRatio});
    for (Index i = 0; i < solved.size; ++i) {
      for (Index j = 0; j < solved.size; ++j) {
        if (i != j) take({MeshTest::AspectRatio, kNone, i, j});
      }
    }
  }

 private:
  /// Nothing if a fan is so sound that it cannot matter.
  std::optional<Measure> worst_of_best_fan(const VolumeMeasures<Vec3>& of, Index f,
                                           const Beyond<Vec3>* other) const {
    constexpr double kSound = 0.25;
    const Index size = cell.faces[f].size;
    std::optional<Measure> found;
    double best = std::numeric_limits<double>::lowest();
    for (Index hub = 0; hub < size && cell.dimension == 3; ++hub) {
      Measure worst{};
      double least = kSound;
      for (Index k = 1; k < size - 1; ++k) {
        for (const bool is_beyond : {false, true}) {
          if (is_beyond && other == nullptr) continue;
          const Measure tet{MeshTest::FaceTets, f, (hub + k) % size, hub, is_beyond};
          if (const double value = of(tet, other); value < least) least = value, worst = tet;
        }
      }
      if (least == kSound) return std::nullopt;
      if (least > best) best = least, found = worst;
    }
    return found;
  }
};

}  // namespace rbfmesh
