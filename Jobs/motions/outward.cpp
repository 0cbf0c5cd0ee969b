#include "Jobs/motions/outward.h"

#include <Eigen/Geometry>

#include "Core/quality/orientation.h"
#include "Core/support/parallel.h"
#include "Formats/mesh/frame.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

constexpr double kMitreLimit = 4;

/// The side of a 2D cell from which its edges run anticlockwise.
Vec3 cell_normal(const Mesh& mesh, Index cell) {
  const Vec3& first = mesh.points[mesh.cells[cell][0]];
  Vec3 sum = Vec3::Zero();
  std::vector<Index> ends;
  for (int side = 0; side < mesh.side_count(cell); ++side) {
    mesh.side_corners(cell, side, ends);
    sum += (mesh.points[ends[0]] - first).cross(mesh.points[ends[1]] - first);
  }
  return sum.normalized();
}

/// A triangle's angle at `point`; the same for either end of a segment.
double angle_at(const Points& points, Span<Index> simplex, Index point) {
  if (simplex.size() == 2) return 1;
  const auto k = std::find(simplex.begin(), simplex.end(), point) - simplex.begin();
  const Vec3 u = points[simplex[(k + 1) % 3]] - points[point],
             v = points[simplex[(k + 2) % 3]] - points[point];
  return std::atan2(u.cross(v).norm(), u.dot(v));
}

}  // namespace

Points outward_areas(const Mesh& mesh, const Boundary& boundary, const Partition& partition) {
  const Orientation orientation = own_orientation(mesh, partition);
  Points own;
  for (Index s = 0; s < boundary.simplices.size(); ++s) {
    const Index cell = boundary.cells[boundary.simplex_facets[s]];
    if (cell == kNone) continue;
    const Span<Index> simplex = boundary.simplices[s];
    const auto edge = [&](int k) -> Vec3 {
      return boundary.points[simplex[k]] - boundary.points[simplex[0]];
    };
    own.push_back(simplex.size() == 2 ? edge(1).cross(cell_normal(mesh, cell))
                                      : Vec3(edge(1).cross(edge(2)) * orientation.signs[cell] / 2));
  }
  return all_gather(partition.ranks(), std::move(own));
}

Points offset_directions(const Boundary& boundary, const Points& areas, const Flags& chosen,
                         double feature_angle) {
  Flags moves(areas.size());
  for (Index s = 0; s < count(moves); ++s) {
    const Span<Index> nodes = boundary.nodes[boundary.simplex_facets[s]];
    moves[s] = std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return chosen[node]; });
  }
  const double smooth = std::cos(feature_angle * kDegree);
  const Lists around = transpose(boundary.simplices, count(boundary.points));
  Points directions(boundary.points.size(), Vec3::Zero());
  for (Index point = 0; point < count(directions); ++point) {
    if (!chosen[point]) continue;
    Vec3 mean = Vec3::Zero();
    double angles = 0;
    for (const Index s : around[point]) {
      if (!moves[s] || areas[s].isZero(0)) continue;
      const double angle = angle_at(boundary.points, boundary.simplices[s], point);
      mean += angle * areas[s].normalized();
      angles += angle;
    }
    if (angles == 0) continue;
    mean /= angles;
    Eigen::Matrix3d tangent = Eigen::Matrix3d::Identity();
    for (const Index s : around[point]) {
      const Vec3 normal = areas[s].normalized(), across = tangent * normal;
      // The facets of one curved neighbour, whose normals are alike, hold the point once.
      if (moves[s] || std::abs(normal.dot(mean.normalized())) > smooth || across.norm() < 0.5)
        continue;
      tangent -= across * across.transpose() / across.squaredNorm();
    }
    // Its product with the mean normal is 1.
    const Vec3 way = tangent * mean;
    directions[point] = way / std::max(way.squaredNorm(), 1e-300);
    if (way.norm() * kMitreLimit < 1) directions[point] = kMitreLimit * way.normalized();
  }
  return directions;
}

}  // namespace rbfmesh::jobs
