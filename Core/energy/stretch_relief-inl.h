// The part of a sample's distortion that comes of stretch along its cell's own axes.
//
// With e_k the unit axes of the reference cell, which span the volume v, and t_k = T e_k, it is
//
//     v^(2/d) (s - 1),    s = |T|^2 / (d (prod |t_k|^2)^(1/d)).
//
// What is left of the distortion is the shear between the axes, times s. By Hadamard's inequality
// the relief is less than the distortion, so inversion stays barred.
//
// A strong shear can be had as a zigzag of turns and stretches, which would cost nothing. So the
// relief fades out as a sample's axes lean at the start.
//
// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(RBFMESH_STRETCH_RELIEF_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef RBFMESH_STRETCH_RELIEF_INL_H_
#undef RBFMESH_STRETCH_RELIEF_INL_H_
#else
#define RBFMESH_STRETCH_RELIEF_INL_H_
#endif

#include "Core/energy/energy_model.h"
#include "Core/quality/piece_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

/// A matrix of T's shape, by columns.
template <int kDim>
using Columns = std::array<V3, kDim>;

template <int kDim>
HWY_INLINE V inner(const Columns<kDim>& a, const Columns<kDim>& b) {
  V sum = dot(a[0], b[0]);
  for (int k = 1; k < kDim; ++k) sum = sum + dot(a[k], b[k]);
  return sum;
}

template <int kDim>
HWY_INLINE V3 along(const Columns<kDim>& matrix, const V3& axis) {
  const V3 sum = multiply_add(matrix[0], axis.x, matrix[1] * axis.y);
  return kDim == 3 ? multiply_add(matrix[kDim - 1], axis.z, sum) : sum;
}

template <int kDim>
HWY_INLINE void add_outer(const V3& vector, const V3& axis, Columns<kDim>& matrix) {
  matrix[0] = multiply_add(vector, axis.x, matrix[0]);
  matrix[1] = multiply_add(vector, axis.y, matrix[1]);
  if constexpr (kDim == 3) matrix[2] = multiply_add(vector, axis.z, matrix[2]);
}

template <int kDim>
struct StretchRelief {
  StretchRelief() = default;
  /// Is that `share` of it. `epsilon` keeps the t_k from vanishing, as it does the determinant.
  HWY_INLINE StretchRelief(const Sample<kDim>& sample, V share, double epsilon)
      : per_norm(all(1) / (sample.squared_norm + all(1e-60))) {
    const auto& by = sample.inverse;
    const V3 first{by[0][0], by[0][1], kDim == 3 ? by[0][kDim - 1] : all(0)},
        second{by[1][0], by[1][1], kDim == 3 ? by[1][kDim - 1] : all(0)};
    V3 third{all(0), all(0), all(1)};
    if constexpr (kDim == 3) third = {by[2][0], by[2][1], by[2][2]};
    const Columns<3> across{cross(second, third), cross(third, first), cross(first, second)};
    V product = all(1);
    for (int k = 0; k < kDim; ++k) {
      axes[k] = across[k] * (all(1) / hn::Sqrt(squared(across[k]) + all(1e-300)));
      tangents[k] = along<kDim>(sample.map, axes[k]);
      inverse_squares[k] = all(1) / (squared(tangents[k]) + all(epsilon * epsilon + 1e-60));
      product = product * inverse_squares[k];
      log_slope[k] = sample.map[k] * (per_norm + per_norm);
    }
    for (int k = 0; k < kDim; ++k)
      add_outer<kDim>(tangents[k] * (all(-2.0 / kDim) * inverse_squares[k]), axes[k], log_slope);
    const V3 area = cross(axes[0], axes[1]);
    const V volume = hn::Abs(kDim == 3 ? dot(area, axes[kDim - 1]) : area.z);
    const V weight = share * two_over_dimension<kDim>(volume + all(1e-100));
    whole = weight * all(1.0 / kDim) * sample.squared_norm *
            two_over_dimension<kDim>(hn::Sqrt(product));
    value = whole - weight;
    per_volume = volume * hn::Sqrt(product);
  }

