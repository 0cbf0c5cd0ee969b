#include "Core/optimizer/coarse_level.h"

#include <Eigen/Geometry>
#include <cmath>

#include "Core/energy/distortion_term.h"
#include "Core/energy/parameter_forces.h"
#include "Core/optimizer/smooth_minimum.h"
#include "Core/optimizer/spline_space.h"
#include "Core/optimizer/tuning.h"
#include "Core/rbf/sites.h"
#include "Core/support/infinity.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

/// So many unit simplices, with no node in common.
Mesh unit_simplices(Index size, int dimension) {
  Mesh mesh;
  mesh.elements = {Element::linear(dimension == 2 ? Shape::Triangle : Shape::Tetrahedron)};
  mesh.kinds.assign(size, 0);
  for (Index s = 0; s < size; ++s) {
    for (int k = 0; k <= dimension; ++k) {
      mesh.cells.values.push_back(count(mesh.points));
      mesh.points.push_back(k == 0 ? Vec3(Vec3::Zero()) : Vec3(Vec3::Unit(k - 1)));
    }
    mesh.cells.offsets.push_back(count(mesh.points));
  }
  return mesh;
}

/// Collective. The nodes of each sample's simplex, for the mesh at `points`.
Points simplex_nodes(const Domain& domain, const CoarseSpace& space, const Points& points) {
  const int d = space.dimension();
  std::vector<double> sums(std::size_t{3} * space.sample_count() * (d + 1), 0);
  for (const auto& [sample, point, node, slope] : space.stencils) {
    for (int k = 0; k < d; ++k)
      Vec3::Map(&sums[std::size_t{3} * (sample * (d + 1) + k + 1)]) +=
          slope[k] * (points[node] - points[point]);
  }
  domain.partition.sum(sums);
  return parallel_points(count(sums) / 3,
                         [&](Index k) -> Vec3 { return Vec3::Map(&sums[std::size_t{3} * k]); });
}

/// The mean normal of triangles, and the greatest sine of the angle at which one leaves that plane.
std::pair<Vec3, double> plane_of(const Points& nodes) {
  Vec3 normal = Vec3::Zero();
  for (std::size_t k = 0; k < nodes.size(); k += 3) normal += nodes[k + 1].cross(nodes[k + 2]);
  normal.normalize();
  double tilt = normal.isZero(0) ? 1 : 0;
  for (std::size_t k = 0; k < nodes.size(); k += 3) {
    tilt = std::max(tilt, std::hypot(normal.dot(nodes[k + 1]), normal.dot(nodes[k + 2])) /
                              (std::hypot(nodes[k + 1].norm(), nodes[k + 2].norm()) + 1e-300));
  }
  return {normal, tilt};
}

std::vector<double> simplex_sizes(const Points& nodes, int dimension) {
  std::vector<double> sizes(nodes.size() / (dimension + 1), 1e-24);
  for (std::size_t k = 0; k < nodes.size(); ++k)
    sizes[k / (dimension + 1)] += nodes[k].squaredNorm() / dimension;
  for (double& size : sizes) size = std::sqrt(size);
  return sizes;
}

}  // namespace

struct CoarseLevel::Model {
  Model(const CoarseSpace& coarse, const Mesh& units, const Points& nodes,
        const std::optional<Vec3>& normal, double stretch_weight)
      : samples(units, Sampling::Coarse),
        orientation{std::vector<std::int8_t>(units.cell_count(), 1), normal, {}},
        sizes(simplex_sizes(nodes, coarse.dimension())),
        movable(nodes.size(), 1),
        cells(serial, samples, units.points, nodes, orientation, Reference::Rest, sizes, movable),
        space(coarse, sizes, normal),
        shape_slopes(nodes.size()) {
    EnergyModel model;
    model.epsilon = kTuning.coarse_epsilon;
    model.stretch_weight = stretch_weight;
    model.full_relief = kTuning.coarse_full_relief;
    model.simplices_have_axes = true;
    std::vector<double> shapes(sizes.size());
    shape_gradients(samples.blocks[0], 0, count(shapes),
                    {cells.start(), space.origin().offsets, sizes, sizes, sizes, model},
                    shapes.data(), shape_slopes.data());
    for (Index k = 0; k < count(shape_slopes); ++k) {
      if (shapes[k / (coarse.dimension() + 1)] <= 0) shape_slopes[k].setZero();
    }
    for (double& shape : shapes) shape = std::max(shape, 0.0);
    worst = SmoothMinimum::of(shapes, kTuning.smoothing, kInfinity);
    for (double& shape : shapes) shape = -shape;
    negated_best = SmoothMinimum::of(shapes, kTuning.smoothing, kInfinity);
    spread = -negated_best.value - worst.value;
    const double goal = -negated_best.value - kTuning.coarse_aim * spread;
    regularization = kTuning.coarse_regularization + kTuning.coarse_growth * spread * spread;
    term = std::make_shared<DistortionTerm>(cells, model, std::vector(sizes.size(), goal),
                                            std::vector(sizes.size(), regularization));
    objective.emplace(space, Energy(serial, {term}));
  }

