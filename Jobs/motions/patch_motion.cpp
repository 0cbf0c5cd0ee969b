#include "Jobs/motions/patch_motion.h"

#include "Core/support/error.h"
#include "Formats/mesh/frame.h"

namespace rbfmesh::jobs {

using namespace formats;

Eigen::Matrix3d PatchMotion::linear() const {
  Eigen::Matrix3d matrix = scale.asDiagonal();
  for (const int axis : {1, 0, 2})
    matrix =
        rotation_about(Vec3::Zero(), Vec3::Unit(axis), rotate[axis] * kDegree).linear() * matrix;
  return matrix;
}

PatchMotion PatchMotion::partly(double share) const {
  return {share * translate, share * rotate, share * scale + (1 - share) * Vec3::Ones(), origin};
}

Points PatchMotion::apply(Points points) const {
  for (const auto& [name, value] : {std::pair("Translate", translate),
                                    {"Rotate", rotate},
                                    {"Scale", scale},
                                    {"Origin", origin}}) {
    if (!value.allFinite())
      throw InvalidInput(text(name, " is ", place(value), ". Give it finite numbers."));
  }
  // As a displacement, a coordinate that the motion leaves alone keeps its bits.
  const Eigen::Matrix3d change = linear() - Eigen::Matrix3d::Identity();
  for (Vec3& point : points) point += change * (point - origin) + translate;
  return points;
}

}  // namespace rbfmesh::jobs
