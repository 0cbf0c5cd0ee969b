#include "Core/methods/recorder.h"

#include <algorithm>
#include <cmath>

#include "Core/quality/inspector.h"
#include "Core/smoothing/two_ring.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

double bytes_of(const Iterate& iterate) {
  const Mesh* own = iterate.retessellated.get();
  const double cells = own != nullptr ? 24.0 * own->point_count() + 26.0 * own->cell_count() : 0;
  return 40.0 * count(iterate.points) + 8.0 * count(iterate.quality) + cells;
}

double count_inverted(const Partition& partition, const Flags& valid) {
  return partition.sum(parallel_sum(count(valid), [&](Index cell) {
    return partition.owns_cell(cell) && !valid[cell] ? 1.0 : 0.0;
  }));
}

}  // namespace

Summary summary_of(const Partition& partition, const std::vector<double>& quality) {
  struct Totals {
    double cells = 0, sum = 0, squares = 0, least = 1;
  };
  const auto of_cell = [&](Index cell) {
    const double q = quality[cell];
    return partition.owns_cell(cell) ? Totals{1, q, q * q, q} : Totals();
  };
  const Totals here =
      parallel_reduce(count(quality), Totals(), of_cell, [](const Totals& a, const Totals& b) {
        return Totals{a.cells + b.cells, a.sum + b.sum, a.squares + b.squares,
                      std::min(a.least, b.least)};
      });
  std::vector<double> sums{here.cells, here.sum, here.squares};
  partition.sum(sums);
  Summary summary;
  summary.quality_norm = std::sqrt(sums[2]);
  summary.mean_quality = sums[1] / std::max(sums[0], 1.0);
  summary.min_quality = partition.min(here.least);
  return summary;
}

Orientation required_orientation(const Domain& domain, const Iterate& iterate) {
  Orientation orientation = domain.orientation_at(iterate.points);
  if (iterate.retessellated) orientation.signs.assign(iterate.retessellated->cell_count(), 1);
  return orientation;
}

std::vector<double> shape_preservation(const Domain& domain, const Iterate& iterate,
                                       const Orientation& orientation) {
  if (!iterate.retessellated) return domain.ratios_at(iterate.points).worst;
  return mean_ratios(SampledMesh(*iterate.retessellated, Sampling::Report), domain.rest(),
                     iterate.points, orientation, Reference::Rest)
      .worst;
}

Recorder::Recorder(const Domain& domain, const AnchorSet& anchors, const Points& targets,
                   std::size_t memory)
    : domain_(domain),
      anchors_(anchors),
      targets_(targets),
      memory_left_(static_cast<double>(memory)) {}

Snapshot Recorder::measure(Points points, std::vector<double> epsilons,
                           std::shared_ptr<const Mesh> cells) const {
  Snapshot snapshot;
  snapshot.iterate.points = std::move(points);
  snapshot.iterate.shape_parameter = std::move(epsilons);
  snapshot.iterate.retessellated = cells;
  if (cells) snapshot.own_cells = std::make_shared<Connectivity>(std::move(cells));
  snapshot.orientation = required_orientation(domain_, snapshot.iterate);
  const Connectivity& used = cells_of(snapshot);
  snapshot.iterate.quality =
      cell_quality(*used.mesh, used.samples, snapshot.iterate.points, snapshot.orientation);
  snapshot.summary = summary_of(domain_.partition, snapshot.iterate.quality);
  return snapshot;
}

Snapshot Recorder::measure_moved(const Snapshot& from, Points points) const {
  Snapshot next =
      measure(std::move(points), from.iterate.shape_parameter, from.iterate.retessellated);
  next.iterate.cell_origins = from.iterate.cell_origins;
  certify(next);
  return next;
}

void Recorder::advance(Stage stage, Snapshot next, Snapshot& now) {
  if (!domain_.partition.any(next.iterate.points != now.iterate.points)) return;
  record(stage, next);
  now = std::move(next);
}

void Recorder::certify(Snapshot& snapshot) const {
  if (snapshot.validity.valid.empty()) {
    snapshot.validity = domain_.inspector->certify(*cells_of(snapshot).mesh,
                                                   snapshot.iterate.points, snapshot.orientation);
  }
  snapshot.summary.inverted_cells =
      static_cast<std::int64_t>(count_inverted(domain_.partition, snapshot.validity.valid));
}

void Recorder::record(Stage stage, Snapshot& snapshot) {
  certify(snapshot);
  if (const AttachedCells* attached = domain_.inspector->attached()) {
    const Flags valid = attached->certify(snapshot.iterate.points).validity.valid;
    snapshot.summary.inverted_cells += std::count(valid.begin(), valid.end(), 0);
  }
  snapshot.iterate.vertex_quality = vertex_quality(cells_of(snapshot), snapshot.iterate.quality);
  domain_.partition.synchronize(snapshot.iterate.vertex_quality);
  snapshot.summary.boundary_error =
      domain_.partition.max(parallel_max(count(targets_), 0, [&](Index k) {
        const Index point = anchors_.mesh_points[anchors_.of_given[k]];
        if (!excused_.empty() && excused_[anchors_.of_given[k]]) return 0.0;
        return point == kNone ? 0 : (snapshot.iterate.points[point] - targets_[k]).norm();
      }));
  memory_left_ -= domain_.partition.max(bytes_of(snapshot.iterate));
  const bool keep = iterations_.empty() || memory_left_ >= 0;
  snapshot.iteration = count(iterations_);
  iterations_.push_back(
      {stage, snapshot.summary, keep ? std::make_shared<Iterate>(snapshot.iterate) : nullptr});
}

void Recorder::finish(Snapshot snapshot, AdaptResult& result) {
  report_progress("Certifying", 0.95);
  const int iteration = snapshot.iteration;
  result.assessment.shape_preservation =
      snapshot.ratios ? snapshot.ratios->worst
                      : shape_preservation(domain_, snapshot.iterate, snapshot.orientation);
  result.assessment.validity = std::move(snapshot.validity);
  if (!iterations_[iteration].iterate)
    iterations_[iteration].iterate = std::make_shared<Iterate>(std::move(snapshot.iterate));
  result.best_iteration = iteration;
  result.history = std::move(iterations_);
}

}  // namespace rbfmesh
