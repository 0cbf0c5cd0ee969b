// Keeps the height of thin wall layers, which sets y+, and their angle to the wall.
//
// A point at offset o from its foot on the wall should go to the foot's new place plus s R o, where
// R is the wall's rotation there and s the overall scale of its body. An interpolant takes it to
// about F o instead, with F its gradient at the wall. So the point is moved by (s R - F) o, less
// and less from one facet's length out, and not at all from half way to the next wall.
#pragma once

#include "Core/constraints/constraint_map.h"

namespace rbfmesh {

class WallLayers {
 public:
  /// Collective. Keeps references to both.
  WallLayers(const Domain& domain, const ConstraintMap& map);

  /// Collective. `points` are an interpolant's. `walls` and `scales` have an entry for each anchor.
  void restore(const Points& walls, const std::vector<double>& scales, Points& points) const;
  /// For each of `cells`, from 0 far from any wall layer to 1 at the bottom of a very thin one. A
  /// cell whose `shapes` in the warp is poor has little to keep, and gets less.
  std::vector<double> depths(const Mesh& cells, const std::vector<double>& shapes) const;

 private:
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

  std::vector<double> measure_walls();
  void split_facets(const Flags& is_wall);
  void find_feet(std::vector<double> lengths);
  Mat3 gradient_at(Index point, const Points& points) const;
  std::vector<Mat3> rotations(const Points& walls, const Orientation& orientation) const;

  const Domain& domain_;
  const ConstraintMap& map_;
  // Polygons are split about their centres, which are numbered after the anchors, so that no
  // diagonal is favoured.
  Lists simplices_, centres_;
  std::vector<double> thinness_;  // for each anchor and centre, from 0 to 1
  Points normals_;                // for each anchor on a wall, into the mesh
  std::vector<Foot> feet_;
};

}  // namespace rbfmesh
