#include "Core/methods/coarse_step.h"

#include "Core/optimizer/tuning.h"

namespace rbfmesh {

double coarse_onset(const Problem& problem) {
  return problem.good_shape.value_or(kTuning.coarse_onset);
}

CoarseStep::CoarseStep(const Problem& problem, const Warp& warp, const CoarseSpace& space,
                       const Warp::Draft& draft, const Rated& finished, const Points& guess,
                       const Budget& budget)
    : space_(&space),
      level_(problem.domain, space, draft.points, problem.stretch_weight, guess, budget),
      safeguard_(problem.placement, finished,
                 level_.is_idle() ? finished : moved(problem, warp, draft),
                 Safeguard::if_gainful(coarse_onset(problem))) {}

Rated CoarseStep::moved(const Problem& problem, const Warp& warp, const Warp::Draft& draft) {
  draft_ = {warp.add_field(level_.field(), parallel_copy(draft.points)), {}, draft.turn_share};
  return problem.rate(warp.finish(problem.placement, draft_), Reference::Rest);
}

Points CoarseStep::applied_to(Points draft) const {
  parallel_for(count(draft_.points),
               [&](Index k) { draft[k] += safeguard_.share() * (draft_.points[k] - draft[k]); });
  return draft;
}

Variation CoarseStep::differentiate(Tape& tape, const WarpDerivative& warp,
                                    Variation finished) const {
  return safeguard_.differentiate(tape, warp.placement(), finished, [&] {
    const Variation moves = level_.differentiate(tape, warp.draft());
    return warp.finish(draft_, warp.add_field(space_->solver, moves, warp.draft()));
  });
}

}  // namespace rbfmesh
