#include "Core/fitting/skin.h"

#include <algorithm>
#include <set>

#include "Core/curving/surface_samples.h"
#include "Core/mesh/adjacency.h"
#include "Core/quality/orientation.h"
#include "Core/quality/samples.h"
#include "Core/rbf/sites.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

// Shares of a facet's size: it may be fitted within the first of the old shape, speaks for its
// patch within the second, and lies on that shape whatever its patch does within the third.
constexpr double kMayLie = 2, kLiesNear = 0.25, kLiesOn = 0.02;

/// Sets the facets to the whole boundary of each region.
void part_regions(const Adapter& adapter, Skin& skin) {
  const Mesh& mesh = adapter.mesh();
  const Lists neighbours = side_neighbours(mesh, point_cells(mesh));
  Lists parted = neighbours;
  for (Index cell = 0; cell < count(mesh.regions); ++cell) {
    for (auto k = parted.offsets[cell]; k < parted.offsets[cell + 1]; ++k) {
      Index& other = parted.values[k];
      if (other != kNone && mesh.regions[cell] != mesh.regions[other]) other = kNone;
    }
  }
  skin.facets = find_boundary(mesh, parted, adapter.partition());
  Flags is_outer;
  for (Index facet = 0; facet < skin.facets.facet_count(); ++facet) {
    const Index cell = skin.facets.cells[facet];
    if (cell == kNone) continue;
    is_outer.push_back(neighbours[cell][skin.facets.sides[facet]] == kNone);
    skin.regions.push_back(mesh.regions.empty() ? 0 : mesh.regions[cell]);
  }
  Communicator* ranks = adapter.partition().ranks();
  skin.regions = all_gather(ranks, std::move(skin.regions));
  // The outer facets come in the boundary's order.
  const Flags chosen = std::exchange(skin.is_chosen, {});
  const std::vector<Index> patches = std::exchange(skin.patch_of, {});
  Index outer = 0;
  for (const bool is_on_boundary : all_gather(ranks, std::move(is_outer))) {
    skin.is_chosen.push_back(!is_on_boundary || chosen[outer]);
    skin.patch_of.push_back(is_on_boundary ? patches[outer++] : kNone);
  }
}

bool has_more_solids(const Surface& shape, const Boundary& boundary) {
  const std::vector<Lists> bodies = connected_parts(shape.points, shape.simplices);
  return std::count_if(bodies.begin(), bodies.end(), is_closed) >
         count(connected_parts(boundary.points, boundary.simplices));
}

/// For each simplex of the shape, the part of the skin that its body is nearest to.
std::vector<Index> owning_parts(const Skin& skin, const Sheet& shape) {
  std::vector<Index> owners(shape.facet_count(), 0);
  if (*std::max_element(skin.parts.begin(), skin.parts.end()) == 0) return owners;
  const Boundary& facets = skin.facets;
  const FacetTree tree(facets.points, facets.simplices);
  std::vector<Index> body_of;
  const Lists bodies = bodies_of(shape.points, shape.corners, body_of);
  for (Index body = 0; body < bodies.size(); ++body) {
    std::map<Index, int> votes;
    for (const Vec3& sample :
         sample_evenly(shape.points, simplices_among(shape.corners, bodies[body]), 64).points)
      ++votes[skin.parts[facets.simplex_facets[tree.nearest(sample).simplex]]];
    const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
    const Index owner =
        votes.empty() ? 0 : std::max_element(votes.begin(), votes.end(), fewer)->first;
    for (const Index simplex : bodies[body]) owners[simplex] = owner;
  }
  return owners;
}

/// Which of the chosen facets lie on the source.
Flags facets_on(const Skin& skin, const Surface& source, bool is_told, double feature_angle) {
  const Boundary& facets = skin.facets;
  const FacetTree tree(source.points, source.simplices);
  std::vector<double> gaps(facets.facet_count(), kInfinity);
  const auto measure = [&](Index facet) {
    const Span<Index> corners = facets.corners[facet];
    double size = 0, gap = 0;
    for (const Index corner : corners)
      size = std::max(size, (facets.points[corner] - facets.points[corners[0]]).norm());
    for (const Index corner : corners) {
      const auto near =
          tree.nearest(facets.points[corner], kMayLie * size, [](const auto&) { return true; });
      if (!near) return;
      gap = std::max(gap, near->distance);
    }
    gaps[facet] = gap / size;
  };
  parallel_for(
      count(gaps),
      [&](Index facet) {
        if (skin.is_chosen[facet]) measure(facet);
      },
      256);
  Flags is_on(gaps.size());
  std::transform(gaps.begin(), gaps.end(), is_on.begin(),
                 [](double gap) { return gap <= kMayLie; });
  if (is_told) return is_on;
  const Patches patches = find_labelled_patches(facets, feature_angle, skin.patch_of);
  std::vector<Index> votes(patches.count, 0);
  for (Index facet = 0; facet < count(gaps); ++facet)
    votes[patches.of_facet[facet]] += gaps[facet] <= kLiesNear ? 1 : -1;
  for (Index facet = 0; facet < count(gaps); ++facet)
    is_on[facet] &= votes[patches.of_facet[facet]] > 0 || gaps[facet] <= kLiesOn;
  return is_on;
}

bool is_fitted_as_shell(const Adapter& adapter, const Surface& shape) {
  return adapter.partition().max(adapter.mesh().dimension()) == 2 && shape.simplices[0].size() == 3;
}

}  // namespace

Boundary outer_facets(const Adapter& adapter, const Surface& shape) {
  return is_fitted_as_shell(adapter, shape) ? cells_as_facets(adapter.mesh(), adapter.partition())
                                            : adapter.boundary();
}

