#include "Core/energy/face_bounds.h"

#include <map>
#include <set>

#include "Core/energy/bound_rule.h"
#include "Core/quality/inspector.h"
#include "Core/quality/volume_measures.h"

namespace rbfmesh {
namespace {

/// Non-orthogonality is bounded by its secant, which grows as fast as shear does. The angle levels
/// off, so it would pay to crush one row of cells and put all the shear there. The secant is
/// rounded off within a degree of a right angle, and stays finite beyond it.
template <class Scalar>
Scalar secant(const Scalar& minus_cosine) {
  constexpr double kRounding = 0.01;
  using std::sqrt;
  return 2.0 / (sqrt(minus_cosine * minus_cosine + kRounding * kRounding) - minus_cosine);
}

double secant_at(double degrees) {
  return secant(-std::cos(std::min(degrees, 180.0) * M_PI / 180));
}

/// A measure as its bound takes it, so that more is worse.
template <class Scalar>
Scalar bounded(MeshTest test, double sense, const Scalar& value) {
  return test == MeshTest::NonOrthogonality ? secant(value) : sense * value;
}

/// Non-orthogonality is in degrees here.
std::array<BoundRule, kMeasuredTests> rules_for(const FaceQuality& rest) {
  std::array<BoundRule, kMeasuredTests> rules{{{0, 8, 6, 40},
                                               {0, 0.4, 0.5},
                                               {0, 0.025, 0.05},
                                               {0, 0.01, 0.02},
                                               {0, 0.05, 0.1},
                                               {0, 100, 100},
                                               {0, 0.001, 0.001},
                                               {0, 0.05, 0.1}}};
  for (int t = 0; t < kMeasuredTests; ++t) {
    const double sense = kind_of(rest.tests[t].test).sense;
    rules[t].limit = sense * rest.tests[t].limit;
    rules[t].worst_at_rest = sense * rest.tests[t].worst;
  }
  return rules;
}

class FaceBounds : public CellBounds {
 public:
  FaceBounds(const Domain& domain, Purpose purpose)
      : domain_(domain),
        setting_(domain.inspector->setting()),
        rest_(domain.inspector->faces_at_rest()),
        purpose_(purpose),
        rules_(rules_for(rest_)),
        // A motion that stretches cells may pass the later tests' limits whatever is done.
        tests_(purpose == Purpose::Improve ? kMeasuredTests
                                           : static_cast<int>(MeshTest::AspectRatio)) {
    for (const CoupledFace& face : setting_.coupled) coupled_.emplace(face.cell, face.side);
  }

  Scope scope(const Flags& moving) const override {
    Scope found;
    const Flags measured = with_neighbours(cells_moved_by(domain_, moving)),
                seen = with_neighbours(measured);
    found.slots.assign(seen.size(), kNone);
    for (Index cell = 0; cell < count(seen); ++cell) {
      if (measured[cell]) found.cells.push_back(cell);
      if (!seen[cell]) continue;
      found.slots[cell] = count(found.seen);
      found.seen.push_back(cell);
    }
    return found;
  }

  std::vector<Excesses> excesses(const Scope& scope, const Positions& at) const override {
    std::vector<Beyond<Vec3>> centres(scope.seen.size());
    parallel_chunks(count(centres), kGrain, [&](Index begin, Index end) {
      ControlVolume<Vec3> volume;
      for (Index k = begin; k < end; ++k) {
        load(scope.seen[k], at, volume);
        centres[k] = {volume.centroid, volume.volume};
      }
    });
    std::vector<Excesses> found((count(scope.cells) + kGrain - 1) / kGrain);
    parallel_chunks(count(scope.cells), kGrain, [&](Index begin, Index end) {
      MeasureWalk walk;
      Recorded volumes;
      for (Index k = begin; k < end; ++k) {
        const Index cell = scope.cells[k];
        load(cell, at, walk.cell);
        walk.is_inner.resize(walk.cell.faces.size());
        walk.beyond.resize(walk.cell.faces.size());
        for (Index f = 0; f < count(walk.beyond); ++f) {
          const Index other = beyond(cell, walk.cell.faces[f].side);
          walk.is_inner[f] = other != kNone;
          if (other == kNone) continue;
          walk.beyond[f] = centres[scope.slots[other]];
          walk.beyond[f].centroid += shift(cell, other, at);
        }
        add_excesses(cell, walk, at, volumes, found[begin / kGrain]);
      }
      found[begin / kGrain].expression.shrink_to_fit();
    });
    return found;
  }

 private:
  static constexpr Index kGrain = 128;
  /// The cells that an Expression has, and where.
  using Recorded = std::map<Index, std::pair<ControlVolume<Expression::Vector>, Expression::Range>>;

  /// kNone on the boundary, and for a neighbour with no volume.
  Index beyond(Index cell, int side) const {
    const Index other = setting_.neighbours[cell][side];
    return other != kNone && domain_.orientation.signs[other] != 0 ? other : kNone;
  }

  Flags with_neighbours(const Flags& cells) const {
    Flags more(cells.size());
    parallel_for(count(more), [&](Index cell) {
      const Span<Index> others = setting_.neighbours[cell];
      more[cell] = domain_.orientation.signs[cell] != 0 &&
                   (cells[cell] || std::any_of(others.begin(), others.end(), [&](Index other) {
                      return other != kNone && cells[other];
                    }));
    });
    return more;
  }

