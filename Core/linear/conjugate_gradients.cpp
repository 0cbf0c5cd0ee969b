#include "Core/linear/conjugate_gradients.h"

#include <utility>

#include "Core/support/parallel.h"

namespace rbfmesh {

LinearSolve conjugate_gradients(const LinearSystem& system, Points side, double tolerance,
                                const std::function<bool(int)>& may_go_on) {
  LinearSolve solve{zero_points(count(side))};
  Points residual = std::move(side), direction = system.precondition(residual);
  double squares = system.dot(residual, direction);
  const double enough = tolerance * tolerance * squares;
  for (; squares > enough && may_go_on(solve.iterations); ++solve.iterations) {
    const Points product = system.times(direction);
    const double curvature = system.dot(direction, product), length = squares / curvature;
    if (!(curvature > 0)) {
      if (solve.iterations == 0) solve.solution = direction;
      solve.is_definite = false;
      return solve;
    }
    parallel_for(count(residual), [&](Index k) {
      solve.solution[k] += length * direction[k];
      residual[k] -= length * product[k];
    });
    const Points next = system.precondition(residual);
    const double before = std::exchange(squares, system.dot(residual, next));
    parallel_for(count(residual),
                 [&](Index k) { direction[k] = next[k] + squares / before * direction[k]; });
  }
  solve.converged = squares <= enough;
  return solve;
}

}  // namespace rbfmesh
