#include "pqRBFMeshSelection.h"

#include <pqApplicationCore.h>
#include <pqOutputPort.h>
#include <pqRenderView.h>
#include <pqSelectionManager.h>
#include <pqUndoStack.h>
#include <vtkDataSet.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSelectionHelper.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSelectionNode.h>

#include "Core/rbf/point_search.h"
#include "Jobs/motions/patch_shaping.h"
#include "pqRBFMeshPipeline.h"

using namespace rbfmesh;

namespace pqRBFMeshSelection {
namespace {

constexpr double kRounding = 1e-6;  // of the mesh's size, as single precision has it

pqSelectionManager* manager() {
  return pqApplicationCore::instance()->findChild<pqSelectionManager*>();
}

void selectCells(pqOutputPort* mesh, const char* kind,
                 const std::function<void(vtkSMProxy*)>& set) {
  const auto source = vtk::TakeSmartPointer(
      mesh->getSourceProxy()->GetSessionProxyManager()->NewProxy("sources", kind));
  vtkSMPropertyHelper(source, "FieldType").Set(vtkSelectionNode::CELL);
  set(source);
  source->UpdateVTKObjects();
  const auto selection =
      vtk::TakeSmartPointer(vtkSMSelectionHelper::NewAppendSelectionsFromSelectionSource(
          vtkSMSourceProxy::SafeDownCast(source)));
  mesh->setSelectionInput(vtkSMSourceProxy::SafeDownCast(selection), 0);
  if (manager()) manager()->select(mesh);
  mesh->renderAllViews();
}

}  // namespace

Points takeAmong(const Points& rest, const Points& shown, double size) {
  pqOutputPort* port = manager() ? manager()->getSelectedPort() : nullptr;
  vtkSMSourceProxy* extract =
      port ? port->getSourceProxy()->GetSelectionOutput(port->getPortNumber()) : nullptr;
  if (!extract) return {};
  const pqScopedUndoExclude unrecorded;
  pqRBFMeshPipeline::update(extract);
  Points selected, found;
  for (vtkDataSet* set : pqRBFMeshPipeline::fetch(extract)) {
    for (vtkIdType k = 0; k < set->GetNumberOfPoints(); ++k)
      selected.emplace_back(set->GetPoint(k));
  }
  const PointTree tree(selected);
  const bool hasMoved =
      port->getDataInformation()->GetArrayInformation("Displacement", vtkDataObject::POINT);
  for (Index k = 0; k < count(rest); ++k) {
    if (tree.distance(hasMoved ? shown[k] : rest[k]) <= kRounding * size) found.push_back(rest[k]);
  }
  if (!found.empty()) manager()->clearSelection();
  return found;
}

void selectValues(pqOutputPort* mesh, const char* array, double least, double most) {
  selectCells(mesh, "ThresholdSelectionSource", [&](vtkSMProxy* source) {
    vtkSMPropertyHelper(source, "ArrayName").Set(array);
    vtkSMPropertyHelper(source, "Thresholds").Set(std::array{least, most}.data(), 2);
  });
}

void selectPlace(pqOutputPort* mesh, const Vec3& place) {
  const double reach =
      kRounding * jobs::box_from_bounds(mesh->getDataInformation()->GetBounds()).diagonal().norm();
  for (pqView* view : mesh->getViews()) {
    if (!qobject_cast<pqRenderView*>(view)) continue;
    vtkSMProxy* camera = view->getProxy();
    Vec3 eye, focus;
    vtkSMPropertyHelper(camera, "CameraPosition").Get(eye.data(), 3);
    vtkSMPropertyHelper(camera, "CameraFocalPoint").Get(focus.data(), 3);
    eye += place - focus;
    vtkSMPropertyHelper(camera, "CameraPosition").Set(eye.data(), 3);
    for (const char* name : {"CameraFocalPoint", "CenterOfRotation"})
      vtkSMPropertyHelper(camera, name).Set(place.data(), 3);
    camera->UpdateVTKObjects();
  }
  selectCells(mesh, "FrustumSelectionSource", [&](vtkSMProxy* source) {
    // Left before right, lower before upper, and near before far.
    std::vector<double> corners;
    for (const double x : {-reach, reach}) {
      for (const double y : {-reach, reach}) {
        for (const double z : {reach, -reach})
          corners.insert(corners.end(), {place.x() + x, place.y() + y, place.z() + z, 1});
      }
    }
    vtkSMPropertyHelper(source, "Frustum").Set(corners.data(), corners.size());
  });
}

}  // namespace pqRBFMeshSelection
