#include "Jobs/report/validity_report.h"

#include <algorithm>

#include "Core/support/error.h"
#include "Jobs/report/test_report.h"

namespace rbfmesh::jobs {
namespace {

struct Tally {
  std::int64_t cells = 0, inverted = 0;
  Index worst = kNone;
  double least = 1;
};

Tally tally_of(const Validity& validity, const Partition& partition) {
  Tally tally;
  const std::vector<double>& ratios = validity.scaled_jacobian;
  for (Index cell = 0; cell < count(ratios) && partition.owns_cell(cell); ++cell) {
    ++tally.cells;
    tally.least = std::min(tally.least, ratios[cell]);
    if (validity.valid[cell]) continue;
    ++tally.inverted;
    if (tally.worst == kNone || ratios[cell] < ratios[tally.worst]) tally.worst = cell;
  }
  return tally;
}

}  // namespace

std::int64_t report_validity(const JudgedMesh& judged,
                             const std::function<std::string(Index)>& name_cell, bool has_arrays,
                             Report& report) {
  const auto& [mesh, positions, partition, validity, inspection] = judged;
  const Tally own = tally_of(validity, partition),
              attached = tally_of(inspection.attached.validity, {});
  const auto cells =
      static_cast<std::int64_t>(partition.sum(static_cast<double>(own.cells))) + attached.cells;
  const auto inverted =
      static_cast<std::int64_t>(partition.sum(static_cast<double>(own.inverted))) +
      attached.inverted;
  const Overlap& overlap = inspection.overlap;
  Json::Value& figures = report.figures;
  figures["criterion"] = criterion_name(inspection.criterion);
  figures["attached_cells"] = Json::Int64{attached.cells};
  figures["inverted_cells"] = Json::Int64{inverted};
  figures["overlapping_faces"] = Json::Int64{overlap.faces};
  figures["worst_scaled_jacobian"] = std::min(partition.min(own.least), attached.least);
  figures["inherited_overlapping_faces"] = Json::Int64{overlap.inherited_faces};
  report_tests(inspection.tests, inspection.faces, figures);

  report.status = inverted > 0        ? Outcome::Inverted
                  : overlap.faces > 0 ? Outcome::Overlapping
                                      : Outcome::Valid;
  if (report.status == Outcome::Valid) {
    report.message =
        cells == 1 ? "The one cell is valid." : text("All ", cells, " cells are valid.");
  } else if (report.status == Outcome::Overlapping) {
    report.message = text("No cell is inverted, but the mesh overlaps itself at ", overlap.faces,
                          " faces. Look near ", place(overlap.where),
                          has_arrays ? ", or apply Threshold to Overlapping = 1." : ".");
  } else {
    // That of the lowest rank that has one.
    const std::string here = own.worst == kNone
                                 ? ""
                                 : text(name_cell(own.worst), ", near ",
                                        place(positions[mesh.cells[own.worst][0]]), '\0');
    const std::vector<char> first =
        all_gather(partition.ranks(), std::vector<char>(here.begin(), here.end()));
    report.message = text(inverted, " of ", cells, inverted == 1 ? " cells is" : " cells are",
                          " inverted or flat. Look at ",
                          first.empty() ? "the shell or beam near " +
                                              place(inspection.attached.places[attached.worst])
                                        : first.data(),
                          has_arrays ? ", or apply Threshold to Valid = 0." : ".");
    if (inverted == cells && cells > 1) {
      report.message += " The whole mesh is inside out, as it is after mirroring.";
    } else if (inspection.inside_out_cells > 0) {
      report.message += text(" The nodes of ", inspection.inside_out_cells,
                             " are listed inside out, as they are after mirroring.");
    }
  }
  warn_of_tests(inspection, has_arrays, report);
  return inverted;
}

}  // namespace rbfmesh::jobs
