#include "Core/mapping/mapper.h"

#include <algorithm>

#include "Core/quality/samples.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

using Eigen::Quaterniond;

const Points& usable(const Points& vectors, const char* what, std::optional<Index> size = {}) {
  if (size ? count(vectors) != *size : vectors.empty()) {
    throw InvalidInput(
        size ? text("There are ", vectors.size(), ' ', what, " for ", *size, " points.")
             : text("There are no ", what, '.'));
  }
  for (Index k = 0; k < count(vectors); ++k) {
    if (!is_mappable(vectors[k]))
      throw InvalidInput(
          text("Row ", k, " of the ", what, " is not finite: ", place(vectors[k]), '.'));
  }
  return vectors;
}

Points less(const Points& points, const Vec3& centre) {
  return parallel_points(count(points), [&](Index k) -> Vec3 { return points[k] - centre; });
}

/// Applies a map of vectors to each component of the quaternions.
std::vector<Quaterniond> apply_to(const std::function<Points(const Points&)>& map,
                                  const std::vector<Quaterniond>& values) {
  const Points vectors =
      map(parallel_points(count(values), [&](Index k) -> Vec3 { return values[k].vec(); }));
  const Points scalars =
      map(parallel_points(count(values), [&](Index k) { return Vec3(values[k].w(), 0, 0); }));
  std::vector<Quaterniond> result(vectors.size());
  parallel_for(count(result), [&](Index k) { result[k].coeffs() << vectors[k], scalars[k].x(); });
  return result;
}

Multilevel interpolant_on(const Structure& structure) {
  // A coarse model is met by the spline alone, which is the most accurate. In a fine one the levels
  // do that work, and a smaller spline is quicker to evaluate.
  constexpr Index kFineSplineSites = 150;
  const Sites& sites = structure.sites();
  return {{structure.flattened(sites.points), sites.spacing, sites.thickness},
          false,
          sites.size() > 2 * Multilevel::kMostSplineSites ? kFineSplineSites
                                                          : Multilevel::kMostSplineSites};
}

Quaterniond pure(const Vec3& vector) { return {0, vector.x(), vector.y(), vector.z()}; }

}  // namespace

Mapper::Mapper(const Points& structure, const Points& wall)
    : point_count_(count(usable(structure, "points of the structure"))),
      centre_(mean_of(structure, all_indices(point_count_))),
      wall_(less(usable(wall, "points of the wall"), centre_)),
      groups_(nearby_groups(wall_)),
      structure_(less(structure, centre_)),
      interpolant_(interpolant_on(structure_)) {}

const Mapper::Links& Mapper::links(bool has_rotations) {
  std::unique_ptr<Links>& kept = links_[has_rotations];
  if (kept) return *kept;
  // Rotations that are found are right only on the scale of the tangents, so arms stay short.
  auto made =
      std::make_unique<Links>(Links{structure_.flattened(structure_.feet(wall_, has_rotations))});
  made->probe = interpolant_.probe(made->feet, groups_);
  made->arms =
      add_scaled(parallel_copy(wall_),
                 structure_.is_cambered()
                     ? interpolant_.linear_map(made->probe).apply(structure_.sites().points)
                     : made->feet,
                 -1);
  const double longest =
      parallel_max(count(wall_), 0, [&](Index k) { return made->arms[k].norm(); });
  if (longest <= 1e-11 * diameter(structure_.sites().points)) made->arms.clear();
  return *(kept = std::move(made));
}

Mapper::Pose Mapper::pose_at(const Points& displacements, const Points& rotations) {
  Pose pose{&links(!rotations.empty()), !rotations.empty()};
  if (pose.links->arms.empty()) return pose;
  pose.rotations = pose.has_rotations ? SiteRotations::given(structure_, rotations)
                                      : SiteRotations::found(structure_, displacements);
  pose.at_feet =
      apply_to(interpolant_.linear_map(pose.links->probe).apply, pose.rotations->quaternions());
  return pose;
}

Mapper::Pose Mapper::rest_pose(bool has_rotations) {
  Pose pose{&links(has_rotations), has_rotations};
  if (pose.links->arms.empty()) return pose;
  const Points zeros = zero_points(structure_.sites().size());
  pose.rotations = (has_rotations ? SiteRotations::given : SiteRotations::found)(structure_, zeros);
  pose.at_feet.assign(wall_.size(), Quaterniond::Identity());
  return pose;
}

