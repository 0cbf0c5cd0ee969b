#include "vtkRBFMeshRepair.h"

#include <vtkObjectFactory.h>

#include "Filters/Matching/Matching.h"

using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshRepair);

vtkRBFMeshRepair::vtkRBFMeshRepair() { this->SetNumberOfInputPorts(1); }

std::optional<Match> vtkRBFMeshRepair::FindTargets(const PatchSearch&, Job&) {
  return std::nullopt;
}
