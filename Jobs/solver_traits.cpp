#include "Jobs/solver_traits.h"

#include "Core/quality/polytope.h"
#include "Core/support/select.h"
#include "Formats/formats.h"
#include "Formats/mesh/attachments.h"

namespace rbfmesh::jobs {

using namespace formats;

void SolverTraits::add_to(Discretization& asked) const {
  asked.limits_of_source = limits;
  asked.flat_axes = flat_axes;
}

SolverTraits traits_of(const SolverMesh& file) {
  Vec3 empty = Vec3::Zero(), wedge = Vec3::Zero();
  for (const Patch& patch : file.patches) {
    if (patch.type != PatchType::Empty && patch.type != PatchType::Wedge) continue;
    for (Index face = 0; face < patch.faces.size(); ++face)
      (patch.type == PatchType::Empty ? empty : wedge) +=
          area_vector(file.points(), patch.faces[face]).cwiseAbs();
  }
  SolverTraits traits{file.limits, {}};
  // A wedge's sides lean a little, each way from the plane of two axes.
  for (int axis = 0; axis < 3; ++axis) {
    traits.flat_axes.is_flat[axis] =
        empty[axis] > 1e-6 * empty.norm() || wedge[axis] > M_SQRT1_2 * wedge.norm();
  }
  traits.flat_axes.is_extruded = !empty.isZero(0) && wedge.isZero(0);
  return traits;
}

std::vector<Eigen::Isometry3d> periodic_transforms(const SolverMesh& file) {
  std::vector<Eigen::Isometry3d> transforms;
  for (const PeriodicPair& pair : file.periodic) {
    if (!pair.points.empty()) transforms.emplace_back(pair.transform.matrix());
  }
  return transforms;
}

Discretization discretization_of(const SolverMesh& file, const Mesh& cells,
                                 const std::vector<Index>& places, Discretization asked) {
  Mesh shells = file.shells;
  Lists beams = file.beams;
  if (!places.empty()) {
    for (Lists* lower : {&shells.cells, &beams}) lower->values = select(places, lower->values);
  }
  asked.of_source = criterion_of_format(file.format);
  asked.is_oriented = fixes_orientation(file.format) && !file.has_mirrored_parts;
  asked.attachments = choose_attachments(cells, shells, beams).attachments;
  asked.periodic = periodic_transforms(file);
  traits_of(file).add_to(asked);
  return asked;
}

}  // namespace rbfmesh::jobs
