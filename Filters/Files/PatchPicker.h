// A mesh with its boundary, from which patches are picked.
#ifndef RBFMesh_PatchPicker_h
#define RBFMesh_PatchPicker_h

#include <vtkPolyData.h>

#include "Filters/Files/PatchChoice.h"
#include "Jobs/motions/patch_shaping.h"

namespace rbfmesh::filters {

struct PickedPatches {
  vtkSmartPointer<vtkPolyData> Surface;  ///< This rank's part, at rest, tied to the mesh by ids.
  jobs::PatchPoints Own;                 ///< For each point of `Surface`.
  jobs::PatchPoints Whole;               ///< Each point once, the same on every rank.
};

/// Everything here is collective, and takes the blocks that it was made from.
class PatchPicker {
 public:
  PatchPicker(const Blocks& blocks, Communicator* ranks);

  /// Changes when the mesh does.
  static std::uint64_t Stamp(const Blocks& blocks);

  /// Throws InvalidInput, listing the names that there are.
  PickedPatches Pick(const std::vector<std::string>& names, double featureAngle,
                     const Blocks& blocks, Origin& origin) const;
  /// Sets the report's keys "choices", "flat_axis" and "mesh".
  void List(double featureAngle, const Blocks& blocks, Origin& origin, Json::Value& figures) const;

 private:
  PatchSearch Search(double featureAngle, const Blocks& blocks, Origin& origin) const;

  ImportedMesh Imported;
  Boundary Outside;
  Points Areas;
};

}  // namespace rbfmesh::filters

#endif
