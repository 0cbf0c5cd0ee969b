#include "Core/warp/body_motion.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <array>
#include <cmath>

#include "Core/mesh/plane.h"
#include "Core/quality/samples.h"
#include "Core/support/parallel.h"
#include "Core/support/rotation.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

constexpr int kSteps = 10;
constexpr Index kStepSites = 400;
// The steps fade in from this turn, in radians, to twice as much. A shift counts as the turn that
// would take a point as far, half way out to the rim of the largest body.
constexpr double kOnset = 0.4;

}  // namespace

BodyScale::BodyScale(const Points& from, const Points& to) {
  const Affine affine = best_affine(from, to);
  linear_ = affine.linear();
  const Eigen::SelfAdjointEigenSolver<Mat3> stretch(linear_.transpose() * linear_);
  axes_ = stretch.eigenvectors();
  squares_ = stretch.eigenvalues().cwiseMax(1e-100);
  Mat3 extent = Mat3::Zero();
  for (const Vec3& point : from)
    extent += (point - affine.origin) * (point - affine.origin).transpose();
  extent_ = extent.isZero(0) ? extent : Mat3(axes_.transpose() * extent * axes_ / extent.trace());
}

double BodyScale::value() const {
  return std::exp(extent_.diagonal().dot(squares_.array().log().matrix()) / 2);
}

Mat3 BodyScale::gradient() const {
  // In the principal axes, the derivative of a matrix logarithm is a divided difference.
  Mat3 weighted;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const double excess = squares_[i] / squares_[j] - 1;
      const double ratio =
          std::abs(excess) < 1e-7 ? 1 : std::log(squares_[i] / squares_[j]) / excess;
      weighted(i, j) = extent_(i, j) * ratio / squares_[j];
    }
  }
  return value() * linear_ * axes_ * weighted * axes_.transpose();
}

BodyMotion::BodyMotion(const Sites& sites, std::vector<Index> bodies)
    : sites_(sites.points),
      bodies_(std::move(bodies)),
      members_(*std::max_element(bodies_.begin(), bodies_.end()) + 1) {
  for (Index site = 0; site < sites.size(); ++site) members_[bodies_[site]].push_back(site);
  if (members_.size() == 1) return;
  double greatest = 0;
  for (Index body = 0; body < count(members_); ++body) {
    const double size = diameter(select(sites_, members_[body]));
    if (size <= 1.000001 * greatest) continue;
    greatest = size;
    largest_ = body;
  }
  step_sites_ =
      graded_subset(PointTree(sites_), sites.spacing, {}, diameter(sites_) / 8, kStepSites);
}

BodyMotion::Map BodyMotion::map(const Points& targets) const {
  Map map{best_affine(select(sites_, members_[largest_]), select(targets, members_[largest_]))};
  if (members_.size() == 1) return map;
  const Points start = map.start(sites_);
  map.arm = std::max(diameter(start) / 4, 1e-150);
  if (const Frame frame = principal_frame(start); frame.rank() == 2) map.normal = frame.normal();
  double farthest = 0;
  for (const std::vector<Index>& body : members_) {
    const Vec3 centre = mean_of(start, body), target = mean_of(targets, body);
    Points from, to;
    for (const Index site : body) {
      from.emplace_back(start[site] - centre);
      to.emplace_back(targets[site] - target);
    }
    const Mat3 rotation = best_rotation(from, to, map.normal);
    map.rigid.push_back({centre, target - centre, rotation - Mat3::Identity()});
    map.turns.push_back(rotation_vector(rotation));
    const double way = std::hypot(map.turns.back().norm(), (target - centre).norm() / map.arm);
    if (way > farthest) map.farthest = count(map.turns) - 1;
    farthest = std::max(farthest, way);
    if (map.turns.back().norm() > map.turns[map.most_turned].norm())
      map.most_turned = count(map.turns) - 1;
  }
  const double beyond = (map.turns[map.most_turned].norm() - 2 * kOnset) / M_PI_2;
  map.turn_share = smooth_step(beyond);
  map.turn_share_rate = smooth_step_slope(beyond) / M_PI_2;
  map.share = smooth_step(farthest / kOnset - 1);
  map.share_rate = smooth_step_slope(farthest / kOnset - 1) / kOnset;
  if (map.share > 0) fit_steps(start, targets, map);
  return map;
}

void BodyMotion::fit_steps(const Points& start, const Points& targets, Map& map) const {
  // On the way each body turns rigidly about its centre while the rest of its change of shape
  // grows.
  const auto sites_after = [&](int steps) {
    const double t = static_cast<double>(steps) / kSteps;
    Points now;
    for (const Index site : step_sites_) {
      const Affine& motion = map.rigid[bodies_[site]];
      const Vec3 remainder = motion.linear().transpose() * (targets[site] - motion(start[site]));
      now.emplace_back(motion.origin + t * motion.shift +
                       rotation_matrix(t * map.turns[bodies_[site]]) *
                           (start[site] - motion.origin + t * remainder));
    }
    return now;
  };
  std::array<std::optional<ThinPlateSolver>, kSteps> solvers;
  map.steps.resize(kSteps);
  const auto fit = [&](int step) {
    const Points now = sites_after(step);
    map.steps[step] = solvers[step].emplace(now).fit(add_scaled(sites_after(step + 1), now, -1));
  };
  parallel_for(kSteps, fit, 1);
  for (std::optional<ThinPlateSolver>& solver : solvers) map.solvers.push_back(std::move(*solver));
}

std::vector<double> BodyMotion::scales(const Points& targets) const {
  std::vector<double> scales(sites_.size() + 1);
  for (const std::vector<Index>& body : members_) {
    const double scale = BodyScale(select(sites_, body), select(targets, body)).value();
    for (const Index site : body) scales[site] = scale;
  }
  scales.back() = scales[members_[largest_][0]];
  return scales;
}

Points BodyMotion::Map::start(const Points& rest) const {
  return parallel_points(count(rest), [&](Index i) { return affine(rest[i]); });
}

Points BodyMotion::Map::stepped(Points points) const {
  parallel_chunks(count(points), 128, [&](Index begin, Index end) {
    Points some(points.begin() + begin, points.begin() + end);
    for (const ThinPlate& step : steps) step.add_to(Points(some), some);
    std::copy(some.begin(), some.end(), points.begin() + begin);
  });
  return points;
}

Points BodyMotion::Map::operator()(const Points& rest) const {
  Points from = start(rest);
  if (steps.empty()) return from;
  const Points to = stepped(from);
  return parallel_points(count(rest),
                         [&](Index i) -> Vec3 { return from[i] + share * (to[i] - from[i]); });
}

}  // namespace rbfmesh
