#include "Core/fitting/edge_map.h"

#include <algorithm>

#include "Core/fitting/tuning.h"
#include "Core/rbf/sites.h"
#include "Core/support/assignment.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// The pairs on the two sides of an edge, the lower first. kNone is a border, or an unpaired face.
using Sides = std::pair<Index, Index>;

/// Any two edges between the same faces are better paired than not. A crease within a face must be
/// much like its partner, since coarse facets have some that the shape has not.
constexpr double kUnlikeEdge = 100, kUnlikeCrease = 0.4;

constexpr const char *kNewEdge = "the target has an edge that the mesh lacks",
                     *kLostEdge = "the mesh has an edge that the target lacks";

std::map<Sides, std::vector<Chain>> chains_of(const Brep& shape, const std::vector<Index>& pairs) {
  const Sheet& sheet = shape.sheet;
  std::map<Sides, std::pair<Lists, std::vector<Index>>> segments;
  const auto add = [&](const Sides& sides, Index a, Index b, Index item) {
    if (sides.second == kNone) return;
    segments[sides].first.push_back({a, b});
    segments[sides].second.push_back(item);
  };
  for (Index s = 0; sheet.is_curve() && s < sheet.facet_count(); ++s)
    add({pairs[s], pairs[s]}, sheet.corners[s][0], sheet.corners[s][1], s);
  for (Index h = 0; !sheet.is_curve() && h < count(sheet.hinges); ++h) {
    const Hinge& hinge = sheet.hinges[h];
    const Index a = pairs[hinge.facets[0]],
                b = hinge.facets[1] == kNone ? kNone : pairs[hinge.facets[1]];
    if (a != b || (a != kNone && bend_at(sheet, hinge) > kFitTuning.sure_edge * shape.sharp &&
                   !shape.is_rough))
      add(std::minmax(a, b), hinge.a, hinge.b, h);
  }
  std::map<Sides, std::vector<Chain>> chains;
  for (const auto& [sides, found] : segments)
    chains[sides] = trace_chains(sheet.points, found.first, found.second);
  return chains;
}

/// The mean angle between the faces along an edge; empty on a border.
std::optional<double> bend_along(const Sheet& sheet, const Chain& chain) {
  double sum = 0;
  for (Index k = 0; k < chain.size(); ++k) {
    const Hinge& hinge = sheet.hinges[chain.items[k]];
    if (hinge.facets[1] == kNone) return std::nullopt;
    sum += bend_at(sheet, hinge) * (chain.distances[k + 1] - chain.distances[k]);
  }
  return sum / chain.length();
}

Vec3 middle_of(const Chain& chain) { return chain.at(chain.length() / 2).point; }

}  // namespace

EdgeMap::EdgeMap(const Brep& from, const Brep& to, const BodyAlignment& alignment,
                 const Pairing& pairing, const Landmarks& landmarks, bool is_mesh)
    : shapes_{&from, &to}, rounding_(from.rounding + to.rounding) {
  std::array chains{chains_of(from, pairing.of_simplex[0]), chains_of(to, pairing.of_simplex[1])};
  for (const auto& [sides, theirs] : chains[1]) chains[0][sides];
  const double size = diameter(to.sheet.points);
  for (const auto& entry : chains[0]) {
    check_cancelled();
    const Sides& sides = entry.first;
    const std::vector<Chain>&ours = entry.second, &theirs = chains[1][sides];
    Points old_centres, new_centres;
    for (const Chain& chain : ours)
      old_centres.push_back(alignment.of(simplex_of(0, chain))(chain.centre()));
    for (const Chain& chain : theirs) new_centres.push_back(chain.centre());
    const bool is_inner = sides.first == sides.second && !from.sheet.is_curve();
    const auto cost = [&](Index a, Index b) {
      if (ours[a].is_closed != theirs[b].is_closed) return kInfinity;
      const double apart = (old_centres[a] - new_centres[b]).norm(),
                   ratio = std::log(ours[a].length() / theirs[b].length());
      if (is_inner) return std::max(apart / ours[a].length(), std::abs(ratio));
      return 4 * apart * apart / (size * size) + ratio * ratio / 4;
    };
    const std::vector<Index> chosen =
        least_assignment(count(ours), count(theirs), is_inner ? kUnlikeCrease : kUnlikeEdge, cost);
    const auto miss = [&](int side, const Chain& chain) {
      const Brep& shape = *shapes_.at(side);
      if (is_inner || shape.sheet.is_curve()) return;
      if (bend_along(shape.sheet, chain).value_or(M_PI) > shape.sharp / 2)
        mismatches.push_back(
            {middle_of(chain), side == 1, chain.length(), side == 1 ? kNewEdge : kLostEdge});
    };
    for (Index k = 0; k < count(theirs); ++k) {
      if (std::count(chosen.begin(), chosen.end(), k) == 0) miss(1, theirs[k]);
    }
    for (Index k = 0; k < count(ours); ++k) {
      if (chosen[k] == kNone) {
        miss(0, ours[k]);
        continue;
      }
      maps_.emplace_back(ours[k], theirs[chosen[k]], alignment.of(simplex_of(0, ours[k])),
                         landmarks, from.sharp * 180 / M_PI, rounding_);
      compare_bends(maps_.back(), pairing);
      pairs_of_edge_.push_back({sides.first == kNone ? sides.second : sides.first, sides.second});
    }
  }
  of_pair = transpose(pairs_of_edge_, pairing.count);

  Points points;
  Lists segments;
  for (Index edge = 0; edge < count(maps_); ++edge) {
    const Chain& chain = maps_[edge].from;
    widest_sag_ = std::max(widest_sag_, sags_.emplace_back(is_mesh ? 0 : chain.sag()));
    for (Index k = 0; k < chain.size(); ++k) {
      segments.push_back({count(points) + k, count(points) + k + 1});
      segments_.emplace_back(edge, k);
    }
    points.insert(points.end(), chain.points.begin(), chain.points.end());
  }
  if (!points.empty()) tree_.emplace(points, segments);
  compare_ends();
}

