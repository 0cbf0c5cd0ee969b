// The energy of density.h and its derivatives by T, at one sample of several pieces at once.
// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(RBFMESH_SAMPLE_ENERGY_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef RBFMESH_SAMPLE_ENERGY_INL_H_
#undef RBFMESH_SAMPLE_ENERGY_INL_H_
#else
#define RBFMESH_SAMPLE_ENERGY_INL_H_
#endif

#include "Core/energy/density.h"
#include "Core/energy/stretch_relief-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

HWY_INLINE void unpack(const NodeLanes& lanes, int nodes, Index size, Vec3*& out) {
  for (Index lane = 0; lane < size; ++lane) {
    for (int node = 0; node < nodes; ++node) *out++ = lanes.at(node, lane);
  }
}

/// With C = dD/dT, the second derivative along S is
///
///     identity S + (by_map T:S + mixed C:S) T + (mixed T:S + by_cofactor C:S) C + twist dC/dT S,
///
/// and the part of the stretch relief, if there is one.
template <int kDim>
struct SampleHessian {
  V identity, by_map, mixed, by_cofactor, twist;
  ReliefHessian<kDim> relief{};

  HWY_INLINE Columns<kDim> times(const Sample<kDim>& sample, const Columns<kDim>& change) const {
    Columns<kDim> cofactor, result;
    V along_map = all(0), along_cofactor = all(0);
    for (int k = 0; k < kDim; ++k) {
      cofactor[k] = sample.cofactor(k);
      along_map = along_map + dot(sample.map[k], change[k]);
      along_cofactor = along_cofactor + dot(cofactor[k], change[k]);
    }
    const V of_map = by_map * along_map + mixed * along_cofactor;
    const V of_cofactor = mixed * along_map + by_cofactor * along_cofactor;
    for (int k = 0; k < kDim; ++k) {
      V3 turned;
      if constexpr (kDim == 2) {
        turned = k == 0 ? cross(change[1], sample.normal) : cross(sample.normal, change[0]);
      } else {
        turned = cross(change[(k + 1) % 3], sample.map[(k + 2) % 3]) +
                 cross(sample.map[(k + 1) % 3], change[(k + 2) % 3]);
      }
      result[k] = multiply_add(
          change[k], identity,
          multiply_add(sample.map[k], of_map,
                       multiply_add(cofactor[k], of_cofactor, turned * (twist * sample.sign))));
    }
    if (relief.of != nullptr) relief.add_product(change, result);
    return result;
  }
};

template <int kDim>
struct SampleEnergy {
  static constexpr double kPower = 2.0 / kDim;

  /// Sets all that follows `regularization`.
  HWY_INLINE void differentiate(const EnergyModel& model) {
    const V d = sample.determinant, epsilon2 = all(model.epsilon * model.epsilon);
    V root = hn::Abs(d), chi = d;
    if (model.epsilon > 0) {
      root = hn::Sqrt(hn::MulAdd(d, d, epsilon2));
      // Written so that nothing cancels where D is negative.
      const V half_sum = all(0.5) * (root + hn::Abs(d));
      chi = hn::IfThenElse(d > all(0), half_sum, all(0.25) * epsilon2 / half_sum);
    }
    blocked = hn::And(sample.counts, hn::Not(chi > all(1e-40)));
    regularization = hn::IfThenElseZero(sample.counts, regularization);
    // g f > 1, without the root.
    const V norm = hn::MulAdd(sample.squared_norm, all((1 - model.theta) / kDim), all(model.theta));
    const V scaled = norm * good;
    M active = hn::AndNot(blocked, sample.counts);
    if (!has_relief)
      active = hn::And(active, kDim == 2 ? scaled > chi : scaled * scaled * scaled > chi * chi);
    excess = slope = slope_by_good = curvature = by_norm = by_determinant = per_root = all(0);
    if (hn::AllFalse(Tag(), active)) return;

    const V inverse = all(1) / hn::IfThenElse(active, chi, all(1));
    per_root = model.epsilon > 0 ? all(1) / root : inverse;
    const V factor = two_over_dimension<kDim>(inverse);
    V f = hn::IfThenElse(active, norm * factor, all(1));
    by_norm = all(2 * (1 - model.theta) / kDim) * factor;
    by_determinant = all(-kPower) * f * per_root;
    if (has_relief) {
      relief = {sample, relief_share * all(1 - model.theta), model.epsilon};
      active = hn::And(active, (f - relief.value) * good > all(1));
      f = hn::IfThenElse(active, f - relief.value, all(1));
    }
    const V e = hn::IfThenElseZero(active, hn::MulSub(f, good, all(1)));
    const V bent = f * all(1 / model.knee), flat = all(1) / (f * (all(1) + bent));
    const V weight =
        share * (model.power >= 0
                     ? integer_power(f * f * flat, model.power)
                     : integer_power((all(1) + bent) * (all(1) + bent) * flat, -model.power));
    const V rate = all(model.power) * flat;  // of the weight's logarithm
    const V second = rate * (rate - flat * (all(1) + bent + bent));
    excess = weight * e * e * e;
    slope = weight * e * e * hn::MulAdd(e, rate, all(3) * good);
    slope_by_good = all(3) * weight * e * (f * (e * rate + good + good) + e);
    curvature = weight * e * (all(6) * good * hn::MulAdd(e, rate, good) + e * e * second);
  }

