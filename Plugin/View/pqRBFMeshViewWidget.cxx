#include "pqRBFMeshViewWidget.h"

#include <pqCoreUtilities.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>
#include <vtkCommand.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>

#include "pqRBFMeshOverlay.h"
#include "pqRBFMeshPipeline.h"

pqRBFMeshViewWidget::pqRBFMeshViewWidget(vtkSMProxy* filter, QWidget* parent)
    : pqPropertyWidget(filter, parent), Preview(filter) {
  this->setShowLabel(false);
  this->Timer.setSingleShot(true);
  connect(&this->Timer, &QTimer::timeout, this, &pqRBFMeshViewWidget::refresh);
  for (const char* name : {"Input", "FeatureAngle"}) {
    if (vtkSMProperty* property = filter->GetProperty(name)) {
      pqCoreUtilities::connect(property, vtkCommand::UncheckedPropertyModifiedEvent, this,
                               SLOT(inputChanged()));
    }
  }
}

pqRBFMeshViewWidget::~pqRBFMeshViewWidget() = default;

void pqRBFMeshViewWidget::inputChanged() {
  this->ListIsStale = true;
  this->choiceChanged();
}

void pqRBFMeshViewWidget::choiceChanged() {
  this->SurfaceIsStale = true;
  this->lookChanged();
}

void pqRBFMeshViewWidget::lookChanged() { this->Timer.start(0); }

void pqRBFMeshViewWidget::refresh() {
  if (!this->isVisible()) return;
  if (this->ListIsStale) {
    // The preview's own update of the input is no news.
    disconnect(this->InputUpdates);
    this->Preview.list();
    if (pqPipelineSource* input =
            pqRBFMeshPipeline::sourceOf(vtkSMPropertyHelper(this->proxy(), "Input").GetAsProxy())) {
      this->InputUpdates =
          connect(input, QOverload<pqPipelineSource*>::of(&pqPipelineSource::dataUpdated), this,
                  &pqRBFMeshViewWidget::inputChanged);
    }
  }
  if (this->SurfaceIsStale) this->Preview.choose(this->chosen());
  this->ListIsStale = this->SurfaceIsStale = false;
  this->showPreview();
}

void pqRBFMeshViewWidget::enterView(pqRenderView* view) {
  this->Overlay = view ? std::make_unique<pqRBFMeshOverlay>(view) : nullptr;
}

void pqRBFMeshViewWidget::attach() {
  auto* view = qobject_cast<pqRenderView*>(this->view());
  if (!this->isVisible() || (view && view->getProxy()->GetSession() != this->proxy()->GetSession()))
    view = nullptr;
  this->Clicks = view ? std::make_unique<pqRBFMeshClicks>(
                            view, [this](const auto& click) { this->takeClick(click); })
                      : nullptr;
  this->enterView(view);
  this->lookChanged();
}

void pqRBFMeshViewWidget::setView(pqView* view) {
  this->pqPropertyWidget::setView(view);
  this->attach();
}

void pqRBFMeshViewWidget::showEvent(QShowEvent*) { this->attach(); }

void pqRBFMeshViewWidget::hideEvent(QHideEvent*) {
  this->Clicks.reset();
  this->enterView(nullptr);
  this->Preview.release();
}
