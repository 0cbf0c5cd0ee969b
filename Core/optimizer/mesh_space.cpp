#include "Core/optimizer/mesh_space.h"

#include "Core/optimizer/assembly.h"
#include "Core/optimizer/tuning.h"

namespace rbfmesh {

double MeshSpace::step_size(const Points& steps) const {
  const Points moves = expand(steps);
  return partition_.max(parallel_max(count(node_points()), 0, [&](Index node) {
    return moves[node].norm() / lengths_[node_points()[node]];
  }));
}

void MeshSpace::update_preconditioner(const Hessian& hessian, const HessianMix& mix,
                                      int iterations) {
  effort_ = std::max(effort_, static_cast<double>(iterations) / kTuning.usual_iterations);
  if (pattern_.size() == 0) pattern_ = coupling_pattern(*this);
  const auto update = [&](double blend, double shift) {
    preconditioner_.clear();
    BlockMatrix matrix = assemble_hessian(*this, pattern_, hessian, {blend, mix.damping}, shift);
    if (matrix.columns.values.size() > pattern_.values.size()) {  // a term has coupled more
      pattern_ = matrix.columns;
      preconditioner_ = BlockMultigrid();
    }
    return preconditioner_.update(std::move(matrix), effort_);
  };
  if (mix.blend > 0 && update(mix.blend, 0)) return;
  // Couplings that differ by 1e14 leave the matrix indefinite by rounding; a shift mends that.
  for (double shift = 1e-15; !update(0, shift) && shift < 1;) shift *= 1e3;
}

Points MeshSpace::precondition(const Points& gradient) const {
  Points side = gradient;
  side.resize(pattern_.size(), Vec3::Zero());
  Points result = preconditioner_.solve(side);
  result.resize(gradient.size());
  parallel_for(count(result), [&](Index k) {
    if (const Mat3* along = projector(k)) result[k] = *along * result[k];
  });
  add_copies(result);
  return result;
}

}  // namespace rbfmesh
