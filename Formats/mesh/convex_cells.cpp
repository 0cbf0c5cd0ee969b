#include "Formats/mesh/convex_cells.h"

#include <Eigen/Geometry>
#include <cmath>
#include <map>
#include <set>

#include "Core/quality/samples.h"
#include "Core/support/parallel.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/frame.h"

namespace rbfmesh::formats {
namespace {

using Loop = std::vector<Index>;
using Edge = std::pair<Index, Index>;

/// Triangles of the boundary that meet at less than this were one face.
constexpr double kFlatAngle = 20 * kDegree;
/// The work on one cell grows with the cube of its points.
constexpr Index kMostPoints = 500;

std::vector<Edge> edges_of(const Loop& loop) {
  std::vector<Edge> edges;
  for (std::size_t k = 0; k < loop.size(); ++k)
    edges.emplace_back(loop[k], loop[(k + 1) % loop.size()]);
  return edges;
}

class Hull {
 public:
  Hull(const Points& points, Loop own)
      : points_(points), own_(std::move(own)), centre_(mean_of(points, own_)) {
    for (const Index point : own_) size_ = std::max(size_, at(point).norm());
  }

  /// Adds the face with these points, unless they lie on a line.
  void add_shared(Loop face) {
    const Vec3 middle = mean_of(points_, face) - centre_;
    const Vec3 u = at(furthest(face, [&](const Vec3& p) { return (p - middle).norm(); })) - middle;
    const auto across = [&](const Vec3& p) { return u.cross(p - middle); };
    Vec3 normal = across(at(furthest(face, [&](const Vec3& p) { return across(p).norm(); })));
    if (!(normal.norm() > 1e-9 * u.squaredNorm())) return;
    if (normal.dot(middle) < 0) normal = -normal;
    const Vec3 v = normal.normalized().cross(u);
    const auto angle = [&](Index p) {
      return std::atan2(v.dot(at(p) - middle), u.dot(at(p) - middle));
    };
    std::sort(face.begin(), face.end(), [&](Index a, Index b) { return angle(a) < angle(b); });
    shared_.push_back(face);
  }

  Lists close() {
    if (!(shared_.empty() ? start_tetrahedron() : fill_holes())) return {};
    std::set<Index> loose(own_.begin(), own_.end());
    for (const auto* faces : {&shared_, &outer_}) {
      for (const Loop& face : *faces) {
        for (const Index point : face) loose.erase(point);
      }
    }
    while (!loose.empty() && !outer_.empty()) {
      insert_furthest(loose);
      for (Index left = count(own_) * count(own_); left > 0 && flip_one();) --left;
    }
    while (merge_one()) check_cancelled();
    Lists all;
    for (const auto* faces : {&shared_, &outer_}) {
      for (const Loop& face : *faces) all.push_back(face);
    }
    return all;
  }

 private:
  Vec3 at(Index point) const { return points_[point] - centre_; }
  template <class Measure>
  Index furthest(const Loop& among, const Measure& measure) const {
    return *std::max_element(among.begin(), among.end(),
                             [&](Index a, Index b) { return measure(at(a)) < measure(at(b)); });
  }
  Vec3 area(const Loop& loop) const {
    Vec3 sum = Vec3::Zero();
    for (const auto& [a, b] : edges_of(loop)) sum += at(a).cross(at(b));
    return sum;
  }
  /// Six times the volume between a triangle and a point outside it.
  double height(const Loop& triangle, const Vec3& p) const {
    return area(triangle).dot(p - at(triangle[0]));
  }
  double noise() const { return 1e-12 * size_ * size_ * size_; }

  bool start_tetrahedron() {
    Loop base{furthest(own_, [](const Vec3& p) { return p.norm(); })};
    const Vec3 first = at(base[0]);
    base.push_back(furthest(own_, [&](const Vec3& p) { return (p - first).norm(); }));
    base.push_back(furthest(
        own_, [&](const Vec3& p) { return (p - first).cross(at(base[1]) - first).norm(); }));
    const Index apex = furthest(own_, [&](const Vec3& p) { return std::abs(height(base, p)); });
    if (height(base, at(apex)) > 0) std::swap(base[0], base[1]);
    outer_.push_back(base);
    for (const auto& [a, b] : edges_of(base)) outer_.push_back({b, a, apex});
    return -height(base, at(apex)) > noise();
  }

  bool fill_holes() {
    std::multiset<Edge> open;  // the edges that the outer faces must have
    for (const Loop& face : shared_) {
      for (const auto& [a, b] : edges_of(face)) {
        if (open.count({a, b}) > 0) {
          open.erase(open.find({a, b}));
        } else {
          open.insert({b, a});
        }
      }
    }
    for (Loop path; !open.empty();) {
      if (path.empty()) path.push_back(open.begin()->first);
      const auto next = open.lower_bound({path.back(), 0});
      if (next == open.end() || next->first != path.back()) return false;
      const auto again = std::find(path.begin(), path.end(), next->second);
      if (again == path.end()) {
        path.push_back(next->second);
      } else {
        triangulate({again, path.end()});
        path.erase(again == path.begin() ? again : again + 1, path.end());
      }
      open.erase(next);
    }
    return true;
  }

