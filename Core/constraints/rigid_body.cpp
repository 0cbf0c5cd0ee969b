#include "Core/constraints/rigid_body.h"

#include <Eigen/LU>

#include "Core/rbf/affine.h"
#include "Core/rbf/sites.h"

namespace rbfmesh {

RigidBody::RigidBody(Span<Index> anchors, const Points& rest, const Slips& slips)
    : members(anchors.begin(), anchors.end()),
      centre_(mean_of(rest, anchors)),
      radius_(std::max(diameter(select(rest, members)) / 2, 1e-150)) {
  for (const PointRole role : {PointRole::Given, PointRole::Fixed}) {
    if (!handles.empty()) break;
    for (const Index anchor : members) {
      if (slips.roles[anchor] == role) handles.push_back(anchor);
    }
  }
  // The sum of squares of the velocities across the slip surfaces.
  Mat3 by_shift = Mat3::Zero(), mixed = Mat3::Zero(), by_turn = Mat3::Zero();
  for (const Index anchor : members) {
    if (slips.of_anchor[anchor] == kNone) continue;
    const SlipSurface& surface = slips.all[slips.of_anchor[anchor]].surface;
    const Mat3 across =
        (Mat3::Identity() - surface.slide(rest[anchor], rest[anchor]).tangent) / count(members);
    const Mat3 arm = -skew(rest[anchor] - centre_) / radius_;
    by_shift += across;
    mixed += across * arm;
    by_turn += arm.transpose() * across * arm;
  }
  shifts = null_projector(by_shift);
  lead_ = -(by_shift + shifts).inverse() * mixed;
  turns = null_projector(by_turn + mixed.transpose() * lead_);
}

void RigidBody::follow_handles(const Points& rest, Points& positions) const {
  const Points targets = select(positions, handles);
  const Affine motion = best_rigid(select(rest, handles), targets);
  for (const Index anchor : members) positions[anchor] = motion(rest[anchor]);
  for (Index k = 0; k < count(handles); ++k) positions[handles[k]] = targets[k];
}

void RigidBody::fit(const Points& rest, Points& positions) const {
  const Affine motion = best_rigid(select(rest, members), select(positions, members));
  for (const Index anchor : members) positions[anchor] = rest[anchor];
  move(Vec3::Zero(), radius_ * rotation_vector(motion.linear()), positions);
  move(motion(centre_) - mean_of(positions, members), Vec3::Zero(), positions);
}

void RigidBody::move(const Vec3& shift, const Vec3& turn, Points& positions) const {
  const Mat3 chord = helix_chord(turns * turn / radius_);
  for (const Index anchor : members)
    positions[anchor] += chord * (lever(positions[anchor]) * turn) + shifts * shift;
}

Mat3 RigidBody::curvature(const Points& positions, const Points& forces) const {
  Mat3 sum = Mat3::Zero();
  for (const Index anchor : members) sum += turns * skew(forces[anchor]) * lever(positions[anchor]);
  return -(sum + sum.transpose()) / (2 * radius_);
}

}  // namespace rbfmesh
