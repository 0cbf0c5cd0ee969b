#include "Core/curving/alignment.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <map>

#include "Core/curving/bodies.h"
#include "Core/curving/registration.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/parallel.h"
#include "Core/support/rotation.h"

namespace rbfmesh {
namespace {

constexpr double kSmallGap = 0.1;  // of a facet's width: nearest points close it
// The greatest misfit, over the target's radius. An open target may stand for a part of the body.
constexpr double kGoodFit = 0.25, kGoodFitIfOpen = 0.1;
constexpr double kTouching =
    0.1;  // the share of a body's corners that lie on a target that it touches
// The most of the misfit that may be left. A body that touches may well be where it should.
constexpr double kLeft = 0.5, kLeftIfTouching = 0.2;

struct Body {
  std::vector<Index> points;
  std::vector<Index> facets;  // without its interfaces, unless it is one
  Lists simplices, target;
};

std::vector<Body> find_bodies(const Wall& wall) {
  DisjointSets joined(count(wall.points));
  std::map<Index, Body> bodies;
  joined.join_each(wall.boundary.simplices);
  Flags has_outside(wall.points.size(), 0);
  for (Index facet = 0; facet < wall.facet_count(); ++facet)
    has_outside[joined.find(wall.corners[facet][0])] |= !wall.is_interface[facet];
  for (Index s = 0; s < wall.boundary.simplices.size(); ++s) {
    const Index facet = wall.boundary.simplex_facets[s], root = joined.find(wall.corners[facet][0]);
    if (wall.is_interface[facet] && has_outside[root]) continue;
    Body& body = bodies[root];
    body.simplices.push_back(wall.boundary.simplices[s]);
    if (body.facets.empty() || body.facets.back() != facet) body.facets.push_back(facet);
  }
  for (Index point = 0; point < count(wall.points); ++point)
    bodies[joined.find(point)].points.push_back(point);
  std::vector<Body> list;
  for (auto& [root, body] : bodies) {
    if (!body.facets.empty()) list.push_back(std::move(body));
  }
  return list;
}

void share_out(const Wall& wall, const Surface& target, std::vector<Body>& bodies) {
  std::vector<Extent> extents;
  extents.reserve(bodies.size());
  for (const Body& body : bodies) extents.emplace_back(wall.points, body.simplices);
  for (const Lists& simplices : connected_parts(target.points, target.simplices)) {
    check_cancelled();
    const Extent own(target.points, simplices);
    const auto is_nearer = [&](const Extent& a, const Extent& b) {
      return a.distance(own) < b.distance(own);
    };
    Body& body =
        bodies[std::min_element(extents.begin(), extents.end(), is_nearer) - extents.begin()];
    for (Index s = 0; s < simplices.size(); ++s) body.target.push_back(simplices[s]);
  }
}

/// Whether a flat patch of the body lies in a plane through the target's centre.
bool is_cut_off(const Wall& wall, const Body& body, const Outline& target) {
  return std::any_of(body.facets.begin(), body.facets.end(), [&](Index facet) {
    return wall.patches.bend[wall.patches.of_facet[facet]] < 1e-4 &&
           std::abs(wall.normals[facet].dot(wall.centre(facet) - target.centre)) <
               0.05 * target.radius;
  });
}

std::optional<Affine> motion_of(const Wall& wall, const Body& body, const Points& target_points,
                                int order, bool is_asked_for) {
  const Outline from(wall.points, body.simplices), to(target_points, body.target);
  if (!(from.radius > 0 && to.radius > 0)) return std::nullopt;
  if (!is_asked_for && (to.centre - from.centre).norm() > from.radius + to.radius)
    return std::nullopt;
  double width = 0, touching = 0;
  for (const Index facet : body.facets) {
    width += wall.width(facet) / count(body.facets);
    const auto accept = [](const FacetTree::Nearest&) { return true; };
    for (const Index corner : wall.corners[facet]) {
      if (to.tree.nearest(wall.points[corner], 0.02 * wall.width(facet), accept))
        touching += 1.0 / count(wall.corners[facet]) / count(body.facets);
    }
  }
  if (touching > kTouching && order > 1) return std::nullopt;
  const double before = misfit(from, to, {});
  if (before < kSmallGap * std::min(width, from.radius)) return std::nullopt;

  std::optional<Affine> motion = register_outline(from, to, wall.plane_normal);
  const double allowed = std::min((is_closed(body.target) ? kGoodFit : kGoodFitIfOpen) * to.radius,
                                  before * (touching > kTouching ? kLeftIfTouching : kLeft));
  if (!motion || misfit(from, to, *motion) > allowed) return std::nullopt;
  const Vec3 stretches =
      Eigen::JacobiSVD<Mat3>(motion->linear() *
                             (Mat3::Identity() - wall.plane_normal * wall.plane_normal.transpose()))
          .singularValues();
  const bool is_uneven = stretches[0] > 1.5 * stretches[wall.is_curve() ? 1 : 2];
  return !is_asked_for && is_uneven && is_cut_off(wall, body, to) ? std::nullopt : motion;
}

}  // namespace

std::optional<Points> align(const Wall& wall, const Surface& target, int order,
                            std::optional<double> snap_distance) {
  std::vector<Body> bodies = find_bodies(wall);
  share_out(wall, target, bodies);
  std::optional<Points> points;
  for (const Body& body : bodies) {
    if (body.target.size() == 0) continue;
    const std::optional<Affine> motion =
        motion_of(wall, body, target.points, order, snap_distance.has_value());
    const auto goes_too_far = [&](Index point) {
      return motion->displacement(wall.points[point]).norm() > *snap_distance;
    };
    if (!motion ||
        (snap_distance && std::any_of(body.points.begin(), body.points.end(), goes_too_far)))
      continue;
    if (!points) points = wall.points;
    for (const Index point : body.points) (*points)[point] = (*motion)(wall.points[point]);
  }
  return points;
}

}  // namespace rbfmesh
