#include "Core/fitting/fit.h"

#include <algorithm>

#include "Core/constraints/anchors.h"
#include "Core/curving/progress.h"
#include "Core/curving/units.h"
#include "Core/fitting/gaps.h"
#include "Core/fitting/placing.h"
#include "Core/mesh/plane.h"
#include "Core/quality/orientation.h"
#include "Core/support/deadline.h"
#include "Core/support/error.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

void validate(const FitOptions& options) {
  validate(options.adapt);
  if (options.target_scale) validate_scale(*options.target_scale);
  if (options.adapt.method != Method::Robust)
    throw InvalidInput("Fitting needs the Robust method, which keeps the boundary exact.");
  if (options.adapt.tessellation == Tessellation::Delaunay)
    throw InvalidInput("Fitting keeps the cells. Set Tessellation to Keep.");
}

/// A share of a shape as one whole, of the dimension that suits the mesh.
Surface whole_shape(const Surface& share, const Adapter& adapter) {
  const Partition& partition = adapter.partition();
  const bool is_solid = partition.max(adapter.mesh().dimension()) == 3;
  const std::optional<Vec3>& normal = adapter.orientation().plane_normal;
  const bool has_lines =
      partition.any(share.simplices.size() > 0 && share.simplices[0].size() == 2);
  if (has_lines && !is_solid && !normal)
    throw InvalidInput(
        "The target has the wrong dimension: a shell needs triangles, and it has lines.");
  return merge_surface(share, is_solid || !has_lines ? 3 : 2, partition.ranks());
}

/// Whether the triangles lie in the plane of a planar mesh, so that their outline is the shape.
bool is_in_plane(const Surface& shape, const Adapter& adapter) {
  const std::optional<Vec3>& normal = adapter.orientation().plane_normal;
  if (!normal || adapter.boundary().points.empty()) return false;
  const Frame frame = principal_frame(select(shape.points, shape.simplices.values));
  return shape.simplices[0].size() == 2 ||
         (frame.rank() == 2 && frame.normal().cross(*normal).norm() < 1e-6 &&
          std::abs(normal->dot(frame.origin - adapter.boundary().points[0])) <
              1e-6 * frame.extent[0]);
}

/// Those inside the mesh tell nothing of its faces.
Landmarks on_skin(const GivenPoints& marks, const Skin& skin) {
  Landmarks some;
  for (Index k = 0; k < count(marks.keys); ++k) {
    if (place_of_key(skin.facets.keys, marks.keys[k]) == kNone) continue;
    some.from.push_back(marks.rest[k]);
    some.to.push_back(marks.targets[k]);
  }
  return some;
}

/// Collective.
GivenPoints gather_landmarks(const Adapter& adapter, const Targets& marks) {
  if (marks.ids.size() != marks.positions.size())
    throw InvalidInput(text("There are ", marks.ids.size(), " landmarks and ",
                            marks.positions.size(), " positions for them."));
  std::vector<PointKey> keys;
  for (Index k = 0; k < count(marks.ids); ++k) {
    if (marks.ids[k] < 0 || marks.ids[k] >= adapter.mesh().point_count() ||
        !marks.positions[k].allFinite())
      throw InvalidInput(text("The landmark of point ", marks.ids[k],
                              " is no point of the mesh, or its position is not finite."));
    keys.push_back(adapter.partition().key(marks.ids[k]));
  }
  Communicator* ranks = adapter.partition().ranks();
  return {all_gather(ranks, keys), all_gather(ranks, select(adapter.mesh().points, marks.ids)),
          all_gather(ranks, marks.positions)};
}

}  // namespace

