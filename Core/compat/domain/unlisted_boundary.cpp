#include "Core/domain/unlisted_boundary.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

class RoleFinder {
 public:
  RoleFinder(const Boundary& boundary, const Patches& patches, const AdaptOptions& options)
      : boundary_(boundary),
        patches_(patches),
        options_(options),
        result_{std::vector(boundary.points.size(), Role::Free),
                std::vector(boundary.points.size(), kNone),
                {}} {}

  BoundaryRoles find(const std::vector<GivenPoint>& given) && {
    for (const GivenPoint& point : given) result_.roles[point.point] = Role::Held;
    if (given.size() == boundary_.points.size()) return std::move(result_);
    judge_patches(given);
    Lists ends;
    for (const Crease& crease : patches_.creases) {
      ends.push_back({crease.ends.first, crease.ends.second});
      creases_between_[crease.patches].push_back({crease.ends.first, crease.ends.second});
    }
    const Lists creases_of_point = transpose(ends, count(boundary_.points));
    for (Index point = 0; point < count(boundary_.points); ++point) {
      if (result_.roles[point] == Role::Free)
        result_.roles[point] = role_of(point, creases_of_point[point]);
    }
    return std::move(result_);
  }

 private:
  void judge_patches(const std::vector<GivenPoint>& given) {
    const UnlistedBoundary rule = options_.unlisted_boundary;
    patch_roles_.assign(patches_.count, rule == UnlistedBoundary::Slide    ? Role::Slides
                                        : rule == UnlistedBoundary::Follow ? Role::Follows
                                                                           : Role::Held);
    if (rule != UnlistedBoundary::Automatic) return;
    for (const GivenPoint& point : given) {
      const Span<Index> touched = patches_.of_point[point.point];
      if (touched.size() == 1) patch_roles_[touched[0]] = Role::Follows;
    }
    for (const GivenPoint& point : given) {
      for (const Index patch : patches_.of_point[point.point]) {
        if (patch_roles_[patch] == Role::Follows) continue;
        patch_roles_[patch] = leaves(point, patch) ? Role::Follows : Role::Slides;
      }
    }
  }

  bool leaves(const GivenPoint& point, Index patch) {
    const Track& track = result_.tracks[patch_track(patch)];
    const Vec3 foot = track.slide(boundary_.points[point.point], point.target).point;
    // A point on the true surface is off its facets by up to an eighth of spacing times bend.
    const double sag = track.is_flat() ? 0 : point.spacing * patches_.bend[patch] / 4;
    return (foot - point.target).norm() > track.tolerance() + sag;
  }

  Role role_of(Index point, Span<Index> creases) {
    const auto touches = [&](Role role) {
      const Span<Index> touched = patches_.of_point[point];
      return std::find_if(touched.begin(), touched.end(),
                          [&](Index patch) { return patch_roles_[patch] == role; });
    };
    const Index* none = patches_.of_point[point].end();
    if (touches(Role::Held) != none) return Role::Held;
    if (touches(Role::Slides) == none) return Role::Follows;
    std::vector<Crease> rails;
    for (const Index k : creases) {
      const auto& [a, b] = patches_.creases[k].patches;
      if (patch_roles_[a] == Role::Slides && patch_roles_[b] == Role::Slides) {
        rails.push_back(patches_.creases[k]);
      }
    }
    if (rails.empty()) {
      result_.track_of[point] = patch_track(*touches(Role::Slides));
      return Role::Slides;
    }
    const bool rail_ends_free = rails.size() == 1 && touches(Role::Follows) != none &&
                                rails[0].ends.first != rails[0].ends.second;
    if (!rail_ends_free && !runs_through(point, rails)) return Role::Held;
    result_.track_of[point] =
        track(rails[0].patches, [&] { return creases_between_[rails[0].patches]; });
    return Role::Slides;
  }

  /// Whether one crease passes the point without a corner.
  bool runs_through(Index point, const std::vector<Crease>& rails) const {
    if (rails.size() != 2 || rails[0].patches != rails[1].patches) return false;
    const auto away = [&](const Crease& rail) -> Vec3 {
      const Index other = rail.ends.first == point ? rail.ends.second : rail.ends.first;
      return (boundary_.points[other] - boundary_.points[point]).normalized();
    };
    return -away(rails[0]).dot(away(rails[1])) >=
           std::cos(options_.feature_angle * M_PI / 180) - 1e-6;
  }

  Index patch_track(Index patch) {
    return track({kNone, patch}, [&] {
      if (patch_simplices_.empty()) {
        patch_simplices_.resize(patches_.count);
        for (Index s = 0; s < boundary_.simplices.size(); ++s) {
          patch_simplices_[patches_.of_facet[boundary_.simplex_facets[s]]].push_back(
              boundary_.simplices[s]);
        }
      }
      return patch_simplices_[patch];
    });
  }

  template <class Simplices>
  Index track(const std::pair<Index, Index>& name, const Simplices& simplices) {
    const auto [entry, is_new] = track_numbers_.try_emplace(name, count(result_.tracks));
    if (is_new) result_.tracks.emplace_back(boundary_.points, simplices());
    return entry->second;
  }

  const Boundary& boundary_;
  const Patches& patches_;
  const AdaptOptions& options_;
  BoundaryRoles result_;
  std::vector<Role> patch_roles_;
  std::vector<Lists> patch_simplices_;
  std::map<std::pair<Index, Index>, Lists> creases_between_;
  std::map<std::pair<Index, Index>, Index> track_numbers_;  // by two patches, or kNone and one
};

}  // namespace

BoundaryRoles assign_roles(const Boundary& boundary, const Patches& patches,
                           const std::vector<GivenPoint>& given, const AdaptOptions& options) {
  return RoleFinder(boundary, patches, options).find(given);
}

}  // namespace rbfmesh
