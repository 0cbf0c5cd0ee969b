// The cells of any data set, read without building cell objects and without trusting them.
#ifndef RBFMesh_CellReader_h
#define RBFMesh_CellReader_h

#include <array>

#include "Filters/Data/Blocks.h"
#include "Filters/Data/CellArrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Data/Elements.h"

namespace rbfmesh::filters {

/// Pixels and voxels are read as quads and hexahedra. Threads may share a reader.
/// Whatever is broken throws InvalidInput, naming the cell.
class CellReader {
 public:
  CellReader(const Blocks& blocks, int block);

  Index Count() const { return this->Cells; }
  int Type(Index cell) const;
  /// The highest dimension of a cell; 0 if there is none.
  int Dimension() const;
  /// Whether the cell is blanked, or finer cells take its place.
  bool IsHidden(Index cell) const;
  /// Whether it is marked as a copy of a cell that another piece owns.
  bool IsGhost(Index cell) const;

  /// Sets `points` to the cell's, numbered within the block.
  void ReadPoints(Index cell, std::vector<Index>& points) const;
  /// The loops of a polyhedron.
  Lists ReadFaces(Index cell) const;
  /// Of a cell with `points` points.
  CellKind Kind(Index cell, Index points) const;
  /// ElementOf(kind), but throws if there is none.
  Element::Pointer RequireElement(Index cell, const CellKind& kind) const;

  /// Throws InvalidInput: "Cell 3 of the mesh <fault>".
  [[noreturn]] void Refuse(Index cell, const std::string& fault) const;

  /// Adds the arrays that define the cells, as they are stored.
  void AddTo(Digest& digest) const;
  /// A hash of the cells' points that does not depend on how they are stored.
  std::uint64_t HashConnectivity() const;

 private:
  /// Consecutive cells in one vtkCellArray.
  struct Run {
    Index First;
    CellArrayView Cells;
    int Type;  ///< Of all of them, unless there is an array of types.
  };

  void AddRun(vtkCellArray* array, int type);
  const Run& RunOf(Index cell) const;
  void ReadGridPoints(Index cell, std::vector<Index>& points) const;
  Index CheckedPoint(Index cell, vtkIdType point) const;

  const Blocks& Owner;
  int Number;
  vtkDataSet* Data;
  Index Cells;
  Index PointCount;
  std::vector<Run> Runs;
  IntegerView Types;  ///< Of an unstructured grid.
  const unsigned char* CellMarks;
  const unsigned char* PointMarks;
  vtkDataArray* Degrees;
  /// For each axis of a structured grid that is more than one point long: cells, and point stride.
  std::vector<std::array<Index, 2>> Axes;
};

/// The highest dimension of a cell in any block on any rank.
int DimensionOf(const Blocks& blocks, Communicator* ranks);

/// The extent of an image, or of a rectilinear or structured grid.
std::array<int, 6> ExtentOf(vtkDataSet* grid);

}  // namespace rbfmesh::filters

#endif
