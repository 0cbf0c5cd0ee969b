#include "Core/constraints/violations.h"

#include <algorithm>

#include "Core/constraints/placement.h"
#include "Core/rbf/affine.h"
#include "Core/rbf/sites.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// The greatest of some distances.
struct Worst {
  double distance = 0;
  Vec3 where = Vec3::Zero();

  void add(double value, const Vec3& at) {
    if (value > distance) *this = {value, at};
  }
};

/// What single precision, in the mesh or the targets, may do to distances among the points.
double tolerance_among(const ConstraintMap& map, const Points& points) {
  return 2e-6 * diameter(points) + 3 * rounding_near(points[0], map.anchors.rounding);
}

/// How far `to` is from every rigid motion of `from`.
Worst strain(const Points& from, const Points& to) {
  const Affine motion = best_rigid(from, to);
  Worst worst;
  for (std::size_t k = 0; k < from.size(); ++k) worst.add((motion(from[k]) - to[k]).norm(), to[k]);
  return worst;
}

Worst change_of_shape(const ConstraintMap& map, const BoundaryPart& part, const Points& positions) {
  const Points& rest = map.anchors.rest;
  if (part.role != PointRole::Sliding && (part.role != PointRole::Following || part.is_chosen))
    return {};
  std::vector<Index> points;
  Worst leave;
  for (const Index point : part.points) {
    if (map.parts.is_driven[point]) continue;
    points.push_back(point);
    const Index slip = map.slips.of_anchor[point];
    const Vec3 home = slip == kNone
                          ? rest[point]
                          : map.slips.all[slip].surface.slide(rest[point], positions[point]).point;
    // A feature curve that leaves one of its patches may stay in the other.
    const Mat3 across = Mat3::Identity() - part.tangent.value_or(Mat3::Zero());
    leave.add((across * (positions[point] - home)).norm(), positions[point]);
  }
  if (points.empty()) return {};
  const double tolerance = tolerance_among(map, select(rest, part.points)) +
                           (part.role == PointRole::Sliding ? part.sag : 0);
  if (leave.distance <= tolerance) return {};
  return strain(select(rest, part.points), select(positions, part.points)).distance > tolerance
             ? leave
             : Worst();
}

Worst mismatch(const ConstraintMap& map, const Match& match, const Points& positions) {
  if (match.relations.empty()) return {};
  Points masters, points;
  Worst gap;
  for (const Relation& relation : match.relations) {
    points.push_back(positions[relation.point]);
    gap.add(gap_of(match, relation, map.anchors.rest, positions).norm(), points.back());
    masters.emplace_back(Vec3::Zero());
    for (const auto& [master, weight] : relation.masters)
      masters.back() += weight * positions[master];
  }
  if (match.kind == Match::Kind::Contact) {
    // A curved interface has gaps at rest, which turn with it.
    gap = {};
    for (std::size_t k = 0; k < points.size(); ++k) {
      const Relation& relation = match.relations[k];
      Vec3 before = map.anchors.rest[relation.point];
      for (const auto& [master, weight] : relation.masters)
        before -= weight * map.anchors.rest[master];
      gap.add((points[k] - masters[k]).norm() - 2 * before.norm(), points[k]);
    }
  }
  const double tolerance = tolerance_among(map, points);
  if (gap.distance <= tolerance) return {};
  // Sides that have moved or grown together still match, under another transform.
  return match.kind == Match::Kind::Contact || strain(masters, points).distance > tolerance
             ? gap
             : Worst();
}

}  // namespace

std::vector<std::string> constraint_warnings(const ConstraintMap& map, const Points& positions) {
  std::vector<std::string> warnings;
  Worst worst;
  const BoundaryPart* changed = nullptr;
  int others = -1;
  for (const BoundaryPart& part : map.parts.parts) {
    const Worst change = change_of_shape(map, part, positions);
    others += change.distance > 0;
    if (change.distance > worst.distance) changed = &part;
    worst.add(change.distance, change.where);
  }
  if (changed != nullptr) {
    warnings.push_back(text(
        "The patch '", changed->name, "' was not given, but changes shape by up to ",
        worst.distance, " near ", place(worst.where),
        others > 0 ? text(others > 1 ? ", and so do " : ", and so does ", others, " more. ") : ". ",
        changed->role == PointRole::Sliding ? "Given points on its rim have left it. "
                                            : "It has given points, and follows them. ",
        "Give all its points, or set its role to Follow to allow this."));
  }
  for (const Match& match : map.parts.matches) {
    const Worst gap = mismatch(map, match, positions);
    if (gap.distance == 0) continue;
    warnings.push_back(text("The ", match.name, " no longer match: they differ by up to ",
                            gap.distance, " near ", place(gap.where),
                            ", so the solver may reject the mesh. ",
                            "Move the given points of both alike, or give those of one only."));
  }
  worst = {};
  for (const RigidBody& body : map.bodies) {
    const Points rest = select(map.anchors.rest, body.members);
    const Worst change = strain(rest, select(positions, body.members));
    if (change.distance > tolerance_among(map, rest)) worst.add(change.distance, change.where);
  }
  if (worst.distance > 0) {
    warnings.push_back(text(
        "The targets strain a rigid body by up to ", worst.distance, " near ", place(worst.where),
        ". Move its given points rigidly, or take its cells out of Rigid Cells."));
  }
  return warnings;
}

}  // namespace rbfmesh
