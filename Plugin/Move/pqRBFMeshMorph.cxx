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
#include <pqTimeKeeper.h>
#include <pqUndoStack.h>
#include <vtkNew.h>
#include <vtkSMCoreUtilities.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSession.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTrace.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMViewProxy.h>

#include <QFileInfo>
#include <QRegularExpression>

#include "Filters/Files/SolverReaders.h"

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

/// The solver's file that the mesh was read from, if Solver Mesh Writer can write it again.
QString solverFileOf(pqPipelineSource* source) {
  while (pqOutputPort* input = meshOf(source)) source = input->getSource();
  vtkSMProxy* reader = source->getProxy();
  if (!rbfmesh::filters::ReadsSolverFiles(reader->GetXMLName(), reader->GetVTKClassName()))
    return {};
  const vtkSMPropertyHelper files(reader, vtkSMCoreUtilities::GetFileNameProperty(reader));
  return files.GetNumberOfElements() ? QString::fromUtf8(files.GetAsString()) : QString();
}

/// Save Data would choose ParaView's writer for CGNS or Exodus, which drops boundary conditions.
void writeSolverFile(pqPipelineSource* mesh, const QByteArray& file) {
  const auto writer = vtk::TakeSmartPointer(vtkSMSourceProxy::SafeDownCast(
      mesh->getServer()->proxyManager()->NewProxy("writers", "SolverMeshWriter")));
  vtkSMPropertyHelper(writer, "Input").Set(mesh->getProxy());
  vtkSMPropertyHelper(writer, "FileName").Set(file.constData());
  writer->UpdateVTKObjects();
  const double time = mesh->getServer()->getTimeKeeper()->getTime();
  writer->UpdatePipeline(time);
  {
    // The trace puts a string between quotes as it is.
    const QByteArray escaped =
        QByteArray(file).replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\n");
    SM_SCOPED_TRACE(CallFunction)
        .arg("writer = SolverMeshWriter")
        .arg("Input", mesh->getProxy())
        .arg("FileName", escaped.constData())
        .arg("comment", "write the solver's file");
  }
  SM_SCOPED_TRACE(CallFunction).arg("writer.UpdatePipeline").arg(time);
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
  const QString file = solverFileOf(boundary);
  if (file.isEmpty()) {
    pqActiveObjects& active = pqActiveObjects::instance();
    active.setActivePort(find(boundary)->getOutputPort(0));
    pqSaveDataReaction::saveActiveData();
    active.setActiveSource(boundary);
    return;
  }
  // A case that was opened as a folder has no ending.
  const QString ending = QRegularExpression(R"(\.\w+(\.gz)?$)").match(file).captured();
  pqFileDialog dialog(boundary->getServer(), pqCoreUtilities::mainWidget(),
                      QObject::tr("Save the Moved Mesh"), QFileInfo(file).path(),
                      QObject::tr("The solver's format (*%1)").arg(ending));
  dialog.setObjectName("FileSaveDialog");
  dialog.setFileMode(pqFileDialog::AnyFile);
  if (dialog.exec() == QDialog::Accepted)
    writeSolverFile(find(boundary), dialog.getSelectedFiles().value(0).toUtf8());
}

}  // namespace pqRBFMeshMorph
