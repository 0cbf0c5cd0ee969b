#include "Core/energy/mesh_energy.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "Core/energy/assembly.h"
#include "Core/energy/parameter_forces.h"

namespace rbfmesh {
namespace {

/// The warp keeps the folds of the input, so the cells that mend them are held to it less.
constexpr double kSlack = 1e-3;

Flags movable_points(const Domain& domain, const Tether& tether) {
  Flags movable(tether.springs.size());
  parallel_for(count(movable), [&](Index point) {
    movable[point] =
        std::isfinite(tether.springs[point]) && !domain.connectivity.cells_of_point[point].empty();
  });
  return movable;
}

PieceValue join(const PieceValue& a, const PieceValue& b) {
  return {a.energy + b.energy, std::min(a.least_determinant, b.least_determinant),
          a.inverted + b.inverted};
}

}  // namespace

MeshEnergy::MeshEnergy(const Domain& domain, const Placement& placement, const Tether& tether,
                       Sampling sampling)
    : domain_(domain),
      tether_(tether),
      unknowns_(domain, placement, tether.warp, tether.orientation, movable_points(domain, tether),
                sampling),
      rest_(unknowns_.at_nodes(domain.rest())),
      warp_(unknowns_.at_nodes(tether.warp)),
      tethers_(domain.mesh().cell_count()),
      springs_(unknowns_.node_points().size()),
      pass_work_(unknowns_.samples().work(domain.partition)) {
  Lists node_of_force;
  for (const PieceBlock& block : unknowns_.samples().blocks)
    node_of_force.values.insert(node_of_force.values.end(), block.nodes.begin(), block.nodes.end());
  node_of_force.offsets.resize(node_of_force.values.size() + 1);
  std::iota(node_of_force.offsets.begin(), node_of_force.offsets.end(), 0);
  forces_of_node_ = transpose(node_of_force, count(rest_));
  forces_.resize(node_of_force.size());
}

void MeshEnergy::set_model(const EnergyModel& model) {
  model_ = model;
  const auto stiffness = [&](double depth) {
    return depth > 0 ? kTether * std::pow(model.layer_tether / kTether, depth) : kTether;
  };
  parallel_for(count(tethers_), [&](Index cell) {
    tethers_[cell] = domain_.is_reshaped(cell) ? kSlack * kTether : stiffness(tether_.depths[cell]);
  });
  parallel_for(count(springs_), [&](Index node) {
    const Index point = unknowns_.node_points()[node];
    const double spring = tether_.springs[point] + stiffness(tether_.following[point]) - kTether;
    springs_[node] = unknowns_.movable()[node] ? spring / std::pow(tether_.lengths[point], 2) : 0;
  });
}

PieceState MeshEnergy::piece_state(const Points& offsets) const {
  return {{rest_, warp_, tether_.orientation, tether_.reference},
          offsets,
          tether_.sizes,
          tethers_,
          model_};
}

Points MeshEnergy::sum_forces(const Points& moves) const {
  Points sums(rest_.size());
  const auto add = [&](Index node) {
    Vec3 sum = (node < count(springs_) ? 2 * springs_[node] : 0) * moves[node];
    for (const Index k : forces_of_node_[node]) sum += forces_[k];
    sums[node] = sum;
  };
  parallel_for(count(sums), add, 1024);
  ++passes_;
  return sums;
}

PieceValue MeshEnergy::evaluate(const State& state, Points& gradient) {
  const Partition& partition = domain_.partition;
  const PieceState pieces = piece_state(state.offsets);
  PieceValue total{parallel_sum(count(springs_), [&](Index node) {
    return partition.owns_point(unknowns_.node_points()[node])
               ? springs_[node] * state.offsets[node].squaredNorm()
               : 0;
  })};
  Vec3* forces = forces_.data();
  for (const PieceBlock& block : unknowns_.samples().blocks) {
    const Index grain = piece_grain(block);
    const std::size_t n = block.table->node_count;
    const auto run = [&](Index chunk) {
      const Index begin = chunk * grain, end = std::min(begin + grain, block.size());
      std::vector<PieceValue> values(end - begin);
      piece_values(block, begin, end, pieces, unknowns_.movable(), values.data(),
                   forces + begin * n);
      PieceValue sum;
      for (Index piece = begin; piece < end; ++piece) {
        if (partition.owns_cell(block.cells[piece])) sum = join(sum, values[piece - begin]);
      }
      return sum;
    };
    total = join(total,
                 parallel_reduce((block.size() + grain - 1) / grain, PieceValue(), run, join, 1));
    forces += block.nodes.size();
  }
  const std::vector<PieceValue> of_ranks = all_gather(partition.ranks(), std::vector{total});
  total = std::accumulate(of_ranks.begin(), of_ranks.end(), PieceValue(), join);
  if (!std::isfinite(total.energy)) {
    ++passes_;
    return {std::numeric_limits<double>::infinity(), total.least_determinant, total.inverted};
  }
  offsets_ = state.offsets;
  unknowns_.linearize(state);
  Points sums = sum_forces(offsets_);
  gradient = unknowns_.reduce(sums);
  curvatures_ = unknowns_.curvatures(state, sums);
  return total;
}

template <class Fill>
void MeshEnergy::fill_forces(const Fill& fill) const {
  const PieceState pieces = piece_state(offsets_);
  Vec3* forces = forces_.data();
  for (const PieceBlock& block : unknowns_.samples().blocks) {
    const std::size_t n = block.table->node_count;
    parallel_chunks(block.size(), piece_grain(block), [&](Index begin, Index end) {
      fill(block, begin, end, pieces, forces + begin * n);
    });
    forces += block.nodes.size();
  }
}

Points MeshEnergy::node_products(const Points& moves, double exactness) const {
  fill_forces(
      [&](const PieceBlock& block, Index begin, Index end, const PieceState& pieces, Vec3* forces) {
        piece_products(block, begin, end, pieces, exactness, moves, forces);
      });
  return sum_forces(moves);
}

Points MeshEnergy::response(const Points& moves, double exactness) const {
  Points sums = node_products(moves, exactness);
  return unknowns_.reduce(sums);
}

Points MeshEnergy::parameter_forces(const Points& changes) const {
  const Points of_cells(changes.begin() + count(rest_), changes.end());
  fill_forces(
      [&](const PieceBlock& block, Index begin, Index end, const PieceState& pieces, Vec3* forces) {
        rbfmesh::parameter_forces(block, begin, end, pieces, changes, of_cells, forces);
      });
  return sum_forces(zero_points(count(rest_)));
}

Points MeshEnergy::parameter_gradients(const Points& weights) const {
  const std::vector<PieceBlock>& blocks = unknowns_.samples().blocks;
  std::vector<Points> of_pieces;
  of_pieces.reserve(blocks.size());
  for (const PieceBlock& block : blocks) of_pieces.emplace_back(block.size());
  fill_forces(
      [&](const PieceBlock& block, Index begin, Index end, const PieceState& pieces, Vec3* forces) {
        rbfmesh::parameter_gradients(block, begin, end, pieces, weights, forces,
                                     &of_pieces[&block - blocks.data()][begin]);
      });
  Points sums = sum_forces(zero_points(count(rest_)));
  sums.resize(rest_.size() + tethers_.size(), Vec3::Zero());
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    for (Index piece = 0; piece < blocks[b].size(); ++piece)
      sums[rest_.size() + blocks[b].cells[piece]] += of_pieces[b][piece];
  }
  return sums;
}