  V per_norm;    // 1 / |T|^2
  V per_volume;  // the volume that the unit tangents span, over det T
  std::array<V3, kDim> axes, tangents;
  std::array<V, kDim> inverse_squares;  // of the tangents
  V value, whole;                       // the second has s for s - 1
  Columns<kDim> log_slope;              // of s, by T
};

/// The share of its relief that a sample gets, for its shape at the `start`.
template <int kDim>
class ReliefShare {
 public:
  HWY_INLINE ReliefShare(const Sample<kDim>& start, const EnergyModel& model)
      : start_(start), at_(start, all(1), 0), per_span_(all(1 / (model.full_relief - kNoRelief))) {
    const V past = hn::MulSub(at_.per_volume, start.determinant, all(kNoRelief));
    t_ = hn::Min(hn::Max(past * per_span_, all(0)), all(1));
    value = t_ * t_ * (all(3) - t_ - t_) * all(1 - model.stretch_weight);
  }

  /// By T at the start.
  HWY_INLINE Columns<kDim> log_slope() const {
    const V rate =
        hn::IfThenElseZero(t_ > all(1e-9), all(6) * (all(1) - t_) * per_span_ * at_.per_volume /
                                               hn::Max(t_ * (all(3) - t_ - t_), all(1e-9)));
    Columns<kDim> found;
    for (int k = 0; k < kDim; ++k) {
      const V3 of_lengths = at_.log_slope[k] * all(0.5) - start_.map[k] * at_.per_norm;
      found[k] =
          multiply_add(of_lengths, all(kDim) * start_.determinant, start_.cofactor(k)) * rate;
    }
    return found;
  }

  V value;

 private:
  static constexpr double kNoRelief = 0.25;  // see EnergyModel::full_relief

  const Sample<kDim>& start_;
  StretchRelief<kDim> at_;
  V per_span_, t_;
};

/// What a relief adds to the second derivative of an energy along S. With L its log_slope, that is
///
///     partner (L:S) + L (partner:S) + axial sum (S e_k - 2 t_k (t_k . S e_k) / q_k) e_k' / q_k,
///
/// where q_k = |t_k|^2.
template <int kDim>
struct ReliefHessian {
  const StretchRelief<kDim>* of = nullptr;
  Columns<kDim> partner;
  V axial;

  HWY_INLINE void add_product(const Columns<kDim>& change, Columns<kDim>& sum) const {
    const V by_log = inner<kDim>(of->log_slope, change), by_partner = inner<kDim>(partner, change);
    for (int k = 0; k < kDim; ++k) {
      sum[k] = multiply_add(partner[k], by_log, multiply_add(of->log_slope[k], by_partner, sum[k]));
      const V3 moved = along<kDim>(change, of->axes[k]), &tangent = of->tangents[k];
      const V rate = all(-2) * of->inverse_squares[k] * dot(tangent, moved);
      add_outer<kDim>(multiply_add(tangent, rate, moved) * (axial * of->inverse_squares[k]),
                      of->axes[k], sum);
    }
  }

  /// Between two nodes whose shape functions have the slopes `g` and `h`.
  HWY_INLINE Columns<3> block(const V3& g, const V3& h) const {
    const V zero = all(0);
    Columns<3> sum{V3{zero, zero, zero}, V3{zero, zero, zero}, V3{zero, zero, zero}};
    add_outer<3>(along<kDim>(partner, g), along<kDim>(of->log_slope, h), sum);
    add_outer<3>(along<kDim>(of->log_slope, g), along<kDim>(partner, h), sum);
    V diagonal = zero;
    for (int k = 0; k < kDim; ++k) {
      const V both = axial * of->inverse_squares[k] * dot(g, of->axes[k]) * dot(h, of->axes[k]);
      diagonal = diagonal + both;
      add_outer<3>(of->tangents[k] * (all(-2) * both * of->inverse_squares[k]), of->tangents[k],
                   sum);
    }
    sum[0].x = sum[0].x + diagonal;
    sum[1].y = sum[1].y + diagonal;
    sum[2].z = sum[2].z + diagonal;
    return sum;
  }
};

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
