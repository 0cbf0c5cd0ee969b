#include "Core/domain/fan_pieces.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"
#include "Core/support/rotation.h"

namespace rbfmesh {
namespace {

/// A piece is all but flat below this; those of a square have 1, and of a cube 1/2.
constexpr double kFlat = 0.05;
/// A mended cell's pieces get at least this share of their mean size.
constexpr double kLeastPieceShare = 0.5;

/// One cell's pieces at rest.
class CellFan {
 public:
  CellFan(const PieceBlock& block, Index first, const Points& rest, const Orientation& orientation)
      : block_(block),
        rest_(rest),
        d_(block.table->dimension),
        cell_(block.cells[first]),
        sign_(orientation.signs[cell_]),
        normal_(d_ == 2 ? orientation.normal(cell_) : Vec3::Zero()) {}

  const Index* nodes(Index piece) const { return &block_.nodes[std::size_t{1} * piece * (d_ + 1)]; }

  /// From the cell's centre to the piece's other nodes; in 2D the last is the normal.
  Mat3 spokes(Index piece) const {
    Mat3 columns;
    for (int k = 0; k < 3; ++k)
      columns.col(k) = k < d_ ? Vec3(rest_[nodes(piece)[k + 1]] - rest_[nodes(piece)[0]]) : normal_;
    return columns;
  }

  double size(Index piece) const { return sign_ * spokes(piece).determinant(); }

  /// Whether its part of the cell's side has no extent, as where a cell repeats a corner.
  bool has_collapsed(Index piece) const {
    const Mat3 ends = spokes(piece);
    const Vec3 first = ends.col(1) - ends.col(0), second = ends.col(2) - ends.col(0);
    return d_ == 2 ? first.isZero(0)
                   : first.cross(second).norm() <= 1e-12 * first.norm() * second.norm();
  }

  /// Maps the cell to one that is as wide in every direction, with nodes at about 1 on each axis.
  Mat3 rounding(const Mesh& mesh, Index piece) const {
    Mat3 spread = normal_ * normal_.transpose();
    for (const Index node : mesh.cells[cell_]) {
      Vec3 spoke = rest_[node] - rest_[nodes(piece)[0]];
      spoke -= spoke.dot(normal_) * normal_;
      spread += spoke * spoke.transpose() / count(mesh.cells[cell_]);
    }
    return spread.llt().matrixL().solve(Mat3::Identity());
  }

  /// Its size over the length of its outer edge, in the rounded cell. A short edge does not lower
  /// it.
  double fullness(Index piece, const Mat3& rounding) const {
    const Mat3 round = rounding * spokes(piece);
    return sign_ * round.determinant() / (round.col(d_ - 1) - round.col(d_ - 2)).norm() / (d_ - 1);
  }

  /// The piece's nodes with its thinnest direction stretched until it has at least `least` size.
  Points thickened(Index piece, const Mat3& rounding, double least) const {
    Mat3 round = rounding * spokes(piece);
    if (d_ == 2) round.col(2).setZero();
    const Eigen::JacobiSVD<Mat3> parts(round, Eigen::ComputeFullU | Eigen::ComputeFullV);
    Vec3 values = parts.singularValues().cwiseMax(0.1 * parts.singularValues()[0]);
    const double others = values.head(d_ - 1).prod();
    values[d_ - 1] =
        std::max(values[d_ - 1], std::min(least * rounding.determinant() / others, values[d_ - 2]));
    if (parts.matrixU().determinant() * parts.matrixV().determinant() * sign_ < 0 && d_ == 3)
      values[2] *= -1;
    const Mat3 columns =
        rounding.inverse() * parts.matrixU() * values.asDiagonal() * parts.matrixV().transpose();
    Points reference{Vec3::Zero()};
    for (int k = 0; k < d_; ++k) reference.emplace_back(columns.col(k));
    return reference;
  }

 private:
  const PieceBlock& block_;
  const Points& rest_;
  int d_;
  Index cell_;
  double sign_;
  Vec3 normal_;
};

}  // namespace

std::vector<PieceBlock> sound_pieces(const Mesh& mesh, const PieceBlock& fans, const Points& rest,
                                     const Orientation& orientation,
                                     const std::function<bool(Index)>& is_mended) {
  std::vector<PieceBlock> blocks(2, PieceBlock{fans.table, {}, {}});
  for (Index first = 0, end = 0; first < fans.size(); first = end) {
    const Index cell = fans.cells[first];
    if (cell % 1024 == 0) check_cancelled();
    const CellFan fan(fans, first, rest, orientation);
    double total = 0;
    for (; end < fans.size() && fans.cells[end] == cell; ++end) total += std::abs(fan.size(end));
    const Mat3 rounding = fan.rounding(mesh, first);
    const bool mends = is_mended(cell) && rounding.allFinite();
    PieceBlock& block = blocks[mends ? 1 : 0];
    for (Index piece = first; piece < end; ++piece) {
      const Index* nodes = fan.nodes(piece);
      const int d = fans.table->dimension;
      if (mends ? fan.has_collapsed(piece) : !(fan.fullness(piece, rounding) > kFlat)) continue;
      block.nodes.insert(block.nodes.end(), nodes, nodes + d + 1);
      block.cells.push_back(cell);
      if (!mends) continue;
      const Points reference =
          fan.thickened(piece, rounding, kLeastPieceShare * total / (end - first));
      block.references.insert(block.references.end(), reference.begin(), reference.end());
    }
  }
  const auto is_empty = [](const PieceBlock& block) { return block.size() == 0; };
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(), is_empty), blocks.end());
  return blocks;
}

}  // namespace rbfmesh
