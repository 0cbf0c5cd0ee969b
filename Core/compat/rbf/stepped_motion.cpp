#include "Core/rbf/stepped_motion.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kLeastSteps = 8;
constexpr double kTurnOfAStep = M_PI / 18;

}  // namespace

SteppedMotion::SteppedMotion(const Points& sites, const Points& targets,
                             const std::vector<Index>& bodies)
    : sites_(sites), remainders_(sites.size()), bodies_(bodies) {
  std::vector<std::vector<Index>> members(*std::max_element(bodies.begin(), bodies.end()) + 1);
  for (Index site = 0; site < count(sites); ++site) members[bodies[site]].push_back(site);
  double largest = -1;
  for (const std::vector<Index>& body : members) {
    const double size = diameter(select(sites, body));
    if (size <= 1.000001 * largest) continue;
    largest = size;
    frame_ = best_rigid(select(sites, body), select(targets, body));
  }
  Points relative(targets.size());
  for (std::size_t i = 0; i < targets.size(); ++i) {
    relative[i] =
        frame_.origin + frame_.linear().transpose() * (targets[i] - frame_.origin - frame_.shift);
  }
  for (const std::vector<Index>& body : members) {
    const Affine& rigid =
        rigid_.emplace_back(best_rigid(select(sites, body), select(relative, body)));
    relative_turn_ = std::max(relative_turn_, Eigen::AngleAxisd(rigid.linear()).angle());
    const double size = std::max(diameter(select(sites, body)), 1e-6 * largest);
    for (const Index site : body) {
      relative_travel_ = std::max(relative_travel_, (relative[site] - sites[site]).norm() / size);
      remainders_[site] = rigid.linear().transpose() * (relative[site] - rigid(sites[site]));
    }
  }
}

Vec3 SteppedMotion::on_the_way(Index site, double share) const {
  const Affine& rigid = rigid_[bodies_[site]];
  Eigen::AngleAxisd turn(rigid.linear());
  // Half a turn can go either way; rounding must not choose, nor part two bodies that turn
  // together.
  if (turn.angle() > M_PI - 1e-6 && turn.axis().dot(Vec3(0.3, 0.4, 0.866)) < 0) {
    turn.angle() -= 2 * M_PI;
  }
  turn.angle() *= share;
  return rigid.origin + share * rigid.shift +
         turn * (sites_[site] - rigid.origin + share * remainders_[site]);
}

void SteppedMotion::fit(const std::vector<Index>& chosen) {
  const int steps = std::max(kLeastSteps, static_cast<int>(relative_turn_ / kTurnOfAStep + 0.63));
  Points now = select(sites_, chosen), moves(chosen.size());
  steps_.clear();
  for (int step = 1; step <= steps; ++step) {
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      moves[k] = on_the_way(chosen[k], static_cast<double>(step) / steps) - now[k];
    }
    steps_.push_back(ThinPlateSolver(now).fit(moves));
    for (std::size_t k = 0; k < chosen.size(); ++k) now[k] += moves[k];
  }
}

Points SteppedMotion::operator()(Points points) const {
  for (const ThinPlate& step : steps_) {
    const Points before = points;
    step.add_to(before, points);
  }
  parallel_for(count(points), [&](Index i) { points[i] = frame_(points[i]); });
  return points;
}

}  // namespace rbfmesh
