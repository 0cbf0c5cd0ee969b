#include "Core/curving/vertices.h"

#include <Eigen/SparseCholesky>
#include <algorithm>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// A move of less than this share of a facet's width cannot bunch its corners.
constexpr double kSmallMove = 0.1;
constexpr int kPullsPerStiffness = 5;

/// Joins two vertices, and stands for `measure` of the length or area between them.
struct Spring {
  Index a, b;
  double measure;
};

class ElasticFit {
 public:
  ElasticFit(const Wall& wall, const Target& target, const Guides& guides)
      : wall_(wall), target_(target), guides_(guides), placed_(guides.vertices().size()) {
    parallel_for(
        size(), [&](Index k) { placed_[k] = guides.of_vertex(k).project(target, rest(k)); }, 256);
  }

  const Points& placed() const { return placed_; }
  double move(Index k) const { return (placed_[k] - rest(k)).norm(); }

  /// Places the vertices that the springs join and that are not `settled`, and settles them.
  ///
  /// The motion d minimises l^2 |grad d|^2 + |d - pull|^2, where `pull` leads from rest to the
  /// nearest point of the last try. The length l falls from 8 times the greatest move to once that.
  void relax(const std::vector<Spring>& springs, Flags& settled) {
    double longest = 0;
    Eigen::VectorXd mass = Eigen::VectorXd::Zero(size());
    for (const auto& [a, b, measure] : springs) {
      longest = std::max({longest, move(a), move(b)});
      mass[a] += measure / 2;
      mass[b] += measure / 2;
    }
    Flags is_free(size());
    for (Index k = 0; k < size(); ++k) is_free[k] = !settled[k] && mass[k] > 0;
    for (double length = 8 * longest; length > longest / 2; length /= 2) {
      pull(springs, mass, is_free, length);
    }
    for (Index k = 0; k < size(); ++k) settled[k] |= is_free[k];
  }

 private:
  Index size() const { return count(placed_); }
  const Vec3& rest(Index k) const { return wall_.points[guides_.vertices()[k]]; }

  void pull(const std::vector<Spring>& springs, const Eigen::VectorXd& mass, const Flags& is_free,
            double length) {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(size() + 4 * springs.size());
    Eigen::MatrixX3d held = Eigen::MatrixX3d::Zero(size(), 3);
    for (Index k = 0; k < size(); ++k) entries.emplace_back(k, k, is_free[k] ? mass[k] : 1);
    for (const auto& [a, b, measure] : springs) {
      const double stiffness = measure * length * length / (rest(a) - rest(b)).squaredNorm();
      for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
        if (!is_free[from]) continue;
        entries.emplace_back(from, from, stiffness);
        if (is_free[to]) {
          entries.emplace_back(from, to, -stiffness);
        } else {
          held.row(from) += stiffness * (placed_[to] - rest(to));
        }
      }
    }
    Eigen::SparseMatrix<double> matrix(size(), size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(matrix);
    if (solver.info() != Eigen::Success) return;
    for (int step = 0; step < kPullsPerStiffness; ++step) {
      Eigen::MatrixX3d load = held;
      for (Index k = 0; k < size(); ++k) load.row(k) += mass[k] * (placed_[k] - rest(k));
      const Eigen::MatrixX3d motion = solver.solve(load);
      const auto project = [&](Index k) {
        if (!is_free[k]) return;
        Guide guide = guides_.of_vertex(k);
        guide.reach += motion.row(k).norm();
        placed_[k] = guide.project(target_, rest(k) + motion.row(k).transpose());
      };
      parallel_for(size(), project, 256);
    }
  }

  const Wall& wall_;
  const Target& target_;
  const Guides& guides_;
  Points placed_;
};

}  // namespace

Points place_vertices(const Wall& wall, const Target& target, const Coverage& coverage,
                      const Guides& guides) {
  ElasticFit fit(wall, target, guides);
  std::vector<Index> place(wall.points.size(), kNone);
  Flags settled(guides.vertices().size());
  for (Index k = 0; k < count(settled); ++k) {
    const Guide& guide = guides.of_vertex(k);
    place[guides.vertices()[k]] = k;
    // A corner has one place to go, and so has the end of a curve or a sharp edge on a rim.
    const bool on_rim = guide.freedom.trace() < (wall.is_curve() ? 1.5 : 2.5);
    const bool sharp = !guide.wedges.empty();
    settled[k] = guide.corner || (wall.is_curve() ? sharp || on_rim : sharp && on_rim);
  }
  std::vector<Spring> lines, sheet;
  bool is_far = false;
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    const Span<Index> loop = wall.corners[facet];
    for (std::size_t k = 0; coverage.on_target[facet] && k < loop.size(); ++k) {
      const Index a = loop[k], b = loop[(k + 1) % loop.size()];
      if (wall.points[a] == wall.points[b]) continue;
      sheet.push_back({place[a], place[b], wall.areas[facet] / count(loop)});
      is_far = is_far || fit.move(place[a]) > kSmallMove * wall.width(facet);
    }
  }
  if (!is_far) return fit.placed();
  for (Index h = 0; h < count(wall.hinges); ++h) {
    const Hinge& hinge = wall.hinges[h];
    const double length = (wall.points[hinge.a] - wall.points[hinge.b]).norm();
    if (length > 0 && guides.is_line(h)) lines.push_back({place[hinge.a], place[hinge.b], length});
  }
  fit.relax(lines, settled);
  fit.relax(sheet, settled);
  return fit.placed();
}

}  // namespace rbfmesh
