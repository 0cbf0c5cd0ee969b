#include "Core/optimizer/assembly.h"

#include <algorithm>

#include "Core/mesh/unions.h"

namespace rbfmesh {
namespace {

using Link = Unknowns::Link;

/// Each node's links to the matrix's rows.
class Rows {
 public:
  explicit Rows(const Unknowns& unknowns)
      : unknowns_(unknowns), points_(count(unknowns.node_points())) {
    for (Index c = 0; c < unknowns.samples().centres.size(); ++c)
      centres_.push_back({unknowns.size() + c, unknowns.centre_projector()});
  }

  Index size() const { return unknowns_.size() + count(centres_); }
  Span<Link> operator[](Index node) const {
    if (node >= points_) return {&centres_[node - points_], unknowns_.movable()[node]};
    return unknowns_.complete()[node] ? unknowns_.links(node) : Span<Link>();
  }

 private:
  const Unknowns& unknowns_;
  Index points_;
  std::vector<Link> centres_;
};

/// For each of a table's nodes, those that share a sample with it.
Lists coupled_nodes(const SampleTable& table) {
  Lists of_sample;
  for (int s = 0; s < table.sample_count; ++s) {
    for (int k = table.starts[s * table.dimension]; k < table.starts[(s + 1) * table.dimension];
         ++k)
      of_sample.values.push_back(table.entries[k].node);
    of_sample.offsets.push_back(count(of_sample.values));
  }
  const Lists samples = transpose(of_sample, table.node_count);
  Lists coupled;
  for (int node = 0; node < table.node_count; ++node)
    coupled.push_back(union_of(of_sample, samples[node], table.node_count));
  return coupled;
}

Mat3 linked(const Link& row, const Mat3& block, const Link& column) {
  const Mat3 left = row.weight != nullptr ? Mat3(row.weight->transpose() * block) : block;
  return column.weight != nullptr ? Mat3(left * *column.weight) : left;
}

void add_block(const Link& row, const Mat3& block, bool transposed, const Link& column, Mat3& sum) {
  if (row.weight != nullptr || column.weight != nullptr) {
    sum += linked(row, transposed ? Mat3(block.transpose()) : block, column);
  } else if (transposed) {
    sum += block.transpose();
  } else {
    sum += block;
  }
}

class MatrixSink : public HessianSink {
 public:
  MatrixSink(const Unknowns& unknowns, BlockMatrix& matrix) : rows_(unknowns), matrix_(matrix) {}

  void add_pieces(const PieceBlock& block, Index first, Index size, const Mat3* hessians) override {
    const std::size_t n = block.table->node_count;
    if (table_ != block.table.get()) coupled_ = coupled_nodes(*(table_ = block.table.get()));
    // Each task takes every fourth run of rows, so that no two write to one.
    constexpr Index kTasks = 4;
    const auto add_rows = [&](Index task) {
      for (Index piece = 0; piece < size; ++piece) {
        const Index* nodes = &block.nodes[(first + piece) * n];
        const Mat3* lower = &hessians[piece * n * (n + 1) / 2];
        for (Index i = 0; i < coupled_.size(); ++i) {
          for (const Link& row : rows_[nodes[i]]) {
            if (row.unknown / 64 % kTasks != task) continue;
            for (const Index j : coupled_[i]) {
              for (const Link& column : rows_[nodes[j]]) {
                add_block(row, j <= i ? lower[i * (i + 1) / 2 + j] : lower[j * (j + 1) / 2 + i],
                          j > i, column, matrix_.at(row.unknown, column.unknown));
              }
            }
          }
        }
      }
    };
    parallel_for(kTasks, add_rows, 1);
  }

  void add_node(Index node, double stiffness) override {
    for (const Link& row : rows_[node]) {
      for (const Link& column : rows_[node])
        matrix_.at(row.unknown, column.unknown) +=
            linked(row, stiffness * Mat3::Identity(), column);
    }
  }

 private:
  Rows rows_;
  BlockMatrix& matrix_;
  const SampleTable* table_ = nullptr;  // that `coupled_` is of
  Lists coupled_;
};

}  // namespace

Lists coupling_pattern(const Unknowns& unknowns) {
  const Rows rows(unknowns);
  const std::vector<PieceBlock>& blocks = unknowns.samples().blocks;
  Lists rows_of_slot;  // a slot is one node of one piece
  std::vector<Lists> coupled;
  std::vector<Index> starts;
  for (const PieceBlock& block : blocks) {
    starts.push_back(rows_of_slot.size());
    coupled.push_back(coupled_nodes(*block.table));
    for (const Index node : block.nodes) {
      for (const Link& link : rows[node]) rows_of_slot.values.push_back(link.unknown);
      rows_of_slot.offsets.push_back(static_cast<std::int64_t>(rows_of_slot.values.size()));
    }
  }
  const Lists slots_of_row = transpose(rows_of_slot, rows.size());
  return parallel_lists(rows.size(), [&](Index row, std::vector<Index>& list) {
    for (const Index slot : slots_of_row[row]) {
      const auto b = std::upper_bound(starts.begin(), starts.end(), slot) - starts.begin() - 1;
      const Index node = (slot - starts[b]) % coupled[b].size();
      for (const Index other : coupled[b][node]) list.push_back(slot - node + other);
    }
    const Span<Index> columns = union_of(rows_of_slot, list, rows.size());
    list.assign(columns.begin(), columns.end());
    if (list.empty()) list.push_back(row);
    std::sort(list.begin(), list.end());
  });
}

BlockMatrix assemble_hessian(const Unknowns& unknowns, const Lists& pattern, const Energy& energy,
                             const Points& offsets, double blend, double shift) {
  BlockMatrix matrix{pattern, std::vector<Mat3>(pattern.values.size())};
  parallel_for(
      count(matrix.blocks), [&](Index k) { matrix.blocks[k].setZero(); }, 16384);
  MatrixSink sink(unknowns, matrix);
  energy.assemble(offsets, blend, sink);
  // A direction that has no effect gets a stiffness, unless it is an axis and so can be left out.
  parallel_for(matrix.size(), [&](Index row) {
    Mat3& diagonal = matrix.at(row, row);
    diagonal.diagonal() *= 1 + shift;
    const Mat3* projector =
        row < unknowns.size() ? unknowns.projector(row) : unknowns.centre_projector();
    if (projector == nullptr) return;
    if (unknowns.is_seen_in_part(row)) diagonal += diagonal.trace() / 10 * *projector;
    Mat3 idle = Mat3::Identity() - *projector;
    for (int axis = 0; axis < 3; ++axis) {
      if (unknowns.is_always_idle(row, axis)) idle(axis, axis) = 0;
    }
    diagonal += diagonal.trace() * idle;
  });
  return matrix;
}

}  // namespace rbfmesh
