#include "pqRBFMeshPreview.h"

#include <pqUndoStack.h>
#include <vtkAppendPolyData.h>
#include <vtkCellArray.h>
#include <vtkIdList.h>
#include <vtkPVDataMover.h>
#include <vtkPointData.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <QJsonDocument>
#include <QJsonObject>
#include <set>

namespace {

vtkSmartPointer<vtkPolyData> fetchSurface(vtkSMSourceProxy* source) {
  const auto proxy =
      vtk::TakeSmartPointer(source->GetSessionProxyManager()->NewProxy("misc", "DataMover"));
  proxy->PrototypeOn();
  vtkSMPropertyHelper(proxy, "Producer").Set(source);
  proxy->UpdateVTKObjects();
  proxy->InvokeCommand("Execute");
  auto* mover = vtkPVDataMover::SafeDownCast(proxy->GetClientSideObject());
  vtkNew<vtkAppendPolyData> pieces;
  pieces->AddInputData(vtkSmartPointer<vtkPolyData>::New());
  for (unsigned k = 0; k < mover->GetNumberOfDataSets(); ++k) {
    if (auto* piece = vtkPolyData::SafeDownCast(mover->GetDataSetAtIndex(k)))
      pieces->AddInputData(piece);
  }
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

QJsonObject pqRBFMeshPreview::run(const QStringList& names) {
  const vtkSMPropertyHelper input(this->Filter, "Input");
  if (!input.GetAsProxy()) return {};
  if (!this->Helper) {
    this->Helper.TakeReference(vtkSMSourceProxy::SafeDownCast(
        this->Filter->GetSessionProxyManager()->NewProxy("rbfmesh_internal", "PatchPreview")));
    this->Helper->PrototypeOn();
  }
  std::vector<std::string> patches;
  for (const QString& name : names) patches.push_back(name.toStdString());
  vtkSMPropertyHelper(this->Helper, "Input").Set(input.GetAsProxy(), input.GetOutputPort());
  vtkSMStringVectorProperty::SafeDownCast(this->Helper->GetProperty("Patches"))
      ->SetElements(patches);
  vtkSMPropertyHelper(this->Helper, "FeatureAngle")
      .Set(vtkSMUncheckedPropertyHelper(this->Filter, "FeatureAngle").GetAsDouble());
  this->Helper->UpdateVTKObjects();
  // At the time that is shown, or the input would be read again for another.
  vtkSMProxy* clock =
      this->Filter->GetSessionProxyManager()->FindProxy("timekeeper", "misc", "TimeKeeper");
  this->Helper->UpdatePipeline(clock ? vtkSMPropertyHelper(clock, "Time").GetAsDouble() : 0);
  this->Helper->UpdatePropertyInformation();
  QJsonObject report =
      QJsonDocument::fromJson(vtkSMPropertyHelper(this->Helper, "Report").GetAsString()).object();
  this->Failure = report.value("status") == "Error" ? report.value("message").toString() : "";
  return report;
}

void pqRBFMeshPreview::list() {
  const pqScopedUndoExclude unrecorded;
  const QJsonObject report = this->run({});
  this->Choices = report["choices"].toArray();
  this->FlatAxis = report["flat_axis"].toInt(-1);
  this->Dimension = report["mesh"]["dimension"].toInt(3);
}

void pqRBFMeshPreview::choose(const QStringList& names) {
  const pqScopedUndoExclude unrecorded;
  const QJsonObject report = this->run(names);
  this->Surface = report["status"] == "Valid" && !names.isEmpty()
                      ? fetchSurface(this->Helper)
                      : vtkSmartPointer<vtkPolyData>::New();
  addRim(this->Surface);
  this->Points = {};
  this->Box.setEmpty();
  vtkDataArray* directions = this->Surface->GetPointData()->GetArray("Direction");
  for (vtkIdType k = 0; directions && k < this->Surface->GetNumberOfPoints(); ++k) {
    this->Box.extend(this->Points.points.emplace_back(this->Surface->GetPoint(k)));
    this->Points.directions.emplace_back(directions->GetTuple3(k));
  }
}