FitResult fit(Adapter& adapter, const Surface& target, const Surface* source,
              const FitOptions& options, const Execution& execution) {
  FitResult result;
  const Deadline clock;
  execute(execution, [&] {
    validate(options);
    if (!adapter.partition().any(adapter.mesh().cell_count() > 0))
      throw InvalidInput("The mesh has no cells. Give a volume mesh, a shell or a planar mesh.");
    const GivenPoints landmarks = gather_landmarks(adapter, options.landmarks);
    std::vector<Surface> shapes{whole_shape(target, adapter)};
    if (source != nullptr) shapes.push_back(whole_shape(*source, adapter));
    std::vector<std::string> warnings;
    const Boundary outer = outer_facets(adapter, shapes.back());
    result.target_scale = convert_units(shapes[0], "target", outer, options.target_scale, warnings);
    if (source != nullptr)
      convert_units(shapes[1], "source", outer, options.target_scale, warnings);
    const auto lies_flat = [&](const Surface& shape) { return is_in_plane(shape, adapter); };
    if (std::all_of(shapes.begin(), shapes.end(), lies_flat)) {
      for (Surface& shape : shapes) {
        if (shape.simplices[0].size() == 3) shape = outline_of(shape);
      }
    } else if (shapes[0].simplices[0].size() != shapes.back().simplices[0].size()) {
      throw InvalidInput(
          "One of the source and the target is a curve, and the other a surface out of the mesh's "
          "plane. Give two of a kind.");
    }

    report_progress("Finding the faces", 0.02);
    const bool is_told = !options.facets.empty();
    const Skin skin(adapter, shapes.back(), options.facets, options.adapt);
    Brep::Options splitting{options.adapt.feature_angle, skin.plane_normal};
    splitting.joins_free_forms = source == nullptr || !shapes[0].exact || !shapes[1].exact;
    const Footing footing =
        source != nullptr ? Footing(skin, shapes[1], is_told, splitting) : Footing(skin, splitting);
    splitting.cuts = footing.cuts;
    Brep goal(std::move(shapes[0]), {}, splitting);

    report_progress("Pairing the faces", 0.08);
    const ShapeMap map(*footing.shape, goal, on_skin(landmarks, skin), skin.plane_normal,
                       source == nullptr);
    if (map.pairing().count == 0)
      throw InvalidInput(
          "No face of the target is like a face of the mesh. Check that it is the same part, in "
          "the same place.");
    report_progress("Carrying the nodes", 0.12);
    const Placing placing(skin, footing, map, goal, options, landmarks.keys);

    AdaptOptions interior = options.adapt;
    interior.tessellation = Tessellation::Keep;
    interior.finishing.sliding = placing.sliding;
    interior.finishing.corners_first = true;
    Points positions;
    const auto move_to = [&](const Targets& targets) {
      result.adapted = run_remaining(adapter, targets, interior, clock, execution);
      positions = positions_of(skin.facets, adapter.partition(), result.adapted.result().points);
      const Brep* old = source != nullptr ? &*footing.shape : nullptr;
      measure_gaps({skin, placing.is_fitted, positions, old, is_told}, goal, map.mismatches(),
                   adapter, result);
    };
    move_to(placing.targets);
    // No motion makes a mesh of another topology, and one that is folded in the attempt is no use.
    if (result.miss && result.miss->is_of_topology &&
        result.adapted.summary().inverted_cells > result.adapted.input.inverted_cells) {
      const Miss miss = *result.miss;
      interior.finishing.sliding = nullptr;
      move_to({placing.targets.ids, select(adapter.mesh().points, placing.targets.ids)});
      result.miss = {miss.place, result.deviation.from_target, miss.cause, true};
      warnings.emplace_back("The mesh is left as it was, since the target would fold its cells.");
    }
    result.adapted.warnings.insert(result.adapted.warnings.begin(), warnings.begin(),
                                   warnings.end());
    result.old_faces = footing.shape->face_count();
    result.new_faces = goal.face_count();
    result.pairs = map.pairing().count;
    result.changed_pairs = placing.changed_pairs;
    result.fitted_facets = std::count(placing.is_fitted.begin(), placing.is_fitted.end(), 1);
    for (Index point = 0; point < count(positions); ++point)
      result.moved_nodes += positions[point] != skin.facets.points[point] ? 1 : 0;
  });
  return result;
}

}  // namespace rbfmesh
