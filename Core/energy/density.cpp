#include "Core/energy/density.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/energy/coupling.h"
#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/energy/density.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/energy/sample_energy-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

/// The first piece from `first` on that is `chosen`, whose flags start at `begin`.
HWY_INLINE Index next_chosen(const std::uint8_t* chosen, Index begin, Index first, Index end) {
  while (first < end && chosen[first - begin] == 0) ++first;
  return first;
}

template <int kDim>
void values_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               const Flags& movable, EnergyValue* values, Vec3* gradients, std::uint8_t* is_poor) {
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
    V energy = all(0), least = infinity, slopes = all(0);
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
      slopes = slopes + at.slope;
      least = hn::IfThenElse(at.sample.counts, hn::Min(least, at.sample.determinant), least);
      pieces.add_forces(s, at.sample, at.stress(), forces);
    }
    const Lanes energy_of = store(energy), least_of = store(least), slopes_of = store(slopes);
    for (Index lane = 0; lane < size; ++lane) {
      *values++ = {energy_of[lane], least_of[lane], !(least_of[lane] > 0),
                   std::max(-least_of[lane], 0.0)};
      *is_poor++ = slopes_of[lane] != 0;
    }
    unpack(forces, table.node_count, size, gradients);
  }
}

template <int kDim>
void products_in(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                 const PieceState& state, const HessianMix& mix, const Points& direction,
                 Vec3* products) {
  const SampleTable& table = *block.table;
  MovedPieces<kDim> pieces(block, state);
  NodeLanes forces(table.node_count), steps(table.node_count);
  for (Index first = begin; (first = next_chosen(chosen, begin, first, end)) < end;
       first += kLanes) {
    const Index size = pieces.load(first, end, mix.damping);
    pieces.gather(direction, first, size, steps);
    forces.clear();
    for (int s = 0; s < table.sample_count; ++s) {
      SampleEnergy<kDim> at = pieces.sample(s);
      at.differentiate(state.model);
      const auto change = pieces.slope(steps, s, at.sample);
      pieces.add_forces(s, at.sample, at.hessian(mix.blend).times(at.sample, change), forces);
    }
    Vec3* out = products + static_cast<std::size_t>(first - begin) * table.node_count;
    unpack(forces, table.node_count, size, out);
  }
}

/// The slopes of the shape functions at one sample, in the reference cell.
template <int kDim>
class ShapeSlopes {
 public:
  explicit ShapeSlopes(const SampleTable& table)
      : table_(table), slopes_(table.node_count), used_(sample_nodes(table)) {}

  /// Returns the nodes that have one, in increasing order.
  HWY_INLINE Span<Index> find(int s, const Sample<kDim>& sample) {
    for (const Index node : used_[s]) slopes_.set(node, {all(0), all(0), all(0)});
    for (int axis = 0; axis < kDim; ++axis) {
      const auto& by = sample.inverse[axis];
      const V3 slope{by[0], by[1], kDim == 3 ? by[kDim - 1] : all(0)};
      for (const SampleTable::Entry& entry : row(table_, s, axis)) {
        slopes_.set(entry.node,
                    multiply_add(slope, all(entry.derivative), slopes_.get(entry.node)));
      }
    }
    return used_[s];
  }
  HWY_INLINE V3 get(int node) const { return slopes_.get(node); }

 private:
  const SampleTable& table_;
  NodeLanes slopes_;
  Lists used_;  // by each sample
};

/// Adds one sample's part of the Hessian to the blocks of all lanes.
template <int kDim>
class BlockSums {
 public:
  explicit BlockSums(const SampleTable& table)
      : slopes_(table), maps_(table.node_count), cofactors_(table.node_count) {}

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
      if (hessian.relief.of != nullptr)
        add_relief(i, hessian.relief, 3 * (i * (i + 1) / 2 - low * (low + 1) / 2), sums);
    }
  }

 private:
  /// For the row of node `i`, which starts `at` that place in `sums`.
  HWY_INLINE void add_relief(int i, const ReliefHessian<kDim>& relief, int at,
                             NodeLanes& sums) const {
    for (const int j : used_) {
      if (j > i) break;
      const Columns<3> block = relief.block(slopes_.get(i), slopes_.get(j));
      for (int k = 0; k < 3; ++k) sums.set(at + 3 * j + k, sums.get(at + 3 * j + k) + block[k]);
    }
  }

  /// The shape functions' slopes, and those times T and its cofactor.
  HWY_INLINE void find_slopes(int s, const Sample<kDim>& sample) {
    used_ = slopes_.find(s, sample);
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

  ShapeSlopes<kDim> slopes_;
  NodeLanes maps_, cofactors_;
  Span<Index> used_;
};

