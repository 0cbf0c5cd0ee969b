#include "Formats/mesh/unmatched_sides.h"

#include "Core/support/error.h"
#include "Core/support/rotation.h"
#include "Formats/io/words.h"
#include "Formats/mesh/frame.h"

namespace rbfmesh::formats {
namespace {

/// Of a side's size: two meshes of one surface have boxes that differ by less.
constexpr double kOnEachOther = 0.05;
/// Radians. Angles that are measured between the middles of such sides agree to this.
constexpr double kSameAngle = 0.02;

using Box = Eigen::AlignedBox3d;

Points points_of(const SolverMesh& mesh, const std::string& name) {
  Points points;
  for (const Patch& patch : mesh.patches) {
    for (std::size_t k = 0; patch.name == name && k < patch.points.size(); ++k)
      points.push_back(mesh.points()[patch.points[k]]);
  }
  return points;
}

Box box_of(const Points& points, const Eigen::Affine3d& transform) {
  Box box;
  for (const Vec3& point : points) box.extend(transform * point);
  return box;
}

Vec3 mean(const Points& points) {
  Vec3 sum = Vec3::Zero();
  for (const Vec3& point : points) sum += point / count(points);
  return sum;
}

bool are_alike(double a, double b) {
  return std::abs(std::remainder(std::abs(a) - std::abs(b), 360 * kDegree)) < kSameAngle ||
         std::abs(std::remainder(std::abs(a) + std::abs(b), 360 * kDegree)) < kSameAngle;
}

std::string cause_of_miss(const Eigen::Affine3d& transform, const Vec3& from, const Vec3& to) {
  const Vec3 turn = rotation_vector(transform.linear());
  const double stated = turn.norm();
  if (stated < 1e-9)
    return text("the file shifts one by ", transform.translation().norm(), ", and they are ",
                (to - from).norm(), " apart. Check the shift, its direction and its units");
  const Vec3 axis = turn / stated, shift = transform.translation();
  const Vec3 centre = (shift + axis.cross(shift) / std::tan(stated / 2)) / 2;
  const Vec3 u = axis.cross(from - centre), v = axis.cross(to - centre);
  const double found = std::atan2(u.cross(v).norm(), u.dot(v));
  if (are_alike(found, stated)) return "the file's axis or centre may be wrong, or its sense";
  const std::string angles =
      text("they are ", found / kDegree, " degrees apart, and the file turns one by ",
           stated / kDegree, ". ");
  if (are_alike(found / kDegree, stated))
    return angles + "It seems to give degrees where radians are meant";
  if (are_alike(found, stated / kDegree))
    return angles + "It seems to give radians where degrees are meant";
  return angles + "Check its angle, or its number of sectors";
}

}  // namespace

std::vector<std::string> unmatched_side_warnings(const SolverMesh& mesh, bool interpolates) {
  std::vector<std::string> warnings;
  for (const PeriodicPair& pair : mesh.periodic) {
    if (!pair.points.empty()) continue;
    const Points first = points_of(mesh, pair.first), second = points_of(mesh, pair.second);
    if (first.empty() || second.empty()) continue;
    const Box image = box_of(first, pair.transform),
              side = box_of(second, Eigen::Affine3d::Identity());
    const double gap =
        std::max((image.min() - side.min()).norm(), (image.max() - side.max()).norm());
    const bool lands = gap <= kOnEachOther * side.diagonal().norm();
    if (lands && interpolates) continue;
    warnings.push_back(text("The periodic sides ", quote_all({pair.first, pair.second}),
                            " match no points: ",
                            lands ? text("they lie on each other, but their meshes differ, with ",
                                         first.size(), " and ", second.size(), " points")
                                  : cause_of_miss(pair.transform, mean(first), mean(second)),
                            '.'));
  }
  return warnings;
}

}  // namespace rbfmesh::formats
