// The motions among which an energy is minimised.
#pragma once

#include "Core/energy/energy.h"

namespace rbfmesh {

/// Maps the steps of its unknowns to the moves of the energy's nodes. All calls are collective.
class SearchSpace {
 public:
  struct State {
    Points offsets;      ///< Of each node from its start.
    Points coordinates;  ///< What else the space needs to go on from there.
  };

  SearchSpace() = default;
  SearchSpace(const SearchSpace&) = delete;
  SearchSpace& operator=(const SearchSpace&) = delete;
  virtual ~SearchSpace() = default;

  /// How many unknowns there are, on all ranks together.
  virtual std::int64_t total_size() const = 0;
  virtual State advance(const State& state, const Points& steps, double length) const = 0;
  virtual double dot(const Points& a, const Points& b) const = 0;

  /// Sets the state that the calls below refer to.
  virtual void linearize(const State& /*state*/) {}
  /// The derivative of advance().
  virtual Points expand(const Points& steps) const = 0;
  /// The transpose of expand(). It may change `forces` to others that do the same work.
  virtual Points reduce(Points& forces) const = 0;
  /// For each unknown, the second derivative of that work along advance(); empty if all are zero.
  virtual std::vector<Mat3> curvatures(const State& /*state*/, const Points& /*forces*/) const {
    return {};
  }
  /// About the greatest strain that `steps` cause.
  virtual double step_size(const Points& steps) const = 0;

  /// The more `iterations` the last solve took, the more a space may spend on this.
  virtual void update_preconditioner(const Hessian& hessian, const HessianMix& mix,
                                     int iterations) = 0;
  virtual Points precondition(const Points& gradient) const = 0;
};

}  // namespace rbfmesh
