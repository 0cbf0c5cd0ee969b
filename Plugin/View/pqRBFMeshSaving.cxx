#include "pqRBFMeshSaving.h"

#include <pqActiveObjects.h>
#include <pqCoreUtilities.h>
#include <pqFileDialog.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqSaveDataReaction.h>
#include <pqServer.h>
#include <pqTimeKeeper.h>
#include <vtkSMCoreUtilities.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTrace.h>

#include <QFileInfo>
#include <QRegularExpression>

#include "Filters/Files/SolverReaders.h"
#include "pqRBFMeshPipeline.h"

namespace pqRBFMeshSaving {
namespace {

/// The solver's file that the mesh was read from, if Solver Mesh Writer can write it again.
QString solverFileOf(pqPipelineSource* source) {
  while (pqOutputPort* input = pqRBFMeshPipeline::inputOf(source)) source = input->getSource();
  vtkSMProxy* reader = source->getProxy();
  if (!rbfmesh::filters::ReadsSolverFiles(reader->GetXMLName(), reader->GetVTKClassName()))
    return {};
  return pqRBFMeshPipeline::texts(reader, vtkSMCoreUtilities::GetFileNameProperty(reader)).value(0);
}

void write(pqPipelineSource* mesh, const std::string& kind, const QString& title,
           const QString& files) {
  pqFileDialog dialog(mesh->getServer(), pqCoreUtilities::mainWidget(), title,
                      QFileInfo(solverFileOf(mesh)).path(), files);
  dialog.setObjectName("FileSaveDialog");
  dialog.setFileMode(pqFileDialog::AnyFile);
  if (dialog.exec() != QDialog::Accepted) return;
  const QByteArray file = dialog.getSelectedFiles().value(0).toUtf8();
  const auto writer = vtk::TakeSmartPointer(vtkSMSourceProxy::SafeDownCast(
      mesh->getServer()->proxyManager()->NewProxy("writers", kind.c_str())));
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
        .arg(("writer = " + kind).c_str())
        .arg("Input", mesh->getProxy())
        .arg("FileName", escaped.constData())
        .arg("comment", "write the file");
  }
  SM_SCOPED_TRACE(CallFunction).arg("writer.UpdatePipeline").arg(time);
}

}  // namespace

void saveMesh(pqPipelineSource* mesh) {
  const QString file = solverFileOf(mesh);
  if (file.isEmpty()) {
    pqActiveObjects& active = pqActiveObjects::instance();
    pqPipelineSource* before = active.activeSource();
    active.setActivePort(mesh->getOutputPort(0));
    pqSaveDataReaction::saveActiveData();
    active.setActiveSource(before);
    return;
  }
  // Save Data would choose ParaView's writer for CGNS or Exodus, which drops boundary conditions. A
  // case that was opened as a folder has no ending.
  const QString ending = QRegularExpression(R"(\.\w+(\.gz)?$)").match(file).captured();
  write(mesh, "SolverMeshWriter", QObject::tr("Save the Moved Mesh"),
        QObject::tr("The solver's format (*%1)").arg(ending));
}

void saveDesign(pqPipelineSource* design) {
  write(design, "DesignWriter", QObject::tr("Save the Design"), QObject::tr("Designs (*.json)"));
}

}  // namespace pqRBFMeshSaving
