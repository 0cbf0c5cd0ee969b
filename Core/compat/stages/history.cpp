#include "Core/stages/history.h"

#include <algorithm>
#include <cmath>

#include "Core/methods/recorder.h"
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

Summary summarize(const Partition& partition, const std::vector<double>& quality) {
  return summary_of(partition, quality);
}

Orientation orientation_of(const Domain& domain, const Iterate& iterate) {
  return required_orientation(domain, iterate);
}

History::History(const Domain& domain, const Constraints& constraints, std::size_t memory)
    : domain_(domain), constraints_(constraints), memory_left_(static_cast<double>(memory)) {}

Step History::measure(Points points, std::vector<double> epsilons,
                      std::shared_ptr<const Mesh> cells) const {
  Step step;
  step.iterate.points = std::move(points);
  step.iterate.shape_parameter = std::move(epsilons);
  step.iterate.retessellated = cells;
  if (cells) step.own_cells = std::make_shared<Connectivity>(std::move(cells));
  step.orientation = orientation_of(domain_, step.iterate);
  const Connectivity& used = cells_of(step);
  step.iterate.quality =
      cell_quality(*used.mesh, used.samples, step.iterate.points, step.orientation);
  step.summary = summarize(domain_.partition, step.iterate.quality);
  return step;
}

void History::certify(Step& step) const {
  if (step.validity.valid.empty()) {
    step.validity = rbfmesh::certify(*cells_of(step).mesh, step.iterate.points, step.orientation);
  }
  step.summary.inverted_cells =
      static_cast<std::int64_t>(count_inverted(domain_.partition, step.validity.valid));
}

int History::record(Stage stage, Step& step) {
  certify(step);
  step.iterate.vertex_quality = vertex_quality(cells_of(step), step.iterate.quality);
  domain_.partition.synchronize(step.iterate.vertex_quality);
  step.summary.boundary_error =
      domain_.partition.max(parallel_max(count(constraints_.given), 0, [&](Index k) {
        const Index held = constraints_.given[k], point = constraints_.held.mesh_points[held];
        return point == kNone ? 0
                              : (step.iterate.points[point] - constraints_.targets[held]).norm();
      }));
  memory_left_ -= domain_.partition.max(bytes_of(step.iterate));
  const bool keep = iterations_.empty() || memory_left_ >= 0;
  iterations_.push_back(
      {stage, step.summary, keep ? std::make_shared<Iterate>(step.iterate) : nullptr});
  return count(iterations_) - 1;
}

void History::finish(int iteration, Step step, AdaptResult& result) {
  result.assessment.shape_preservation =
      step.ratios ? step.ratios->worst
                  : mean_ratios(cells_of(step).samples, domain_.rest(), step.iterate.points,
                                step.orientation, Reference::Rest)
                        .worst;
  result.assessment.validity = std::move(step.validity);
  if (!iterations_[iteration].iterate)
    iterations_[iteration].iterate = std::make_shared<Iterate>(std::move(step.iterate));
  result.best_iteration = iteration;
  result.history = std::move(iterations_);
}

}  // namespace rbfmesh
