#include "pqRBFMeshFitWidget.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqLoadDataReaction.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqServerManagerModel.h>
#include <vtkCommand.h>
#include <vtkSMProperty.h>
#include <vtkSMProxy.h>

#include <QComboBox>
#include <QFormLayout>

#include "pqRBFMeshDockFitter.h"
#include "pqRBFMeshLandmarks.h"
#include "pqRBFMeshPipeline.h"
#include "pqRBFMeshReportSource.h"
#include "pqRBFMeshStatus.h"

namespace {

bool feeds(pqPipelineSource* from, pqPipelineSource* to) {
  const QList<pqPipelineSource*> next = from->getAllConsumers();
  return from == to ||
         std::any_of(next.begin(), next.end(), [&](auto* one) { return feeds(one, to); });
}

}  // namespace

pqRBFMeshFitWidget::pqRBFMeshFitWidget(vtkSMProxy* filter, vtkSMPropertyGroup*, QWidget* parent)
    : pqPropertyWidget(filter, parent) {
  pqRBFMeshDockFitter::fitPanel(this, parent);
  auto* form = new QFormLayout(this);
  form->setContentsMargins(0, 0, 0, 0);
  form->setSpacing(3);
  auto* status = new pqRBFMeshStatus(this);
  auto* report = new pqRBFMeshReportSource(filter);
  report->setParent(this);
  const auto showStatus = [status, report] { status->showReport(report->report()); };
  connect(report, &pqRBFMeshReportSource::changed, this, showStatus);
  showStatus();
  form->addRow(status->Verdict);
  for (const auto& [name, label] :
       {std::pair("Target", tr("New shape")), {"Source", tr("Old shape")}}) {
    auto* box = new QComboBox(this);
    box->setObjectName(name);
    box->setToolTip(pqPropertyWidget::getTooltip(filter->GetProperty(name)));
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    form->addRow(label, box);
    this->Shapes << box;
    connect(box, QOverload<int>::of(&QComboBox::activated), this,
            [this, box] { this->choose(box); });
    pqCoreUtilities::connect(filter->GetProperty(name), vtkCommand::ModifiedEvent, this,
                             SLOT(listShapes()), Qt::QueuedConnection);
  }
  auto* landmarks = new pqRBFMeshLandmarks(filter, this);
  landmarks->setObjectName("Landmarks");
  form->addRow(tr("Landmarks"), landmarks);
  form->addRow(status->Notes);
  this->setChangeAvailableAsChangeFinished(true);
  this->addPropertyLink(landmarks, "numbers", SIGNAL(numbersChanged()),
                        filter->GetProperty("Landmarks"));
  connect(landmarks, &pqRBFMeshLandmarks::advised, this,
          [status, showStatus](const QString& advice) {
            advice.isEmpty() ? showStatus() : status->showAdvice(advice);
          });

  pqServerManagerModel* model = pqApplicationCore::instance()->getServerManagerModel();
  for (const char* signal :
       {SIGNAL(sourceAdded(pqPipelineSource*)), SIGNAL(sourceRemoved(pqPipelineSource*)),
        SIGNAL(nameChanged(pqServerManagerModelItem*))})
    connect(model, signal, this, SLOT(listShapes()), Qt::QueuedConnection);
  this->listShapes();
}

void pqRBFMeshFitWidget::listShapes() {
  pqPipelineSource* fit = pqRBFMeshPipeline::sourceOf(this->proxy());
  if (!fit) return;
  const auto sources =
      pqApplicationCore::instance()->getServerManagerModel()->findItems<pqPipelineSource*>(
          fit->getServer());
  for (QComboBox* box : std::as_const(this->Shapes)) {
    const pqOutputPort* now = pqRBFMeshPipeline::inputOf(fit, qPrintable(box->objectName()));
    box->clear();
    box->addItem(box->objectName() == "Target" ? tr("choose…") : tr("the mesh's own faces"));
    box->addItem(tr("Open a file…"));
    for (pqPipelineSource* source : sources) {
      if (source->getNumberOfOutputPorts() == 0 || feeds(fit, source)) continue;
      box->addItem(source->getSMName(), source->getProxy()->GetGlobalID());
      if (now && now->getSource() == source) box->setCurrentIndex(box->count() - 1);
    }
  }
}

void pqRBFMeshFitWidget::choose(QComboBox* box) {
  pqPipelineSource* fit = pqRBFMeshPipeline::sourceOf(this->proxy());
  auto* shape = pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(
      box->currentData().toUInt());
  const bool opens = box->currentIndex() == 1;
  if (opens) {
    shape = pqLoadDataReaction::loadData().value(0);
    // Its first Apply would draw it through the mesh.
    if (shape) pqRBFMeshPipeline::markApplied(shape);
    pqActiveObjects::instance().setActiveSource(fit);
  }
  if (shape || !opens) {
    pqRBFMeshPipeline::connectInput(fit, qPrintable(box->objectName()),
                                    shape ? shape->getOutputPort(0) : nullptr);
    Q_EMIT this->changeAvailable();
  }
  this->listShapes();
}
