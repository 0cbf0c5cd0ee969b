// A design's dimensions, laid on a mesh. They act together on the mesh at rest, before its other
// motions.
#pragma once

#include <map>

#include "Core/boundary_conditions.h"
#include "Core/dimensions/dimensions.h"
#include "Jobs/design/design.h"
#include "Jobs/design/design_mesh.h"

namespace rbfmesh::jobs {

/// Its lists of points are those of the design's targets on this rank. All is collective.
class DesignDimensions {
 public:
  /// Sets the value at rest of each of the design's dimensions, of which it has some. Adds the
  /// points that they move to those of the other motions, by id. Throws InvalidInput, naming the
  /// motion.
  DesignDimensions(Design& design, const DesignMesh& mesh, std::map<Index, Vec3>& points);

  /// `ids` are those of all the targets. Other motions act on those that are `moved`.
  void place_among(const std::vector<Index>& ids, const Flags& moved);
  /// The faces that keep their shape, and must give way to a tangent one that changes.
  const std::vector<NamedPatch>& sliding_faces() const { return sliding_; }

  Points moves(const Values& values) const;
  Points jvp(const Values& values, const Values& changes) const;
  void add_vjp(const Values& values, const Points& gradients, Values& sums) const;

  /// The points inside a plane that a dimension moves cannot slide, so they must be carried along
  /// when another motion moves a hole in it. This adds that to `points`, for the `others`' moves.
  void carry(const Points& others, Points& points) const;
  /// The gradient by those moves. It is for one rank.
  Points carry_transposed(const Points& gradients) const;

 private:
  std::vector<double> growths(const Values& values) const;
  Points on_targets(const Points& of_points) const;
  Points from_targets(const Points& of_targets) const;
  Points at_rest(const std::vector<Index>& some) const;

  std::vector<Index> value_places_;  // for each dimension
  std::vector<double> rest_values_;
  std::optional<Dimensions> dimensions_;
  Communicator* ranks_;
  std::vector<Index> ids_, places_;  // for each of its points; kNone on another rank
  Index target_count_ = 0;
  std::vector<const Dimensions::Piece*> carried_;
  std::vector<NamedPatch> sliding_;
};

}  // namespace rbfmesh::jobs
