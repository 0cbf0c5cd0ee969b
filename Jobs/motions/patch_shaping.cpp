#include "Jobs/motions/patch_shaping.h"

#include <utility>

#include "Core/support/error.h"
#include "Core/support/smooth_step.h"
#include "Formats/io/numbers.h"
#include "Formats/mesh/bezier.h"
#include "Jobs/motions/patch_description.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

double axis_weight(const Lattice& lattice, int axis, int index, const Vec3& point) {
  const double extent = lattice.box.sizes()[axis];
  return bernstein(lattice.size[axis] - 1, index,
                   extent > 0 ? (point[axis] - lattice.box.min()[axis]) / extent : 0.5);
}

/// Calls visit(weight) for each control point in turn, if the point is in the lattice.
template <class Visit>
void for_each_weight(const Lattice& lattice, const Vec3& point, const Visit& visit) {
  if (!lattice.box.contains(point)) return;
  Eigen::Matrix<double, kMostControlPoints, 3> along;
  for (int axis = 0; axis < 3; ++axis) {
    for (int k = 0; k < lattice.size[axis]; ++k)
      along(k, axis) = axis_weight(lattice, axis, k, point);
  }
  for (int i = 0; i < lattice.size.x(); ++i) {
    for (int j = 0; j < lattice.size.y(); ++j) {
      for (int k = 0; k < lattice.size.z(); ++k) visit(along(i, 0) * along(j, 1) * along(k, 2));
    }
  }
}

void require_usable(const PatchShaping& shaping, const PatchPoints& patches) {
  const auto& moves = shaping.lattice_moves;
  for (const auto& [name, is_finite] :
       {std::pair("Offset", std::isfinite(shaping.offset)),
        {"BumpCenter", shaping.bump_center.allFinite()},
        {"BumpRadius", std::isfinite(shaping.bump_radius)},
        {"BumpHeight", std::isfinite(shaping.bump_height)},
        {"LatticeMoves", Eigen::VectorXd::Map(moves.data(), count(moves)).allFinite()}}) {
    if (!is_finite) throw InvalidInput(text(name, " is not finite. Give it finite numbers."));
  }
  if (shaping.bump_height != 0 && shaping.bump_radius <= 0) {
    throw InvalidInput(text("BumpRadius is ", shaping.bump_radius,
                            ". Give the bump a positive radius, or set BumpHeight to 0."));
  }
  if (moves.size() % 6 != 0) {
    throw InvalidInput(text("LatticeMoves has ", moves.size(),
                            " numbers. Give six for each control point: i, j, k, dx, dy, dz."));
  }
  const auto is_zero = [](const Vec3& direction) { return direction.isZero(0); };
  if ((shaping.offset != 0 || shaping.bump_height != 0) &&
      std::all_of(patches.directions.begin(), patches.directions.end(), is_zero)) {
    throw InvalidInput(
        "The patches have no face on the boundary or in a shell, so they have no normal. Choose "
        "patches with "
        "faces, or set Offset and BumpHeight to 0.");
  }
}

double bump_profile(const PatchShaping& shaping, const Vec3& point) {
  const double left = 1 - ((point - shaping.bump_center) / shaping.bump_radius).squaredNorm();
  return left > 0 ? left * left * left : 0;
}

void add_bump(const PatchShaping& shaping, const PatchPoints& some, const PatchPoints& patches,
              Points& steps) {
  if (std::none_of(patches.points.begin(), patches.points.end(),
                   [&](const Vec3& point) { return bump_profile(shaping, point) > 0; })) {
    throw InvalidInput(text("No point of the patches is within BumpRadius, ", shaping.bump_radius,
                            ", of BumpCenter, ", place(shaping.bump_center),
                            ". Move the centre onto them, or widen the bump."));
  }
  const Vec3 normal = shaping.bump_normal(patches);
  for (Index k = 0; k < count(steps); ++k) {
    const Vec3 own = some.directions[k].normalized();
    const double facing = smooth_step(1 + 2 * own.dot(normal));  // 1 up to 90 degrees, 0 from 120
    steps[k] += shaping.bump_height * bump_profile(shaping, some.points[k]) * facing * own;
  }
}