Points MeshEnergy::times(const Points& steps, double exactness) const {
  Points product = response(unknowns_.expand(steps), exactness);
  parallel_for(count(curvatures_),
               [&](Index k) { product[k] += exactness * (curvatures_[k] * steps[k]); });
  return product;
}

void MeshEnergy::update_preconditioner(double exactness, int iterations) {
  effort_ = std::max(effort_, iterations / 15.0);
  if (pattern_.size() == 0) pattern_ = coupling_pattern(unknowns_);
  const auto update = [&](double share, double shift) {
    preconditioner_.clear();
    return preconditioner_.update(
        assemble_hessian(unknowns_, pattern_, piece_state(offsets_), springs_, share, shift),
        effort_);
  };
  passes_ += 10;
  if (exactness > 0 && update(exactness, 0)) return;
  // Couplings that differ by 1e14 leave the matrix indefinite by rounding; a shift mends that.
  for (double shift = 1e-15; !update(0, shift) && shift < 1;) shift *= 1e3;
}

Points MeshEnergy::precondition(const Points& gradient) const {
  Points side = gradient;
  side.resize(pattern_.size(), Vec3::Zero());
  Points result = preconditioner_.solve(side);
  result.resize(gradient.size());
  parallel_for(count(result), [&](Index k) {
    if (const Mat3* projector = unknowns_.projector(k)) result[k] = *projector * result[k];
  });
  unknowns_.add_copies(result);
  return result;
}

double MeshEnergy::stride(const Points& steps) const {
  const Points moves = unknowns_.expand(steps);
  return domain_.partition.max(parallel_max(count(springs_), 0, [&](Index node) {
    return moves[node].norm() / tether_.lengths[unknowns_.node_points()[node]];
  }));
}

}  // namespace rbfmesh
