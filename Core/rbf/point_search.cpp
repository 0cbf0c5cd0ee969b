#include "Core/rbf/point_search.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <limits>
#include <nanoflann.hpp>

#include "Core/rbf/group_tree.h"
#include "Core/support/chunk_sums.h"

namespace rbfmesh {

struct PointCloud {
  Points points;

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t i, std::size_t axis) const { return points[i].data()[axis]; }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

namespace {

constexpr Index kGroupSize = 64;
constexpr Index kPacketSize = 8;  // within a group, so that the lanes of a vector are near too

/// What nanoflann asks of every result set. None of ours has an order to keep.
struct ResultSet {
  using DistanceType = double;
  using IndexType = std::size_t;

  static bool full() { return true; }
  static void sort() {}
};

/// One that keeps indices only.
struct Collector : ResultSet {
  double squared_radius;
  std::vector<Index>& found;

  double worstDist() const { return squared_radius; }
  bool addPoint(double /*squared*/, std::size_t index) {
    found.push_back(static_cast<Index>(index));
    return true;
  }
};

/// One that ends the search at the first point.
struct Detector : ResultSet {
  double squared_radius;
  bool found = false;

  double worstDist() const { return squared_radius; }
  bool addPoint(double /*squared*/, std::size_t /*index*/) {
    found = true;
    return false;
  }
};

/// One that shrinks to the nearest point that is not at the query itself.
struct GapFinder : ResultSet {
  double squared_gap;

  double worstDist() const { return squared_gap; }
  bool addPoint(double squared, std::size_t /*index*/) {
    if (squared > 0) squared_gap = std::min(squared_gap, squared);
    return true;
  }
};

/// The points of one group, and a box and a ball that hold them.
struct Group {
  Group(const Points& all, Span<Index> members) : size(members.size()) {
    for (std::size_t k = 0; k < size; ++k) box.extend(points[k] = all[members[k]]);
    centre = box.center();
    radius = 0.5001 * box.diagonal().norm() + 1e-15 * centre.norm();
  }

  std::size_t size;
  std::array<Vec3, kGroupSize> points;
  Eigen::AlignedBox3d box;
  Vec3 centre;
  double radius;
};

struct Entry {
  Vec3 position;
  Index point;
};

/// Reorders a range about the middle of its longest axis, keeping whole groups or packets on the
/// left.
Index bisect(std::vector<Entry>& entries, Index begin, Index end) {
  Eigen::AlignedBox3d box;
  for (Index i = begin; i < end; ++i) box.extend(entries[i].position);
  Eigen::Index axis = 0;
  box.diagonal().maxCoeff(&axis);
  const Index unit = end - begin > kGroupSize ? kGroupSize : kPacketSize;
  const Index middle = begin + (end - begin + unit - 1) / unit / 2 * unit;
  std::nth_element(
      entries.begin() + begin, entries.begin() + middle, entries.begin() + end,
      [axis](const Entry& a, const Entry& b) { return a.position[axis] < b.position[axis]; });
  return middle;
}

}  // namespace

struct PointTree::Tree {
  explicit Tree(Points points)
      : cloud{std::move(points)}, index(3, cloud, nanoflann::KDTreeSingleIndexAdaptorParams(16)) {}

