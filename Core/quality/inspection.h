// All that decides whether a solver takes a mesh: its cells, its shells and beams, and its
// boundary.
#pragma once

#include "Core/discretization.h"
#include "Core/quality/mesh_tests.h"
#include "Core/quality/validity.h"

namespace rbfmesh {

/// Where the boundary passes through the mesh.
struct Overlap {
  std::int64_t faces = 0;       ///< Over all ranks.
  Vec3 where = Vec3::Zero();    ///< On one of them.
  bool is_in_input = false;     ///< Whether a mesh that has moved overlapped at rest too.
  std::vector<Index> cells{};   ///< This rank's that have such a face.
  std::vector<Index> points{};  ///< The nodes of those faces, on this rank.
  /// The faces that are let off, since they overlapped about as deeply at rest.
  std::int64_t inherited_faces = 0;
};

/// For each shell and then each beam; the same on every rank.
struct AttachedValidity {
  Validity validity;
  std::vector<double> shape_preservation;
  Points places;  ///< Of its first node.
};

struct Inspection {
  Criterion criterion = Criterion::FiniteElement;  ///< Never Automatic.
  FaceQuality faces{};                             ///< Empty unless it is FiniteVolume.
  AttachedValidity attached{};
  Overlap overlap{};  ///< Looked for only if no cell of the mesh is inverted.
  /// Those of `faces`; or under FiniteElement that of the scaled Jacobian, if it has a limit.
  std::vector<TestResult> tests{};
  std::vector<TestResult> tests_at_rest{};  ///< The same; empty if the mesh has no earlier state.
  /// The cells that are numbered the wrong way round for a solver that minds, on all ranks.
  std::int64_t inside_out_cells = 0;
  /// Whether it is to pass the tests, even those that it failed at rest.
  bool is_judged_alone = false;
};

struct ValidityReport {
  Validity validity;
  Inspection inspection;
};

/// Judges a mesh that has no earlier state. Collective. Throws InvalidInput if the criterion does
/// not apply to its cells.
ValidityReport check_mesh(const Mesh& mesh, const Discretization& discretization = {},
                          const Partition& partition = {});

/// The same, for `mesh` with its points moved to `positions`.
ValidityReport check_moved_mesh(const Mesh& mesh, const Points& positions,
                                const Discretization& discretization = {},
                                const Partition& partition = {});

}  // namespace rbfmesh
