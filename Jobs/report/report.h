// The outcome of one job, as the filters, the Python package and the command give it.
//
// Report is one JSON object. Figures are over all ranks, and one that is not finite is null.
// Keys that do not apply to a filter or an outcome are absent.
//
// Always:
//   status                    "NotRun", "Valid", "Inverted", "Overlapping", "Error" or
//                             "Cancelled"; after a fit also "Missed"
//   message                   the outcome in words
//   warnings                  a list of sentences
//   seconds                   the time that the run took
// After a run that ended Valid, Missed, Inverted or Overlapping:
//   mesh                      {points, cells, blocks, dimension, ranks, size}; size is the length
//                             of the diagonal of the input's bounding box
//   inverted_cells            of the mesh on the first output (not Extract Mesh Boundary)
//   worst_scaled_jacobian     of the same
//   overlapping_faces         of the same; looked for only if none of its cells is inverted
//   attached_cells            its shells and beams, which count among its inverted cells
//   criterion                 "Finite Element" or "Finite Volume"
//   non_orthogonality         under Finite Volume, the greatest of a face, in degrees
//   skewness                  under Finite Volume, the greatest of a face
//   checks                    {name: {worst, where, limit, failures}}, for the solver's tests
//   failed_checks             {name: warning} for those that were warned of; --strict goes by it
//   inherited_overlapping_faces  those that are let off, since the input overlaps as much there
//   renamed_arrays            {old name: new name} for input arrays that made way for the filter's
// The filters that move a mesh, and Boundary Sensitivity:
//   before, after             {worst_quality, mean_quality, inverted_cells}, of the input and of
//                             the iterate shown; and checks, non_orthogonality and skewness
//   worst_shape_preservation  of the iterate shown
//   boundary_error            the greatest distance of a given point from its target
//   drawn_back                the furthest that repair or curving drew a node from the boundary, to
//                             mend a curved cell
//   shape_parameter           epsilon*, as given or found
//   condition_number          of the interpolation matrix
//   update_scale              delta, as given or found; 0 if there was no smoothing
//   data_sites                their number
//   best_iteration            the iteration that is the result
//   converged                 false if the optimiser stopped short of its minimum
//   timed_out                 whether Time Limit cut the run short
//   optimizer                 {goal, unknowns, newton_steps, linear_iterations, coarse}: the shape
//                             that cells were to reach, or null, and the fine level's work; coarse
//                             has the same three counts for the coarse level
//   shown_iteration           the one on the first output
//   history                   a list of {iteration, stage, quality_norm, mean_quality, min_quality,
//                             inverted_cells, boundary_error, kept}; ShowIteration can show those
//                             that are kept
//   roles                     the number of points of each Role, by its name
//   patches                   a list of {name, role, reason, facets, surface, deviation, place}:
//                             what each part of the boundary did, and why; what a sliding one was
//                             taken for; how far it has left that, and where. A part with no name
//                             goes by its PatchId, and has a description too
//   shell_faces, interfaces   the same, for the faces of shells and between regions or parts
//   ties                      the same, with points for facets; the deviation is how far it opened
//   reused                    what an earlier run supplied: "nothing", "mesh" or "result"
// RBF Mesh Adaptation and Boundary Sensitivity:
//   matching                  {way, array, points, description}; way is "ids", "displacement",
//                             "mapping", "point order" or "surface order", array is "" for the last
//                             three, and points is the number of mesh points that have a target
// RBF Mesh Curving:
//   curving                   {order, snap_distance, curved_facets, boundary_facets,
//                             interface_facets, aligned, distance_before, distance_at_nodes,
//                             distance_between_nodes, distance_from_target, unfitted_share,
//                             target_scale}
// RBF Mesh Fit:
//   fit                       {target_scale, old_faces, new_faces, paired_faces, changed_faces,
//                             fitted_facets, moved_nodes, distance_before, distance_at_nodes,
//                             distance_from_target, furthest, missed}; the last two are places,
//                             and the last is null unless the target was missed
// Respace Layers:
//   layers                    {before, after, least_layers, most_layers, wall_points,
//                             points_without_layers, missed_points}; the first two are
//                             {least_height, greatest_height, growth}
// Extract Mesh Boundary:
//   boundary                  {points, facets, patches, bodies}
// Move Boundary:
//   moved                     {points, patches, share}: the names of those that were moved, and
//                             how far along its ramp the motion is, from 0 to 1
// Map Displacements:
//   mapped                    {structure_points, wall_points}
// RBF Mesh Design has the keys of RBF Mesh Adaptation, and:
//   design                    {values, rest, gradient, ranges}, each by name; a lattice's numbers
//                             are one flat list. The last two are there if they are asked for. Also
//                             the design's text with those values, and its feature_angle
// Solver Mesh Reader, and the command's info:
//   file                      {path, format, points, cells, dimension, bounds, cell_types, patches,
//                             regions, periodic}; see file_figures()
// CAD Reader:
//   cad                       {format, solids, faces, millimetres}; the last is the file's unit
// Solver Mesh Writer, and whatever else writes a solver's file:
//   written                   {files, rounding}; rounding is the furthest that a point as written
//                             lies from where it should
#pragma once

#include <json/value.h>

#include <string>
#include <vector>

#include "Core/support/types.h"

namespace rbfmesh::jobs {

enum class Outcome { NotRun, Valid, Inverted, Overlapping, Error, Cancelled, Missed };

struct Report {
  Outcome status = Outcome::NotRun;
  std::string message;
  std::vector<std::string> warnings;
  double seconds = 0;
  Json::Value figures{Json::objectValue};  ///< The other keys.

  const char* status_name() const;
  /// Whether there is a mesh, but one that a solver would not take.
  bool is_faulty() const { return status == Outcome::Inverted || status == Outcome::Overlapping; }
  std::string to_json() const;
  void warn(const std::vector<std::string>& more) {
    warnings.insert(warnings.end(), more.begin(), more.end());
  }
};

/// Figures of the whole mesh, the same on every rank.
struct MeshFacts {
  int dimension = 0;
  std::int64_t points = 0;
  std::int64_t cells = 0;
  std::int64_t blocks = 1;
  int pieces = 1;  ///< The ranks that hold any of it.
  int ranks = 1;
  double size = 0;  ///< The diagonal of the bounding box.

  Json::Value to_json() const;
};

Json::Value coordinates_of(const Vec3& point);

/// The key "matching". `how` completes "Points were matched ...".
Json::Value matching_figures(const std::string& way, const std::string& array, std::int64_t points,
                             const std::string& how);

}  // namespace rbfmesh::jobs
