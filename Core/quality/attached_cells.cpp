#include "Core/quality/attached_cells.h"

#include "Core/mesh/adjacency.h"
#include "Core/quality/beams.h"
#include "Core/quality/cell_quality.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

void validate(const Attachments& attachments, const Mesh& mesh) {
  validate(attachments.shells);
  const auto lie_within = [](const std::vector<Index>& values, Index least, Index bound) {
    return std::all_of(values.begin(), values.end(),
                       [&](Index k) { return k >= least && k < bound; });
  };
  bool sound = attachments.shells.dimension() != 3 &&
               attachments.mesh_points.size() == attachments.shells.points.size() &&
               lie_within(attachments.mesh_points, kNone, mesh.point_count()) &&
               lie_within(attachments.beams.values, 0, attachments.shells.point_count());
  for (Index beam = 0; beam < attachments.beams.size(); ++beam)
    sound = sound && attachments.beams[beam].size() >= 2;
  if (!sound)
    throw InvalidInput("The shells and beams do not fit their points, or those of the mesh.");
}

template <class T>
void append(std::vector<T>& to, const std::vector<T>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

}  // namespace

AttachedCells::AttachedCells(const Mesh& mesh, const Partition& partition, Attachments attachments,
                             Baseline baseline)
    : elements_(std::move(attachments)), ranks_(partition.ranks()), baseline_(baseline) {
  validate(elements_, mesh);
  Flags used(mesh.point_count(), 0);
  for (const Index point : mesh.cells.values) used[point] = 1;
  for (const Index point : elements_.mesh_points) in_cell_.push_back(point != kNone && used[point]);
  const Mesh& shells = elements_.shells;
  if (shells.cell_count() == 0) return;
  const Lists neighbours = side_neighbours(shells, point_cells(shells));
  orientation_ = baseline == Baseline::Rest ? intended_orientation(shells, neighbours, {})
                                            : consistent_orientation(shells, neighbours, {});
}

AttachedCells::Gathered AttachedCells::gather(const Points& points, const Flags& held) const {
  struct Offer {
    Vec3 position;
    Index point;
    Index is_held;
  };
  std::vector<Offer> offers;
  for (Index k = 0; k < count(in_cell_); ++k) {
    const Index point = elements_.mesh_points[k];
    if (point != kNone)
      offers.push_back({points[point], k, in_cell_[k] || (!held.empty() && held[point])});
  }
  offers = all_gather(ranks_, std::move(offers));
  // The lowest rank that holds the point has the last word.
  Gathered all{elements_.shells.points, Flags(in_cell_.size(), 0)};
  for (auto offer = offers.rbegin(); offer != offers.rend(); ++offer) {
    if (offer->is_held < all.is_held[offer->point]) continue;
    all.positions[offer->point] = offer->position;
    all.is_held[offer->point] = offer->is_held != 0;
  }
  return all;
}

AttachedValidity AttachedCells::certify(const Points& points) const {
  const Points positions = gather(points).positions;
  const Mesh& shells = elements_.shells;
  AttachedValidity found;
  if (shells.cell_count() > 0) {
    const Orientation now = baseline_ == Baseline::Rest
                                ? moved_orientation(shells, orientation_, positions)
                                : orientation_;
    found.validity = rbfmesh::certify(shells, positions, now);
    found.shape_preservation = mean_ratios(SampledMesh(shells, Sampling::Report), shells.points,
                                           positions, now, Reference::Rest)
                                   .worst;
  }
  const Validity beams = certify_beams(elements_.beams, shells.points, positions);
  append(found.validity.valid, beams.valid);
  append(found.validity.scaled_jacobian, beams.scaled_jacobian);
  append(found.shape_preservation, beams.scaled_jacobian);
  for (const Lists* cells : {&shells.cells, &elements_.beams}) {
    for (Index cell = 0; cell < cells->size(); ++cell)
      found.places.push_back(positions[(*cells)[cell][0]]);
  }
  return found;
}

}  // namespace rbfmesh
