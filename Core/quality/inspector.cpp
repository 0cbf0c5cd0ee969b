#include "Core/quality/inspector.h"

#include <algorithm>

#include "Core/mesh/adjacency.h"
#include "Core/quality/boundary_overlap.h"
#include "Core/quality/finite_volume.h"

namespace rbfmesh {
namespace {

Criterion choose_criterion(const Mesh& mesh, const Partition& partition,
                           const Orientation& orientation, const Discretization& wanted) {
  const bool is_curved = partition.any(has_curved_cells(mesh));
  require_applicable(wanted.criterion, is_curved);
  if (is_curved) return Criterion::FiniteElement;
  if (wanted.criterion != Criterion::Automatic) return wanted.criterion;
  if (wanted.of_source != Criterion::Automatic) return wanted.of_source;
  const auto has_no_jacobian = [](const Element::Pointer& element) {
    return is_polytope(element->shape());
  };
  const bool is_shell = partition.any(!orientation.shell_normals.empty());
  return !is_shell && partition.any(
                          std::any_of(mesh.elements.begin(), mesh.elements.end(), has_no_jacobian))
             ? Criterion::FiniteVolume
             : Criterion::FiniteElement;
}

}  // namespace

Inspector::Inspector(const Subject& subject, const Partition& partition, Lists neighbours,
                     const Discretization& discretization, Baseline baseline)
    : partition_(partition),
      criterion_(choose_criterion(subject.mesh, partition, subject.orientation, discretization)),
      baseline_(baseline) {
  if (criterion_ == Criterion::FiniteVolume) {
    neighbours_ = std::move(neighbours);
    coupled_ = couple_faces(subject.boundary, discretization.periodic);
  }
  if (discretization.attachments.size() > 0)
    attached_.emplace(subject.mesh, partition, discretization.attachments, baseline);
}

Validity Inspector::certify(const Mesh& cells, const Points& positions,
                            const Orientation& now) const {
  return criterion_ == Criterion::FiniteVolume ? certify_finite_volumes(cells, positions, now)
                                               : rbfmesh::certify(cells, positions, now);
}

FaceQuality Inspector::face_quality(const Subject& subject, const Points& positions,
                                    const Orientation& now) const {
  if (criterion_ != Criterion::FiniteVolume) return {};
  const Mesh& mesh = subject.mesh;
  if (!subject.has_new_cells)
    return measure_faces(mesh, neighbours_, coupled_, partition_.ranks(), positions, now);
  return measure_faces(mesh, side_neighbours(mesh, point_cells(mesh)), {}, nullptr, positions, now);
}

Inspection Inspector::inspect(const Subject& subject, const Points& positions,
                              const Orientation& now, const Validity& validity) const {
  Inspection found{criterion_, face_quality(subject, positions, now)};
  if (attached_) found.attached = attached_->certify(positions);
  const auto first = std::find(validity.valid.begin(), validity.valid.end(), 0);
  if (partition_.any(first != validity.valid.end() &&
                     partition_.owns_cell(static_cast<Index>(first - validity.valid.begin()))))
    return found;
  found.overlap = find_overlap(subject.mesh, subject.boundary, partition_, subject.orientation,
                               positions, now, baseline_);
  return found;
}

}  // namespace rbfmesh
