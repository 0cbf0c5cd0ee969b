#include "Core/energy/distortion_term.h"

#include <numeric>

#include "Core/energy/parameter_forces.h"

namespace rbfmesh {

MeasuredCells::MeasuredCells(const Partition& share, const SampledMesh& samples, Points rest,
                             Points start, const Orientation& orientation, Reference reference,
                             const std::vector<double>& cell_sizes, const Flags& may_move)
    : partition(share),
      blocks(samples.blocks),
      sizes(cell_sizes),
      movable(may_move),
      rest_(std::move(rest)),
      start_(std::move(start)),
      orientation_(orientation),
      reference_(reference) {
  Lists node_of_force;
  for (const PieceBlock& block : blocks) {
    node_of_force.values.insert(node_of_force.values.end(), block.nodes.begin(), block.nodes.end());
    first_pieces_.push_back(first_pieces_.back() + block.size());
  }
  node_of_force.offsets.resize(node_of_force.values.size() + 1);
  std::iota(node_of_force.offsets.begin(), node_of_force.offsets.end(), 0);
  forces_of_node_ = transpose(node_of_force, count(rest_));
  forces_.resize(node_of_force.size());
}

void MeasuredCells::add_forces(const Fill& fill, Points& sums) const {
  Vec3* forces = forces_.data();
  for (const PieceBlock& block : blocks) {
    const std::size_t n = block.table->node_count;
    parallel_chunks(block.size(), piece_grain(block),
                    [&](Index begin, Index end) { fill(block, begin, end, forces + begin * n); });
    forces += block.nodes.size();
  }
  const auto add = [&](Index node) {
    Vec3 sum = sums[node];
    for (const Index k : forces_of_node_[node]) sum += forces_[k];
    sums[node] = sum;
  };
  parallel_for(forces_of_node_.size(), add, 1024);
}

void DistortionTerm::assemble_regularization() {
  const Points no_offsets;
  matrix_.emplace(cells_.blocks, count(cells_.movable), state_at(no_offsets));
}

PieceState DistortionTerm::hessian_state_at(const Points& offsets) const {
  return {cells_.start(), offsets, cells_.sizes, matrix_ ? matrix_->left_out() : regularizations_,
          goals_,         model_};
}

EnergyValue DistortionTerm::add_gradient(const Points& offsets, Points& forces,
                                         Flags& active) const {
  const PieceState state = state_at(offsets);
  active.resize(cells_.piece_count());
  std::vector<std::vector<EnergyValue>> of_runs;
  of_runs.reserve(cells_.blocks.size());
  for (const PieceBlock& block : cells_.blocks)
    of_runs.emplace_back(block.size() / piece_grain(block) + 1);
  const auto fill = [&](const PieceBlock& block, Index begin, Index end, Vec3* out) {
    std::vector<EnergyValue> values(end - begin);
    std::uint8_t* is_active = &active[cells_.first_piece(block)];
    piece_values(block, begin, end, state, cells_.movable, values.data(), out, is_active + begin);
    EnergyValue sum;
    for (Index piece = begin; piece < end; ++piece) {
      is_active[piece] |= !matrix_ || matrix_->left_out()[block.cells[piece]] > 0;
      if (cells_.partition.owns_cell(block.cells[piece])) sum = sum + values[piece - begin];
    }
    of_runs[&block - cells_.blocks.data()][begin / piece_grain(block)] = sum;
  };
  cells_.add_forces(fill, forces);
  EnergyValue total;
  for (const auto& runs : of_runs) total = std::accumulate(runs.begin(), runs.end(), total);
  return total;
}

Flags DistortionTerm::cells_below(double bound, const Points& offsets) const {
  const PieceState state = state_at(offsets);
  Flags below(goals_.size(), 0);
  for (const PieceBlock& block : cells_.blocks) {
    std::vector<EnergyValue> values(block.size());
    parallel_chunks(block.size(), piece_grain(block), [&](Index begin, Index end) {
      Points gradients(static_cast<std::size_t>(end - begin) * block.table->node_count);
      Flags is_poor(end - begin);
      piece_values(block, begin, end, state, cells_.movable, &values[begin], gradients.data(),
                   is_poor.data());
    });
    for (Index piece = 0; piece < block.size(); ++piece)
      below[block.cells[piece]] |= values[piece].least_determinant <= bound;
  }
  return below;
}

void DistortionTerm::add_product(const TermPoint& at, const HessianMix& mix, const Points& moves,
                                 Points& forces) const {
  const PieceState state = hessian_state_at(at.offsets);
  const auto fill = [&](const PieceBlock& block, Index begin, Index end, Vec3* out) {
    if (matrix_) std::fill_n(out, (end - begin) * block.table->node_count, Vec3::Zero());
    piece_products(block, begin, end, &at.active[cells_.first_piece(block) + begin], state, mix,
                   moves, out);
  };
  cells_.add_forces(fill, forces);
  if (matrix_) matrix_->add_product(mix.damping, moves, forces);
}

void DistortionTerm::add_hessian(const TermPoint& at, const HessianMix& mix,
                                 HessianSink& sink) const {
  const PieceState state = hessian_state_at(at.offsets);
  if (matrix_) matrix_->add_to(mix.damping, sink);
  std::vector<Mat3> hessians;
  for (const PieceBlock& block : cells_.blocks) {
    const std::size_t n = block.table->node_count, entries = n * (n + 1) / 2;
    const Index wave = 16 * std::max(1, static_cast<Index>(2048 / entries));
    for (Index first = 0; first < block.size(); first += wave) {
      const Index size = std::min(wave, block.size() - first);
      const std::uint8_t* chosen = &at.active[cells_.first_piece(block) + first];
      if (std::count(chosen, chosen + size, 0) == size) continue;
      hessians.resize(size * entries);
      parallel_chunks(size, std::min(piece_grain(block), wave / 2), [&](Index begin, Index end) {
        piece_hessians(block, first + begin, first + end, chosen + begin, state, mix,
                       &hessians[begin * entries]);
      });
      sink.add_pieces(block, first, size, chosen, hessians.data());
    }
  }
}

Points DistortionTerm::forces_by(const Points& offsets, const Points& changes) const {
  const PieceState state = state_at(offsets);
  const Points of_cells(changes.begin() + count(offsets), changes.end());
  Points sums = zero_points(count(offsets));
  const auto fill = [&](const PieceBlock& block, Index begin, Index end, Vec3* out) {
    parameter_forces(block, begin, end, state, changes, of_cells, out);
  };
  cells_.add_forces(fill, sums);
  return sums;
}

Points DistortionTerm::gradients_of(const Points& offsets, const Points& weights) const {
  const PieceState state = state_at(offsets);
  const std::vector<PieceBlock>& blocks = cells_.blocks;
  std::vector<Points> of_pieces;
  of_pieces.reserve(blocks.size());
  for (const PieceBlock& block : blocks) of_pieces.emplace_back(block.size());
  Points sums = zero_points(count(offsets) + count(regularizations_));
  const auto fill = [&](const PieceBlock& block, Index begin, Index end, Vec3* out) {
    parameter_gradients(block, begin, end, state, weights, out,
                        &of_pieces[&block - blocks.data()][begin]);
  };
  cells_.add_forces(fill, sums);
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    for (Index piece = 0; piece < blocks[b].size(); ++piece)
      sums[offsets.size() + blocks[b].cells[piece]] += of_pieces[b][piece];
  }
  return sums;
}

Variation DistortionTerm::differentiate(Tape& tape, const Points& offsets, Variation start,
                                        Variation parameters) const {
  return tape.map(
      start.size, tape.join({start, parameters}),
      LinearMap{[this, &offsets](const Points& x) { return forces_by(offsets, x); },
                [this, &offsets](const Points& y) { return gradients_of(offsets, y); }});
}

}  // namespace rbfmesh
