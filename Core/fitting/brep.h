// A boundary representation: a shape as faces, with the edges between them.
#pragma once

#include "Core/curving/cut_planes.h"
#include "Core/fitting/segmentation.h"
#include "Core/mesh/facet_tree.h"

namespace rbfmesh {

/// The faces of a planar shape are curves, and its edges are points.
class Brep {
 public:
  struct Options {
    double feature_angle = kFeatureAngle;
    Vec3 plane_normal = Vec3::Zero();  ///< Of a planar shape.
    std::vector<CutPlane> cuts{};      ///< What lies beyond them is left out.
    /// Whether free-form faces that meet smoothly are one, as they are in a shape of facets.
    bool joins_free_forms = false;
  };
  struct Foot {
    Vec3 point;
    Vec3 normal;
    Index simplex;
  };

  /// `surface` is from merge_surface(). `facet_of` is as for segment(). Throws InvalidInput if the
  /// cuts leave nothing.
  Brep(Surface surface, const std::vector<Index>& facet_of, const Options& options);

  bool is_exact() const { return exact_ != nullptr; }
  Index face_count() const { return count(kinds); }
  /// The true shape's point that is nearest to `query`, which is over the point `near`.
  Foot on_face(const FacetTree::Nearest& near, const Vec3& query) const;
  /// The same for the point `near` of a hinge that is part of an edge.
  Foot on_edge(const Hinge& hinge, const Vec3& near, const Vec3& query) const;
  /// How far the true shape may be from a simplex of the face, or of the edges round it.
  double sag_of(Index simplex) const { return sags_[face_of[simplex]]; }
  /// Where the simplices are all that is known of a face, about how far they are from a smooth one.
  double roughness_of(Index simplex) const { return roughness_[simplex]; }
  /// What points slide on, for some simplices that meet smoothly.
  SlipSurface slip_surface(Span<Index> simplices) const;

  Sheet sheet;                     ///< Its normals agree across its hinges.
  std::vector<Index> side_of;      ///< For each simplex: normals agree among those with the same.
  std::vector<Index> face_of;      ///< For each simplex.
  std::vector<std::string> kinds;  ///< For each face: "plane", "cylinder", ...; empty if free-form.
  double rounding = 0;             ///< How far its points may be from where they were meant to be.
  bool is_rough = false;           ///< As Segmentation::is_rough.
  double sharp = 0;                ///< The feature angle, in radians.

 private:
  void find_faces(bool joins_free_forms);
  void measure_sags();
  bool is_tangent(const Hinge& hinge) const;
  bool continues(const Hinge& hinge) const;

  std::vector<Index> piece_of_;  // for each simplex
  std::vector<std::optional<SlipSurface>> pieces_;
  std::shared_ptr<const ExactShape> exact_;
  std::optional<FacetTree> exact_edges_;
  std::vector<CutPlane> cuts_;
  std::vector<double> sags_;  // for each face
  std::vector<double> roughness_;
};

/// The nearest points on some simplices of a Brep, which must outlive it.
class BrepSearch {
 public:
  /// `simplices` is not empty.
  BrepSearch(const Brep& shape, std::vector<Index> simplices);

  /// Where the shape faces as `normal` does, if it does anywhere. A zero normal takes any side.
  Brep::Foot nearest(const Vec3& query, const Vec3& normal) const;
  /// To the true shape, within its edges.
  double distance(const Vec3& query) const;
  /// About `size` of its points, spread evenly.
  std::vector<Brep::Foot> samples(Index size) const;
  bool is_flat() const;

 private:
  const Brep* shape_;
  std::vector<Index> simplices_;
  Lists corners_;
  FacetTree tree_;
};

}  // namespace rbfmesh
