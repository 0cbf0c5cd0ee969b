// The points inside cells at which Jacobians are measured.
#pragma once

#include <memory>

#include "Core/mesh/partition.h"

namespace rbfmesh {

/// The shape functions' derivatives at an element's sample points, without their zeros.
struct SampleTable {
  struct Entry {
    int node;
    double derivative;
  };

  int dimension = 0;
  int node_count = 0;
  int sample_count = 0;
  /// Row sample * dimension + axis is entries[starts[row] .. starts[row + 1]).
  std::vector<int> starts{0};
  std::vector<Entry> entries;
  /// The nodes of the regular cell; empty for the pieces of a polytope, which has no such ideal.
  Points regular_nodes;
};

/// Pieces of one kind. A cell is one piece, except that a polygon is split into triangles about its
/// centre and a polyhedron into tetrahedra about its centre and those of its faces.
struct PieceBlock {
  std::shared_ptr<const SampleTable> table;
  std::vector<Index> nodes;  ///< pieces x node_count; beyond the mesh's points come the centres.
  std::vector<Index> cells;  ///< For each piece, in increasing order.
  Points references{};       ///< Like `nodes`, in place of their positions at rest; or empty.

  Index size() const { return count(cells); }
};

enum class Sampling {
  Report,  ///< The corners of a linear cell; a lattice of seven points a side in a curved one.
  Coarse,  ///< The fewest that steer an optimiser: a little finer than the nodes.
  Fine,    ///< For cells that fold between the coarse samples.
};

Vec3 mean_of(const Points& points, Span<Index> chosen);

struct SampledMesh {
  /// Of the cells that are `chosen`; by default, of all.
  SampledMesh(const Mesh& mesh, Sampling sampling, const Flags& chosen = {});

  Index point_count;
  Index cell_count;
  std::vector<PieceBlock> blocks;
  Lists centres;  ///< Each is the mean of these mesh points.

  /// The `chosen` cells of any shape, split as polytopes are. Adds their centres, but no block.
  PieceBlock cut_up(const Mesh& mesh, const Flags& chosen);

  /// `points` followed by the centres.
  Points with_centres(Points points) const;
  /// Collective. The samples of all pieces, each weighted by the work that it takes. Halos are left
  /// out, so that choices made by cost are the same for any number of ranks.
  double work(const Partition& partition) const;
};

/// That of a cell that is no polytope.
std::shared_ptr<const SampleTable> sample_table(const Element::Pointer& element, Sampling sampling);

}  // namespace rbfmesh
