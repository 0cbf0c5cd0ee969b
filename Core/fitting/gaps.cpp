#include "Core/fitting/gaps.h"

#include <algorithm>
#include <set>

#include "Core/constraints/facets.h"
#include "Core/curving/unfitted.h"
#include "Core/quality/samples.h"
#include "Core/rbf/sites.h"

namespace rbfmesh {
namespace {

constexpr Index kEvenSamples = 2000, kMostCornerSamples = 2000;

/// Spread evenly; and, so that no small face is passed over, of each few corners of the simplices
/// the one that is furthest from the `mesh`.
Points samples_of(const BrepSearch& search, const Brep& shape, const FacetTree& mesh) {
  const Sheet& sheet = shape.sheet;
  Points samples;
  for (const Brep::Foot& foot : search.samples(kEvenSamples)) samples.push_back(foot.point);
  const std::set<Index> used(sheet.corners.values.begin(), sheet.corners.values.end());
  Points corners = select(sheet.points, {used.begin(), used.end()});
  // A face that CAD draws with long triangles has no corner in its middle.
  for (const Hinge& hinge : shape.is_exact() ? sheet.hinges : Span<Hinge>()) {
    const Vec3 middle = (sheet.points[hinge.a] + sheet.points[hinge.b]) / 2;
    const auto [a, b] = hinge.facets;
    if (b != kNone && shape.face_of[a] == shape.face_of[b])
      corners.push_back(shape.on_face({middle, 0, a}, middle).point);
  }
  const Index even = count(samples), few = 1 + count(corners) / kMostCornerSamples;
  samples.resize(even + (count(corners) + few - 1) / few);
  const auto pick = [&](Index k) {
    double most = -1;
    for (Index corner = k * few; corner < std::min((k + 1) * few, count(corners)); ++corner) {
      const double distance = mesh.greatest_distance({&corners[corner], 1}, std::max(most, 0.0));
      if (distance > std::exchange(most, distance)) samples[even + k] = corners[corner];
    }
  };
  parallel_for(count(samples) - even, pick, 256);
  return samples;
}

class GapGauge {
 public:
  GapGauge(const FittedSkin& fitted, const Brep& target)
      : fitted_(fitted),
        facets_(fitted.skin.facets),
        shape_(target),
        target_(target, all_indices(target.sheet.facet_count())),
        before_(facets_.points, facets_.simplices),
        after_(fitted.positions, facets_.simplices),
        simplices_of_point_(transpose(facets_.simplices, count(facets_.points))),
        border_sags_(facets_.points.size(), 0),
        slack_(10 * (noise_of(facets_.points) + noise_of(target.sheet.points))) {
    if (fitted.source != nullptr)
      source_.emplace(*fitted.source, all_indices(fitted.source->sheet.facet_count()));
    if (!fitted.skin.is_shell) return;
    const Lists border = border_of(facets_.simplices);
    for (const Chain& chain : trace_chains(fitted.positions, border, all_indices(border.size()))) {
      for (Index k = 0; k < chain.size(); ++k) {
        const double sag = 2 * chain.sag(k);
        for (const Index end : border[chain.items[k]])
          border_sags_[end] = std::max(border_sags_[end], sag);
      }
    }
  }

  const BrepSearch& target() const { return target_; }
  const FacetTree& before() const { return before_; }
  const FacetTree& after() const { return after_; }
  bool is_fitted(Index simplex) const { return fitted_.is_fitted[facets_.simplex_facets[simplex]]; }
  bool has_moved(Index simplex) const {
    const Span<Index> ids = facets_.simplices[simplex];
    return std::any_of(ids.begin(), ids.end(),
                       [&](Index k) { return fitted_.positions[k] != facets_.points[k]; });
  }
  double to_target(const Vec3& point) const { return target_.distance(point); }

  /// Whether a point of the target, whose nearest on the skin is `near`, has no mesh on it.
  bool misses(const Vec3& point, const FacetTree::Nearest& near) const {
    if (near.distance <= slack_ || (fitted_.is_told && !is_fitted(near.simplex))) return false;
    double gap = near.distance;
    if (source_) gap = std::min(gap, source_->distance(point - move_at(near)) - gap / 2);
    return is_beyond_sag(near.simplex, gap);
  }

  /// Whether a simplex, whose middle is `gap` from the target, has left that.
  bool strays(Index simplex, double gap) const {
    if (source_ && gap > slack_)
      gap -= 2 * source_->distance(mean_of(facets_.points, facets_.simplices[simplex]));
    return is_beyond_sag(simplex, gap);
  }

  /// Whether the mesh has anything to do with a place where the topology differs.
  bool concerns_mesh(const Mismatch& mismatch) const {
    const FacetTree::Nearest near =
        (mismatch.is_on_target ? after_ : before_).nearest(mismatch.place);
    if (!source_) return !fitted_.is_told || is_fitted(near.simplex);
    // A mesher passes over details that are smaller than its cells.
    const Vec3 old = mismatch.is_on_target ? Vec3(mismatch.place - move_at(near)) : mismatch.place;
    const FacetTree::Nearest under = before_.nearest(source_->nearest(old, Vec3::Zero()).point);
    return is_fitted(under.simplex) && under.distance <= size_of(under.simplex);
  }

 private:
  Vec3 move_at(const FacetTree::Nearest& near) const {
    const Span<Index> ids = facets_.simplices[near.simplex];
    Vec3 shares = barycentric(fitted_.positions, ids, near.point), move = Vec3::Zero();
    if (!shares.allFinite()) shares = Vec3::UnitX();
    for (Index k = 0; k < count(ids); ++k)
      move += shares[k] * (fitted_.positions[ids[k]] - facets_.points[ids[k]]);
    return move;
  }

