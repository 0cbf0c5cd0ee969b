// A solver's mesh as a vtkUnstructuredGrid.
#ifndef RBFMesh_Grid_h
#define RBFMesh_Grid_h

#include <vtkUnstructuredGrid.h>

#include "Filters/Data/Blocks.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::filters {

/// The global ids of the grid's points, which count them from 0.
constexpr const char* PointIdName = "SolverPointId";
constexpr const char* NodeNumberName = "NodeNumber";
/// Field arrays: the file's path and format, and how many points the grid had.
constexpr const char* FileFieldName = "SolverFile";
constexpr const char* FormatFieldName = "SolverFormat";
/// One that is there only if SolverMesh::has_mirrored_parts.
constexpr const char* MirroredFieldName = "MirroredParts";
constexpr const char* PointCountFieldName = "SolverPointCount";

/// The copies of a point in several zones become one. Shells and beams follow the solid cells.
void WriteGrid(const formats::SolverMesh& file, vtkUnstructuredGrid* grid);

}  // namespace rbfmesh::filters

#endif