  /// Adds the triangles over a loop that enclose the most volume.
  void triangulate(const Loop& loop) {
    const Index n = count(loop);
    Eigen::MatrixXd volume = Eigen::MatrixXd::Zero(n, n);
    Eigen::MatrixXi middle = Eigen::MatrixXi::Zero(n, n);
    for (Index span = 2; span < n; ++span) {
      for (Index i = 0, j = span; j < n; ++i, ++j) {
        for (Index k = i + 1; k < j; ++k) {
          const double total =
              volume(i, k) + volume(k, j) + at(loop[i]).dot(at(loop[k]).cross(at(loop[j])));
          if (k > i + 1 && !(total > volume(i, j))) continue;
          volume(i, j) = total;
          middle(i, j) = k;
        }
      }
    }
    for (std::vector<Edge> spans{{0, n - 1}}; !spans.empty();) {
      const auto [i, j] = spans.back();
      spans.pop_back();
      if (j - i < 2) continue;
      outer_.push_back({loop[i], loop[middle(i, j)], loop[j]});
      spans.insert(spans.end(), {{i, middle(i, j)}, {middle(i, j), j}});
    }
  }

  void insert_furthest(std::set<Index>& loose) {
    std::tuple<double, Index, Index> best{-INFINITY, *loose.begin(), 0};
    for (const Index point : loose) {
      for (Index face = 0; face < count(outer_); ++face)
        best = std::max(best, {height(outer_[face], at(point)), point, face});
    }
    const auto [gain, point, face] = best;
    loose.erase(point);
    // A point within the hull rides along.
    if (!(gain > noise())) return;
    const Loop old = outer_[face];
    outer_.erase(outer_.begin() + face);
    for (const auto& [a, b] : edges_of(old)) outer_.push_back({a, b, point});
  }

  /// Calls change(one, other, edges) for outer faces that meet, turned so that the first starts
  /// with their common edge, until it returns true.
  template <class Change>
  bool change_a_pair(const Change& change) {
    std::map<Edge, Index> faces;
    for (Index face = 0; face < count(outer_); ++face) {
      for (const Edge& edge : edges_of(outer_[face])) faces[edge] = face;
    }
    for (const auto& [edge, face] : faces) {
      const auto other = faces.find({edge.second, edge.first});
      if (other == faces.end() || other->second <= face) continue;
      Loop &a = outer_[face], &b = outer_[other->second];
      std::rotate(a.begin(), std::find(a.begin(), a.end(), edge.first), a.end());
      std::rotate(b.begin(), std::find(b.begin(), b.end(), edge.second), b.end());
      if (!change(a, b, faces)) continue;
      if (b.empty()) outer_.erase(outer_.begin() + other->second);
      return true;
    }
    return false;
  }

  bool flip_one() {
    return change_a_pair([&](Loop& a, Loop& b, const std::map<Edge, Index>& edges) {
      if (!(height(a, at(b[2])) > noise()) ||
          edges.count({a[2], b[2]}) + edges.count({b[2], a[2]}) > 0)
        return false;
      std::tie(a, b) = std::pair(Loop{a[0], b[2], a[2]}, Loop{b[0], a[2], b[2]});
      return true;
    });
  }

  bool merge_one() {
    return change_a_pair([&](Loop& a, Loop& b, const std::map<Edge, Index>&) {
      const Vec3 u = area(a), v = area(b);
      const bool has_sliver = std::min(u.norm(), v.norm()) * size_ <= 1e3 * noise();
      if (!has_sliver && u.dot(v) < std::cos(kFlatAngle) * u.norm() * v.norm()) return false;
      if (std::find_first_of(a.begin(), a.end(), b.begin() + 2, b.end()) != a.end()) return false;
      a.insert(a.begin() + 1, b.begin() + 2, b.end());
      b.clear();
      return true;
    });
  }

  const Points& points_;
  Loop own_;
  Vec3 centre_;
  double size_ = 0;
  std::vector<Loop> shared_, outer_;
};

}  // namespace

ConvexCells::ConvexCells(const Points& points, const Lists& cells)
    : points_(&points), cells_(&cells), cells_of_point_(transpose(cells, count(points))) {}

Lists ConvexCells::faces_of(Index cell) const {
  Loop own((*cells_)[cell].begin(), (*cells_)[cell].end());
  make_set(own);
  if (own.size() < 4 || count(own) > kMostPoints) return {};
  std::map<Index, Loop> by_neighbour;
  for (const Index point : own) {
    for (const Index other : cells_of_point_[point]) by_neighbour[other].push_back(point);
  }
  std::set<Loop> shared;
  for (const auto& [other, common] : by_neighbour) {
    if (common.size() >= 3 && common.size() < own.size()) shared.insert(common);
  }
  Hull hull(*points_, own);
  for (const Loop& face : shared) {
    // Cells that meet only along a chain of edges share points that lie within a true face.
    const auto holds_it = [&](const Loop& other) {
      return other.size() > face.size() &&
             std::includes(other.begin(), other.end(), face.begin(), face.end());
    };
    if (std::none_of(shared.begin(), shared.end(), holds_it)) hull.add_shared(face);
  }
  return hull.close();
}

}  // namespace rbfmesh::formats
