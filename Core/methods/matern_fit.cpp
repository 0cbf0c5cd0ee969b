#include "Core/methods/matern_fit.h"

#include <algorithm>
#include <cmath>

#include "Core/rbf/sites.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

std::vector<Index> candidate_sites(const Flags& is_given, const AdaptOptions& options) {
  std::vector<Index> given, candidates;
  for (Index site = 0; site < count(is_given); ++site)
    (is_given[site] ? given : candidates).push_back(site);
  for (const Index site : random_subset(given, options.data_site_fraction, options.random_seed))
    candidates.push_back(site);
  std::sort(candidates.begin(), candidates.end());
  return candidates;
}

}  // namespace

MaternFit MaternFit::choose(const Points& points, const Flags& is_given, double size,
                            const Thinning& thinning, const AdaptOptions& options) {
  report_progress("Finding the shape parameter", 0.1);
  const PointTree tree(points);
  const std::vector<Index> candidates = candidate_sites(is_given, options);
  const double spacing = thinning.spacing * std::max(diameter(points), 1e-7 * size);
  for (int doublings = 0; doublings < (thinning.widens ? 7 : 1); ++doublings) {
    std::vector<Index> sites =
        spread_subset(tree, candidates, std::ldexp(spacing, doublings), thinning.most);
    check_dense_fit(count(sites), options.dense_memory);
    if (!options.shape_parameter)
      return {sites, MaternSolver::with_condition(select(points, sites),
                                                  options.target_condition_number, size)};
    auto solver = MaternSolver::with_shape(
        select(points, sites), *options.shape_parameter,
        thinning.widens ? DenseSolver::Accept::Definite : DenseSolver::Accept::Indefinite);
    if (solver && (!thinning.widens || solver->condition_number() < 1e15))
      return {std::move(sites), std::move(*solver)};
  }
  throw InvalidInput(
      text("With a Shape Parameter of ", options.shape_parameter.value_or(0),
           " the interpolation matrix is singular. Raise it, or set it to 0 to have it chosen."));
}

void MaternFit::describe(const Points& targets, AdaptResult& result) const {
  result.sites = solver.sites();
  result.site_targets = select(targets, sites);
  result.shape_parameter = solver.epsilon();
  result.condition_number = solver.condition_number();
  if (result.condition_number > 1e17) {
    result.warnings.push_back(text("The interpolation matrix has a condition number of ",
                                   result.condition_number,
                                   ", so rounding spoils the fit. Raise the Shape Parameter."));
  }
}

}  // namespace rbfmesh
