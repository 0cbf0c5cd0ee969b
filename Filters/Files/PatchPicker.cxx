#include "Filters/Files/PatchPicker.h"

#include "Core/support/select.h"
#include "Filters/Data/Digest.h"
#include "Filters/Export/BoundarySurface.h"

namespace rbfmesh::filters {

PatchPicker::PatchPicker(const Blocks& blocks, double featureAngle, Communicator* ranks)
    : Imported(Import(blocks, ranks)),
      Unnamed(this->Imported.Whole, this->Outside, this->Imported.Share, featureAngle) {
  report_progress("Finding the patches", 0.3);
  this->Outside = find_boundary(this->Imported.Whole, this->Imported.Share);
}

std::uint64_t PatchPicker::Stamp(const Blocks& blocks) {
  Digest stamp;
  for (const Block& block : blocks) stamp.Add(block.Data->GetMTime());
  return stamp.Value();
}

PatchSearch PatchPicker::Search(const Blocks& blocks, Origin& origin) {
  const ImportedMesh& mesh = this->Imported;
  return {blocks, mesh.Numbers, mesh.Share, mesh.Whole, this->Outside, origin, this->Unnamed};
}

PickedPatches PatchPicker::Pick(const std::vector<std::string>& names, const Blocks& blocks,
                                Origin& origin) {
  const jobs::PickedPoints picked = PickPoints(names, this->Search(blocks, origin));
  const auto surface = vtkSmartPointer<vtkPolyData>::New();
  const std::vector<Index> shown =
      WritePatches(blocks, this->Imported, this->Outside, picked.ids, surface);
  return {surface,
          select(picked.ids, shown),
          {select(picked.own.points, shown), select(picked.own.directions, shown)},
          picked.whole};
}

}  // namespace rbfmesh::filters
