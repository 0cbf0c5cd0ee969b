#include "Core/fitting/body_alignment.h"

#include <Eigen/LU>
#include <algorithm>

#include "Core/curving/registration.h"
#include "Core/mesh/plane.h"
#include "Core/rbf/sites.h"
#include "Core/support/assignment.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

// Distances are shares of the new body's radius.
constexpr double kLyingOn = 2e-3, kGoodPart = 0.25;
/// A worse fit may be one the wrong way round.
constexpr double kDoubtfulFit = 0.04;
/// The most of the misfit that a motion may leave; and that a turn of its own may, since a shape
/// that is all but symmetric fits about as well either way.
constexpr double kLeftByMotion = 0.8, kLeftByTurn = 0.6;
constexpr double kRoughly = 2e-3;

bool lies_on(const Outline& from, const Outline& to) {
  const Points& samples = to.samples.points;
  const auto is_on = [&](const Vec3& p) {
    return from.tree.nearest(p).distance < kLyingOn * to.radius;
  };
  return static_cast<double>(std::count_if(samples.begin(), samples.end(), is_on)) >
         kGoodPart * count(samples);
}

/// The rotations that lay the principal axes of one on those of the other.
std::vector<Mat3> axis_turns(const Outline& from, const Outline& to, const Vec3& plane_normal) {
  const Mat3 ours = principal_frame(from.samples.points).axes,
             theirs = principal_frame(to.samples.points).axes;
  std::vector<Mat3> turns;
  for (const Vec3& signs : {Vec3(1, 1, 1), Vec3(-1, -1, 1), Vec3(1, -1, -1), Vec3(-1, 1, -1)}) {
    const Mat3 turn = theirs * signs.asDiagonal() * ours.transpose();
    if (plane_normal.dot(turn * plane_normal) >= 0) turns.push_back(turn);
  }
  return turns;
}

Affine body_motion(const Outline& from, const Outline& to, const Landmarks& marks,
                   const Vec3& plane_normal) {
  if (!(from.radius > 0 && to.radius > 0) || lies_on(from, to)) return {};
  Affine best;
  double least = misfit(from, to, best);
  const auto try_from = [&](const Mat3& turn, double left) {
    const std::optional<Affine> motion = register_outline(from, to, plane_normal, turn, kRoughly);
    const double after = motion ? misfit(from, to, *motion) : kInfinity;
    if (after < left * least) std::tie(best, least) = std::pair(*motion, after);
  };
  if (count(marks.from) >= 2 &&
      principal_frame(marks.from).rank() >= (plane_normal.isZero() ? 2 : 1)) {
    try_from(best_rigid(marks.from, marks.to).linear(), kInfinity);
    return best;
  }
  try_from(Mat3::Identity(), kLeftByMotion);
  for (const Mat3& turn : axis_turns(from, to, plane_normal)) {
    if (least > kDoubtfulFit * to.radius) try_from(turn, kLeftByTurn);
  }
  return best;
}

/// For each part of the new shape, the old body that is most like it in place and size. Where there
/// are bodies enough, each part has its own.
std::vector<Index> owners_of(const Sheet& from, const Lists& bodies, const Sheet& to,
                             const Lists& parts) {
  const auto extents = [](const Sheet& sheet, const Lists& members) {
    std::vector<Extent> all;
    all.reserve(members.size());
    for (Index k = 0; k < members.size(); ++k)
      all.emplace_back(sheet.points, simplices_among(sheet.corners, members[k]));
    return all;
  };
  const std::vector<Extent> ours = extents(from, bodies), theirs = extents(to, parts);
  const double size = diameter(from.points) + diameter(to.points);
  const auto cost = [&](Index part, Index body) {
    const double distance = theirs[part].distance(ours[body]);
    return distance * distance / (distance * distance + size * size);
  };
  if (parts.size() == bodies.size()) return least_assignment(parts.size(), bodies.size(), 2, cost);
  std::vector<Index> owners(parts.size(), 0);
  for (Index part = 0; part < parts.size(); ++part) {
    for (Index body = 0; body < bodies.size(); ++body) {
      if (cost(part, body) < cost(part, owners[part])) owners[part] = body;
    }
  }
  return owners;
}

}  // namespace

BodyAlignment::BodyAlignment(const Brep& from, Brep& to, const Landmarks& landmarks,
                             const Vec3& plane_normal) {
  std::vector<Index> part_of;
  const Lists bodies = bodies_of(from.sheet.points, from.sheet.corners, body_of),
              parts = bodies_of(to.sheet.points, to.sheet.corners, part_of);
  const std::vector<Index> owners = owners_of(from.sheet, bodies, to.sheet, parts);
  const Lists shares = members_of(select(owners, part_of), bodies.size());
  std::vector<Landmarks> marks(bodies.size());
  if (!landmarks.from.empty()) {
    const FacetTree tree(from.sheet.points, from.sheet.corners);
    for (Index k = 0; k < count(landmarks.from); ++k) {
      Landmarks& own = marks[body_of[tree.nearest(landmarks.from[k]).simplex]];
      own.from.push_back(landmarks.from[k]);
      own.to.push_back(landmarks.to[k]);
    }
  }
  motions.resize(bodies.size());
  std::vector<double> votes(to.sheet.facet_count(), 0);
  for (Index body = 0; body < bodies.size(); ++body) {
    const Span<Index> own = bodies[body], share = shares[body];
    if (!has_target.emplace_back(!share.empty())) continue;
    const Outline old(from.sheet.points, simplices_among(from.sheet.corners, own)),
        next(to.sheet.points, simplices_among(to.sheet.corners, share));
    const Affine& motion = motions[body] = body_motion(old, next, marks[body], plane_normal);
    // Those that are nearest have most say, since both sides of a thin wall may be near one.
    for (const Vec3& sample : old.samples.points) {
      const FacetTree::Nearest near = next.tree.nearest(motion(sample));
      const Index ours = own[old.tree.nearest(sample).simplex], theirs = share[near.simplex];
      votes[to.side_of[theirs]] +=
          turned(ours, from.sheet.normals[ours]).dot(to.sheet.normals[theirs]) /
          (near.distance + 10 * kLyingOn * next.radius);
    }
    // Two closed shapes have no need of a vote: each has an inside.
    const auto volume = [](const Brep& shape, Span<Index> simplices) {
      double sum = 0;
      for (const Index s : simplices) {
        if (shape.side_of[s] != shape.side_of[simplices[0]]) return 0.0;
        sum += shape.sheet.areas[s] *
               shape.sheet.normals[s].dot(shape.sheet.centre(s) - shape.sheet.centre(simplices[0]));
      }
      return is_closed(simplices_among(shape.sheet.corners, simplices)) ? sum : 0;
    };
    if (const double both = volume(from, own) * volume(to, share); both != 0)
      votes[to.side_of[share[0]]] = both;
  }
  for (Index s = 0; s < to.sheet.facet_count(); ++s) {
    if (votes[to.side_of[s]] < 0) to.sheet.normals[s] *= -1;
  }
}

Vec3 BodyAlignment::turned(Index simplex, const Vec3& normal) const {
  return (of(simplex).linear().inverse().transpose() * normal).normalized();
}

}  // namespace rbfmesh
