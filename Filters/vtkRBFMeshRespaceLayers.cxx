#include "vtkRBFMeshRespaceLayers.h"

#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Files/PatchChoice.h"
#include "Filters/Job/AdaptationCache.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshRespaceLayers);

namespace {

/// For each point of the mesh. A block of the wall alone may have the array.
std::vector<double> ReadHeights(const PatchSearch& mesh, const std::string& name) {
  std::vector<double> heights;
  for (int b = 0; b < mesh.Input.Count(); ++b) {
    vtkDataSet* data = mesh.Input[b].Data;
    vtkDataArray* array =
        IfComplete(data->GetPointData()->GetArray(name.c_str()), data->GetNumberOfPoints());
    if (!array || array->GetNumberOfComponents() != 1) continue;
    heights.resize(mesh.Cells.point_count(), 0);
    for (Index k = 0; k < data->GetNumberOfPoints(); ++k) {
      const Index point = mesh.Numbers.MeshPoints[mesh.Input.PointStarts()[b] + k];
      if (point != kNone && !(heights[point] > 0)) heights[point] = array->GetComponent(k, 0);
    }
  }
  if (!OnAnyRank(mesh.Share.ranks(), !heights.empty())) {
    throw InvalidInput(text("The mesh has no point array '", name,
                            "' of one component. Choose another Height Array."));
  }
  return heights;
}

}  // namespace

InPlaceWork vtkRBFMeshRespaceLayers::GetWorkInPlace(const PatchSearch& mesh) {
  FirstHeights wall{
      jobs::wall_facets(this->Patches,
                        [&](const std::string& name) { return ChooseFacets(name, mesh); }),
      IsNoArray(this->HeightArray) ? std::vector{this->FirstHeight}
                                   : ReadHeights(mesh, this->HeightArray)};
  const std::uint64_t hash = Digest().AddValues(wall.facets).AddValues(wall.heights).Value();
  return {[wall = std::move(wall)](Adapter& solver, const AdaptOptions& options,
                                   const Execution& execution) {
            return solver.respace(wall, options, execution);
          },
          hash};
}
