// The parameters of the distortion term that are the same for all cells. See density.h.
#pragma once

namespace rbfmesh {

struct EnergyModel {
  double theta = 0.01;  ///< The weight of size against shape.
  double epsilon = 0;   ///< If positive, an inverted sample has a finite energy.
  int power = 3;        ///< The higher, the more the worst samples count.
  double knee = 10;     ///< The distortion beyond which that power levels off.
};

}  // namespace rbfmesh
