#include "Core/optimizer/assembly.h"

#include <algorithm>
#include <map>

#include "Core/energy/coupling.h"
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

Mat3 linked(const Link& row, const Mat3& block, const Link& column) {
  const Mat3 left = row.weight != nullptr ? Mat3(row.weight->transpose() * block) : block;
  return column.weight != nullptr ? Mat3(left * *column.weight) : left;
}

class MatrixSink : public HessianSink {
 public:
  MatrixSink(const Unknowns& unknowns, BlockMatrix& matrix) : rows_(unknowns), matrix_(matrix) {}

  void add_pieces(const PieceBlock& block, Index first, Index size, const std::uint8_t* chosen,
                  const Mat3* hessians) override {
    const std::size_t n = block.table->node_count;
    if (table_ != block.table.get()) coupled_ = coupled_nodes(*(table_ = block.table.get()));
    share_rows([&](const auto& takes) {
      for (Index piece = 0; piece < size; ++piece) {
        if (chosen[piece] == 0) continue;
        const Index* nodes = &block.nodes[(first + piece) * n];
        const Mat3* lower = &hessians[piece * n * (n + 1) / 2];
        for (Index i = 0; i < coupled_.size(); ++i) {
          for (const Link& row : rows_[nodes[i]]) {
            if (!takes(row.unknown)) continue;
            for (const Index j : coupled_[i]) {
              if (j <= i) {
                add_block(row, nodes[j], lower[i * (i + 1) / 2 + j]);
              } else {
                add_block(row, nodes[j], lower[j * (j + 1) / 2 + i].transpose());
              }
            }
          }
        }
      }
    });
  }

  void add_node(Index node, double stiffness) override {
    for (const Link& row : rows_[node])
      add_block(row, node, Vec3::Constant(stiffness).asDiagonal());
  }

  void add_couplings(const Lists& columns, const std::vector<double>& stiffnesses) override {
    share_rows([&](const auto& takes) {
      for (Index node = 0; node < columns.size(); ++node) {
        for (const Link& row : rows_[node]) {
          if (!takes(row.unknown)) continue;
          for (std::int64_t k = columns.offsets[node]; k < columns.offsets[node + 1]; ++k)
            add_block(row, columns.values[k], Vec3::Constant(stiffnesses[k]).asDiagonal());
        }
      }
    });
  }

  void add_outer_product(const Slopes& slopes) override {
    std::map<Index, Vec3> of_rows;
    for (const auto& [node, slope] : slopes) {
      for (const Link& row : rows_[node]) {
        of_rows.try_emplace(row.unknown, Vec3::Zero()).first->second +=
            row.weight != nullptr ? Vec3(row.weight->transpose() * slope) : slope;
      }
    }
    for (const auto& [row, slope] : of_rows) {
      outer_rows_.values.push_back(row);
      outer_slopes_.push_back(slope);
    }
    outer_rows_.offsets.push_back(count(outer_slopes_));
  }

  /// Adds the outer products, which couple more than the matrix's pattern has.
  void finish() {
    if (outer_slopes_.empty()) return;
    const Lists products = transpose(outer_rows_, matrix_.size());
    const auto columns_of = [&](Index row, std::vector<Index>& list) {
      const Span<Index> more = union_of(outer_rows_, products[row], matrix_.size());
      list.assign(more.begin(), more.end());
      list.insert(list.end(), matrix_.columns[row].begin(), matrix_.columns[row].end());
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
    };
    BlockMatrix wide{parallel_lists(matrix_.size(), columns_of), {}};
    wide.blocks.assign(wide.columns.values.size(), Mat3::Zero());
    const auto fill = [&](Index row) {
      matrix_.for_each(row, [&](Index column, const Mat3& block) { wide.at(row, column) = block; });
      for (const Index product : products[row]) {
        const Vec3& own = outer_slopes_[place_in(outer_rows_, product, row)];
        for (auto k = outer_rows_.offsets[product]; k < outer_rows_.offsets[product + 1]; ++k)
          wide.at(row, outer_rows_.values[k]) += own * outer_slopes_[k].transpose();
      }
    };
    parallel_for(wide.size(), fill, 256);
    matrix_ = std::move(wide);
  }

 private:
  template <class Block>
  void add_block(const Link& row, Index node, const Block& block) {
    for (const Link& column : rows_[node]) {
      Mat3& sum = matrix_.at(row.unknown, column.unknown);
      if (row.weight != nullptr || column.weight != nullptr) {
        sum += linked(row, block, column);
      } else {
        sum += block;
      }
    }
  }

  Rows rows_;
  BlockMatrix& matrix_;
  const SampleTable* table_ = nullptr;  // that `coupled_` is of
  Lists coupled_;
  Lists outer_rows_;     // of each outer product
  Points outer_slopes_;  // for each of those
};

}  // namespace

Lists coupling_pattern(const Unknowns& unknowns) {
  const Rows rows(unknowns);
  Lists rows_of_node;
  for (Index node = 0; node < count(unknowns.movable()); ++node) {
    for (const Link& link : rows[node]) rows_of_node.values.push_back(link.unknown);
    rows_of_node.offsets.push_back(static_cast<std::int64_t>(rows_of_node.values.size()));
  }
  return coupling_pattern(unknowns.samples().blocks, rows_of_node, rows.size());
}

BlockMatrix assemble_hessian(const Unknowns& unknowns, const Lists& pattern, const Hessian& hessian,
                             const HessianMix& mix, double shift) {
  BlockMatrix matrix{pattern, std::vector<Mat3>(pattern.values.size())};
  parallel_for(
      count(matrix.blocks), [&](Index k) { matrix.blocks[k].setZero(); }, 16384);
  MatrixSink sink(unknowns, matrix);
  hessian.assemble(mix, sink);
  sink.finish();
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
