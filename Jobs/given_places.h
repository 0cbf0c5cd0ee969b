// Which point of a mesh a position stands for, when displacements are given by place.
#pragma once

#include "Formats/mesh/point_locator.h"

namespace rbfmesh::jobs {

struct PointsAtPlace {
  std::vector<Index> points;  ///< Several if they coincide; none if the place singles none out.
  double distance;            ///< Infinite for none.
};

/// The nearest point, if it is within `tolerance`. For a position that `is_rounded` to a few
/// digits, it must also be much nearer than the next.
PointsAtPlace points_at(const formats::PointLocator& mesh, const Vec3& position, double tolerance,
                        bool is_rounded);

}  // namespace rbfmesh::jobs
