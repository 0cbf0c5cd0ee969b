// Edge removal follows Shewchuk, "Two discrete optimization algorithms for the topological
// improvement of tetrahedral meshes".
#include "Core/mesh/flips.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "Core/mesh/triangulation.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kLargestRing = 12;  // of cells about an edge that is removed
constexpr int kMostRounds = 200;
/// A flip must raise Q by this share of it, so that rounding makes none.
constexpr double kLeastGain = 1e-6;

struct Flip {
  std::vector<Index> removed;
  std::vector<Simplex> added;
  double worst = 0;  // the least Q that it adds; at first, the Q to beat
};

/// Triangulates a ring of points so that the worst triangle is best, by Klincsek's recurrence.
class RingTable {
 public:
  /// rate(i, k, j) for i < k < j; only results above `floor` are of use.
  template <class Rate>
  RingTable(int size, double floor, const Rate& rate) : size_(size) {
    for (int span = 1; span < size; ++span) {
      for (int i = 0, j = span; j < size; ++i, ++j) {
        best_[i][j] = span == 1 ? 2 : floor;
        for (int k = i + 1; k < j; ++k) {
          double worst = std::min(best_[i][k], best_[k][j]);
          if (worst > best_[i][j]) worst = std::min(worst, rate(i, k, j));
          if (!(worst > best_[i][j])) continue;
          best_[i][j] = worst;
          apex_[i][j] = k;
        }
      }
    }
  }
  double worst() const { return best_[0][size_ - 1]; }
  template <class Visit>
  void for_each_triangle(int i, int j, const Visit& visit) const {
    if (j - i < 2) return;
    visit(i, apex_[i][j], j);
    for_each_triangle(i, apex_[i][j], visit);
    for_each_triangle(apex_[i][j], j, visit);
  }

 private:
  int size_;
  std::array<std::array<double, kLargestRing>, kLargestRing> best_;
  std::array<std::array<int, kLargestRing>, kLargestRing> apex_;
};

