#include "Core/quality/boundary_overlap.h"

#include <algorithm>
#include <limits>

#include "Core/quality/closed_surface.h"
#include "Core/quality/samples.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

/// The boundary's points on every rank, given this rank's points of the mesh.
Points boundary_positions(const Boundary& boundary, const Partition& partition,
                          const Points& positions) {
  std::vector<double> sums(3 * boundary.points.size(), 0);
  for (std::size_t k = 0; k < boundary.points.size(); ++k) {
    const Index point = boundary.mesh_points[k];
    if (point != kNone && partition.owns_point(point)) Vec3::Map(&sums[3 * k]) = positions[point];
  }
  partition.sum(sums);
  return parallel_points(count(boundary.points),
                         [&](std::size_t k) -> Vec3 { return Vec3::Map(&sums[3 * k]); });
}

/// A planar mesh's points in the plane z = 0, with its normal along z.
Points laid_flat(Points points, const Orientation& orientation) {
  if (!orientation.plane_normal) return points;
  const Vec3 u = orientation.plane_normal->unitOrthogonal(), v = orientation.plane_normal->cross(u);
  for (Vec3& point : points) point = Vec3(u.dot(point), v.dot(point), 0);
  return points;
}

class OverlapFinder {
 public:
  OverlapFinder(const Mesh& mesh, const Boundary& boundary, const Partition& partition,
                const Orientation& orientation)
      : mesh_(mesh),
        boundary_(boundary),
        partition_(partition),
        outward_(boundary.simplices),
        rest_(laid_flat(boundary.points, orientation)),
        curved_(outward_.size()) {
    const std::vector<int> signs =
        of_facets([&](Index cell) -> int { return orientation.signs[cell]; });
    for (Index s = 0; s < outward_.size(); ++s) {
      const Index facet = boundary.simplex_facets[s];
      Index* nodes = &outward_.values[outward_.offsets[s]];
      if (signs[facet] < 0) std::swap(nodes[0], nodes[1]);
      curved_[s] = boundary.nodes[facet].size() > boundary.corners[facet].size();
    }
  }

  const Points& rest() const { return rest_; }

  /// The facets of all ranks that overlap at `points`, in order.
  std::vector<Index> find(const Points& points) const {
    const ClosedSurface surface(points, outward_, curved_);
    Flags own(outward_.size());
    for (Index s = 0; s < count(own); ++s) own[s] = is_own(s);
    const std::vector<Index> simplices = gather_flagged(surface.overlapping(own, excused_));
    std::vector<Index> facets;
    for (const Index s : simplices) {
      if (facets.empty() || facets.back() != boundary_.simplex_facets[s])
        facets.push_back(boundary_.simplex_facets[s]);
    }
    return facets;
  }

  /// Lets the patches that lie against another at rest sag. Returns whether there are any.
  bool allow_contacts() {
    const Patches patches = find_patches(boundary_, kCoarsestBend);
    const auto patch_of = [&](Index s) { return patches.of_facet[boundary_.simplex_facets[s]]; };
    const ClosedSurface surface(rest_, outward_, Flags(curved_.size(), 1));
    Flags lies_against(outward_.size());
    const auto test = [&](Index s) {
      const auto is_other = [&](Index other) { return patch_of(other) != patch_of(s); };
      lies_against[s] = is_own(s) && surface.lies_against(s, is_other);
    };
    parallel_for(outward_.size(), test, 256);
    const std::vector<Index> touching = gather_flagged(lies_against);
    // The whole of a patch sags if most of it touches, since its rim may lie on the other's.
    std::vector<Index> votes(patches.count, 0);
    for (Index s = 0; s < outward_.size(); ++s) --votes[patch_of(s)];
    for (const Index s : touching) {
      curved_[s] = 1;
      votes[patch_of(s)] += 2;
    }
    for (Index s = 0; s < outward_.size(); ++s) curved_[s] |= votes[patch_of(s)] > 0;
    return !touching.empty();
  }

  /// The bodies of these facets are from now on not tested against each other.
  void excuse_bodies(const std::vector<Index>& facets) {
    const std::vector<Index> labels = label_bodies();
    const std::vector<Index> bodies =
        of_facets([&](Index cell) { return labels[mesh_.cells[cell][0]]; });
    Flags is_excused(boundary_.points.size(), 0);
    for (const Index facet : facets) is_excused[bodies[facet]] = 1;
    excused_ = select(bodies, boundary_.simplex_facets);
    for (Index& body : excused_) body = is_excused[body] ? body : kNone;
  }

