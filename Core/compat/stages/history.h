// Measures each iterate, and keeps as many as memory allows.
//
// Deprecated: kept for programs written against release 0.1. Use Core/adapt.h.
#pragma once

#include "Core/adapt_result.h"
#include "Core/domain/constraints.h"

namespace rbfmesh {

/// An iterate with the cells it is made of.
struct Step {
  Iterate iterate;
  std::shared_ptr<const Connectivity> own_cells;  ///< Null if they are the domain's.
  Orientation orientation;
  Validity validity;                         ///< Empty until certified.
  std::shared_ptr<const MeanRatios> ratios;  ///< Against the rest shape; null until needed.
  Summary summary;                           ///< Its last two figures are set when it is recorded.
};

/// All calls are collective.
class [[deprecated]] History {
 public:
  History(const Domain& domain, const Constraints& constraints, std::size_t memory);

  const Connectivity& cells_of(const Step& step) const {
    return step.own_cells ? *step.own_cells : domain_.connectivity;
  }
  /// Measures the cells' quality at `points`. `cells` are positively oriented; null for the
  /// domain's.
  Step measure(Points points, std::vector<double> epsilons,
               std::shared_ptr<const Mesh> cells = nullptr) const;
  /// Sets the step's validity, if that is not known yet, and its count of inverted cells.
  void certify(Step& step) const;
  /// Completes the step's figures and vertex quality, and adds it as the next iteration.
  int record(Stage stage, Step& step);
  /// The iterations, with `step` as the result, which was recorded as `iteration`.
  void finish(int iteration, Step step, AdaptResult& result);

 private:
  const Domain& domain_;
  const Constraints& constraints_;
  double memory_left_;
  std::vector<Iteration> iterations_;
};

/// The first three figures of a Summary.
[[deprecated]] Summary summarize(const Partition& partition, const std::vector<double>& quality);

/// The orientation that an iterate's cells must have.
[[deprecated]] Orientation orientation_of(const Domain& domain, const Iterate& iterate);

}  // namespace rbfmesh
