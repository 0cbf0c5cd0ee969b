#include "Core/fitting/brep.h"

#include <Eigen/Geometry>
#include <algorithm>

#include "Core/curving/surface_samples.h"
#include "Core/fitting/tuning.h"
#include "Core/mesh/precision.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Core/surfaces/exact_shape.h"

namespace rbfmesh {
namespace {

constexpr double kExactShare = 5e-4;  // of rounding_of(), for a shape that has all its digits
constexpr int kEdgeSteps = 3;
/// Two faces that meet at a sine squared below this do not tell where their edge is.
constexpr double kTangent = 0.02;

std::string kind_of(const std::optional<SlipSurface>& surface) {
  const std::string name = surface ? surface->name() : "";
  return name.rfind("free-form", 0) == 0 ? "" : name;
}

}  // namespace

Brep::Brep(Surface surface, const std::vector<Index>& facet_of, const Options& options)
    : rounding(rounding_of(surface.points) * (surface.exact ? kExactShare : 1)),
      sharp(options.feature_angle * M_PI / 180 + 1e-6),
      exact_(surface.exact),
      cuts_(options.cuts) {
  if (exact_) {
    piece_of_ = std::move(surface.faces);
    pieces_.assign(exact_->faces.begin(), exact_->faces.end());
    if (exact_->segments.size() > 0) exact_edges_.emplace(surface.points, exact_->segments);
  } else {
    sheet = Sheet(surface.points, surface.simplices, options.plane_normal);
    Segmentation found = segment(sheet, facet_of, options.feature_angle);
    piece_of_ = std::move(found.face_of);
    pieces_ = std::move(found.surfaces);
    is_rough = found.is_rough;
  }
  for (const CutPlane& plane : cuts_) clip(plane, surface.points, surface.simplices, piece_of_);
  if (surface.simplices.size() == 0)
    throw InvalidInput("The shape lies outside the mesh. Check its place and its units.");
  if (exact_ || !cuts_.empty())
    sheet = Sheet(std::move(surface.points), std::move(surface.simplices), options.plane_normal);
  side_of = orient_parts(sheet).of_item;
  find_faces(options.joins_free_forms);
  measure_sags();
}

// CAD splits a round face where it likes, and another revision may do so elsewhere.
bool Brep::continues(const Hinge& hinge) const {
  const auto &first = pieces_[piece_of_[hinge.facets[0]]],
             &second = pieces_[piece_of_[hinge.facets[1]]];
  if (!first || first->is_flat() || kind_of(first) != kind_of(second)) return false;
  const Span<Index> corners = sheet.corners[hinge.facets[1]];
  return std::all_of(corners.begin(), corners.end(), [&](Index corner) {
    const Vec3& at = sheet.points[corner];
    return (first->slide(at, at).point - second->slide(at, at).point).norm() <= 10 * rounding;
  });
}

bool Brep::is_tangent(const Hinge& hinge) const {
  const Vec3 at = (sheet.points[hinge.a] + sheet.points[hinge.b]) / 2;
  const auto normal = [&](int side) { return on_face({at, 0, hinge.facets.at(side)}, at).normal; };
  return normal(0).dot(normal(1)) > std::cos(kFitTuning.kink);
}

void Brep::find_faces(bool joins_free_forms) {
  DisjointSets joined(sheet.facet_count());
  for (const Hinge& hinge : sheet.hinges) {
    const auto [a, b] = hinge.facets;
    if (b == kNone) continue;
    const auto is_free_form = [&](Index s) { return kind_of(pieces_[piece_of_[s]]).empty(); };
    if (piece_of_[a] == piece_of_[b] ||
        (bend_at(sheet, hinge) <= sharp &&
         (is_free_form(a) ? joins_free_forms && is_free_form(b) && is_tangent(hinge)
                          : continues(hinge))))
      joined.join(a, b);
  }
  kinds.resize(joined.label(face_of));
  for (Index s = 0; s < sheet.facet_count(); ++s) {
    if (joined.find(s) == s) kinds[face_of[s]] = kind_of(pieces_[piece_of_[s]]);
  }
}

void Brep::measure_sags() {
  sags_.assign(kinds.size(), rounding);
  roughness_.assign(sheet.facet_count(), 0);
  const auto note = [&](Index simplex, double sag) {
    double& most = sags_[face_of[simplex]];
    most = std::max(most, 2 * sag);
  };
  for (Index s = 0; sheet.is_curve() && s < sheet.facet_count(); ++s)
    note(s, (on_face({sheet.centre(s), 0, s}, sheet.centre(s)).point - sheet.centre(s)).norm());
  for (const Hinge& hinge : sheet.hinges) {
    const auto [a, b] = hinge.facets;
    const Vec3 middle = (sheet.points[hinge.a] + sheet.points[hinge.b]) / 2;
    const bool is_inner = sheet.is_curve() || (b != kNone && face_of[a] == face_of[b]);
    const Foot foot = is_inner ? on_face({middle, 0, a}, middle) : on_edge(hinge, middle, middle);
    note(a, (foot.point - middle).norm());
    if (b == kNone) continue;
    note(b, (foot.point - middle).norm());
    if (face_of[a] != face_of[b] || pieces_[piece_of_[a]] || bend_at(sheet, hinge) > sharp)
      continue;
    for (const Index s : {a, b})
      roughness_[s] = std::max(roughness_[s], sheet.width(s) * bend_at(sheet, hinge) / 4);
  }
}

Brep::Foot Brep::on_face(const FacetTree::Nearest& near, const Vec3& query) const {
  Foot foot{near.point, sheet.normals[near.simplex], near.simplex};
  const std::optional<SlipSurface>& surface = pieces_[piece_of_[near.simplex]];
  if (!surface) return foot;
  const SlipSurface::Foot on = surface->slide(near.point, query);
  const Vec3 normal = (foot.normal - on.tangent * foot.normal).normalized();
  return {on.point, normal, near.simplex};
}

Brep::Foot Brep::on_edge(const Hinge& hinge, const Vec3& near, const Vec3& query) const {
  const auto on_side = [&](Index simplex, const Vec3& at) {
    return on_face({near, 0, simplex}, at);
  };
  const auto with_normal = [&](const Vec3& at) {
    Vec3 normal = Vec3::Zero();
    for (const Index simplex : hinge.facets) {
      if (simplex != kNone) normal += on_side(simplex, at).normal;
    }
    return Foot{at, normal.normalized(), hinge.facets[0]};
  };
  if (exact_edges_) {
    const FacetTree::Nearest found = exact_edges_->nearest(near);
    if (found.distance <= rounding)
      return with_normal(exact_->edges[exact_->edge_of[found.simplex]].slide(near, query).point);
  }
  Vec3 at = near;
  for (int step = 0; step < kEdgeSteps; ++step) {
    Mat3 moments = Mat3::Zero();
    Vec3 misses = Vec3::Zero();
    const auto add = [&](const Vec3& point, const Vec3& normal) {
      moments += normal * normal.transpose();
      misses += normal * normal.dot(point - at);
    };
    for (const Index simplex : hinge.facets) {
      if (simplex == kNone || !pieces_[piece_of_[simplex]]) continue;
      const Foot foot = on_side(simplex, at);
      add(foot.point, foot.normal);
    }
    for (const CutPlane& plane : cuts_) {
      if (std::abs(plane.height(near)) <= plane.thickness) add(plane.origin, plane.normal);
    }
    if (misses.norm() <= 1e-3 * rounding) break;
    at += inverse_above(moments, kTangent) * misses;
  }
  return with_normal(at);
}

SlipSurface Brep::slip_surface(Span<Index> simplices) const {
  const std::vector<Index> chosen(simplices.begin(), simplices.end());
  const Lists own = simplices_among(sheet.corners, chosen);
  if (const std::optional<Mat3> tangent = SlipSurface::flat_tangent(sheet.points, own))
    return pieces_[piece_of_[chosen[0]]].value_or(SlipSurface(*tangent));
  std::map<Index, Index> numbers;
  std::vector<Index> piece_of;
  std::vector<SlipSurface> pieces;
  for (const Index piece : select(piece_of_, chosen)) {
    const std::optional<SlipSurface>& surface = pieces_[piece];
    if (!surface) return faceted_surface(sheet.points, own, select(sheet.normals, chosen), {});
    const auto [entry, is_new] = numbers.try_emplace(piece, count(pieces));
    if (is_new) pieces.push_back(*surface);
    piece_of.push_back(entry->second);
  }
  return piecewise_surface(sheet.points, own, select(sheet.normals, chosen), std::move(piece_of),
                           std::move(pieces));
}

BrepSearch::BrepSearch(const Brep& shape, std::vector<Index> simplices)
    : shape_(&shape),
      simplices_(std::move(simplices)),
      corners_(simplices_among(shape.sheet.corners, simplices_)),
      tree_(shape.sheet.points, corners_) {}

Brep::Foot BrepSearch::nearest(const Vec3& query, const Vec3& normal) const {
  const auto faces_alike = [&](const FacetTree::Nearest& near) {
    return shape_->sheet.normals[simplices_[near.simplex]].dot(normal) >= 0;
  };
  FacetTree::Nearest near = tree_.nearest(query);
  if (!faces_alike(near)) near = tree_.nearest(query, kInfinity, faces_alike).value_or(near);
  near.simplex = simplices_[near.simplex];
  return shape_->on_face(near, query);
}

double BrepSearch::distance(const Vec3& query) const {
  FacetTree::Nearest near = tree_.nearest(query);
  near.simplex = simplices_[near.simplex];
  const Vec3 foot = shape_->on_face(near, query).point;
  // A face goes on past its edges, but no further from its simplices than they sag.
  const bool is_within = (foot - near.point).norm() <= shape_->sag_of(near.simplex);
  return is_within ? (foot - query).norm() : near.distance;
}

std::vector<Brep::Foot> BrepSearch::samples(Index size) const {
  const Points points = sample_evenly(shape_->sheet.points, corners_, size).points;
  std::vector<Brep::Foot> feet(points.size());
  parallel_for(
      count(feet), [&](Index k) { feet[k] = nearest(points[k], Vec3::Zero()); }, 256);
  return feet;
}

bool BrepSearch::is_flat() const {
  return SlipSurface::flat_tangent(shape_->sheet.points, corners_).has_value();
}

}  // namespace rbfmesh
