#include "Core/optimizer/mesh_minimum.h"

#include <cmath>

#include "Core/derivative/shape_slopes.h"

namespace rbfmesh {
namespace {

/// What the tape needs of a minimum.
struct LinearizedMinimum {
  LinearizedMinimum(const Problem& problem, const MeshMinimum& minimum)
      : energy(problem, minimum.start, minimum.active.springs(), minimum.sampling),
        distortion(energy.distortion(minimum.goal, minimum.freedom)),
        springs(energy.springs(minimum.freedom)),
        limits(minimum.bounds != nullptr ? energy.limits(*minimum.bounds) : nullptr),
        objective(energy.objective(limits ? EnergyTerms{distortion, springs, limits}
                                          : EnergyTerms{distortion, springs})) {
    Points gradient;
    objective.evaluate(minimum.state, gradient);
    objective.update_preconditioner({}, minimum.iterations);
  }

  MeshEnergy energy;
  std::shared_ptr<const DistortionTerm> distortion;
  std::shared_ptr<const SpringTerm> springs;
  std::shared_ptr<const LimitTerm> limits;
  Objective objective;
};

class MinimumDerivative {
 public:
  MinimumDerivative(Tape& tape, const Problem& problem, const MeshMinimum& minimum,
                    const MeshMinimum::Changes& changes)
      : tape_(tape),
        problem_(problem),
        map_(problem.placement.map()),
        minimum_(minimum),
        start_(minimum.start),
        changes_(changes),
        at_(std::make_shared<LinearizedMinimum>(problem, minimum)),
        unknowns_(at_->energy.space()),
        layer_growth_(
            std::log(minimum.freedom.layer_regularization / minimum.freedom.regularization)) {}

  Variation points() const {
    const Variation carried = carried_points(), moves = at_nodes(changes_.start);
    const Variation forces =
        at_->distortion->differentiate(tape_, minimum_.state.offsets, moves, cell_parameters());
    add_spring_forces(forces, moves);
    if (at_->limits)
      tape_.add(forces, at_->limits->differentiate(tape_, minimum_.state.offsets, carried));
    const Variation steps =
        at_->objective.differentiate(tape_, unknowns_.size(), at_nodes(carried), forces);
    // These two keep alive what the other maps refer to.
    const LinearMap expand{[at = at_](const Points& x) { return at->energy.space().expand(x); },
                           [at = at_](Points y) { return at->energy.space().reduce(y); }};
    std::vector<Index> places = unknowns_.node_points();
    places.resize(moves.size, kNone);
    const Variation result = tape_.zero(carried.size);
    tape_.add(result, carried);
    tape_.scatter(result, tape_.map(moves.size, steps, expand), std::move(places));
    return result;
  }

 private:
  Variation at_nodes(Variation points) const {
    const SampledMesh& samples = unknowns_.samples();
    std::vector<Index> chosen = unknowns_.node_points();
    Couplings means;
    for (Index c = 0; c < samples.centres.size(); ++c) {
      for (const Index node : samples.centres[c])
        means.push_back({count(chosen), node, Mat3::Identity() / count(samples.centres[c])});
      chosen.push_back(kNone);
    }
    return tape_.in_turn(tape_.select(points, std::move(chosen)), std::move(means));
  }

  /// How the points move while the unknowns do not. An anchor that slides goes with its surface.
  Variation carried_points() const {
    const std::vector<Index>& places = map_.anchors.mesh_points;
    Flags moves(places.size(), 0);
    for (Index node = 0; node < count(unknowns_.node_points()); ++node) {
      const Index anchor = map_.anchors.of_point[unknowns_.node_points()[node]];
      if (anchor != kNone) moves[anchor] = unknowns_.movable()[node];
    }
    const Variation anchors = tape_.keep(tape_.select(changes_.start, places),
                                         [&](Index anchor) { return !moves[anchor]; });
    tape_.add(anchors, tape_.keep(changes_.warp.placement().offsets(), [&](Index anchor) {
      return moves[anchor] && map_.slip_of(anchor) != nullptr;
    }));
    return tape_.replace(changes_.start, changes_.warp.placement().apply_ties(anchors), places);
  }

