// The data sets in a filter's input, whether it is one or a tree of them.
#ifndef RBFMesh_Blocks_h
#define RBFMesh_Blocks_h

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <string>

#include "Core/support/communicator.h"

namespace rbfmesh::filters {

struct Block {
  vtkDataSet* Data = nullptr;  ///< Owned by the input.
  std::string Name;            ///< Its own or its nearest named ancestor's; or empty.
  std::string Path;            ///< Its place in the tree, as "0/2"; empty outside one.
};

/// The data sets of one input on this rank. Their points, and their cells, have running numbers
/// that go on from one block to the next.
class Blocks {
 public:
  /// `role` names the input in messages, as "the mesh". AMR data is taken as a vtkMultiBlockDataSet
  /// of levels. Throws InvalidInput for other kinds of data.
  Blocks(vtkDataObject* input, std::string role, const Communicator* ranks);

  vtkDataObject* Input() const { return this->Root; }
  const std::string& Role() const { return this->RoleName; }
  int Count() const { return count(this->Items); }
  const Block& operator[](int block) const { return this->Items[block]; }
  auto begin() const { return this->Items.begin(); }
  auto end() const { return this->Items.end(); }

  /// For each block, its first running number; and then the total.
  const std::vector<Index>& PointStarts() const { return this->FirstPoints; }
  const std::vector<Index>& CellStarts() const { return this->FirstCells; }
  Index PointCount() const { return this->FirstPoints.back(); }
  Index CellCount() const { return this->FirstCells.back(); }

  /// "point 7 of block 'fluid' of the mesh on rank 2", from a running number.
  std::string NamePoint(Index point) const;
  std::string NameCell(Index cell) const;
  /// "block 'fluid' of the mesh on rank 2".
  std::string NameBlock(int block) const;

  /// All points, by running number. Throws InvalidInput for one that is not finite.
  Points ReadPoints() const;
  /// The same for a point array of two or three components, which the `property` names.
  Points ReadPointVectors(const std::string& name, const char* property) const;
  /// How many blocks have their coordinates in single precision.
  int CountSinglePrecision() const;
  /// The block that stands where `other` does in its own tree, or else has its name; or kNone.
  int Counterpart(const Block& other) const;

  /// Makes `output` a tree like the input, with replacements[b] in the place of block b.
  void Assemble(const std::vector<vtkSmartPointer<vtkDataSet>>& replacements,
                vtkDataObject* output) const;

 private:
  void Collect(vtkDataObject* node, const std::string& name, const std::string& path);

  vtkSmartPointer<vtkDataObject> Root;
  std::string RoleName;
  std::string RankName;
  std::vector<Block> Items;
  std::vector<Index> FirstPoints{0};
  std::vector<Index> FirstCells{0};
};

/// The block that a running number falls in, given the blocks' starts.
int BlockOf(const std::vector<Index>& starts, Index number);

/// The first value of a string field array of the input or of one of its blocks; or empty.
std::string FieldText(const Blocks& blocks, const char* name);

/// Images, and rectilinear and structured grids.
bool IsStructured(vtkDataObject* data);

}  // namespace rbfmesh::filters

#endif
