#include "Core/dimensions/dimensions.h"

#include <Eigen/LU>
#include <algorithm>
#include <set>

#include "Core/rbf/sites.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kMostSites = 300;  // of a piece's spline, whose cost grows with them

constexpr Index kFewFacets = 2;  // a strip across a thin part

double side_of(Measure measure) { return measure == Measure::Gap ? 1 : -1; }

/// To nine digits, which is about what a formula is found to.
double as_drawn(double length) {
  const double scale = std::pow(10.0, 8 - std::floor(std::log10(length)));
  return std::round(length * scale) / scale;
}

/// As many cells apart everywhere, so that a small hole has its share.
std::vector<Index> thinned(const Points& rim) {
  if (count(rim) <= kMostSites) return all_indices(count(rim));
  const PointTree tree(rim);
  const double size = diameter(rim);
  std::vector<double> spacings;
  for (const Vec3& point : rim) spacings.push_back(tree.gap(point, size));
  return graded_subset(tree, spacings, {}, size, kMostSites);
}

}  // namespace

std::optional<double> dimension_of(const BoundaryFaces& all, Index face, Measure measure) {
  const double radius = all.faces[face].radius;
  if (measure == Measure::Radius)
    return radius > 0 ? std::optional(as_drawn(radius)) : std::nullopt;
  const auto opposite = all.opposite(face, side_of(measure));
  return opposite ? std::optional(as_drawn(opposite->second)) : std::nullopt;
}

Dimensions::Dimensions(std::shared_ptr<const BoundaryFaces> all,
                       const std::vector<Dimension>& dimensions, const Flags& held)
    : all_(std::move(all)) {
  relate(dimensions);
  find_changed(held);
  find_pieces();
  at_rest_ = positions(std::vector<double>(dimensions.size(), 0));
}

// A thickness is the sum of two offsets, of which another dimension may set the second.
void Dimensions::relate(const std::vector<Dimension>& dimensions) {
  const std::vector<BoundaryFace>& faces = all_->faces;
  std::vector<std::pair<Index, Index>> rows;  // a dimension, and one of its faces
  for (Index k = 0; k < count(dimensions); ++k) {
    std::set<Index> own;
    for (const Index face : dimensions[k].faces) {
      if (!own.insert(faces[face].group).second) continue;
      rows.emplace_back(k, face);
      groups_.push_back(faces[face].group);
    }
  }
  Eigen::MatrixXd growths = Eigen::MatrixXd::Zero(count(rows), count(rows));
  Eigen::MatrixXd wanted = Eigen::MatrixXd::Zero(count(rows), count(dimensions));
  const auto add = [&](Index row, Index face, double rate) {
    const auto column = std::find(groups_.begin(), groups_.end(), faces[face].group);
    if (column != groups_.end()) growths(row, column - groups_.begin()) += rate;
  };
  for (Index row = 0; row < count(rows); ++row) {
    const auto [dimension, face] = rows[row];
    const Measure measure = dimensions[dimension].measure;
    wanted(row, dimension) = 1;
    if (measure == Measure::Radius) {
      add(row, face, faces[face].is_fillet() ? 1 : faces[face].side);
    } else {
      add(row, face, -side_of(measure));
      add(row, all_->opposite(face, side_of(measure)).value().first, -side_of(measure));
    }
  }
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(growths);
  if (!factors.isInvertible()) {
    Index row = 0;
    Eigen::FullPivLU<Eigen::MatrixXd>(growths.transpose())
        .kernel()
        .col(0)
        .cwiseAbs()
        .maxCoeff(&row);
    throw InvalidInput(text("The face at ",
                            place(all_->boundary.points[faces[rows[row].second].points[0]]),
                            " is given a dimension that another one decides already. Give a wall's "
                            "thickness on one of its "
                            "sides, and one dimension to faces that are tangent."));
  }
  rates_ = factors.solve(wanted);
}

void Dimensions::find_changed(const Flags& held) {
  const std::vector<BoundaryFace>& faces = all_->faces;
  is_changed_.assign(faces.size(), 0);
  is_soft_ = is_changed_;
  for (Index face = 0; face < count(faces); ++face) {
    if (std::count(groups_.begin(), groups_.end(), faces[face].group) == 0) continue;
    is_changed_[face] = 1;
    if (faces[face].is_fillet()) continue;
    for (const Index soft : faces[face].soft_neighbours) is_soft_[soft] = 1;
  }
  // A fillet on a free-form face needs its shape.
  for (const BoundaryFace& face : faces) {
    for (const Index support : face.supports) is_soft_[support] = 0;
  }
  const auto is_changed = [&](Index face) { return is_changed_[face] != 0; };
  for (bool grows = true; std::exchange(grows, false);) {
    for (Index face = 0; face < count(faces); ++face) {
      const std::vector<Index>& supports = faces[face].supports;
      if (is_changed(face) ||
          !(is_soft_[face] || std::any_of(supports.begin(), supports.end(), is_changed)))
        continue;
      is_changed_[face] = 1;
      grows = true;
    }
  }
  const auto find_points = [&] {
    points_.clear();
    for (Index point = 0; point < all_->of_point.size(); ++point) {
      const Span<Index> at = all_->of_point[point];
      if (std::any_of(at.begin(), at.end(), is_changed)) points_.push_back(point);
    }
  };
  find_points();
  for (const Index face : neighbours()) is_changed_[face] = held[face];
  find_points();
}