  Variation cell_parameters() const {
    const Domain& domain = problem_.domain;
    const Index cells = domain.mesh().cell_count();
    Flags is_used(cells, 0), is_loosened(cells, 0);
    for (const PieceBlock& block : unknowns_.samples().blocks) {
      for (const Index cell : block.cells) is_used[cell] = 1;
    }
    Couplings sizes, by_shape, by_turn, goals;
    for (Index cell = 0; cell < cells; ++cell) {
      if (!is_used[cell]) continue;
      const Span<Index> nodes = domain.mesh().cells[cell];
      const Vec3 centre = mean_of(start_.points, nodes);
      const double spread = cell_spread(problem_, start_.points, cell);
      for (const Index node : nodes)
        sizes.push_back({cell, node, by_gradient((start_.points[node] - centre) / spread)});
      goals.push_back({cell, 0, along(Vec3::UnitZ())});
      const WallDepth& depth = start_.depths[cell];
      const Mat3 by_depth = along(layer_growth_ * Vec3::UnitY());
      is_loosened[cell] = depth.by_shape != 0;
      if (depth.by_shape != 0) by_shape.push_back({cell, cell, depth.by_shape * by_depth});
      if (depth.by_turn != 0) by_turn.push_back({cell, 0, depth.by_turn * by_depth});
    }
    const Variation shapes = tape_.map(
        cells, changes_.start,
        shape_slopes(domain, start_.points, Reference::Rest, is_loosened, start_.stretch_weight));
    const Variation parameters = tape_.map(cells, changes_.start, std::move(sizes));
    tape_.add(parameters, shapes, std::move(by_shape));
    tape_.add(parameters, changes_.warp.turn_share(), std::move(by_turn));
    tape_.add(parameters, changes_.goal, std::move(goals));
    return parameters;
  }

  /// A node's force is twice its stiffness times its offset from the start.
  void add_spring_forces(Variation forces, Variation moves) const {
    const std::vector<double>& stiffnesses = at_->springs->stiffnesses();
    Couplings by_move, by_scale, by_following, by_spring;
    for (Index node = 0; node < count(stiffnesses); ++node) {
      if (!(stiffnesses[node] > 0)) continue;
      const Index point = unknowns_.node_points()[node];
      const Vec3 pull = 2 * minimum_.state.offsets[node],
                 per_spring = pull / std::pow(start_.lengths[point], 2);
      by_move.push_back({node, node, -2 * stiffnesses[node] * Mat3::Identity()});
      by_scale.push_back({node, 0, along(-2 * stiffnesses[node] / problem_.scale * pull)});
      by_spring.push_back({node, point, along(per_spring)});
      if (const double following = start_.following[point]; following > 0) {
        const double rate = layer_growth_ * regularization_at(minimum_.freedom, following);
        by_following.push_back({node, map_.anchors.of_point[point], along(rate * per_spring)});
      }
    }
    tape_.add(forces, moves, std::move(by_move));
    tape_.add(forces, changes_.warp.scale(), std::move(by_scale));
    tape_.add(forces, changes_.warp.placement().following(), std::move(by_following));
    tape_.add(forces,
              minimum_.active.differentiate(tape_, changes_.start,
                                            at_->limits ? tape_.zero(1) : changes_.goal),
              std::move(by_spring));
  }

  Tape& tape_;
  const Problem& problem_;
  const ConstraintMap& map_;
  const MeshMinimum& minimum_;
  const Start& start_;
  const MeshMinimum::Changes& changes_;
  std::shared_ptr<LinearizedMinimum> at_;
  const Unknowns& unknowns_;
  double layer_growth_;  // of the regularisation's logarithm, with the depth
};

}  // namespace

Variation MeshMinimum::differentiate(Tape& tape, const Problem& problem,
                                     const Changes& changes) const {
  return MinimumDerivative(tape, problem, *this, changes).points();
}

}  // namespace rbfmesh
