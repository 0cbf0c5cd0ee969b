#include "Core/energy/limit_term.h"

#include <algorithm>

namespace rbfmesh {
namespace {

struct Penalty {
  explicit Penalty(double excess) {
    const double e = std::max(excess, 0.0), share = e / (1 + e);
    value = e * e * share;
    slope = share * share * (3 + 2 * e);
    curvature = 2 * share * (3 - share * (3 - share));
  }

  double value, slope, curvature;
};

}  // namespace

LimitTerm::LimitTerm(const CellBounds& bounds, const Partition& partition, const Points& start,
                     const Orientation& orientation, const std::vector<Index>& node_points,
                     const Flags& movable)
    : bounds_(bounds),
      partition_(partition),
      start_(start),
      orientation_(orientation),
      node_points_(node_points),
      nodes_(start.size(), kNone),
      point_offsets_(zero_points(count(start))) {
  Flags moving(start.size(), 0);
  for (Index node = 0; node < count(node_points); ++node) {
    nodes_[node_points[node]] = node;
    moving[node_points[node]] = movable[node];
  }
  if (!moving.empty()) scope_ = bounds.scope(moving);
}

const LimitTerm::Found& LimitTerm::found_at(const Points& offsets) const {
  if (found_.offsets == offsets) return found_;
  found_ = {};
  for (Index node = 0; node < count(node_points_); ++node)
    point_offsets_[node_points_[node]] = offsets[node];
  std::vector<Excesses> groups = bounds_.excesses(scope_, {start_, point_offsets_, orientation_});
  groups.erase(std::remove_if(groups.begin(), groups.end(),
                              [](const Excesses& group) { return group.all.empty(); }),
               groups.end());
  std::vector<Points> weights(groups.size());
  const auto pull_back = [&](Index g) {
    const Expression& expression = groups[g].expression;
    weights[g].assign(expression.size(), Vec3::Zero());
    for (const Excess& excess : groups[g].all)
      weights[g][excess.at].x() = Penalty(expression.number(excess.at)).slope;
    expression.pull_back({0, expression.size()}, weights[g]);
  };
  parallel_for(count(groups), pull_back, 1);
  return found_ = {offsets, std::move(groups), std::move(weights)};
}

EnergyValue LimitTerm::add_gradient(const Points& offsets, Points& forces,
                                    Flags& /*active*/) const {
  const Found& found = found_at(offsets);
  EnergyValue value;
  for (Index g = 0; g < count(found.groups); ++g) {
    const auto& [expression, all] = found.groups[g];
    for (const Excess& excess : all) {
      if (partition_.owns_cell(excess.cell))
        value.energy += Penalty(expression.number(excess.at)).value;
    }
    for (const auto& [at, point] : expression.inputs()) {
      if (nodes_[point] != kNone) forces[nodes_[point]] += found.weights[g][at];
    }
  }
  return value;
}

template <class Move, class Add>
void LimitTerm::multiply(const Points& offsets, double blend, const Move& move,
                         const Add& add) const {
  const Found& found = found_at(offsets);
  std::vector<Points> products(found.groups.size());
  const auto of_group = [&](Index g) {
    const auto& [expression, all] = found.groups[g];
    thread_local Points changes, weight_changes;
    changes.assign(expression.size(), Vec3::Zero());
    weight_changes.assign(expression.size(), Vec3::Zero());
    for (const auto& [at, point] : expression.inputs()) changes[at] = move(point);
    expression.push_forward(changes);
    for (const Excess& excess : all)
      weight_changes[excess.at] =
          Penalty(expression.number(excess.at)).curvature * changes[excess.at];
    expression.pull_back_change(found.weights[g], changes, blend, weight_changes);
    for (const auto& input : expression.inputs())
      products[g].push_back(weight_changes[input.first]);
  };
  parallel_for(count(products), of_group, 1);
  for (Index g = 0; g < count(products); ++g) {
    for (Index k = 0; k < count(products[g]); ++k)
      add(found.groups[g].expression.inputs()[k].second, products[g][k]);
  }
}

void LimitTerm::add_product(const TermPoint& at, const HessianMix& mix, const Points& moves,
                            Points& forces) const {
  multiply(
      at.offsets, mix.damping > 0 ? 0 : mix.blend,
      [&](Index point) { return nodes_[point] != kNone ? moves[nodes_[point]] : Vec3::Zero(); },
      [&](Index point, const Vec3& force) {
        if (nodes_[point] != kNone) forces[nodes_[point]] += force;
      });
}

void LimitTerm::add_hessian(const TermPoint& at, const HessianMix& /*mix*/,
                            HessianSink& sink) const {
  const std::vector<Excesses>& groups = found_at(at.offsets).groups;
  std::vector<std::vector<HessianSink::Slopes>> slopes(groups.size());
  const auto of_group = [&](Index g) {
    slopes[g].resize(groups[g].all.size());
    groups[g].for_each_slope([&](const Excess& excess, Index point, const Vec3& slope) {
      if (nodes_[point] == kNone) return;
      slopes[g][&excess - groups[g].all.data()].emplace_back(
          nodes_[point],
          std::sqrt(Penalty(groups[g].expression.number(excess.at)).curvature) * slope);
    });
  };
  parallel_for(count(groups), of_group, 1);
  for (const auto& of_excesses : slopes) {
    for (const HessianSink::Slopes& one : of_excesses) sink.add_outer_product(one);
  }
}

Variation LimitTerm::differentiate(Tape& tape, const Points& offsets, Variation points) const {
  const auto apply = [this, &offsets](const Points& moves) {
    Points forces = zero_points(count(offsets));
    multiply(
        offsets, 1,
        [&](Index point) { return nodes_[point] == kNone ? moves[point] : Vec3::Zero(); },
        [&](Index point, const Vec3& force) {
          if (nodes_[point] != kNone) forces[nodes_[point]] += force;
        });
    return forces;
  };
  const auto transpose = [this, &offsets](const Points& weights) {
    Points sums = zero_points(count(nodes_));
    multiply(
        offsets, 1,
        [&](Index point) { return nodes_[point] != kNone ? weights[nodes_[point]] : Vec3::Zero(); },
        [&](Index point, const Vec3& force) {
          if (nodes_[point] == kNone) sums[point] += force;
        });
    return sums;
  };
  return tape.map(count(offsets), points, LinearMap{apply, transpose});
}

}  // namespace rbfmesh
