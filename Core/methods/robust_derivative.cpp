#include "Core/methods/robust_derivative.h"

#include "Core/derivative/arguments.h"
#include "Core/methods/optimum_derivative.h"

namespace rbfmesh {

RobustDerivative::RobustDerivative(const Domain& domain, const Warp& warp, Placement released,
                                   Warp::Interpolation interpolation, const AdaptOptions& options)
    : domain_(domain),
      warp_(warp),
      placement_(std::move(released)),
      interpolation_(std::move(interpolation)),
      reference_(options.optimization == Optimization::IdealShape ? Reference::Regular
                                                                  : Reference::Rest),
      good_shape_(options.good_shape) {}

Problem RobustDerivative::problem() const {
  return {domain_, placement_, warp_, reference_, good_shape_, interpolation_.concession()};
}

const RobustDerivative::Graph& RobustDerivative::graph() {
  if (graph_) return *graph_;
  report_progress("Differentiating", 0.1);
  const std::optional<Vec3> normal = domain_.orientation_at(interpolation_.points).plane_normal;
  if (domain_.dimension == 2 && !normal && (optimum || domain_.orientation.plane_normal))
    refuse_derivative(domain_.orientation.plane_normal
                          ? "the planar mesh leaves its plane. Keep the targets in one plane."
                          : "the optimiser moved points along a shell. Set Optimization to Off.");
  if (optimum && domain_.count_cells([&](Index cell) { return domain_.is_reshaped(cell); }) > 0)
    refuse_derivative("the optimiser mended folds of the input. Apply Mesh Repair first.");

  Graph made{};
  made.targets = made.tape.zero(count(placement_.map().anchors.of_given));
  Variation targets = made.targets;
  if (normal) {
    const Mat3 plane = without_rounding(Mat3::Identity() - *normal * normal->transpose());
    Couplings within;
    for (Index k = 0; k < targets.size; ++k) within.push_back({k, k, plane});
    targets = made.tape.map(targets.size, targets, std::move(within));
  }
  const WarpDerivative warp(made.tape, warp_, interpolation_, targets);
  made.points = optimum ? optimum_derivative(made.tape, problem(), *optimum, warp) : warp.points();
  return graph_.emplace(std::move(made));
}

Points RobustDerivative::jvp(Points target_changes) {
  const Graph& made = graph();
  return made.tape.forward(made.targets, std::move(target_changes), made.points);
}

Points RobustDerivative::vjp(Points point_weights) {
  const Graph& made = graph();
  return made.tape.backward(made.points, std::move(point_weights), made.targets);
}

}  // namespace rbfmesh
