#include "Core/quality/coupled_faces.h"

#include <algorithm>

#include "Core/mesh/facet_tree.h"
#include "Core/quality/samples.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

std::vector<CoupledFace> couple_faces(const Boundary& boundary,
                                      const std::vector<Eigen::Isometry3d>& periodic) {
  if (periodic.empty() || boundary.facet_count() == 0) return {};
  const Index facets = boundary.facet_count();
  const Points centres = parallel_points(
      facets, [&](Index f) { return mean_of(boundary.points, boundary.corners[f]); });
  Lists as_segments;
  for (Index facet = 0; facet < facets; ++facet) as_segments.push_back({facet, facet});
  const FacetTree tree(centres, as_segments);

  std::vector<CoupledFace> all(facets, {kNone, 0, kNone, Eigen::Matrix3d::Identity()});
  for (const Eigen::Isometry3d& transform : periodic) {
    for (Index facet = 0; facet < facets; ++facet) {
      if (facet % 4096 == 0) check_cancelled();
      const Span<Index> corners = boundary.corners[facet];
      const double tolerance = 1e-3 * (boundary.points[corners[0]] - centres[facet]).norm();
      const auto is_image = [&](const FacetTree::Nearest& near) {
        const Span<Index> others = boundary.corners[near.simplex];
        const auto is_first = [&](Index other) {
          return (transform * boundary.points[corners[0]] - boundary.points[other]).norm() <=
                 tolerance;
        };
        return near.simplex != facet && all[near.simplex].partner == kNone &&
               std::any_of(others.begin(), others.end(), is_first);
      };
      const auto image = all[facet].partner == kNone
                             ? tree.nearest(transform * centres[facet], tolerance, is_image)
                             : std::nullopt;
      if (!image) continue;
      const Index other = image->simplex;
      all[facet] = {boundary.cells[facet], boundary.sides[facet], other,
                    transform.linear().transpose()};
      all[other] = {boundary.cells[other], boundary.sides[other], facet, transform.linear()};
    }
  }
  std::vector<Index> places(facets);
  for (Index facet = 0, next = 0; facet < facets; ++facet)
    places[facet] = all[facet].partner != kNone ? next++ : kNone;
  all.erase(std::remove_if(all.begin(), all.end(),
                           [](const CoupledFace& face) { return face.cell == kNone; }),
            all.end());
  for (CoupledFace& face : all) face.partner = places[face.partner];
  return all;
}

}  // namespace rbfmesh
