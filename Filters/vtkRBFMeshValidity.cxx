#include "vtkRBFMeshValidity.h"

#include <vtkObjectFactory.h>

#include "Filters/Export/Verdict.h"
#include "Filters/Files/SourceCriterion.h"
#include "Filters/Import/ImportedMesh.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshValidity);

void vtkRBFMeshValidity::Execute(Job& job) {
  Discretization discretization = this->GetCheckSettings().options.discretization;
  const Blocks blocks(job.Inputs[0], "the mesh", job.Ranks);
  ImportedMesh imported = Import(blocks, job.Ranks);
  job.Result.warn(imported.Warnings);
  const Mesh& mesh = imported.Whole;
  discretization.of_source = SourceCriterion(this, blocks, job.Ranks);
  discretization.attachments = std::move(imported.Attached);
  AddSolverTraits(this, blocks, job.Ranks, discretization);
  const ValidityReport found = check_mesh(mesh, discretization, imported.Share);

  Output output(blocks, ShallowCopies(blocks), imported.Numbers, imported.Share);
  GiveVerdict({mesh, mesh.points, imported.Share, found.validity, found.inspection}, output, job);
  if (job.Result.is_faulty()) job.Result.warnings.push_back(job.Result.message);
  job.Result.figures["mesh"] = imported.Facts.to_json();
  Deliver(output, job);
}
