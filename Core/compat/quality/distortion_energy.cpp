// The parts of quality/distortion.h that only the optimiser of release 0.1 uses.
#include "Core/quality/distortion.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/compat/quality/distortion_energy.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/quality/piece_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The density at one sample, and its derivatives.
template <int kDim>
struct Response {
  HWY_INLINE Response(const Sample<kDim>& sample, const Density& density) {
    const V d = sample.determinant, epsilon2 = all(density.epsilon * density.epsilon);
    const V root = hn::Sqrt(hn::MulAdd(d, d, epsilon2));
    // Written so that nothing cancels where D is negative.
    const V half_sum = all(0.5) * (root + hn::Abs(d));
    const V chi = hn::IfThenElse(d > all(0), half_sum, all(0.25) * epsilon2 / half_sum);
    blocked = hn::And(sample.counts, hn::Not(chi > all(1e-100)));
    const M usable = hn::AndNot(blocked, sample.counts);
    const V inverse = all(1) / hn::IfThenElse(usable, chi, all(1));
    const V shape_factor = all((1 - density.theta) / kDim) * two_over_dimension<kDim>(inverse);
    const V shape = shape_factor * sample.squared_norm;
    const V volume = all(density.theta / 2) * hn::MulAdd(d, d, all(1)) * inverse;
    distortion = hn::IfThenElse(usable, shape + volume, all(1));
    by_norm = hn::IfThenElseZero(usable, all(2) * shape_factor);
    by_determinant = hn::IfThenElseZero(
        usable, all(density.theta) * d * inverse - (all(2.0 / kDim) * shape + volume) / root);

    const V excess = (distortion - all(1)) * all(1 / density.unit);
    value = all(density.slope) * excess;
    slope = all(density.slope / density.unit);
    curvature = all(0);
    if (density.power < 2) return;
    const V positive = hn::Min(hn::Max(excess, all(1e-4)), all(1e4));
    const V lower = integer_power(positive, density.power - 2);
    const M active = excess > all(0);
    value = value + hn::IfThenElseZero(active, lower * excess * excess * all(1.0 / density.power));
    slope = slope + hn::IfThenElseZero(active, lower * excess * all(1 / density.unit));
    curvature = lower * all((density.power - 1) / (density.unit * density.unit));
  }

  /// df/dT along one of the reference's axes.
  HWY_INLINE V3 gradient(const Sample<kDim>& sample, int axis) const {
    return sample.map[axis] * by_norm + sample.cofactor(axis) * by_determinant;
  }

  M blocked;
  V distortion, by_norm, by_determinant;  // f, and df/dT = by_norm T + by_determinant dD/dT
  V value, slope, curvature;              // the density, and its derivatives by f
};

template <int kDim>
void gradients_in(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                  const std::vector<double>& sizes, const Density& density, PieceEnergy* energies,
                  Vec3* gradients) {
  const SampleTable& table = *block.table;
  PieceLanes<kDim> pieces(block, state);
  NodeLanes forces(table.node_count);
  const V share = all(piece_share(table) / table.sample_count);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end, &sizes);
    forces.clear();
    V energy = all(0), least = all(kInfinity), worst = all(0);
    for (int s = 0; s < table.sample_count; ++s) {
      const Sample<kDim> sample = pieces.sample(s);
      const Response<kDim> response(sample, density);
      energy = hn::IfThenElse(response.blocked, all(kInfinity), energy + share * response.value);
      least = hn::IfThenElse(sample.counts, hn::Min(least, sample.determinant), least);
      worst = hn::Max(worst, response.distortion);
      std::array<V3, kDim> stress;
      for (int k = 0; k < kDim; ++k) {
        stress[k] = response.gradient(sample, k) * (share * response.slope);
      }
      for (int axis = 0; axis < kDim; ++axis) {
        V3 pull = stress[0] * sample.inverse[axis][0];
        for (int k = 1; k < kDim; ++k) pull = pull + stress[k] * sample.inverse[axis][k];
        for (const SampleTable::Entry& entry : row(table, s, axis)) {
          forces.set(entry.node, forces.get(entry.node) + pull * all(entry.derivative));
        }
      }
    }
    const Lanes energy_of = store(energy), least_of = store(least), worst_of = store(worst);
    for (Index lane = 0; lane < size; ++lane) {
      *energies++ = {energy_of[lane], least_of[lane], worst_of[lane]};
      for (int node = 0; node < table.node_count; ++node) *gradients++ = forces.at(node, lane);
    }
  }
}

