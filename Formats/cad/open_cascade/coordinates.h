// Open CASCADE's points, vectors and directions as Core's.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh::formats {

template <class Triple>
Vec3 xyz(const Triple& triple) {
  return {triple.X(), triple.Y(), triple.Z()};
}

}  // namespace rbfmesh::formats
