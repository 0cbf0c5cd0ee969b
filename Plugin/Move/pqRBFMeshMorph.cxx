#include "pqRBFMeshMorph.h"

#include <pqActiveObjects.h>
#include <pqCoreUtilities.h>
#include <pqFileDialog.h>
#include <pqObjectBuilder.h>
#include <pqOutputPort.h>
#include <pqPVApplicationCore.h>
#include <pqPipelineFilter.h>
#include <pqProxyModifiedStateUndoElement.h>
#include <pqRenderView.h>
#include <pqSaveDataReaction.h>
#include <pqServer.h>
#include <pqUndoStack.h>
#include <vtkNew.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSession.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMViewProxy.h>

#include <QFileInfo>
#include <QRegularExpression>

namespace pqRBFMeshMorph {
namespace {

pqOutputPort* meshOf(pqPipelineSource* filter) {
  auto* consumer = qobject_cast<pqPipelineFilter*>(filter);
  return consumer ? consumer->getInputs("Input").value(0) : nullptr;
}

/// ParaView's first Apply would open the history too, in half of the view that the handle is in.
void showInPlaceOfInputs(pqPipelineSource* adaptation, pqPipelineSource* boundary) {
  vtkNew<pqProxyModifiedStateUndoElement> applied;
  applied->SetSession(adaptation->getServer()->session());
  applied->MadeUnmodified(adaptation);
  ADD_UNDO_ELEM(applied);
  adaptation->setModifiedState(pqProxy::UNMODIFIED);

  auto* view = qobject_cast<pqRenderView*>(pqActiveObjects::instance().activeView());
  if (!view) {
    adaptation->updatePipeline();
    return;
  }
  vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
  vtkSMProxy* display = controller->Show(adaptation->getSourceProxy(), 0, view->getViewProxy());
  for (pqOutputPort* input : {meshOf(boundary), boundary->getOutputPort(0)})
    controller->Hide(input->getSourceProxy(), input->getPortNumber(), view->getViewProxy());
  if (auto* coloured = vtkSMPVRepresentationProxy::SafeDownCast(display))
    coloured->SetScalarBarVisibility(view->getViewProxy(), true);
  view->render();
}

/// The file that Solver Mesh Reader gave the mesh from, or nothing.
QString solverFileOf(pqPipelineSource* source) {
  while (pqOutputPort* input = meshOf(source)) source = input->getSource();
  vtkSMProxy* reader = source->getProxy();
  return qstrcmp(reader->GetVTKClassName(), "vtkRBFMeshReader") == 0
             ? QString::fromUtf8(vtkSMPropertyHelper(reader, "FileName").GetAsString())
             : QString();
}

}  // namespace

pqPipelineSource* find(pqPipelineSource* boundary) {
  for (pqPipelineSource* consumer : boundary->getAllConsumers()) {
    vtkSMProxy* proxy = consumer->getProxy();
    if (qstrcmp(proxy->GetXMLName(), "RBFMeshAdaptation") == 0 &&
        vtkSMPropertyHelper(proxy, "DeformedBoundary").GetAsProxy() == boundary->getProxy())
      return consumer;
  }
  return nullptr;
}

void run(pqPipelineSource* boundary) {
  pqPVApplicationCore* core = pqPVApplicationCore::instance();
  core->applyPipeline();
  if (find(boundary)) return;
  BEGIN_UNDO_SET(QObject::tr("Morph"));
  pqPipelineSource* adaptation = core->getObjectBuilder()->createFilter(
      "filters", "RBFMeshAdaptation",
      {{"Input", {meshOf(boundary)}}, {"DeformedBoundary", {boundary->getOutputPort(0)}}},
      boundary->getServer());
  showInPlaceOfInputs(adaptation, boundary);
  pqActiveObjects::instance().setActiveSource(boundary);
  END_UNDO_SET();
}

void save(pqPipelineSource* boundary) {
  run(boundary);
  pqActiveObjects& active = pqActiveObjects::instance();
  active.setActivePort(find(boundary)->getOutputPort(0));
  const QString file = solverFileOf(boundary);
  const QString ending = QRegularExpression(R"(\.\w+(\.gz)?$)").match(file).captured();
  if (ending.isEmpty()) {
    pqSaveDataReaction::saveActiveData();
  } else {
    pqFileDialog dialog(boundary->getServer(), pqCoreUtilities::mainWidget(),
                        QObject::tr("Save the Moved Mesh"), QFileInfo(file).path(),
                        QObject::tr("The solver's format (*%1)").arg(ending));
    dialog.setObjectName("FileSaveDialog");
    dialog.setFileMode(pqFileDialog::AnyFile);
    if (dialog.exec() == QDialog::Accepted)
      pqSaveDataReaction::saveActiveData(dialog.getSelectedFiles().value(0));
  }
  active.setActiveSource(boundary);
}

}  // namespace pqRBFMeshMorph
