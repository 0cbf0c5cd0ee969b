// Certifies the shells and beams beside a mesh.
#pragma once

#include "Core/quality/baseline.h"
#include "Core/quality/inspection.h"

namespace rbfmesh {

/// Every rank does the whole work, since it is of the size of a boundary. All calls are collective.
class AttachedCells {
 public:
  AttachedCells(const Mesh& mesh, const Partition& partition, Attachments attachments,
                Baseline baseline);

  const Attachments& elements() const { return elements_; }

  /// The attachments' points, from those of the mesh.
  struct Gathered {
    Points positions;
    Flags is_held;  ///< Whether on some rank a cell of the mesh uses it, or it is among `held`.
  };
  /// `held` is empty, or has an entry for each point of the mesh.
  Gathered gather(const Points& points, const Flags& held = {}) const;

  /// A shell is judged as in a mesh of shells. A beam is valid if it has a length, and has not
  /// folded back on itself or on the one beam that it runs on into.
  AttachedValidity certify(const Points& points) const;

 private:
  Attachments elements_;
  Communicator* ranks_;
  Baseline baseline_;
  Flags in_cell_;            // for each point, on this rank
  Orientation orientation_;  // of the shells at rest
};

}  // namespace rbfmesh
