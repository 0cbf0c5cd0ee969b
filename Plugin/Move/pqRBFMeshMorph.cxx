#include "pqRBFMeshMorph.h"

#include <pqActiveObjects.h>
#include <pqObjectBuilder.h>
#include <pqOutputPort.h>
#include <pqPVApplicationCore.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>
#include <pqUndoStack.h>
#include <vtkNew.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMViewProxy.h>

#include "pqRBFMeshPipeline.h"

namespace pqRBFMeshMorph {
namespace {

using pqRBFMeshPipeline::inputOf;

bool isA(pqPipelineSource* source, const char* name) {
  return qstrcmp(source->getProxy()->GetXMLName(), name) == 0;
}

/// One that morphs the same mesh by another Move Boundary, or null.
pqPipelineSource* siblingsAdaptation(pqPipelineSource* boundary) {
  for (pqPipelineSource* consumer : inputOf(boundary)->getConsumers()) {
    pqOutputPort* given = inputOf(consumer, "DeformedBoundary");
    if (isA(consumer, "RBFMeshAdaptation") && given && isA(given->getSource(), "MoveBoundary") &&
        inputOf(given->getSource()) == inputOf(boundary) && !inputOf(boundary, "EarlierMotion"))
      return consumer;
  }
  return nullptr;
}

/// ParaView's first Apply would open the history too, in half of the view that the handle is in.
void showInPlaceOfInputs(pqPipelineSource* adaptation, pqPipelineSource* boundary) {
  auto* view = qobject_cast<pqRenderView*>(pqActiveObjects::instance().activeView());
  if (!view) {
    adaptation->updatePipeline();
    return;
  }
  vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
  vtkSMProxy* display = controller->Show(adaptation->getSourceProxy(), 0, view->getViewProxy());
  for (pqOutputPort* input : {inputOf(boundary), boundary->getOutputPort(0)})
    controller->Hide(input->getSourceProxy(), input->getPortNumber(), view->getViewProxy());
  if (auto* coloured = vtkSMPVRepresentationProxy::SafeDownCast(display))
    coloured->SetScalarBarVisibility(view->getViewProxy(), true);
  view->render();
}

}  // namespace

pqPipelineSource* find(pqPipelineSource* boundary) {
  for (pqPipelineSource* consumer : boundary->getAllConsumers()) {
    const auto takesItAs = [&](const char* input) {
      return inputOf(consumer, input) == boundary->getOutputPort(0);
    };
    if (isA(consumer, "RBFMeshAdaptation") && takesItAs("DeformedBoundary")) return consumer;
    if (pqPipelineSource* later = takesItAs("EarlierMotion") ? find(consumer) : nullptr)
      return later;
  }
  return nullptr;
}

pqPipelineSource* findOrSiblings(pqPipelineSource* boundary) {
  pqPipelineSource* own = find(boundary);
  return own || !inputOf(boundary) ? own : siblingsAdaptation(boundary);
}

void takeMeshOfEarlier(pqPipelineSource* boundary) {
  pqOutputPort* input = inputOf(boundary);
  if (boundary->modifiedState() != pqProxy::UNINITIALIZED || !input ||
      !isA(input->getSource(), "MoveBoundary"))
    return;
  pqRBFMeshPipeline::connectInput(boundary, "Input", inputOf(input->getSource()));
}

void run(pqPipelineSource* boundary) {
  pqPVApplicationCore* core = pqPVApplicationCore::instance();
  core->applyPipeline();
  if (find(boundary)) return;
  BEGIN_UNDO_SET(QObject::tr("Morph"));
  pqPipelineSource* adaptation = siblingsAdaptation(boundary);
  if (adaptation) {
    pqRBFMeshPipeline::connectInput(boundary, "EarlierMotion",
                                    inputOf(adaptation, "DeformedBoundary"));
    pqRBFMeshPipeline::connectInput(adaptation, "DeformedBoundary", boundary->getOutputPort(0));
  } else {
    adaptation = core->getObjectBuilder()->createFilter(
        "filters", "RBFMeshAdaptation",
        {{"Input", {inputOf(boundary)}}, {"DeformedBoundary", {boundary->getOutputPort(0)}}},
        boundary->getServer());
    pqRBFMeshPipeline::markApplied(adaptation);
  }
  showInPlaceOfInputs(adaptation, boundary);
  pqActiveObjects::instance().setActiveSource(boundary);
  END_UNDO_SET();
}

}  // namespace pqRBFMeshMorph