  HWY_INLINE V value() const {
    V squares = all(0);
    for (int k = 0; k < kDim; ++k) squares = squares + squared(offset[k]);
    return hn::MulAdd(regularization, squares, excess);
  }

  HWY_INLINE Columns<kDim> stress() const {
    Columns<kDim> result;
    for (int k = 0; k < kDim; ++k) {
      result[k] = sample.map[k] * (slope * by_norm) +
                  sample.cofactor(k) * (slope * by_determinant) +
                  offset[k] * (regularization + regularization);
      if (has_relief) result[k] = result[k] - relief.log_slope[k] * (slope * relief.whole);
    }
    return result;
  }

  /// Of f.
  HWY_INLINE V3 gradient(int k) const {
    const V3 plain = sample.map[k] * by_norm + sample.cofactor(k) * by_determinant;
    return has_relief ? plain - relief.log_slope[k] * relief.whole : plain;
  }

  HWY_INLINE SampleHessian<kDim> hessian(double blend) const {
    // Without the twist it is semidefinite if D / root is taken as 1, which it is where epsilon is
    // 0.
    const V cosine = hn::MulAdd(all(blend), sample.determinant * per_root, all(1 - blend));
    const V pressure = slope * by_determinant;
    SampleHessian<kDim> found{
        hn::MulAdd(slope, by_norm, regularization + regularization), curvature * by_norm * by_norm,
        by_norm * (curvature * by_determinant - all(kPower) * slope * per_root),
        curvature * by_determinant * by_determinant - pressure * per_root * (all(kPower) + cosine),
        all(blend) * pressure};
    if (has_relief) add_relief(blend, found);
    return found;
  }

  /// The relief's own second derivative is not semidefinite, and so is blended in.
  HWY_INLINE void add_relief(double blend, SampleHessian<kDim>& to) const {
    const V load = all(blend) * slope * relief.whole, twice = all(2) * relief.per_norm;
    const V bend = curvature * relief.whole;
    to.identity = hn::NegMulAdd(load, twice, to.identity);
    to.by_map = hn::MulAdd(load * twice, twice, to.by_map);
    to.relief.of = &relief;
    to.relief.axial = load * all(kPower);
    for (int k = 0; k < kDim; ++k) {
      to.relief.partner[k] =
          relief.log_slope[k] * (all(-0.5) * hn::MulAdd(bend, relief.whole, load)) -
          gradient(k) * bend;
    }
  }

  Sample<kDim> sample;
  Columns<kDim> offset;  // T - T_start
  V good;
  V share, regularization;  // the sample's weight, and that times the cell's regularisation
  bool has_relief;
  V relief_share{};
  StretchRelief<kDim> relief{};
  M blocked{};
  V excess{}, slope{}, curvature{};  // the first term, and its derivatives by f
  V slope_by_good{};
  V by_norm{}, by_determinant{};  // df/dT = by_norm T + by_determinant C
  V per_root{};                   // 1 / sqrt(D^2 + epsilon^2)
};

