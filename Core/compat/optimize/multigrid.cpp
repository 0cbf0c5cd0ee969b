#include "Core/optimize/multigrid.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kAlwaysDirect = 1000;
constexpr double kMostDirectFlops = 6e8;  // a few tenths of a second, which cannot be cancelled
constexpr Index kBlock = 2048;  // Gauss-Seidel within a block of rows, Jacobi between them
constexpr double kStrong = 0.25;
constexpr double kOverCorrection = 1.5;  // makes up for piecewise constant interpolation

/// Calls visit(column, value) for each entry of a row.
template <class Visit>
void for_each_entry(const SparseMatrix& matrix, Index row, const Visit& visit) {
  for (std::int64_t k = matrix.columns.offsets[row]; k < matrix.columns.offsets[row + 1]; ++k) {
    visit(matrix.columns.values[k], matrix.values[k]);
  }
}

/// Groups each row with those it is strongly coupled to. Returns the number of groups.
Index aggregate(const SparseMatrix& matrix, std::vector<Index>& group_of) {
  group_of.assign(matrix.size(), kNone);
  Index groups = 0;
  for (const bool leftovers : {false, true}) {
    for (Index row = 0; row < matrix.size(); ++row) {
      if (group_of[row] != kNone) continue;
      double strongest = 0;
      Index partner = kNone;
      for_each_entry(matrix, row, [&](Index column, double value) {
        if (column == row || -value <= 1.000001 * strongest) return;
        strongest = -value;
        partner = column;
      });
      if (partner == kNone) continue;
      if (leftovers && group_of[partner] != kNone) {
        group_of[row] = group_of[partner];
        continue;
      }
      bool touches_group = false;
      for_each_entry(matrix, row, [&](Index column, double value) {
        touches_group =
            touches_group || (-value > kStrong * strongest && group_of[column] != kNone);
      });
      if (touches_group && !leftovers) continue;
      for_each_entry(matrix, row, [&](Index column, double value) {
        if (-value > kStrong * strongest && group_of[column] == kNone) group_of[column] = groups;
      });
      group_of[row] = groups++;
    }
    check_cancelled();
  }
  return groups;
}

SparseMatrix coarsen(const SparseMatrix& fine, const Lists& groups,
                     const std::vector<Index>& group_of) {
  SparseMatrix coarse;
  const auto for_each_coarse_entry = [&](Index group, const auto& visit) {
    for (const Index row : groups[group]) {
      for_each_entry(fine, row, [&](Index column, double value) {
        if (group_of[column] != kNone) visit(group_of[column], value);
      });
    }
  };
  coarse.columns = parallel_lists(groups.size(), [&](Index group, std::vector<Index>& list) {
    for_each_coarse_entry(group, [&](Index column, double /*value*/) {
      if (std::find(list.rbegin(), list.rend(), column) == list.rend()) list.push_back(column);
    });
    std::sort(list.begin(), list.end());
  });
  coarse.values.resize(coarse.columns.values.size());
  const auto fill = [&](Index group) {
    for_each_coarse_entry(group,
                          [&](Index column, double value) { coarse.at(group, column) += value; });
  };
  parallel_for(groups.size(), fill, 256);
  return coarse;
}

}  // namespace

class Multigrid::Direct : public Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {
 public:
  /// False if that would take too long.
  bool factor(const SparseMatrix& matrix) {
    const std::vector<Index> starts(matrix.columns.offsets.begin(), matrix.columns.offsets.end());
    const Eigen::SparseMatrix<double> a = Eigen::Map<const Eigen::SparseMatrix<double>>(
        matrix.size(), matrix.size(), starts.back(), starts.data(), matrix.columns.values.data(),
        matrix.values.data());
    analyzePattern(a);
    if (m_nonZerosPerCol.cast<double>().squaredNorm() > kMostDirectFlops) return false;
    // Couplings that differ by 1e14 leave the matrix indefinite by rounding; a shift mends that.
    for (int digits = 15; digits >= 0; digits -= 3) {
      check_cancelled();
      setShift(1e-300, 1 + std::pow(0.1, digits));
      factorize(a);
      if (info() == Eigen::Success && m_diag.minCoeff() > 0) return true;
    }
    return false;
  }

