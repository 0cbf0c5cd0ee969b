// What lies under a click in the view.
#ifndef RBFMesh_PatchProbe_h
#define RBFMesh_PatchProbe_h

#include "Filters/Files/PatchChoice.h"

namespace rbfmesh::filters {

struct Probe {
  Vec3 Point;
  double Reach;    ///< How far off a boundary may be.
  Index FlatAxis;  ///< The sides across it are passed over; or kNone.
};

/// Null if nothing is there, or else {point, patch, face}. `point` is the place at rest, and
/// `patch` the smallest of the `rows` that has it. `face` has a name and a description, its radius,
/// thickness and gap if it has them, and the axis and origin of a round one. The mesh is seen with
/// its points at `shown`. Collective.
Json::Value ProbePatches(const PatchSearch& mesh, const std::vector<PatchRow>& rows,
                         const Points& shown, const Probe& probe);

}  // namespace rbfmesh::filters

#endif
