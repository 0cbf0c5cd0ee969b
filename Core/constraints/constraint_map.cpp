#include "Core/constraints/constraint_map.h"

#include <algorithm>
#include <array>

#include "Core/constraints/sliding_targets.h"

namespace rbfmesh {
namespace {

std::vector<Index> bodies_of(const AnchorSet& anchors) {
  std::vector<Index> body_of(anchors.size(), kNone);
  for (Index body = 0; body < anchors.rigid_bodies.size(); ++body) {
    for (const Index anchor : anchors.rigid_bodies[body]) body_of[anchor] = body;
  }
  return body_of;
}

Flags is_some(const std::vector<Index>& indices) {
  Flags flags(indices.size());
  std::transform(indices.begin(), indices.end(), flags.begin(), [](Index i) { return i != kNone; });
  return flags;
}

/// The held points, and for a surface the points of feature curves, that share a facet with a
/// point that slides on it.
std::vector<Index> rim_of(const ConstraintMap& map, const Slip& slip) {
  std::vector<Index> rim;
  for (Index s = 0; s < slip.facets.size(); ++s) {
    const Span<Index> nodes = slip.facets[s];
    if (std::none_of(nodes.begin(), nodes.end(),
                     [&](Index node) { return map.slip_of(node) == &slip; }))
      continue;
    for (const Index node : nodes) {
      const Slip* other = map.slip_of(node);
      if (map.is_held[node] || (other != nullptr && other->is_curve && !slip.is_curve))
        rim.push_back(node);
    }
  }
  std::sort(rim.begin(), rim.end());
  rim.erase(std::unique(rim.begin(), rim.end()), rim.end());
  return rim;
}

std::vector<TurningGap> turning_gaps(const Boundary& boundary, const ConstraintMap& map) {
  const Points& rest = map.anchors.rest;
  const auto is_given = [&](Index point) {
    return point < map.anchors.size() && map.anchors.is_given[point];
  };
  const std::array<const Lists*, 2> facets{&boundary.nodes, &map.shared.shells.nodes};
  std::array<Lists, 2> around;
  std::vector<TurningGap> gaps;
  for (const Tie& tie : map.ties.all) {
    if (!map.parts.matches[tie.match].joins_parts ||
        !all_masters({tie.point, tie.masters}, map.anchors.is_given))
      continue;
    TurningGap found{tie.point, Vec3::Zero(), {}};
    for (const auto& [master, weight] : tie.masters)
      found.gap += weight * (rest[tie.point] - rest[master]);
    if (found.gap.norm() <= 1e-14 * rest[tie.point].norm()) continue;
    for (const int kind : {0, 1}) {
      if (gaps.empty()) around.at(kind) = transpose(*facets.at(kind), map.shared.size());
      for (const auto& [master, weight] : tie.masters) {
        found.frame.push_back(master);
        for (const Index facet : around.at(kind)[master]) {
          const Span<Index> nodes = (*facets.at(kind))[facet];
          std::copy_if(nodes.begin(), nodes.end(), std::back_inserter(found.frame), is_given);
        }
      }
    }
    std::sort(found.frame.begin(), found.frame.end());
    found.frame.erase(std::unique(found.frame.begin(), found.frame.end()), found.frame.end());
    gaps.push_back(std::move(found));
  }
  return gaps;
}

void let_slide(const Domain& domain, const GivenPoints& given, const SlidingTargets& sliding,
               ConstraintMap& map) {
  Flags is_bound = is_some(map.body_of);
  for (const Match& match : map.parts.matches) {
    for (const auto& [point, masters] : match.relations) {
      is_bound[point] = 1;
      for (const auto& [master, weight] : masters) is_bound[master] = 1;
    }
  }
  const Index first = count(map.slips.all);
  for (const SlipSurface& surface : sliding.surfaces) {
    map.slips.all.push_back({surface, {}});
    map.slip_rims.push_back({});
  }
  for (const auto& [key, surface] : sliding.points) {
    const Index place = place_of_key(given.keys, key);
    const Index anchor = place == kNone ? kNone : map.anchors.of_given[place];
    if (anchor == kNone || is_bound[anchor] || (map.sheets.has(anchor) && domain.dimension == 3))
      continue;
    map.slips.of_anchor[anchor] = first + surface;
    map.slips.roles[anchor] = PointRole::Sliding;
    map.is_held[anchor] = 0;
    map.slides_from_target[anchor] = 1;
  }
}

}  // namespace

ConstraintMap::ConstraintMap(const Domain& domain, const GivenPoints& given,
                             const AdaptOptions& options)
    : anchors(domain, given, options.conditions),
      shared(domain, anchors),
      parts(domain, anchors, options),
      grids(domain, anchors, shared, parts, options),
      sheets(domain, shared, parts, options),
      slips(domain, parts, anchors.is_given, options),
      body_of(bodies_of(anchors)),
      ties(parts.matches, anchors.rest, is_some(body_of), slips),
      gaps(turning_gaps(domain.boundary, *this)),
      is_held(anchors.size(), 0),
      slides_from_target(anchors.size(), 0),

