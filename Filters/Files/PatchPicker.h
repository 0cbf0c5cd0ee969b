// A mesh with its boundary, from which patches are picked.
#ifndef RBFMesh_PatchPicker_h
#define RBFMesh_PatchPicker_h

#include <vtkPolyData.h>

#include "Filters/Files/PatchChoice.h"
#include "Jobs/motions/patch_shaping.h"

namespace rbfmesh::filters {

struct PickedPatches {
  vtkSmartPointer<vtkPolyData> Surface;  ///< This rank's part, at rest, tied to the mesh by ids.
  std::vector<Index> Ids;                ///< For each point of `Surface`, the mesh's.
  jobs::PatchPoints Own;                 ///< For each point of `Surface`.
  jobs::PatchPoints Whole;               ///< Each point once, the same on every rank.
};

/// Everything here is collective, and takes the blocks that it was made from.
class PatchPicker {
 public:
  PatchPicker(const Blocks& blocks, double featureAngle, Communicator* ranks);
  PatchPicker(const PatchPicker&) = delete;
  PatchPicker& operator=(const PatchPicker&) = delete;

  /// Changes when the mesh does.
  static std::uint64_t Stamp(const Blocks& blocks);

  const MeshFacts& Facts() const { return this->Imported.Facts; }
  PatchSearch Search(const Blocks& blocks, Origin& origin);
  /// Throws InvalidInput, listing the names that there are.
  PickedPatches Pick(const std::vector<std::string>& names, const Blocks& blocks, Origin& origin);

 private:
  ImportedMesh Imported;
  Boundary Outside;
  jobs::PatchIndex Unnamed;
};

}  // namespace rbfmesh::filters

#endif
