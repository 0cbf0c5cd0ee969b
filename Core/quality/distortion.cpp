#include "Core/quality/distortion.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/quality/distortion.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/quality/piece_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <int kDim>
void measure_in(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                double* mean_ratios, double* stretches) {
  PieceLanes<kDim> pieces(block, state);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end, nullptr);
    // D |D| / |T|^(2d) orders samples as the mean ratio does, and needs no root.
    V least = all(kInfinity), squares = all(0), samples = all(0);
    for (int s = 0; s < block.table->sample_count; ++s) {
      const Sample<kDim> sample = pieces.sample(s);
      const V norm = sample.squared_norm, d = sample.determinant;
      const V order = d * hn::Abs(d) / (kDim == 2 ? norm * norm : norm * norm * norm);
      const V sound = hn::IfThenElseZero(hn::Abs(order) < all(1), order);  // not for 0 / 0
      least = hn::IfThenElse(sample.counts, hn::Min(least, sound), least);
      squares = squares + hn::IfThenElseZero(sample.counts, norm);
      samples = samples + hn::IfThenElseZero(sample.counts, all(kDim));
    }
    const V magnitude = hn::Min(hn::Max(hn::Abs(least), all(1e-300)), all(1));
    const V root = hn::Min(all(kDim) * hn::Sqrt(two_over_dimension<kDim>(magnitude)), all(1));
    const V ratio = hn::IfThenZeroElse(least == all(0), hn::CopySign(root, least));
    const Lanes ratios = store(hn::IfThenElse(samples > all(0), ratio, all(kInfinity)));
    std::copy_n(ratios.begin(), size, mean_ratios + (first - begin));
    const Lanes roots = store(hn::Sqrt(squares / hn::Max(samples, all(1))));
    std::copy_n(roots.begin(), size, stretches + (first - begin));
  }
}

void measure(const PieceBlock& block, Index begin, Index end, const Configuration& state,
             double* mean_ratios, double* stretches) {
  const auto run = block.table->dimension == 2 ? measure_in<2> : measure_in<3>;
  run(block, begin, end, state, mean_ratios, stretches);
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(measure);

void measure_pieces(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                    double* mean_ratios, double* stretches) {
  HWY_DYNAMIC_DISPATCH(measure)(block, begin, end, state, mean_ratios, stretches);
}

}  // namespace rbfmesh
#endif
