#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "Core/constraints/matches.h"
#include "Core/mesh/facet_tree.h"
#include "Core/mesh/plane.h"
#include "Core/rbf/affine.h"
#include "Core/rbf/sites.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

void require_below(Index index, Index size, const std::string& name) {
  if (index >= 0 && index < size) return;
  throw InvalidInput(text("The periodic sides ", name, " list ", index,
                          ", which is no point or facet of the boundary."));
}

/// One smooth patch.
struct SmoothPatch {
  std::vector<Index> facets, points;
  Points positions;
  Vec3 centre = Vec3::Zero(), normal = Vec3::Zero();  // means over its area
  double area = 0, radius = 0, rounding = 0;
  bool is_given = true;
};

std::vector<SmoothPatch> sides_of(const Boundary& boundary, const std::vector<FacetShape>& shapes,
                                  const Patches& patches, const Flags& is_given) {
  std::vector<SmoothPatch> sides(patches.count);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    SmoothPatch& side = sides[patches.of_facet[facet]];
    side.facets.push_back(facet);
    side.area += shapes[facet].area;
    side.centre += shapes[facet].area * shapes[facet].centre;
    side.normal += shapes[facet].area * shapes[facet].normal;
  }
  const double rounding = rounding_of(boundary.points);
  for (SmoothPatch& side : sides) {
    side.rounding = rounding;
    side.centre /= side.area;
    side.normal /= side.area;
  }
  for (Index point = 0; point < count(boundary.points); ++point) {
    for (const Index patch : patches.of_point[point]) {
      SmoothPatch& side = sides[patch];
      side.points.push_back(point);
      side.positions.push_back(boundary.points[point]);
      side.radius = std::max(side.radius, (boundary.points[point] - side.centre).norm());
      side.is_given = side.is_given && is_given[point];
    }
  }
  return sides;
}

/// The rotations that may take one side to another, the least first.
std::vector<Mat3> candidate_turns(const SmoothPatch& from, const SmoothPatch& to,
                                  double tolerance) {
  const Vec3 a = from.normal.normalized(), b = -to.normal.normalized();
  if (from.normal.norm() < 1e-3) return {};
  const Mat3 least =
      (a - b).norm() * from.radius <= tolerance ? Mat3::Identity() : rotation_between(a, b);
  std::vector<Mat3> turns{least};
  // The point farthest from the normal through the centre goes to one that is as far.
  const auto arm = [](const SmoothPatch& side, const Vec3& axis, const Vec3& point) -> Vec3 {
    return point - side.centre - axis.dot(point - side.centre) * axis;
  };
  Vec3 longest = Vec3::Zero();
  for (const Vec3& point : from.positions) {
    if (arm(from, a, point).norm() > longest.norm()) longest = arm(from, a, point);
  }
  const Vec3 start = least * longest;
  for (const Vec3& point : to.positions) {
    const Vec3 end = arm(to, b, point);
    if (std::abs(end.norm() - start.norm()) > tolerance || turns.size() > 16) continue;
    turns.emplace_back(rotation_matrix(std::atan2(start.cross(end).dot(b), start.dot(end)) * b) *
                       least);
  }
  std::stable_sort(turns.begin() + 1, turns.end(),
                   [](const Mat3& p, const Mat3& q) { return p.trace() > q.trace(); });
  return turns;
}

std::optional<Match> match_sides(const SmoothPatch& from, const SmoothPatch& to) {
  const double tolerance = 1e-5 * from.radius + 5 * rounding_near(to.centre, to.rounding);
  if (from.points.size() != to.points.size() || from.facets.size() != to.facets.size() ||
      std::abs(from.radius - to.radius) > tolerance)
    return std::nullopt;
  const PointTree tree(to.positions);
  std::vector<Index> near;
  for (const Mat3& turn : candidate_turns(from, to, tolerance)) {
    const Vec3 axis = rotation_vector(turn).normalized();
    if (std::abs(axis.dot(to.centre - from.centre)) > tolerance) continue;  // a screw
    Match match{Match::Kind::Detected, "periodic sides", turn};
    Flags taken(to.points.size(), 0);
    for (Index k = 0; k < count(from.points); ++k) {
      const Vec3 image = to.centre + turn * (from.positions[k] - from.centre);
      tree.within(image, tolerance, near);
      const auto nearest = std::min_element(near.begin(), near.end(), [&](Index a, Index b) {
        return (to.positions[a] - image).squaredNorm() < (to.positions[b] - image).squaredNorm();
      });
      if (near.empty() || std::exchange(taken[*nearest], 1) != 0) break;
      match.relations.push_back({to.points[*nearest], {{from.points[k], 1}}});
    }
    if (match.relations.size() < from.points.size()) continue;
    match.facets = from.facets;
    match.facets.insert(match.facets.end(), to.facets.begin(), to.facets.end());
    return match;
  }
  return std::nullopt;
}

}  // namespace

