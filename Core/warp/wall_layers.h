// Keeps the height of thin wall layers, which sets y+, and their angle to the wall.
//
// A point at offset o from its foot on the wall should go to the foot's new place plus s R o, where
// R is the wall's rotation there and s the overall scale of its body. An interpolant takes it to
// about F o instead, with F its gradient at the wall. So the point is moved by (s R - F) o, less
// and less from one facet's length out, and not at all from half way to the next wall.
//
// The same correction keeps the shape of thick cells on a body that turns far.
#pragma once

#include "Core/constraints/constraint_map.h"

namespace rbfmesh {

class WallLayers {
 public:
  /// Of the walls that have thin cells. Collective. Keeps references to both.
  WallLayers(const Domain& domain, const ConstraintMap& map) : WallLayers(domain, map, {}) {}
  /// The same for the walls with thick cells, among those whose anchors are `chosen`.
  WallLayers(const Domain& domain, const ConstraintMap& map, const Flags& chosen);

  /// Collective. `points` are an interpolant's. `walls` and `scales` have an entry for each anchor.
  void restore(const Points& walls, const std::vector<double>& scales, Points& points) const;
  /// For each of `cells`, from 0 far from any wall layer to 1 at the bottom of a very thin one.
  std::vector<double> depths(const Mesh& cells) const;
  /// The greatest share of the correction that any of these points of the mesh asks for.
  double strength_at(Span<Index> points) const;

 private:
  friend class LayerDerivative;

  struct Foot {
    Index point;
    Index simplex;
    Vec3 shares;  // of the simplex's nodes
    Vec3 offset;
    double length;  // at which the correction stops growing
    double fade;
  };
  /// What a wall node asks of the points above it.
  struct Correction {
    Vec3 miss = Vec3::Zero();
    Mat3 slope = Mat3::Zero();
    double squeeze = 1;  // shortens the correction where the cells above are too squeezed for it

    Correction operator+(const Correction& b) const {
      return {miss + b.miss, slope + b.slope, squeeze + b.squeeze};
    }
    Correction operator/(double n) const { return {miss / n, slope / n, squeeze / n}; }
  };

  std::vector<double> measure_walls(const Flags& chosen);
  void split_facets(const Flags& is_wall);
  void find_feet(std::vector<double> lengths);
  Points with_centres(Points anchors) const;
  /// Calls visit(other point, edge to it at rest) for each node of each of a point's cells.
  template <class Visit>
  void for_each_edge(Index point, const Visit& visit) const {
    for (const Index cell : domain_.connectivity.cells_of_point[point]) {
      for (const Index node : domain_.mesh().cells[cell]) {
        const Vec3 edge = domain_.rest()[node] - domain_.rest()[point];
        if (!edge.isZero(0)) visit(node, edge);
      }
    }
  }
  Mat3 inverse_spread(Index point) const;
  Mat3 gradient_at(Index point, const Points& points) const;
  Orientation orientation_at(const Points& points) const;
  // Each simplex's rotation times its size, their sum at each anchor, and the nearest rotation to
  // that. All are empty for the edge of a shell, which has no rotation of its own.
  std::vector<Mat3> facet_turns(const Points& anchors, const Orientation& orientation) const;
  std::vector<Mat3> turn_sums(const std::vector<Mat3>& turns) const;
  std::vector<Mat3> rotations(std::vector<Mat3> sums) const;
  /// For each anchor and centre.
  std::vector<Correction> corrections(const Points& walls, const std::vector<double>& scales,
                                      const std::vector<Mat3>& rotations,
                                      const Points& points) const;
  /// The move that the corrections ask at a foot, and the length at which that stops growing.
  std::pair<Vec3, double> blend(const Foot& foot, const std::vector<Correction>& corrections) const;
  static double weight(const Foot& foot, double length);

  const Domain& domain_;
  const ConstraintMap& map_;
  // Polygons are split about their centres, which are numbered after the anchors, so that no
  // diagonal is favoured.
  Lists simplices_, centres_;
  std::vector<double> strength_;  // of the correction, for each anchor and centre, from 0 to 1
  Points normals_;                // for each anchor on a wall, into the mesh
  std::vector<Foot> feet_;
};

}  // namespace rbfmesh
