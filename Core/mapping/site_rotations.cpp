#include "Core/mapping/site_rotations.h"

#include <Eigen/LU>

#include "Core/support/parallel.h"

namespace rbfmesh {

SiteRotations SiteRotations::given(const Structure& structure, const Points& vectors) {
  SiteRotations rotations(structure);
  parallel_for(count(vectors), [&](Index site) {
    rotations.quaternions_[site] =
        Eigen::AngleAxisd(vectors[site].norm(), vectors[site].normalized());
  });
  rotations.align_signs();
  return rotations;
}

SiteRotations SiteRotations::found(const Structure& structure, const Points& displacements) {
  SiteRotations rotations(structure);
  const std::vector<Structure::Tangent>& rest = structure.tangents();
  Points& now = rotations.tangents_ = structure.tangents_at(displacements);
  rotations.slopes_.assign(now.size(), Mat3::Zero());
  const auto find = [&](Index site) {
    const Index first = structure.first_tangent(site), end = structure.first_tangent(site + 1);
    Mat3 moments = Mat3::Zero(), rotation = Mat3::Identity();
    for (Index k = first; k < end; ++k)
      moments += (now[k] += rest[k].rest) * rest[k].rest.transpose();
    if (end - first == 1) {
      const Vec3 from = rest[first].rest.normalized(), to = now[first].normalized();
      rotation = rotation_between(from, to);
      // The least rotation never spins about the bisector.
      rotations.slopes_[first] =
          (Mat3::Identity() - to * (from + to).transpose() / (1 + from.dot(to))) * skew(to) /
          now[first].norm();
    } else if (end > first) {
      rotation = nearest_rotation(moments);
      const Mat3 stretch = moments * rotation.transpose();
      const Mat3 compliance = (stretch.trace() * Mat3::Identity() - stretch).inverse();
      for (Index k = first; k < end; ++k)
        rotations.slopes_[k] = compliance * skew(rotation * rest[k].rest);
    }
    for (Index k = first; k < end; ++k) {
      if (!rotations.slopes_[k].allFinite())
        rotations.slopes_[k].setZero();  // crushed, or reversed
    }
    rotations.quaternions_[site] = Eigen::Quaterniond(rotation).normalized();
  };
  parallel_for(count(displacements), find, 256);
  rotations.align_signs();
  return rotations;
}

void SiteRotations::align_signs() {
  for (const auto& [site, before] : structure_->walk()) {
    if (quaternions_[site].dot(quaternions_[before]) < 0) quaternions_[site].coeffs() *= -1;
  }
}

Points SiteRotations::spins(const Points& displacement_changes) const {
  const Points changes = structure_->tangents_at(displacement_changes);
  Points sums = zero_points(count(quaternions_));
  for (Index k = 0; k < count(changes); ++k)
    sums[structure_->tangents()[k].site] += slopes_[k] * changes[k];
  return sums;
}

void SiteRotations::convert(Points& moments, Points& forces) const {
  const std::vector<Structure::Tangent>& tangents = structure_->tangents();
  const Points pulls = parallel_points(count(tangents), [&](Index k) -> Vec3 {
    return slopes_[k].transpose() * moments[tangents[k].site];
  });
  for (Index k = 0; k < count(pulls); ++k)
    moments[tangents[k].site] -= tangents_[k].cross(pulls[k]);
  forces = add_scaled(std::move(forces), structure_->forces_of(pulls));
}

}  // namespace rbfmesh