Match declared_match(const Domain& domain, const std::vector<FacetShape>& shapes,
                     const PeriodicSides& sides) {
  const Boundary& boundary = domain.boundary;
  Match match{Match::Kind::Declared, "periodic sides " + sides.name, sides.rotation};
  if (sides.name.empty()) match.name.pop_back();
  std::array<Flags, 2> paired;
  paired.fill(Flags(boundary.points.size(), 0));
  for (const auto& [point, image] : sides.points) {
    for (const Index p : {point, image}) require_below(p, count(boundary.points), sides.name);
    paired[0][point] = paired[1][image] = 1;
    match.relations.push_back({image, {{point, 1}}});
  }
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Span<Index> corners = boundary.corners[facet];
    const auto is_on = [&](int side) {
      return std::all_of(corners.begin(), corners.end(), [&](Index p) { return paired[side][p]; });
    };
    if (is_on(0) || is_on(1)) match.facets.push_back(facet);
  }
  if (!sides.points.empty() || sides.first.empty()) return match;

  Flags is_first(boundary.facet_count(), 0);
  for (const auto* facets : {&sides.first, &sides.second}) {
    for (const Index facet : *facets) require_below(facet, boundary.facet_count(), sides.name);
  }
  for (const Index facet : sides.first) is_first[facet] = 1;
  const SimplexSet set = simplices_of(boundary, is_first);
  const FacetTree tree(boundary.points, set.simplices);
  std::vector<Landing> landings;
  for (const Index facet : sides.second) {
    for (const Index node : boundary.nodes[facet]) {
      if (std::exchange(paired[1][node], 1) != 0) continue;
      const Vec3 place = sides.rotation.transpose() * (boundary.points[node] - sides.translation);
      const FacetTree::Nearest hit = tree.nearest(place);
      if (hit.distance < shapes[set.facets[hit.simplex]].diameter / 4)
        landings.push_back({node, hit.simplex, place});
    }
  }
  match.relations = relations_on(domain, set, landings);
  if (landings.empty()) return match;
  match.facets = sides.first;
  match.facets.insert(match.facets.end(), sides.second.begin(), sides.second.end());
  return match;
}

std::vector<Match> detect_periodic(const Boundary& boundary, const std::vector<FacetShape>& shapes,
                                   const Patches& patches, const Flags& eligible,
                                   const Flags& is_given) {
  const std::vector<SmoothPatch> sides = sides_of(boundary, shapes, patches, is_given);
  struct Pair {
    Index first, second;
    Match match;
  };
  std::vector<Pair> pairs;
  for (Index a = 0; a < patches.count; ++a) {
    for (Index b = a + 1; eligible[a] && b < patches.count; ++b) {
      check_cancelled();
      if (auto match = eligible[b] ? match_sides(sides[a], sides[b]) : std::nullopt)
        pairs.push_back({a, b, std::move(*match)});
    }
  }
  // Neighbouring sides of a square match too, under a quarter turn.
  std::stable_sort(pairs.begin(), pairs.end(), [](const Pair& a, const Pair& b) {
    return a.match.rotation.trace() > b.match.rotation.trace();
  });
  Flags taken(patches.count, 0);
  std::vector<Match> matches;
  for (Pair& pair : pairs) {
    if (taken[pair.first] || taken[pair.second]) continue;
    taken[pair.first] = taken[pair.second] = 1;
    if (!sides[pair.first].is_given && !sides[pair.second].is_given)
      matches.push_back(std::move(pair.match));
  }
  return matches;
}

}  // namespace rbfmesh
