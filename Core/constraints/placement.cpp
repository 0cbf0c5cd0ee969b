#include "Core/constraints/placement.h"

#include <algorithm>
#include <cmath>

#include "Core/rbf/affine.h"
#include "Core/rbf/sites.h"

namespace rbfmesh {
namespace {

constexpr double kRamp = 20;  // the length over the height of a leave from a curved surface

Vec3 mean_displacement(const Weights& masters, const Points& rest, const Points& positions) {
  Vec3 sum = Vec3::Zero();
  for (const auto& [master, weight] : masters) sum += weight * (positions[master] - rest[master]);
  return sum;
}

}  // namespace

Vec3 gap_of(const Match& match, const Relation& relation, const Points& rest,
            const Points& positions) {
  return positions[relation.point] - rest[relation.point] -
         match.rotation * mean_displacement(relation.masters, rest, positions);
}

Placement::Placement(const ConstraintMap& map, Points positions)
    : map_(&map),
      held_(std::move(positions)),
      offsets_(held_.size(), Vec3::Zero()),
      releases_(map.slips.all.size(), 0) {
  for (const RigidBody& body : map.bodies) {
    if (!body.handles.empty()) body.follow_handles(map.anchors.rest, held_);
  }
  apply_ties(held_);
  spread_gaps();
  apply_ties(held_);
  for (Index anchor = 0; anchor < count(held_); ++anchor) {
    if (!map.is_placed(anchor)) held_[anchor] = map.anchors.rest[anchor];
    if (map.slides_from_target[anchor])
      offsets_[anchor] = map.slip_of(anchor)->surface.leave(held_[anchor], held_[anchor]);
  }
  const Lists members = slip_members();
  for (const bool curves : {true, false}) {
    for (Index slip = 0; slip < members.size(); ++slip) {
      if (map.slips.all[slip].is_curve == curves) spread_leaves(slip, members[slip]);
    }
  }
}

Lists Placement::slip_members() const {
  std::vector<Index> slips(held_.size(), kNone);
  for (Index anchor = 0; anchor < count(held_); ++anchor) {
    if (map_->slip_of(anchor) != nullptr) slips[anchor] = map_->slips.of_anchor[anchor];
  }
  return members_of(slips, count(releases_));
}

std::vector<const Relation*> Placement::held_relations(Index match) const {
  std::vector<const Relation*> found;
  if (map_->parts.matches[match].kind == Match::Kind::Contact) return found;
  for (const Index k : map_->ties.loose[match]) {
    const Relation& relation = map_->parts.matches[match].relations[k];
    const auto is_held = [&](const auto& master) { return map_->is_held[master.first]; };
    if (map_->is_held[relation.point] &&
        std::all_of(relation.masters.begin(), relation.masters.end(), is_held))
      found.push_back(&relation);
  }
  return found;
}

void Placement::spread_gaps() {
  const Points& rest = map_->anchors.rest;
  const std::vector<Match>& matches = map_->parts.matches;
  std::vector<Spread> gaps(matches.size());
  for (Index number = 0; number < count(matches); ++number) {
    for (const Relation* relation : held_relations(number))
      gaps[number].add(rest[relation->point], gap_of(matches[number], *relation, rest, held_));
  }
  const auto spread = [&](Index k) {
    const Tie& tie = map_->ties.all[k];
    offsets_[tie.point] = tie.gap_turn * gaps[tie.match](rest[tie.gap_at]);
  };
  parallel_for(count(map_->ties.all), spread, 256);
  const auto turn = [&](Index k) {
    const auto& [point, gap, frame] = map_->gaps[k];
    const Points from = select(rest, frame), to = select(held_, frame);
    if (from != to) offsets_[point] = best_rigid(from, to).gradient * gap;
  };
  parallel_for(count(map_->gaps), turn, 64);
}

Vec3 Placement::rim_position(Index anchor) const {
  return map_->is_held[anchor] ? held_[anchor]
                               : Vec3(map_->anchors.rest[anchor] + offsets_[anchor]);
}

Spread Placement::leaves_of(Index slip) const {
  const Slip& on = map_->slips.all[slip];
  // A point on the true surface is off the cells' own, and that must not move the whole wall.
  Spread leaves(on.is_curve, on.surface.spacing(), kRamp);
  for (const Index anchor : map_->slip_rims[slip]) {
    const Vec3 &rest = map_->anchors.rest[anchor], position = rim_position(anchor);
    leaves.add(rest, on.surface.leave(rest, position));
  }
  return leaves;
}

double Placement::release_length(Index slip) const {
  return kRelease * diameter(select(map_->anchors.rest, map_->slips.all[slip].facets.values));
}

void Placement::spread_leaves(Index slip, Span<Index> members) {
  const Spread leaves = leaves_of(slip);
  if (leaves.is_rounding()) return;
  double squares = 0;
  for (const Vec3& leave : leaves.values()) squares += leave.squaredNorm() / count(leaves.values());
  releases_[slip] = -std::expm1(-squares / std::pow(release_length(slip), 2));
  parallel_for(
      count(members),
      [&](Index k) { offsets_[members[k]] = leaves(map_->anchors.rest[members[k]]); }, 256);
}

void Placement::release(const Points& warp) {
  const auto blend = [&](Index anchor) {
    const Slip* slip = map_->slip_of(anchor);
    if (slip == nullptr || releases_[map_->slips.of_anchor[anchor]] == 0) return;
    const Vec3 leave = slip->surface.leave(map_->anchors.rest[anchor], warp[anchor]);
    offsets_[anchor] += releases_[map_->slips.of_anchor[anchor]] * (leave - offsets_[anchor]);
  };
  parallel_for(count(warp), blend, 256);
}

double Placement::following(Index anchor) const {
  const Slip* slip = map_->slip_of(anchor);
  if (map_->follows[anchor]) return 1;
  return slip == nullptr || slip->is_extrusion_plane ? 0 : releases_[map_->slips.of_anchor[anchor]];
}

void Placement::apply_ties(Points& positions) const {
  const Points& rest = map_->anchors.rest;
  for (const Tie& tie : map_->ties.all) {
    positions[tie.point] =
        rest[tie.point] +
        (tie.rotation * mean_displacement(tie.masters, rest, positions) + offsets_[tie.point]);
  }
}

std::vector<std::pair<const Tie*, double>> Placement::meetings() const {
  std::vector<std::pair<const Tie*, double>> found;
  std::vector<double> shares(held_.size(), 1);
  for (auto tie = map_->ties.all.rbegin(); tie != map_->ties.all.rend(); ++tie) {
    const Match::Kind kind = map_->parts.matches[tie->match].kind;
    if (tie->masters.size() > 1 || kind == Match::Kind::Extrusion) continue;
    const Index master = tie->masters[0].first;
    shares[master] += shares[tie->point];
    found.emplace_back(&*tie, shares[tie->point] / shares[master]);
  }
  return found;
}

void Placement::meet_half_way(Points& wanted) const {
  const Points& rest = map_->anchors.rest;
  for (const auto& [tie, share] : meetings()) {
    const Index master = tie->masters[0].first, image = tie->point;
    const Vec3 asked =
        rest[master] + tie->rotation.transpose() * (wanted[image] - rest[image] - offsets_[image]);
    wanted[master] += share * (asked - wanted[master]);
  }
}

Points Placement::settle(Points wanted) const {
  const Points& rest = map_->anchors.rest;
  meet_half_way(wanted);
  const auto bind = [&](Index anchor) {
    if (map_->is_held[anchor]) {
      wanted[anchor] = held_[anchor];
    } else if (const Slip* slip = map_->slip_of(anchor)) {
      wanted[anchor] = slip->surface.slide(held_[anchor], wanted[anchor] - offsets_[anchor]).point +
                       offsets_[anchor];
    }
  };
  parallel_for(count(wanted), bind, 256);
  for (const RigidBody& body : map_->bodies) {
    if (body.handles.empty()) body.fit(rest, wanted);
  }
  apply_ties(wanted);
  return wanted;
}

SlipSurface::Foot Placement::foot(Index anchor, const Vec3& position, const Vec3& step) const {
  const Vec3 home = position - offsets_[anchor];
  SlipSurface::Foot foot = map_->slip_of(anchor)->surface.slide(home, home + step);
  foot.point += offsets_[anchor];
  return foot;
}

Points Placement::advance(Points positions, const Points& steps) const {
  const auto step = [&](Index anchor) {
    if (steps[anchor].isZero(0) || map_->body_of[anchor] != kNone) return;
    positions[anchor] = map_->slip_of(anchor) != nullptr
                            ? foot(anchor, positions[anchor], steps[anchor]).point
                            : Vec3(positions[anchor] + steps[anchor]);
  };
  parallel_for(count(positions), step, 256);
  for (const RigidBody& body : map_->bodies) {
    if (body.handles.empty()) body.move(steps[body.members[0]], steps[body.members[1]], positions);
  }
  apply_ties(positions);
  return positions;
}

Linearization Placement::linearize(const Points& positions) const {
  Linearization found{std::vector<std::vector<Linearization::Link>>(positions.size()),
                      std::vector<Mat3>(positions.size(), Mat3::Identity())};
  const auto link = [&](Index anchor) {
    if (map_->is_held[anchor] || map_->is_tied(anchor)) return;
    if (map_->body_of[anchor] != kNone) {
      const RigidBody& body = map_->bodies[map_->body_of[anchor]];
      found.links[anchor] = {{body.members[0], body.shifts},
                             {body.members[1], body.lever(positions[anchor])}};
      found.projectors[anchor] = anchor == body.members[0] ? body.shifts : body.turns;
      return;
    }
    if (map_->slip_of(anchor) != nullptr)
      found.projectors[anchor] = foot(anchor, positions[anchor], Vec3::Zero()).tangent;
    found.links[anchor] = {{anchor, found.projectors[anchor]}};
  };
  parallel_for(count(positions), link, 256);
  for (const Tie& tie : map_->ties.all) {
    auto& links = found.links[tie.point];
    for (const auto& [master, weight] : tie.masters) {
      for (const Linearization::Link& inner : found.links[master]) {
        auto same = std::find_if(links.begin(), links.end(),
                                 [&](const auto& l) { return l.unknown == inner.unknown; });
        if (same == links.end()) same = links.insert(same, {inner.unknown, Mat3::Zero()});
        same->weight += weight * tie.rotation * inner.weight;
      }
    }
  }
  return found;
}

std::vector<Mat3> Placement::curvatures(const Points& positions, const Points& forces) const {
  Points carried = forces;
  for (auto tie = map_->ties.all.rbegin(); tie != map_->ties.all.rend(); ++tie) {
    for (const auto& [master, weight] : tie->masters)
      carried[master] += weight * (tie->rotation.transpose() * carried[tie->point]);
  }
  std::vector<Mat3> found(positions.size(), Mat3::Zero());
  const auto bend = [&](Index anchor) {
    const Slip* slip = map_->slip_of(anchor);
    if (slip == nullptr || slip->surface.is_flat()) return;
    const SlipSurface::Foot at = foot(anchor, positions[anchor], Vec3::Zero());
    found[anchor] = at.normal.dot(carried[anchor]) * at.curvature;
  };
  parallel_for(count(positions), bend, 256);
  for (const RigidBody& body : map_->bodies) {
    if (body.handles.empty()) found[body.members[1]] = body.curvature(positions, carried);
  }
  return found;
}

}  // namespace rbfmesh
