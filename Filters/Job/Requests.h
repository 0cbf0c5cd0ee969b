// Tells whether a run asks for what the last one did.
#ifndef RBFMesh_Requests_h
#define RBFMesh_Requests_h

#include "Core/adapt_options.h"
#include "Core/discretization.h"
#include "Filters/Data/Digest.h"

namespace rbfmesh::filters {

/// Of all but the conditions, and the finishing, which no property sets.
inline std::uint64_t HashOf(const AdaptOptions& options) {
  // This stops compiling when AdaptOptions gains a member.
  const auto& [method, epsilon, kappa, delta, sigma, alpha, iterations, stop, fraction, seed,
               tessellation, smoother, optimization, unlisted, angle, goodShape, rough,
               iterateMemory, denseMemory, conditions, goal, leastGoal, timeLimit, warmStart,
               finishing] = options;
  Digest digest;
  for (const double real : {epsilon.value_or(0), kappa, delta.value_or(0), sigma, alpha, fraction,
                            angle, goodShape, goal.value_or(-1), leastGoal, timeLimit.value_or(0)})
    digest.AddReal(real);
  for (const int choice :
       {static_cast<int>(method), iterations, static_cast<int>(stop),
        static_cast<int>(tessellation), static_cast<int>(smoother), static_cast<int>(optimization),
        static_cast<int>(unlisted), static_cast<int>(rough), static_cast<int>(warmStart)}) {
    digest.Add(choice);
  }
  return digest.Add(seed).Add(iterateMemory).Add(denseMemory.value_or(0)).Value();
}

/// Of all that an Adapter is made from. The attachments are among what the fingerprint covers.
inline std::uint64_t HashOf(std::uint64_t fingerprint, const std::vector<Index>& regions,
                            const Discretization& discretization) {
  return Digest(fingerprint)
      .AddValues(regions)
      .Add(static_cast<int>(discretization.criterion))
      .Add(static_cast<int>(discretization.of_source))
      .AddReal(discretization.limits.non_orthogonality.value_or(0))
      .AddReal(discretization.limits.skewness.value_or(0))
      .AddReal(discretization.limits.scaled_jacobian.value_or(0))
      .Value();
}

/// The report's word for what an earlier run supplied.
inline const char* ReuseName(bool mesh, bool result) {
  return result ? "result" : mesh ? "mesh" : "nothing";
}

}  // namespace rbfmesh::filters

#endif