  double size_of(Index simplex) const {
    return diameter(select(fitted_.positions,
                           {facets_.simplices[simplex].begin(), facets_.simplices[simplex].end()}));
  }

  /// Twice what a simplex may sag, if the target turns evenly between its corners.
  double sag_of(Index simplex) const {
    const Vec3 middle = mean_of(fitted_.positions, facets_.simplices[simplex]);
    Points normals;
    double sine = 0, border = 0;
    for (const Index point : facets_.simplices[simplex]) {
      const Brep::Foot foot =
          target_.nearest(0.9 * fitted_.positions[point] + 0.1 * middle, Vec3::Zero());
      normals.push_back(foot.normal);
      border = std::max(border, 2 * shape_.roughness_of(foot.simplex));
      for (const Vec3& other : normals) sine = std::max(sine, (other - normals.back()).norm());
      border = std::max(border, border_sags_[point]);
    }
    return border + size_of(simplex) * sine / 3;
  }

  /// Whether a gap is more than a simplex or any beside it may sag.
  bool is_beyond_sag(Index simplex, double gap) const {
    if (gap <= slack_ || gap <= slack_ + sag_of(simplex)) return false;
    for (const Index point : facets_.simplices[simplex]) {
      for (const Index other : simplices_of_point_[point]) {
        if (gap <= slack_ + sag_of(other)) return false;
      }
    }
    return true;
  }

  const FittedSkin& fitted_;
  const Boundary& facets_;
  const Brep& shape_;
  BrepSearch target_;
  std::optional<BrepSearch> source_;
  FacetTree before_, after_;
  Lists simplices_of_point_;
  std::vector<double> border_sags_;
  double slack_;
};

}  // namespace

void measure_gaps(const FittedSkin& fitted, const Brep& target,
                  const std::vector<Mismatch>& mismatches, const Adapter& adapter,
                  FitResult& result) {
  const GapGauge gauge(fitted, target);
  const Boundary& facets = fitted.skin.facets;
  const Points& positions = fitted.positions;
  std::vector<double> of_point(positions.size(), 0);
  Flags is_fitted(positions.size(), 0);
  for (Index facet = 0; facet < facets.facet_count(); ++facet) {
    for (const Index point : facets.nodes[facet]) is_fitted[point] |= fitted.is_fitted[facet];
  }
  parallel_for(
      count(positions),
      [&](Index k) { of_point[k] = is_fitted[k] ? gauge.to_target(positions[k]) : 0; }, 256);
  result.miss.reset();
  Deviation& deviation = result.deviation = {};
  deviation.at_nodes = *std::max_element(of_point.begin(), of_point.end());

  struct Gap {
    Vec3 place;
    Index simplex = kNone;
    bool is_miss = false;
  };
  const Points samples = samples_of(gauge.target(), target, gauge.after());
  std::vector<Gap> gaps(samples.size() + facets.simplices.size());
  std::vector<double> distances(gaps.size(), 0);
  const auto measure = [&](Index k) {
    if (k < count(samples)) {
      const FacetTree::Nearest near = gauge.after().nearest(samples[k]);
      gaps[k] = {samples[k], near.simplex, gauge.misses(samples[k], near)};
      distances[k] = distance_to_facet({adapter.mesh(), facets, positions},
                                       facets.simplex_facets[near.simplex],
                                       facets.simplices[near.simplex], samples[k], near);
    } else if (const Index s = k - count(samples); gauge.is_fitted(s) && gauge.has_moved(s)) {
      const Vec3 middle = mean_of(positions, facets.simplices[s]);
      const double gap = gauge.to_target(middle);
      gaps[k] = {middle, s, gauge.strays(s, gap)};
      distances[k] = gaps[k].is_miss && facets.cells[facets.simplex_facets[s]] != kNone ? gap : 0;
    }
  };
  parallel_for(count(gaps), measure, 256);
  adapter.partition().sum(distances);
  deviation.before = parallel_max(
      count(samples), 0, [&](Index k) { return gauge.before().nearest(samples[k]).distance; });
  for (Index k = 0; k < count(gaps); ++k) {
    if (gaps[k].simplex == kNone) continue;
    for (const Index point : facets.simplices[gaps[k].simplex])
      of_point[point] = std::max(of_point[point], distances[k]);
    if (distances[k] > deviation.from_target)
      std::tie(deviation.from_target, deviation.furthest) = std::pair(distances[k], gaps[k].place);
    if (gaps[k].is_miss && distances[k] >= (result.miss ? result.miss->distance : 0))
      result.miss = {gaps[k].place, distances[k], "the mesh stays short of the target"};
  }
  const Mismatch* worst = nullptr;
  for (const Mismatch& mismatch : mismatches) {
    if (!(worst != nullptr && worst->size >= mismatch.size) && gauge.concerns_mesh(mismatch))
      worst = &mismatch;
  }
  if (worst != nullptr)
    result.miss = {worst->place, result.miss ? result.miss->distance : 0, worst->cause, true};
  result.distances.assign(adapter.mesh().point_count(), 0);
  for (Index point = 0; point < count(positions); ++point) {
    if (facets.mesh_points[point] != kNone)
      result.distances[facets.mesh_points[point]] = of_point[point];
  }
}

}  // namespace rbfmesh
