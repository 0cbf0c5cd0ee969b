#include "Core/methods/cell_warnings.h"

#include <algorithm>

#include "Core/domain/overlap.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

struct Finding {
  std::int64_t cells = 0;
  double score = 0;  // of the cell at `where`; the lowest is the one to look at
  Vec3 where = Vec3::Zero();
};

/// The cells of all ranks that `score` gives a value for.
template <class Score>
Finding find_cells(const Partition& partition, const Mesh& mesh, const Points& points,
                   const Score& score) {
  Finding here;
  for (Index cell = 0; cell < mesh.cell_count() && partition.owns_cell(cell); ++cell) {
    const std::optional<double> value = score(cell);
    if (value && (here.cells++ == 0 || *value < here.score)) {
      here = {here.cells, *value, mean_of(points, mesh.cells[cell])};
    }
  }
  Finding all;
  for (const Finding& part : all_gather(partition.ranks(), std::vector{here})) {
    const std::int64_t cells = all.cells + part.cells;
    if (part.cells > 0 && (all.cells == 0 || part.score < all.score)) all = part;
    all.cells = cells;
  }
  return all;
}

std::string cells(std::int64_t number, const char* one, const char* many) {
  return text(number, number == 1 ? " cell " : " cells ", number == 1 ? one : many);
}

const char* remedy(const AdaptOptions& options) {
  if (options.method == Method::Paper)
    return "The Paper method does not untangle; set Method to Robust.";
  if (options.optimization == Optimization::Off) return "Turn Optimization on to untangle.";
  return "No valid mesh was found: check that the new boundary does not cross itself or turn "
         "inside out there, or let more of the boundary move.";
}

}  // namespace

void warn_of_cells(const Domain& domain, const AdaptOptions& options, AdaptResult& result) {
  const auto is_flat = [&](Index cell) { return domain.orientation.signs[cell] == 0; };
  const Finding flat = find_cells(domain.partition, domain.mesh(), domain.rest(), [&](Index cell) {
    return is_flat(cell) ? std::optional(0.0) : std::nullopt;
  });
  const Iterate& last = result.result();
  if (flat.cells > 0) {
    result.warnings.push_back(
        text(cells(flat.cells, "of the input has", "of the input have"), " zero ",
             domain.dimension == 2 ? "area" : "volume", ", for example near ", place(flat.where),
             ". Such cells are carried along and count as inverted; repair them in the input."));
  }
  const Finding inverted = find_cells(
      domain.partition, last.retessellated ? *last.retessellated : domain.mesh(), last.points,
      [&](Index cell) {
        const bool sound =
            result.assessment.validity.valid[cell] || (!last.retessellated && is_flat(cell));
        return sound ? std::nullopt : std::optional(result.assessment.shape_preservation[cell]);
      });
  if (inverted.cells > 0) {
    result.warnings.push_back(text(cells(result.summary().inverted_cells, "is", "are"),
                                   " inverted, the worst near ", place(inverted.where),
                                   "; the cell array Valid is 0 there. ", remedy(options)));
  }
  if (inverted.cells == 0 && result.history[0].summary.inverted_cells > 0 && !last.retessellated) {
    const Flags wrapped = wrapped_cells(domain, last.points, result.assessment.shape_preservation);
    const Finding overlap =
        find_cells(domain.partition, domain.mesh(), last.points, [&](Index cell) {
          return wrapped[cell] ? std::optional(result.assessment.shape_preservation[cell])
                               : std::nullopt;
        });
    if (overlap.cells > 0) {
      result.warnings.push_back(
          text("No cell is inverted, but the mesh overlaps itself: cells wrap more than once round "
               "a point near ",
               place(overlap.where),
               ". Check that no part of the new boundary is mirrored or crosses another."));
    }
  }
  // The optimiser's steps were not asked for, and on a large mesh they seldom fit.
  const auto is_left_out = [](const Iteration& iteration) { return !iteration.iterate; };
  const auto is_missed = [](const Iteration& it) {
    return !it.iterate && it.stage == Stage::Smooth;
  };
  const auto left_out = std::count_if(result.history.begin(), result.history.end(), is_left_out);
  if (std::any_of(result.history.begin(), result.history.end(), is_missed)) {
    result.warnings.push_back(
        text(left_out, " of ", result.history.size(),
             " iterations are left out of the per-iteration arrays, to stay within ",
             options.iterate_memory >> 20U, " MB. Raise the memory for iterations to keep them."));
  }
}

}  // namespace rbfmesh
