#include "Filters/Export/Verdict.h"

#include "Filters/Data/Arrays.h"

namespace rbfmesh::filters {

std::int64_t GiveVerdict(const Mesh& mesh, const Points& positions, const Partition& partition,
                         const Validity& validity, Output& output, Job& job) {
  const std::int64_t inverted = formats::report_validity(
      mesh, positions, partition, validity, [&](Index cell) { return output.NameCell(cell); },
      ", or apply Threshold to Valid = 0", job.Result);
  output.AddCellArray("ScaledJacobian", validity.scaled_jacobian);
  output.AddCellArray("Valid", validity.valid);
  output.AddFieldArray(ArrayOf<vtkIdType>("InvertedCells", {inverted}, VTK_ID_TYPE));
  return inverted;
}

void Deliver(Output& output, Job& job) {
  Json::Value& renamed = job.Result.figures["renamed_arrays"] = Json::objectValue;
  for (const std::string& name : AllTexts(job.Ranks, output.Finish(job.Outputs[0])))
    renamed[name] = InputPrefix + name;
  if (renamed.empty()) return;
  const std::string first = renamed.getMemberNames().front();
  job.Result.message +=
      text(" The input's array '", first, "' is kept as '", InputPrefix, first, '\'',
           renamed.size() > 1 ? text(", and ", renamed.size() - 1, " more likewise.") : ".");
}

}  // namespace rbfmesh::filters