Points Mapper::map(const Points& displacements, const Points& rotations, bool linear) {
  const Points moves = structure_.at_sites(usable(displacements, "displacements", point_count_));
  const Points turns = rotations.empty()
                           ? Points()
                           : structure_.at_sites(usable(rotations, "rotations", point_count_));
  if (linear) {
    last_ = rest_pose(!turns.empty());
    return linear_map(*last_, moves, turns);
  }
  Pose pose = pose_at(moves, turns);
  const Points& arms = pose.links->arms;
  Points wall = interpolant_.linear_map(pose.links->probe).apply(moves);
  parallel_for(count(arms), [&](Index k) {
    const Quaterniond turn = pose.at_feet[k].normalized();
    const Vec3 swing = 2 * turn.vec().cross(arms[k]);
    wall[k] += turn.w() * swing + turn.vec().cross(swing);
  });
  last_ = std::move(pose);
  return wall;
}

Points Mapper::linear_map(const Pose& pose, const Points& displacements,
                          const Points& spins) const {
  const auto interpolate = interpolant_.linear_map(pose.links->probe).apply;
  Points wall = interpolate(displacements);
  const Points& arms = pose.links->arms;
  if (arms.empty()) return wall;
  const Points at_feet =
      interpolate(pose.has_rotations ? spins : pose.rotations->spins(displacements));
  parallel_for(count(arms), [&](Index k) { wall[k] += at_feet[k].cross(arms[k]); });
  return wall;
}

Mapper::Loads Mapper::transpose(const Points& forces) {
  usable(forces, "forces", count(wall_));
  const Index sites = structure_.sites().size();
  if (!last_) last_ = rest_pose(false);
  const Pose& pose = *last_;
  const auto spread = interpolant_.linear_map(pose.links->probe).transpose;
  Loads loads{spread(forces), zero_points(sites)};
  if (const Points& arms = pose.links->arms; !arms.empty()) {
    // A spin w changes a quaternion q by w q / 2.
    Quaternions pulls(arms.size());
    parallel_for(count(arms), [&](Index k) {
      const Quaterniond& turn = pose.at_feet[k];
      pulls[k] = pure((turn.normalized() * arms[k]).cross(forces[k]) / turn.squaredNorm()) * turn;
    });
    pulls = apply_to(spread, pulls);
    const Quaternions& turns = pose.rotations->quaternions();
    loads.moments = parallel_points(
        sites, [&](Index k) -> Vec3 { return (pulls[k] * turns[k].conjugate()).vec(); });
    if (!pose.has_rotations) pose.rotations->convert(loads.moments, loads.forces);
  }
  return {structure_.shares(loads.forces), structure_.shares(loads.moments)};
}

bool Mapper::misses_twist() { return structure_.is_line() && !links(false).arms.empty(); }

std::string Mapper::distance_warning() const {
  // A wall lies round a beam, and between the points of a coarse model. What is far stands out
  // from both.
  const Sites& sites = structure_.sites();
  const std::vector<double> distances = nearest_distances(structure_.tree(), wall_, groups_);
  std::vector<double> sorted = distances;
  std::nth_element(sorted.begin(), sorted.begin() + count(sorted) / 2, sorted.end());
  const double usual = std::min(5 * sorted[sorted.size() / 2], diameter(sites.points) / 2);
  Flags is_far(wall_.size(), 0);
  parallel_chunks(count(wall_), 1024, [&](Index begin, Index end) {
    std::vector<Index> near;
    for (Index k = begin; k < end; ++k) {
      if (!(distances[k] > usual) || sites.size() == 1) continue;
      structure_.tree().nearest(wall_[k], 1, near);
      is_far[k] = distances[k] > sites.spacing[near[0]];
    }
  });
  Index far = 0, farthest = kNone;
  for (Index k = 0; k < count(wall_); ++k) {
    far += is_far[k];
    if (is_far[k] && (farthest == kNone || distances[k] > distances[farthest])) farthest = k;
  }
  if (far == 0) return "";
  return text(
      far, " of the wall's ", wall_.size(),
      " points are far from any point of the structure, by up to ", distances[farthest], " near ",
      place(wall_[farthest] + centre_),
      ", so their displacements are extrapolated. Check that both have the same units and axes.");
}

}  // namespace rbfmesh
