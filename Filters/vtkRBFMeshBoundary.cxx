#include "vtkRBFMeshBoundary.h"

#include <vtkObjectFactory.h>

#include "Filters/Export/BoundarySurface.h"
#include "Filters/Job/Job.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshBoundary);

int vtkRBFMeshBoundary::GetMeshOutputType(vtkDataObject*) const { return VTK_POLY_DATA; }

void vtkRBFMeshBoundary::Execute(Job& job) {
  const double angle = FeatureAngleOf(this->FeatureAngle);
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  const ImportedMesh imported = Import(blocks, job.Ranks);
  const Json::Value figures =
      WriteBoundary(blocks, imported, angle, vtkPolyData::SafeDownCast(job.Outputs[0]));

  Report& report = job.Result;
  report.status = Outcome::Valid;
  report.figures["mesh"] = imported.Facts.to_json();
  report.figures["boundary"] = figures;
  report.message =
      text("Boundary facets: ", figures["facets"].asInt(),
           ". Patches: ", figures["patches"].asInt(), ". Bodies: ", figures["bodies"].asInt(), '.');
  if (figures["facets"].asInt() == 0) {
    report.warnings.emplace_back(
        "The mesh has no boundary: it is a closed surface. To move it, extract some of its points "
        "instead.");
  }
}