Index EdgeMap::simplex_of(int side, const Chain& chain) const {
  const Sheet& sheet = shapes_.at(side)->sheet;
  return sheet.is_curve() ? chain.items[0] : sheet.hinges[chain.items[0]].facets[0];
}

// A fillet that has come or gone has joined a face beside it, and left that with another angle.
void EdgeMap::compare_bends(const ChainMap& map, const Pairing& pairing) {
  if (shapes_[0]->sheet.is_curve()) return;
  const std::array chains{&map.from, &map.to};
  for (const int side : {0, 1}) {
    const Sheet& sheet = shapes_.at(side)->sheet;
    const std::optional<double> own = bend_along(sheet, *chains.at(side)),
                                other =
                                    bend_along(shapes_.at(1 - side)->sheet, *chains.at(1 - side));
    if (!own || !other || *other - *own <= shapes_[0]->sharp) continue;
    const auto [a, b] = sheet.hinges[chains.at(side)->items[0]].facets;
    if (!pairing.has_joined.at(side)[a] && !pairing.has_joined.at(side)[b]) continue;
    mismatches.push_back({middle_of(*chains.at(side)), side == 1, chains.at(side)->length(),
                          side == 1 ? "the target is rounded where the mesh has a sharp edge"
                                    : "the mesh is rounded where the target has a sharp edge"});
  }
}

// Edges that meet in the old shape must meet in the new.
void EdgeMap::compare_ends() {
  std::map<std::array<double, 3>, std::pair<Vec3, double>> images;
  for (const ChainMap& map : maps_) {
    for (const double end : {0.0, 1.0}) {
      if (map.from.is_closed) break;
      const Vec3 from = map.from.at(end * map.from.length()).point,
                 to = map.to.at(end * map.to.length()).point;
      const auto& [first, length] =
          images.try_emplace({from.x(), from.y(), from.z()}, to, map.to.length()).first->second;
      if (const double apart = (first - to).norm();
          apart > 1e-3 * std::min(length, map.to.length()))
        mismatches.push_back({(first + to) / 2, true, apart, kNewEdge});
    }
  }
}

Brep::Foot EdgeMap::foot_on(int side, const ChainMap& map, const Chain::Place& near,
                            const Vec3& query) const {
  const Brep& shape = *shapes_.at(side);
  const Index item = (side == 0 ? map.from : map.to).items[near.segment];
  if (shape.sheet.is_curve()) return shape.on_face({near.point, 0, item}, query);
  const Segmentation& stretches = map.stretches.at(side);
  const std::optional<SlipSurface>& curve = stretches.surfaces[stretches.face_of[near.segment]];
  const bool is_arc = !shape.is_exact() && curve && !curve->is_flat();
  return shape.on_edge(shape.sheet.hinges[item],
                       is_arc ? curve->slide(near.point, query).point : near.point, query);
}

std::optional<EdgeMap::Place> EdgeMap::find(const Vec3& point, double reach,
                                            const std::function<bool(Index)>& accept) const {
  if (!tree_) return std::nullopt;
  const auto is_taken = [&](const FacetTree::Nearest& near) {
    const Index edge = segments_[near.simplex].first;
    return near.distance <= reach + sags_[edge] && accept(simplex_of(0, maps_[edge].from));
  };
  const std::optional<FacetTree::Nearest> near =
      tree_->nearest(point, reach + widest_sag_, is_taken);
  if (!near) return std::nullopt;
  const auto [edge, segment] = segments_[near->simplex];
  const Chain& chain = maps_[edge].from;
  const Vec3 foot = foot_on(0, maps_[edge], {near->point, segment}, point).point;
  if (shapes_[0]->is_exact() && (foot - point).norm() > reach && near->distance > reach)
    return std::nullopt;
  return Place{edge, chain.distance_of(segment, near->point)};
}

std::array<Brep::Foot, 2> EdgeMap::carry(const Place& place,
                                         const std::optional<Vec3>& query) const {
  const ChainMap& map = maps_[place.edge];
  const Chain::Place start = map.from.at(place.distance);
  const Brep::Foot before = foot_on(0, map, start, query.value_or(start.point));
  const Chain::Place end = map(place.distance, before.point);
  const bool stays = map.stays(place.distance);
  Brep::Foot after = foot_on(1, map, end, stays ? before.point : end.point);
  if (!stays) return {before, after};
  // The segments of two like edges need not be alike, so their faces must tell.
  const Sheet& sheet = shapes_[1]->sheet;
  const auto is_on = [&](Index simplex) {
    return simplex != kNone &&
           (shapes_[1]->on_face({end.point, 0, simplex}, before.point).point - before.point)
                   .norm() <= rounding_;
  };
  const auto is_on_both = [&](const Hinge& hinge) {
    return is_on(hinge.facets[0]) && is_on(hinge.facets[1]);
  };
  if ((after.point - before.point).norm() <= rounding_ ||
      (!sheet.is_curve() && is_on_both(sheet.hinges[map.to.items[end.segment]])))
    after.point = before.point;
  return {before, after};
}

}  // namespace rbfmesh
