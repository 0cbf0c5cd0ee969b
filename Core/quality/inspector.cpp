#include "Core/quality/inspector.h"

#include <algorithm>

#include "Core/mesh/adjacency.h"
#include "Core/quality/boundary_overlap.h"
#include "Core/quality/samples.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

Criterion choose_criterion(const Mesh& mesh, const Partition& partition,
                           const Orientation& orientation, const Discretization& wanted) {
  const bool is_curved = partition.any(has_curved_cells(mesh));
  require_applicable(wanted.criterion, is_curved);
  if (is_curved) return Criterion::FiniteElement;
  if (wanted.asked_criterion() != Criterion::Automatic) return wanted.asked_criterion();
  const auto has_no_jacobian = [](const Element::Pointer& element) {
    return is_polytope(element->shape());
  };
  const bool is_shell = partition.any(!orientation.shell_normals.empty());
  return !is_shell && partition.any(
                          std::any_of(mesh.elements.begin(), mesh.elements.end(), has_no_jacobian))
             ? Criterion::FiniteVolume
             : Criterion::FiniteElement;
}

Limits limits_of(const Discretization& discretization) {
  Limits limits = discretization.limits;
  for (const auto member :
       {&Limits::non_orthogonality, &Limits::skewness, &Limits::scaled_jacobian}) {
    if (!(limits.*member)) limits.*member = discretization.limits_of_source.*member;
  }
  return limits;
}

Orientation right_handed(Orientation orientation) {
  for (std::int8_t& sign : orientation.signs) sign = sign != 0 ? 1 : 0;
  return orientation;
}

}  // namespace

Inspector::Inspector(const Subject& subject, const Partition& partition, Lists neighbours,
                     const Discretization& discretization, Baseline baseline)
    : partition_(partition),
      criterion_(choose_criterion(subject.mesh, partition, subject.orientation, discretization)),
      baseline_(baseline),
      setting_{{}, {}, limits_of(discretization), discretization.flat_axes} {
  const Mesh& mesh = subject.mesh;
  if (discretization.is_oriented && partition.max(mesh.dimension()) == 3) {
    inside_out_cells_ =
        static_cast<std::int64_t>(partition.sum(parallel_sum(mesh.cell_count(), [&](Index cell) {
          return partition.owns_cell(cell) && subject.orientation.signs[cell] < 0;
        })));
  }
  if (criterion_ == Criterion::FiniteVolume) {
    setting_.neighbours = std::move(neighbours);
    setting_.coupled = couple_faces(subject.boundary, discretization.periodic);
    if (baseline == Baseline::Rest)
      faces_at_rest_ = measure_faces(mesh, setting_, partition, mesh.points, subject.orientation);
    tests_at_rest_ = faces_at_rest_.tests;
  } else if (baseline == Baseline::Rest && setting_.limits.scaled_jacobian) {
    tests_at_rest_ =
        element_tests(mesh, mesh.points, certify(mesh, mesh.points, subject.orientation));
  }
  if (discretization.attachments.size() > 0)
    attached_.emplace(subject.mesh, partition, discretization.attachments, baseline);
}

Validity Inspector::certify(const Mesh& cells, const Points& positions,
                            const Orientation& now) const {
  return criterion_ == Criterion::FiniteVolume ? certify_finite_volumes(cells, positions, now)
                                               : rbfmesh::certify(cells, positions, now);
}

std::vector<TestResult> Inspector::element_tests(const Mesh& mesh, const Points& positions,
                                                 const Validity& validity) const {
  if (!setting_.limits.scaled_jacobian) return {};
  TestResult all{MeshTest::ScaledJacobian, *setting_.limits.scaled_jacobian, 1, Vec3::Zero(), 0};
  TestResult own = all;
  for (Index cell = 0; cell < mesh.cell_count() && partition_.owns_cell(cell); ++cell) {
    const double ratio = validity.scaled_jacobian[cell];
    own.failures += ratio < own.limit;
    if (ratio < own.worst) own.worst = ratio, own.where = mean_of(positions, mesh.cells[cell]);
  }
  for (const TestResult& part : all_gather(partition_.ranks(), std::vector{own})) {
    all.failures += part.failures;
    if (part.worst < all.worst) all.worst = part.worst, all.where = part.where;
  }
  return {all};
}

Inspection Inspector::inspect(const Subject& subject, const Points& positions,
                              const Orientation& now, Validity& validity) const {
  const Mesh& mesh = subject.mesh;
  Inspection found{criterion_};
  found.inside_out_cells = subject.has_new_cells ? 0 : inside_out_cells_;
  std::optional<Orientation> turned;
  if (found.inside_out_cells > 0)
    validity = certify(mesh, positions, turned.emplace(right_handed(now)));
  if (criterion_ == Criterion::FiniteVolume) {
    const auto measure = [&](const FaceSetting& setting) {
      return measure_faces(mesh, setting, partition_, positions, turned ? *turned : now);
    };
    found.faces = subject.has_new_cells ? measure({side_neighbours(mesh, point_cells(mesh)),
                                                   {},
                                                   setting_.limits,
                                                   setting_.flat_axes})
                                        : measure(setting_);
    found.tests = found.faces.tests;
  } else {
    found.tests = element_tests(mesh, positions, validity);
  }
  found.tests_at_rest = tests_at_rest_;
  if (attached_) found.attached = attached_->certify(positions);
  const auto first = std::find(validity.valid.begin(), validity.valid.end(), 0);
  if (partition_.any(first != validity.valid.end() &&
                     partition_.owns_cell(static_cast<Index>(first - validity.valid.begin()))))
    return found;
  found.overlap = find_overlap(mesh, subject.boundary, partition_, subject.orientation, positions,
                               now, baseline_);
  return found;
}

}  // namespace rbfmesh
