#include "pqRBFMeshPreview.h"

#include <pqPipelineSource.h>
#include <pqUndoStack.h>
#include <vtkAppendPolyData.h>
#include <vtkCellArray.h>
#include <vtkIdList.h>
#include <vtkPVDataInformation.h>
#include <vtkPointData.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <set>

#include "Core/mesh/boundary.h"
#include "pqRBFMeshPipeline.h"
#include "pqRBFMeshReportSource.h"

namespace {

constexpr double kReach = 20;  // in pixels, from a click to an edge of a flat mesh

vtkSmartPointer<vtkPolyData> fetchSurface(vtkSMSourceProxy* source) {
  vtkNew<vtkAppendPolyData> pieces;
  pieces->AddInputData(vtkSmartPointer<vtkPolyData>::New());
  for (vtkDataSet* piece : pqRBFMeshPipeline::fetch(source))
    pieces->AddInputData(vtkPolyData::SafeDownCast(piece));
  pieces->Update();
  return pieces->GetOutput();
}

/// Adds the edges that only one face has, as lines. They show a patch that is seen edge-on, as the
/// walls of a mesh one cell thick are.
void addRim(vtkPolyData* surface) {
  std::set<std::pair<vtkIdType, vtkIdType>> rim;
  vtkNew<vtkIdList> face;
  for (vtkIdType k = 0; k < surface->GetNumberOfPolys(); ++k) {
    surface->GetPolys()->GetCellAtId(k, face);
    const vtkIdType corners = face->GetNumberOfIds();
    for (vtkIdType j = 0; j < corners; ++j) {
      const vtkIdType a = face->GetId(j), b = face->GetId((j + 1) % corners);
      if (const auto [edge, isNew] = rim.emplace(std::minmax(a, b)); !isNew) rim.erase(edge);
    }
  }
  vtkNew<vtkCellArray> lines;
  lines->DeepCopy(surface->GetLines());
  for (const auto& [a, b] : rim) lines->InsertNextCell({a, b});
  surface->SetLines(lines);
}

}  // namespace

pqRBFMeshPreview::pqRBFMeshPreview(vtkSMProxy* filter) : Filter(filter) {}

QJsonObject pqRBFMeshPreview::run(const QStringList& names, const Eigen::Vector4d& probe) {
  const vtkSMPropertyHelper input(this->Filter, "Input");
  if (!input.GetAsProxy()) return {};
  if (!this->Helper)
    this->Helper = pqRBFMeshPipeline::newHelper(this->Filter, "rbfmesh_internal", "PatchPreview");
  vtkSMPropertyHelper(this->Helper, "Input").Set(input.GetAsProxy(), input.GetOutputPort());
  // A filter that waits for its first Apply must not be run from here.
  const pqPipelineSource* moved = this->Moved ? pqRBFMeshPipeline::sourceOf(this->Moved) : nullptr;
  vtkSMPropertyHelper shown(this->Helper, "Shown");
  moved && moved->modifiedState() == pqProxy::UNMODIFIED ? shown.Set(this->Moved)
                                                         : shown.RemoveAllValues();
  pqRBFMeshPipeline::setTexts(this->Helper, "Patches", names);
  vtkSMPropertyHelper(this->Helper, "Probe").Set(probe.data(), 4);
  const QJsonValue angle =
      pqRBFMeshReportSource::reportOf(this->Filter).value("design")["feature_angle"];
  vtkSMPropertyHelper(this->Helper, "FeatureAngle")
      .Set(this->Filter->GetProperty("FeatureAngle")
               ? vtkSMUncheckedPropertyHelper(this->Filter, "FeatureAngle").GetAsDouble()
               : angle.toDouble(rbfmesh::kFeatureAngle));
  pqRBFMeshPipeline::update(this->Helper);
  QJsonObject report = pqRBFMeshReportSource::reportOf(this->Helper);
  this->Failure = report.value("status") == "Error" ? report.value("message").toString() : "";
  return report;
}

void pqRBFMeshPreview::list() {
  const pqScopedUndoExclude unrecorded;
  const QJsonObject report = this->run({});
  this->Choices = report["choices"].toArray();
  this->FlatAxis = report["flat_axis"].toInt(-1);
  this->Dimension = report["mesh"]["dimension"].toInt(3);
  this->Size = report["mesh"]["size"].toDouble(1);
}

QJsonObject pqRBFMeshPreview::probe(const pqRBFMeshClicks::Click& click) {
  const pqScopedUndoExclude unrecorded;
  std::optional<rbfmesh::Vec3> point = click.surfacePoint();
  if (!point && this->FlatAxis >= 0) {
    // A hole in a flat mesh is clicked from within, too.
    const vtkSMPropertyHelper input(this->Filter, "Input");
    const double* bounds = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy())
                               ->GetDataInformation(input.GetOutputPort())
                               ->GetBounds();
    point = click.planePoint(this->FlatAxis,
                             rbfmesh::jobs::box_from_bounds(bounds).center()[this->FlatAxis]);
  }
  if (!point) return {};
  const pqRBFMeshScreen screen = click.screen();
  const double reach = kReach * screen.Zoom * screen.pixelLength(*point);
  return this->run({}, {point->x(), point->y(), point->z(), reach}).value("picked").toObject();
}

void pqRBFMeshPreview::choose(const QStringList& names) {
  const pqScopedUndoExclude unrecorded;
  const QJsonObject report = this->run(names);
  this->Surface = report["status"] == "Valid" && !names.isEmpty()
                      ? fetchSurface(this->Helper)
                      : vtkSmartPointer<vtkPolyData>::New();
  addRim(this->Surface);
  this->Points = {};
  this->Shown.clear();
  this->Box.setEmpty();
  vtkDataArray* directions = this->Surface->GetPointData()->GetArray("Direction");
  for (vtkIdType k = 0; directions && k < this->Surface->GetNumberOfPoints(); ++k) {
    this->Box.extend(this->Points.points.emplace_back(this->Surface->GetPoint(k)));
    this->Points.directions.emplace_back(directions->GetTuple3(k));
    this->Shown.emplace_back(this->Surface->GetPointData()->GetArray("Shown")->GetTuple3(k));
  }
}
