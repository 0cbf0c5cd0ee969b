#include "Core/derivative/body_derivative.h"

#include <Eigen/LU>
#include <algorithm>
#include <memory>
#include <utility>

#include "Core/derivative/fit_slopes.h"
#include "Core/quality/samples.h"
#include "Core/rbf/spline_chain.h"
#include "Core/support/chunk_sums.h"
#include "Core/support/dense_products.h"

namespace rbfmesh {
namespace {

// Each body has these entries in a Variation: the mean of its sites before and after, and its turn.
constexpr Index kFrom = 0, kTo = 1, kTurn = 2, kOfBody = 3;

LinearMap chain_map(Span<ThinPlate> splines, const std::shared_ptr<const Points>& points) {
  return {[=](const Points& changes) { return chain_changes(splines, *points, changes); },
          [=](const Points& weights) { return chain_gradient(splines, *points, weights); }};
}

}  // namespace

BodyDerivative::BodyDerivative(Tape& tape, const BodyMotion& motion, const BodyMotion::Map& map,
                               const Points& targets, Variation change)
    : tape_(tape),
      motion_(motion),
      map_(map),
      targets_(targets),
      change_(change),
      affine_(tape.zero(4)),
      share_(tape.zero(1)),
      turn_share_(tape.zero(1)) {
  const std::vector<Index>& largest = motion.members_[motion.largest_];
  const FitSlopes slopes(select(motion.sites_, largest), select(targets, largest));
  Couplings couplings;
  for (Index k = 0; k < count(largest); ++k) {
    couplings.push_back({0, largest[k], slopes.shift()});
    const std::array<Mat3, 3> columns = slopes.gradient(k);
    for (int axis = 0; axis < 3; ++axis) couplings.push_back({1 + axis, largest[k], columns[axis]});
  }
  tape.add(affine_, change, std::move(couplings));
  if (!map.steps.empty()) follow_bodies();
}

Variation BodyDerivative::affine_at(const Points& points) const {
  const Vec3 origin = map_.affine.origin;
  const auto apply = [&points, origin](const Points& affine) {
    const Mat3 gradient = (Mat3() << affine[1], affine[2], affine[3]).finished();
    return parallel_points(count(points), [&](Index k) -> Vec3 {
      return affine[0] + gradient * (points[k] - origin);
    });
  };
  const auto transpose = [&points, origin](const Points& weights) {
    return sum_over_chunks(count(points), 4096, 4, [&](Index begin, Index end, Points& sums) {
      for (Index k = begin; k < end; ++k) {
        sums[0] += weights[k];
        for (int axis = 0; axis < 3; ++axis)
          sums[1 + axis] += (points[k] - origin)[axis] * weights[k];
      }
    });
  };
  return tape_.map(count(points), affine_, LinearMap{apply, transpose});
}

void BodyDerivative::follow_bodies() {
  const Points start = map_.start(motion_.sites_);
  const Variation of_start = affine_at(motion_.sites_);
  Couplings by_start, by_target;
  for (Index number = 0; number < count(motion_.members_); ++number) {
    const std::vector<Index>& body = motion_.members_[number];
    const Affine& rigid = map_.rigid[number];
    Points from, to;
    for (const Index site : body) {
      from.emplace_back(start[site] - rigid.origin);
      to.emplace_back(targets_[site] - rigid.origin - rigid.shift);
    }
    const Mat3 response =
        rotation_response(rotation_moments(from, to, map_.normal), rigid.linear());
    const Mat3 mean = Mat3::Identity() / count(body);
    for (Index k = 0, first = kOfBody * number; k < count(body); ++k) {
      by_start.push_back({first + kFrom, body[k], mean});
      by_target.push_back({first + kTo, body[k], mean});
      by_start.push_back({first + kTurn, body[k], -response * skew(to[k]) * rigid.linear()});
      by_target.push_back({first + kTurn, body[k], response * skew(rigid.linear() * from[k])});
    }
  }
  const Variation of_bodies = tape_.map(kOfBody * count(map_.rigid), of_start, std::move(by_start));
  tape_.add(of_bodies, change_, std::move(by_target));
  follow_share(start, of_start, of_bodies);
  tape_.add(
      turn_share_, of_bodies,
      Couplings{{0, kOfBody * map_.most_turned + kTurn,
                 by_gradient(map_.turn_share_rate * map_.turns[map_.most_turned].normalized())}});

  Variation before = sites_at(0, start, of_start, of_bodies);
  for (Index step = 0; step < count(map_.steps); ++step) {
    const Variation after = sites_at((step + 1.0) / count(map_.steps), start, of_start, of_bodies);
    steps_.push_back(parameters(step, std::exchange(before, after), after));
  }
}

void BodyDerivative::follow_share(const Points& start, Variation of_start, Variation of_bodies) {
  if (map_.share_rate == 0) return;
  // The share follows the length of (turn, shift / arm), and the arm is half the greatest distance
  // of a site from their mean.
  const Vec3& turn = map_.turns[map_.farthest];
  const Vec3 shift = map_.rigid[map_.farthest].shift / map_.arm;
  const double rate = map_.share_rate / std::hypot(turn.norm(), shift.norm());
  const Index first = kOfBody * map_.farthest;
  tape_.add(share_, of_bodies,
            Couplings{{0, first + kTurn, by_gradient(rate * turn)},
                      {0, first + kTo, by_gradient(rate / map_.arm * shift)},
                      {0, first + kFrom, by_gradient(-rate / map_.arm * shift)}});
  const Vec3 mean = mean_of(start, all_indices(count(start)));
  const auto outermost = std::max_element(start.begin(), start.end(), [&](auto& a, auto& b) {
    return (a - mean).squaredNorm() < (b - mean).squaredNorm();
  });
  const Mat3 by_arm =
      by_gradient(-rate * shift.squaredNorm() / (2 * map_.arm) * (*outermost - mean).normalized());
  Couplings couplings{{0, static_cast<Index>(outermost - start.begin()), by_arm}};
  for (Index site = 0; site < count(start); ++site)
    couplings.push_back({0, site, -by_arm / count(start)});
  tape_.add(share_, of_start, std::move(couplings));
}

Variation BodyDerivative::sites_at(double t, const Points& start, Variation of_start,
                                   Variation of_bodies) const {
  Couplings by_start, by_target, by_body;
  for (Index k = 0; k < count(motion_.step_sites_); ++k) {
    const Index site = motion_.step_sites_[k], body = motion_.bodies_[site], first = kOfBody * body;
    const Affine& rigid = map_.rigid[body];
    const Vec3 &turn = map_.turns[body], arm = targets_[site] - rigid.origin - rigid.shift;
    const Mat3 part = rotation_matrix(t * turn);
    const Mat3 of_old = (1 - t) * part, of_new = t * part * rigid.linear().transpose();
    const Vec3 turned = of_old * (start[site] - rigid.origin) + of_new * arm;
    by_start.push_back({k, site, of_old});
    by_target.push_back({k, site, of_new});
    by_body.push_back({k, first + kFrom, (1 - t) * Mat3::Identity() - of_old});
    by_body.push_back({k, first + kTo, t * Mat3::Identity() - of_new});
    by_body.push_back({k, first + kTurn,
                       of_new * skew(arm) -
                           t * skew(turned) * helix_chord(t * turn) * helix_chord(turn).inverse()});
  }
  const Variation sites = tape_.map(count(motion_.step_sites_), of_start, std::move(by_start));
  tape_.add(sites, change_, std::move(by_target));
  tape_.add(sites, of_bodies, std::move(by_body));
  return sites;
}

Variation BodyDerivative::parameters(Index step, Variation before, Variation after) const {
  // The coefficients make up for what the moved centres alone do to the spline's values at those
  // centres, and to the moments of its weights.
  const ThinPlate& spline = map_.steps[step];
  const ThinPlateSolver& solver = map_.solvers[step];
  const Index size = solver.size();
  auto centres = std::make_shared<Points>();
  Couplings moments;
  for (Index k = 0; k < size; ++k) {
    centres->push_back(spline.terms[k].centre);
    for (int axis = 0; axis < 3; ++axis)
      moments.push_back({1 + axis, k, -spline.terms[k].weight * Vec3::Unit(axis).transpose()});
  }
  const Variation missed = tape_.zero(size);
  tape_.add(missed, after);
  tape_.add(missed,
            tape_.map(size, tape_.join({before, before, tape_.zero(size + 4)}),
                      chain_map({&spline, 1}, centres)),
            -1);
  const auto solve = [&solver](const Points& sides) {
    return as_points(solver.solve(as_rows(sides)));
  };
  const Variation sides = tape_.join({missed, tape_.map(4, before, std::move(moments))});
  return tape_.join({before, tape_.map(size + 4, sides, LinearMap{solve, solve})});
}

Variation BodyDerivative::at(const Points& points) const {
  const Variation start = affine_at(points);
  if (map_.steps.empty()) return start;
  const auto from = std::make_shared<const Points>(map_.start(points));
  const Variation stepped =
      tape_.map(start.size, tape_.join({start, tape_.join(steps_)}), chain_map(map_.steps, from));
  if (map_.share == 1) return stepped;
  return tape_.blend(start, stepped, map_.share, share_,
                     add_scaled(map_.stepped(*from), *from, -1));
}

Variation BodyDerivative::scales() const {
  Couplings couplings;
  for (Index number = 0; number < count(motion_.members_); ++number) {
    const std::vector<Index>& body = motion_.members_[number];
    const Points from = select(motion_.sites_, body), to = select(targets_, body);
    const Mat3 by_linear = BodyScale(from, to).gradient();
    const FitSlopes slopes(from, to);
    for (Index k = 0; k < count(body); ++k) {
      const std::array<Mat3, 3> columns = slopes.gradient(k);
      Vec3 gradient = Vec3::Zero();
      for (int axis = 0; axis < 3; ++axis)
        gradient += columns[axis].transpose() * by_linear.col(axis);
      couplings.push_back({number, body[k], by_gradient(gradient)});
    }
  }
  std::vector<Index> bodies = motion_.bodies_;
  bodies.push_back(motion_.largest_);
  return tape_.select(tape_.map(count(motion_.members_), change_, std::move(couplings)),
                      std::move(bodies));
}

}  // namespace rbfmesh