template <int kDim>
void hessians_in(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                 const PieceState& state, const HessianMix& mix, Eigen::Matrix3d* blocks) {
  const SampleTable& table = *block.table;
  const int n = table.node_count,
            rows = std::clamp(1024 / n, 1, n);  // at a time, to stay in the cache
  const auto before = [](int i) { return static_cast<std::size_t>(i) * (i + 1) / 2; };
  MovedPieces<kDim> pieces(block, state);
  BlockSums<kDim> adder(table);
  NodeLanes sums(3 * static_cast<int>(before(n) - before(n - rows)));
  for (Index first = begin; (first = next_chosen(chosen, begin, first, end)) < end;
       first += kLanes) {
    const Index size = pieces.load(first, end, mix.damping);
    for (int low = 0; low < n; low += rows) {
      const int high = std::min(low + rows, n);
      sums.clear();
      for (int s = 0; s < table.sample_count; ++s) {
        SampleEnergy<kDim> at = pieces.sample(s);
        at.differentiate(state.model);
        adder.add(s, at.sample, at.hessian(mix.blend), low, high, sums);
      }
      for (Index lane = 0; lane < size; ++lane) {
        if (chosen[first - begin + lane] == 0) continue;
        Eigen::Matrix3d* out = blocks + (first - begin + lane) * before(n) + before(low);
        for (int k = 0; k < 3 * static_cast<int>(before(high) - before(low)); ++k)
          out[k / 3].col(k % 3) = sums.at(k, lane);
      }
    }
  }
}

template <int kDim>
void laplacians_in(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                   double* entries) {
  const SampleTable& table = *block.table;
  const V share = all(2 * piece_share(table) / table.sample_count);
  PieceLanes<kDim> pieces(block, state.start);
  ShapeSlopes<kDim> slopes(table);
  std::vector<Lanes> sums(table.node_count * (table.node_count + 1) / 2);
  for (Index first = begin; first < end; first += kLanes) {
    const Index size = pieces.load(first, end, &state.sizes);
    std::fill(sums.begin(), sums.end(), Lanes{});
    for (int s = 0; s < table.sample_count; ++s) {
      const Sample<kDim> sample = pieces.sample(s);
      const V weight = hn::IfThenElseZero(sample.counts, share * regularization_factor(sample));
      const Span<Index> used = slopes.find(s, sample);
      for (const Index i : used) {
        const V3 pull = slopes.get(i) * weight;
        for (const Index j : used) {
          if (j > i) break;
          Lanes& sum = sums[i * (i + 1) / 2 + j];
          sum = store(load(sum) + dot(pull, slopes.get(j)));
        }
      }
    }
    for (Index lane = 0; lane < size; ++lane) {
      for (const Lanes& sum : sums) *entries++ = sum[lane];
    }
  }
}

void values_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
               const Flags& movable, EnergyValue* values, Vec3* gradients, std::uint8_t* is_poor) {
  const auto run = block.table->dimension == 2 ? values_in<2> : values_in<3>;
  run(block, begin, end, state, movable, values, gradients, is_poor);
}

void products_of(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                 const PieceState& state, const HessianMix& mix, const Points& direction,
                 Vec3* products) {
  const auto run = block.table->dimension == 2 ? products_in<2> : products_in<3>;
  run(block, begin, end, chosen, state, mix, direction, products);
}

void hessians_of(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                 const PieceState& state, const HessianMix& mix, Eigen::Matrix3d* blocks) {
  const auto run = block.table->dimension == 2 ? hessians_in<2> : hessians_in<3>;
  run(block, begin, end, chosen, state, mix, blocks);
}

void laplacians_of(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                   double* entries) {
  const auto run = block.table->dimension == 2 ? laplacians_in<2> : laplacians_in<3>;
  run(block, begin, end, state, entries);
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(values_of);
HWY_EXPORT(products_of);
HWY_EXPORT(hessians_of);
HWY_EXPORT(laplacians_of);

void piece_values(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                  const Flags& movable, EnergyValue* values, Vec3* gradients,
                  std::uint8_t* is_poor) {
  HWY_DYNAMIC_DISPATCH(values_of)(block, begin, end, state, movable, values, gradients, is_poor);
}

void piece_products(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                    const PieceState& state, const HessianMix& mix, const Points& direction,
                    Vec3* products) {
  HWY_DYNAMIC_DISPATCH(products_of)(block, begin, end, chosen, state, mix, direction, products);
}

void piece_hessians(const PieceBlock& block, Index begin, Index end, const std::uint8_t* chosen,
                    const PieceState& state, const HessianMix& mix, Eigen::Matrix3d* blocks) {
  HWY_DYNAMIC_DISPATCH(hessians_of)(block, begin, end, chosen, state, mix, blocks);
}

void piece_laplacians(const PieceBlock& block, Index begin, Index end, const PieceState& state,
                      double* entries) {
  HWY_DYNAMIC_DISPATCH(laplacians_of)(block, begin, end, state, entries);
}

}  // namespace rbfmesh
#endif
