#include "pqRBFMeshReportWidget.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqView.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMViewLayoutProxy.h>

#include <QFormLayout>
#include <QJsonArray>
#include <QLabel>
#include <QPointer>
#include <QPushButton>
#include <QSlider>
#include <QTimer>
#include <QVBoxLayout>
#include <string>
#include <utility>
#include <vector>

#include "pqRBFMeshDockFitter.h"
#include "pqRBFMeshFindings.h"
#include "pqRBFMeshHistoryPlot.h"
#include "pqRBFMeshPipeline.h"
#include "pqRBFMeshReportText.h"
#include "pqRBFMeshSelection.h"
#include "pqRBFMeshStatus.h"

namespace {

template <class Widget>
Widget* addRow(QWidget* parent, const char* name) {
  if (!parent->layout()) new QVBoxLayout(parent);
  auto* widget = new Widget(parent);
  widget->setObjectName(name);
  parent->layout()->addWidget(widget);
  return widget;
}

/// Whether the first output is the mesh that the report is about.
bool showsMesh(vtkSMProxy* filter) {
  return !filter->GetHints()->FindNestedElementByName("BoundaryDisplay");
}

/// The cells whose value in `Array` is at most `Limit`, and at least `Floor`.
struct WorstCells {
  const char* Array;
  double Limit;
  double Floor = VTK_DOUBLE_MIN;
};

/// The cells at fault; or else those in the lowest tenth of the range from the worst to 1.
WorstCells worstCells(const QJsonObject& report) {
  if (report["status"] == "Inverted") return {"Valid", 0};
  if (report["status"] == "Overlapping") return {"Overlapping", 1, 1};
  const bool isMorph = report.contains("after") && !report.contains("curving");
  const double worst =
      report[isMorph ? "worst_shape_preservation" : "worst_scaled_jacobian"].toDouble();
  return {isMorph ? "ShapePreservation" : "ScaledJacobian", 0.9 * worst + 0.1 + 1e-7};
}

/// Marks whole iterations only, and keeps the legend off the lines, which rise.
void labelChart(vtkSMProxy* chart) {
  auto* labels = vtkSMStringVectorProperty::SafeDownCast(chart->GetProperty("BottomAxisLabels"));
  if (!labels) return;
  std::vector<std::string> placesAndTexts;
  for (int k = 0; k <= 1000; k += k < 10 ? 1 : k < 100 ? 10 : 100) {
    placesAndTexts.insert(placesAndTexts.end(), 2, std::to_string(k));
  }
  labels->SetElements(placesAndTexts);
  vtkSMPropertyHelper(chart, "BottomAxisUseCustomLabels").Set(1);
  vtkSMPropertyHelper(chart, "BottomAxisTitle").Set("Iteration");
  vtkSMPropertyHelper(chart, "LegendLocation").Set("BottomRight");
  chart->UpdateVTKObjects();
}

/// The history's chart takes half of the view from which it opens, and becomes the active one.
void putChartAside(pqView* view) {
  pqActiveObjects& active = pqActiveObjects::instance();
  if (!view || active.activeView() == view) return;
  if (pqView* chart = active.activeView()) {
    labelChart(chart->getProxy());
    chart->render();
  }
  active.setActiveView(view);
  vtkSMViewLayoutProxy* layout = vtkSMViewLayoutProxy::FindLayout(view->getViewProxy());
  const int cell = layout ? layout->GetViewLocation(view->getViewProxy()) : 0;
  if (cell > 0) layout->SetSplitFraction(vtkSMViewLayoutProxy::GetParent(cell), 0.68);
}

}  // namespace

pqRBFMeshReportWidget::pqRBFMeshReportWidget(vtkSMProxy* filter, vtkSMPropertyGroup*,
                                             QWidget* parent)
    : pqPropertyWidget(filter, parent),
      Source(filter),
      Figures(addRow<QWidget>(this, "Figures")),
      Findings(addRow<pqRBFMeshFindings>(this, "Findings")),
      Select(addRow<QPushButton>(this, "Select")),
      Plot(addRow<pqRBFMeshHistoryPlot>(this, "Plot")),
      Iterate(addRow<QLabel>(this, "Iterate")),
      Slider(addRow<QSlider>(this, "Slider")) {
  if (filter->GetHints()->FindNestedElementByName("StatusAtHead")) {
    new pqRBFMeshDockFitter(this);
  } else {
    pqRBFMeshDockFitter::fitPanel(this, parent);
    this->Status = new pqRBFMeshStatus(this);
    for (QLabel* label : {this->Status->Notes, this->Status->Verdict})
      qobject_cast<QVBoxLayout*>(this->layout())->insertWidget(0, label);
  }
  this->layout()->setContentsMargins(0, 0, 0, 0);
  this->layout()->setSpacing(3);
  this->Iterate->setWordWrap(true);
  (new QFormLayout(this->Figures))->setContentsMargins(0, 0, 0, 0);
  this->Figures->layout()->setSpacing(1);
  this->Figures->setToolTip(tr("An arrow leads from the input's figure to the output's."));
  this->Slider->setOrientation(Qt::Horizontal);
  this->Slider->setPageStep(1);
  this->Slider->setToolTip(tr("Steps through the iterates, without solving again."));

  connect(&this->Source, &pqRBFMeshReportSource::changed, this, &pqRBFMeshReportWidget::showReport);
  connect(this->Slider, &QSlider::valueChanged, this, &pqRBFMeshReportWidget::stepTo);
  connect(this->Findings, &pqRBFMeshFindings::placeClicked, this,
          [this](double x, double y, double z) {
            pqRBFMeshSelection::selectPlace(this->pipelineSource()->getOutputPort(0), {x, y, z});
          });
  connect(this->Select, &QPushButton::clicked, this, &pqRBFMeshReportWidget::selectWorstCells);
  if (pqPipelineSource* source = this->pipelineSource()) {
    connect(source, &pqProxy::modifiedStateChanged, this, &pqRBFMeshReportWidget::keepApplyEnabled);
  }
  this->showReport();
}

