#include "vtkRBFMeshSensitivity.h"

#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Export/Sensitivity.h"
#include "Filters/Job/AdaptationCache.h"
#include "Filters/Job/Job.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshSensitivity);

vtkRBFMeshSensitivity::vtkRBFMeshSensitivity() { this->SetNumberOfOutputPorts(1); }

int vtkRBFMeshSensitivity::GetMeshOutputType(vtkDataObject*) const { return VTK_POLY_DATA; }

void vtkRBFMeshSensitivity::Execute(Job& job) {
  if (job.Ranks) {
    throw InvalidInput(
        "Boundary Sensitivity does not run across MPI ranks. Run ParaView in one process.");
  }
  // The moved mesh is not handed out, but the status and the report are about it.
  job.Result = this->ExecuteUnseen(job);

  AdaptationCache& kept = *this->Kept;
  const Blocks blocks(job.Inputs[0], "the mesh", nullptr);
  const Index points = kept.Solver.mesh().point_count();
  const Points gradients = kept.Solver.vjp(
      ReadGradients(blocks, this->VolumeSensitivity, kept.Numbers, points), job.Running);
  auto* surface = vtkPolyData::SafeDownCast(job.Outputs[0]);
  WriteSensitivity(kept.Solver, kept.Result->result().points, kept.Given, gradients, surface);

  std::vector<vtkIdType> firsts(points, kNone), ids;
  for (Index k = count(kept.Numbers.MeshPoints) - 1; k >= 0; --k) {
    if (kept.Numbers.MeshPoints[k] != kNone) firsts[kept.Numbers.MeshPoints[k]] = k;
  }
  ids.reserve(kept.Given.size());
  for (const Index point : kept.Given) ids.push_back(firsts[point]);
  surface->GetPointData()->AddArray(ArrayOf("vtkOriginalPointIds", ids, VTK_ID_TYPE));
}
