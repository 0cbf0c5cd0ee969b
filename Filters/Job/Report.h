// The outcome of one run of a filter, as the Status, StatusMessage and Report properties give it.
//
// Report is one JSON object. Figures are over all ranks, and one that is not finite is null.
// Keys that do not apply to a filter or an outcome are absent.
//
// Always:
//   status                    "NotRun", "Valid", "Inverted", "Error" or "Cancelled"
//   message                   the outcome in words
//   warnings                  a list of sentences
//   seconds                   the time that the run took
// After a run that ended Valid or Inverted:
//   mesh                      {points, cells, blocks, dimension, ranks, size}; size is the length
//                             of the diagonal of the input's bounding box
//   inverted_cells            of the mesh on the first output (not Extract Mesh Boundary)
//   worst_scaled_jacobian     of the same
//   renamed_arrays            {old name: new name} for input arrays that made way for the filter's
// RBF Mesh Adaptation and RBF Mesh Curving:
//   before, after             {worst_quality, mean_quality, inverted_cells}, of the input and of
//                             the iterate shown
//   worst_shape_preservation  of the iterate shown
//   boundary_error            the greatest distance of a given point from its target
//   shape_parameter           epsilon*, as given or found
//   condition_number          of the interpolation matrix
//   update_scale              delta, as given or found; 0 if no step would help
//   data_sites                their number
//   best_iteration            the iteration that is the result
//   shown_iteration           the one on the first output
//   history                   a list of {iteration, stage, quality_norm, mean_quality, min_quality,
//                             inverted_cells, boundary_error, kept}; ShowIteration can show those
//                             that are kept
//   reused                    what an earlier run supplied: "nothing", "mesh" or "result"
// RBF Mesh Adaptation:
//   matching                  {way, array, points, description}; way is "ids", "displacement",
//                             "point order" or "surface order", array is "" for the last two, and
//                             points is the number of mesh points that have a target
// RBF Mesh Curving:
//   curving                   {order, snap_distance, curved_facets, boundary_facets,
//                             distance_before, distance_at_nodes, distance_between_nodes}
// Extract Mesh Boundary:
//   boundary                  {points, facets, patches, bodies}
#ifndef RBFMesh_Report_h
#define RBFMesh_Report_h

#include <vtk_jsoncpp.h>

#include <string>
#include <vector>

namespace rbfmesh::filters {

enum class Outcome { NotRun, Valid, Inverted, Error, Cancelled };

struct Report {
  Outcome Status = Outcome::NotRun;
  std::string Message;
  std::vector<std::string> Warnings;
  double Seconds = 0;
  Json::Value Figures{Json::objectValue};  ///< The other keys.

  const char* StatusName() const;
  std::string ToJson() const;
};

}  // namespace rbfmesh::filters

#endif