pqPipelineSource* pqRBFMeshReportWidget::pipelineSource() const {
  return pqRBFMeshPipeline::sourceOf(this->proxy());
}

void pqRBFMeshReportWidget::apply() {
  // Apply reaches the panels of all filters, whether they were edited or not.
  const pqProxy::ModifiedState state = this->pipelineSource()->modifiedState();
  if (state == pqProxy::UNINITIALIZED) {
    const QPointer<pqView> view = pqActiveObjects::instance().activeView();
    QTimer::singleShot(0, this, [view] { putChartAside(view); });
  }
  if (state == pqProxy::MODIFIED && this->proxy()->GetProperty("ShowIteration")) {
    vtkSMPropertyHelper(this->proxy(), "ShowIteration").Set(-1);
  }
  if (std::exchange(this->Stopped, false)) {
    if (auto* filter = vtkObject::SafeDownCast(this->proxy()->GetClientSideObject()))
      filter->Modified();
    this->proxy()->MarkModified(this->proxy());
  }
  this->pqPropertyWidget::apply();
}

void pqRBFMeshReportWidget::keepApplyEnabled() {
  pqPipelineSource* source = this->pipelineSource();
  if (this->Stopped && source && source->modifiedState() == pqProxy::UNMODIFIED)
    source->setModifiedState(pqProxy::MODIFIED);
}

void pqRBFMeshReportWidget::showReport() {
  const QJsonObject& report = this->Source.report();
  const QString status = report["status"].toString();
  const bool bad = status == "Inverted" || status == "Overlapping" || status == "Error";
  this->Stopped = status == "Cancelled";
  this->keepApplyEnabled();
  if (this->Status) this->Status->showReport(report);
  this->Findings->showReport(showsMesh(this->proxy()) ? report : QJsonObject());
  this->Select->setText(status == "Overlapping" ? tr("Select Overlapping Cells")
                        : bad                   ? tr("Select Inverted Cells")
                                                : tr("Select Worst Cells"));
  this->Select->setVisible(report.contains("mesh") && showsMesh(this->proxy()));
  this->showFigures();
  this->showHistory();
}

void pqRBFMeshReportWidget::showFigures() {
  auto* form = qobject_cast<QFormLayout*>(this->Figures->layout());
  while (form->rowCount() > 0) form->removeRow(0);
  for (const auto& figure : pqRBFMeshReportText::figures(this->Source.report())) {
    auto* value = new QLabel(figure.Value, this->Figures);
    value->setObjectName(figure.Name);
    value->setTextInteractionFlags(Qt::TextSelectableByMouse);
    value->setIndent(8);
    value->setWordWrap(true);
    form->addRow(tr(figure.Name), value);
  }
}

void pqRBFMeshReportWidget::showHistory() {
  const QJsonObject& report = this->Source.report();
  const QJsonArray history = report["history"].toArray();
  this->Kept.clear();
  for (const QJsonValue row : history) {
    if (row["kept"].toBool() && showsMesh(this->proxy())) this->Kept << row["iteration"].toInt();
  }
  const QSignalBlocker quiet(this->Slider);
  this->Slider->setRange(0, this->Kept.size() - 1);
  this->Slider->setValue(this->Kept.indexOf(report["shown_iteration"].toInt()));
  this->Slider->setVisible(this->Kept.size() > 1);
  this->Iterate->setText(pqRBFMeshReportText::iterate(report));
  this->Iterate->setVisible(this->Kept.size() > 1);
  this->Plot->setReport(report);
  this->Plot->setVisible(history.size() > 1);
}

void pqRBFMeshReportWidget::stepTo(int position) {
  const int iteration = this->Kept.value(position, -1);
  const bool isResult = iteration == this->Source.report()["best_iteration"].toInt();
  pqRBFMeshPipeline::edit(this->proxy(), tr("Show Iteration"), [&] {
    vtkSMPropertyHelper(this->proxy(), "ShowIteration").Set(isResult ? -1 : iteration);
  });
  this->pipelineSource()->updatePipeline();
  pqApplicationCore::instance()->render();
}

void pqRBFMeshReportWidget::selectWorstCells() {
  const WorstCells worst = worstCells(this->Source.report());
  pqRBFMeshSelection::selectValues(this->pipelineSource()->getOutputPort(0), worst.Array,
                                   worst.Floor, worst.Limit);
}
