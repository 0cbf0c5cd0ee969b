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

template <int kDim>
HWY_INLINE V inner(const Columns<kDim>& a, const Columns<kDim>& b) {
  V sum = dot(a[0], b[0]);
  for (int k = 1; k < kDim; ++k) sum = sum + dot(a[k], b[k]);
  return sum;
}

/// The rates of one sample's stress. T, T_start and the test function's slope all go as one over
/// the cell's size, and the regularisation's weight as 1 / (d + |T_start|^2).
template <int kDim>
struct StressRates {
  HWY_INLINE StressRates(SampleEnergy<kDim> at, const EnergyModel& model)
      : twice_weight(all(0)), offset(at.offset) {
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
      by[2][k] = (at.sample.map[k] * at.by_norm + at.sample.cofactor(k) * at.by_determinant) *
                 at.slope_by_good;
      weight_slope[k] = weight_slope[k] * rate;
    }
  }

  /// The change of stress for a `change` of T_start is -2 t (change + out (in : change)), with `in`
  /// the slope of the weight's logarithm and `out` the offset. The transpose swaps those two.
  HWY_INLINE Columns<kDim> by_start(const Columns<kDim>& change, const Columns<kDim>& in,
                                    const Columns<kDim>& out) const {
    const V along = inner<kDim>(in, change);
    Columns<kDim> result;
    for (int k = 0; k < kDim; ++k)
      result[k] = multiply_add(out[k], along, change[k]) * hn::Neg(twice_weight);
    return result;
  }

  V twice_weight;
  Columns<kDim> offset, weight_slope;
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
      Columns<kDim> stress =
          rates.by_start(pieces.slope(steps, s, at.sample), rates.weight_slope, rates.offset);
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
      pieces.add_forces(s, at.sample, rates.by_start(test, rates.offset, rates.weight_slope),
                        forces);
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
      const Sample<kDim> at = pieces.sample(s).sample;
      const V volume = hn::Max(hn::Abs(at.determinant), all(1e-100)),
              per_norm = all(1) / (at.squared_norm + all(1e-100));
      const V magnitude = all(kDim) * two_over_dimension<kDim>(volume) * per_norm;
      const V shape = hn::CopySign(magnitude, at.determinant);
      const M is_worse = hn::And(at.counts, shape < least);
      if (hn::AllFalse(Tag(), is_worse)) continue;
      least = hn::IfThenElse(is_worse, shape, least);
      const V worse = hn::IfThenElseZero(is_worse, all(1));
      for (int n = 0; n < table.node_count; ++n) slopes.set(n, slopes.get(n) * (all(1) - worse));
      Columns<kDim> slope;
      for (int k = 0; k < kDim; ++k) {
        slope[k] = (at.cofactor(k) * (all(2.0 / kDim) * magnitude / volume) -
                    at.map[k] * (all(2) * shape * per_norm)) *
                   worse;
      }
      pieces.add_forces(s, at, slope, slopes);
    }
    shapes = std::copy_n(store(least).begin(), size, shapes);
    unpack(slopes, table.node_count, size, gradients);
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
