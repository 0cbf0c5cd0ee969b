// An unstructured mesh of mixed cells.
#pragma once

#include "Core/mesh/element.h"
#include "Core/support/types.h"

namespace rbfmesh {

/// All cells have one dimension; 2D cells may lie anywhere in space. Points that no cell uses are
/// allowed, and ride along with the map.
struct Mesh {
  Points points;
  Lists cells;                             ///< Each cell's nodes, in its element's order.
  std::vector<Element::Pointer> elements;  ///< The kinds of cell in use.
  std::vector<std::uint16_t> kinds;        ///< For each cell, its place in `elements`.
  Lists faces;                             ///< The faces of polyhedra, as loops of points.
  Lists cell_faces;                        ///< For each cell up to the last polyhedron, its faces.
  /// For each cell, a label; or empty. Flips never cross a side between two labels.
  std::vector<Index> regions;

  Index point_count() const { return count(points); }
  Index cell_count() const { return cells.size(); }
  const Element& element(Index cell) const { return *elements[kinds[cell]]; }
  /// 2 or 3; 0 if there are no elements.
  int dimension() const;
  /// Whether every cell is a linear triangle or tetrahedron.
  bool is_simplicial() const;

  /// The place of `element` in `elements`, to which it is added if need be.
  std::uint16_t kind_of(const Element::Pointer& element);
  void add_cell(const Element::Pointer& element, Span<Index> nodes);
  /// Adds a polyhedron, turning its faces to agree with the first.
  /// Throws InvalidInput if they do not form a closed surface.
  void add_polyhedron(const Lists& loops);

  /// The number of a cell's faces, or of a 2D cell's edges.
  int side_count(Index cell) const;
  /// Sets `out` to the corner points of one side, in order. All sides of a cell face the same way.
  void side_corners(Index cell, int side, std::vector<Index>& out) const;
  /// Sets `out` to those corners followed by the side's other nodes.
  void side_nodes(Index cell, int side, std::vector<Index>& out) const;
};

/// Throws InvalidInput for a point that is not finite, a node that is not a point, a cell with the
/// wrong number of nodes, or cells of mixed dimension.
void validate(const Mesh& mesh);

}  // namespace rbfmesh
