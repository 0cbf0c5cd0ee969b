#include "Filters/Files/PatchPicker.h"

#include "Core/support/select.h"
#include "Filters/Data/Digest.h"
#include "Filters/Export/BoundarySurface.h"
#include "Jobs/motions/outward.h"

namespace rbfmesh::filters {

PatchPicker::PatchPicker(const Blocks& blocks, Communicator* ranks)
    : Imported(Import(blocks, ranks)) {
  report_progress("Finding the patches", 0.3);
  this->Outside = find_boundary(this->Imported.Whole, this->Imported.Share);
  this->Areas = jobs::outward_areas(this->Imported.Whole, this->Outside, this->Imported.Share);
}

std::uint64_t PatchPicker::Stamp(const Blocks& blocks) {
  Digest stamp;
  for (const Block& block : blocks) stamp.Add(block.Data->GetMTime());
  return stamp.Value();
}

PatchSearch PatchPicker::Search(double featureAngle, const Blocks& blocks, Origin& origin) const {
  const ImportedMesh& mesh = this->Imported;
  return {blocks, mesh.Numbers, mesh.Share, mesh.Whole, this->Outside, featureAngle, origin};
}

PickedPatches PatchPicker::Pick(const std::vector<std::string>& names, double featureAngle,
                                const Blocks& blocks, Origin& origin) const {
  const jobs::PickedPoints picked =
      PickPoints(names, this->Search(featureAngle, blocks, origin), this->Areas);
  const auto surface = vtkSmartPointer<vtkPolyData>::New();
  const std::vector<Index> shown =
      WritePatches(blocks, this->Imported, this->Outside, picked.ids, surface);
  return {surface,
          {select(picked.own.points, shown), select(picked.own.directions, shown)},
          picked.whole};
}

void PatchPicker::List(double featureAngle, const Blocks& blocks, Origin& origin,
                       Json::Value& figures) const {
  const jobs::PatchDescriber describer(this->Outside, this->Areas);
  figures["choices"] = ListPatches(this->Search(featureAngle, blocks, origin), describer);
  figures["flat_axis"] = describer.flat_axis();
  figures["mesh"] = this->Imported.Facts.to_json();
}

}  // namespace rbfmesh::filters
