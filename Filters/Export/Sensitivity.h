// A function's gradient by the points of a mesh, carried to the points that are given.
#ifndef RBFMesh_Sensitivity_h
#define RBFMesh_Sensitivity_h

#include <vtkPolyData.h>

#include "Core/adapt.h"
#include "Filters/Data/Blocks.h"
#include "Filters/Import/Numbering.h"

namespace rbfmesh::filters {

/// The point array `name` for each of a mesh's `points`; the mean where blocks have copies of one.
/// Throws InvalidInput unless every block has it, with two or three finite components.
Points ReadGradients(const Blocks& blocks, const std::string& name, const Numbering& numbers,
                     Index points);

/// The `given` points at their `positions`, the facets among them, and the arrays Sensitivity and
/// NormalSensitivity. `gradients` has one for each given point. For one rank.
void WriteSensitivity(const Adapter& solver, const Points& positions,
                      const std::vector<Index>& given, const Points& gradients,
                      vtkPolyData* output);

}  // namespace rbfmesh::filters

#endif
