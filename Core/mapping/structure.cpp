#include "Core/mapping/structure.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <array>
#include <utility>

#include "Core/support/infinity.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kNeighbours = 9;  // a point of a regular sheet, and the ring round it
constexpr int kBlended = 4;     // sites, for a foot
constexpr double kScaleStep = 3;
// Neighbours extend in a direction if they spread this share as far as in their longest. Less is
// the camber of a shell or the curve of a beam, along which a spline would extrapolate wildly.
constexpr double kLeastSpread = 0.3;
// A beam that is bent by this share tells its own twist.
constexpr double kLeastBend = 0.05;

struct Direction {
  std::array<Index, kNeighbours> ends;
  std::array<double, kNeighbours> weights;
  int size;
};

/// What is known of one site.
struct Extent {
  Mat3 span = Mat3::Zero();
  std::vector<Direction> directions;

  /// Adds those in which the sites `near` spread by more than `share` of their greatest spread.
  void add(const Points& sites, Index site, Span<Index> near, double share) {
    Mat3 moments = Mat3::Zero();
    for (const Index other : near)
      moments += (sites[other] - sites[site]) * (sites[other] - sites[site]).transpose();
    const Mat3 left = Mat3::Identity() - span;
    Eigen::SelfAdjointEigenSolver<Mat3> axes;
    const double greatest = axes.computeDirect(moments, Eigen::EigenvaluesOnly).eigenvalues()[2];
    if (!(left.cwiseProduct(moments).sum() > share * share * greatest)) return;
    axes.compute(left * moments * left);
    for (int k = 2; k >= 0 && axes.eigenvalues()[k] > share * share * greatest; --k) {
      const Vec3 axis = axes.eigenvectors().col(k);
      Direction& found = directions.emplace_back(Direction{{}, {}, count(near)});
      for (int j = 0; j < found.size; ++j) {
        found.ends[j] = near[j];
        found.weights[j] = axis.dot(sites[near[j]] - sites[site]) / axes.eigenvalues()[k];
      }
      span += axis * axis.transpose();
    }
    if (directions.size() == 3) span.setIdentity();
  }
};

/// For each point, the first that is at the same place.
std::vector<Index> first_copies(const PointTree& tree) {
  const Points& points = tree.points();
  const double tolerance = std::max(1e-9 * diameter(points), 1e-150);
  std::vector<Index> firsts(points.size(), kNone), near;
  for (Index point = 0; point < count(points); ++point) {
    if (point % 4096 == 0) check_cancelled();
    if (firsts[point] != kNone) continue;
    tree.within(points[point], tolerance, near);
    for (const Index other : near) {
      if (firsts[other] == kNone) firsts[other] = point;
    }
  }
  return firsts;
}

}  // namespace

Structure::Structure(const PointTree& points)
    : copies_(first_copies(points)),
      sites_{at_sites(points.points()), {}, {}},
      tree_(sites_.points == points.points() ? points : PointTree(sites_.points)) {
  find_directions();
  find_flattening();
}

void Structure::find_directions() {
  const Points& points = sites_.points;
  const Lists neighbours = parallel_lists(count(points), [&](Index site, std::vector<Index>& near) {
    tree_.nearest(points[site], kNeighbours, near);
  });
  for (Index site = 0; site < count(points); ++site) {
    const Span<Index> near = neighbours[site];
    const auto distance = [&](Index k) {
      return (points[near[std::min(k, count(near) - 1)]] - points[site]).norm();
    };
    sites_.thickness.push_back(distance(1));
    sites_.spacing.push_back(distance(4));
  }
  find_walk(neighbours);

  std::vector<Extent> extents(points.size());
  parallel_for(
      count(points),
      [&](Index site) { extents[site].add(points, site, neighbours[site], kLeastSpread); }, 256);
  for (const Extent& extent : extents) near_spans_.push_back(extent.span);
  std::vector<double> gaps = sites_.thickness;
  std::nth_element(gaps.begin(), gaps.begin() + count(gaps) / 2, gaps.end());
  std::vector<Index> level = all_indices(count(points));
  for (double gap = gaps[gaps.size() / 2]; count(level) > kNeighbours;) {
    gap *= kScaleStep;
    std::vector<Index> coarser = separated_subset(tree_, level, [&](Index) { return gap; });
    // The last level must still span what the points do.
    if (count(coarser) < kNeighbours)
      coarser = spread_subset(tree_, level, gap / kScaleStep, kNeighbours);
    level = std::move(coarser);
    const PointTree tree(select(points, level));
    parallel_chunks(count(points), 256, [&](Index begin, Index end) {
      std::vector<Index> near;
      for (Index site = begin; site < end; ++site) {
        if (extents[site].directions.size() == 3) continue;
        tree.nearest(points[site], kNeighbours, near);
        for (Index& other : near) other = level[other];
        extents[site].add(points, site, near, kLeastSpread);
      }
    });
  }
  for (Index site = 0; site < count(points); ++site) {
    Extent& extent = extents[site];
    spans_.push_back(extent.span);
    if (extent.directions.size() < 2) extent.add(points, site, level, kLeastBend);
    for (const Direction& direction : extent.directions) {
      tangents_.push_back({site, Vec3::Zero()});
      ends_.push_back(Span(direction.ends.data(), direction.size));
      weights_.insert(weights_.end(), direction.weights.begin(),
                      direction.weights.begin() + direction.size);
    }
    first_tangents_.push_back(count(tangents_));
  }
  const Points rest = tangents_at(points);
  for (Index k = 0; k < count(rest); ++k) tangents_[k].rest = rest[k];
}