/// Each flip is tried from the worst of the cells that it removes.
class Flipper {
 public:
  Flipper(const Mesh& mesh, const Points& positions, const std::vector<std::int8_t>& signs,
          const Vec3& normal, const Flags& interface)
      : mesh_(mesh),
        positions_(positions),
        normal_(normal),
        interface_(interface),
        cells_(mesh.point_count()) {
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      Simplex simplex = make_simplex(mesh.cells[cell]);
      if (signs[cell] < 0) std::swap(simplex[1], simplex[2]);
      add(simplex, cell);
      if (cell % 4096 == 0) check_cancelled();
    }
  }

  /// Tries the given cells, worst first. Returns those that may now have a flip.
  std::vector<Index> sweep(const std::vector<Index>& candidates) {
    Flags hopeful(candidates.size());
    parallel_for(
        count(candidates), [&](Index k) { hopeful[k] = !best_flip(candidates[k]).added.empty(); },
        256);
    std::vector<std::pair<double, Index>> queue;
    for (Index k = 0; k < count(candidates); ++k) {
      if (hopeful[k]) queue.emplace_back(quality_[candidates[k]], candidates[k]);
    }
    std::sort(queue.begin(), queue.end());
    std::vector<Index> touched;
    for (const auto& [quality, cell] : queue) {
      check_cancelled();
      if (cells_.contains(cell)) apply(best_flip(cell), touched);
    }
    return cells_around(touched);
  }

  FlipResult result() const {
    FlipResult out{{}, {}, flips_};
    out.mesh.points = mesh_.points;
    out.mesh.elements = mesh_.elements;
    for (Index cell = 0; cell < cells_.size(); ++cell) {
      if (!cells_.contains(cell)) continue;
      out.mesh.cells.push_back(corners_of(cells_[cell]));
      out.mesh.kinds.push_back(mesh_.kinds[origins_[cell]]);
      out.origins.push_back(origins_[cell]);
      if (!mesh_.regions.empty()) out.mesh.regions.push_back(region(cell));
    }
    return out;
  }

 private:
  double quality(const Simplex& s) const {
    return std::copysign(radius_ratio(positions_, corners_of(s)),
                         determinant(positions_, s, normal_));
  }
  Index region(Index cell) const {
    return mesh_.regions.empty() ? 0 : mesh_.regions[origins_[cell]];
  }
  bool may_merge(Index worst, Index other) const {
    return quality_[other] >= quality_[worst] && region(other) == region(worst);
  }
  bool is_interface(Index a, Index b, Index c) const {
    return !interface_.empty() && interface_[a] && interface_[b] && (c == kNone || interface_[c]);
  }
  static bool is_proper(const Simplex& s) {
    return std::all_of(s.begin(), s.end(),
                       [&](Index corner) { return std::count(s.begin(), s.end(), corner) == 1; });
  }

  void add(const Simplex& simplex, Index origin) {
    cells_.add(simplex);
    quality_.push_back(quality(simplex));
    origins_.push_back(origin);
  }

  void apply(const Flip& flip, std::vector<Index>& touched) {
    if (flip.added.empty()) return;
    ++flips_;
    for (const Index cell : flip.removed) cells_.remove(cell);
    for (std::size_t k = 0; k < flip.added.size(); ++k) {
      add(flip.added[k], origins_[flip.removed[k % flip.removed.size()]]);
      for (const Index corner : corners_of(flip.added[k])) touched.push_back(corner);
    }
  }

  std::vector<Index> cells_around(std::vector<Index>& points) const {
    const auto sort_unique = [](std::vector<Index>& list) {
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
    };
    sort_unique(points);
    std::vector<Index> found;
    for (const Index point : points) {
      found.insert(found.end(), cells_.around(point).begin(), cells_.around(point).end());
    }
    sort_unique(found);
    return found;
  }

  Flip best_flip(Index cell) const {
    Flip best{{}, {}, quality_[cell] + kLeastGain * std::abs(quality_[cell]) + 1e-20};
    const Simplex& s = cells_[cell];
    if (!is_proper(s)) return best;
    for (int k = 0; k < corner_count(s); ++k) {
      try_side(cell, s[k], best);
      for (int j = 0; j < k && corner_count(s) == 4; ++j) try_edge(cell, s[j], s[k], best);
    }
    return best;
  }

  /// Joins a corner to the point beyond the side opposite it: a 2-2 or a 2-3 flip.
  void try_side(Index cell, Index corner, Flip& best) const {
    const Simplex s = starting_at(cells_[cell], corner);
    const Index other = cells_.across(cell, corner);
    if (other == kNone || !may_merge(cell, other) || is_interface(s[1], s[2], s[3])) return;
    const Index far = cells_.apex(other, cell);
    if (far == kNone || !is_proper(cells_[other])) return;
    const int parts = corner_count(s) - 1;
    std::array<Simplex, 3> added{s, s, s};
    double worst = 1;
    for (int k = 0; k < parts; ++k) {
      added[k][k + 1] = far;
      worst = std::min(worst, quality(added[k]));
      if (!(worst > best.worst)) return;
    }
    // The two must run opposite ways round their side, and be alone on it.
    const Simplex t = starting_at(cells_[other], far);
    const int at = static_cast<int>(std::find(t.begin(), t.end(), s[2]) - t.begin());
    const bool opposed = parts == 2 ? at == 1 : t[at % 3 + 1] == s[1];
    if (!opposed || cells_.find(corner, far) != kNone) return;
    best = {{cell, other}, {added.begin(), added.begin() + parts}, worst};
  }

  /// The cells about an interior edge, and their other corners, anticlockwise as seen from b.
  struct Ring {
    int size = 0;
    std::array<Index, kLargestRing> cells, points;
  };

  std::optional<Ring> ring_about(Index cell, Index a, Index b) const {
    Ring ring;
    std::array<Index, kLargestRing> next{};
    for (const Index other : cells_.around(a)) {
      if (!has_corner(cells_[other], b)) continue;
      if (ring.size == kLargestRing || !may_merge(cell, other) || !is_proper(cells_[other])) {
        return std::nullopt;
      }
      Simplex s = starting_at(cells_[other], a);
      std::rotate(s.begin() + 1, std::find(s.begin() + 1, s.end(), b), s.end());
      if (is_interface(a, b, s[2])) return std::nullopt;
      ring.cells[ring.size] = other;
      ring.points[ring.size] = s[2];
      next[ring.size++] = s[3];
    }
    for (int k = 1; k < ring.size; ++k) {
      int j = k;
      while (j < ring.size && ring.points[j] != next[k - 1]) ++j;
      if (j == ring.size || next[k - 1] == ring.points[0]) return std::nullopt;
      std::swap(ring.points[k], ring.points[j]);
      std::swap(next[k], next[j]);
    }
    if (ring.size < 3 || next[ring.size - 1] != ring.points[0]) return std::nullopt;
    return ring;
  }

  /// Replaces the cells about an edge by two on each triangle of their ring.
  void try_edge(Index cell, Index a, Index b, Flip& best) const {
    const std::optional<Ring> ring = ring_about(cell, a, b);
    if (!ring) return;
    const auto& p = ring->points;
    const int last = ring->size - 1;
    const RingTable table(ring->size, best.worst, [&](int i, int k, int j) {
      double worst = quality({p[i], p[k], p[j], b});
      if (worst > best.worst) worst = std::min(worst, quality({p[i], p[j], p[k], a}));
      if (!(worst > best.worst)) return worst;
      // In a tangled mesh, the new edge or face may be there already.
      const bool taken = j - i < last ? cells_.find(p[i], p[j]) != kNone
                                      : last == 2 && cells_.find(p[i], p[k], p[j]) != kNone;
      return taken ? best.worst : worst;
    });
    if (!(table.worst() > best.worst)) return;
    best = {{ring->cells.begin(), ring->cells.begin() + ring->size}, {}, table.worst()};
    table.for_each_triangle(0, last, [&](int i, int k, int j) {
      best.added.push_back({p[i], p[k], p[j], b});
      best.added.push_back({p[i], p[j], p[k], a});
    });
  }

  const Mesh& mesh_;
  const Points& positions_;
  const Vec3& normal_;
  const Flags& interface_;
  Triangulation cells_;
  std::vector<double> quality_;
  std::vector<Index> origins_;
  Index flips_ = 0;
};

}  // namespace

FlipResult improve_by_flips(const Mesh& mesh, const Points& positions,
                            const std::vector<std::int8_t>& signs, const Vec3& normal,
                            const Flags& interface) {
  if (!mesh.is_simplicial()) {
    throw InvalidInput("Flips need linear triangles or tetrahedra. Set Tessellation to Keep.");
  }
  Flipper flipper(mesh, positions, signs, normal, interface);
  std::vector<Index> candidates(mesh.cell_count());
  std::iota(candidates.begin(), candidates.end(), 0);
  for (int round = 0; round < kMostRounds && !candidates.empty(); ++round) {
    candidates = flipper.sweep(candidates);
  }
  return flipper.result();
}

}  // namespace rbfmesh
