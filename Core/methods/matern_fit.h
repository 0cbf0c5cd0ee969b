// The paper's data sites and shape parameter, which both methods use.
#pragma once

#include "Core/adapt_options.h"
#include "Core/adapt_result.h"
#include "Core/rbf/matern.h"

namespace rbfmesh {

/// The options that a MaternFit depends on.
inline auto matern_options(const AdaptOptions& options) {
  return std::tuple(options.shape_parameter, options.target_condition_number,
                    options.data_site_fraction, options.random_seed);
}

struct MaternFit {
  /// How the data sites are thinned.
  struct Thinning {
    double spacing;  ///< The least, as a share of the points' diameter.
    Index most;
    /// Whether the spacing may double until a given shape parameter leaves the matrix definite.
    bool widens;
  };

  /// The sites are among `points`, less the given ones that the random subset leaves out. `size` is
  /// the mesh's. Throws InvalidInput or TooLarge.
  static MaternFit choose(const Points& points, const Flags& is_given, double size,
                          const Thinning& thinning, const AdaptOptions& options);

  /// Sets the result's sites, shape parameter and condition number. `targets` are those of the
  /// points.
  void describe(const Points& targets, AdaptResult& result) const;

  std::vector<Index> sites;
  MaternSolver solver;
};

}  // namespace rbfmesh
