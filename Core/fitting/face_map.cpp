#include "Core/fitting/face_map.h"

#include <Eigen/Cholesky>
#include <algorithm>

#include "Core/fitting/tuning.h"
#include "Core/support/smooth_step.h"
#include "Core/warp/multilevel.h"

namespace rbfmesh {
namespace {

/// The spline's cost grows with the cube of these. Nearest points take up what is finer.
constexpr Index kFreeSites = 500, kPinnedSites = 150, kInterpolatedSites = 350;
/// Nearest points pull across a face and hardly along it, so the spline slides with momentum.
constexpr int kPullsOfAStiffness = 10;
constexpr double kMomentum = 0.8;
/// The stiffness falls by the first, to the second: there it all but interpolates.
constexpr double kSoftening = 5, kSoftest = 0.3;
constexpr double kCovered = 1.5;  // spacings round a probe
/// A gap below the first share of the spacing cannot bunch nodes up. One below the second share of
/// the widest is no part of the change.
constexpr double kHarmlessGap = 0.1, kTrace = 0.02;
/// Each spline has its sites where the last has left gaps.
constexpr int kMostSplines = 3;

Points interpolated(const Points& points, const FaceMotion& motion) {
  Points moved = parallel_points(count(points), [&](Index k) { return motion.body(points[k]); });
  Points left = motion.targets;
  for (Index k = 0; k < count(left); ++k) left[k] -= motion.body(motion.sites.points[k]);
  if (std::all_of(left.begin(), left.end(), [](const Vec3& v) { return v.isZero(0); }))
    return moved;
  const Multilevel levels(motion.sites, false, kInterpolatedSites);
  const Lists groups = nearby_groups(points);
  levels.add_to(levels.fit(std::move(left)), levels.probe(points, groups), moved);
  return moved;
}

/// For each point, about how far its neighbours are.
std::vector<double> spacings_of(const Points& points) {
  const PointTree tree(points);
  std::vector<double> spacings(points.size());
  const auto measure = [&](Index k) {
    std::vector<Index> near;
    tree.nearest(points[k], 4, near);
    const double distance = (points[near.back()] - points[k]).norm();
    spacings[k] = distance > 0 ? distance : kInfinity;
  };
  parallel_for(count(points), measure, 512);
  return spacings;
}

/// Some points of the face, which are at `start` before the spline moves them.
struct Probes {
  Points rest, start, normals;
};

/// From each probe to the target, and to the points of the target near it that no probe covers.
Eigen::MatrixX3d pulls_on(const Points& at, const Points& normals, const BrepSearch& target,
                          const std::vector<Brep::Foot>& samples, double reach) {
  Eigen::MatrixX3d pulls(count(at), 3);
  parallel_for(
      count(at), [&](Index k) { pulls.row(k) = target.nearest(at[k], normals[k]).point - at[k]; },
      64);
  std::vector<double> weights(at.size(), 1);
  const PointTree tree(at);
  const std::vector<double> spacings = spacings_of(at);
  std::vector<Index> found;
  for (const Brep::Foot& sample : samples) {
    tree.nearest(sample.point, 4, found);
    const auto alike = std::find_if(found.begin(), found.end(),
                                    [&](Index k) { return normals[k].dot(sample.normal) >= 0; });
    if (alike == found.end() || (sample.point - at[*alike]).norm() > reach) continue;
    const Vec3 way = sample.point - at[*alike];
    const double bare = std::max(0.0, 1 - kCovered * spacings[*alike] / way.norm());
    pulls.row(*alike) += bare * way;
    weights[*alike] += bare;
  }
  for (Index k = 0; k < count(at); ++k) pulls.row(k) /= weights[k];
  return pulls;
}

/// The spline that takes the probes to the target, and is zero at the pins.
ThinPlate draw_together(const Probes& probes, const Points& pins, const BrepSearch& target,
                        double reach) {
  Points sites = probes.rest;
  sites.insert(sites.end(), pins.begin(), pins.end());
  const Index size = count(probes.rest);
  const ThinPlateSolver solver(sites);
  const Eigen::MatrixXd bending =
      solver.solve(Eigen::MatrixXd::Identity(count(sites) + 4, size)).topRows(size);
  const double unit = size / std::max(bending.trace(), 1e-300);
  const std::vector<Brep::Foot> samples = target.samples(size);
  Eigen::MatrixX3d moves = Eigen::MatrixX3d::Zero(size, 3);
  // The energies of the longest and the shortest waves differ by the square of their number.
  for (double stiffness = size * size; stiffness > kSoftest; stiffness /= kSoftening) {
    const Eigen::LLT<Eigen::MatrixXd> smoother(Eigen::MatrixXd::Identity(size, size) +
                                               stiffness * unit * bending);
    Eigen::MatrixX3d before = moves;
    for (int pull = 0; pull < kPullsOfAStiffness && smoother.info() == Eigen::Success; ++pull) {
      const Eigen::MatrixX3d ahead = moves + kMomentum * (moves - before);
      Points at = probes.start;
      for (Index k = 0; k < size; ++k) at[k] += ahead.row(k);
      before = std::exchange(
          moves, smoother.solve(ahead + pulls_on(at, probes.normals, target, samples, reach)));
    }
  }
  Points values(sites.size(), Vec3::Zero());
  for (Index k = 0; k < size; ++k) values[k] = moves.row(k);
  return solver.fit(values);
}

/// Moves the points that are near a change towards the target. `gaps` are theirs from it. Returns
/// whether any needed that.
bool close_gaps(const Points& points, const Points& normals, const std::vector<double>& spacings,
                const std::vector<double>& gaps, Points pins, const BrepSearch& target,
                Points& moved) {
  const double widest = *std::max_element(gaps.begin(), gaps.end());
  double need = 0, span = 0;
  Points changed;
  for (Index k = 0; k < count(gaps); ++k) {
    if (gaps[k] <= std::max(kTrace * widest, kHarmlessGap * spacings[k])) continue;
    changed.push_back(points[k]);
    need = std::max(need, smooth_step(gaps[k] / (kHarmlessGap * spacings[k]) - 1));
    span = std::max(span, gaps[k] + spacings[k] / 4);
  }
  if (need == 0) return false;
  const PointTree changes(std::move(changed));
  const double reach = kFitTuning.blend * span;
  std::vector<Index> near;
  std::vector<double> shares;
  for (Index k = 0; k < count(gaps); ++k) {
    const double distance = changes.distance(points[k]);
    if (distance >= reach && distance < reach + 2 * spacings[k]) pins.push_back(points[k]);
    if (distance >= reach) continue;
    near.push_back(k);
    shares.push_back(need * smooth_step(2 - 2 * distance / reach));
  }
  if (!pins.empty())
    pins = select(pins, spread_subset(PointTree(pins), canonical_order(pins, pins[0]), reach / 16,
                                      kPinnedSites));
  const Points rest = select(points, near);
  const std::vector<Index> chosen = select(
      near, graded_subset(PointTree(rest), select(spacings, near), {}, diameter(rest), kFreeSites));
  Points moves = zero_points(count(rest));
  draw_together({select(points, chosen), select(moved, chosen), select(normals, chosen)}, pins,
                target, reach / 4)
      .add_to(rest, moves);
  for (Index k = 0; k < count(near); ++k) moved[near[k]] += shares[k] * moves[k];
  return true;
}

}  // namespace

std::vector<Brep::Foot> carry_face(const Points& points, const Points& normals,
                                   const FaceMotion& motion, const BrepSearch& target) {
  Points moved = interpolated(points, motion);
  std::vector<Brep::Foot> feet(points.size());
  std::vector<double> gaps(points.size()), spacings;
  const auto project = [&](Index k) {
    feet[k] = target.nearest(moved[k], normals[k]);
    gaps[k] = (feet[k].point - moved[k]).norm();
  };
  for (int splines = 0;; ++splines) {
    parallel_for(count(feet), project, 256);
    if (splines == kMostSplines || target.is_flat()) return feet;
    if (splines == 0) spacings = spacings_of(points);
    if (!close_gaps(points, normals, spacings, gaps, motion.sites.points, target, moved))
      return feet;
  }
}

}  // namespace rbfmesh
