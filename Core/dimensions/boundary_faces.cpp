#include "Core/dimensions/boundary_faces.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>
#include <set>

#include "Core/fitting/segmentation.h"
#include "Core/fitting/tuning.h"
#include "Core/mesh/facet_tree.h"
#include "Core/quality/samples.h"
#include "Core/rbf/sites.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// Radians. Recognised faces have their normals far closer than this, and a draft is far more.
constexpr double kParallel = 5e-3;
constexpr double kSameLength = 1e-3;  // as a share of it
constexpr Index kProbedSimplices = 40;

bool are_parallel(const Vec3& a, const Vec3& b) { return (a - b).norm() < kParallel; }

void sort_unique(std::vector<Index>& list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

/// Sets all that the formula gives.
void take_formula(const SlipSurface& surface, const Boundary& boundary, const Points& areas,
                  BoundaryFace& face) {
  const auto* round = dynamic_cast<const Revolution*>(surface.geometry());
  if (round == nullptr && !surface.is_flat()) return;
  face.kind = surface.name();
  if (round == nullptr) {
    face.origin = boundary.points[face.points[0]];
    for (const Index s : face.simplices) face.normal += areas[s];
    face.normal =
        (face.normal - surface.slide(face.origin, face.origin).tangent * face.normal).normalized();
    return;
  }
  using Kind = Revolution::Kind;
  face.revolution = *round;
  const bool is_about_axis = round->kind == Kind::Circle || round->kind == Kind::Cylinder;
  face.radius = is_about_axis ? round->profile.origin.x() : round->profile.radius.value_or(0);
  double facing = 0;
  for (const Index s : face.simplices)
    facing += areas[s].dot(face.level(boundary.points[boundary.simplices[s][0]]).normal);
  face.side = facing < 0 ? -1 : 1;
}

/// Faces that would each rest on the next, in a ring, are no fillets.
void break_rings(std::vector<BoundaryFace>& faces) {
  Flags rests(faces.size(), 0);
  for (bool grows = true; std::exchange(grows, false);) {
    for (Index face = 0; face < count(faces); ++face) {
      const std::vector<Index>& supports = faces[face].supports;
      if (rests[face] ||
          !std::all_of(supports.begin(), supports.end(), [&](Index s) { return rests[s]; }))
        continue;
      rests[face] = 1;
      grows = true;
    }
  }
  for (Index face = 0; face < count(faces); ++face) {
    if (!rests[face]) faces[face].supports.clear();
  }
}

}  // namespace

FaceLevel BoundaryFace::level(const Vec3& point) const {
  if (!revolution) return {normal.dot(point - origin), normal};
  const Vec3& axis = revolution->axis;
  const Vec3 across = axis.cross(point - revolution->origin).cross(axis);
  const Vec3 out = across.isZero(0) ? axis.unitOrthogonal() : across.normalized();
  const Meridional at = revolution->meridional(point);
  if (revolution->kind == Revolution::Kind::Circle) return {side * (at.x() - radius), side * out};
  const Profile::Foot foot = revolution->profile.nearest(at);
  return {side * foot.normal.dot(at - foot.point),
          side * (foot.normal.x() * out + foot.normal.y() * axis)};
}

BoundaryFaces::BoundaryFaces(Boundary of, Points outward, double feature_angle)
    : boundary(std::move(of)),
      size(boundary.points.empty() ? 0 : diameter(boundary.points)),
      areas(std::move(outward)),
      of_facet(boundary.facet_count(), kNone),
      simplices_at_(transpose(boundary.simplices, count(boundary.points))) {
  find_faces(feature_angle);
  Lists points;
  for (const BoundaryFace& face : faces) points.push_back(face.points);
  of_point = transpose(points, count(boundary.points));
  // Any two circles on one axis lie on a sphere and on a torus, so those need a node within.
  for (BoundaryFace& face : faces) {
    const auto is_within = [&](Index point) { return of_point[point].size() == 1; };
    if (face.revolution && face.revolution->profile.radius &&
        std::none_of(face.points.begin(), face.points.end(), is_within))
      face = {{}, face.facets, face.simplices, face.points};
  }
  find_fillets();
}

void BoundaryFaces::find_faces(double feature_angle) {
  std::vector<Index> kept;
  for (Index s = 0; s < count(areas); ++s) {
    if (!areas[s].isZero(0)) kept.push_back(s);
  }
  if (kept.empty()) return;
  const Span<Index> first = boundary.simplices[kept[0]];
  const Vec3 across = areas[kept[0]].cross(boundary.points[first[1]] - boundary.points[first[0]]);
  const std::vector<Index> facet_of = select(boundary.simplex_facets, kept);
  const Segmentation found =
      segment({boundary.points, simplices_among(boundary.simplices, kept), across.normalized()},
              facet_of, feature_angle);
  std::map<Index, Index> numbers;
  for (Index k = 0; k < count(kept); ++k) {
    Index& number = of_facet[facet_of[k]];
    if (number == kNone) {
      number = numbers.try_emplace(found.face_of[k], count(numbers)).first->second;
      faces.resize(numbers.size());
      faces[number].facets.push_back(facet_of[k]);
      const Span<Index> nodes = boundary.nodes[facet_of[k]];
      faces[number].points.insert(faces[number].points.end(), nodes.begin(), nodes.end());
    }
    faces[number].simplices.push_back(kept[k]);
  }
  for (const auto& [piece, number] : numbers) {
    sort_unique(faces[number].points);
    if (const std::optional<SlipSurface>& surface = found.surfaces[piece])
      take_formula(*surface, boundary, areas, faces[number]);
  }
}

