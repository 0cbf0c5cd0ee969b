// Moves a boundary so that some of its faces have other dimensions, and the faces that are tangent
// to them follow.
//
// The dimensions give each face an offset or a radius. Corners then go where their faces meet. The
// points of an edge follow its corners, and those of a face its edges, by a thin-plate spline of
// what their own faces leave unexplained; each is then put on those faces exactly.
#pragma once

#include "Core/dimensions/changed_faces.h"
#include "Core/rbf/thin_plate.h"

namespace rbfmesh {

enum class Measure {
  Radius,
  Thickness,  ///< To the opposite face, through the mesh.
  Gap,        ///< To the opposite face, across the void.
};

/// Of a face at rest, if it has that dimension.
std::optional<double> dimension_of(const BoundaryFaces& all, Index face, Measure measure);

class Dimensions {
 public:
  /// Each of its faces has that measure.
  struct Dimension {
    Measure measure;
    std::vector<Index> faces;
  };
  /// The points of one edge, or those inside one face, as places in points().
  struct Piece {
    std::vector<Index> faces, inner, sites;
    std::optional<ThinPlateSolver> spline;  ///< Of the sites, which are on its rim.
  };

  /// Faces that are `held` cannot slide, so they are stretched to their rims as those that change
  /// are. Throws InvalidInput if the dimensions are not independent.
  Dimensions(std::shared_ptr<const BoundaryFaces> all, const std::vector<Dimension>& dimensions,
             const Flags& held);

  const BoundaryFaces& faces() const { return *all_; }
  /// The boundary's points that are on a face that changes, in increasing order.
  const std::vector<Index>& points() const { return points_; }
  const std::vector<Piece>& pieces() const { return pieces_; }
  /// The faces that stay as they are, but whose rims move.
  std::vector<Index> neighbours() const;

  /// For each of points(), when each dimension has grown by its entry of `growths`. It is zero at
  /// rest. Throws InvalidInput if some faces no longer meet.
  Points moves(const std::vector<double>& growths) const;
  /// The derivative of that by one dimension, whose value is about `size`.
  Points slopes(std::vector<double> growths, Index dimension, double size) const;

 private:
  void relate(const std::vector<Dimension>& dimensions);
  void find_changed(const Flags& held);
  /// Those of the faces at a point whose equations it must satisfy.
  std::vector<Index> binding(const std::vector<Index>& faces, Index point) const;
  void find_pieces();
  Points positions(const std::vector<double>& growths) const;

  std::shared_ptr<const BoundaryFaces> all_;
  std::vector<Index> groups_;   // that the dimensions change
  Eigen::MatrixXd rates_;       // groups x dimensions
  Flags is_changed_, is_soft_;  // for each face; a soft one has no equation, and only stretches
  std::map<Index, FreeFormFace> free_forms_;
  std::vector<Index> points_;
  std::vector<Piece> pieces_;  // corners, then edges, then faces
  Points at_rest_;             // positions(), which has the rounding of the formulas
};

}  // namespace rbfmesh