 private:
  static constexpr double kCoarsestBend = 50;  // degrees, so that an octagon is round

  template <class Value>
  std::vector<Index> of_facets(const Value& value) const {
    std::vector<Index> own;
    for (const Index cell : boundary_.cells) {
      if (cell != kNone) own.push_back(value(cell));
    }
    return all_gather(partition_.ranks(), std::move(own));
  }

  /// Each rank tests those of its own cells.
  bool is_own(Index simplex) const {
    return boundary_.cells[boundary_.simplex_facets[simplex]] != kNone;
  }

  std::vector<Index> gather_flagged(const Flags& holds) const {
    std::vector<Index> own;
    for (Index s = 0; s < count(holds); ++s) {
      if (holds[s]) own.push_back(s);
    }
    return all_gather(partition_.ranks(), std::move(own));
  }

  /// For each point of the mesh, the first boundary point that cells connect it to.
  std::vector<Index> label_bodies() const {
    DisjointSets sets(mesh_.point_count());
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      for (const Index point : mesh_.cells[cell]) sets.join(mesh_.cells[cell][0], point);
    }
    std::vector<Index> labels(mesh_.point_count(), std::numeric_limits<Index>::max()), before;
    for (Index k = 0; k < count(boundary_.points); ++k) {
      if (boundary_.mesh_points[k] != kNone) labels[boundary_.mesh_points[k]] = k;
    }
    const auto lower = [](Index& here, Index other) { here = std::min(here, other); };
    while (partition_.any(labels != before)) {
      before = labels;
      for (Index point = 0; point < count(labels); ++point)
        lower(labels[sets.find(point)], labels[point]);
      for (Index point = 0; point < count(labels); ++point)
        labels[point] = labels[sets.find(point)];
      partition_.combine(labels, lower);
    }
    return labels;
  }

  const Mesh& mesh_;
  const Boundary& boundary_;
  const Partition& partition_;
  Lists outward_;
  Points rest_;
  Flags curved_;                // for each simplex
  std::vector<Index> excused_;  // for each simplex its body, if that is excused; or empty
};

Overlap describe(const Boundary& boundary, const Points& points, const std::vector<Index>& facets) {
  Overlap overlap{count(facets), Vec3::Constant(std::numeric_limits<double>::infinity())};
  for (const Index facet : facets) {
    const Vec3 middle = mean_of(points, boundary.corners[facet]);
    if (std::lexicographical_compare(middle.begin(), middle.end(), overlap.where.begin(),
                                     overlap.where.end()))
      overlap.where = middle;
    if (boundary.cells[facet] != kNone) overlap.cells.push_back(boundary.cells[facet]);
    for (const Index node : boundary.nodes[facet]) {
      if (boundary.mesh_points[node] != kNone) overlap.points.push_back(boundary.mesh_points[node]);
    }
  }
  return overlap;
}

}  // namespace

Overlap find_overlap(const Mesh& mesh, const Boundary& boundary, const Partition& partition,
                     const Orientation& rest, const Points& positions, const Orientation& now,
                     Baseline baseline) {
  if (boundary.facet_count() == 0) return {};
  const bool is_planar = boundary.corners[0].size() == 2;
  if (is_planar && !(rest.plane_normal && now.plane_normal)) return {};

  OverlapFinder finder(mesh, boundary, partition, rest);
  const Points points = boundary_positions(boundary, partition, positions),
               flat = laid_flat(points, now);
  // Each allowance only takes faces away, so most meshes need none worked out.
  std::vector<Index> facets = finder.find(flat);
  if (!facets.empty() && finder.allow_contacts()) facets = finder.find(flat);
  bool is_in_input = false;
  if (!facets.empty() && baseline == Baseline::Rest) {
    if (const std::vector<Index> at_rest = finder.find(finder.rest()); !at_rest.empty()) {
      finder.excuse_bodies(at_rest);
      facets = finder.find(flat);
      is_in_input = !facets.empty() && !finder.find(finder.rest()).empty();
    }
  }
  if (facets.empty()) return {};
  Overlap overlap = describe(boundary, points, facets);
  overlap.is_in_input = is_in_input;
  return overlap;
}

}  // namespace rbfmesh
