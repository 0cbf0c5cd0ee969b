#include "pqRBFMeshDesignWidget.h"

#include <pqCoreUtilities.h>
#include <pqFileDialog.h>
#include <pqPipelineSource.h>

#include <QGuiApplication>
#include <QPushButton>
#include <QVBoxLayout>

#include "pqRBFMeshDockFitter.h"
#include "pqRBFMeshMotionRow.h"
#include "pqRBFMeshOverlay.h"
#include "pqRBFMeshPickBox.h"
#include "pqRBFMeshPipeline.h"
#include "pqRBFMeshSaving.h"
#include "pqRBFMeshStatus.h"

namespace {

/// A range takes a few dozen morphs. It is found unasked if so many seconds for each motion would
/// hold up the window for no more than a few.
constexpr double kQuickMorph = 0.15;
constexpr int kIdleMilliseconds = 100;  // in which the view draws the new mesh

}  // namespace

pqRBFMeshDesignWidget::pqRBFMeshDesignWidget(vtkSMProxy* filter, vtkSMPropertyGroup*,
                                             QWidget* parent)
    : pqRBFMeshViewWidget(filter, parent),
      Design(filter),
      Status(new pqRBFMeshStatus(this)),
      Pick(new pqRBFMeshPickBox(this->Design, this->Preview, this)),
      Motions(new QVBoxLayout) {
  pqRBFMeshDockFitter::fitPanel(this, parent);
  this->Preview.followOutput();
  this->Pick->setObjectName("Pick");
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->setSpacing(3);
  column->addWidget(this->Status->Verdict);
  column->addWidget(this->Pick);
  column->addLayout(this->Motions);
  this->addButtons();
  // Below the sliders, so that a warning does not push one from under the pointer.
  column->addWidget(this->Status->Notes);

  connect(&this->Design, &pqRBFMeshDesign::changed, this, &pqRBFMeshDesignWidget::showDesign);
  connect(this->Pick, &pqRBFMeshPickBox::patchesChanged, this, [this] {
    // A selection on the input's display would make that the active source.
    if (!this->chosen().isEmpty()) this->Design.start();
    QTimer::singleShot(0, this, &pqRBFMeshDesignWidget::showDesign);
  });
  connect(this->Pick, &pqRBFMeshPickBox::partChanged, this, &pqRBFMeshDesignWidget::lookChanged);
  connect(this->Pick, &pqRBFMeshPickBox::advised, this->Status, &pqRBFMeshStatus::showNotes);
  this->Idle.setSingleShot(true);
  connect(&this->Idle, &QTimer::timeout, this, &pqRBFMeshDesignWidget::findQuickRanges);
  this->showDesign();
}

pqRBFMeshDesignWidget::~pqRBFMeshDesignWidget() {
  // They refer to members.
  qDeleteAll(this->Rows);
  delete this->Pick;
}

void pqRBFMeshDesignWidget::addButtons() {
  auto* row = new QHBoxLayout;
  row->setSpacing(2);
  const auto add = [&](const char* name, const QString& text, const QString& tip, auto act) {
    auto* button = new QPushButton(text, this);
    button->setObjectName(name);
    button->setToolTip(tip);
    button->setMinimumWidth(button->fontMetrics().horizontalAdvance(text) + 12);
    row->addWidget(button);
    connect(button, &QPushButton::clicked, this, act);
    return button;
  };
  const auto source = [this] { return pqRBFMeshPipeline::sourceOf(this->proxy()); };
  add("Open", tr("Open…"), tr("Opens a design's file."), [this] { this->open(); });
  this->NeedMotions = {add("Ranges", tr("Ranges"),
                           tr("Finds how far each value can go with the others as they are."),
                           [this] { this->Status->showNotes(this->Design.findRanges(true)); }),
                       add("SaveDesign", tr("Save…"),
                           tr("Saves the design with its values, for Python and the command."),
                           [source] { pqRBFMeshSaving::saveDesign(source()); }),
                       add("SaveMesh", tr("Save Mesh…"), tr("Saves the moved mesh."),
                           [source] { pqRBFMeshSaving::saveMesh(source()); })};
  qobject_cast<QVBoxLayout*>(this->layout())->addLayout(row);
}

void pqRBFMeshDesignWidget::open() {
  pqFileDialog dialog(pqRBFMeshPipeline::sourceOf(this->proxy())->getServer(),
                      pqCoreUtilities::mainWidget(), tr("Open a Design"), {},
                      tr("Designs (*.json)"));
  dialog.setObjectName("FileOpenDialog");
  dialog.setFileMode(pqFileDialog::ExistingFile);
  if (dialog.exec() == QDialog::Accepted) this->Design.open(dialog.getSelectedFiles().value(0));
}

void pqRBFMeshDesignWidget::showDesign() {
  const auto& motions = this->Design.motions();
  while (this->Rows.size() < motions.size()) {
    auto* row = this->Rows.emplace_back(new pqRBFMeshMotionRow(this->Design, this));
    row->setObjectName(QString("Motion%1").arg(this->Rows.size()));
    this->Motions->addWidget(row);
  }
  for (std::size_t k = 0; k < this->Rows.size(); ++k) {
    this->Rows[k]->setVisible(k < motions.size());
    if (k < motions.size()) this->Rows[k]->showMotion(motions[k], this->Preview.Size);
  }
  const QJsonObject& report = this->Design.report();
  if (motions.empty() && report["status"] != "Error") {
    this->Status->showAdvice(this->chosen().isEmpty() ? tr("Click a face in the view")
                                                      : tr("Type a dimension, or add a motion"));
  } else {
    this->Status->showReport(report);
  }
  for (QPushButton* button : this->NeedMotions) button->setEnabled(report.contains("design"));
  this->Pick->showChoices();
  if (this->Design.isDragging()) {
    if (this->Overlay) this->Overlay->hidePatches();
    return;
  }
  this->choiceChanged();
  this->Idle.start(kIdleMilliseconds);
}

void pqRBFMeshDesignWidget::findQuickRanges() {
  if (QGuiApplication::mouseButtons() != Qt::NoButton) return this->Idle.start(kIdleMilliseconds);
  const QJsonObject& report = this->Design.report();
  const QString design = report["design"]["text"].toString();
  if (this->isVisible() && report["status"] == "Valid" && report["reused"] != "result" &&
      report["seconds"].toDouble() <= kQuickMorph &&
      std::exchange(this->Searched, design) != design)
    this->Design.findRanges(false);
}

QStringList pqRBFMeshDesignWidget::chosen() const { return this->Pick->patches(); }

void pqRBFMeshDesignWidget::showPreview() {
  this->Pick->showChoices();
  for (std::size_t k = 0; k < this->Design.motions().size(); ++k)
    this->Rows[k]->showMotion(this->Design.motions()[k], this->Preview.Size);
  if (!this->Overlay || this->Design.isDragging()) return;
  const auto& part = this->Pick->part();
  this->Overlay->showPatches(
      this->Preview.Surface, this->Preview.Shown,
      part ? part->weights(this->Preview.Points.points) : std::vector<double>());
}

void pqRBFMeshDesignWidget::takeClick(const pqRBFMeshClicks::Click& click) {
  this->Pick->take(this->Preview.probe(click), click.Control);
}
