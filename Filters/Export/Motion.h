// The three outputs and the report of a filter that has moved a mesh.
#ifndef RBFMesh_Motion_h
#define RBFMesh_Motion_h

#include <functional>

#include "Core/adapt.h"
#include "Filters/Export/Rebuilt.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {

struct Motion {
  const Adapter& Solver;
  const AdaptResult& Result;
  /// Makes the output's blocks for the cells of an iterate. Their points are set afterwards.
  std::function<Rebuilt(const Iterate&)> MakeBlocks;
  std::vector<vtkSmartPointer<vtkDataArray>> MoreFields;
  std::function<void(Output&)> AddArrays{};
};

/// Collective.
void ShowMotion(const Blocks& input, const Motion& motion, const jobs::Settings& settings,
                Job& job);

}  // namespace rbfmesh::filters

#endif
