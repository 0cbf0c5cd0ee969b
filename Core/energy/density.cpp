#include "Core/energy/density.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/energy/density.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/energy/sample_energy-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

template <int kDim>
void values_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               const Flags& movable, EnergyValue* values, Vec3* gradients) {
  const SampleTable& table = *block.table;
  const V infinity = all(std::numeric_limits<double>::infinity());
  MovedPieces<kDim> pieces(block, state);
  NodeLanes forces(table.node_count);
  std::vector<Lanes> moves(table.node_count);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end);
    bool all_move = true;
    for (Index lane = 0; lane < size; ++lane) {
      const Index* nodes = &block.nodes[static_cast<std::size_t>(first + lane) * table.node_count];
      for (int n = 0; n < table.node_count; ++n)
        all_move &= (moves[n][lane] = movable[nodes[n]]) > 0;
    }
    forces.clear();
    V energy = all(0), least = infinity;
    for (int s = 0; s < table.sample_count; ++s) {
      V mobility = all(all_move ? 1 : 0);
      for (int axis = 0; !all_move && axis < kDim; ++axis) {
        for (const SampleTable::Entry& entry : row(table, s, axis))
          mobility = mobility + load(moves[entry.node]);
      }
      SampleEnergy<kDim> at = pieces.sample(s);
      at.sample.counts = hn::And(at.sample.counts, mobility > all(0));
      at.differentiate(state.model);
      energy = hn::IfThenElse(at.blocked, infinity, energy + at.value());
      least = hn::IfThenElse(at.sample.counts, hn::Min(least, at.sample.determinant), least);
      pieces.add_forces(s, at.sample, at.stress(), forces);
    }
    const Lanes energy_of = store(energy), least_of = store(least);
    for (Index lane = 0; lane < size; ++lane)
      *values++ = {energy_of[lane], least_of[lane], !(least_of[lane] > 0),
                   std::max(-least_of[lane], 0.0)};
    unpack(forces, table.node_count, size, gradients);
  }
}

template <int kDim>
void products_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                 double blend, const Points& direction, Vec3* products) {
  const SampleTable& table = *block.table;
  MovedPieces<kDim> pieces(block, state);
  NodeLanes forces(table.node_count), steps(table.node_count);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end);
    pieces.gather(direction, first, size, steps);
    forces.clear();
    for (int s = 0; s < table.sample_count; ++s) {
      SampleEnergy<kDim> at = pieces.sample(s);
      at.differentiate(state.model);
      const auto change = pieces.slope(steps, s, at.sample);
      pieces.add_forces(s, at.sample, at.hessian(blend).times(at.sample, change), forces);
    }
    unpack(forces, table.node_count, size, products);
  }
}

/// Adds one sample's part of the Hessian to the blocks of all lanes.
template <int kDim>
class BlockSums {
 public:
  explicit BlockSums(const SampleTable& table)
      : table_(table),
        slopes_(table.node_count),
        maps_(table.node_count),
        cofactors_(table.node_count) {}

  /// Of the rows [low, high). Shape of `sums`: blocks x 3 columns.
  HWY_INLINE void add(int s, const Sample<kDim>& sample, const SampleHessian<kDim>& hessian,
                      int low, int high, NodeLanes& sums) {
    find_slopes(s, sample);
    for (const int i : used_) {
      if (i < low || i >= high) continue;
      const V3 g = slopes_.get(i), t = maps_.get(i), c = cofactors_.get(i);
      const V3 with_map = t * hessian.by_map + c * hessian.mixed;
      const V3 with_cofactor = t * hessian.mixed + c * hessian.by_cofactor;
      for (const int j : used_) {
        if (j > i) break;
        const V3 h = slopes_.get(j), u = maps_.get(j), v = cofactors_.get(j), area = cross(g, h);
        V3 w;
        if constexpr (kDim == 2) {
          w = sample.normal * area.z;
        } else {
          w = sample.map[0] * area.x + sample.map[1] * area.y + sample.map[2] * area.z;
        }
        w = w * (hessian.twist * sample.sign);
        const V diagonal = hessian.identity * dot(g, h);
        const int at = 3 * (i * (i + 1) / 2 - low * (low + 1) / 2 + j);
        const auto add_column = [&](int k, V by_map, V by_cofactor, const V3& rest) HWY_ATTR {
          sums.set(at + k,
                   multiply_add(with_map, by_map,
                                multiply_add(with_cofactor, by_cofactor, sums.get(at + k) + rest)));
        };
        add_column(0, u.x, v.x, {diagonal, hn::Neg(w.z), w.y});
        add_column(1, u.y, v.y, {w.z, diagonal, hn::Neg(w.x)});
        add_column(2, u.z, v.z, {hn::Neg(w.y), w.x, diagonal});
      }
    }
  }

