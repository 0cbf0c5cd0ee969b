#include "vtkRBFMeshImprove.h"

#include <vtkObjectFactory.h>

#include "Filters/Job/AdaptationCache.h"

using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshImprove);

InPlaceWork vtkRBFMeshImprove::GetWorkInPlace(const PatchSearch&) {
  return {&rbfmesh::Adapter::improve};
}