  PointCloud cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, PointCloud>, PointCloud,
                                      3>
      index;
};

PointTree::PointTree(Points points) : tree_(std::make_shared<Tree>(std::move(points))) {}

const Points& PointTree::points() const { return tree_->cloud.points; }

void PointTree::within(const Vec3& centre, double radius, std::vector<Index>& found) const {
  found.clear();
  Collector collector{{}, radius * radius, found};
  tree_->index.findNeighbors(collector, centre.data(), {});
}

void PointTree::nearest(const Vec3& from, int most, std::vector<Index>& found) const {
  thread_local std::vector<double> squares;
  squares.resize(most);
  found.resize(most);
  nanoflann::KNNResultSet<double, Index> result(most);
  result.init(found.data(), squares.data());
  tree_->index.findNeighbors(result, from.data(), {});
  found.resize(result.size());
}

bool PointTree::any_within(const Vec3& centre, double radius) const {
  Detector detector{{}, radius * radius};
  tree_->index.findNeighbors(detector, centre.data(), {});
  return detector.found;
}

double PointTree::gap(const Vec3& from, double most) const {
  GapFinder finder{{}, most * most};
  tree_->index.findNeighbors(finder, from.data(), {});
  return std::sqrt(finder.squared_gap);
}

double PointTree::distance(const Vec3& from) const {
  std::uint32_t nearest = 0;
  double squared = 0;
  const bool found = tree_->index.knnSearch(from.data(), 1, &nearest, &squared) == 1;
  return found ? std::sqrt(squared) : std::numeric_limits<double>::infinity();
}

Lists nearby_groups(const Points& points) {
  std::vector<Entry> entries(points.size());
  parallel_for(count(points), [&](Index i) { entries[i] = {points[i], i}; });
  std::vector<Index> cuts{0, count(points)};
  for (Index longest = count(points); longest > kPacketSize / 2; longest /= 2) {
    std::vector<Index> next(2 * cuts.size() - 1, count(points));
    const auto split = [&](Index k) {
      const Index left = 2 * k, begin = cuts[k], end = cuts[k + 1];
      next[left] = begin;
      next[left + 1] = end - begin > kPacketSize ? bisect(entries, begin, end) : begin;
    };
    parallel_for(count(cuts) - 1, split, 1 + 4096 / longest);
    next.erase(std::unique(next.begin(), next.end()), next.end());
    cuts = std::move(next);
  }
  Lists groups;
  groups.values.resize(points.size());
  parallel_for(count(points), [&](Index i) { groups.values[i] = entries[i].point; });
  for (Index first = 0; first < count(points); first += kGroupSize) {
    groups.offsets.push_back(std::min(first + kGroupSize, count(points)));
  }
  return groups;
}

std::vector<double> nearest_distances(const PointTree& sites, const Points& points,
                                      const Lists& groups) {
  std::vector<double> distances(points.size());
  parallel_chunks(groups.size(), 8, [&](Index begin, Index end) {
    std::vector<Index> found;
    Points near;
    std::array<double, kGroupSize> least{};
    for (Index g = begin; g < end; ++g) {
      const Group group(points, groups[g]);
      sites.within(group.centre, 1.0001 * sites.distance(group.centre) + 2 * group.radius, found);
      near.clear();
      for (const Index site : found) near.push_back(sites.points()[site]);
      if (near.empty()) near.push_back(group.centre);  // a lone point that lies on a site
      least_distances(near, Span(group.points.data(), group.size), least.data());
      for (std::size_t k = 0; k < group.size; ++k) distances[groups[g][k]] = least[k];
    }
  });
  return distances;
}

Lists centres_in_reach(const PointTree& centres, double support, const Points& points,
                       const Lists& groups) {
  return GroupTree(points, groups).centres_in_reach(centres.points(), support);
}

void add_compact_sums(const Points& centres, const Points& weights, double support,
                      const Points& points, const Lists& groups, const Lists& reach, Points& sums) {
  const std::vector<double> scales(kGroupSize, 1 / support);
  parallel_chunks(groups.size(), 16, [&](Index begin, Index end) {
    std::vector<Term> terms;
    std::array<Vec3, kGroupSize> members, added;
    for (Index g = begin; g < end; ++g) {
      const Span<Index> group = groups[g], near = reach[g];
      if (near.empty()) continue;
      terms.resize(near.size());
      for (std::size_t k = 0; k < near.size(); ++k) terms[k] = {centres[near[k]], weights[near[k]]};
      for (std::size_t k = 0; k < group.size(); ++k) members[k] = points[group[k]];
      added.fill(Vec3::Zero());
      add_kernel_sums(Kernel::Wendland, terms, Span(members.data(), group.size()), scales.data(),
                      added.data());
      for (std::size_t k = 0; k < group.size(); ++k) sums[group[k]] += added[k];
    }
  });
}

Points compact_sums_transposed(const Points& centres, double support, const Points& points,
                               const Lists& groups, const Lists& reach, const Points& weights) {
  const auto add = [&](Index begin, Index end, Points& sums) {
    std::vector<Term> terms;
    std::vector<double> scales;
    Points near, added;
    for (Index g = begin; g < end; ++g) {
      if (reach[g].empty()) continue;
      terms.clear();
      for (const Index point : groups[g]) terms.push_back({points[point], weights[point]});
      near.clear();
      for (const Index centre : reach[g]) near.push_back(centres[centre]);
      scales.resize(near.size(), 1 / support);
      added.assign(near.size(), Vec3::Zero());
      add_kernel_sums(Kernel::Wendland, terms, near, scales.data(), added.data());
      for (std::size_t k = 0; k < near.size(); ++k) sums[reach[g][k]] += added[k];
    }
  };
  return sum_over_chunks(groups.size(), 16, count(centres), add);
}

}  // namespace rbfmesh
