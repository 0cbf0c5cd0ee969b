// The map T = J J_ref^-1 at the samples of several pieces at once, one piece in each lane.
// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(RBFMESH_PIECE_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef RBFMESH_PIECE_LANES_INL_H_
#undef RBFMESH_PIECE_LANES_INL_H_
#else
#define RBFMESH_PIECE_LANES_INL_H_
#endif

#include <Eigen/Geometry>
#include <algorithm>

#include "Core/quality/distortion.h"
#include "Core/support/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

/// x^(2/d) for positive x.
template <int kDim>
HWY_INLINE V two_over_dimension(V x) {
  return kDim == 2 ? x : hn::Exp(Tag(), all(2.0 / 3) * hn::Log(Tag(), x));
}

HWY_INLINE V integer_power(V base, int exponent) {
  V result = all(1);
  for (; exponent > 0; exponent /= 2, base = base * base) {
    if (exponent % 2 == 1) result = result * base;
  }
  return result;
}

HWY_INLINE Span<SampleTable::Entry> row(const SampleTable& table, int sample, int axis) {
  const int at = sample * table.dimension + axis;
  return {&table.entries[table.starts[at]],
          static_cast<std::size_t>(table.starts[at + 1] - table.starts[at])};
}

/// The weight of a piece against that of a whole cell.
HWY_INLINE double piece_share(const SampleTable& table) {
  return !table.regular_nodes.empty() ? 1 : table.dimension == 2 ? 1.0 / 4 : 1.0 / 24;
}

/// A vector for each node, in each lane.
class NodeLanes {
 public:
  explicit NodeLanes(int nodes) : values_(nodes) {}

  HWY_INLINE V3 get(int node) const {
    const Node& v = values_[node];
    return {load(v.x), load(v.y), load(v.z)};
  }
  HWY_INLINE void set(int node, const V3& value) {
    hn::StoreU(value.x, Tag(), values_[node].x.data());
    hn::StoreU(value.y, Tag(), values_[node].y.data());
    hn::StoreU(value.z, Tag(), values_[node].z.data());
  }
  HWY_INLINE Vec3 at(int node, Index lane) const {
    const Node& v = values_[node];
    return {v.x[lane], v.y[lane], v.z[lane]};
  }
  HWY_INLINE void put(int node, Index lane, const Vec3& value) {
    values_[node].x[lane] = value.x();
    values_[node].y[lane] = value.y();
    values_[node].z[lane] = value.z();
  }
  HWY_INLINE void clear() {
    for (int node = 0; node < count(values_); ++node) set(node, {all(0), all(0), all(0)});
  }
  /// Makes the vectors relative to the first, so that a thin cell far out keeps its digits.
  HWY_INLINE void centre() {
    const V3 first = get(0);
    for (int node = 0; node < count(values_); ++node) set(node, get(node) - first);
  }
  HWY_INLINE V3 derivative(Span<SampleTable::Entry> entries) const {
    V3 sum{all(0), all(0), all(0)};
    for (const auto& entry : entries)
      sum = multiply_add(get(entry.node), all(entry.derivative), sum);
    return sum;
  }

 private:
  struct alignas(64) Node {
    Lanes x, y, z;
  };
  std::vector<Node> values_;
};

template <int kDim>
struct Sample {
  std::array<std::array<V, kDim>, kDim> inverse;  // J_ref^-1, by rows, over the cell's size
  std::array<V3, kDim> map;                       // T, by columns
  V3 normal;                                      // of a 2D cell
  V sign;                                         // D = sign det T
  V squared_norm, determinant;
  M counts;

  /// dD/dT, by columns.
  HWY_INLINE V3 cofactor(int k) const {
    if constexpr (kDim == 2) {
      return (k == 0 ? cross(map[1], normal) : cross(normal, map[0])) * sign;
    } else {
      return cross(map[(k + 1) % 3], map[(k + 2) % 3]) * sign;
    }
  }
};

template <int kDim>
class PieceLanes {
 public:
  PieceLanes(const PieceBlock& block, const Configuration& state)
      : block_(block),
        table_(*block.table),
        state_(state),
        regular_(state.reference == Reference::Regular && !table_.regular_nodes.empty()),
        reference_(table_.node_count),
        current_(table_.node_count),
        normals_(1) {
    if (!regular_) return;
    for (int n = 0; n < table_.node_count; ++n) reference_.set(n, all(table_.regular_nodes[n]));
  }

  /// Takes up the pieces from `first`, and returns how many there are. Spare lanes repeat the last.
  HWY_INLINE Index load(Index first, Index end, const std::vector<double>* sizes) {
    const Index size = std::min(kLanes, end - first);
    const bool has_own = !block_.references.empty();
    for (Index lane = 0; lane < kLanes; ++lane) {
      const std::size_t piece = first + std::min(lane, size - 1);
      const Index cell = block_.cells[piece];
      const Index* nodes = &block_.nodes[piece * table_.node_count];
      for (int n = 0; n < table_.node_count; ++n) {
        current_.put(n, lane, state_.current[nodes[n]]);
        if (!regular_)
          reference_.put(
              n, lane,
              has_own ? block_.references[piece * table_.node_count + n] : state_.rest[nodes[n]]);
      }
      signs_[lane] = state_.orientation.signs[cell];
      scales_[lane] = sizes != nullptr ? 1 / (*sizes)[cell] : 1;
      if (kDim == 2) normals_.put(0, lane, state_.orientation.normal(cell));
    }
    current_.centre();
    if (!regular_) reference_.centre();
    if constexpr (kDim == 2) {
      if (table_.regular_nodes.empty() && !has_own) keep_rest_signs(first, size);
    }
    return size;
  }

