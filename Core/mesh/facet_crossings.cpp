#include "Core/mesh/facet_crossings.h"

#include "Core/support/infinity.h"

namespace rbfmesh::facet_tree {

int winding_by_ray(const Hierarchy& tree, const Vec3& query, int axis, bool forward,
                   const std::function<bool(Index)>& counts) {
  Eigen::AlignedBox3d ray(query);
  (forward ? ray.max() : ray.min())[axis] = forward ? kInfinity : -kInfinity;
  Vec3 end = query;
  end[axis] = tree.nodes()[0].box.corner(forward ? Eigen::AlignedBox3d::TopRightCeil
                                                 : Eigen::AlignedBox3d::BottomLeftFloor)[axis];
  const auto enters = [&](Index n) {
    const Node& node = tree.nodes()[n];
    return boxes_meet(node.box, ray) &&
           (node.hull == kNone || tree.hulls()[node.hull].meets_segment(query, end));
  };
  int sum = 0;
  tree.for_each(enters, [&](const Facet& facet) {
    const int step = facet.passage(query, axis, forward);
    if (step != 0 && counts(facet.simplex)) sum += step;
  });
  return sum;
}

void for_each_along(const Hierarchy& tree, const Vec3& from, const Vec3& to,
                    const std::function<void(const Facet&)>& visit) {
  const Eigen::AlignedBox3d bounds(from.cwiseMin(to), from.cwiseMax(to));
  const Vec3 way = to - from, size = way.cwiseAbs();
  const auto enters = [&](Index n) {
    const Node& node = tree.nodes()[n];
    if (!boxes_meet(node.box, bounds)) return false;
    if (node.hull != kNone) return tree.hulls()[node.hull].meets_segment(from, to);
    // Seen along each axis, the line must pass through the box. These are twice the lengths.
    const Vec3 sides = node.box.sizes(), offset = (node.box.min() - from) + (node.box.max() - from);
    const Vec3 reach(sides.y() * size.z() + sides.z() * size.y(),
                     sides.z() * size.x() + sides.x() * size.z(),
                     sides.x() * size.y() + sides.y() * size.x());
    return (offset.cross(way).cwiseAbs() - reach).maxCoeff() <= 0;
  };
  tree.for_each(enters, visit);
}

bool any_across(const Hierarchy& tree, const Facet& facet, const Vec3& normal, double margin,
                const std::function<bool(const Facet&)>& holds) {
  const Eigen::AlignedBox3d bounds = facet.box();
  const Vec3& origin = facet.corners[0];
  const Vec3 length = facet.length();
  std::array<Vec3, 3> outward;  // from each edge, in the facet's plane
  for (int k = 0; k < 3; ++k)
    outward[k] = (facet.corners[(k + 1) % 3] - facet.corners[k]).cross(normal);
  const auto may_cross = [&](const auto& range) {
    const auto [low, high] = range(normal, origin);
    if (std::min(-low, high) <= margin) return false;
    for (int k = 0; k < 3 && !facet.is_segment; ++k) {
      if (range(outward[k], facet.corners[k]).first > 0) return false;
    }
    return true;
  };
  const auto enters = [&](Index n) {
    const Node& node = tree.nodes()[n];
    const auto of_box = [&](const Vec3& direction, const Vec3& from) {
      const double middle = direction.dot(node.box.center() - from),
                   half = node.box.sizes().dot(direction.cwiseAbs()) / 2;
      return std::pair(middle - half, middle + half);
    };
    if (!boxes_meet(node.box, bounds)) return false;
    if (node.hull == kNone) return may_cross(of_box);
    const TaperedBox& hull = tree.hulls()[node.hull];
    const auto of_hull = [&](const Vec3& direction, const Vec3& from) {
      return hull.range(direction, from);
    };
    if (hull.excludes(facet.corners) || !may_cross(of_hull)) return false;
    // Two thin things that pass each other askew are parted across the lengths of both.
    const Vec3 between = length.cross(hull.along());
    const auto own = facet.range(between, origin), theirs = hull.range(between, origin);
    return !(own.first > theirs.second || theirs.first > own.second);
  };
  return tree.any_of(enters, [&](const Facet& other) {
    const auto of_other = [&](const Vec3& direction, const Vec3& from) {
      return other.range(direction, from);
    };
    return may_cross(of_other) && holds(other);
  });
}

}  // namespace rbfmesh::facet_tree
