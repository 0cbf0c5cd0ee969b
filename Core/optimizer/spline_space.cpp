#include "Core/optimizer/spline_space.h"

#include <cmath>

#include "Core/optimizer/tuning.h"
#include "Core/support/dense_products.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kSamplesOfATask = 128;

/// Finds each simplex's stiffness along each direction, averaged over x, y and z. The coarse
/// level's Hessian has all pieces, and no other parts.
class StiffnessSink : public HessianSink {
 public:
  explicit StiffnessSink(Index columns) : stiffnesses(columns) {}

  void add_pieces(const PieceBlock& block, Index first, Index size, const std::uint8_t* /*chosen*/,
                  const Mat3* hessians) override {
    const int d = block.table->dimension;
    for (Index piece = 0; piece < size; ++piece, hessians += (d + 1) * (d + 2) / 2) {
      for (int k = 1; k <= d; ++k)
        stiffnesses[(first + piece) * d + k - 1] = hessians[k * (k + 3) / 2].trace() / 3;
    }
  }
  void add_node(Index /*node*/, double /*stiffness*/) override {}
  void add_couplings(const Lists& /*columns*/,
                     const std::vector<double>& /*stiffnesses*/) override {}
  void add_outer_product(const Slopes& /*slopes*/) override {}

  Eigen::VectorXd stiffnesses;
};

}  // namespace

SplineSpace::SplineSpace(const CoarseSpace& space, const std::vector<double>& sizes,
                         const std::optional<Vec3>& normal)
    : space_(space), sizes_(sizes), projectors_(space.projectors) {
  if (!normal) return;
  const Mat3 plane = without_rounding(Mat3::Identity() - *normal * normal->transpose());
  for (Mat3& projector : projectors_) {
    if (projector.trace() > 1.5) projector = plane;
  }
}

Eigen::MatrixX3d SplineSpace::allowed(Eigen::MatrixX3d moves) const {
  for (Index k = 0; k < count(projectors_); ++k) moves.row(k) *= projectors_[k];
  return moves;
}

SearchSpace::State SplineSpace::origin() const {
  return {zero_points(space_.sample_count() * (space_.dimension() + 1)),
          zero_points(space_.free_count())};
}

SearchSpace::State SplineSpace::advance(const State& state, const Points& steps,
                                        double length) const {
  Points moves = as_points(allowed(as_rows(add_scaled(state.coordinates, steps, length))));
  return {expand(moves), std::move(moves)};
}

double SplineSpace::dot(const Points& a, const Points& b) const {
  return parallel_sum(count(a), [&](Index k) { return a[k].dot(b[k]); });
}

Points SplineSpace::expand(const Points& steps) const {
  const int d = space_.dimension();
  const Eigen::MatrixX3d rows = allowed(as_rows(steps));
  Points moves(static_cast<std::size_t>(space_.sample_count()) * (d + 1), Vec3::Zero());
  const auto fill = [&](Index s) {
    for (int k = 0; k < d; ++k)
      moves[s * (d + 1) + k + 1] = weighted_sum(space_.slopes.col(s * d + k).data(), rows);
  };
  parallel_for(space_.sample_count(), fill, kSamplesOfATask);
  return moves;
}

Points SplineSpace::reduce(Points& forces) const {
  const int d = space_.dimension();
  const Eigen::MatrixX3d zero = Eigen::MatrixX3d::Zero(space_.free_count(), 3);
  std::vector<Eigen::MatrixX3d> parts(space_.sample_count() / kSamplesOfATask + 1, zero);
  const auto add = [&](Index s) {
    for (int k = 0; k < d; ++k) {
      add_weighted(space_.slopes.col(s * d + k).data(), forces[s * (d + 1) + k + 1],
                   parts[s / kSamplesOfATask]);
    }
  };
  parallel_for(space_.sample_count(), add, kSamplesOfATask);
  Eigen::MatrixX3d sum = zero;
  for (const Eigen::MatrixX3d& part : parts) sum += part;
  return as_points(allowed(std::move(sum)));
}

double SplineSpace::step_size(const Points& steps) const {
  const Points moves = expand(steps);
  return parallel_max(count(moves), 0, [&](Index node) {
    return moves[node].norm() / sizes_[node / (space_.dimension() + 1)];
  });
}

void SplineSpace::update_preconditioner(const Hessian& hessian, const HessianMix& /*mix*/,
                                        int iterations) {
  const bool is_first = whitening_.size() == 0;
  if (!is_first && iterations <= kTuning.usual_iterations) return;
  StiffnessSink sink(static_cast<Index>(space_.slopes.cols()));
  hessian.assemble({0}, sink);
  if (is_first) {
    whitening_ = space_.whitening / std::sqrt(sink.stiffnesses.mean());
  } else if (auto weighted = space_.whitening_for(sink.stiffnesses)) {
    whitening_ = std::move(*weighted);
  }
}

Points SplineSpace::precondition(const Points& gradient) const {
  // The free sites end with the sliding ones, so this is exact for a Laplacian on one slip plane.
  const Eigen::MatrixX3d rows = as_rows(gradient);
  Eigen::MatrixX3d result = Eigen::MatrixX3d::Zero(rows.rows(), 3);
  for (Index j = 0; j < rows.rows(); ++j) {
    const double* column = whitening_.col(j).data();
    add_weighted(column, projectors_[j] * weighted_sum(column, rows.topRows(j + 1)),
                 result.topRows(j + 1));
  }
  return as_points(allowed(std::move(result)));
}

}  // namespace rbfmesh
