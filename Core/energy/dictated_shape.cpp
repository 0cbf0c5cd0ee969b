#include "Core/energy/dictated_shape.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace rbfmesh {
namespace {

constexpr double kLeastShare = 0.75;

/// A sample whose nodes are all held, and its unsigned mean ratio.
struct HeldSample {
  double shape = 1;
  Index block = 0, piece = 0;
  int sample = 0;

  bool operator<(const HeldSample& other) const { return shape < other.shape; }
};

class HeldSamples {
 public:
  HeldSamples(const Domain& domain, const ConstraintMap& map, const Points& points)
      : domain_(domain), blocks_(domain.connectivity.samples.blocks), map_(map), points_(points) {}

  /// The attainable shape is a constant plus a multiple of one sample's shape.
  struct Sum {
    double constant, weight;
    HeldSample sample;

    double value() const { return constant + weight * sample.shape; }
  };

  /// Collective.
  Sum attainable(double good_shape) const {
    std::vector<HeldSample> poor = all_gather(domain_.partition.ranks(), below(good_shape));
    const auto line = static_cast<std::ptrdiff_t>(std::sqrt(domain_.boundary.facet_count()) / 2);
    if (count(poor) <= line) return {good_shape, 0, {}};
    std::nth_element(poor.begin(), poor.begin() + line, poor.end());
    return std::max({Sum{0, 1, *std::min_element(poor.begin(), poor.end())},
                     Sum{-good_shape, 2, poor[line]}, Sum{kLeastShare * good_shape, 0, {}}},
                    [](const Sum& a, const Sum& b) { return a.value() < b.value(); });
  }

  void add_gradient(const HeldSample& at, double weight, Couplings& couplings) const {
    const int d = blocks_[at.block].table->dimension;
    const Mat3 now = jacobian(at, points_), from_rest = metric(at, domain_.rest()).inverse();
    const Mat3 slope = 2 * weight * at.shape * now *
                       (metric(at, points_).inverse() / d -
                        from_rest / ((from_rest * metric(at, points_)).trace() - (3 - d)));
    for_each_entry(at, [&](int axis, Index point, double derivative) {
      couplings.push_back({0, point, by_gradient(derivative * slope.col(axis))});
    });
  }

 private:
  bool is_held(Index point) const {
    const Index anchor = map_.anchors.of_point[point];
    return anchor != kNone && map_.is_held[anchor];
  }

  Span<Index> nodes_of(const HeldSample& at) const {
    const std::size_t n = blocks_[at.block].table->node_count;
    return {&blocks_[at.block].nodes[at.piece * n], n};
  }

  template <class Visit>
  void for_each_entry(const HeldSample& at, const Visit& visit) const {
    const SampleTable& table = *blocks_[at.block].table;
    const Span<Index> nodes = nodes_of(at);
    for (int axis = 0, row = at.sample * table.dimension; axis < table.dimension; ++axis, ++row) {
      for (int k = table.starts[row]; k < table.starts[row + 1]; ++k)
        visit(axis, nodes[table.entries[k].node], table.entries[k].derivative);
    }
  }

  Mat3 jacobian(const HeldSample& at, const Points& positions) const {
    Mat3 sum = Mat3::Zero();
    const Vec3& origin = positions[nodes_of(at)[0]];
    for_each_entry(at, [&](int axis, Index point, double derivative) {
      sum.col(axis) += derivative * (positions[point] - origin);
    });
    return sum;
  }

  Mat3 metric(const HeldSample& at, const Points& positions) const {
    const Mat3 slopes = jacobian(at, positions);
    Mat3 gram = slopes.transpose() * slopes;
    if (blocks_[at.block].table->dimension == 2) gram(2, 2) = 1;
    return gram;
  }

  HeldSample worst_of(Index block, Index piece) const {
    const SampleTable& table = *blocks_[block].table;
    const int d = table.dimension;
    HeldSample worst;
    for (HeldSample at{1, block, piece, 0}; at.sample < table.sample_count; ++at.sample) {
      bool all_held = true;
      for_each_entry(at, [&](int, Index point, double) { all_held = all_held && is_held(point); });
      if (!all_held) continue;
      const Mat3 stretch = metric(at, domain_.rest()).inverse() * metric(at, points_);
      at.shape = d * std::pow(stretch.determinant(), 1.0 / d) / (stretch.trace() - (3 - d));
      worst = std::min(worst, at);
    }
    return worst;
  }

  /// The worst of each of this rank's pieces, where that is below `limit`.
  std::vector<HeldSample> below(double limit) const {
    constexpr Index kGrain = 2048;
    std::vector<HeldSample> found;
    for (Index b = 0; b < count(blocks_); ++b) {
      if (blocks_[b].table->regular_nodes.empty()) continue;
      std::vector<std::vector<HeldSample>> of_chunks(blocks_[b].size() / kGrain + 1);
      const auto measure = [&](Index piece) {
        const Span<Index> nodes = nodes_of({1, b, piece, 0});
        if (!domain_.partition.owns_cell(blocks_[b].cells[piece]) ||
            std::none_of(nodes.begin(), nodes.end(), [&](Index p) { return is_held(p); }))
          return;
        if (const HeldSample worst = worst_of(b, piece); worst.shape < limit)
          of_chunks[piece / kGrain].push_back(worst);
      };
      parallel_for(blocks_[b].size(), measure, kGrain);
      for (const auto& some : of_chunks) found.insert(found.end(), some.begin(), some.end());
    }
    return found;
  }

  const Domain& domain_;
  const std::vector<PieceBlock>& blocks_;
  const ConstraintMap& map_;
  const Points& points_;
};

}  // namespace

double attainable_shape(const Domain& domain, const ConstraintMap& map, const Points& points,
                        double good_shape) {
  return HeldSamples(domain, map, points).attainable(good_shape).value();
}

Couplings attainable_shape_slopes(const Domain& domain, const ConstraintMap& map,
                                  const Points& points, double good_shape) {
  const HeldSamples samples(domain, map, points);
  Couplings couplings;
  const HeldSamples::Sum sum = samples.attainable(good_shape);
  if (sum.weight != 0) samples.add_gradient(sum.sample, sum.weight, couplings);
  return couplings;
}

}  // namespace rbfmesh
