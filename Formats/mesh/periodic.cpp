#include "Formats/mesh/periodic.h"

#include "Core/support/error.h"
#include "Core/support/rotation.h"
#include "Core/support/select.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/frame.h"
#include "Formats/mesh/rim.h"
#include "Formats/mesh/sides.h"

namespace rbfmesh::formats {
namespace {

/// The patch with the most faces of those whose corners are all among `points`; or null.
const Patch* patch_within(const SolverMesh& mesh, std::vector<Index> points) {
  make_set(points);
  const auto is_among = [&](Index p) {
    return std::binary_search(points.begin(), points.end(), p);
  };
  const Patch* best = nullptr;
  for (const Patch& patch : mesh.patches) {
    if (patch.faces.size() > (best ? best->faces.size() : 0) &&
        std::all_of(patch.faces.values.begin(), patch.faces.values.end(), is_among))
      best = &patch;
  }
  return best;
}

void name_sides(const SolverMesh& mesh, PeriodicPair& pair) {
  std::vector<Index> from, to;
  for (const auto& [a, b] : pair.points) {
    from.push_back(a);
    to.push_back(b);
  }
  if (const Patch* first = patch_within(mesh, from)) pair.first = first->name;
  if (const Patch* second = patch_within(mesh, to)) pair.second = second->name;
}

}  // namespace

double greatest_gap(const Points& points, const Eigen::Affine3d& transform,
                    const PointPairs& pairs) {
  double gap = 0;
  for (const auto& [a, b] : pairs) gap = std::max(gap, (transform * points[a] - points[b]).norm());
  return gap;
}

Eigen::Affine3d fit_transform(const Points& points, const PointPairs& pairs) {
  Vec3 from = Vec3::Zero(), to = Vec3::Zero();
  for (const auto& [a, b] : pairs) {
    from += points[a] / count(pairs);
    to += points[b] / count(pairs);
  }
  Eigen::Affine3d shift(Eigen::Translation3d{to - from});
  Eigen::Matrix3d s = Eigen::Matrix3d::Zero();
  double reach = 0;
  bool planar = true;
  for (const auto& [a, b] : pairs) {
    s += (points[a] - from) * (points[b] - to).transpose();
    reach = std::max({reach, points[a].norm(), points[b].norm()});
    planar =
        planar && points[a].z() == points[pairs[0].first].z() && points[b].z() == points[a].z();
  }
  const double gap = greatest_gap(points, shift, pairs);
  if (gap <= 10 * rounding_at(reach) || !s.allFinite()) return shift;
  // The points of a straight side leave a turn about it open, so a plane is kept.
  Eigen::Affine3d turn =
      rotation_about(Vec3::Zero(), Vec3::UnitZ(), std::atan2(s(0, 1) - s(1, 0), s(0, 0) + s(1, 1)));
  if (!planar) turn.linear() = nearest_rotation(s.transpose());
  turn.translation() = to - turn.linear() * from;
  return greatest_gap(points, turn, pairs) < gap / 2 ? turn : shift;
}

Eigen::Affine3d facing(const Eigen::Affine3d& transform, const Vec3& from, const Vec3& to) {
  const Eigen::Affine3d inverse = transform.inverse(Eigen::Isometry);
  return (transform * from - to).norm() <= (inverse * from - to).norm() ? transform : inverse;
}

PointPairs match_images(const Points& points, const Eigen::Affine3d& transform,
                        const std::vector<Index>& first, const std::vector<Index>& second) {
  const Points images = select(points, second);
  const double tolerance = 10 * rounding_at(reach_of(images));
  const PointLocator locator(images);
  PointPairs pairs;
  for (const Index point : first) {
    const auto hits = locator.nearest(transform * points[point], 1);
    if (hits.empty() || !(hits[0].distance <= tolerance)) return {};
    pairs.emplace_back(point, second[hits[0].point]);
  }
  return pairs;
}

void add_side_nodes(const Mesh& mesh, std::vector<PeriodicPair>& pairs) {
  if (pairs.empty()) return;
  const SideFinder finder(mesh);
  for (PeriodicPair& pair : pairs) {
    std::array<Patch, 2> halves;
    for (const auto& [a, b] : pair.points) {
      halves[0].points.push_back(a);
      halves[1].points.push_back(b);
    }
    const PointPairs more = match_images(mesh.points, pair.transform, finder.nodes_of(halves[0]),
                                         finder.nodes_of(halves[1]));
    pair.points.insert(pair.points.end(), more.begin(), more.end());
    make_set(pair.points);
  }
}

void name_periodic_sides(SolverMesh& mesh) {
  for (PeriodicPair& pair : mesh.periodic) {
    if (pair.first.empty()) name_sides(mesh, pair);
    make_set(pair.points);
    for (Patch& patch : mesh.patches) {
      if (patch.name == pair.first || patch.name == pair.second) patch.type = PatchType::Periodic;
    }
  }
}

std::vector<std::string> periodic_warnings(const SolverMesh& rest, const Points& points) {
  if (rest.periodic.empty()) return {};
  const PeriodicPair* worst = nullptr;
  double widest = 1e-9 * reach_of(points);
  for (const PeriodicPair& pair : rest.periodic) {
    const double gap = greatest_gap(points, pair.transform, pair.points);
    if (gap <= widest || gap <= 2 * greatest_gap(rest.points(), pair.transform, pair.points))
      continue;
    widest = gap;
    worst = &pair;
  }
  if (!worst) return {};
  const bool named = !worst->first.empty() && !worst->second.empty();
  return {
      text("The periodic sides ", named ? quote_all({worst->first, worst->second}) + ' ' : "",
           "are up to ", widest, " away from the transform that the file gives them, so the ",
           "solver may reject the mesh. Leave Periodicity on, and move their given points alike.")};
}

}  // namespace rbfmesh::formats