void Structure::find_flattening() {
  long rank = 0;
  for (const Mat3& span : spans_) rank = std::max(rank, std::lround(span.trace()));
  if (rank == 3) return;
  Mat3 moments = Mat3::Zero();
  for (const Vec3& point : sites_.points) moments += point * point.transpose();
  const Eigen::MatrixXd axes =
      Eigen::SelfAdjointEigenSolver<Mat3>(moments).eigenvectors().rightCols(rank);
  flattening_ = without_rounding(axes * axes.transpose());
}

Points Structure::flattened(const Points& points) const {
  return parallel_points(count(points), [&](Index k) -> Vec3 { return flattening_ * points[k]; });
}

bool Structure::is_cambered() const {
  const double rounding = 1e-13 * diameter(sites_.points);
  return std::any_of(sites_.points.begin(), sites_.points.end(), [&](const Vec3& site) {
    return (site - flattening_ * site).norm() > rounding;
  });
}

void Structure::find_walk(const Lists& neighbours) {
  const Lists choosers = transpose(neighbours, neighbours.size());
  Flags reached(neighbours.size(), 0);
  for (Index root = 0, next = 0; root < neighbours.size(); ++root) {
    if (std::exchange(reached[root], 1) != 0) continue;
    walk_.emplace_back(root, std::max(root - 1, 0));
    for (; next < count(walk_); ++next) {
      const Index site = walk_[next].first;
      for (const Lists* lists : {&neighbours, &choosers}) {
        for (const Index other : (*lists)[site]) {
          if (std::exchange(reached[other], 1) == 0) walk_.emplace_back(other, site);
        }
      }
    }
  }
}

Points Structure::feet(const Points& points, bool nearby) const {
  const std::vector<Mat3>& spans = nearby ? near_spans_ : spans_;
  Points found = parallel_copy(points);
  if (std::all_of(spans.begin(), spans.end(), [](const Mat3& span) { return span.isIdentity(0); }))
    return found;
  parallel_chunks(count(points), 1024, [&](Index begin, Index end) {
    std::vector<Index> near;
    for (Index k = begin; k < end; ++k) {
      // The weights of Franke and Nielson, which vanish where a site ceases to be among the
      // nearest.
      tree_.nearest(points[k], kBlended + 1, near);
      const auto distance = [&](Index site) { return (points[k] - sites_.points[site]).norm(); };
      const double reach = count(near) > kBlended ? (1 + 1e-9) * distance(near.back()) : kInfinity;
      Vec3 off = Vec3::Zero();
      double sum = 0;
      for (const Index site : near) {
        const Vec3 arm = points[k] - sites_.points[site];
        const double weight = std::pow(1 / (arm.norm() + 1e-100) - 1 / reach, 2);
        off += weight * (arm - spans[site] * arm);
        sum += weight;
      }
      found[k] -= off / sum;
    }
  });
  return found;
}

Points Structure::tangents_at(const Points& positions) const {
  return parallel_points(count(tangents_), [&](Index t) {
    Vec3 sum = Vec3::Zero();
    for (std::int64_t k = ends_.offsets[t]; k < ends_.offsets[t + 1]; ++k)
      sum += weights_[k] * (positions[ends_.values[k]] - positions[tangents_[t].site]);
    return sum;
  });
}

Points Structure::forces_of(const Points& on_tangents) const {
  Points forces = zero_points(sites_.size());
  for (Index t = 0; t < count(tangents_); ++t) {
    for (std::int64_t k = ends_.offsets[t]; k < ends_.offsets[t + 1]; ++k) {
      forces[ends_.values[k]] += weights_[k] * on_tangents[t];
      forces[tangents_[t].site] -= weights_[k] * on_tangents[t];
    }
  }
  return forces;
}

bool Structure::is_line() const {
  return std::adjacent_find(first_tangents_.begin(), first_tangents_.end(),
                            [](Index a, Index b) { return b - a < 2; }) != first_tangents_.end();
}

}  // namespace rbfmesh
