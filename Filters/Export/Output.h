// A filter's first output while its points and arrays are being set.
#ifndef RBFMesh_Output_h
#define RBFMesh_Output_h

#include <vtkDataArray.h>

#include <set>

#include "Core/mesh/partition.h"
#include "Filters/Data/Blocks.h"
#include "Filters/Import/Numbering.h"

namespace rbfmesh::filters {

using DataSets = std::vector<vtkSmartPointer<vtkDataSet>>;

DataSets ShallowCopies(const Blocks& blocks);

/// Shallow copies whose points are free to move: images and rectilinear grids become structured
/// grids, pixels and voxels become quads and hexahedra, and normals are dropped.
DataSets MovableCopies(const Blocks& blocks);

/// The VTK type that MovableCopies() makes of `data`.
int MovableType(vtkDataObject* data);

/// All that sets values is collective, and gives each copy of a point or cell its owner's value.
class Output {
 public:
  /// `sets` has one data set for each block of `input`, and `numbers` numbers them.
  Output(const Blocks& input, DataSets sets, const Numbering& numbers, const Partition& partition);

  /// `values` has an entry for each point of the mesh.
  void SetPoints(const Points& values, bool singlePrecision);
  void AddPointArray(const std::string& name, const Points& values);
  void AddPointArray(const std::string& name, const std::vector<double>& values);
  void AddPointArray(const std::string& name, const std::vector<int>& values);
  /// `values` has an entry for each cell of the mesh. A strip takes the least of its triangles',
  /// and a cell that only rides along takes NaN, or 1 for flags. `attached` is empty, or has one
  /// for each shell and beam.
  void AddCellArray(const std::string& name, const std::vector<double>& values,
                    const std::vector<double>& attached = {});
  void AddCellArray(const std::string& name, const Flags& values, const Flags& attached);

  /// Adds a cell array and a point array, which are 1 at these of the mesh's and 0 elsewhere.
  void AddMarks(const std::string& name, const Flags& cells, const Flags& points);

  void AddFieldArray(vtkAbstractArray* array);
  /// Renames the input's arrays called `stem`_000, `stem`_001, ..., which would pass for ours.
  void MakeWayForSeries(const std::string& stem);

  /// "cell 7 of block 'fluid' of the mesh", for an own cell of the mesh.
  std::string NameCell(Index cell) const;

  /// Returns the names of the input's arrays that had to be renamed.
  std::set<std::string> Finish(vtkDataObject* output);

 private:
  void Add(vtkAbstractArray* array, vtkFieldData* to);
  /// Calls set(block, array) with the values of that block's points.
  template <class Stored, class T, class Set>
  void SpreadOverPoints(const std::string& name, const std::vector<T>& values, const Set& set);
  template <class T>
  void SpreadOverCells(const std::string& name, const std::vector<T>& values,
                       const std::vector<T>& attached, T fill);

  const Blocks& Input;
  DataSets Sets;
  const Numbering& Numbers;
  const Partition& Share;
  std::vector<Index> PointStarts{0};
  std::vector<Index> CellStarts{0};
  std::vector<vtkSmartPointer<vtkAbstractArray>> Fields;
  std::set<std::string> Renamed;
};

}  // namespace rbfmesh::filters

#endif
