#include "Core/methods/cell_warnings.h"

#include <algorithm>

#include "Core/quality/inspector.h"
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

const char* remedy(const AdaptOptions& options, bool is_in_input) {
  if (options.method == Method::Paper)
    return "The Paper method does not untangle; set Method to Robust.";
  if (options.optimization == Optimization::Off)
    return "Set Optimization to Preserve Shape to untangle.";
  if (is_in_input)
    return "Moving the free points does not mend the input there: let more of the boundary move, "
           "or start from the mesh as it was before it was tangled.";
  return "No valid mesh was found: check that the new boundary does not cross itself or turn "
         "inside out there, or let more of the boundary move.";
}

void warn_of_inverted_cells(const Domain& domain, const AdaptOptions& options,
                            AdaptResult& result) {
  if (result.assessment.inspection.inside_out_cells > 0) {
    result.warnings.push_back(text(
        cells(result.assessment.inspection.inside_out_cells, "of the input is", "of the input are"),
        " inside out, which no motion mends. If the mesh was mirrored, mirror it with a tool "
        "that also renumbers its cells."));
    return;
  }
  if (result.summary().inverted_cells == 0) return;
  const Iterate& last = result.result();
  const Assessment& assessment = result.assessment;
  const auto is_flat = [&](Index cell) { return domain.orientation.signs[cell] == 0; };
  const Finding flat = find_cells(domain.partition, domain.mesh(), domain.rest(), [&](Index cell) {
    return is_flat(cell) ? std::optional(0.0) : std::nullopt;
  });
  if (flat.cells > 0) {
    result.warnings.push_back(
        text(cells(flat.cells, "of the input has", "of the input have"), " zero ",
             domain.dimension == 2 ? "area" : "volume", ", for example near ", place(flat.where),
             ". Such cells are carried along and count as inverted; repair them in the input."));
  }
  // Mending may pass a fault on to the cells round it. With no motion, there is nothing else to
  // blame.
  const Points& warp = (result.history[0].iterate ? *result.history[0].iterate : last).points;
  const bool has_moved = domain.partition.max(parallel_max(count(warp), 0, [&](Index point) {
    return (warp[point] - domain.rest()[point]).norm();
  })) > 1e-12 * domain.size;
  const auto is_of_input = [&](Index cell) {
    return !has_moved ||
           (!last.retessellated && (!domain.rest_validity.valid[cell] || domain.is_reshaped(cell)));
  };
  const auto find_inverted = [&](bool were_so) {
    return find_cells(domain.partition, last.retessellated ? *last.retessellated : domain.mesh(),
                      last.points, [&](Index cell) {
                        const bool counts = !assessment.validity.valid[cell] &&
                                            (last.retessellated || !is_flat(cell)) &&
                                            were_so == is_of_input(cell);
                        return counts ? std::optional(assessment.shape_preservation[cell])
                                      : std::nullopt;
                      });
  };
  if (const Finding old = find_inverted(true); old.cells > 0) {
    result.warnings.push_back(text(cells(old.cells, "is", "are"),
                                   " inverted by a fault that is in the input too, the worst near ",
                                   place(old.where), "; the cell array Valid is 0 there. ",
                                   remedy(options, true)));
  }
  if (const Finding fresh = find_inverted(false); fresh.cells > 0) {
    result.warnings.push_back(text(cells(fresh.cells, "is", "are"), " inverted, the worst near ",
                                   place(fresh.where), "; the cell array Valid is 0 there. ",
                                   remedy(options, false)));
  }
}

void warn_of_attachments(const Domain& domain, const AdaptOptions& options, AdaptResult& result) {
  const AttachedValidity& now = result.assessment.inspection.attached;
  if (std::count(now.validity.valid.begin(), now.validity.valid.end(), 0) == 0) return;
  const Flags was_valid = domain.inspector->attached()->certify(domain.rest()).validity.valid;
  for (const bool were_so : {true, false}) {
    Finding found;
    for (Index cell = 0; cell < count(was_valid); ++cell) {
      if (!now.validity.valid[cell] && were_so == !was_valid[cell] && found.cells++ == 0)
        found.where = now.places[cell];
    }
    if (found.cells == 0) continue;
    result.warnings.push_back(
        text(found.cells, found.cells == 1 ? " shell or beam is" : " shells or beams are",
             " inverted or collapsed", were_so ? " in the input too" : "", ", for example near ",
             place(found.where), ". ", remedy(options, were_so)));
  }
}

}  // namespace

void warn_of_cells(const Domain& domain, const AdaptOptions& options, AdaptResult& result) {
  warn_of_inverted_cells(domain, options, result);
  warn_of_attachments(domain, options, result);
  if (const Overlap& overlap = result.assessment.inspection.overlap; overlap.faces > 0) {
    result.warnings.push_back(
        text("The mesh overlaps itself", overlap.is_in_input ? " more than the input does" : "",
             ": ", overlap.faces, " boundary faces pass through it, for example near ",
             place(overlap.where), "; the arrays Overlapping are 1 there. ",
             overlap.is_in_input
                 ? "Move those faces apart, or repair the input's geometry."
                 : "Check that no part of the new boundary is mirrored or crosses another."));
  }
  if (const std::int64_t faces = result.assessment.inspection.overlap.inherited_faces; faces > 0) {
    result.warnings.push_back(text(
        "The mesh overlaps itself at ", faces,
        " boundary faces as the input does, and no more deeply. Check the input to see where."));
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
             options.iterate_memory >> 20U, " MB. Raise Iterate Memory to keep them."));
  }
}

}  // namespace rbfmesh
