// Boundary points from a CSV file.
#pragma once

#include <filesystem>
#include <optional>

#include "Core/support/types.h"
#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// What the numbers in a table's column of ids stand for.
enum class IdColumn {
  None,
  Id,      ///< "id": a node number, or else an index.
  Node,    ///< "node": the number that the solver's file gives the node.
  Index,   ///< "index": the place among the file's points, from 0.
  PointId  ///< "PointIds" or "vtkOriginalPointIds": the place among the points in ParaView.
};

struct BoundaryTable {
  fs::path path;
  IdColumn id_column = IdColumn::None;
  bool has_z = false;
  /// Each of these is empty, or has a value for each row. A z that is left out is 0.
  std::vector<std::int64_t> ids;
  Points positions, displacements;
  std::vector<std::size_t> lines;
  Points rotations{};             ///< Only from read_displacement_table().
  std::vector<double> heights{};  ///< Only for read_heights().

  /// Gives the positions the z of `mesh` if they have none. Throws ReadError unless it is constant.
  void complete_z(const Points& mesh);
};

/// Whether the name ends in .csv, .tsv or .txt.
bool is_table_name(const fs::path& path);

/// Columns called "node" or "index" count only for a mesh `with_node_numbers`. Throws ReadError,
/// with the line and the remedy.
BoundaryTable read_boundary_table(const fs::path& path, bool with_node_numbers);

/// For each point of a `wall`, the height in the nearest row of a table of x,y,z,height.
std::vector<double> read_heights(const fs::path& path, const Points& wall);

/// Places in another model, with their displacements and perhaps rotations. Ids are ignored.
BoundaryTable read_displacement_table(const fs::path& path);

}  // namespace rbfmesh::jobs
