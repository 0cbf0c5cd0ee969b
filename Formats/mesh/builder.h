// Collects what a reader finds, and makes a SolverMesh of it.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <map>

#include "Formats/io/input_file.h"
#include "Formats/mesh/cell_type.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// A cell by its dimension and its place among those of that dimension.
struct CellRef {
  int dimension = 0;
  Index index = 0;
};

/// Something that a file names. Its cells of the mesh's own dimension become a Region, and all the
/// rest a Patch.
struct Group {
  Patch patch;  ///< Its points may repeat, and come in any order.
  std::vector<CellRef> cells;

  void add_face(Span<Index> corners);
};

class MeshBuilder {
 public:
  explicit MeshBuilder(std::string format) { result.format = std::move(format); }

  /// The reader sets its points, node numbers, periodic pairs, warnings and source.
  SolverMesh result;

  void reserve(int dimension, Index cells, int nodes_each);
  /// `nodes` are points, in the file's order for the type. `number` is the file's.
  CellRef add_cell(const CellType& type, const Index* nodes, std::int64_t number);
  /// The faces must be turned the same way, as Mesh::add_polyhedron() would leave them.
  CellRef add_polyhedron(const Lists& faces, std::int64_t number);
  /// For faces that may run either way. Throws InvalidInput unless they close.
  CellRef add_unoriented_polyhedron(const Lists& faces, std::int64_t number);

  Index cell_count(int dimension) const { return cells_[dimension].cell_count(); }
  Span<Index> nodes(CellRef cell) const { return cells_[cell.dimension].cells[cell.index]; }
  /// Of 2D or 3D cells.
  const Mesh& cells(int dimension) const { return cells_[dimension]; }

  /// The group of that name, which is made on first use and stays at one address.
  Group& group(std::string_view name);
  /// Adds a side of a 2D or 3D cell, in the numbering of Core.
  void add_side(Group& group, CellRef cell, int side) const;

  /// What the cells below the mesh's dimension are.
  /// Where they may be `Either`, those with a node that no cell of the mesh has are elements.
  enum class Lower { BoundaryMarkers, Elements, Either };
  /// Throws ReadError, naming `path`, if there are no cells or a point is not finite.
  SolverMesh finish(const fs::path& path, Lower lower);
  /// The same, naming the last line of a text file that has no cells.
  SolverMesh finish(const InputFile& file, Lower lower);

 private:
  int highest_dimension() const;
  std::string lack_of_cells() const;
  void keep_free_standing(int dimension);
  void finish_group(Group& group, int dimension);

  std::array<Mesh, 4> cells_;  // points and lines have no elements
  std::array<std::vector<std::int64_t>, 4> numbers_;
  std::deque<Group> groups_;
  std::map<std::string, Group*, std::less<>> names_;
};

/// A format's sides of each solid, in its order, by their corners: "013 123 032 021".
struct SideNumbering {
  std::string_view tetrahedron, hexahedron, wedge, pyramid;
};

/// Core's side for the one that a format numbers so, from 0. The number must be in range.
int core_side(Shape shape, int number, const SideNumbering& numbering);

/// Sorts, and drops repeats.
template <class T>
void make_set(std::vector<T>& values) {
  if (!std::is_sorted(values.begin(), values.end())) std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace rbfmesh::formats
