#include "Core/energy/parameter_forces.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/energy/parameter_forces.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/energy/sample_energy-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

/// The rates of one sample's stress. T, T_start and the test function's slope all go as one over
/// the cell's size, and the regularisation's weight as 1 / (d + |T_start|^2).
template <int kDim>
struct StressRates {
  HWY_INLINE StressRates(SampleEnergy<kDim> at, const EnergyModel& model)
      : has_relief(at.has_relief), twice_weight(all(0)), offset(at.offset) {
    at.differentiate(model);
    twice_weight = at.regularization + at.regularization;
    for (int k = 0; k < kDim; ++k) weight_slope[k] = at.sample.map[k] - offset[k];
    const V norm = inner<kDim>(weight_slope, weight_slope), rate = all(2) / (norm + all(kDim));
    const Columns<kDim> stress = at.stress(),
                        pushed = at.hessian(1).times(at.sample, at.sample.map);
    for (int k = 0; k < kDim; ++k) {
      by[0][k] =
          (weight_slope[k] + offset[k] * (rate * norm)) * twice_weight - pushed[k] - stress[k];
      by[1][k] = offset[k] * twice_weight;
      by[2][k] = at.gradient(k) * at.slope_by_good;
    }
    if (has_relief) find_relief_rates(at, model);
    for (int k = 0; k < kDim; ++k) weight_slope[k] = weight_slope[k] * rate;
  }

  /// The change of stress for a `change` of T_start.
  HWY_INLINE Columns<kDim> by_start(const Columns<kDim>& change) const {
    return combine(change, {&weight_slope, &share_slope}, {&offset, &by_share});
  }
  HWY_INLINE Columns<kDim> by_start_transposed(const Columns<kDim>& change) const {
    return combine(change, {&offset, &by_share}, {&weight_slope, &share_slope});
  }

  /// `weight_slope` must still be T_start.
  HWY_INLINE void find_relief_rates(const SampleEnergy<kDim>& at, const EnergyModel& model) {
    Sample<kDim> start = at.sample;
    start.map = weight_slope;
    start.squared_norm = inner<kDim>(start.map, start.map);
    start.determinant = dot(start.map[0], start.cofactor(0));
    share_slope = ReliefShare<kDim>(start, model).log_slope();
    for (int k = 0; k < kDim; ++k) {
      by_share[k] = at.gradient(k) * hn::Neg(at.curvature * at.relief.value) -
                    at.relief.log_slope[k] * (at.slope * at.relief.whole);
    }
  }

  /// -2 t (change + out[0] (in[0] : change)) + out[1] (in[1] : change).
  using Pair = std::array<const Columns<kDim>*, 2>;
  HWY_INLINE Columns<kDim> combine(const Columns<kDim>& change, Pair in, Pair out) const {
    const V along = inner<kDim>(*in[0], change);
    Columns<kDim> result;
    for (int k = 0; k < kDim; ++k) {
      result[k] = multiply_add((*out[0])[k], along, change[k]) * hn::Neg(twice_weight);
      if (has_relief)
        result[k] = multiply_add((*out[1])[k], inner<kDim>(*in[1], change), result[k]);
    }
    return result;
  }

  bool has_relief;
  V twice_weight;
  Columns<kDim> offset;
  // Of the logarithms of the regularisation's weight and of the relief's share, by T_start.
  Columns<kDim> weight_slope, share_slope{};
  Columns<kDim> by_share{};         // the stress's rate by that logarithm
  std::array<Columns<kDim>, 3> by;  // each parameter
};

template <int kDim>
void forces_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               const Points& moves, const Points& changes, Vec3* result) {
  const SampleTable& table = *block.table;
  MovedPieces<kDim> pieces(block, state);
  NodeLanes forces(table.node_count), steps(table.node_count), of_cells(1);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end);
    pieces.gather(moves, first, size, steps);
    for (Index lane = 0; lane < kLanes; ++lane)
      of_cells.put(0, lane, changes[block.cells[first + std::min(lane, size - 1)]]);
    const V3 change = of_cells.get(0);
    forces.clear();
    for (int s = 0; s < table.sample_count; ++s) {
      const SampleEnergy<kDim> at = pieces.sample(s);
      const StressRates<kDim> rates(at, state.model);
      Columns<kDim> stress = rates.by_start(pieces.slope(steps, s, at.sample));
      for (int k = 0; k < kDim; ++k) {
        stress[k] = stress[k] + rates.by[0][k] * change.x + rates.by[1][k] * change.y +
                    rates.by[2][k] * change.z;
      }
      pieces.add_forces(s, at.sample, stress, forces);
    }
    unpack(forces, table.node_count, size, result);
  }
}

