#include "Filters/Data/PointLocator.h"

#include <nanoflann.hpp>

#include "Core/support/parallel.h"
#include "Filters/Data/Digest.h"

namespace rbfmesh::filters {

struct PointLocator::Tree {
  explicit Tree(Points points) : Cloud{std::move(points)}, Index(3, Cloud) {}

  /// What nanoflann asks of its data.
  struct Adaptor {
    Points All;
    std::size_t kdtree_get_point_count() const { return this->All.size(); }
    double kdtree_get_pt(std::size_t i, std::size_t axis) const {
      return this->All[i].data()[axis];
    }
    template <class Box>
    bool kdtree_get_bbox(Box&) const {
      return false;
    }
  } Cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Adaptor>, Adaptor, 3>
      Index;
};

PointLocator::PointLocator(Points points) : Search(std::make_unique<Tree>(std::move(points))) {}

PointLocator::~PointLocator() = default;

std::vector<PointLocator::Hit> PointLocator::Nearest(const Vec3& query, std::size_t most) const {
  if (this->Search->Cloud.All.empty()) return {};
  std::vector<std::uint32_t> found(most);
  std::vector<double> squares(most);
  std::vector<Hit> hits(
      this->Search->Index.knnSearch(query.data(), most, found.data(), squares.data()));
  for (std::size_t k = 0; k < hits.size(); ++k)
    hits[k] = {static_cast<Index>(found[k]), std::sqrt(squares[k])};
  return hits;
}

std::vector<PointLocator::Hit> PointLocator::Within(const Vec3& query, double radius) const {
  for (std::size_t most = 4;; most *= 4) {
    std::vector<Hit> hits = this->Nearest(query, most);
    if (hits.size() == most && hits.back().Distance <= radius) continue;
    while (!hits.empty() && hits.back().Distance > radius) hits.pop_back();
    return hits;
  }
}

std::vector<Index> FirstAtSamePlace(const Points& points) {
  std::size_t slots = 1;
  while (slots < 2 * points.size()) slots *= 2;
  std::vector<Index> table(slots, kNone);
  std::vector<Index> first(points.size());
  for (Index point = 0; point < count(points); ++point) {
    if (point % 65536 == 0) check_cancelled();
    std::size_t slot = HashOf(points[point]) & (slots - 1);
    while (table[slot] != kNone && points[table[slot]] != points[point])
      slot = (slot + 1) & (slots - 1);
    if (table[slot] == kNone) table[slot] = point;
    first[point] = table[slot];
  }
  return first;
}

double ReachOf(const Points& points) {
  return parallel_max(count(points), 0, [&](Index i) { return points[i].cwiseAbs().maxCoeff(); });
}

}  // namespace rbfmesh::filters
