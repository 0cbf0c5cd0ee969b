// Which way round each cell is meant to be. A negative Jacobian alone is only a numbering habit.
#pragma once

#include <optional>

#include "Core/mesh/mesh.h"
#include "Core/mesh/partition.h"

namespace rbfmesh {

/// A sound cell has sign * det J > 0 everywhere. For a 2D cell, det J is (dx/dr x dx/ds) . normal.
struct Orientation {
  std::vector<std::int8_t> signs;    ///< For each cell +1 or -1; 0 if it has no area or volume.
  std::optional<Vec3> plane_normal;  ///< Of a planar mesh.
  Points shell_normals;              ///< For each cell of a 2D mesh that is not planar.

  const Vec3& normal(Index cell) const {
    return plane_normal ? *plane_normal : shell_normals[cell];
  }
};

/// Takes each cell of the mesh as it is: its sign is that of its own area or volume. Collective.
Orientation own_orientation(const Mesh& mesh, const Partition& partition = {});

/// Judges each cell by its neighbours, for a mesh with no earlier state to compare with. Two cells
/// that share a side must lie on opposite sides of it; where they do not, the smaller part of the
/// connected mesh is the inverted one. Collective.
Orientation consistent_orientation(const Mesh& mesh, const Partition& partition = {});

/// The same, given side_neighbours().
Orientation consistent_orientation(const Mesh& mesh, const Lists& neighbours,
                                   const Partition& partition);

/// The way round that the cells are meant to be when the mesh moves. It is
/// consistent_orientation(), but for two things. A flat cell takes its neighbours' sign unless it
/// repeats a corner, since it may open. And a shell is taken as it is if whole flanks of it lie
/// face to face, as in a narrow V, rather than the thin strips of a tangle. Collective.
Orientation intended_orientation(const Mesh& mesh, const Lists& neighbours,
                                 const Partition& partition);

/// What `rest`, the orientation of `mesh`, asks of the same cells at `positions`. Collective.
///
/// The signs stay. A mesh that stays in its plane keeps its normal, one that moves to another plane
/// takes the side that most of its area faces, and a shell takes each cell's own normal, reversed
/// where the cell has folded over against its neighbours.
Orientation moved_orientation(const Mesh& mesh, const Orientation& rest, const Points& positions,
                              const Partition& partition = {});

}  // namespace rbfmesh
