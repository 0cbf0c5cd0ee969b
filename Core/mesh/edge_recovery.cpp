#include "Core/mesh/edge_recovery.h"

#include <algorithm>
#include <deque>
#include <optional>
#include <set>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

using Edge = std::pair<Index, Index>;

class Recovery {
 public:
  Recovery(Triangulation& triangles, const Points& points)
      : triangles_(triangles), points_(points) {}

  void recover(Index a, Index b) {
    if (a == b) return;
    std::deque<Edge> crossing = crossed_edges(a, b);
    // Each pass over the queue has a flip that can be made, unless rounding hides it.
    for (std::size_t left = 4 * crossing.size() * crossing.size(); left > 0 && !crossing.empty();
         --left) {
      check_cancelled();
      const Edge edge = crossing.front();
      crossing.pop_front();
      const std::optional<Pair> pair = convex_pair(edge);
      if (pair) flip(*pair);
      const Edge now = pair ? Edge(pair->c, pair->d) : edge;
      if (turn(a, b, now.first) * turn(a, b, now.second) < 0) crossing.push_back(now);
    }
    kept_.insert(std::minmax(a, b));
  }

  /// Lawson's flips, starting from the edges that recover() disturbed.
  void restore_delaunay() {
    for (std::size_t left = 100 * disturbed_.size(); left > 0 && !disturbed_.empty(); --left) {
      check_cancelled();
      const Edge edge = disturbed_.back();
      disturbed_.pop_back();
      const std::optional<Pair> pair = is_kept(edge) ? std::nullopt : convex_pair(edge);
      if (pair && cosine(pair->c, edge) + cosine(pair->d, edge) < -1e-12) flip(*pair);
    }
  }

 private:
  /// The anticlockwise triangles (c, a, b) and (d, b, a).
  struct Pair {
    Index first, second, a, b, c, d;
  };

  bool is_kept(const Edge& edge) const {
    return kept_.count(std::minmax(edge.first, edge.second)) != 0;
  }
  double turn(Index a, Index b, Index c) const {
    if (c == a || c == b) return 0;
    return determinant(points_, {a, b, c, kNone}, Vec3::UnitZ());
  }
  double cosine(Index apex, const Edge& edge) const {
    return (points_[edge.first] - points_[apex])
        .normalized()
        .dot((points_[edge.second] - points_[apex]).normalized());
  }

  /// The edges that the segment crosses; none if it is an edge or cannot become one.
  std::deque<Edge> crossed_edges(Index a, Index b) const {
    if (triangles_.find(a, b) != kNone) return {};
    const std::vector<Index>& fan = triangles_.around(a);
    const auto start = std::find_if(fan.begin(), fan.end(), [&](Index cell) {
      const Simplex t = starting_at(triangles_[cell], a);
      return turn(a, b, t[1]) < 0 && turn(a, b, t[2]) > 0;
    });
    if (start == fan.end()) return {};
    Index cell = *start;
    const Simplex first = starting_at(triangles_[cell], a);
    std::deque<Edge> crossed{{first[1], first[2]}};  // from its right to its left
    while (count(crossed) < triangles_.size() && !is_kept(crossed.back())) {
      const auto [right, left] = crossed.back();
      const Index next = triangles_.find(right, left, kNone, cell);
      const Index apex = next == kNone ? kNone : triangles_.apex(next, cell);
      if (apex == b) return crossed;
      if (apex == kNone || turn(a, b, apex) == 0) break;
      crossed.push_back(turn(a, b, apex) > 0 ? Edge(right, apex) : Edge(apex, left));
      cell = next;
    }
    return {};
  }

  std::optional<Pair> convex_pair(const Edge& edge) const {
    const Index first = triangles_.find(edge.first, edge.second);
    const Index second = triangles_.find(edge.first, edge.second, kNone, first);
    if (second == kNone || triangles_.apex(first, second) == kNone) return std::nullopt;
    const Simplex t = starting_at(triangles_[first], triangles_.apex(first, second));
    const Pair pair{first, second, t[1], t[2], t[0], triangles_.apex(second, first)};
    if (turn(pair.c, pair.a, pair.d) <= 0 || turn(pair.c, pair.d, pair.b) <= 0) return std::nullopt;
    return pair;
  }

  void flip(const Pair& pair) {
    const auto [first, second, a, b, c, d] = pair;
    triangles_.remove(first);
    triangles_.remove(second);
    triangles_.add({c, a, d, kNone});
    triangles_.add({c, d, b, kNone});
    disturbed_.insert(disturbed_.end(), {{c, d}, {c, a}, {a, d}, {d, b}, {b, c}});
  }

  Triangulation& triangles_;
  const Points& points_;
  std::set<Edge> kept_;
  std::vector<Edge> disturbed_;
};

}  // namespace

void recover_edges(Triangulation& triangles, const Points& points, const Lists& segments) {
  Recovery recovery(triangles, points);
  for (Index s = 0; s < segments.size(); ++s) recovery.recover(segments[s][0], segments[s][1]);
  recovery.restore_delaunay();
}

}  // namespace rbfmesh
