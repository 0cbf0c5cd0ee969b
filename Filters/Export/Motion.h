// The three outputs and the report of a filter that has moved a mesh.
#ifndef RBFMesh_Motion_h
#define RBFMesh_Motion_h

#include <functional>

#include "Core/adapt.h"
#include "Filters/Export/Rebuilt.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {

struct ShowOptions {
  int Iteration = -1;  ///< -1 for the result.
  int Precision = 0;   ///< One of vtkAlgorithm::DesiredOutputPrecision.
};

struct Motion {
  const Adapter& Solver;
  const AdaptResult& Result;
  /// Makes the output's blocks for the cells of an iterate. Their points are set afterwards.
  std::function<Rebuilt(const Iterate&)> MakeBlocks;
  std::vector<vtkSmartPointer<vtkDataArray>> MoreFields;
};

/// Collective.
void ShowMotion(const Blocks& input, const Motion& motion, const ShowOptions& options, Job& job);

}  // namespace rbfmesh::filters

#endif
