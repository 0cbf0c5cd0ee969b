// One minimisation of a mesh's energy over an active set, with the untangling that it needs.
#pragma once

#include "Core/methods/recorder.h"
#include "Core/optimizer/mesh_minimum.h"
#include "Core/optimizer/untangling.h"

namespace rbfmesh {

/// All calls are collective.
class FinePass {
 public:
  /// `rated` is that of `now`. Keeps references to `recorder` and `now`.
  FinePass(const Problem& problem, Recorder& recorder, Snapshot& now, Rated rated, double goal,
           const Freedom& freedom, const Budget& budget);

  /// Records its steps, and puts the last in the place of `now`, which never gains inverted cells.
  /// It tries the moves `guess` first, if there are any. Returns whether it reached the minimum.
  bool run(const Points& guess);
  MeshMinimum take_minimum() { return std::move(found_); }

 private:
  std::int64_t invalid_cells(const Snapshot& snapshot) const;
  Snapshot measure(Points points) const { return recorder_.measure_moved(now_, std::move(points)); }
  Points points() const { return energy_->space().points_at(state_); }
  void start_at(const Points& points);
  bool give_up_on_input();
  std::int64_t widen();
  std::pair<bool, std::int64_t> untangle_round(Untangler& untangler);
  bool untangle_locally();
  bool untangle_to_regular_cells();
  bool untangle();
  bool solve(const Points& guess);

  Problem problem_;
  Recorder& recorder_;
  Snapshot& now_;
  Rated rated_;
  Budget budget_;
  std::vector<double> spacings_;
  MeshMinimum found_;
  double widening_ = 1;
  std::optional<MeshEnergy> energy_;
  Objective::State state_;
  bool converged_ = true;
};

}  // namespace rbfmesh