Skin::Skin(const Adapter& adapter, const Surface& shape, const std::vector<Index>& chosen,
           const AdaptOptions& options) {
  const Partition& partition = adapter.partition();
  is_shell = is_fitted_as_shell(adapter, shape);
  if (is_shell && !chosen.empty())
    throw InvalidInput(
        "A shell is fitted as a whole. Name no patches, and clip the target instead.");
  facets = outer_facets(adapter, shape);
  if (facets.simplices.size() == 0)
    throw InvalidInput("The mesh has no boundary to fit. Remove its repeated cells.");
  if (!is_shell) plane_normal = adapter.orientation().plane_normal.value_or(Vec3::Zero());
  is_chosen.assign(facets.facet_count(), chosen.empty());
  patch_of.assign(facets.facet_count(), kNone);
  const auto require = [&](Index facet) {
    if (facet < 0 || facet >= facets.facet_count())
      throw InvalidInput(text("There is no facet ", facet, " on the boundary."));
    return facet;
  };
  const std::vector<NamedPatch>& patches = options.conditions.patches;
  for (Index k = 0; k < count(patches) && !is_shell; ++k) {
    for (const Index facet : patches[k].is_alias ? Span<Index>() : patches[k].facets) {
      patch_of[require(facet)] = k;
      if (patches[k].is_symmetry || patches[k].is_overset || patches[k].role) is_chosen[facet] = 0;
    }
  }
  for (const Index facet : chosen) is_chosen[require(facet)] = 1;
  if (!is_shell && chosen.empty() && partition.any(!adapter.mesh().regions.empty()) &&
      has_more_solids(shape, facets))
    part_regions(adapter, *this);
  if (std::count(is_chosen.begin(), is_chosen.end(), 1) == 0)
    throw InvalidInput("Every patch has a role, or is a symmetry plane. Name the patches to fit.");
  DisjointSets joined(count(facets.points));
  joined.join_each(facets.nodes);
  std::map<std::pair<Index, Index>, Index> numbers;
  for (Index facet = 0; facet < facets.facet_count(); ++facet) {
    const std::pair key{regions.empty() ? 0 : regions[facet], joined.find(facets.nodes[facet][0])};
    parts.push_back(numbers.try_emplace(key, count(numbers)).first->second);
  }
}

Footing::Footing(const Skin& skin, const Brep::Options& options)
    : cuts(find_cut_planes(skin.facets, skin.is_chosen, skin.plane_normal, options.feature_angle)),
      of_facet(skin.facets.facet_count(), kNone) {
  const Boundary& facets = skin.facets;
  Surface own;
  std::vector<Index> facet_of, simplex;
  std::map<std::pair<Index, Index>, Index> numbers;  // by part and point
  for (Index s = 0; s < facets.simplices.size(); ++s) {
    const Index facet = facets.simplex_facets[s];
    const Span<Index> ids = facets.simplices[s];
    if (!skin.is_chosen[facet] || std::set(ids.begin(), ids.end()).size() < ids.size()) continue;
    simplex.clear();
    for (const Index point : ids) {
      const auto [entry, is_new] = numbers.try_emplace({skin.parts[facet], point}, count(numbers));
      simplex.push_back(entry->second);
      if (!is_new) continue;
      own.points.push_back(facets.points[point]);
      nodes.emplace_back(point, count(facet_of));
    }
    of_facet[facet] = count(facet_of);
    own.simplices.push_back(simplex);
    facet_of.push_back(facet);
    owners.push_back(skin.parts[facet]);
  }
  shape.emplace(std::move(own), facet_of, options);
}

Footing::Footing(const Skin& skin, Surface source, bool is_told, Brep::Options options)
    : of_facet(skin.facets.facet_count(), kNone) {
  const Boundary& facets = skin.facets;
  const Flags is_on = facets_on(skin, source, is_told, options.feature_angle);
  if (std::count(is_on.begin(), is_on.end(), 1) == 0) {
    throw InvalidInput(text("No face of ", is_told ? "those patches" : "the mesh",
                            " lies on the source. Give the shape that the mesh was made from, in "
                            "the mesh's place, or give none."));
  }
  options.cuts = cuts = find_cut_planes(facets, is_on, skin.plane_normal, options.feature_angle);
  const Sheet& sheet = shape.emplace(std::move(source), std::vector<Index>(), options).sheet;
  owners = owning_parts(skin, sheet);
  const std::set<Index> with_bodies(owners.begin(), owners.end());
  const FacetTree tree(sheet.points, sheet.corners);
  const auto simplex_under = [&](const Vec3& at, Index part) {
    const auto is_own = [&](const FacetTree::Nearest& near) {
      return owners[near.simplex] == part;
    };
    return (with_bodies.size() == 1 || with_bodies.count(part) == 0
                ? tree.nearest(at)
                : tree.nearest(at, kInfinity, is_own).value())
        .simplex;
  };
  for (Index facet = 0; facet < facets.facet_count(); ++facet) {
    for (const Index point : is_on[facet] ? facets.nodes[facet] : Span<Index>())
      nodes.emplace_back(point, skin.parts[facet]);
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  parallel_for(
      count(nodes),
      [&](Index k) {
        nodes[k].second = simplex_under(facets.points[nodes[k].first], nodes[k].second);
      },
      256);
  const auto place = [&](Index facet) {
    if (is_on[facet])
      of_facet[facet] =
          simplex_under(mean_of(facets.points, facets.nodes[facet]), skin.parts[facet]);
  };
  parallel_for(facets.facet_count(), place, 256);
}

}  // namespace rbfmesh
