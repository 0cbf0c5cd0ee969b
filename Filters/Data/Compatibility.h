// The calls that later versions of VTK drop or change. No other file makes them, or tests a
// version.
#ifndef RBFMesh_Compatibility_h
#define RBFMesh_Compatibility_h

#include <vtkCellArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <vector>

#include "Core/support/types.h"

namespace rbfmesh::filters {

/// Null if the grid has no cells. From VTK 9.6 its values may be computed, not stored.
vtkDataArray* CellTypesOf(vtkUnstructuredGrid* grid);

/// The name of a cell type's class, as "vtkTetra".
const char* ClassNameOfCellType(int type);

/// The arrays, some perhaps null, that hold the faces of the grid's polyhedra.
std::vector<vtkDataArray*> FaceArraysOf(vtkUnstructuredGrid* grid);

/// Sets `faces` to a polyhedron's loops of points. False if they are missing or cut short.
/// Threads may call it at once.
bool ReadFaces(vtkUnstructuredGrid* grid, vtkIdType cell,
               std::vector<std::vector<vtkIdType>>& faces);

/// Replaces the cells. Polyhedra must keep their ids, and so keep their faces.
void ReplaceCells(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells);

/// Sets the cells, where cell c has the loops faces[f] for each f in cellFaces[c], if it has a
/// list.
void SetCellsAndFaces(vtkUnstructuredGrid* grid, vtkUnsignedCharArray* types, vtkCellArray* cells,
                      const Lists& faces, const Lists& cellFaces);

/// Whether the data is levels of grids, from adaptive mesh refinement.
bool IsAMR(vtkDataObject* data);

/// The grids of each level of such data, with null for those of other ranks.
std::vector<std::vector<vtkDataSet*>> GridsByLevel(vtkDataObject* data);

}  // namespace rbfmesh::filters

#endif
