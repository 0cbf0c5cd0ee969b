#include "Core/energy/regularization_matrix.h"

#include <cmath>
#include <numeric>

#include "Core/energy/coupling.h"
#include "Core/rbf/sites.h"
#include "Core/support/sparse_matrix.h"

namespace rbfmesh {
namespace {

/// Whether a piece's Laplacian would keep fewer than six digits of its energy under a stretch.
bool cancels(const double* lower, const Index* nodes, int size, const Points& points) {
  double sum = 0, magnitudes = 0;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      const double part = -*lower++ * (points[nodes[i]] - points[nodes[j]]).squaredNorm();
      sum += part;
      magnitudes += std::abs(part);
    }
  }
  return magnitudes > 1e10 * sum;
}

}  // namespace

RegularizationMatrix::RegularizationMatrix(const std::vector<PieceBlock>& blocks, Index nodes,
                                           const PieceState& state)
    : left_out_(state.regularizations.size(), 0) {
  Lists own_rows{std::vector<std::int64_t>(nodes + 1), all_indices(nodes)};
  std::iota(own_rows.offsets.begin(), own_rows.offsets.end(), 0);
  columns_ = coupling_pattern(blocks, own_rows, nodes);
  while (!assemble(blocks, state)) continue;
}

/// False if it found more cells to leave out.
bool RegularizationMatrix::assemble(const std::vector<PieceBlock>& blocks,
                                    const PieceState& state) {
  weighted_.assign(columns_.values.size(), 0);
  plain_ = weighted_;
  bool is_complete = true;
  for (const PieceBlock& block : blocks) {
    const int n = block.table->node_count;
    const std::size_t entries = n * (n + 1) / 2;
    const Lists coupled = coupled_nodes(*block.table);
    const Index wave = 16 * std::max(1, static_cast<Index>(8192 / entries));
    std::vector<double> lowers(wave * entries);
    Flags is_lossy(wave);
    for (Index first = 0; first < block.size(); first += wave) {
      const Index size = std::min(wave, block.size() - first);
      const auto nodes_of = [&](Index k) {
        return &block.nodes[static_cast<std::size_t>(first + k) * n];
      };
      parallel_chunks(size, std::min(piece_grain(block), wave / 2), [&](Index begin, Index end) {
        piece_laplacians(block, first + begin, first + end, state, &lowers[begin * entries]);
        for (Index k = begin; k < end; ++k)
          is_lossy[k] = cancels(&lowers[k * entries], nodes_of(k), n, state.start.rest);
      });
      for (Index k = 0; k < size; ++k) {
        const Index cell = block.cells[first + k];
        if (!is_lossy[k] || left_out_[cell] == state.regularizations[cell]) continue;
        left_out_[cell] = state.regularizations[cell];
        is_complete = false;
      }
      share_rows([&](const auto& takes) {
        for (Index k = 0; k < size; ++k) {
          const Index cell = block.cells[first + k], *nodes = nodes_of(k);
          const double* lower = &lowers[k * entries];
          for (Index i = 0; i < n; ++i) {
            if (!takes(nodes[i]) || left_out_[cell] > 0) continue;
            for (const Index j : coupled[i]) {
              const std::int64_t at = place_in(columns_, nodes[i], nodes[j]);
              const double entry = lower[j <= i ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i];
              plain_[at] += entry;
              weighted_[at] += state.regularizations[cell] * entry;
            }
          }
        }
      });
    }
  }
  return is_complete;
}

void RegularizationMatrix::add_product(double damping, const Points& moves, Points& forces) const {
  const auto add = [&](Index node) {
    // A row sums to zero, and differences keep the digits that a thin cell needs.
    Vec3 sum = Vec3::Zero();
    for (std::int64_t k = columns_.offsets[node]; k < columns_.offsets[node + 1]; ++k)
      sum += (weighted_[k] + damping * plain_[k]) * (moves[columns_.values[k]] - moves[node]);
    forces[node] += sum;
  };
  parallel_for(columns_.size(), add, 1024);
}

void RegularizationMatrix::add_to(double damping, HessianSink& sink) const {
  std::vector<double> entries(plain_.size());
  for (std::size_t k = 0; k < entries.size(); ++k) entries[k] = weighted_[k] + damping * plain_[k];
  sink.add_couplings(columns_, entries);
}

}  // namespace rbfmesh
