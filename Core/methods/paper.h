// Algorithm 1 of Zala, Shankar, Sastry and Kirby, "Curvilinear Mesh Adaptation using Radial Basis
// Function Interpolation and Smoothing".
#pragma once

#include "Core/constraints/anchors.h"
#include "Core/methods/matern_fit.h"
#include "Core/support/deadline.h"

namespace rbfmesh {

/// Keeps its factorisation while the same points are given. All calls are collective.
class PaperMethod {
 public:
  /// Keeps a reference to `domain`.
  PaperMethod(const Domain& domain, const GivenPoints& given, const AdaptOptions& options);

  bool suits(const GivenPoints& given, const AdaptOptions& options) const {
    return given.keys == keys_ && matern_options(options) == options_;
  }
  /// `retessellate` asks for Delaunay cells at each iteration.
  void run(const Points& targets, const AdaptOptions& options, bool retessellate,
           Deadline& deadline, AdaptResult& result) const;

 private:
  const Domain& domain_;
  std::vector<PointKey> keys_;
  decltype(matern_options({})) options_;
  AnchorSet anchors_;
  std::vector<Index> given_;  // the anchors, in their canonical order
  MaternFit fit_;
};

}  // namespace rbfmesh