 private:
  /// The shape functions' slopes in the reference cell, and those times T and its cofactor.
  HWY_INLINE void find_slopes(int s, const Sample<kDim>& sample) {
    used_.clear();
    slopes_.clear();
    for (int axis = 0; axis < kDim; ++axis) {
      const auto& by = sample.inverse[axis];
      const V3 slope{by[0], by[1], kDim == 3 ? by[kDim - 1] : all(0)};
      for (const SampleTable::Entry& entry : row(table_, s, axis)) {
        slopes_.set(entry.node,
                    multiply_add(slope, all(entry.derivative), slopes_.get(entry.node)));
        used_.push_back(entry.node);
      }
    }
    std::sort(used_.begin(), used_.end());
    used_.erase(std::unique(used_.begin(), used_.end()), used_.end());
    for (const int node : used_) {
      const V3 g = slopes_.get(node);
      V3 map = sample.map[0] * g.x + sample.map[1] * g.y;
      V3 cofactor = sample.cofactor(0) * g.x + sample.cofactor(1) * g.y;
      if constexpr (kDim == 3) {
        map = map + sample.map[2] * g.z;
        cofactor = cofactor + sample.cofactor(2) * g.z;
      }
      maps_.set(node, map);
      cofactors_.set(node, cofactor);
    }
  }

  const SampleTable& table_;
  NodeLanes slopes_, maps_, cofactors_;
  std::vector<int> used_;
};

template <int kDim>
void hessians_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                 double blend, Eigen::Matrix3d* blocks) {
  const SampleTable& table = *block.table;
  const int n = table.node_count,
            rows = std::clamp(1024 / n, 1, n);  // at a time, to stay in the cache
  const auto before = [](int i) { return static_cast<std::size_t>(i) * (i + 1) / 2; };
  MovedPieces<kDim> pieces(block, state);
  BlockSums<kDim> adder(table);
  NodeLanes sums(3 * static_cast<int>(before(n) - before(n - rows)));
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end);
    for (int low = 0; low < n; low += rows) {
      const int high = std::min(low + rows, n);
      sums.clear();
      for (int s = 0; s < table.sample_count; ++s) {
        SampleEnergy<kDim> at = pieces.sample(s);
        at.differentiate(state.model);
        adder.add(s, at.sample, at.hessian(blend), low, high, sums);
      }
      for (Index lane = 0; lane < size; ++lane) {
        Eigen::Matrix3d* out = blocks + (first - begin + lane) * before(n) + before(low);
        for (int k = 0; k < 3 * static_cast<int>(before(high) - before(low)); ++k)
          out[k / 3].col(k % 3) = sums.at(k, lane);
      }
    }
  }
}

void values_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               const Flags& movable, EnergyValue* values, Vec3* gradients) {
  const auto run = block.table->dimension == 2 ? values_in<2> : values_in<3>;
  run(block, begin, end, state, movable, values, gradients);
}

void products_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                 double blend, const Points& direction, Vec3* products) {
  const auto run = block.table->dimension == 2 ? products_in<2> : products_in<3>;
  run(block, begin, end, state, blend, direction, products);
}

void hessians_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                 double blend, Eigen::Matrix3d* blocks) {
  const auto run = block.table->dimension == 2 ? hessians_in<2> : hessians_in<3>;
  run(block, begin, end, state, blend, blocks);
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(values_of);
HWY_EXPORT(products_of);
HWY_EXPORT(hessians_of);

void piece_values(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                  const Flags& movable, EnergyValue* values, Vec3* gradients) {
  HWY_DYNAMIC_DISPATCH(values_of)(block, begin, end, state, movable, values, gradients);
}

void piece_products(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                    double blend, const Points& direction, Vec3* products) {
  HWY_DYNAMIC_DISPATCH(products_of)(block, begin, end, state, blend, direction, products);
}

void piece_hessians(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                    double blend, Eigen::Matrix3d* blocks) {
  HWY_DYNAMIC_DISPATCH(hessians_of)(block, begin, end, state, blend, blocks);
}

}  // namespace rbfmesh
#endif