  HWY_INLINE Sample<kDim> sample(int s) const {
    std::array<V3, kDim> from, to;
    for (int axis = 0; axis < kDim; ++axis) {
      from[axis] = reference_.derivative(row(table_, s, axis));
      to[axis] = current_.derivative(row(table_, s, axis));
    }
    Sample<kDim> sample;
    sample.sign = HWY_NAMESPACE::load(signs_);
    invert(from, sample);
    sample.squared_norm = all(0);
    for (int k = 0; k < kDim; ++k) {
      sample.map[k] = to[0] * sample.inverse[0][k];
      for (int axis = 1; axis < kDim; ++axis) {
        sample.map[k] = multiply_add(to[axis], sample.inverse[axis][k], sample.map[k]);
      }
      sample.squared_norm = sample.squared_norm + squared(sample.map[k]);
    }
    if constexpr (kDim == 2) {
      if (!state_.orientation.plane_normal) follow_surface(sample);
    }
    sample.determinant = dot(sample.map[0], sample.cofactor(0));
    return sample;
  }

 private:
  /// A curved cell of a shell has a normal of its own at each sample. Where that lies across the
  /// cell's, the sample is all but folded, and the cell's says more.
  HWY_INLINE static void follow_surface(Sample<kDim>& sample) {
    const V3 area = cross(sample.map[0], sample.map[1]);
    const V3 own = area * (all(1) / hn::Sqrt(squared(area) + all(1e-300)));
    const V cosine = dot(own, sample.normal);
    const V share = hn::Min(hn::Max(hn::Abs(cosine) / all(0.3) - all(1), all(0)), all(1));
    const V3 blend =
        multiply_add(own, hn::CopySign(share, cosine), sample.normal * (all(1) - share));
    sample.normal = blend * (all(1) / hn::Sqrt(squared(blend)));
  }

  /// A concave polygon may have pieces that face backwards at rest; they must go on doing so.
  void keep_rest_signs(Index first, Index size) {
    const V3 facing = cross(reference_.get(1), reference_.get(2));
    const Lanes x = store(facing.x), y = store(facing.y), z = store(facing.z);
    for (Index lane = 0; lane < size; ++lane) {
      const Index cell = block_.cells[first + lane];
      Index piece = first + lane;
      while (piece > 0 && block_.cells[piece - 1] == cell) --piece;
      Vec3 area = Vec3::Zero();
      for (; piece < block_.size() && block_.cells[piece] == cell; ++piece) {
        const Index* nodes = &block_.nodes[std::size_t{3} * piece];
        const Points& rest = state_.rest;
        area += (rest[nodes[1]] - rest[nodes[0]]).cross(rest[nodes[2]] - rest[nodes[0]]);
      }
      if (area.dot(Vec3(x[lane], y[lane], z[lane])) < 0) signs_[lane] = -signs_[lane];
    }
  }

  HWY_INLINE void invert(const std::array<V3, kDim>& from, Sample<kDim>& sample) const {
    // The square of a volume over the product of its edges. A corner that is all but straight at
    // rest still counts, or nothing would keep it from folding.
    const V flat = all(1e-26);
    const V scale = HWY_NAMESPACE::load(scales_);
    const M oriented = hn::Abs(sample.sign) > all(0);
    if constexpr (kDim == 2) {
      // In the frame of its first tangent the reference is upper triangular.
      const V area2 = squared(cross(from[0], from[1])), length2 = squared(from[0]);
      sample.counts = hn::And(oriented, area2 > flat * length2 * squared(from[1]));
      const V unit = hn::IfThenElseZero(sample.counts, scale / hn::Sqrt(length2));
      const V per_area = hn::IfThenElseZero(sample.counts, unit / hn::Sqrt(area2));
      sample.inverse[0] = {unit, hn::Neg(dot(from[0], from[1])) * per_area};
      sample.inverse[1] = {all(0), length2 * per_area};
      sample.normal = normals_.get(0);
    } else {
      const std::array<V3, 3> rows{cross(from[1], from[2]), cross(from[2], from[0]),
                                   cross(from[0], from[1])};
      const V volume = dot(from[0], rows[0]);
      const V edges = squared(from[0]) * squared(from[1]) * squared(from[2]);
      sample.counts = hn::And(oriented, volume * volume > flat * edges);
      const V factor = hn::IfThenElseZero(sample.counts, scale / volume);
      for (int k = 0; k < 3; ++k) {
        sample.inverse[k] = {rows[k].x * factor, rows[k].y * factor, rows[k].z * factor};
      }
      if (!regular_) sample.sign = all(1);  // the rest cell has the sign too
    }
  }

  const PieceBlock& block_;
  const SampleTable& table_;
  const Configuration& state_;
  bool regular_;
  NodeLanes reference_, current_, normals_;
  Lanes signs_{}, scales_{};
};

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
