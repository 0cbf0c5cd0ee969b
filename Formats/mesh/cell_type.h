// The kinds of cell in solvers' files, and the orders of their nodes.
#pragma once

#include <optional>

#include "Core/mesh/element.h"

namespace rbfmesh::formats {

/// Of the cells that are read.
constexpr int kHighestLagrangeOrder = 10;

struct CellType {
  int dimension = 0;
  Element::Pointer element;  ///< Null for points and lines.
  /// For each node of the element, or of a line from end to end, its place in the file's list.
  std::vector<int> order;
  int listed = 0;  ///< How many nodes the file lists. Any that `order` leaves out ride along.
};

CellType point_type();
/// A line that lists its two ends, and then its inner nodes.
CellType line_type(int nodes);
/// Corners in VTK's order; `nodes` of them for a polygon.
CellType linear_type(Shape shape, int nodes = 0);

/// How a format numbers the nodes of quadratic cells. They all agree on the corners.
enum class NodeOrder {
  Vtk,  ///< Also meshio's.
  Abaqus,
  Exodus,  ///< Also Nastran's up to the edges.
  Cgns
};

/// The linear or quadratic cell with that many nodes, or null. Threads may call it at once.
const CellType* standard_type(Shape shape, std::int64_t nodes, NodeOrder order);
/// A point, or a line of 2 or 3 nodes; or null.
const CellType* standard_line(std::int64_t nodes);

/// The cell whose nodes lie at these reference positions, if there is one.
std::optional<CellType> type_with_nodes(Shape shape, const Points& nodes);

/// For each of `wanted`, its place in `nodes`; nothing unless they are the same positions.
std::optional<std::vector<int>> match_nodes(const Points& wanted, const Points& nodes);

/// The reference position of the node between some corners of a cell.
Vec3 between_corners(Shape shape, const std::vector<int>& corners);

}  // namespace rbfmesh::formats
