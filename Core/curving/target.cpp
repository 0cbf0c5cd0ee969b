#include "Core/curving/target.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"
#include "Core/surfaces/exact_shape.h"

namespace rbfmesh {
namespace {

/// Two directions are alike if their cosine is above this.
constexpr double kAlike = 0.7;

/// What the mesh's boundary says about the way that one connected part of the target faces.
struct Ballot {
  double for_less_against = 0;
  double cast = 0;
  Vec3 moment = Vec3::Zero();  // of the target's area
  double area = 0;
  double target_flux = 0, mesh_flux = 0;  // of position about the centre: a multiple of the volume

  /// +1 or -1 to face as the mesh does; 0 if there is mesh on both sides.
  int verdict() const {
    if (std::abs(for_less_against) > cast / 2) return for_less_against > 0 ? 1 : -1;
    // Both sides of a thin body that has moved are nearest to one side of it. A baffle has no
    // volume.
    const double ratio = std::abs(mesh_flux / target_flux);
    if (!(ratio > 1.0 / 3 && ratio < 3)) return 0;
    return mesh_flux * target_flux > 0 ? 1 : -1;
  }
};

/// Whether the lines through a point, whose directions from it add up to `pull`, make a corner.
bool is_corner(int lines, const Vec3& pull, double angle) {
  return lines == 2 ? pull.norm() > 2 * std::sin(angle / 2) : lines > 0;
}

/// The point of a face or edge that is nearest to `query`, unless that is past its rim.
Vec3 within_rim(const SlipSurface& surface, const FacetTree::Nearest& near, const Vec3& query,
                double sag) {
  constexpr double kTilt = 0.2;  // of a facet against its face
  const Vec3 foot = surface.slide(near.point, query).point;
  const bool is_within =
      (foot - near.point).norm() <= 2 * sag + kTilt * (query - near.point).norm();
  return is_within ? foot : surface.slide(near.point, near.point).point;
}

}  // namespace

Target::Target(Surface surface, const Wall& wall, double feature_angle)
    : sheet_(std::move(surface.points), std::move(surface.simplices), wall.plane_normal),
      tree_(sheet_.points, sheet_.corners),
      exact_(surface.exact),
      faces_(std::move(surface.faces)),
      tolerance_(surface.tolerance) {
  if (exact_ && exact_->segments.size() > 0) exact_edges_.emplace(sheet_.points, exact_->segments);
  for (const Vec3& point : sheet_.points) box_.extend(point);
  face_like(wall);
  find_features(feature_angle * M_PI / 180);
}

void Target::face_like(const Wall& wall) {
  const SignGroups parts = orient_parts(sheet_);
  std::vector<Ballot> ballots(parts.size);
  for (Index facet = 0; facet < sheet_.facet_count(); ++facet) {
    ballots[parts.of_item[facet]].moment += sheet_.areas[facet] * sheet_.centre(facet);
    ballots[parts.of_item[facet]].area += sheet_.areas[facet];
  }
  const auto flux = [](const Sheet& sheet, Index facet, const Ballot& ballot) {
    return sheet.areas[facet] *
           sheet.normals[facet].dot(sheet.centre(facet) - ballot.moment / ballot.area);
  };
  for (Index facet = 0; facet < sheet_.facet_count(); ++facet) {
    Ballot& ballot = ballots[parts.of_item[facet]];
    ballot.target_flux += flux(sheet_, facet, ballot);
  }
  // Facets vote from just inside their corners, where they are nearest to the true surface.
  std::vector<std::optional<FacetTree::Nearest>> feet(wall.corners.values.size());
  parallel_for(
      wall.facet_count(),
      [&](Index facet) {
        if (wall.is_interface[facet]) return;
        for (auto k = wall.corners.offsets[facet]; k < wall.corners.offsets[facet + 1]; ++k) {
          const Vec3 voter = 0.98 * wall.points[wall.corners.values[k]] + 0.02 * wall.centre(facet);
          feet[k] =
              tree_.nearest(voter, size() / 4, [](const FacetTree::Nearest&) { return true; });
        }
      },
      256);
  for (Index facet = 0; facet < wall.facet_count(); ++facet) {
    for (auto k = wall.corners.offsets[facet]; k < wall.corners.offsets[facet + 1]; ++k) {
      if (!feet[k] || wall.areas[facet] == 0) continue;
      Ballot& ballot = ballots[parts.of_item[feet[k]->simplex]];
      const double cosine = wall.normals[facet].dot(sheet_.normals[feet[k]->simplex]);
      const double closeness = wall.sizes[facet] / (feet[k]->distance + 0.002 * wall.sizes[facet]);
      ballot.for_less_against += cosine * closeness * closeness;
      ballot.cast += std::abs(cosine) * closeness * closeness;
      ballot.mesh_flux += flux(wall, facet, ballot) / count(wall.corners[facet]);
    }
  }
  for (Index facet = 0; facet < sheet_.facet_count(); ++facet) {
    const int verdict = ballots[parts.of_item[facet]].verdict();
    if (verdict < 0) sheet_.normals[facet] *= -1;
    two_sided_.push_back(static_cast<std::uint8_t>(verdict == 0));
  }
}

void Target::find_features(double feature_angle) {
  std::vector<int> lines(sheet_.points.size(), 0);
  Points pull(sheet_.points.size(), Vec3::Zero());
  for (Index h = 0; h < count(sheet_.hinges); ++h) {
    const Hinge& hinge = sheet_.hinges[h];
    if (hinge.facets[1] == kNone) {
      borders_.add(hinge.a, hinge.b, h);
    } else {
      const Vec3 &first = sheet_.normals[hinge.facets[0]],
                 &second = sheet_.normals[hinge.facets[1]];
      if (first.dot(second) >= std::cos(feature_angle) || first.isZero() || second.isZero())
        continue;
    }
    // A border counts, since the faces of a body are often triangulated one by one.
    creases_.add(hinge.a, hinge.b, h);
    ++lines[hinge.a];
    ++lines[hinge.b];
    pull[hinge.a] += direction(hinge);
    pull[hinge.b] -= direction(hinge);
  }
  tips_ = sheet_.tips();
  for (Index point = 0; point < count(sheet_.points) && !sheet_.is_curve(); ++point) {
    const bool apex = lines[point] == 0 && tips_[point].angle > 0 &&
                      2 * M_PI - tips_[point].angle > feature_angle;
    if (apex || is_corner(lines[point], pull[point], feature_angle)) {
      corners_.add(point, point, point);
    }
  }
  for (Features* features : {&creases_, &borders_, &corners_}) {
    if (!features->items.empty()) features->tree.emplace(sheet_.points, features->segments);
  }
}

Vec3 Target::normal(Index facet, const Vec3& toward) const {
  const Vec3& own = sheet_.normals[facet];
  return two_sided_[facet] && own.dot(toward) < 0 ? Vec3(-own) : own;
}

Vec3 Target::direction(const Hinge& hinge) const {
  return (sheet_.points[hinge.b] - sheet_.points[hinge.a]).normalized();
}

bool Target::resembles(const Hinge& hinge, const Wedge& wedge) const {
  if (!sheet_.is_curve() && std::abs(direction(hinge).dot(wedge.along)) < 0.5) return false;
  for (const int k : {0, 1}) {
    const Vec3 &ours = wedge.normals[k], &other = wedge.normals[1 - k];
    const Vec3 first = normal(hinge.facets[0], ours);
    if (hinge.facets[1] == kNone) {
      if (first.dot(ours) > kAlike) return true;
      continue;
    }
    const Vec3 second = normal(hinge.facets[1], other);
    if (first.dot(ours) > 0.5 && second.dot(other) > 0.5 &&
        (first - second).normalized().dot((ours - other).normalized()) > kAlike &&
        (first + second).dot(ours + other) > -1e-6) {
      return true;
    }
  }
  return false;
}

Vec3 Target::point_over(const FacetTree::Nearest& near, const Vec3& query) const {
  return exact_ ? within_rim(exact_->faces[faces_[near.simplex]], near, query, tolerance_)
                : near.point;
}

double Target::greatest_distance(Span<Vec3> queries, double floor) const {
  if (!exact_) return tree_.greatest_distance(queries, floor);
  // Near an edge, the nearest facet need not be of the nearest face.
  for (const Vec3& query : queries) {
    const FacetTree::Nearest nearest = tree_.nearest(query);
    double least = (point_over(nearest, query) - query).norm();
    if (least <= floor) continue;
    tree_.nearest(query, nearest.distance + 2 * tolerance_, [&](const FacetTree::Nearest& near) {
      if (faces_[near.simplex] != faces_[nearest.simplex])
        least = std::min(least, (point_over(near, query) - query).norm());
      return false;
    });
    floor = std::max(floor, least);
  }
  return floor;
}

std::optional<Foot> Target::on_surface(const Vec3& query, Span<Vec3> normals, double cosine,
                                       double reach) const {
  Vec3 facing = Vec3::Zero();  // the last facet accepted is the one found
  const auto found = tree_.nearest(query, reach, [&](const FacetTree::Nearest& near) {
    for (const Vec3& wanted : normals) {
      if (normal(near.simplex, wanted).dot(wanted) <= cosine) continue;
      facing = normal(near.simplex, wanted);
      return true;
    }
    return false;
  });
  if (!found) return std::nullopt;
  const Vec3 point = point_over(*found, query);
  return Foot{point, exact_ ? (point - query).norm() : found->distance, facing};
}

std::optional<Foot> Target::on_crease(const Vec3& query, Span<Wedge> wedges, double reach) const {
  if (!creases_.tree) return std::nullopt;
  const auto hinge = [&](const FacetTree::Nearest& near) -> const Hinge& {
    return sheet_.hinges[creases_.items[near.simplex]];
  };
  const auto found = creases_.tree->nearest(query, reach, [&](const FacetTree::Nearest& near) {
    return std::any_of(wedges.begin(), wedges.end(),
                       [&](const Wedge& wedge) { return resembles(hinge(near), wedge); });
  });
  if (!found) return std::nullopt;
  Foot foot{found->point, found->distance, direction(hinge(*found))};
  if (!exact_edges_) return foot;
  const FacetTree::Nearest near = exact_edges_->nearest(foot.point);
  foot.point =
      near.distance <= 1e-9 * size()
          ? within_rim(exact_->edges[exact_->edge_of[near.simplex]], near, query, tolerance_)
          : point_over({foot.point, 0, hinge(*found).facets[0]}, foot.point);
  foot.distance = (foot.point - query).norm();
  return foot;
}

std::optional<FacetTree::Nearest> Target::at_corner(const Vec3& query, const Vec3& normal,
                                                    double reach) const {
  if (!corners_.tree) return std::nullopt;
  return corners_.tree->nearest(query, reach, [&](const FacetTree::Nearest& near) {
    return tips_[corners_.items[near.simplex]].normal.dot(normal) > 0.5;
  });
}

bool Target::is_on_border(const Vec3& point) const {
  return borders_.tree && borders_.tree->nearest(point, 1e-9 * size(),
                                                 [](const FacetTree::Nearest&) { return true; });
}

}  // namespace rbfmesh
