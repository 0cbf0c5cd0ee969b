#include "Core/warp/body_motion.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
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

double scale_of(const Points& from, const Points& to) {
  const Affine affine = best_affine(from, to);
  Mat3 extent = Mat3::Zero();
  for (const Vec3& point : from)
    extent += (point - affine.origin) * (point - affine.origin).transpose();
  if (extent.isZero(0)) return 1;
  const Eigen::SelfAdjointEigenSolver<Mat3> stretch(affine.linear().transpose() * affine.linear());
  double sum = 0;
  for (int k = 0; k < 3; ++k) {
    const Vec3 axis = stretch.eigenvectors().col(k);
    sum += axis.dot(extent * axis) * std::log(std::max(stretch.eigenvalues()[k], 1e-100));
  }
  return std::exp(sum / (2 * extent.trace()));
}

}  // namespace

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
  const Points start = map(sites_);
  const double arm = std::max(diameter(start) / 4, 1e-150);
  const Frame frame = principal_frame(start);
  const std::optional<Vec3> normal =
      frame.rank() == 2 ? std::optional(frame.normal()) : std::nullopt;
  std::vector<Affine> rigid;
  Points turns;
  double farthest = 0;
  for (const std::vector<Index>& body : members_) {
    const Vec3 centre = mean_of(start, body), target = mean_of(targets, body);
    Points from, to;
    for (const Index site : body) {
      from.emplace_back(start[site] - centre);
      to.emplace_back(targets[site] - target);
    }
    rigid.push_back({centre, target - centre, best_rotation(from, to, normal) - Mat3::Identity()});
    turns.push_back(rotation_vector(rigid.back().linear()));
    farthest = std::max(farthest, std::hypot(turns.back().norm(), rigid.back().shift.norm() / arm));
  }
  map.share = smooth_step(farthest / kOnset - 1);

  // On the way each body turns rigidly about its centre while the rest of its change of shape
  // grows.
  Points now = select(start, step_sites_), moves(now.size());
  for (int step = 1; map.share > 0 && step <= kSteps; ++step) {
    const double t = static_cast<double>(step) / kSteps;
    for (Index k = 0; k < count(now); ++k) {
      const Index site = step_sites_[k];
      const Affine& motion = rigid[bodies_[site]];
      const Vec3 remainder = motion.linear().transpose() * (targets[site] - motion(start[site]));
      moves[k] =
          motion.origin + t * motion.shift - now[k] +
          rotation_matrix(t * turns[bodies_[site]]) * (start[site] - motion.origin + t * remainder);
    }
    map.steps.push_back(ThinPlateSolver(now).fit(moves));
    for (Index k = 0; k < count(now); ++k) now[k] += moves[k];
  }
  return map;
}

std::vector<double> BodyMotion::scales(const Points& targets) const {
  std::vector<double> scales(sites_.size() + 1);
  for (const std::vector<Index>& body : members_) {
    const double scale = scale_of(select(sites_, body), select(targets, body));
    for (const Index site : body) scales[site] = scale;
  }
  scales.back() = scales[members_[largest_][0]];
  return scales;
}

Points BodyMotion::Map::operator()(const Points& rest) const {
  Points start = parallel_points(count(rest), [&](Index i) { return affine(rest[i]); });
  if (steps.empty()) return start;
  Points points = start;
  for (const ThinPlate& step : steps) step.add_to(Points(points), points);
  return parallel_points(
      count(rest), [&](Index i) -> Vec3 { return start[i] + share * (points[i] - start[i]); });
}

}  // namespace rbfmesh