/// That of density.h, for a sample at the start.
template <int kDim>
HWY_INLINE V regularization_factor(const Sample<kDim>& start) {
  return all(2 * kDim) / (start.squared_norm + all(kDim));
}

/// Pieces at the start plus their offsets. Adding the two slopes, and not the two positions, keeps
/// all the digits of a small offset in a thin cell.
template <int kDim>
class MovedPieces {
 public:
  MovedPieces(const PieceBlock& block, const PieceState& state)
      : block_(block),
        table_(*block.table),
        state_(state),
        has_relief_(state.model.stretch_weight < 1 &&
                    (has_axes(table_) || state.model.simplices_have_axes)),
        start_(block, state.start),
        offsets_(table_.node_count) {}

  HWY_INLINE Index load(Index first, Index end, double damping = 0) {
    const Index size = start_.load(first, end, &state_.sizes);
    gather(state_.offsets, first, size, offsets_);
    for (Index lane = 0; lane < kLanes; ++lane) {
      const Index cell = block_.cells[first + std::min(lane, size - 1)];
      const double regularization = state_.regularizations[cell];
      regularizations_[lane] = regularization > 0 ? regularization + damping : 0;
      goals_[lane] = state_.goals[cell];
    }
    return size;
  }

  HWY_INLINE void gather(const Points& vectors, Index first, Index size, NodeLanes& lanes) const {
    for (Index lane = 0; lane < kLanes; ++lane) {
      const std::size_t piece = first + std::min(lane, size - 1);
      const Index* nodes = &block_.nodes[piece * table_.node_count];
      for (int n = 0; n < table_.node_count; ++n) lanes.put(n, lane, vectors[nodes[n]]);
    }
    lanes.centre();
  }

  /// The change in T when the nodes move by `vectors`.
  HWY_INLINE Columns<kDim> slope(const NodeLanes& vectors, int s,
                                 const Sample<kDim>& sample) const {
    Columns<kDim> result;
    result.fill({all(0), all(0), all(0)});
    for (int axis = 0; axis < kDim; ++axis) {
      const V3 derivative = vectors.derivative(row(table_, s, axis));
      for (int k = 0; k < kDim; ++k)
        result[k] = multiply_add(derivative, sample.inverse[axis][k], result[k]);
    }
    return result;
  }

  HWY_INLINE SampleEnergy<kDim> sample(int s) const {
    const V share = all(piece_share(table_) / table_.sample_count);
    SampleEnergy<kDim> at{start_.sample(s),
                          {},
                          HWY_NAMESPACE::load(goals_),
                          share,
                          share * HWY_NAMESPACE::load(regularizations_),
                          has_relief_};
    at.regularization = at.regularization * regularization_factor(at.sample);
    if (has_relief_) at.relief_share = ReliefShare<kDim>(at.sample, state_.model).value;
    at.offset = slope(offsets_, s, at.sample);
    at.sample.squared_norm = all(0);
    for (int k = 0; k < kDim; ++k) {
      at.sample.map[k] = at.sample.map[k] + at.offset[k];
      at.sample.squared_norm = at.sample.squared_norm + squared(at.sample.map[k]);
    }
    at.sample.determinant = dot(at.sample.map[0], at.sample.cofactor(0));
    return at;
  }

  /// The transpose of slope().
  HWY_INLINE void add_forces(int s, const Sample<kDim>& sample, const Columns<kDim>& stress,
                             NodeLanes& forces) const {
    for (int axis = 0; axis < kDim; ++axis) {
      V3 pull = stress[0] * sample.inverse[axis][0];
      for (int k = 1; k < kDim; ++k) pull = multiply_add(stress[k], sample.inverse[axis][k], pull);
      for (const SampleTable::Entry& entry : row(table_, s, axis))
        forces.set(entry.node, multiply_add(pull, all(entry.derivative), forces.get(entry.node)));
    }
  }

 private:
  const PieceBlock& block_;
  const SampleTable& table_;
  const PieceState& state_;
  bool has_relief_;
  PieceLanes<kDim> start_;
  NodeLanes offsets_;
  Lanes regularizations_{}, goals_{};
};

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