void add_lattice(const Lattice& lattice, const std::vector<double>& moves, const Points& points,
                 Points& steps) {
  for (std::size_t at = 0; at < moves.size(); at += 6) {
    const Eigen::Array3d index(&moves[at]);
    const Vec3 move(&moves[at + 3]);
    if ((index != index.round() || index < 0 || index >= lattice.size.cast<double>().array())
            .any()) {
      throw InvalidInput(text("LatticeMoves moves the control point ", place(index.matrix()),
                              ", but the lattice has ", lattice.size.x(), " by ", lattice.size.y(),
                              " by ", lattice.size.z(), ", numbered from 0."));
    }
    for (Index k = 0; k < count(points); ++k)
      steps[k] += lattice.weight(index.cast<int>(), points[k]) * move;
  }
}

}  // namespace

Vec3 Lattice::control_point(const Eigen::Vector3i& index) const {
  Vec3 point = box.center();
  for (int axis = 0; axis < 3; ++axis) {
    if (size[axis] > 1)
      point[axis] = box.min()[axis] + box.sizes()[axis] * index[axis] / (size[axis] - 1);
  }
  return point;
}

double Lattice::weight(const Eigen::Vector3i& index, const Vec3& point) const {
  if (!box.contains(point)) return 0;
  double product = 1;
  for (int axis = 0; axis < 3; ++axis) product *= axis_weight(*this, axis, index[axis], point);
  return product;
}

Vec3 Lattice::displacement(const Vec3& point, const double* moves) const {
  Vec3 sum = Vec3::Zero();
  for_each_weight(*this, point, [&](double weight) {
    sum += weight * Vec3::Map(std::exchange(moves, moves + 3));
  });
  return sum;
}

void Lattice::add_gradient(const Vec3& point, const Vec3& gradient, double* sums) const {
  for_each_weight(*this, point, [&](double weight) {
    Vec3::Map(std::exchange(sums, sums + 3)) += weight * gradient;
  });
}

Lattice PatchShaping::lattice(const Points& patches) const {
  if (lattice_size.minCoeff() < 0 || lattice_size.maxCoeff() > kMostControlPoints) {
    throw InvalidInput(text("LatticeSize is ", place(lattice_size.cast<double>()),
                            ", which is out of range. Give numbers from 0 to ", kMostControlPoints,
                            '.'));
  }
  if (!lattice_box.min().allFinite() || !lattice_box.max().allFinite())
    throw InvalidInput("LatticeBounds is not finite. Give it finite numbers.");
  Eigen::AlignedBox3d own;
  for (const Vec3& point : patches) own.extend(point);
  Lattice result{lattice_box, lattice_size};
  for (int axis = 0; axis < 3; ++axis) {
    if (lattice_box.sizes()[axis] < 0) {
      throw InvalidInput(text("LatticeBounds ends before it starts along ", "xyz"[axis],
                              ". Give xmin, xmax, ymin, ymax, zmin, zmax."));
    }
    if (lattice_size[axis] == 0) result.size[axis] = is_flat_along(patches, own, axis) ? 1 : 3;
    if (lattice_box.sizes()[axis] > 0) continue;
    result.box.min()[axis] = own.min()[axis];
    result.box.max()[axis] = own.max()[axis];
  }
  return result;
}

Vec3 PatchShaping::bump_normal(const PatchPoints& patches) const {
  // Inverse distance weighting, with a power at which the nearest points decide.
  double nearest = std::numeric_limits<double>::infinity();
  for (const Vec3& point : patches.points)
    nearest = std::min(nearest, (point - bump_center).squaredNorm());
  Vec3 sum = Vec3::Zero();
  for (Index k = 0; k < count(patches.points); ++k) {
    const double squared = (patches.points[k] - bump_center).squaredNorm();
    const double ratio = squared > nearest ? nearest / squared : 1;
    sum += ratio * ratio * ratio * ratio * patches.directions[k].normalized();
  }
  return sum.normalized();
}

Points PatchShaping::displacements(const PatchPoints& some, const PatchPoints& patches) const {
  require_usable(*this, patches);
  Points steps = some.directions;
  for (Vec3& step : steps) step *= offset;
  if (bump_height != 0) add_bump(*this, some, patches, steps);
  add_lattice(lattice(patches.points), lattice_moves, some.points, steps);
  return steps;
}

Points PatchShaping::apply(const PatchPoints& some, const PatchPoints& patches,
                           double share) const {
  const Points steps = displacements(some, patches);
  Points points = some.points;
  for (Index k = 0; k < count(points); ++k) points[k] += share * steps[k];
  return points;
}

}  // namespace rbfmesh::jobs
