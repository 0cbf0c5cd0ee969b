#include "Jobs/design/design_dimensions.h"

#include <set>

#include "Core/support/parallel.h"
#include "Core/support/select.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

constexpr double kSameValue = 1e-3;  // as a share of it

/// The faces of the motion's patches. Sets its value at rest.
std::vector<Index> measured_faces(const NamedMotion& motion, Dimension& dimension,
                                  const DesignMesh& mesh) {
  const BoundaryFaces& all = *mesh.index.faces();
  std::set<Index> faces;
  for (const std::string& patch : motion.patches) {
    for (const Index facet : mesh.facets(patch)) faces.insert(all.of_facet[facet]);
  }
  faces.erase(kNone);
  if (faces.empty()) throw InvalidInput("Its patches have no face on the boundary.");
  const char* word = measure_name(dimension.measure);
  for (const Index face : faces) {
    const std::string& kind = all.faces[face].kind;
    const std::string which = text("The ", kind.empty() ? "free-form face" : kind, " at ",
                                   place(all.boundary.points[all.faces[face].points[0]]));
    const std::optional<double> value = dimension_of(all, face, dimension.measure);
    if (!value) {
      throw InvalidInput(
          text(which, " has no ", word,
               kind.empty() ? ", since its nodes fit no formula. Use an offset."
               : dimension.measure == Measure::Radius
                   ? ". Give a round face, as @x,y,z."
                   : ", since no parallel face lies over against it. Use an offset."));
    }
    if (face == *faces.begin()) dimension.at_rest = *value;
    if (std::abs(*value - dimension.at_rest) > kSameValue * *value) {
      throw InvalidInput(text(which, " has a ", word, " of ", *value, ", and another face has ",
                              dimension.at_rest, ". Give each a motion of its own, as @x,y,z."));
    }
  }
  return {faces.begin(), faces.end()};
}

Mat3 tangent_of_plane(const Dimensions& dimensions, const Dimensions::Piece& piece) {
  return tangent_of(dimensions.faces().faces[piece.faces[0]].normal, false);
}

}  // namespace

DesignDimensions::DesignDimensions(Design& design, const DesignMesh& mesh,
                                   std::map<Index, Vec3>& points)
    : ranks_(mesh.ranks) {
  std::vector<Dimensions::Dimension> wanted;
  for (NamedMotion& motion : design.motions) {
    auto* dimension = std::get_if<Dimension>(&motion.kind);
    if (dimension == nullptr) continue;
    in_motion(motion.name, [&] {
      wanted.push_back({dimension->measure, measured_faces(motion, *dimension, mesh)});
    });
    value_places_.push_back(design.find_value(motion.name));
    rest_values_.push_back(dimension->at_rest);
  }
  const BoundaryFaces& all = *mesh.index.faces();
  Flags is_target(mesh.index.mesh().points.size());
  for (Index point = 0; point < count(is_target); ++point)
    is_target[point] = points.count(mesh.id_of(point));
  const Flags is_given = on_boundary(is_target, all.boundary, ranks_);
  Flags is_held(all.faces.size(), 1), is_touched(all.faces.size(), 0);
  for (Index point = 0; point < count(is_given); ++point) {
    for (const Index face : all.of_point[point]) {
      is_held[face] &= is_given[point];
      if (is_given[point] && all.of_point[point].size() == 1) is_touched[face] = 1;
    }
  }
  const Dimensions& laid = dimensions_.emplace(mesh.index.faces(), wanted, is_held);
  for (const Index point : laid.points()) {
    const Index own = all.boundary.mesh_points[point];
    ids_.push_back(own == kNone ? kNone : mesh.id_of(own));
    if (own != kNone) points.emplace(ids_.back(), all.boundary.points[point]);
  }
  // A whole smooth patch slides unasked.
  const Patches& smooth = mesh.index.smooth();
  const Lists members = members_of(smooth.of_facet, smooth.count);
  for (const Index face : laid.neighbours()) {
    const std::vector<Index>& facets = all.faces[face].facets;
    if (!is_touched[face] && members[smooth.of_facet[facets[0]]].size() != facets.size())
      sliding_.push_back({face_name(all, face), facets, PatchRole::Slide});
  }
}

