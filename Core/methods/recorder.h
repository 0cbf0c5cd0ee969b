// Measures each iterate, and keeps as many as memory allows. It only observes: no stage reads the
// history back.
#pragma once

#include "Core/adapt_result.h"
#include "Core/constraints/anchors.h"

namespace rbfmesh {

/// An iterate with the cells it is made of.
struct Snapshot {
  Iterate iterate;
  std::shared_ptr<const Connectivity> own_cells;  ///< Null if they are the domain's.
  Orientation orientation;
  Validity validity;                         ///< Empty until certified.
  std::shared_ptr<const MeanRatios> ratios;  ///< Against the rest shape; null until needed.
  Summary summary;                           ///< Its last two figures are set when it is recorded.
  int iteration = 0;                         ///< Where the history has it.
};

/// All calls are collective.
class Recorder {
 public:
  /// Keeps references to the first three.
  Recorder(const Domain& domain, const AnchorSet& anchors, const Points& targets,
           std::size_t memory);

  /// Leaves these anchors out of the boundary's error, since they may slide from their targets.
  void excuse(Flags anchors) { excused_ = std::move(anchors); }

  /// One for other cells on the same points, whose iterations nobody sees.
  Recorder unseen_on(const Domain& domain) const { return {domain, anchors_, targets_, 0}; }

  const Connectivity& cells_of(const Snapshot& snapshot) const {
    return snapshot.own_cells ? *snapshot.own_cells : domain_.connectivity;
  }
  /// Measures the cells' quality at `points`. `cells` are positively oriented; null for the
  /// domain's.
  Snapshot measure(Points points, std::vector<double> epsilons,
                   std::shared_ptr<const Mesh> cells = nullptr) const;
  /// The cells of `from` at other points, measured and certified.
  Snapshot measure_moved(const Snapshot& from, Points points) const;

  /// Records `next` and puts it in the place of `now`, unless no point has moved.
  void advance(Stage stage, Snapshot next, Snapshot& now);

  /// Sets its validity, if that is not known yet, and its count of inverted cells.
  void certify(Snapshot& snapshot) const;
  /// Completes its figures and vertex quality, and adds it as the next iteration.
  void record(Stage stage, Snapshot& snapshot);
  /// Hands over the iterations, with a recorded `snapshot` as the result.
  void finish(Snapshot snapshot, AdaptResult& result);

 private:
  const Domain& domain_;
  const AnchorSet& anchors_;
  const Points& targets_;
  Flags excused_;
  double memory_left_;
  std::vector<Iteration> iterations_;
};

/// The first three figures of a Summary.
Summary summary_of(const Partition& partition, const std::vector<double>& quality);

/// Collective. For each of an iterate's cells; `orientation` is the one that they must have.
std::vector<double> shape_preservation(const Domain& domain, const Iterate& iterate,
                                       const Orientation& orientation);

/// The orientation that an iterate's cells must have.
Orientation required_orientation(const Domain& domain, const Iterate& iterate);

}  // namespace rbfmesh