template <int kDim>
void stiffnesses_in(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                    const std::vector<double>& sizes, const Density& density, double* matrices) {
  const SampleTable& table = *block.table;
  const std::size_t n = table.node_count;
  PieceLanes<kDim> pieces(block, state);
  NodeLanes slopes(table.node_count);  // of the shape functions, in the reference cell
  std::vector<Lanes> matrix(n * n);
  std::vector<int> used;
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end, &sizes);
    std::fill(matrix.begin(), matrix.end(), Lanes{});
    for (int s = 0; s < table.sample_count; ++s) {
      const Sample<kDim> sample = pieces.sample(s);
      const Response<kDim> response(sample, density);
      V steepness = all(0);
      for (int k = 0; k < kDim; ++k) steepness = steepness + squared(response.gradient(sample, k));
      const V bend = response.curvature + all(2) * response.slope / response.distortion;
      const V weight = all(piece_share(table) / table.sample_count) *
                       (response.slope * response.by_norm + bend * steepness * all(1.0 / kDim));
      used.clear();
      slopes.clear();
      for (int axis = 0; axis < kDim; ++axis) {
        const auto& by = sample.inverse[axis];
        const V3 slope{by[0], by[1], kDim == 3 ? by[kDim - 1] : all(0)};
        for (const SampleTable::Entry& entry : row(table, s, axis)) {
          slopes.set(entry.node, slopes.get(entry.node) + slope * all(entry.derivative));
          used.push_back(entry.node);
        }
      }
      std::sort(used.begin(), used.end());
      used.erase(std::unique(used.begin(), used.end()), used.end());
      for (std::size_t i = 0; i < used.size(); ++i) {
        const V3 weighted = slopes.get(used[i]) * weight;
        for (std::size_t j = 0; j <= i; ++j) {
          Lanes& entry = matrix[used[i] * n + used[j]];
          entry = store(load(entry) + dot(weighted, slopes.get(used[j])));
        }
      }
    }
    for (Index lane = 0; lane < size; ++lane) {
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j) {
          *matrices++ = matrix[std::max(i, j) * n + std::min(i, j)][lane];
        }
      }
    }
  }
}

void differentiate(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                   const std::vector<double>& sizes, const Density& density, PieceEnergy* energies,
                   Vec3* gradients) {
  const auto run = block.table->dimension == 2 ? gradients_in<2> : gradients_in<3>;
  run(block, begin, end, state, sizes, density, energies, gradients);
}

void stiffen(const PieceBlock& block, Index begin, Index end, const Configuration& state,
             const std::vector<double>& sizes, const Density& density, double* matrices) {
  const auto run = block.table->dimension == 2 ? stiffnesses_in<2> : stiffnesses_in<3>;
  run(block, begin, end, state, sizes, density, matrices);
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(differentiate);
HWY_EXPORT(stiffen);

void piece_gradients(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                     const std::vector<double>& sizes, const Density& density,
                     PieceEnergy* energies, Vec3* gradients) {
  HWY_DYNAMIC_DISPATCH(differentiate)
  (block, begin, end, state, sizes, density, energies, gradients);
}

void piece_stiffnesses(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                       const std::vector<double>& sizes, const Density& density, double* matrices) {
  HWY_DYNAMIC_DISPATCH(stiffen)(block, begin, end, state, sizes, density, matrices);
}

}  // namespace rbfmesh
#endif
