#include "Core/fitting/shape_map.h"

#include <algorithm>

#include "Core/fitting/face_map.h"
#include "Core/mesh/barycentric.h"
#include "Core/mesh/facet.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kLeastSitesOfAnEdge = 8;

/// Adds sites at the ends of an edge and at the `distances` of the nodes on it, and fills the gaps.
void add_sites(const EdgeMap& edges, Index edge, std::vector<double> distances, double spacing,
               FaceMotion& motion) {
  const double length = edges.length(edge),
               step = std::min(length / kLeastSitesOfAnEdge, 2 * spacing);
  distances.insert(distances.end(), {0, length});
  std::sort(distances.begin(), distances.end());
  for (std::size_t k = 0; k < distances.size(); ++k) {
    const double gap = k + 1 < distances.size() ? distances[k + 1] - distances[k] : 0;
    const int parts = std::max(1, static_cast<int>(gap / step));
    const double own =
        std::max(gap / parts, k > 0 ? std::min(step, distances[k] - distances[k - 1]) : 0);
    for (int part = 0; part < parts; ++part) {
      const auto [before, after] = edges.carry({edge, distances[k] + gap * part / parts}, {});
      motion.sites.points.push_back(before.point);
      motion.sites.spacing.push_back(std::max(own, 1e-6 * length));
      motion.targets.push_back(after.point);
    }
  }
}

/// Edges share their ends.
void drop_repeated_sites(FaceMotion& motion) {
  Sites& sites = motion.sites;
  if (sites.size() == 0) return;
  const std::vector<Index> kept =
      separated_subset(PointTree(sites.points), all_indices(sites.size()),
                       [&](Index k) { return sites.spacing[k] / 10; });
  sites = {select(sites.points, kept), select(sites.spacing, kept), select(sites.spacing, kept)};
  motion.targets = select(motion.targets, kept);
}

}  // namespace

ShapeMap::ShapeMap(const Brep& from, Brep& to, Landmarks landmarks, const Vec3& plane_normal,
                   bool is_mesh)
    : from_(from),
      to_(to),
      landmarks_(std::move(landmarks)),
      is_mesh_(is_mesh),
      alignment_(from, to, landmarks_, plane_normal),
      pairing_(pair_faces(from, to, alignment_, is_mesh)),
      edges_(from, to, alignment_, pairing_, landmarks_, is_mesh),
      members_{members_of(pairing_.of_simplex[0], pairing_.count),
               members_of(pairing_.of_simplex[1], pairing_.count)} {}

std::vector<ShapeMap::Image> ShapeMap::carry(const std::vector<Node>& nodes,
                                             const std::vector<Index>& owners,
                                             double rounding) const {
  const double same = from_.rounding + to_.rounding;
  std::vector<Image> images(nodes.size());
  std::vector<Brep::Foot> feet(nodes.size());
  std::vector<std::optional<EdgeMap::Place>> places(nodes.size());
  std::vector<Mat3> turns;
  turns.reserve(alignment_.motions.size());
  for (const Affine& motion : alignment_.motions)
    turns.push_back(nearest_rotation(motion.linear()));
  const auto arrive = [&](Index k, const Brep::Foot& before, const Brep::Foot& after) {
    const Vec3& point = nodes[k].point;
    const bool is_on = is_mesh_ || (point - before.point).norm() <= rounding + from_.rounding;
    const Mat3& turn = turns[alignment_.body_of[nodes[k].simplex]];
    images[k].point = after.point;
    if (!is_on)
      images[k].point +=
          rotation_between(turn * before.normal, after.normal) * turn * (point - before.point);
    if ((after.point - before.point).norm() <= same || (images[k].point - point).norm() <= same)
      images[k].point = point;
  };
  const auto locate = [&](Index k) {
    const auto& [point, simplex] = nodes[k];
    const auto owner = owners[simplex];
    const Vec3 near =
        facet_tree::facet_of(from_.sheet.points, from_.sheet.corners, simplex).nearest_to(point);
    feet[k] = is_mesh_ ? Brep::Foot{point, from_.sheet.normals[simplex], simplex}
                       : from_.on_face({near, 0, simplex}, point);
    const double offset = (point - feet[k].point).norm();
    const double reach = from_.sheet.is_curve() ? (point - near).norm() : 2 * offset;
    places[k] = edges_.find(point, reach + rounding + from_.rounding,
                            [&](Index other) { return owners[other] == owner; });
    images[k] = {point, pairing_.of_simplex[0][simplex], places[k] && !from_.sheet.is_curve()};
    if (!places[k]) return;
    const auto [before, after] = edges_.carry(*places[k], point);
    arrive(k, before, after);
    images[k].pair = edges_.pair_of(places[k]->edge);
  };
  parallel_for(count(nodes), locate, 256);

  std::vector<std::vector<double>> on_edge(edges_.size());
  std::vector<Index> inner_pairs(nodes.size(), kNone);
  for (Index k = 0; k < count(nodes); ++k) {
    if (places[k])
      on_edge[places[k]->edge].push_back(places[k]->distance);
    else
      inner_pairs[k] = images[k].pair;
  }
  std::vector<Index> landmark_pairs;
  if (!landmarks_.from.empty()) {
    const FacetTree tree(from_.sheet.points, from_.sheet.corners);
    for (const Vec3& mark : landmarks_.from)
      landmark_pairs.push_back(pairing_.of_simplex[0][tree.nearest(mark).simplex]);
  }
  const Lists inner = members_of(inner_pairs, pairing_.count);
  const auto carry_pair = [&](Index pair) {
    const Span<Index> own = inner[pair], old = members_[0][pair];
    if (own.empty()) return;
    double area = 0;
    for (const Index simplex : old) area += from_.sheet.areas[simplex];
    const double spacing =
        from_.sheet.is_curve() ? area / count(own) : std::sqrt(area / count(own));
    FaceMotion motion{alignment_.of(old[0]), {}, {}};
    for (Index k = 0; k < count(landmark_pairs); ++k) {
      if (landmark_pairs[k] != pair) continue;
      motion.sites.points.push_back(landmarks_.from[k]);
      motion.sites.spacing.push_back(spacing);
      motion.targets.push_back(landmarks_.to[k]);
    }
    for (const Index edge : edges_.of_pair[pair])
      add_sites(edges_, edge, on_edge[edge], spacing, motion);
    drop_repeated_sites(motion);
    Points points, normals;
    for (const Index k : own) {
      points.push_back(feet[k].point);
      normals.push_back(alignment_.turned(nodes[k].simplex, feet[k].normal));
    }
    const Span<Index> next = members_[1][pair];
    const std::vector<Brep::Foot> after =
        carry_face(points, normals, motion, BrepSearch(to_, {next.begin(), next.end()}));
    for (Index k = 0; k < count(own); ++k) arrive(own[k], feet[own[k]], after[k]);
  };
  parallel_for(pairing_.count, carry_pair, 1);
  return images;
}

}  // namespace rbfmesh
