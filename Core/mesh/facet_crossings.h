// Which facets of a hierarchy a ray, a segment or another facet may pass through.
#pragma once

#include <functional>

#include "Core/mesh/facet_hierarchy.h"

namespace rbfmesh::facet_tree {

/// See FacetTree::winding_number().
int winding_by_ray(const Hierarchy& tree, const Vec3& query, int axis, bool forward,
                   const std::function<bool(Index)>& counts);

/// Calls `visit` for each facet that the segment between two points meets, and for a few others.
void for_each_along(const Hierarchy& tree, const Vec3& from, const Vec3& to,
                    const std::function<void(const Facet&)>& visit);

/// Whether `holds` for one of the facets that meet `facet` and reach more than `margin` to both
/// sides of it. It may be asked about a few others. `normal` is the facet's unit normal.
bool any_across(const Hierarchy& tree, const Facet& facet, const Vec3& normal, double margin,
                const std::function<bool(const Facet&)>& holds);

}  // namespace rbfmesh::facet_tree