  Index origin_of(Index cell) const { return domain_.mesh().cells[cell][0]; }
  Vec3 shift(Index cell, Index other, const Positions& at) const {
    return at.start[origin_of(other)] - at.start[origin_of(cell)];
  }

  void load(Index cell, const Positions& at, ControlVolume<Vec3>& volume) const {
    const Index origin = origin_of(cell);
    volume.load(domain_.mesh(), at.orientation, cell,
                [&](Index point) { return at.from(origin, point); });
  }

  const Recorded::mapped_type& record(Index cell, const Positions& at, Recorded& volumes,
                                      Expression& expression) const {
    const auto [entry, is_new] = volumes.try_emplace(cell);
    if (!is_new) return entry->second;
    const Span<Index> nodes = domain_.mesh().cells[cell];
    const Index first = expression.size();
    for (const Index point : nodes) expression.input(point, at.from(nodes[0], point));
    entry->second.first.load(domain_.mesh(), at.orientation, cell, [&](Index point) {
      const auto place = std::find(nodes.begin(), nodes.end(), point) - nodes.begin();
      return Expression::Vector{&expression, first + static_cast<Index>(place)};
    });
    entry->second.second = {first, expression.size()};
    return entry->second;
  }

  /// A guard and an aim for each test, in the units of VolumeMeasures.
  std::array<std::array<Bound, 2>, kMeasuredTests> bounds_of(Index cell) const {
    std::array<std::array<Bound, 2>, kMeasuredTests> bounds{};
    for (int t = 0; t < tests_; ++t) {
      const auto test = static_cast<MeshTest>(t);
      const TestKind& kind = kind_of(test);
      // These two are passed or failed, and in thin cells their measures have no scale.
      const bool is_binary = test == MeshTest::FaceTets || test == MeshTest::Concavity;
      if (is_binary && rest_.tests[t].failures > 0 && purpose_ == Purpose::Preserve) continue;
      bounds[t][0] = rules_[t].guard(purpose_, kind.sense * (rest_.*kind.values)[cell]);
      if (test < MeshTest::AspectRatio) bounds[t][1] = rules_[t].aim(purpose_);
    }
    for (Bound& bound : bounds[0]) {
      if (!std::isfinite(bound.onset)) continue;
      const double onset = secant_at(bound.onset);
      bound = {onset, 10 * (secant_at(bound.onset + bound.width / 10) - onset)};
    }
    return bounds;
  }

  void add_excesses(Index cell, const MeasureWalk& walk, const Positions& at, Recorded& volumes,
                    Excesses& found) const {
    const auto bounds = bounds_of(cell);
    const SolvedAxes solved(setting_.flat_axes, walk.cell.dimension, at.orientation, cell);
    Expression& expression = found.expression;
    const auto add = [&](const Measure& measure, double sense, const Bound& bound) {
      const int side = measure.face != kNone ? walk.cell.faces[measure.face].side : kNone;
      if (coupled_.count({cell, side}) > 0) return;
      const bool needs_other = measure.test < MeshTest::FaceTets || measure.is_beyond;
      const Index other = needs_other ? beyond(cell, side) : kNone;
      const auto& own = record(cell, at, volumes, expression);
      const auto* theirs = other != kNone ? &record(other, at, volumes, expression) : nullptr;
      const Index first = expression.size();
      Beyond<Expression::Vector> across{};
      if (theirs != nullptr)
        across = {theirs->first.centroid + shift(cell, other, at), theirs->first.volume};
      const Expression::Scalar value = VolumeMeasures<Expression::Vector>(
          own.first, walk.is_inner, solved)(measure, theirs != nullptr ? &across : nullptr);
      const Index excess =
          (1 / bound.width * bounded(measure.test, sense, value) + -bound.onset / bound.width).at;
      found.all.push_back({cell,
                           excess,
                           {{{first, expression.size()},
                             own.second,
                             theirs != nullptr ? theirs->second : Expression::Range()}}});
    };
    walk.for_each(tests_, solved, [&](const Measure& measure, double value) {
      const int t = static_cast<int>(measure.test);
      for (const Bound& bound : bounds[t]) {
        if (bounded(measure.test, senses_[t], value) > bound.onset) add(measure, senses_[t], bound);
      }
    });
  }

  static std::array<double, kMeasuredTests> all_senses() {
    std::array<double, kMeasuredTests> senses{};
    for (int t = 0; t < kMeasuredTests; ++t) senses[t] = kind_of(static_cast<MeshTest>(t)).sense;
    return senses;
  }

  const Domain& domain_;
  const FaceSetting& setting_;
  const FaceQuality& rest_;
  Purpose purpose_;
  std::array<BoundRule, kMeasuredTests> rules_;
  std::array<double, kMeasuredTests> senses_ = all_senses();
  int tests_;
  std::set<std::pair<Index, int>> coupled_;
};

}  // namespace

std::unique_ptr<CellBounds> face_bounds(const Domain& domain, Purpose purpose) {
  return std::make_unique<FaceBounds>(domain, purpose);
}

}  // namespace rbfmesh
