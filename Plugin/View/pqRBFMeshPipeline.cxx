#include "pqRBFMeshPipeline.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqOutputPort.h>
#include <pqPipelineFilter.h>
#include <pqProxyModifiedStateUndoElement.h>
#include <pqServer.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkNew.h>
#include <vtkPVDataMover.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSession.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTrace.h>

namespace pqRBFMeshPipeline {

pqPipelineSource* sourceOf(vtkSMProxy* proxy) {
  return pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(proxy);
}

pqOutputPort* inputOf(pqPipelineSource* filter, const char* property) {
  auto* consumer = qobject_cast<pqPipelineFilter*>(filter);
  return consumer && consumer->getProxy()->GetProperty(property)
             ? consumer->getInputs(property).value(0)
             : nullptr;
}

void markApplied(pqPipelineSource* source) {
  vtkNew<pqProxyModifiedStateUndoElement> applied;
  applied->SetSession(source->getServer()->session());
  applied->MadeUnmodified(source);
  ADD_UNDO_ELEM(applied);
  source->setModifiedState(pqProxy::UNMODIFIED);
}

void edit(vtkSMProxy* proxy, const QString& undoLabel, const std::function<void()>& change) {
  BEGIN_UNDO_SET(undoLabel);
  {
    SM_SCOPED_TRACE(PropertiesModified).arg("proxy", proxy);
    change();
    proxy->UpdateVTKObjects();
  }
  END_UNDO_SET();
}

void connectInput(pqPipelineSource* filter, const char* property, pqOutputPort* input) {
  // The pipeline browser loses the active source when it moves its row.
  pqPipelineSource* active = pqActiveObjects::instance().activeSource();
  edit(filter->getProxy(), QObject::tr("Change Input"), [&] {
    vtkSMPropertyHelper connection(filter->getProxy(), property);
    input ? connection.Set(input->getSourceProxy(), input->getPortNumber())
          : connection.RemoveAllValues();
  });
  pqActiveObjects::instance().setActiveSource(active);
}

void setTexts(vtkSMProxy* proxy, const char* property, const QStringList& texts) {
  std::vector<std::string> elements;
  for (const QString& text : texts) elements.push_back(text.toStdString());
  vtkSMStringVectorProperty::SafeDownCast(proxy->GetProperty(property))->SetElements(elements);
}

QStringList texts(vtkSMProxy* proxy, const char* property) {
  const vtkSMPropertyHelper elements(proxy, property);
  QStringList found;
  for (unsigned k = 0; k < elements.GetNumberOfElements(); ++k) found << elements.GetAsString(k);
  return found;
}

vtkSmartPointer<vtkSMSourceProxy> newHelper(vtkSMProxy* filter, const char* group,
                                            const char* name) {
  auto helper = vtk::TakeSmartPointer(
      vtkSMSourceProxy::SafeDownCast(filter->GetSessionProxyManager()->NewProxy(group, name)));
  helper->PrototypeOn();
  const vtkSMPropertyHelper input(filter, "Input");
  vtkSMPropertyHelper(helper, "Input").Set(input.GetAsProxy(), input.GetOutputPort());
  return helper;
}

void update(vtkSMSourceProxy* source) {
  source->UpdateVTKObjects();
  vtkSMProxy* clock =
      source->GetSessionProxyManager()->FindProxy("timekeeper", "misc", "TimeKeeper");
  source->UpdatePipeline(clock ? vtkSMPropertyHelper(clock, "Time").GetAsDouble() : 0);
  source->UpdatePropertyInformation();
}

std::vector<vtkSmartPointer<vtkDataSet>> fetch(vtkSMSourceProxy* source) {
  const auto proxy =
      vtk::TakeSmartPointer(source->GetSessionProxyManager()->NewProxy("misc", "DataMover"));
  proxy->PrototypeOn();
  vtkSMPropertyHelper(proxy, "Producer").Set(source);
  proxy->UpdateVTKObjects();
  proxy->InvokeCommand("Execute");
  auto* mover = vtkPVDataMover::SafeDownCast(proxy->GetClientSideObject());
  std::vector<vtkSmartPointer<vtkDataSet>> sets;
  for (unsigned k = 0; k < mover->GetNumberOfDataSets(); ++k) {
    for (vtkDataSet* set : vtkCompositeDataSet::GetDataSets(mover->GetDataSetAtIndex(k)))
      sets.emplace_back(set);
  }
  return sets;
}

}  // namespace pqRBFMeshPipeline
