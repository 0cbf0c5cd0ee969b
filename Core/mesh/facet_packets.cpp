#include "Core/mesh/facet_packets.h"

#include <algorithm>

#include "Core/support/simd_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Core/mesh/facet_packets.cpp"
#include <hwy/foreach_target.h>
// These follow foreach_target.h.
#include <hwy/highway.h>

#include "Core/support/point_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rbfmesh::HWY_NAMESPACE {

using facet_tree::Facet;
using facet_tree::Hierarchy;
using facet_tree::Node;

// These are squared distances, from one query in each lane.

HWY_INLINE V to_box(const Eigen::AlignedBox3d& box, const V3& at) {
  const V3 below = all(box.min()) - at, above = at - all(box.max());
  const V zero = all(0);
  return squared(V3{hn::Max(hn::Max(below.x, above.x), zero),
                    hn::Max(hn::Max(below.y, above.y), zero),
                    hn::Max(hn::Max(below.z, above.z), zero)});
}

/// See TaperedBox::squared_distance().
HWY_INLINE V to_hull(const TaperedBox& hull, const V3& at) {
  const V3 offset = at - all(hull.origin);
  V height = all(0);
  V3 normal{height, height, height};
  for (const TaperedBox::Side& side : hull.sides) {
    const V beyond = hn::Max(dot(all(side.normal), offset) - all(side.offset), all(0));
    normal = multiply_add(all(side.normal), beyond, normal);
    height = hn::MulAdd(beyond, beyond, height);
  }
  return height / (squared(normal) + all(1e-300)) * height;
}

HWY_INLINE V to_node(const Hierarchy& tree, Index n, const V3& at) {
  const Node& node = tree.nodes()[n];
  const V distance = to_box(node.box, at);
  return node.hull == kNone ? distance : hn::Max(distance, to_hull(tree.hulls()[node.hull], at));
}

HWY_INLINE V to_segment(const V3& offset, const V3& edge) {
  const V share = dot(offset, edge) / (squared(edge) + all(1e-300));
  return squared(offset - edge * hn::Min(hn::Max(share, all(0)), all(1)));
}

HWY_INLINE V to_facet(const Facet& facet, const V3& at) {
  const V3 a = all(facet.corners[0]), ab = all(facet.corners[1]) - a, offset = at - a;
  if (facet.is_segment) return to_segment(offset, ab);
  const V3 ac = all(facet.corners[2]) - a, normal = cross(ab, ac);
  const V rim = hn::Min(hn::Min(to_segment(offset, ab), to_segment(offset, ac)),
                        to_segment(offset - ab, ac - ab));
  const V area2 = squared(normal), height = dot(offset, normal);
  const V u = dot(cross(offset, ac), normal), v = dot(cross(ab, offset), normal);
  const M is_over = hn::And(hn::Min(hn::Min(u, v), area2 - u - v) >= all(0),
                            area2 > all(1e-16) * squared(ab) * squared(ac));
  return hn::IfThenElse(is_over, height * height / area2, rim);
}

void search_packets(const Hierarchy& tree, Span<Vec3> queries, double reach, Index* places) {
  for (Index first = 0; first < count(queries); first += kLanes) {
    const Index size = std::min(kLanes, count(queries) - first);
    const V3 at = load(&queries[first], size);
    V limit = all(reach * reach), best = all(kNone);
    std::array<Index, facet_tree::kDeepest> stack{0};
    for (int depth = 1; depth > 0;) {
      const Index n = stack[--depth];
      const Node& node = tree.nodes()[n];
      if (hn::AllFalse(Tag(), to_node(tree, n, at) <= limit)) continue;
      if (node.size == 0) {
        const bool second_first =
            hn::GetLane(to_node(tree, node.first, at)) < hn::GetLane(to_node(tree, n + 1, at));
        stack[depth++] = second_first ? n + 1 : node.first;
        stack[depth++] = second_first ? node.first : n + 1;
      }
      for (Index f = node.first; f < node.first + node.size; ++f) {
        const V distance = to_facet(tree.facets()[f], at);
        // Of two that tie, the first in the tree, whatever the other lanes hold.
        const M is_better = hn::Or(distance < limit, hn::And(distance == limit, all(f) < best));
        best = hn::IfThenElse(is_better, all(f), best);
        limit = hn::IfThenElse(is_better, distance, limit);
      }
    }
    const Lanes found = store(best);
    for (Index k = 0; k < size; ++k) places[first + k] = static_cast<Index>(found[k]);
  }
}

}  // namespace rbfmesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rbfmesh {

HWY_EXPORT(search_packets);

void facet_tree::find_nearest(const Hierarchy& tree, Span<Vec3> queries, double reach,
                              Index* places) {
  HWY_DYNAMIC_DISPATCH(search_packets)(tree, queries, reach, places);
}

}  // namespace rbfmesh
#endif