Vec3 BoundaryFaces::normal_at(Index face, Index point) const {
  if (!faces[face].kind.empty()) return faces[face].level(boundary.points[point]).normal;
  Vec3 sum = Vec3::Zero();
  for (const Index s : simplices_at_[point]) {
    if (of_facet[boundary.simplex_facets[s]] == face) sum += areas[s];
  }
  return sum.normalized();
}

// A fillet is swept by a ball that touches its supports. Along the edge with a support that ball's
// centre moves on, and along the edge with the next fillet it stands still.
void BoundaryFaces::find_fillets() {
  std::map<std::pair<Index, Index>, std::vector<Index>> shared;
  for (Index point = 0; point < of_point.size(); ++point) {
    for (const Index a : of_point[point]) {
      for (const Index b : of_point[point]) {
        if (a != b && !faces[a].kind.empty()) shared[{a, b}].push_back(point);
      }
    }
  }
  const bool is_curve = !faces.empty() && boundary.simplices[0].size() == 2;
  const auto rolls = [&](Index face, const std::vector<Index>& edge) {
    Eigen::AlignedBox3d centres;
    for (const Index point : edge)
      centres.extend(boundary.points[point] + faces[face].centre_height() * normal_at(face, point));
    return faces[face].radius > 0 &&
           (is_curve || centres.diagonal().norm() > 4 * kParallel * faces[face].radius);
  };
  std::vector<std::pair<Index, Index>> tangent;
  std::vector<Points> contacts(faces.size());
  for (const auto& entry : shared) {
    const Index a = entry.first.first, b = entry.first.second;
    const std::vector<Index>& edge = entry.second;
    const double most = faces[b].kind.empty() ? 2 * kFitTuning.kink : kParallel;
    const auto is_tangent = [&](Index point) {
      return (normal_at(a, point) - normal_at(b, point)).norm() < most;
    };
    if ((!is_curve && edge.size() < 2) || !std::all_of(edge.begin(), edge.end(), is_tangent))
      continue;
    if (faces[b].kind.empty()) {
      faces[a].soft_neighbours.push_back(b);
    } else {
      tangent.emplace_back(a, b);
    }
    if (!rolls(a, edge) ||
        (rolls(b, edge) && faces[b].radius < (1 + kSameLength) * faces[a].radius))
      continue;
    faces[a].supports.push_back(b);
    contacts[a].push_back(normal_at(a, edge[0]));
  }
  // Between parallel faces, as at the end of a slot, a ball has no place of its own.
  for (Index face = 0; face < count(faces); ++face) {
    const Points& normals = contacts[face];
    const auto differs = [&](const Vec3& n) { return n.cross(normals[0]).norm() > kParallel; };
    if (std::none_of(normals.begin(), normals.end(), differs)) faces[face].supports.clear();
  }
  const auto are_alike = [&](Index a, Index b) {
    return std::abs(faces[a].centre_height() - faces[b].centre_height()) <
           kSameLength * faces[a].radius;
  };
  // Where fillets meet in a corner, the ball touches the supports of them all.
  for (const auto& [a, b] : tangent) {
    if (faces[a].kind != "sphere" || !faces[b].is_fillet() || !are_alike(a, b)) continue;
    faces[a].supports.insert(faces[a].supports.end(), faces[b].supports.begin(),
                             faces[b].supports.end());
    sort_unique(faces[a].supports);
  }
  break_rings(faces);
  DisjointSets groups(count(faces));
  for (const auto& [a, b] : tangent) {
    if (faces[a].is_fillet() ? faces[b].is_fillet() && are_alike(a, b) : !faces[b].is_fillet())
      groups.join(a, b);
  }
  for (Index face = 0; face < count(faces); ++face) faces[face].group = groups.find(face);
}

std::optional<std::pair<Index, double>> BoundaryFaces::opposite(Index face, double side) const {
  const BoundaryFace& own = faces[face];
  if (own.kind.empty() || own.is_fillet()) return std::nullopt;
  Points probes;
  for (Index k = 0; k < count(own.simplices); k += 1 + count(own.simplices) / kProbedSimplices) {
    const Vec3 centre = mean_of(boundary.points, boundary.simplices[own.simplices[k]]);
    const FaceLevel level = own.level(centre);
    probes.push_back(centre - level.height * level.normal);
  }
  std::optional<std::pair<Index, double>> nearest;
  for (Index other = 0; other < count(faces); ++other) {
    const BoundaryFace& far = faces[other];
    if (other == face || far.kind != own.kind || far.is_fillet()) continue;
    const double distance = side * far.level(probes[0]).height;
    const auto is_parallel = [&](const Vec3& probe) {
      const FaceLevel level = far.level(probe);
      return are_parallel(-level.normal, own.level(probe).normal) &&
             std::abs(side * level.height - distance) < kSameLength * distance;
    };
    if ((nearest && distance >= nearest->second) ||
        !std::all_of(probes.begin(), probes.end(), is_parallel))
      continue;
    // Over a face, the way from its surface to its simplices is along the normal.
    const auto lies_over = [&](const BoundaryFace& from, const BoundaryFace& to) {
      const FacetTree tree(boundary.points, simplices_among(boundary.simplices, to.simplices));
      return std::any_of(from.simplices.begin(), from.simplices.end(), [&](Index s) {
        const Vec3 centre = mean_of(boundary.points, boundary.simplices[s]);
        const FaceLevel level = to.level(centre);
        const Vec3 foot = centre - level.height * level.normal,
                   miss = tree.nearest(foot).point - foot;
        return miss.cross(level.normal).norm() <=
               0.5 * std::abs(miss.dot(level.normal)) + kSameLength * distance;
      });
    };
    if (lies_over(own, far) || lies_over(far, own)) nearest = {other, distance};
  }
  return nearest;
}

}  // namespace rbfmesh
