#include "Core/fitting/chain.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace rbfmesh {

Chain::Chain(Points along, std::vector<Index> of_segments, bool closed)
    : points(std::move(along)), items(std::move(of_segments)), distances{0}, is_closed(closed) {
  for (Index k = 0; k < size(); ++k)
    distances.push_back(distances.back() + (points[k + 1] - points[k]).norm());
}

Chain::Place Chain::at(double distance) const {
  if (is_closed) distance -= length() * std::floor(distance / length());
  if (distance >= length()) return {points.back(), size() - 1};
  if (distance <= 0) return {points.front(), 0};
  const auto k = static_cast<Index>(std::upper_bound(distances.begin(), distances.end(), distance) -
                                    distances.begin() - 1);
  return {points[k] + (distance - distances[k]) * direction(k), k};
}

double Chain::turn(Index segment) const {
  if (segment == 0 && !is_closed) return 0;
  const Vec3 before = direction((segment + size() - 1) % size()), after = direction(segment);
  return std::atan2(before.cross(after).norm(), before.dot(after));
}

double Chain::sag() const {
  double most = 0;
  for (Index k = 0; k < size(); ++k) {
    most = std::max(most, sag(k));
  }
  return most;
}

// An arc is shorter than the straight stretches beside it, and bends less than at a corner.
double Chain::sag(Index segment) const {
  constexpr double kCorner = 1.3;
  const auto length_of = [&](Index k) { return distances[k + 1] - distances[k]; };
  const Index next = (segment + 1) % size(), last = (segment + size() - 1) % size();
  const auto lift = [&](Index beside, double angle) {
    return angle < kCorner ? angle * std::min(length_of(segment), 2 * length_of(beside)) : 0;
  };
  const double before = lift(last, turn(segment)), after = lift(next, turn(next));
  const bool is_end = !is_closed && (segment == 0 || next == 0);
  return (is_end ? std::max(before, after) : std::min(before, after)) / 6;
}

Vec3 Chain::centre() const {
  Vec3 sum = Vec3::Zero();
  for (Index k = 0; k < size(); ++k)
    sum += (distances[k + 1] - distances[k]) * (points[k] + points[k + 1]) / 2;
  return sum / length();
}

Lists Chain::segments() const {
  Lists all;
  for (Index k = 0; k < size(); ++k) all.push_back({k, is_closed ? (k + 1) % size() : k + 1});
  return all;
}

Chain Chain::reversed() const {
  return {{points.rbegin(), points.rend()}, {items.rbegin(), items.rend()}, is_closed};
}

std::vector<Chain> trace_chains(const Points& points, const Lists& segments,
                                const std::vector<Index>& items) {
  std::map<Index, std::vector<Index>> meeting;
  for (Index s = 0; s < segments.size(); ++s) {
    for (const Index end : segments[s]) meeting[end].push_back(s);
  }
  std::vector<Chain> chains;
  Flags is_taken(segments.size(), 0);
  const auto trace = [&](Index start, Index segment) {
    Points along{points[start]};
    std::vector<Index> taken;
    Index at = start;
    while (!std::exchange(is_taken[segment], 1)) {
      at = segments[segment][0] + segments[segment][1] - at;
      along.push_back(points[at]);
      taken.push_back(items[segment]);
      if (const std::vector<Index>& here = meeting[at]; here.size() == 2)
        segment = here[0] + here[1] - segment;
    }
    if (Chain chain(std::move(along), std::move(taken), at == start); chain.length() > 0)
      chains.push_back(std::move(chain));
  };
  for (const bool from_ends : {true, false}) {
    for (const auto& [point, here] : meeting) {
      for (const Index segment : here) {
        if (!is_taken[segment] && (here.size() != 2) == from_ends) trace(point, segment);
      }
    }
  }
  return chains;
}

}  // namespace rbfmesh