  /// All three components in one pass over the factor.
  Points solve_vectors(const Points& side) const {
    const Eigen::SparseMatrix<double>& lower = m_matrix;
    const auto& place = permutationP().indices();
    Points x(side.size()), result(side.size());
    for (Index i = 0; i < count(side); ++i) x[place[i]] = side[i];
    for (Index j = 0; j < count(x); ++j) {
      const Vec3 known = x[j];
      for (Eigen::SparseMatrix<double>::InnerIterator it(lower, j); it; ++it)
        x[it.index()] -= it.value() * known;
    }
    for (Index j = count(x) - 1; j >= 0; --j) {
      Vec3 sum = x[j] / m_diag[j];
      for (Eigen::SparseMatrix<double>::InnerIterator it(lower, j); it; ++it)
        sum -= it.value() * x[it.index()];
      x[j] = sum;
    }
    for (Index i = 0; i < count(side); ++i) result[i] = x[place[i]];
    return result;
  }
};

Multigrid::Multigrid(SparseMatrix matrix, Index direct_size) {
  if (matrix.size() == 0) return;
  if (matrix.size() <= std::max(direct_size, kAlwaysDirect)) {
    direct_ = std::make_unique<Direct>();
    if (direct_->factor(matrix)) return;
    direct_.reset();
  }
  matrix_ = std::move(matrix);
  inverse_diagonal_.resize(matrix_.size());
  parallel_for(matrix_.size(), [&](Index row) {
    // Counting couplings to other blocks keeps the sweeps convergent.
    double diagonal = 0;
    for_each_entry(matrix_, row, [&](Index column, double value) {
      diagonal += column == row ? value : column / kBlock != row / kBlock ? std::abs(value) / 2 : 0;
    });
    inverse_diagonal_[row] = diagonal > 0 ? 1 / diagonal : 0;
  });
  const Index groups = aggregate(matrix_, aggregate_of_);
  if (groups == 0 || groups > 0.9 * matrix_.size()) return;
  Lists group_of_row;
  for (const Index& group : aggregate_of_)
    group_of_row.push_back(Span(&group, group == kNone ? 0 : 1));
  aggregates_ = transpose(group_of_row, groups);
  coarse_ = std::make_unique<Multigrid>(coarsen(matrix_, aggregates_, aggregate_of_), direct_size);
}

Multigrid::~Multigrid() = default;

void Multigrid::relax(Index begin, Index end, const Points& side, const Points& before,
                      Points& x) const {
  for (Index row = end - 1; row >= begin; --row) {
    Vec3 residual = side[row];
    for_each_entry(matrix_, row, [&](Index column, double value) {
      residual -= value * (column > row && column < end ? x : before)[column];
    });
    x[row] = before[row] + inverse_diagonal_[row] * residual;
  }
}

Points Multigrid::solve(const Points& side) const {
  if (direct_) return direct_->solve_vectors(side);
  Points first(side.size()), second(side.size());
  parallel_chunks(count(side), kBlock, [&](Index begin, Index end) {  // a forward sweep from zero
    for (Index row = begin; row < end; ++row) {
      Vec3 residual = side[row];
      for_each_entry(matrix_, row, [&](Index column, double value) {
        if (column < row && column >= begin) residual -= value * first[column];
      });
      first[row] = inverse_diagonal_[row] * residual;
    }
  });
  if (coarse_) {
    Points residuals(aggregates_.size());
    const auto restrict = [&](Index group) {
      residuals[group].setZero();
      for (const Index row : aggregates_[group])
        residuals[group] += side[row] - matrix_.row_times(row, first);
    };
    parallel_for(aggregates_.size(), restrict, 256);
    const Points correction = coarse_->solve(residuals);
    parallel_for(count(side), [&](Index row) {
      if (aggregate_of_[row] != kNone)
        first[row] += kOverCorrection * correction[aggregate_of_[row]];
    });
  }
  parallel_chunks(count(side), kBlock,
                  [&](Index begin, Index end) { relax(begin, end, side, first, second); });
  return second;
}

}  // namespace rbfmesh
