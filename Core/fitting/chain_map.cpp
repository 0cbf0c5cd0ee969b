#include "Core/fitting/chain_map.h"

#include <algorithm>
#include <complex>

#include "Core/fitting/tuning.h"
#include "Core/support/assignment.h"

namespace rbfmesh {
namespace {

constexpr int kComparedPlaces = 64;
/// A tight bend turns by so many radians within this share of the length to each side.
constexpr double kTightTurn = 1.2, kTightShare = 0.02;
/// A break is unlike another whose directions both differ by 50 degrees.
constexpr double kUnlikeBreak = 1.5;

struct Break {
  double distance;
  Vec3 before, after;
};

/// The middle of each tight bend that is not near one of the `breaks`.
void add_tight_bends(const Chain& chain, std::vector<Break>& breaks) {
  const double reach = kTightShare * chain.length();
  const auto apart = [&](double a, double b) {
    return chain.is_closed ? std::remainder(a - b, chain.length()) : a - b;
  };
  const auto round = [&](double distance) {
    return Break{distance, chain.direction(chain.at(distance - reach).segment),
                 chain.direction(chain.at(distance + reach).segment)};
  };
  std::vector<std::pair<double, Index>> turns;
  for (Index k = 0; k < chain.size(); ++k) {
    const Break bend = round(chain.distances[k]);
    if (bend.before.dot(bend.after) < std::cos(kTightTurn))
      turns.emplace_back(bend.before.dot(bend.after), k);
  }
  std::sort(turns.begin(), turns.end());
  for (const auto& [cosine, peak] : turns) {
    double middle = chain.distances[peak];
    const auto is_near = [&](const Break& b) {
      return std::abs(apart(b.distance, middle)) < 3 * reach;
    };
    if (std::any_of(breaks.begin(), breaks.end(), is_near)) continue;
    for (int step = 0; step < 5; ++step) {
      double sum = 0, moment = 0;
      for (Index k = 0; k < chain.size(); ++k) {
        const double offset = apart(chain.distances[k], middle);
        const double weight = chain.turn(k) * std::exp(-std::pow(offset / reach, 2));
        sum += weight;
        moment += weight * offset;
      }
      middle += moment / sum;
    }
    breaks.push_back(round(middle - chain.length() * std::floor(middle / chain.length())));
  }
}

std::vector<Break> breaks_of(const Chain& chain, const std::vector<Index>& face_of,
                             double feature_angle) {
  std::vector<Break> breaks;
  for (Index k = chain.is_closed ? 0 : 1; k < chain.size(); ++k) {
    const Index last = (k + chain.size() - 1) % chain.size();
    if (face_of[k] != face_of[last] || chain.turn(k) > feature_angle * M_PI / 180 + 1e-6)
      breaks.push_back({chain.distances[k], chain.direction(last), chain.direction(k)});
  }
  add_tight_bends(chain, breaks);
  return breaks;
}

/// How far round `to` its place for the start of `from` is, as a share; and the sum of squares that
/// is then left between them, but for a constant. That of open chains is 0.
std::pair<double, double> best_phase(const Chain& from, const Chain& to, const Affine& motion) {
  const Vec3 centre = from.centre(), other = to.centre();
  Points ours;
  for (int k = 0; k < kComparedPlaces; ++k)
    ours.push_back(motion.linear() *
                   (from.at((k + 0.5) * from.length() / kComparedPlaces).point - centre));
  const auto misfit_at = [&](double phase) {
    double sum = 0;
    for (int k = 0; k < kComparedPlaces; ++k)
      sum -= ours[k].dot(to.at(((k + 0.5) / kComparedPlaces + phase) * to.length()).point - other);
    return sum;
  };
  std::pair best{misfit_at(0), 0.0};
  if (!from.is_closed) return {0, best.first};
  constexpr int kPhases = 32;
  for (int k = 1; k < kPhases; ++k)
    best = std::min(best, {misfit_at(1.0 * k / kPhases), 1.0 * k / kPhases});
  // The top of a parabola through its neighbours, which smooths over the corners of the segments.
  for (int step = 0; step < 3; ++step) {
    const double before = misfit_at(best.second - 1.0 / kPhases),
                 after = misfit_at(best.second + 1.0 / kPhases);
    const double bend = before + after - 2 * misfit_at(best.second);
    if (bend > 0) best.second += std::clamp((before - after) / (2 * bend), -1.0, 1.0) / kPhases;
  }
  return {best.second, best.first};
}

}  // namespace

ChainMap::ChainMap(Chain old_edge, Chain new_edge, const Affine& motion, const Landmarks& landmarks,
                   double feature_angle, double rounding)
    : from(std::move(old_edge)), to(std::move(new_edge)) {
  auto [phase, left] = best_phase(from, to, motion);
  if (const auto [other_phase, other] = best_phase(from, to.reversed(), motion); other < left) {
    to = to.reversed();
    phase = other_phase;
  }
  tree_.emplace(to.points, to.segments());
  for (const Chain* chain : {&from, &to})
    stretches.at(chain == &to) =
        segment({chain->points, chain->segments(), Vec3::Zero()}, {}, feature_angle);
  if (!from.is_closed) knots_ = {{0, 0}, {from.length(), to.length()}};
  if (!landmarks.from.empty()) {
    const FacetTree own(from.points, from.segments());
    for (Index k = 0; k < count(landmarks.from); ++k) {
      const FacetTree::Nearest near = own.nearest(landmarks.from[k]);
      if (near.distance <= from.sag() + rounding)
        add_in_order(
            {from.distance_of(near.simplex, near.point), nearest_distance(landmarks.to[k])});
    }
  }
  if (from.size() > 1 && to.size() > 1) match_breaks(motion, feature_angle);
  keep_what_stays(rounding);
  if (knots_.empty()) knots_ = {{0, phase * to.length()}};
}

double ChainMap::nearest_distance(const Vec3& point) const {
  const FacetTree::Nearest near = tree_->nearest(point);
  return to.distance_of(near.simplex, near.point);
}

// On a loop `distance` and the second knot are carried on past its end where need be.
std::pair<ChainMap::Knot, ChainMap::Knot> ChainMap::knots_round(double& distance) const {
  if (from.is_closed && distance < knots_[0].from) distance += from.length();
  const auto is_before = [](double at, const Knot& knot) { return at < knot.from; };
  const auto next = std::upper_bound(knots_.begin() + 1, knots_.end() - (from.is_closed ? 0 : 1),
                                     distance, is_before);
  if (next != knots_.end()) return {*(next - 1), *next};
  return {knots_.back(), {knots_[0].from + from.length(), knots_[0].to + to.length()}};
}

// One that would fold the edge is passed over.
void ChainMap::add_in_order(Knot knot) {
  if (knots_.empty()) return knots_.push_back(knot);
  const auto [before, after] = knots_round(knot.from);
  if (from.is_closed) knot.to -= to.length() * std::floor((knot.to - before.to) / to.length());
  const double ours = 1e-9 * from.length(), theirs = 1e-9 * to.length();
  if (knot.from <= before.from + ours || knot.from >= after.from - ours ||
      knot.to <= before.to + theirs || knot.to >= after.to - theirs)
    return;
  const auto is_later = [&](const Knot& other) { return other.from > knot.from; };
  knots_.insert(std::find_if(knots_.begin(), knots_.end(), is_later), knot);
}

void ChainMap::match_breaks(const Affine& motion, double feature_angle) {
  const std::vector<Break> theirs = breaks_of(to, stretches[1].face_of, feature_angle);
  if (theirs.empty()) return;
  const std::vector<Break> ours = breaks_of(from, stretches[0].face_of, feature_angle);
  const Vec3 shift = to.centre() - motion(from.centre());
  const auto cost = [&](Index row, Index column) {
    const Break &a = ours[row], &b = theirs[column];
    const Vec3 gap = motion(from.at(a.distance).point) + shift - to.at(b.distance).point;
    return ((motion.linear() * a.before).normalized() - b.before).squaredNorm() +
           ((motion.linear() * a.after).normalized() - b.after).squaredNorm() +
           (2 * M_PI * gap / to.length()).squaredNorm();
  };
  const std::vector<Index> chosen =
      least_assignment(count(ours), count(theirs), kUnlikeBreak, cost);
  std::vector<std::pair<double, Index>> surest;
  for (Index row = 0; row < count(chosen); ++row) {
    if (chosen[row] != kNone) surest.emplace_back(cost(row, chosen[row]), row);
  }
  std::sort(surest.begin(), surest.end());
  for (const auto& [price, row] : surest)
    add_in_order({ours[row].distance, theirs[chosen[row]].distance});
}

void ChainMap::keep_what_stays(double rounding) {
  const double slack = from.sag() + to.sag() + rounding;
  const auto has_stayed = [&](const Knot& knot) {
    return (from.at(knot.from).point - to.at(knot.to).point).norm() <= slack;
  };
  const bool is_free_loop = knots_.empty();
  std::vector<std::pair<Knot, Knot>> unmoved;
  if (is_free_loop) unmoved.push_back({{0, 0}, {from.length(), to.length()}});
  for (Index k = 0; k < count(knots_) - (from.is_closed ? 0 : 1); ++k) {
    double distance = knots_[k].from;
    const auto [first, last] = knots_round(distance);
    if (has_stayed(first) && has_stayed(last)) unmoved.emplace_back(first, last);
  }
  for (const auto& [first, last] : unmoved) {
    const double span = last.from - first.from;
    const int places = std::max(kComparedPlaces, from.size() + to.size());
    std::vector<double> changes;
    double widest = 0;
    for (int k = 0; k <= places; ++k) {
      const double distance = first.from + span * k / places;
      const double gap = tree_->nearest(from.at(distance).point).distance;
      if (gap > slack) changes.push_back(distance);
      widest = std::max(widest, gap);
    }
    const auto is_far = [&](double distance) {
      return std::none_of(changes.begin(), changes.end(), [&](double change) {
        const double apart =
            is_free_loop ? std::remainder(distance - change, span) : distance - change;
        return std::abs(apart) < kFitTuning.blend * widest + span / places;
      });
    };
    // Two loops that lie on each other have no other change than a gap.
    const int steps = changes.empty() && !is_free_loop ? 1 : kComparedPlaces;
    for (int k = 0; k < steps; ++k) {
      double distance = first.from + span * k / steps;
      if (!is_far(distance)) continue;
      const bool is_same = is_far(distance + span / steps / 2) && is_far(distance + span / steps);
      if (k > 0 || is_free_loop)
        add_in_order(
            {std::fmod(distance, from.length()), nearest_distance(from.at(distance).point)});
      for (Knot& knot : knots_) {
        if (std::abs(std::remainder(knot.from - distance, from.length())) <= 1e-9 * from.length())
          knot.is_same = is_same;
      }
    }
  }
}

bool ChainMap::stays(double distance) const { return knots_round(distance).first.is_same; }

Chain::Place ChainMap::operator()(double distance, const Vec3& point) const {
  const auto [first, last] = knots_round(distance);
  const double share = (distance - first.from) / (last.from - first.from);
  const bool is_within = share > 1e-9 && share < 1 - 1e-9;
  return to.at(first.is_same && is_within ? nearest_distance(point)
                                          : first.to + share * (last.to - first.to));
}

}  // namespace rbfmesh
