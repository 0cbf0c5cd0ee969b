// What a design needs of a mesh, from either front end.
#pragma once

#include <functional>

#include "Core/support/error.h"
#include "Formats/io/words.h"
#include "Jobs/motions/picking.h"

namespace rbfmesh::jobs {

/// The functions are collective, and throw InvalidInput.
struct DesignMesh {
  std::function<PickedPoints(const std::vector<std::string>& patches)> pick;
  /// Of points by the indices that a user knows.
  std::function<Points(const std::vector<std::int64_t>& points)> positions;
  std::function<std::vector<Index>(const std::string& patch)> facets;
  /// The id by which `pick` knows a point of the mesh.
  std::function<Index(Index point)> id_of;
  PatchIndex& index;
  Communicator* ranks;
};

/// Runs `work`, and names the motion in any InvalidInput from it.
template <class Work>
void in_motion(const std::string& name, const Work& work) {
  try {
    work();
  } catch (const InvalidInput& error) {
    throw InvalidInput(text("In the motion ", formats::quote(name), ": ", error.what()));
  }
}

}  // namespace rbfmesh::jobs
