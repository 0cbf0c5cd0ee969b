#include "Filters/Export/Verdict.h"

#include "Filters/Data/Arrays.h"

namespace rbfmesh::filters {

std::int64_t GiveVerdict(const Mesh& mesh, const Points& positions, const Partition& partition,
                         const Validity& validity, Output& output, Job& job) {
  std::int64_t cells = 0;
  std::int64_t inverted = 0;
  double least = 1;
  Index worst = kNone;
  for (Index cell = 0; cell < mesh.cell_count() && partition.owns_cell(cell); ++cell) {
    ++cells;
    least = std::min(least, validity.scaled_jacobian[cell]);
    if (validity.valid[cell]) continue;
    ++inverted;
    if (worst == kNone || validity.scaled_jacobian[cell] < validity.scaled_jacobian[worst])
      worst = cell;
  }
  cells = CountOver(job.Ranks, cells);
  inverted = CountOver(job.Ranks, inverted);
  output.AddCellArray("ScaledJacobian", validity.scaled_jacobian);
  output.AddCellArray("Valid", validity.valid);
  output.AddFieldArray(ArrayOf<vtkIdType>("InvertedCells", {inverted}, VTK_ID_TYPE));

  Report& report = job.Result;
  report.Figures["inverted_cells"] = Json::Int64{inverted};
  report.Figures["worst_scaled_jacobian"] = MinOver(job.Ranks, least);
  report.Status = inverted == 0 ? Outcome::Valid : Outcome::Inverted;
  report.Message = cells == 1 ? "The one cell is valid." : text("All ", cells, " cells are valid.");
  if (inverted == 0) return 0;
  const std::string where = worst == kNone ? ""
                                           : text(output.NameCell(worst), ", near ",
                                                  place(positions[mesh.cells[worst][0]]));
  report.Message = text(inverted, " of ", cells, inverted == 1 ? " cells is" : " cells are",
                        " inverted or flat. Look at ", FirstText(job.Ranks, where),
                        ", or apply Threshold to Valid = 0.");
  return inverted;
}

void Deliver(Output& output, Job& job) {
  const std::set<std::string> here = output.Finish(job.Outputs[0]);
  std::vector<char> letters;
  for (const std::string& name : here)
    letters.insert(letters.end(), name.c_str(), name.c_str() + name.size() + 1);
  letters = all_gather(job.Ranks, letters);
  Json::Value& renamed = job.Result.Figures["renamed_arrays"] = Json::objectValue;
  for (std::size_t at = 0; at < letters.size(); at += std::strlen(&letters[at]) + 1) {
    renamed[&letters[at]] = text(InputPrefix, &letters[at]);
  }
  if (renamed.empty()) return;
  const std::string first = renamed.getMemberNames().front();
  job.Result.Message +=
      text(" The input's array '", first, "' is kept as '", InputPrefix, first, '\'',
           renamed.size() > 1 ? text(", and ", renamed.size() - 1, " more likewise.") : ".");
}

}  // namespace rbfmesh::filters
