// Raises the order of a mesh's cells without changing their shape.
#pragma once

#include "Core/mesh/mesh.h"
#include "Core/mesh/partition.h"

namespace rbfmesh {

constexpr int kHighestOrder = 6;

enum class CellFamily {
  Lagrange,    ///< Unless the mesh has pyramids.
  Serendipity  ///< Nodes on the edges alone, as in a hexahedron of 20; up to order 2.
};

/// A mesh of another order, and where its new nodes came from.
struct RaisedMesh {
  /// The input's cells in their order, as Element::lagrange(shape, order), or all as
  /// Element::serendipity(shape) at order 2 if any rank has a pyramid or that family is asked for.
  /// Its points are all of the input's, with their ids, and then the new nodes. Nodes of a curved
  /// input that the new order has no place for are still there, used by no cell.
  Mesh mesh;
  Partition partition;  ///< Of `mesh`; the same cells are owned.
  int order = 1;
  bool serendipity = false;
  /// New node k is point (input's point count + k). It lies at the sum over j of
  /// weights[parents.offsets[k] + j] times input point parents[k][j]; point arrays follow suit.
  /// The parents are the nodes of the edge, face or cell that it lies in, ordered by key.
  Lists parents;
  std::vector<double> weights;

  /// The element that cells of one shape have.
  Element::Pointer element(Shape shape) const {
    return serendipity ? Element::serendipity(shape) : Element::lagrange(shape, order);
  }
};

/// Collective. A shared node has the same key and bits whichever cell or rank makes it.
/// Throws InvalidInput for an order that the cells cannot have, or TooLarge.
RaisedMesh raise_order(const Mesh& mesh, int order, const Partition& partition = {});
RaisedMesh raise_order(const Mesh& mesh, int order, CellFamily family,
                       const Partition& partition = {});

/// The nodes of lines, triangles and quads that lie on the mesh's cells, such as the boundary faces
/// in a solver's file. Each is given by its 2, 3 or 4 corners in order. A line gets its two ends
/// and then its inner nodes from the first end on; the others get the nodes of the Element of their
/// shape, in its order. The list is empty for one that is not an edge or a side of any cell.
Lists nodes_of_parts(const RaisedMesh& raised, const Lists& corners);

}  // namespace rbfmesh
