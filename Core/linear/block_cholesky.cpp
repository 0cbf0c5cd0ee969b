#include "Core/linear/block_cholesky.h"

#include <algorithm>
#include <cmath>

#include "Core/linear/dense_front.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

BlockCholesky::BlockCholesky(const BlockMatrix& matrix) : tree_(matrix.columns) {
  Vec3 used = Vec3::Zero();
  for (Index row = 0; row < matrix.size(); ++row)
    used += matrix.blocks[matrix.find(row, row)].diagonal().cwiseAbs();
  for (int axis = 0; axis < 3; ++axis) {
    if (used[axis] != 0) axes_.push_back(axis);
  }
}

void BlockCholesky::split_tree() {
  std::vector<double> work(tree_.size());
  std::vector<Index> first(tree_.size());
  double total = 0;
  for (Index s = 0; s < tree_.size(); ++s) {
    total += work[s] =
        std::pow(count(tree_.fronts[s]), 2) * (4 + tree_.starts[s + 1] - tree_.starts[s]);
    first[s] = s;
    for (const Index child : tree_.children[s]) {
      work[s] += work[child];
      first[s] = std::min(first[s], first[child]);
    }
  }
  for (Index s = tree_.size() - 1; s >= 0; --s) {
    if (work[s] > total / 16) {
      top_.push_back(s);
    } else {
      subtrees_.emplace_back(first[s], s + 1);
      s = first[s];
    }
  }
  std::reverse(top_.begin(), top_.end());
}

bool BlockCholesky::factor_front(const BlockMatrix& matrix, Index supernode,
                                 std::vector<Eigen::MatrixXd>& updates) {
  const Span<Index> places = tree_.fronts[supernode];
  const Index d = count(axes_), own = tree_.starts[supernode + 1] - tree_.starts[supernode];
  const Index size = d * count(places), pivots = d * own;
  const Index padded = (size + kFrontPadding - 1) / kFrontPadding * kFrontPadding;
  Eigen::MatrixXd front = Eigen::MatrixXd::Zero(padded, padded);
  const auto row_of = [&](Index place) {
    return d * static_cast<Index>(std::lower_bound(places.begin(), places.end(), place) -
                                  places.begin());
  };
  for (Index k = 0; k < own; ++k) {
    matrix.for_each(tree_.order[places[k]], [&](Index other, const Mat3& block) {
      if (tree_.places[other] < places[k]) return;
      const Index row = row_of(tree_.places[other]);
      for (Index j = 0; j < d; ++j) {
        for (Index i = 0; i < d; ++i) front(row + i, d * k + j) = block(axes_[j], axes_[i]);
      }
    });
  }
  for (Index k = 0; k < pivots; ++k) {
    if (front(k, k) == 0) front(k, k) = 1e200;  // so that it stays at 0
  }
  std::vector<Index> rows;
  for (const Index child : tree_.children[supernode]) {
    const Eigen::MatrixXd update = std::move(updates[child]);
    const Index done = tree_.starts[child + 1] - tree_.starts[child];
    rows.clear();
    for (Index k = done; k < count(tree_.fronts[child]); ++k) {
      for (Index i = 0, row = row_of(tree_.fronts[child][k]); i < d; ++i) rows.push_back(row + i);
    }
    for (Index j = 0; j < count(rows); ++j) {
      const double* from = &update(d * done, d * done + j);
      double* to = &front(0, rows[j]);
      for (Index i = j; i < count(rows); ++i) to[rows[i]] += from[i];
    }
  }
  if (!eliminate_front(front.data(), padded, pivots)) return false;
  panels_[supernode] = front.topLeftCorner(size, pivots);
  updates[supernode] = std::move(front);
  return true;
}

bool BlockCholesky::factor(const BlockMatrix& matrix) {
  if (axes_.empty()) return true;
  if (panels_.empty()) {
    tree_.find_fronts(matrix.columns);
    split_tree();
    panels_.resize(tree_.size());
  }
  std::vector<Eigen::MatrixXd> updates(tree_.size());
  const auto fails = [&](Index k) {
    for (Index s = subtrees_[k].first; s < subtrees_[k].second; ++s) {
      if (!factor_front(matrix, s, updates)) return 1;
    }
    return 0;
  };
  return parallel_reduce(count(subtrees_), 0, fails, std::plus<>(), 1) == 0 &&
         std::all_of(top_.begin(), top_.end(),
                     [&](Index s) { return factor_front(matrix, s, updates); });
}

Points BlockCholesky::solve(const Points& side) const {
  const Index d = count(axes_);
  Eigen::VectorXd x(d * count(side)), local;
  for (Index k = 0; k < x.size(); ++k) x[k] = side[tree_.order[k / d]][axes_[k % d]];
  const auto visit = [&](Index s, const auto& substitute) {
    const Span<Index> places = tree_.fronts[s];
    if (local.size() < panels_[s].rows()) local.resize(panels_[s].rows());
    for (Index k = 0, at = 0; k < count(places); ++k) {
      for (Index i = 0; i < d; ++i) local[at++] = x[d * places[k] + i];
    }
    substitute(panels_[s]);
    for (Index k = 0, at = 0; k < count(places); ++k) {
      for (Index i = 0; i < d; ++i) x[d * places[k] + i] = local[at++];
    }
  };
  for (Index s = 0; s < count(panels_); ++s) {
    visit(s, [&](const Eigen::MatrixXd& panel) {
      for (Eigen::Index j = 0, below = panel.rows() - 1; j < panel.cols(); ++j, --below)
        local.segment(j + 1, below) -= (local[j] /= panel(j, j)) * panel.col(j).tail(below);
    });
  }
  for (Index s = count(panels_) - 1; s >= 0; --s) {
    visit(s, [&](const Eigen::MatrixXd& panel) {
      for (Eigen::Index j = panel.cols() - 1, below = panel.rows() - panel.cols(); j >= 0;
           --j, ++below)
        local[j] =
            (local[j] - local.segment(j + 1, below).dot(panel.col(j).tail(below))) / panel(j, j);
    });
  }
  Points result(side.size(), Vec3::Zero());
  for (Index k = 0; k < x.size(); ++k) result[tree_.order[k / d]][axes_[k % d]] = x[k];
  return result;
}

}  // namespace rbfmesh