template <int kDim>
void gradients_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                  const Points& weights, Vec3* by_moves, Vec3* by_changes) {
  const SampleTable& table = *block.table;
  MovedPieces<kDim> pieces(block, state);
  NodeLanes forces(table.node_count), steps(table.node_count), of_cells(1);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end);
    pieces.gather(weights, first, size, steps);
    forces.clear();
    of_cells.clear();
    for (int s = 0; s < table.sample_count; ++s) {
      const SampleEnergy<kDim> at = pieces.sample(s);
      const StressRates<kDim> rates(at, state.model);
      const Columns<kDim> test = pieces.slope(steps, s, at.sample);
      pieces.add_forces(s, at.sample, rates.by_start_transposed(test), forces);
      of_cells.set(
          0, of_cells.get(0) + V3{inner<kDim>(rates.by[0], test), inner<kDim>(rates.by[1], test),
                                  inner<kDim>(rates.by[2], test)});
    }
    unpack(forces, table.node_count, size, by_moves);
    unpack(of_cells, 1, size, by_changes);
  }
}

template <int kDim>
void shapes_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               double* shapes, Vec3* gradients) {
  const SampleTable& table = *block.table;
  MovedPieces<kDim> pieces(block, state);
  NodeLanes slopes(table.node_count);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end);
    slopes.clear();
    V least = all(2);
    for (int s = 0; s < table.sample_count; ++s) {
      const SampleEnergy<kDim> moved = pieces.sample(s);
      const Sample<kDim>& at = moved.sample;
      const V volume = hn::Max(hn::Abs(at.determinant), all(1e-100)),
              per_norm = all(1) / (at.squared_norm + all(1e-100));
      const V magnitude = all(kDim) * two_over_dimension<kDim>(volume) * per_norm;
      const V ratio = hn::CopySign(magnitude, at.determinant);
      StretchRelief<kDim> relief;
      V gain = all(1);  // the shape over the mean ratio
      if (moved.has_relief) {
        relief = {at, moved.relief_share, 0};
        gain = all(1) / hn::NegMulAdd(hn::Max(ratio, all(0)), relief.value, all(1));
      }
      const V shape = ratio * gain;
      const M is_worse = hn::And(at.counts, shape < least);
      if (hn::AllFalse(Tag(), is_worse)) continue;
      least = hn::IfThenElse(is_worse, shape, least);
      if (gradients == nullptr) continue;
      const V worse = hn::IfThenElseZero(is_worse, all(1));
      for (int n = 0; n < table.node_count; ++n) slopes.set(n, slopes.get(n) * (all(1) - worse));
      Columns<kDim> slope, fading{};
      if (moved.has_relief) fading = ReliefShare<kDim>(at, state.model).log_slope();
      for (int k = 0; k < kDim; ++k) {
        slope[k] = at.cofactor(k) * (all(2.0 / kDim) * magnitude / volume) -
                   at.map[k] * (all(2) * ratio * per_norm);
        if (moved.has_relief) {
          slope[k] = multiply_add(relief.log_slope[k] * relief.whole + fading[k] * relief.value,
                                  ratio * hn::Max(ratio, all(0)), slope[k]);
        }
        slope[k] = slope[k] * (worse * gain * gain);
      }
      pieces.add_forces(s, at, slope, slopes);
    }
    shapes = std::copy_n(store(least).begin(), size, shapes);
    if (gradients != nullptr) unpack(slopes, table.node_count, size, gradients);
  }
}

void forces_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               const Points& moves, const Points& changes, Vec3* forces) {
  const auto run = block.table->dimension == 2 ? forces_in<2> : forces_in<3>;
  run(block, begin, end, state, moves, changes, forces);
}

void gradients_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                  const Points& weights, Vec3* by_moves, Vec3* by_changes) {
  const auto run = block.table->dimension == 2 ? gradients_in<2> : gradients_in<3>;
  run(block, begin, end, state, weights, by_moves, by_changes);
}

void shapes_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               double* shapes, Vec3* gradients) {
  const auto run = block.table->dimension == 2 ? shapes_in<2> : shapes_in<3>;
  run(block, begin, end, state, shapes, gradients);
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(forces_of);
HWY_EXPORT(gradients_of);
HWY_EXPORT(shapes_of);

void parameter_forces(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                      const Points& moves, const Points& changes, Vec3* forces) {
  HWY_DYNAMIC_DISPATCH(forces_of)(block, begin, end, state, moves, changes, forces);
}

void parameter_gradients(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                         const Points& weights, Vec3* by_moves, Vec3* by_changes) {
  HWY_DYNAMIC_DISPATCH(gradients_of)(block, begin, end, state, weights, by_moves, by_changes);
}

void shape_gradients(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                     double* shapes, Vec3* gradients) {
  HWY_DYNAMIC_DISPATCH(shapes_of)(block, begin, end, state, shapes, gradients);
}

}  // namespace rbfmesh
#endif
