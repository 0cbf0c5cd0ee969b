#include "Core/curving/guide.h"

#include <Eigen/Eigenvalues>

#include "Core/surfaces/slip_surface.h"

namespace rbfmesh {
namespace {

constexpr int kMostGuideSteps = 8;
/// A direction that meets the target at a sine squared below this is too shallow to follow.
constexpr double kShallow = 0.02;

/// The least move within `freedom` that cancels the part of `miss` that `off` projects on.
Vec3 correction(const Eigen::Matrix3d& freedom, const Eigen::Matrix3d& off, const Vec3& miss) {
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> modes(freedom * off * freedom);
  Vec3 move = Vec3::Zero();
  for (int k = 0; k < 3; ++k) {
    const Vec3 mode = modes.eigenvectors().col(k);
    if (modes.eigenvalues()[k] > kShallow)
      move += mode * mode.dot(off * miss) / modes.eigenvalues()[k];
  }
  return freedom * move;
}

}  // namespace

void Guide::forbid(const Vec3& direction) {
  const Vec3 left = freedom * direction.normalized();
  if (left.squaredNorm() > kShallow) freedom -= left * left.transpose() / left.squaredNorm();
}

Vec3 Guide::project(const Target& target, const Vec3& start) const {
  Vec3 at = project_within_freedom(target, start);
  for (int step = 0; track != nullptr && step < kMostGuideSteps; ++step) {
    const Track::Foot foot = track->slide(anchor, at);
    if ((foot.point - at).norm() <= 1e-12 * reach) break;
    Guide tangent = *this;
    tangent.anchor = foot.point;
    tangent.freedom = foot.tangent;
    at = tangent.project_within_freedom(target, foot.point);
  }
  return at;
}

Vec3 Guide::project_on_entity(const Vec3& start) const {
  Vec3 at = confined(start);
  for (int step = 0;; ++step) {
    const SlipSurface::Foot foot = entity->slide(entity->is_flat() ? home : at, at);
    if (freedom.trace() > 2.5 || step == kMostGuideSteps) return foot.point;
    Vec3 next = confined(foot.point);
    if ((next - foot.point).norm() <= 1e-14 * reach) return next;
    at = next + correction(freedom, Mat3::Identity() - foot.tangent, foot.point - next);
  }
}

Vec3 Guide::project_within_freedom(const Target& target, const Vec3& start) const {
  if (entity != nullptr) return project_on_entity(start);
  if (corner) return confined(*corner);
  const bool is_free = freedom.trace() > 2.5;
  Vec3 best = confined(start), at = best;
  double least = reach;
  // Newton's method: go to where the tangent plane or line at the nearest point meets the freedom.
  for (int step = 0; step < kMostGuideSteps; ++step) {
    std::optional<Foot> foot = wedges.empty() ? std::nullopt : target.on_crease(at, wedges, least);
    const bool on_crease = foot.has_value();
    if (!on_crease && (step == 0 || wedges.empty())) {
      foot = target.on_surface(at, normals, cosine, least);
    }
    if (!foot) break;
    if (is_free) return foot->point;
    best = at;
    least = foot->distance;
    const Eigen::Matrix3d along = foot->direction * foot->direction.transpose();
    at = confined(foot->point);
    const Vec3 miss = foot->point - at;
    if (miss.norm() <= 1e-12 * reach) return at;
    at += correction(freedom, on_crease ? Eigen::Matrix3d::Identity() - along : along, miss);
    if ((at - best).norm() <= 1e-12 * reach) return at;
  }
  return best;
}

}  // namespace rbfmesh