// A round face that is too coarse to be recognised comes as many small flat ones. They would seldom
// go on meeting in their corners, so there they give way.
std::vector<Index> Dimensions::binding(const std::vector<Index>& faces, Index point) const {
  const auto is_facet = [&](Index face) {
    const BoundaryFace& own = all_->faces[face];
    const auto runs_on = [&](Index other) {
      return other != face &&
             own.normal.dot(all_->normal_at(other, point)) > std::cos(kFeatureAngle * M_PI / 180);
    };
    return !is_changed_[face] && !own.normal.isZero(0) && count(own.facets) <= kFewFacets &&
           (faces.size() > 3 ||
            (faces.size() == 3 && std::any_of(faces.begin(), faces.end(), runs_on)));
  };
  std::vector<Index> kept;
  for (const Index face : faces) {
    if (!is_soft_[face] && !is_facet(face)) kept.push_back(face);
  }
  return kept;
}

void Dimensions::find_pieces() {
  std::map<std::vector<Index>, std::vector<Index>> by_faces;
  std::map<Index, std::vector<Index>> on_rims;  // of each face
  for (Index k = 0; k < count(points_); ++k) {
    const Span<Index> at = all_->of_point[points_[k]];
    by_faces[{at.begin(), at.end()}].push_back(k);
    for (const Index face : at.size() > 1 ? at : Span<Index>()) on_rims[face].push_back(k);
  }
  std::vector<std::pair<std::vector<Index>, std::vector<Index>>> ordered(by_faces.begin(),
                                                                         by_faces.end());
  std::stable_sort(ordered.begin(), ordered.end(),
                   [](const auto& a, const auto& b) { return a.first.size() > b.first.size(); });
  std::vector<Index> needed;
  for (auto& [faces, inner] : ordered) {
    Piece& piece =
        pieces_.emplace_back(Piece{binding(faces, points_[inner[0]]), std::move(inner), {}, {}});
    needed.insert(needed.end(), piece.faces.begin(), piece.faces.end());
    std::vector<Index> rim;
    for (const Index k : on_rims[faces[0]]) {
      const Span<Index> at = all_->of_point[points_[k]];
      if (at.size() > faces.size() &&
          std::includes(at.begin(), at.end(), faces.begin(), faces.end()))
        rim.push_back(k);
    }
    if (rim.empty()) continue;
    const Points places = select(all_->boundary.points, select(points_, rim));
    const std::vector<Index> kept = thinned(places);
    piece.sites = select(rim, kept);
    piece.spline.emplace(select(places, kept));
  }
  for (std::set<Index> seen; !needed.empty();) {
    const Index face = needed.back();
    needed.pop_back();
    if (!seen.insert(face).second) continue;
    const BoundaryFace& own = all_->faces[face];
    if (own.kind.empty()) free_forms_.try_emplace(face, *all_, face);
    needed.insert(needed.end(), own.supports.begin(), own.supports.end());
  }
}

std::vector<Index> Dimensions::neighbours() const {
  std::set<Index> found;
  for (const Index point : points_) {
    for (const Index face : all_->of_point[point]) {
      if (!is_changed_[face]) found.insert(face);
    }
  }
  return {found.begin(), found.end()};
}

Points Dimensions::positions(const std::vector<double>& growths) const {
  std::vector<double> changes(all_->faces.size(), 0);
  const Eigen::VectorXd of_groups = rates_ * Eigen::VectorXd::Map(growths.data(), count(growths));
  for (Index k = 0; k < count(groups_); ++k) changes[groups_[k]] = of_groups[k];
  const ChangedFaces changed(*all_, free_forms_, changes);
  Points found(points_.size());
  for (const Piece& piece : pieces_) {
    const auto carried = [&](const std::vector<Index>& some) {
      Points moved(some.size());
      parallel_for(
          count(some), [&](Index k) { moved[k] = changed.carried(piece.faces, points_[some[k]]); },
          64);
      return moved;
    };
    Points inner = carried(piece.inner);
    if (piece.spline) {
      const Points left = add_scaled(select(found, piece.sites), carried(piece.sites), -1);
      piece.spline->fit(left).add_to(select(all_->boundary.points, select(points_, piece.inner)),
                                     inner);
      parallel_for(
          count(inner), [&](Index k) { inner[k] = changed.settled(piece.faces, inner[k]); }, 64);
    }
    for (Index k = 0; k < count(inner); ++k) {
      if (!inner[k].allFinite()) {
        throw InvalidInput(text("With these dimensions, the faces at ",
                                place(all_->boundary.points[points_[piece.inner[k]]]),
                                " no longer meet. Change them by less."));
      }
      found[piece.inner[k]] = inner[k];
    }
  }
  return found;
}

Points Dimensions::moves(const std::vector<double>& growths) const {
  return add_scaled(positions(growths), at_rest_, -1);
}

// The positions are smooth and found to rounding, so central differences keep about nine digits.
Points Dimensions::slopes(std::vector<double> growths, Index dimension, double size) const {
  const double step = 1e-5 * size, middle = growths[dimension];
  growths[dimension] = middle + step;
  Points slopes = positions(growths);
  growths[dimension] = middle - step;
  slopes = add_scaled(slopes, positions(growths), -1);
  for (Vec3& slope : slopes) slope /= 2 * step;
  return slopes;
}

}  // namespace rbfmesh
