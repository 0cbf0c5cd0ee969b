#include "vtkRBFMeshImprove.h"

#include <vtkObjectFactory.h>

#include "Filters/Job/AdaptationCache.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshImprove);

InPlaceWork vtkRBFMeshImprove::GetWorkInPlace(const PatchSearch&) {
  return {[](Adapter& solver, const AdaptOptions& options, const Execution& execution) {
    return solver.improve(options, execution);
  }};
}
