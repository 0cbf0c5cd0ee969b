#include "Filters/Export/Verdict.h"

#include <vtkNew.h>
#include <vtkStringArray.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Files/SourceCriterion.h"

namespace rbfmesh::filters {

void GiveVerdict(const jobs::JudgedMesh& judged, Output& output, Job& job) {
  const std::int64_t inverted = jobs::report_validity(
      judged, [&](Index cell) { return output.NameCell(cell); }, true, job.Result);
  const Inspection& inspection = judged.inspection;
  output.AddCellArray("ScaledJacobian", judged.validity.scaled_jacobian,
                      inspection.attached.validity.scaled_jacobian);
  output.AddCellArray("Valid", judged.validity.valid, inspection.attached.validity.valid);
  AddFaceQuality(inspection.criterion, inspection.faces, "", output);

  Flags cells(judged.mesh.cell_count(), 0), points(judged.positions.size(), 0);
  for (const Index cell : inspection.overlap.cells) cells[cell] = 1;
  for (const Index point : inspection.overlap.points) points[point] = 1;
  output.AddMarks("Overlapping", cells, points);

  output.AddFieldArray(ArrayOf<vtkIdType>("InvertedCells", {inverted}, VTK_ID_TYPE));
  vtkNew<vtkStringArray> criterion;
  criterion->SetName(CriterionFieldName);
  criterion->InsertNextValue(criterion_name(inspection.criterion));
  output.AddFieldArray(criterion);
}

void AddFaceQuality(Criterion criterion, const FaceQuality& faces, const std::string& suffix,
                    Output& output) {
  if (criterion != Criterion::FiniteVolume) return;
  // Of the input, only the two that users compare.
  for (int t = 0; t < (suffix.empty() ? kFiniteVolumeTests : 2); ++t) {
    if (const TestKind& kind = kind_of(static_cast<MeshTest>(t)); kind.values)
      output.AddCellArray(kind.array + suffix, faces.*kind.values);
  }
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
