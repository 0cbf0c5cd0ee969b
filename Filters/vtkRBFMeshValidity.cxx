#include "vtkRBFMeshValidity.h"

#include <vtkObjectFactory.h>

#include "Filters/Export/Verdict.h"
#include "Filters/Import/ImportedMesh.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshValidity);

void vtkRBFMeshValidity::Execute(Job& job) {
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  const ImportedMesh imported = Import(blocks, job.Ranks);
  job.Result.warn(imported.Warnings);
  const Mesh& mesh = imported.Whole;
  report_progress("Orienting the cells", 0.2);
  const Orientation orientation = consistent_orientation(mesh, imported.Share);
  report_progress("Certifying the cells", 0.6);
  const Validity validity = certify(mesh, mesh.points, orientation);

  Output output(blocks, ShallowCopies(blocks), imported.Numbers, imported.Share);
  if (GiveVerdict(mesh, mesh.points, imported.Share, validity, output, job) > 0) {
    job.Result.warnings.push_back(job.Result.message);
  }
  job.Result.figures["mesh"] = imported.Facts.to_json();
  Deliver(output, job);
}