      follows(anchors.size(), 0) {
  for (Index body = 0; body < anchors.rigid_bodies.size(); ++body)
    bodies.emplace_back(anchors.rigid_bodies[body], anchors.rest, slips);
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    const PointRole role = slips.roles[anchor];
    is_held[anchor] = body_of[anchor] != kNone
                          ? !bodies[body_of[anchor]].handles.empty()
                          : role == PointRole::Given || role == PointRole::Fixed;
  }
  for (const Tie& tie : ties.all) {
    is_held[tie.point] = std::all_of(tie.masters.begin(), tie.masters.end(),
                                     [&](const auto& master) { return is_held[master.first]; });
  }
  for (const BoundaryPart& part : parts.parts) {
    for (const Index point : part.points) follows[point] |= part.role == PointRole::Following;
  }
  for (const Slip& slip : slips.all) slip_rims.push_back(rim_of(*this, slip));
  if (options.finishing.sliding) let_slide(domain, given, *options.finishing.sliding, *this);
}

Mat3 ConstraintMap::flat_freedom(Index anchor) const {
  const Slip* slip = slip_of(anchor);
  if (slip == nullptr || is_held[anchor] || !slip->surface.is_flat()) return Mat3::Zero();
  const Span<Index> patches =
      anchor < parts.patches.of_point.size() ? parts.patches.of_point[anchor] : Span<Index>();
  for (const Index part : patches) {
    if (parts.parts[part].role == PointRole::Periodic) return Mat3::Zero();
  }
  return slip->surface.slide(anchors.rest[anchor], anchors.rest[anchor]).tangent;
}

std::vector<PointRole> ConstraintMap::point_roles() const {
  std::vector<PointRole> roles = slips.roles;
  const auto set = [&](Index anchor, PointRole role) {
    if (roles[anchor] != PointRole::Given) roles[anchor] = role;
  };
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    if (roles[anchor] == PointRole::Free && sheets.is_on_interface(anchor))
      roles[anchor] = PointRole::Sliding;
  }
  for (const Tie& tie : ties.all) {
    const Match::Kind kind = parts.matches[tie.match].kind;
    if (kind == Match::Kind::Extrusion) continue;
    set(tie.point, kind == Match::Kind::Contact ? PointRole::Hanging : PointRole::Periodic);
    if (kind != Match::Kind::Contact && tie.masters.size() == 1)
      set(tie.masters[0].first, PointRole::Periodic);
  }
  for (const RigidBody& body : bodies) {
    for (const Index anchor : body.members) set(anchor, PointRole::Rigid);
  }
  // The back of a mesh one cell thick does what its front does.
  for (const Tie& tie : ties.all) {
    const PointRole master = roles[tie.masters[0].first];
    if (parts.matches[tie.match].kind == Match::Kind::Extrusion)
      set(tie.point, master == PointRole::Given ? PointRole::Periodic : master);
  }
  std::vector<PointRole> of_points(anchors.of_point.size(), PointRole::Free);
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    if (anchors.mesh_points[anchor] != kNone)
      of_points[anchors.mesh_points[anchor]] = roles[anchor];
  }
  return of_points;
}

}  // namespace rbfmesh
