#include "Core/warp/coarse_space.h"

#include <Eigen/Cholesky>
#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "Core/rbf/sites.h"
#include "Core/support/dense_products.h"

namespace rbfmesh {
namespace {

constexpr Index kMostSites = 400, kLeastFree = 8;
constexpr double kCellsOfASite = 8;   // at least, since the spline is to be smooth against the mesh
constexpr double kWidening = 1.1173;  // no ratio of distances in a regular mesh
// Over the local scale, how far apart points are. That scale is a share of a body's size plus the
// distance from it.
constexpr double kFreeGap = 0.55, kBoundGap = 0.5, kSampleGap = 0.22;

// In a plane the same number of sites goes further: those gaps are halved, and so is the share.
constexpr std::array kBodyShare{1.0 / 16, 1.0 / 7};

/// For each point, the least over the bodies of its distance from one plus a share of its size.
class LocalScale {
 public:
  LocalScale(const Points& held, const std::vector<Index>& bodies,
             const std::vector<double>& spacings, int dimension) {
    std::map<Index, std::vector<Index>> members;
    for (Index site = 0; site < count(held); ++site) members[bodies[site]].push_back(site);
    if (count(members) > kMostSites / kLeastFree) return;
    for (const auto& [body, sites] : members) {
      const PointTree tree(select(held, sites));
      double spacing = 0;
      for (const Index site : sites) spacing += spacings[site] / count(sites);
      const double least = std::max(kBodyShare[dimension - 2] * diameter(tree.points()), spacing);
      const std::vector<Index> some =
          spread_subset(tree, all_indices(count(sites)), least / 2, kMostSites / count(members));
      bodies_.push_back({select(tree.points(), some), least});
    }
  }

  /// Whether there are too many bodies for the coarse space to go between them.
  bool is_crowded() const { return bodies_.empty(); }

  std::vector<double> at(const Points& points) const {
    std::vector<double> scales(points.size(), std::numeric_limits<double>::infinity());
    parallel_chunks(count(points), 1024, [&](Index begin, Index end) {
      std::vector<double> distances(end - begin);
      for (const Body& body : bodies_) {
        least_distances(body.points, Span(&points[begin], distances.size()), distances.data());
        for (Index k = begin; k < end; ++k)
          scales[k] = std::min(scales[k], distances[k - begin] + body.least);
      }
    });
    return scales;
  }

 private:
  struct Body {
    Points points;
    double least;
  };
  std::vector<Body> bodies_;
};

/// Axes that turn with the mesh, as columns. The last is `normal`, if there is one.
Mat3 own_axes(const Domain& domain, const Points& ordered, const std::optional<Vec3>& normal) {
  const auto first_across = [&](const Vec3& axis) -> Vec3 {
    Vec3 widest = Vec3::Zero();
    for (const Vec3& point : ordered) {
      const Vec3 arm = point - domain.centre, across = arm - axis.dot(arm) * axis;
      if (across.norm() > kWidening * widest.norm()) widest = across;
    }
    return widest.normalized();
  };
  const Vec3 z = normal ? *normal : first_across(Vec3::Zero()), x = first_across(z);
  return (Mat3() << x, z.cross(x), z).finished();
}

struct Candidate {
  std::array<std::int32_t, 4> box;  // its level, and its place in that level's lattice
  double miss;                      // from the box's middle
  Vec3 point;
};

void keep_one_a_box(std::vector<Candidate>& candidates) {
  std::sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
    return std::tie(b.box, a.miss) < std::tie(a.box, b.miss);
  });
  const auto same = [](const Candidate& a, const Candidate& b) { return a.box == b.box; };
  candidates.erase(std::unique(candidates.begin(), candidates.end(), same), candidates.end());
}

/// Collective. One mesh point from each box of a lattice that is finer than the samples, the
/// largest boxes first. Neither the numbering nor the ranks change which.
Points thinned_points(const Domain& domain, const ConstraintMap& map, const LocalScale& scale,
                      const Mat3& axes) {
  constexpr Index kGrain = 64;  // groups
  const Points& rest = domain.rest();
  const std::vector<double> scales = scale.at(rest);
  const Vec3 offset(0.3183, 0.5772, 0.6931);  // keeps a plane of symmetry off the boxes' sides
  std::vector<std::vector<Candidate>> found(domain.groups.size() / kGrain + 1);
  parallel_chunks(domain.groups.size(), kGrain, [&](Index begin, Index end) {
    std::vector<Candidate>& some = found[begin / kGrain];
    for (Index group = begin; group < end; ++group) {
      const auto first = static_cast<std::ptrdiff_t>(some.size());
      for (const Index point : domain.groups[group]) {
        const Index anchor = map.anchors.of_point[point];
        if (domain.connectivity.cells_of_point[point].empty() ||
            (anchor != kNone && map.parts.is_back(anchor)))
          continue;
        const int level = std::max(std::ilogb(kSampleGap * scales[point] / domain.size), -28);
        const Vec3 at =
            axes.transpose() * (rest[point] - domain.centre) / std::ldexp(domain.size, level) +
            offset;
        const Eigen::Vector3i box = at.array().floor().cast<int>();
        const Candidate own{{level, box.x(), box.y(), box.z()},
                            ((at - box.cast<double>()).array() - 0.5).matrix().squaredNorm(),
                            rest[point]};
        const auto same = std::find_if(some.begin() + first, some.end(),
                                       [&](const Candidate& c) { return c.box == own.box; });
        if (same == some.end()) {
          some.push_back(own);
        } else if (own.miss < same->miss) {
          *same = own;
        }
      }
    }
    keep_one_a_box(some);
  });
  std::vector<Candidate> all;
  for (const std::vector<Candidate>& some : found) all.insert(all.end(), some.begin(), some.end());
  all = all_gather(domain.partition.ranks(), std::move(all));
  keep_one_a_box(all);
  Points points;
  for (const Candidate& candidate : all) points.push_back(candidate.point);
  return points;
}

