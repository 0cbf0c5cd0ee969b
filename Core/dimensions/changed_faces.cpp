#include "Core/dimensions/changed_faces.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "Core/curving/bodies.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

/// Normals whose moments are below this are one, as where faces are tangent.
constexpr double kOneNormal = 1e-4;
/// The steps leave out the supports' curvature, so each cuts the error by a fillet's radius over
/// its support's.
constexpr int kMostSteps = 200;
/// Of the boundary's size: a few times what a face may miss its formula by.
constexpr double kWidestMiss = 1e-4;

bool has(Span<Index> list, Index entry) { return std::count(list.begin(), list.end(), entry) > 0; }

}  // namespace

FreeFormFace::FreeFormFace(const BoundaryFaces& all, Index face)
    : normals(select(all.areas, all.faces[face].simplices)),
      tree(all.boundary.points, simplices_among(all.boundary.simplices, all.faces[face].simplices)),
      surface(faceted_surface(all.boundary.points,
                              simplices_among(all.boundary.simplices, all.faces[face].simplices),
                              normals, {})) {}

FaceLevel FreeFormFace::level(const Vec3& point) const {
  const FacetTree::Nearest near = tree.nearest(point);
  const SlipSurface::Foot foot = surface.slide(near.point, point);
  const Vec3 normal = (normals[near.simplex] - foot.tangent * normals[near.simplex]).normalized();
  return {normal.dot(point - foot.point), normal};
}

double ChangedFaces::centre_height(Index fillet) const {
  const BoundaryFace& face = all_.faces[fillet];
  return face.centre_height() - face.side * changes_[face.group];
}

FaceLevel ChangedFaces::level(Index face, const Vec3& point) const {
  const BoundaryFace& own = all_.faces[face];
  if (own.kind.empty()) return free_forms_.at(face).level(point);
  if (!own.is_fillet()) {
    const FaceLevel rest = own.level(point);
    return {rest.height - changes_[own.group], rest.normal};
  }
  const double height = centre_height(face);
  const Vec3 out = point - solve(own.supports, point, height);
  return {height + own.side * out.norm(), own.side * out.normalized()};
}

/// Of those `faces` that are fillets of the group.
std::vector<Index> ChangedFaces::supports_of(Span<Index> faces, Index group) const {
  std::set<Index> supports;
  for (const Index face : faces) {
    const BoundaryFace& own = all_.faces[face];
    if (own.group == group) supports.insert(own.supports.begin(), own.supports.end());
  }
  return {supports.begin(), supports.end()};
}

// A fillet and its support are tangent, so their own two equations would not tell where their edge
// is. Over that edge, the ball that stands on the support touches the other supports too.
void ChangedFaces::add_misses(Span<Index> faces, const Vec3& point, double height,
                              std::vector<FaceLevel>& misses) const {
  std::set<Index> groups;
  for (const Index face : faces) {
    const std::vector<Index>& supports = all_.faces[face].supports;
    const auto base =
        std::find_first_of(supports.begin(), supports.end(), faces.begin(), faces.end());
    if (base == supports.end()) {
      const FaceLevel at = level(face, point);
      misses.push_back({at.height - height, at.normal});
    } else if (groups.insert(all_.faces[face].group).second) {
      std::vector<Index> others = supports_of(faces, all_.faces[face].group);
      others.erase(std::remove_if(others.begin(), others.end(),
                                  [&](Index other) { return has(faces, other); }),
                   others.end());
      const FaceLevel below = level(*base, point);
      const double centre = centre_height(face);
      add_misses(others, point + (centre - below.height) * below.normal, centre, misses);
    }
  }
}

Vec3 ChangedFaces::solve(Span<Index> faces, Vec3 point, double height) const {
  std::vector<FaceLevel> misses;
  const Vec3 start = point;
  for (int k = 0; k < kMostSteps && point.allFinite(); ++k) {
    misses.clear();
    add_misses(faces, point, height, misses);
    Mat3 moments = Mat3::Zero();
    Vec3 sum = Vec3::Zero();
    for (const auto& [miss, normal] : misses) {
      moments += normal * normal.transpose();
      sum += miss * normal;
    }
    if (!sum.allFinite()) break;
    const Vec3 step = misses.size() == 1 ? sum : Vec3(inverse_above(moments, kOneNormal) * sum);
    point -= step;
    // Rounding, or the joints of a free-form face, may keep the last steps from shrinking.
    const double share = k < kMostSteps / 2 ? 1e-14 : 1e-6;
    if (step.norm() <= share * (point.norm() + (point - start).norm() + std::abs(height))) {
      const auto is_far = [&](const FaceLevel& miss) {
        return std::abs(miss.height) > kWidestMiss * all_.size;
      };
      if (std::any_of(misses.begin(), misses.end(), is_far)) break;
      return point;
    }
  }
  return Vec3::Constant(std::nan(""));
}

Vec3 ChangedFaces::carried(Span<Index> faces, Index point) const {
  const Vec3& rest = all_.boundary.points[point];
  // The smallest fillet rolls on the others.
  const auto radius = [&](Index face) {
    return all_.faces[face].is_fillet() ? all_.faces[face].radius : kInfinity;
  };
  const Index* least = std::min_element(faces.begin(), faces.end(),
                                        [&](Index a, Index b) { return radius(a) < radius(b); });
  if (least == faces.end() || !all_.faces[*least].is_fillet()) return settled(faces, rest);
  const BoundaryFace& fillet = all_.faces[*least];
  const std::vector<Index> supports = supports_of(faces, fillet.group);
  const Vec3 normal = fillet.level(rest).normal, old = rest + fillet.centre_height() * normal;
  Vec3 centre = solve(supports, old, centre_height(*least));
  if (!centre.allFinite()) return centre;
  Mat3 before = Mat3::Zero(), after = Mat3::Zero();
  for (const Index support : supports) {
    const BoundaryFace& own = all_.faces[support];
    const Vec3 contact = (own.kind.empty() ? level(support, old) : own.level(old)).normal;
    before += contact * contact.transpose();
    after += level(support, centre).normal * contact.transpose();
  }
  const Vec3 turned = (after * inverse_above(before, kOneNormal) * normal).normalized();
  return settled(faces, centre - centre_height(*least) * turned);
}

}  // namespace rbfmesh
