#include "Filters/Files/PatchPicker.h"

#include "Filters/Data/Digest.h"
#include "Filters/Export/BoundarySurface.h"
#include "Formats/io/words.h"
#include "Jobs/motions/outward.h"
#include "Jobs/motions/picking.h"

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
  const PatchSearch search = this->Search(featureAngle, blocks, origin);
  const Flags chosen = ChoosePatches(names, search);
  PickedPatches picked{vtkSmartPointer<vtkPolyData>::New(), {}, {}};
  const std::vector<Index> points =
      WritePatches(blocks, this->Imported, this->Outside, chosen, picked.Surface);

  const Points directions =
      jobs::patch_directions(search.Cells, this->Outside, search.Share, this->Areas,
                             {chosen, OnBoundary(chosen, search)}, featureAngle);
  for (const Index point : points) {
    for (jobs::PatchPoints* list : {&picked.Own, &picked.Whole}) {
      if (list == &picked.Whole && !search.Share.owns_point(point)) continue;
      list->points.push_back(this->Imported.Whole.points[point]);
      list->directions.push_back(directions[point]);
    }
  }
  for (Points* part : {&picked.Whole.points, &picked.Whole.directions})
    *part = all_gather(search.Share.ranks(), std::move(*part));
  if (picked.Whole.points.empty()) {
    throw InvalidInput(text("None of the points of ", formats::quote_all(names),
                            " is in the input. Give it the whole mesh, as the reader made it."));
  }
  return picked;
}

void PatchPicker::List(double featureAngle, const Blocks& blocks, Origin& origin,
                       Json::Value& figures) const {
  const jobs::PatchDescriber describer(this->Outside, this->Areas);
  figures["choices"] = ListPatches(this->Search(featureAngle, blocks, origin), describer);
  figures["flat_axis"] = describer.flat_axis();
  figures["mesh"] = this->Imported.Facts.to_json();
}

}  // namespace rbfmesh::filters
