// A Surface made ready for projection: its sides, sharp edges and corners.
#pragma once

#include <Eigen/Geometry>
#include <optional>

#include "Core/curving/surface.h"
#include "Core/curving/wall.h"
#include "Core/mesh/facet_tree.h"

namespace rbfmesh {

/// A point of the target.
struct Foot {
  Vec3 point;
  double distance;
  /// On a facet, its normal, leaving the mesh. On a crease, the direction along it; zero in 2D.
  Vec3 direction;
};

/// Two facets of the mesh that meet at an angle.
struct Wedge {
  std::array<Vec3, 2> normals;
  Vec3 along;  ///< Their common edge, of length 1; zero in 2D.
};

class Target {
 public:
  /// `surface` is from merge_surface(). Its facets are turned to face as the nearest of `wall` do.
  Target(Surface surface, const Wall& wall, double feature_angle);

  const Sheet& sheet() const { return sheet_; }
  const FacetTree& tree() const { return tree_; }
  /// Null unless its facets stand for exact faces. Its points are then on those.
  const ExactShape* exact() const { return exact_.get(); }
  const std::vector<Index>& faces() const { return faces_; }
  double tolerance() const { return tolerance_; }
  /// The point of the exact face, or else of the facet, that is nearest to a query over `near`.
  Vec3 point_over(const FacetTree::Nearest& near, const Vec3& query) const;
  /// The greatest of `floor` and each query's distance from it.
  double greatest_distance(Span<Vec3> queries, double floor) const;
  /// The diagonal of its bounding box.
  double size() const { return box_.diagonal().norm(); }

  /// The nearest point within `reach` at which the target faces as one of `normals` does, with a
  /// cosine above `cosine`. That is what keeps a node on its own side of a thin body.
  std::optional<Foot> on_surface(const Vec3& query, Span<Vec3> normals, double cosine,
                                 double reach) const;
  /// The nearest point within `reach` on a sharp edge like one of `wedges`; in 2D, on a corner.
  std::optional<Foot> on_crease(const Vec3& query, Span<Wedge> wedges, double reach) const;
  /// The nearest corner or apex of a surface within `reach` that points as `normal` does.
  std::optional<FacetTree::Nearest> at_corner(const Vec3& query, const Vec3& normal,
                                              double reach) const;
  /// Whether a point of the target lies where the target ends.
  bool is_on_border(const Vec3& point) const;

 private:
  /// Some edges or points of the sheet.
  struct Features {
    Lists segments;            // a point is listed twice
    std::vector<Index> items;  // for each, its hinge or point
    std::optional<FacetTree> tree;

    void add(Index a, Index b, Index item) {
      segments.push_back({a, b});
      items.push_back(item);
    }
  };

  void face_like(const Wall& wall);
  void find_features(double feature_angle);
  /// A facet with mesh on both sides faces whichever way it is asked to.
  Vec3 normal(Index facet, const Vec3& toward) const;
  Vec3 direction(const Hinge& hinge) const;
  bool resembles(const Hinge& hinge, const Wedge& wedge) const;

  Sheet sheet_;
  FacetTree tree_;
  Eigen::AlignedBox3d box_;
  Flags two_sided_;  // for each facet
  std::vector<Tip> tips_;
  Features creases_, borders_, corners_;
  std::shared_ptr<const ExactShape> exact_;
  std::vector<Index> faces_;
  double tolerance_;
  std::optional<FacetTree> exact_edges_;
};

}  // namespace rbfmesh
