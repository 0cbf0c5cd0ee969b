#include "Formats/mesh/point_locator.h"

#include <cstring>
#include <nanoflann.hpp>

#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh::formats {
namespace {

std::uint64_t hash_of(const Vec3& point) {
  std::uint64_t hash = 0;
  for (const double x : point) {
    const double unsigned_zero = x + 0.0;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &unsigned_zero, sizeof bits);
    hash = scramble(hash ^ bits);
  }
  return hash;
}

}  // namespace

struct PointLocator::Tree {
  explicit Tree(Points points) : cloud{std::move(points)}, index(3, cloud) {}

  /// What nanoflann asks of its data.
  struct Adaptor {
    Points all;
    std::size_t kdtree_get_point_count() const { return all.size(); }
    double kdtree_get_pt(std::size_t i, std::size_t axis) const { return all[i].data()[axis]; }
    template <class Box>
    bool kdtree_get_bbox(Box&) const {
      return false;
    }
  } cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Adaptor>, Adaptor, 3>
      index;
};

PointLocator::PointLocator(Points points) : tree_(std::make_unique<Tree>(std::move(points))) {}

PointLocator::~PointLocator() = default;

std::vector<PointLocator::Hit> PointLocator::nearest(const Vec3& query, std::size_t most) const {
  if (tree_->cloud.all.empty()) return {};
  std::vector<std::uint32_t> found(most);
  std::vector<double> squares(most);
  std::vector<Hit> hits(tree_->index.knnSearch(query.data(), most, found.data(), squares.data()));
  for (std::size_t k = 0; k < hits.size(); ++k)
    hits[k] = {static_cast<Index>(found[k]), std::sqrt(squares[k])};
  return hits;
}

std::vector<PointLocator::Hit> PointLocator::within(const Vec3& query, double radius) const {
  for (std::size_t most = 4;; most *= 4) {
    std::vector<Hit> hits = nearest(query, most);
    if (hits.size() == most && hits.back().distance <= radius) continue;
    while (!hits.empty() && hits.back().distance > radius) hits.pop_back();
    return hits;
  }
}

std::vector<Index> first_at_same_place(const Points& points) {
  std::size_t slots = 1;
  while (slots < 2 * points.size()) slots *= 2;
  std::vector<Index> table(slots, kNone);
  std::vector<Index> first(points.size());
  for (Index point = 0; point < count(points); ++point) {
    if (point % 65536 == 0) check_cancelled();
    std::size_t slot = hash_of(points[point]) & (slots - 1);
    while (table[slot] != kNone && points[table[slot]] != points[point])
      slot = (slot + 1) & (slots - 1);
    if (table[slot] == kNone) table[slot] = point;
    first[point] = table[slot];
  }
  return first;
}

double reach_of(const Points& points) {
  return parallel_max(count(points), 0, [&](Index i) { return points[i].cwiseAbs().maxCoeff(); });
}

}  // namespace rbfmesh::formats
