#include "Core/optimizer/mesh_energy.h"

#include <cmath>

#include "Core/rbf/sites.h"

namespace rbfmesh {
namespace {

double spread_of(const Points& at, Span<Index> nodes) {
  const Vec3 centre = mean_of(at, nodes);
  double squares = 1e-300;
  for (const Index node : nodes) squares += (at[node] - centre).squaredNorm();
  return squares;
}

Flags movable_points(const Domain& domain, const std::vector<double>& springs) {
  Flags movable(springs.size());
  parallel_for(count(movable), [&](Index point) {
    movable[point] =
        std::isfinite(springs[point]) && !domain.connectivity.cells_of_point[point].empty();
  });
  return movable;
}

}  // namespace

double cell_spread(const Problem& problem, const Points& points, Index cell) {
  const Span<Index> nodes = problem.domain.mesh().cells[cell];
  return spread_of(points, nodes) +
         1e-6 * problem.scale * problem.scale * spread_of(problem.domain.rest(), nodes);
}

std::vector<double> cell_sizes(const Problem& problem, const Points& points) {
  const Domain& domain = problem.domain;
  std::vector<double> regular, sizes(domain.mesh().cell_count());
  for (const PieceBlock& block : domain.connectivity.samples.blocks) {
    const Points& nodes = block.table->regular_nodes;
    regular.push_back(problem.reference == Reference::Rest || nodes.empty()
                          ? 0
                          : spread_of(nodes, all_indices(count(nodes))));
  }
  parallel_for(count(sizes), [&](Index cell) {
    const double ideal = regular[domain.mesh().kinds[cell]];
    sizes[cell] =
        std::sqrt(cell_spread(problem, points, cell) /
                  (ideal > 0 ? ideal : spread_of(domain.rest(), domain.mesh().cells[cell])));
  });
  return sizes;
}

Start::Start(const Problem& problem, Points at, std::vector<double> spacings)
    : points(std::move(at)),
      orientation(problem.domain.orientation_at(points)),
      sizes(cell_sizes(problem, points)),
      depths(sizes.size()),
      lengths(std::move(spacings)),
      following(points.size(), 0) {
  for (double& length : lengths) length *= problem.scale;
}

void Start::hold_layers(const Problem& problem, const std::vector<double>& shapes,
                        double weight_of_stretch) {
  stretch_weight = weight_of_stretch;
  depths = problem.walls.depths(problem.domain.mesh(), shapes);
  const AnchorSet& anchors = problem.placement.map().anchors;
  for (Index anchor = 0; anchor < anchors.size(); ++anchor) {
    if (anchors.mesh_points[anchor] != kNone)
      following[anchors.mesh_points[anchor]] = problem.placement.following(anchor);
  }
}

MeshEnergy::MeshEnergy(const Problem& problem, const Start& start,
                       const std::vector<double>& springs, Sampling sampling)
    : problem_(problem),
      start_(start),
      springs_(springs),
      space_(problem.domain, problem.placement, start.points, start.orientation,
             movable_points(problem.domain, springs), sampling, start.lengths),
      cells_(problem.domain.partition, space_.samples(), space_.at_nodes(problem.domain.rest()),
             space_.at_nodes(start.points), start.orientation, problem.reference, start.sizes,
             space_.movable()) {}

double regularization_at(const Freedom& freedom, double depth) {
  const double plain = freedom.regularization;
  return depth > 0 ? plain * std::pow(freedom.layer_regularization / plain, depth) : plain;
}

std::shared_ptr<const DistortionTerm> MeshEnergy::distortion(
    double goal, const Freedom& freedom, const std::optional<EnergyModel>& model) const {
  std::vector<double> goals(start_.depths.size(), goal), weights(goals.size());
  for (const PieceBlock& block : cells_.blocks) {
    for (const Index cell : block.cells) {
      const bool is_spoilt = problem_.domain.is_reshaped(cell);
      if (is_spoilt) goals[cell] = std::max(goal, 1.0);
      weights[cell] = is_spoilt ? kTuning.fold_slack * freedom.regularization
                                : regularization_at(freedom, start_.depths[cell].value);
    }
  }
  EnergyModel usual;
  usual.stretch_weight = problem_.stretch_weight_against(problem_.reference);
  auto term = std::make_shared<DistortionTerm>(cells_, model.value_or(usual), std::move(goals),
                                               std::move(weights));
  if (goal < 1) term->assemble_regularization();
  return term;
}

std::shared_ptr<const SpringTerm> MeshEnergy::springs(const Freedom& freedom) const {
  std::vector<double> stiffnesses(space_.node_points().size());
  Flags owns(stiffnesses.size());
  parallel_for(count(owns), [&](Index node) {
    const Index point = space_.node_points()[node];
    const double spring = springs_[point] + regularization_at(freedom, start_.following[point]) -
                          freedom.regularization;
    stiffnesses[node] = space_.movable()[node] ? spring / std::pow(start_.lengths[point], 2) : 0;
    owns[node] = problem_.domain.partition.owns_point(point);
  });
  return std::make_shared<SpringTerm>(std::move(stiffnesses), std::move(owns));
}

std::shared_ptr<const LimitTerm> MeshEnergy::limits(const CellBounds& bounds) const {
  return std::make_shared<LimitTerm>(bounds, problem_.domain.partition, start_.points,
                                     start_.orientation, space_.node_points(), space_.movable());
}

Objective MeshEnergy::objective(EnergyTerms terms) {
  return {space_, Energy(problem_.domain.partition, std::move(terms))};
}

}  // namespace rbfmesh
