#include "Core/linear/block_multigrid.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <cmath>
#include <utility>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr double kDirectFlops =
    1e4;  // for each block of the matrix: about what the cycles would cost
constexpr double kMostFlops = 2e11;  // whose factors take a gigabyte or so
constexpr Index kRun = 2048;         // Gauss-Seidel within a run of rows, Jacobi between them
constexpr int kRegrouping = 8;       // updates
constexpr double kStrong = 0.25;
constexpr double kOverCorrection = 1.5;  // makes up for piecewise constant interpolation

/// Groups each row with those it is strongly coupled to. Returns the number of groups.
Index aggregate(const BlockMatrix& matrix, std::vector<Index>& group_of) {
  group_of.assign(matrix.size(), kNone);
  Index groups = 0;
  for (const bool leftovers : {false, true}) {
    for (Index row = 0; row < matrix.size(); ++row) {
      if (group_of[row] != kNone) continue;
      double strongest = 0;
      Index partner = kNone;
      matrix.for_each(row, [&](Index column, const Mat3& block) {
        if (column == row || -block.trace() <= 1.000001 * strongest) return;
        strongest = -block.trace();
        partner = column;
      });
      if (partner == kNone) continue;
      if (leftovers && group_of[partner] != kNone) {
        group_of[row] = group_of[partner];
        continue;
      }
      bool touches_group = false;
      matrix.for_each(row, [&](Index column, const Mat3& block) {
        touches_group =
            touches_group || (-block.trace() > kStrong * strongest && group_of[column] != kNone);
      });
      if (touches_group && !leftovers) continue;
      matrix.for_each(row, [&](Index column, const Mat3& block) {
        if (-block.trace() > kStrong * strongest && group_of[column] == kNone)
          group_of[column] = groups;
      });
      group_of[row] = groups++;
    }
    check_cancelled();
  }
  return groups;
}

/// Calls visit(coarse column, block) for the blocks of a group's rows.
template <class Visit>
void for_each_of(const BlockMatrix& fine, Span<Index> group, const std::vector<Index>& group_of,
                 const Visit& visit) {
  for (const Index row : group) {
    fine.for_each(row, [&](Index column, const Mat3& block) {
      if (group_of[column] != kNone) visit(group_of[column], block);
    });
  }
}

Lists coarse_pattern(const BlockMatrix& fine, const Lists& groups,
                     const std::vector<Index>& group_of) {
  return parallel_lists(groups.size(), [&](Index group, std::vector<Index>& list) {
    for_each_of(fine, groups[group], group_of, [&](Index column, const Mat3& /*block*/) {
      if (std::find(list.rbegin(), list.rend(), column) == list.rend()) list.push_back(column);
    });
    std::sort(list.begin(), list.end());
  });
}

BlockMatrix coarsen(const BlockMatrix& fine, const Lists& groups,
                    const std::vector<Index>& group_of, const Lists& pattern) {
  BlockMatrix coarse{pattern, std::vector<Mat3>(pattern.values.size())};
  const auto fill = [&](Index group) {
    for (std::int64_t k = pattern.offsets[group]; k < pattern.offsets[group + 1]; ++k)
      coarse.blocks[k].setZero();
    for_each_of(fine, groups[group], group_of,
                [&](Index column, const Mat3& block) { coarse.at(group, column) += block; });
  };
  parallel_for(groups.size(), fill, 256);
  return coarse;
}

}  // namespace

