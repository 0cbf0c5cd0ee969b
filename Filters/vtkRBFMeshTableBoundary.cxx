#include "vtkRBFMeshTableBoundary.h"

#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Export/Rebuilt.h"
#include "Filters/Files/Grid.h"
#include "Filters/Files/Origin.h"
#include "Filters/Job/Job.h"
#include "Formats/io/input_file.h"
#include "Formats/mesh/joining.h"
#include "Jobs/inputs/targets.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshTableBoundary);

namespace {

/// Turns the table's rows into targets for the file's points, under the ids that the mesh has.
std::string MatchToFile(Origin& origin, jobs::BoundaryTable& table) {
  const jobs::MatchedTargets matched = jobs::match_table(origin.File(), table);
  const std::vector<Index> points = select(
      origin.IsOurs() ? formats::Joining(origin.File()).of_point() : origin.Locate(origin.Traces()),
      matched.targets.ids);
  if (std::count(points.begin(), points.end(), kNone) > 0)
    formats::refuse(table.path, "some of its nodes are not in the input. Give it the whole mesh.");
  table.ids.assign(points.begin(), points.end());
  table.positions = matched.targets.positions;
  table.displacements.clear();
  return matched.description;
}

/// Gives a table of ids and displacements its targets.
void AddDisplacements(const Points& mesh, jobs::BoundaryTable& table) {
  for (std::size_t row = 0; row < table.ids.size(); ++row) {
    if (table.ids[row] >= count(mesh)) {
      formats::refuse(table.path, text("line ", table.lines[row], ": the id ", table.ids[row],
                                       " is out of range: the mesh's points go from 0 to ",
                                       mesh.size() - 1, '.'));
    }
    table.positions.emplace_back(mesh[table.ids[row]] + table.displacements[row]);
  }
  table.displacements.clear();
}

}  // namespace

int vtkRBFMeshTableBoundary::GetMeshOutputType(vtkDataObject*) const { return VTK_POLY_DATA; }

void vtkRBFMeshTableBoundary::Execute(Job& job) {
  if (this->FileName.empty()) throw InvalidInput("No file is named. Set File Name to a CSV file.");
  const Blocks mesh(job.Inputs[0], "the mesh", job.Ranks);
  const bool isSpread = OnAnyRank(job.Ranks, RankOf(job.Ranks) > 0 && mesh.Count() > 0);
  if (RankOf(job.Ranks) == 0) {
    Origin origin(this, mesh);
    jobs::BoundaryTable table = jobs::read_boundary_table(this->FileName, origin.IsKnown());
    const bool byFile = origin.IsOurs() || table.id_column == jobs::IdColumn::Node ||
                        table.id_column == jobs::IdColumn::Index;
    if (isSpread && !origin.IsOurs() && (byFile || table.positions.empty()))
      formats::refuse(table.path,
                      "these columns need the mesh on one rank, or from Solver Mesh Reader.");
    job.Result.message = text("Rows: ", table.lines.size(), '.');
    if (byFile) {
      job.Result.message += text(" They were matched ", MatchToFile(origin, table), '.');
    } else if (table.positions.empty()) {
      AddDisplacements(mesh.ReadPoints(), table);
    } else {
      table.complete_z(mesh.ReadPoints());
    }

    auto* output = vtkPolyData::SafeDownCast(job.Outputs[0]);
    SetVertices(table.positions, output);
    if (!table.displacements.empty())
      output->GetPointData()->AddArray(ArrayOf("Displacement", table.displacements));
    if (!table.ids.empty()) {
      output->GetPointData()->AddArray(
          ArrayOf(origin.IsOurs() ? PointIdName : "id",
                  std::vector<vtkIdType>(table.ids.begin(), table.ids.end()), VTK_ID_TYPE));
    }
    job.Result.status = Outcome::Valid;
  }
  job.Result = FirstReport(job.Ranks, job.Result);
}
