// Inspects one mesh at many positions.
#pragma once

#include "Core/mesh/boundary.h"
#include "Core/quality/attached_cells.h"
#include "Core/quality/finite_volume.h"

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
  /// Only its limits are set unless the criterion is FiniteVolume.
  const FaceSetting& setting() const { return setting_; }
  /// Empty unless the criterion is FiniteVolume, and the baseline is Rest.
  const FaceQuality& faces_at_rest() const { return faces_at_rest_; }
  /// Null if there are no shells or beams.
  const AttachedCells* attached() const { return attached_ ? &*attached_ : nullptr; }

  /// Takes cells to be the right way round if they are as `now` says, however they are numbered.
  Validity certify(const Mesh& cells, const Points& positions, const Orientation& now) const;

  /// `validity` is from certify(). Cells that the solver takes for inside out are made invalid in
  /// it.
  Inspection inspect(const Subject& subject, const Points& positions, const Orientation& now,
                     Validity& validity) const;

 private:
  std::vector<TestResult> element_tests(const Mesh& mesh, const Points& positions,
                                        const Validity& validity) const;

  Partition partition_;
  Criterion criterion_;
  Baseline baseline_;
  std::int64_t inside_out_cells_ = 0;
  FaceSetting setting_;
  FaceQuality faces_at_rest_;
  std::vector<TestResult> tests_at_rest_;
  std::optional<AttachedCells> attached_;
};

}  // namespace rbfmesh