void DesignDimensions::place_among(const std::vector<Index>& ids, const Flags& moved) {
  target_count_ = count(ids);
  for (const Index id : ids_) {
    places_.push_back(
        id == kNone
            ? kNone
            : static_cast<Index>(std::lower_bound(ids.begin(), ids.end(), id) - ids.begin()));
  }
  const Points marks =
      from_targets(parallel_points(count(ids), [&](Index k) { return Vec3(moved[k], 0, 0); }));
  const auto any_is_moved = [&](const std::vector<Index>& some) {
    return std::any_of(some.begin(), some.end(), [&](Index k) { return marks[k].x() != 0; });
  };
  const Dimensions& laid = dimensions_.value();
  for (const Dimensions::Piece& piece : laid.pieces()) {
    if (piece.faces.size() == 1 && !laid.faces().faces[piece.faces[0]].normal.isZero(0) &&
        any_is_moved(piece.sites) && !any_is_moved(piece.inner))
      carried_.push_back(&piece);
  }
}

Points DesignDimensions::on_targets(const Points& of_points) const {
  Points found = zero_points(target_count_);
  for (Index k = 0; k < count(places_); ++k) {
    if (places_[k] != kNone) found[places_[k]] = of_points[k];
  }
  return found;
}

Points DesignDimensions::from_targets(const Points& of_targets) const {
  std::vector<Index> own;
  for (Index k = 0; k < count(places_); ++k) {
    if (places_[k] != kNone) own.push_back(k);
  }
  const Points values = all_gather(ranks_, select(of_targets, select(places_, own)));
  own = all_gather(ranks_, std::move(own));
  Points found = zero_points(count(places_));
  for (Index k = 0; k < count(own); ++k) found[own[k]] = values[k];
  return found;
}

Points DesignDimensions::at_rest(const std::vector<Index>& some) const {
  const Dimensions& laid = dimensions_.value();
  return select(laid.faces().boundary.points, select(laid.points(), some));
}

std::vector<double> DesignDimensions::growths(const Values& values) const {
  std::vector<double> found = select(values, value_places_);
  for (Index k = 0; k < count(found); ++k) found[k] -= rest_values_[k];
  return found;
}

Points DesignDimensions::moves(const Values& values) const {
  return on_targets(dimensions_.value().moves(growths(values)));
}

Points DesignDimensions::jvp(const Values& values, const Values& changes) const {
  Points sums = zero_points(count(places_));
  for (Index k = 0; k < count(value_places_); ++k) {
    if (const double change = changes[value_places_[k]]; change != 0)
      sums = add_scaled(
          sums, dimensions_.value().slopes(growths(values), k, values[value_places_[k]]), change);
  }
  return on_targets(sums);
}

void DesignDimensions::add_vjp(const Values& values, const Points& gradients, Values& sums) const {
  const Points own = from_targets(gradients);
  for (Index k = 0; k < count(value_places_); ++k) {
    const Points slopes = dimensions_.value().slopes(growths(values), k, values[value_places_[k]]);
    for (Index j = 0; j < count(own); ++j) sums[value_places_[k]] += slopes[j].dot(own[j]);
  }
}

void DesignDimensions::carry(const Points& others, Points& points) const {
  if (carried_.empty()) return;
  const Points known = from_targets(others);
  for (const Dimensions::Piece* piece : carried_) {
    Points moves = zero_points(count(piece->inner));
    piece->spline.value().fit(select(known, piece->sites)).add_to(at_rest(piece->inner), moves);
    const Mat3 tangent = tangent_of_plane(dimensions_.value(), *piece);
    for (Index k = 0; k < count(moves); ++k) {
      if (const Index at = places_[piece->inner[k]]; at != kNone) points[at] += tangent * moves[k];
    }
  }
}

Points DesignDimensions::carry_transposed(const Points& gradients) const {
  const Points own = from_targets(gradients);
  Points sums = zero_points(count(own));
  for (const Dimensions::Piece* piece : carried_) {
    const ThinPlateSolver& spline = piece->spline.value();
    const Points found =
        spline.fit_transposed(spline.basis_sums(at_rest(piece->inner), select(own, piece->inner)));
    const Mat3 tangent = tangent_of_plane(dimensions_.value(), *piece);
    for (Index k = 0; k < count(found); ++k) sums[piece->sites[k]] += tangent * found[k];
  }
  return on_targets(sums);
}

}  // namespace rbfmesh::jobs
