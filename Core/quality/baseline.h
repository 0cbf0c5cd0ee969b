// What a mesh is judged against.
#pragma once

namespace rbfmesh {

enum class Baseline {
  None,  ///< It is at its own points, and has no earlier state.
  Rest,  ///< It has moved from its own points, and can be compared with them.
};

}  // namespace rbfmesh