  /// Those of parameter_forces.h, for a change of the simplices' nodes.
  Variation parameters(Tape& tape, Variation nodes) const {
    const Index size = count(sizes), n = nodes.size / size;
    const Points& start = cells.start().current;
    Couplings of_shapes, of_sizes, by_best, by_worst;
    for (Index k = 0; k < nodes.size; ++k) {
      of_shapes.push_back({k / n, k, by_gradient(shape_slopes[k])});
      of_sizes.push_back({k / n, k, by_gradient(start[k] / ((n - 1) * std::pow(sizes[k / n], 2)))});
    }
    const double rate = 2 * kTuning.coarse_growth * spread / regularization;
    for (Index s = 0; s < size; ++s) {
      by_best.push_back({s, 0, along(Vec3(0, rate, 1 - kTuning.coarse_aim))});
      by_worst.push_back({s, 0, along(Vec3(0, -rate, kTuning.coarse_aim))});
    }
    const Variation shapes = tape.map(size, nodes, std::move(of_shapes));
    const Variation result = tape.map(size, nodes, std::move(of_sizes));
    tape.add(result, tape.map(1, shapes, negated_best.slopes()), std::move(by_best));
    tape.add(result, tape.map(1, shapes, worst.slopes()), std::move(by_worst));
    return result;
  }

  Partition serial;
  SampledMesh samples;
  Orientation orientation;
  std::vector<double> sizes;
  Flags movable;
  MeasuredCells cells;
  SplineSpace space;
  Points shape_slopes;  // of each simplex, by each of its nodes
  SmoothMinimum worst, negated_best;
  double spread, regularization;
  std::shared_ptr<const DistortionTerm> term;
  std::optional<Objective> objective;
};

CoarseLevel::CoarseLevel(const Domain& domain, const CoarseSpace& space, const Points& points,
                         double stretch_weight, const Points& guess, const Budget& budget)
    : space_(&space) {
  const Points nodes = simplex_nodes(domain, space, points);
  std::optional<Vec3> normal;
  if (space.dimension() == 2) {
    const auto [mean, tilt] = plane_of(nodes);
    normal = mean;
    fade_ = smooth_step(1 - tilt / kTuning.most_tilt);
    if (fade_ == 0) return;
  }
  model_ = std::make_shared<Model>(space, unit_simplices(space.sample_count(), space.dimension()),
                                   nodes, normal, stretch_weight);
  state_ = model_->space.origin();
  if (!guess.empty()) try_guess(*model_->objective, state_, guess);
  budget.spent.unknowns = space.free_count();
  converged_ =
      minimize(*model_->objective, state_, {kTuning.most_steps, kTuning.converged_step}, budget)
          .converged;
}

bool CoarseLevel::is_idle() const {
  return std::all_of(moves().begin(), moves().end(), [](const Vec3& v) { return v.isZero(0); });
}

ThinPlate CoarseLevel::field() const {
  return space_->solver.fit(add_scaled(zero_points(count(space_->sites)), moves(), fade_));
}

Variation CoarseLevel::differentiate(Tape& tape, Variation points) const {
  const int d = space_->dimension();
  Couplings stencils;
  for (const auto& [sample, point, node, slope] : space_->stencils) {
    for (int k = 0; k < d; ++k) {
      stencils.push_back({sample * (d + 1) + k + 1, node, slope[k] * Mat3::Identity()});
      stencils.push_back({sample * (d + 1) + k + 1, point, -slope[k] * Mat3::Identity()});
    }
  }
  const Variation nodes = tape.map(count(state_.offsets), points, std::move(stencils));
  const Variation forces =
      model_->term->differentiate(tape, state_.offsets, nodes, model_->parameters(tape, nodes));
  model_->objective->update_preconditioner({}, kTuning.usual_iterations);
  const Variation steps =
      model_->objective->differentiate(tape, space_->free_count(), nodes, forces);
  const Variation at_sites = tape.zero(count(space_->sites));
  tape.scatter(at_sites, steps, all_indices(steps.size));
  return at_sites;
}

}  // namespace rbfmesh
