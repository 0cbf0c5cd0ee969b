// The parameters of the distortion term that are the same for all cells. See density.h.
#pragma once

namespace rbfmesh {

struct EnergyModel {
  double theta = 0.01;  ///< The weight of size against shape.
  double epsilon = 0;   ///< If positive, an inverted sample has a finite energy.
  int power = 3;        ///< The higher, the more the worst samples count.
  double knee = 10;     ///< The distortion beyond which that power levels off.
  /// How much stretch along the axes of a quad, hexahedron or wedge counts, against shear.
  double stretch_weight = 1;
  /// That holds in full where the unit axes span this volume at the start: the cosine of the shear.
  double full_relief = 0.95;
  bool simplices_have_axes = false;
};

}  // namespace rbfmesh
