#include "pqRBFMeshPatchesWidget.h"

#include <pqPipelineSource.h>

#include <QVBoxLayout>

#include "pqRBFMeshOverlay.h"
#include "pqRBFMeshPatchList.h"
#include "pqRBFMeshPipeline.h"

pqRBFMeshPatchesWidget::pqRBFMeshPatchesWidget(vtkSMProxy* filter, vtkSMProperty* patches,
                                               QWidget* parent)
    : pqRBFMeshViewWidget(filter, parent), List(new pqRBFMeshPatchList(this)) {
  this->Preview.followOutput();
  (new QVBoxLayout(this))->setContentsMargins(0, 0, 0, 0);
  this->layout()->addWidget(this->List);
  this->setChangeAvailableAsChangeFinished(true);
  this->addPropertyLink(this->List, "patches", SIGNAL(patchesChanged()), patches);
  for (const auto signal : {&pqRBFMeshPatchList::patchesSet, &pqRBFMeshPatchList::patchesChanged})
    connect(this->List, signal, this, &pqRBFMeshPatchesWidget::choiceChanged);
  if (pqPipelineSource* source = pqRBFMeshPipeline::sourceOf(filter)) {
    connect(source, QOverload<pqPipelineSource*>::of(&pqPipelineSource::dataUpdated), this,
            &pqRBFMeshPatchesWidget::choiceChanged);
  }
}

pqRBFMeshPatchesWidget::~pqRBFMeshPatchesWidget() = default;

QStringList pqRBFMeshPatchesWidget::chosen() const { return this->List->names(); }

void pqRBFMeshPatchesWidget::showPreview() {
  this->List->setChoices(this->Preview.Choices);
  if (this->Overlay) this->Overlay->showPatches(this->Preview.Surface, this->Preview.Shown);
}

void pqRBFMeshPatchesWidget::takeClick(const pqRBFMeshClicks::Click& click) {
  this->List->toggle(this->Preview.probe(click), click.Control);
}
