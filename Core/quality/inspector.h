// Inspects one mesh at many positions.
#pragma once

#include "Core/mesh/boundary.h"
#include "Core/quality/attached_cells.h"
#include "Core/quality/coupled_faces.h"

namespace rbfmesh {

/// It refers to nothing, so each call is given the mesh again. All calls are collective.
class Inspector {
 public:
  struct Subject {
    const Mesh& mesh;
    const Boundary& boundary;
    const Orientation& orientation;  ///< At rest.
    bool has_new_cells = false;      ///< Whether they are not the constructor's.
  };

  /// `neighbours` is from side_neighbours(). Throws InvalidInput if the criterion does not apply.
  Inspector(const Subject& subject, const Partition& partition, Lists neighbours,
            const Discretization& discretization, Baseline baseline);

  Criterion criterion() const { return criterion_; }
  /// Null if there are no shells or beams.
  const AttachedCells* attached() const { return attached_ ? &*attached_ : nullptr; }

  Validity certify(const Mesh& cells, const Points& positions, const Orientation& now) const;

  /// `validity` is from certify().
  Inspection inspect(const Subject& subject, const Points& positions, const Orientation& now,
                     const Validity& validity) const;

  /// Empty unless the criterion is FiniteVolume.
  FaceQuality face_quality(const Subject& subject, const Points& positions,
                           const Orientation& now) const;

 private:
  Partition partition_;
  Criterion criterion_;
  Baseline baseline_;
  Lists neighbours_;  // only under FiniteVolume
  std::vector<CoupledFace> coupled_;
  std::optional<AttachedCells> attached_;
};

}  // namespace rbfmesh
