#include "Core/mesh/facet_order.h"

#include <algorithm>

#include "Core/mesh/facet.h"
#include "Core/support/parallel.h"

namespace rbfmesh::facet_tree {
namespace {

constexpr int kSampledFacets = 5;

class Halver {
 public:
  Halver(const Points& points, const Lists& simplices) : points_(points), simplices_(simplices) {}

  void halve(Centre* first, Index size) const {
    if (size <= kLeafSize) return;
    // The tilt keeps neighbours together among those that only rounding would put in order.
    const Vec3 direction = parting_direction({first, static_cast<std::size_t>(size)}) +
                           1e-7 * Vec3(0.3183, 0.5772, 0.6931);
    std::nth_element(first, first + size / 2, first + size, [&](const Centre& a, const Centre& b) {
      return direction.dot(a.position) < direction.dot(b.position);
    });
    const auto halve_half = [&](Index half) {
      half == 0 ? halve(first, size / 2) : halve(first + size / 2, size - size / 2);
    };
    if (size > 2048) return parallel_for(2, halve_half, 1);
    for (const Index half : {0, 1}) halve_half(half);
  }

 private:
  /// The axis along which the centres are furthest apart. But halves overlap along one in which
  /// facets are longer than that, and then an axis of a facet may part them better.
  Vec3 parting_direction(Span<Centre> centres) const {
    std::array<Facet, kSampledFacets> sample{};
    for (std::size_t k = 0; k < sample.size(); ++k) {
      const Centre& centre = centres[(2 * k + 1) * centres.size() / (2 * sample.size())];
      sample[k] = facet_of(points_, simplices_, centre.simplex);
    }
    const auto length_along = [&](const Vec3& direction) {
      double sum = 0;
      for (const Facet& facet : sample) {
        const auto [low, high] = facet.range(direction, facet.corners[0]);
        sum += high - low;
      }
      return sum / kSampledFacets;
    };

    Eigen::AlignedBox3d box;
    for (const Centre& centre : centres) box.extend(centre.position);
    int axis = 0;
    const double spread = box.sizes().maxCoeff(&axis);
    Vec3 best = Vec3::Unit(axis);
    const double length = length_along(best);
    if (!(spread < length)) return best;

    const Eigen::Matrix3d axes = mean_axes({&sample[kSampledFacets / 2], 1});
    if (!axes.allFinite()) return best;
    box.setEmpty();
    for (const Centre& centre : centres) box.extend(axes * centre.position);
    // Of those that part the halves the longest, or else the one that comes nearest to it.
    const auto merit = [](double apart, double each) {
      return apart >= each ? apart : apart / each - 1;
    };
    double most = merit(spread, length);
    for (int k = 0; k < 3; ++k) {
      // Rounding is all that parts the facets of one plane along its normal.
      const double own = merit(box.sizes()[k], length_along(axes.row(k)) + 1e-9 * length);
      if (own > most) {
        most = own;
        best = axes.row(k);
      }
    }
    return best;
  }

  const Points& points_;
  const Lists& simplices_;
};

}  // namespace

void sort_by_halving(const Points& points, const Lists& simplices, std::vector<Centre>& centres) {
  for (Centre& centre : centres) {
    if (!centre.position.allFinite()) centre.position.setZero();
  }
  Halver(points, simplices).halve(centres.data(), count(centres));
}

}  // namespace rbfmesh::facet_tree
