#include "Core/methods/optimum_derivative.h"

#include <cmath>

#include "Core/derivative/arguments.h"
#include "Core/derivative/shape_slopes.h"
#include "Core/energy/dictated_shape.h"
#include "Core/energy/newton.h"

namespace rbfmesh {
namespace {

constexpr double kTolerance = 1e-11;
constexpr int kMostIterations = 3000;

class OptimumDerivative {
 public:
  OptimumDerivative(Tape& tape, const Problem& problem, const Optimum& optimum,
                    const WarpDerivative& warp)
      : tape_(tape),
        problem_(problem),
        domain_(problem.domain),
        map_(problem.placement.map()),
        optimum_(optimum),
        tether_(optimum.tether),
        warp_(warp),
        energy_(
            std::make_shared<MeshEnergy>(domain_, problem.placement, tether_, optimum.sampling)),
        unknowns_(energy_->unknowns()),
        cells_(domain_.mesh().cell_count()),
        attainable_(tape.zero(1)) {
    energy_->set_model(optimum.model);
    Points gradient;
    energy_->evaluate(optimum.state, gradient);
    energy_->update_preconditioner(1, optimum.iterations);
    if (problem.reference == Reference::Rest)
      tape.add(attainable_, warp.points(),
               attainable_shape_slopes(domain_, map_, tether_.warp, problem.good_shape));
  }

  Variation points() const {
    const std::shared_ptr<const MeshEnergy> energy = energy_;
    const Variation carried = carried_points();
    const Index nodes = count(unknowns_.movable());
    const auto product = [energy](const Points& moves) { return energy->node_products(moves, 1); };
    const Variation forces = tape_.map(nodes, at_nodes(carried), LinearMap{product, product});
    const Variation moves = at_nodes(warp_.points());
    tape_.add(forces, tape_.join({moves, cell_parameters()}),
              LinearMap{[energy](const Points& x) { return energy->parameter_forces(x); },
                        [energy](const Points& y) { return energy->parameter_gradients(y); }});
    add_spring_forces(forces, moves);

    const auto respond = [energy](Points on_nodes) {
      const LinearSolve solve =
          newton_step(*energy, energy->unknowns().reduce(on_nodes), 1, kTolerance, kMostIterations);
      if (!solve.is_definite || solve.iterations == kMostIterations) {
        refuse_derivative(
            "the optimised mesh is not at a strict minimum of its energy. Make the motion smaller, "
            "or set Optimization to Off.");
      }
      return energy->unknowns().expand(solve.solution);
    };
    std::vector<Index> places = unknowns_.node_points();
    places.resize(nodes, kNone);
    const Variation result = tape_.zero(carried.size);
    tape_.add(result, carried);
    tape_.scatter(result, tape_.map(nodes, forces, LinearMap{respond, respond}), std::move(places));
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
    const Variation anchors = tape_.keep(tape_.select(warp_.points(), places),
                                         [&](Index anchor) { return !moves[anchor]; });
    tape_.add(anchors, tape_.keep(warp_.placement().offsets(), [&](Index anchor) {
      return moves[anchor] && map_.slip_of(anchor) != nullptr;
    }));
    return tape_.replace(warp_.points(), warp_.placement().apply_ties(anchors), places);
  }

  Variation shape_limit(double value, double rate) const {
    if (value == optimum_.attainable) return attainable_;
    const Variation limit = tape_.zero(1);
    tape_.add(limit, warp_.concession(), rate);
    return limit;
  }

  Variation shapes(Reference reference, const Flags& chosen) const {
    return tape_.map(cells_, warp_.points(),
                     shape_slopes(domain_, tether_.warp, reference, chosen));
  }

  Variation cell_parameters() const {
    Flags is_used(cells_, 0), is_loosened(cells_, 0);
    for (const PieceBlock& block : unknowns_.samples().blocks) {
      for (const Index cell : block.cells) is_used[cell] = 1;
    }
    Couplings sizes, tethers, goods;
    const double growth = std::log(optimum_.model.layer_tether / kTether);
    for (Index cell = 0; cell < cells_; ++cell) {
      if (!is_used[cell]) continue;
      const Span<Index> nodes = domain_.mesh().cells[cell];
      const Vec3 centre = mean_of(tether_.warp, nodes);
      const double spread = cell_spread(domain_, tether_.warp, cell, optimum_.scale);
      for (const Index node : nodes)
        sizes.push_back({cell, node, by_gradient((tether_.warp[node] - centre) / spread)});
      goods.push_back({cell, 0, along(Vec3::UnitZ())});
      const double rate = WallLayers::depth_rate(tether_.depths[cell], optimum_.rest_shapes[cell]);
      is_loosened[cell] = rate != 0;
      if (rate != 0) tethers.push_back({cell, cell, along(growth * rate * Vec3::UnitY())});
    }
    const Variation parameters = tape_.map(cells_, warp_.points(), std::move(sizes));
    tape_.add(parameters, shapes(Reference::Rest, is_loosened), std::move(tethers));
    tape_.add(parameters, shape_limit(optimum_.model.good, -1), std::move(goods));
    return parameters;
  }

  /// A node's force is twice its spring times its offset from the warp.
  void add_spring_forces(Variation forces, Variation moves) const {
    const double growth = std::log(optimum_.model.layer_tether / kTether);
    Couplings by_move, by_scale, by_following, by_shape, by_onset;
    Flags is_source(cells_, 0);
    for (Index node = 0; node < count(energy_->springs()); ++node) {
      if (!unknowns_.movable()[node]) continue;
      const Index point = unknowns_.node_points()[node], anchor = map_.anchors.of_point[point];
      const Vec3 pull = 2 * optimum_.state.offsets[node],
                 per_spring = pull / std::pow(tether_.lengths[point], 2);
      if (const double spring = energy_->springs()[node]; spring > 0) {
        by_move.push_back({node, node, -2 * spring * Mat3::Identity()});
        by_scale.push_back({node, 0, along(-2 * spring / optimum_.scale * pull)});
      }
      if (const double following = tether_.following[point]; following > 0)
        by_following.push_back(
            {node, anchor, along(kTether * growth * std::exp(growth * following) * per_spring)});
      if (tether_.springs[point] == 0) continue;
      const Reach::Source& source = optimum_.sources[point];
      is_source[source.cell] = 1;
      by_shape.push_back({node, source.cell, along(-source.rate * per_spring)});
      by_onset.push_back({node, 0, along(source.rate * per_spring)});
    }
    tape_.add(forces, moves, std::move(by_move));
    tape_.add(forces, warp_.scale(), std::move(by_scale));
    tape_.add(forces, warp_.placement().following(), std::move(by_following));
    tape_.add(forces, shapes(problem_.reference, is_source), std::move(by_shape));
    tape_.add(forces, shape_limit(optimum_.onset, -kOnsetShare), std::move(by_onset));
  }

  Tape& tape_;
  const Problem& problem_;
  const Domain& domain_;
  const ConstraintMap& map_;
  const Optimum& optimum_;
  const Tether& tether_;
  const WarpDerivative& warp_;
  std::shared_ptr<MeshEnergy> energy_;
  const Unknowns& unknowns_;
  Index cells_;
  Variation attainable_;
};

}  // namespace

Variation optimum_derivative(Tape& tape, const Problem& problem, const Optimum& optimum,
                             const WarpDerivative& warp) {
  return OptimumDerivative(tape, problem, optimum, warp).points();
}

}  // namespace rbfmesh