/// Those of some points that lie `gaps` apart, as a share of the local scale. A point's own scale
/// and gap decide how near it may be to one that was chosen before it.
std::vector<Index> spaced(const Points& points, const std::vector<double>& gaps, double factor,
                          Index most) {
  std::vector<Index> chosen;
  Points places;
  constexpr Index kBatch = 64;
  std::array<double, kBatch> distances{};
  for (Index first = 0; first < count(points) && count(chosen) <= most; first += kBatch) {
    const Index size = std::min(kBatch, count(points) - first);
    const auto known = static_cast<std::ptrdiff_t>(places.size());
    least_distances(places, Span(&points[first], size), distances.data());
    for (Index k = first; k < first + size; ++k) {
      const double gap = factor * gaps[k];
      const auto is_near = [&](const Vec3& place) { return (place - points[k]).norm() < gap; };
      if (distances[k - first] < gap || std::any_of(places.begin() + known, places.end(), is_near))
        continue;
      chosen.push_back(k);
      places.push_back(points[k]);
    }
  }
  return chosen;
}

}  // namespace

Mat3 coarse_freedom(const ConstraintMap& map, Index anchor) {
  const Slip* slip = map.slip_of(anchor);
  if (slip == nullptr || map.is_held[anchor] || !slip->surface.is_flat()) return Mat3::Zero();
  const Span<Index> parts = anchor < map.parts.patches.of_point.size()
                                ? map.parts.patches.of_point[anchor]
                                : Span<Index>();
  for (const Index part : parts) {
    if (map.parts.parts[part].role == PointRole::Periodic) return Mat3::Zero();
  }
  return slip->surface.slide(map.anchors.rest[anchor], map.anchors.rest[anchor]).tangent;
}

std::optional<CoarseSpace> CoarseSpace::find(const Domain& domain, const ConstraintMap& map,
                                             const std::vector<Index>& bound,
                                             const std::vector<Index>& bodies,
                                             const std::vector<double>& spacings) {
  const std::optional<Vec3> normal =
      map.parts.extrusion ? map.parts.extrusion->normals[0] : domain.orientation.plane_normal;
  const auto cells = static_cast<double>(domain.count_cells([](Index) { return true; }));
  const auto most = static_cast<Index>(std::min<double>(kMostSites, cells / kCellsOfASite));
  if ((domain.dimension == 2 && !normal) || most < 4 * kLeastFree) return std::nullopt;

  Points points = select(map.anchors.rest, bound);
  const LocalScale scale({points.begin(), points.begin() + count(bodies)}, bodies, spacings,
                         normal ? 2 : 3);
  if (scale.is_crowded()) return std::nullopt;
  const Mat3 axes = own_axes(domain, points, normal);
  const Points inner = thinned_points(domain, map, scale, axes);
  points.insert(points.end(), inner.begin(), inner.end());
  const Mat3 in_space = normal ? without_rounding(Mat3::Identity() - *normal * normal->transpose())
                               : Mat3::Identity();
  const auto freedom = [&](Index k) -> Mat3 {
    return k < count(bound) ? Mat3(coarse_freedom(map, bound[k]) * in_space) : in_space;
  };
  std::vector<double> gaps = scale.at(points), sample_gaps(gaps.begin() + count(bound), gaps.end());
  parallel_for(count(gaps), [&](Index k) {
    gaps[k] *= k < count(bound) && freedom(k).isZero(0) ? kBoundGap : kFreeGap;
  });
  double factor = normal ? 0.5 : 1;
  std::vector<Index> chosen;
  while (count(chosen = spaced(points, gaps, factor, most)) > most) factor *= kWidening;

  // Inside, then sliding, then held: see `whitening`.
  const auto rank = [&](Index k) { return k >= count(bound) ? 0 : freedom(k).isZero(0) ? 2 : 1; };
  std::stable_sort(chosen.begin(), chosen.end(),
                   [&](Index a, Index b) { return rank(a) < rank(b); });
  if (count(chosen) <= kLeastFree || rank(chosen[kLeastFree - 1]) > 0) return std::nullopt;
  CoarseSpace space{select(points, chosen),
                    {},
                    {axes.col(0), axes.col(1), axes.col(2)},
                    ThinPlateSolver(select(points, chosen)),
                    {},
                    {},
                    {}};
  if (normal) space.directions.pop_back();
  for (const Index k : chosen) {
    if (rank(k) < 2) space.projectors.push_back(freedom(k));
  }

  const Index size = count(chosen), free = space.free_count();
  const Points samples =
      select(inner, spaced(inner, sample_gaps, kSampleGap * factor, count(inner)));
  space.slopes = product(space.solver.solve(Eigen::MatrixXd::Identity(size + 4, size)).transpose(),
                         space.solver.basis_slopes(samples, space.directions));
  space.gram = product(space.slopes.topRows(free), space.slopes.topRows(free).transpose());
  const Eigen::LLT<Eigen::MatrixXd> factors(space.gram);
  if (factors.info() != Eigen::Success) return std::nullopt;
  space.whitening = factors.matrixU().solve(Eigen::MatrixXd::Identity(free, free));
  return space;
}

}  // namespace rbfmesh
