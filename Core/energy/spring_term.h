// The term that holds nodes near their start: the sum of stiffness |offset|^2.
#pragma once

#include "Core/energy/energy.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

class SpringTerm : public EnergyTerm {
 public:
  /// Both have an entry for each of the first nodes. This rank answers for those that it `owns`.
  SpringTerm(std::vector<double> stiffnesses, Flags owns)
      : stiffnesses_(std::move(stiffnesses)), owns_(std::move(owns)) {}

  const std::vector<double>& stiffnesses() const { return stiffnesses_; }

  EnergyValue add_gradient(const Points& offsets, Points& forces, Flags& active) const override {
    add_product({offsets, active}, {}, offsets, forces);
    return {parallel_sum(count(stiffnesses_), [&](Index node) {
      return owns_[node] ? stiffnesses_[node] * offsets[node].squaredNorm() : 0;
    })};
  }

  void add_product(const TermPoint& /*at*/, const HessianMix& /*mix*/, const Points& moves,
                   Points& forces) const override {
    parallel_for(count(stiffnesses_),
                 [&](Index node) { forces[node] += 2 * stiffnesses_[node] * moves[node]; });
  }

  void add_hessian(const TermPoint& /*at*/, const HessianMix& /*mix*/,
                   HessianSink& sink) const override {
    for (Index node = 0; node < count(stiffnesses_); ++node) {
      if (stiffnesses_[node] > 0) sink.add_node(node, 2 * stiffnesses_[node]);
    }
  }

 private:
  std::vector<double> stiffnesses_;
  Flags owns_;
};

}  // namespace rbfmesh