bool BlockMultigrid::update(BlockMatrix matrix, double effort) {
  const double affordable =
      std::min(effort * kDirectFlops * count(matrix.blocks) + 1e7, kMostFlops);
  // No mesh factors in fewer flops than this.
  if (!plan_ && 20 * std::pow(matrix.size(), 1.5) < affordable && matrix.size() < effort * 1e5)
    plan_.emplace(matrix);
  is_direct_ = plan_ && plan_->flops() < affordable;
  if (is_direct_) {
    matrix_ = {};
    coarse_.reset();
    return plan_->factor(matrix);
  }
  matrix_ = std::move(matrix);
  inverse_diagonal_.resize(matrix_.size());
  raised_.resize(matrix_.size());
  const double failures = parallel_sum(matrix_.size(), [&](Index row) {
    // Counting couplings to other runs keeps the sweeps convergent.
    Mat3 diagonal = matrix_.blocks[matrix_.find(row, row)];
    const Vec3 live = (diagonal.diagonal().array() != 0).cast<double>();
    raised_[row].setZero();
    matrix_.for_each(row, [&](Index column, const Mat3& block) {
      if (column / kRun != row / kRun) raised_[row] += block.cwiseAbs().rowwise().sum() / 2;
    });
    diagonal.diagonal() += raised_[row] + Vec3::Ones() - live;
    const Eigen::LLT<Mat3> factors(diagonal);
    inverse_diagonal_[row] = factors.solve(Mat3(live.asDiagonal()));
    return factors.info() == Eigen::Success ? 0.0 : 1.0;
  });
  if (failures > 0) return false;
  // The groups outlast a few matrices, and so do the orderings that are found for them.
  if (!coarse_ || updates_++ % kRegrouping == kRegrouping - 1) {
    const Index groups = aggregate(matrix_, aggregate_of_);
    coarse_.reset();
    if (groups == 0 || groups > 0.9 * matrix_.size()) return true;
    Lists group_of_row;
    for (const Index& group : aggregate_of_)
      group_of_row.push_back(Span(&group, group == kNone ? 0 : 1));
    aggregates_ = transpose(group_of_row, groups);
    coarse_columns_ = coarse_pattern(matrix_, aggregates_, aggregate_of_);
    coarse_ = std::make_unique<BlockMultigrid>();
  }
  return coarse_->update(coarsen(matrix_, aggregates_, aggregate_of_, coarse_columns_), 1);
}

Points BlockMultigrid::solve_twice(const Points& side) const {
  Points x = solve(side);
  if (is_direct_) return x;
  const Points more = solve(parallel_points(count(side), [&](Index row) {
    Vec3 residual = side[row];
    matrix_.for_each(row, [&](Index column, const Mat3& block) { residual -= block * x[column]; });
    return residual;
  }));
  parallel_for(count(x), [&](Index row) { x[row] += more[row]; });
  return x;
}

Points BlockMultigrid::solve(const Points& side) const {
  if (is_direct_) return plan_->solve(side);
  Points first(side.size()), second(side.size());
  parallel_chunks(count(side), kRun, [&](Index begin, Index end) {  // a forward sweep from zero
    for (Index row = begin; row < end; ++row) {
      Vec3 residual = side[row];
      matrix_.for_each(row, [&](Index column, const Mat3& block) {
        if (column < row && column >= begin) residual -= block * first[column];
      });
      first[row] = inverse_diagonal_[row] * residual;
    }
  });
  if (coarse_) {
    // The sweep has balanced all but the blocks that it passed over.
    Points& left = second;
    parallel_for(count(side), [&](Index row) {
      const Index begin = row / kRun * kRun;
      Vec3 sum = raised_[row].cwiseProduct(first[row]);
      matrix_.for_each(row, [&](Index column, const Mat3& block) {
        if (column > row || column < begin) sum -= block * first[column];
      });
      left[row] = sum;
    });
    const Points residuals = parallel_points(aggregates_.size(), [&](Index group) {
      Vec3 sum = Vec3::Zero();
      for (const Index row : aggregates_[group]) sum += left[row];
      return sum;
    });
    const bool is_cheap = 3 * coarse_->matrix_.blocks.size() < matrix_.blocks.size();
    const Points correction =
        is_cheap ? coarse_->solve_twice(residuals) : coarse_->solve(residuals);
    parallel_for(count(side), [&](Index row) {
      if (aggregate_of_[row] != kNone)
        first[row] += (is_cheap ? kOverCorrection : 1) * correction[aggregate_of_[row]];
    });
  }
  parallel_chunks(count(side), kRun, [&](Index begin, Index end) {
    for (Index row = end - 1; row >= begin; --row) {
      Vec3 residual = side[row];
      matrix_.for_each_backwards(row, [&](Index column, const Mat3& block) {
        residual -= block * (column > row && column < end ? second : first)[column];
      });
      second[row] = first[row] + inverse_diagonal_[row] * residual;
    }
  });
  return second;
}

}  // namespace rbfmesh
