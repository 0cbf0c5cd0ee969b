#include "Core/domain/constraints.h"

#include <algorithm>
#include <limits>

#include "Core/constraints/anchors.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// Sets the spacing and thickness of each anchor, as its owner measures them.
void measure(const Domain& domain, Anchors& anchors) {
  struct Lengths {
    std::int64_t anchor;
    double spacing, thickness;
  };
  std::vector<Lengths> owned;
  for (Index k = 0; k < count(anchors.mesh_points); ++k) {
    const Index point = anchors.mesh_points[k];
    if (point != kNone && domain.partition.owns_point(point)) owned.push_back({k, 0, domain.size});
  }
  parallel_for(
      count(owned),
      [&](Index k) {
        Lengths& lengths = owned[k];
        const Index point = anchors.mesh_points[lengths.anchor];
        for (const Index cell : domain.connectivity.cells_of_point[point]) {
          double least = std::numeric_limits<double>::infinity(), greatest = 0;
          for (const Index node : domain.mesh().cells[cell]) {
            const double squared = (domain.rest()[node] - domain.rest()[point]).squaredNorm();
            greatest = std::max(greatest, squared);
            if (squared > 0) least = std::min(least, squared);
          }
          const int order = domain.mesh().element(cell).degree()[0];
          lengths.spacing = std::max(lengths.spacing, std::sqrt(greatest) / order);
          lengths.thickness = std::min(lengths.thickness, std::sqrt(least));
        }
        if (lengths.spacing == 0) lengths.spacing = lengths.thickness = domain.size / 100;
      },
      256);
  anchors.sites.spacing.resize(anchors.mesh_points.size());
  anchors.sites.thickness.resize(anchors.mesh_points.size());
  for (const Lengths& lengths : all_gather(domain.partition.ranks(), std::move(owned))) {
    anchors.sites.spacing[lengths.anchor] = lengths.spacing;
    anchors.sites.thickness[lengths.anchor] = lengths.thickness;
  }
}

/// The boundary's points, then the given points that are not among them.
struct Candidates {
  Anchors anchors;
  Points targets;
  Flags given;
};

Candidates list_candidates(const Domain& domain, const GivenPoints& listed) {
  const Boundary& boundary = domain.boundary;
  Candidates all{{{boundary.points, {}, {}}, boundary.mesh_points},
                 boundary.points,
                 Flags(boundary.points.size(), 0)};
  std::vector<PointKey> inner_keys;
  for (Index i = 0; i < count(listed.keys); ++i) {
    const auto found = std::lower_bound(boundary.keys.begin(), boundary.keys.end(), listed.keys[i]);
    if (found != boundary.keys.end() && *found == listed.keys[i]) {
      all.targets[found - boundary.keys.begin()] = listed.targets[i];
      all.given[found - boundary.keys.begin()] = 1;
      continue;
    }
    inner_keys.push_back(listed.keys[i]);
    all.anchors.sites.points.push_back(listed.rest[i]);
    all.targets.push_back(listed.targets[i]);
    all.given.push_back(1);
  }
  if (!inner_keys.empty()) {
    for (const Index point : domain.partition.find(inner_keys))
      all.anchors.mesh_points.push_back(point);
  }
  measure(domain, all.anchors);
  return all;
}

Anchors select_anchors(const Anchors& all, const std::vector<Index>& chosen) {
  return {{select(all.sites.points, chosen), select(all.sites.spacing, chosen),
           select(all.sites.thickness, chosen)},
          select(all.mesh_points, chosen)};
}

/// Held points that share a facet are one body, and so are all those inside the mesh.
std::vector<Index> find_bodies(const Boundary& boundary, const std::vector<Index>& held,
                               Index candidates) {
  std::vector<Index> place_of(candidates, kNone);
  for (Index k = 0; k < count(held); ++k) place_of[held[k]] = k;
  DisjointSets sets(count(held));
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    Index last = kNone;
    for (const Index point : boundary.nodes[facet]) {
      if (place_of[point] == kNone) continue;
      if (last != kNone) sets.join(last, place_of[point]);
      last = place_of[point];
    }
  }
  for (Index k = count(boundary.points) + 1; k < candidates; ++k)
    sets.join(place_of[k - 1], place_of[k]);
  std::vector<Index> bodies;
  sets.label(bodies);
  return bodies;
}

}  // namespace

void Constraints::impose(const Points& rest, Points& points) const {
  for (std::size_t k = 0; k < targets.size(); ++k) {
    if (held.mesh_points[k] != kNone) points[held.mesh_points[k]] = targets[k];
  }
  parallel_for(count(track_of), [&](Index point) {
    if (track_of[point] != kNone)
      points[point] = tracks[track_of[point]].slide(rest[point], points[point]).point;
  });
}

Constraints make_constraints(const Domain& domain, const Patches& patches, const Targets& targets,
                             const AdaptOptions& options) {
  const Candidates all = list_candidates(domain, gather_given(domain, targets));
  std::vector<GivenPoint> on_boundary;
  for (Index k = 0; k < count(domain.boundary.points); ++k) {
    if (all.given[k]) on_boundary.push_back({k, all.targets[k], all.anchors.sites.spacing[k]});
  }
  AdaptOptions rules = options;
  if (options.method == Method::Paper) rules.unlisted_boundary = UnlistedBoundary::Follow;
  BoundaryRoles found = assign_roles(domain.boundary, patches, on_boundary, rules);
  found.roles.resize(all.given.size(), Role::Held);

  Constraints result;
  result.roles.assign(domain.mesh().point_count(), Role::Free);
  std::vector<Index> held, sliding;
  for (const Index k : canonical_order(all.anchors.sites.points, domain.centre)) {
    if (all.given[k]) result.given.push_back(count(held));
    if (found.roles[k] == Role::Held) held.push_back(k);
    if (found.roles[k] == Role::Slides) sliding.push_back(k);
    if (all.anchors.mesh_points[k] != kNone)
      result.roles[all.anchors.mesh_points[k]] = found.roles[k];
  }
  result.held = select_anchors(all.anchors, held);
  result.targets = select(all.targets, held);
  result.bodies = find_bodies(domain.boundary, held, count(all.given));
  result.sliding = select_anchors(all.anchors, sliding);
  result.sliding_tracks = select(found.track_of, sliding);
  result.tracks = std::move(found.tracks);
  if (!sliding.empty()) result.track_of.assign(domain.mesh().point_count(), kNone);
  for (const Index k : sliding) {
    if (all.anchors.mesh_points[k] != kNone)
      result.track_of[all.anchors.mesh_points[k]] = found.track_of[k];
  }
  return result;
}

}  // namespace rbfmesh
