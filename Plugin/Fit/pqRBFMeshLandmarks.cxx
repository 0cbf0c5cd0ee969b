#include "pqRBFMeshLandmarks.h"

#include <pqActiveObjects.h>
#include <pqDataRepresentation.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>
#include <pqUndoStack.h>
#include <vtkNew.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMPropertyHelper.h>

#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>

#include "pqRBFMeshOverlay.h"
#include "pqRBFMeshPipeline.h"
#include "pqRBFMeshReportSource.h"

using pqRBFMeshGrips::Grip;
using rbfmesh::Vec3;

pqRBFMeshLandmarks::pqRBFMeshLandmarks(vtkSMProxy* filter, QWidget* parent)
    : QWidget(parent),
      Filter(filter),
      Count(new QLabel(this)),
      Pick(new QPushButton(tr("Pick"), this)),
      Drop(new QPushButton(tr("Drop Last"), this)) {
  this->Pick->setObjectName("Pick");
  this->Pick->setCheckable(true);
  this->Pick->setToolTip(tr("Click a point of the mesh, then where it must go on the new shape."));
  this->Drop->setObjectName("Drop");
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->addWidget(this->Count, 1);
  row->addWidget(this->Pick);
  row->addWidget(this->Drop);
  connect(this->Pick, &QPushButton::toggled, this, &pqRBFMeshLandmarks::setPicking);
  connect(this->Drop, &QPushButton::clicked, this, [this] {
    this->setNumbers(this->Numbers.mid(0, this->Numbers.size() - 6));
    Q_EMIT this->numbersChanged();
  });
  connect(&pqActiveObjects::instance(), &pqActiveObjects::viewChanged, this,
          &pqRBFMeshLandmarks::enterView);
  this->setNumbers({});
}

pqRBFMeshLandmarks::~pqRBFMeshLandmarks() = default;

void pqRBFMeshLandmarks::setNumbers(const QList<QVariant>& numbers) {
  this->Numbers = numbers;
  this->Count->setText(numbers.size() < 6 ? tr("none") : QString::number(numbers.size() / 6));
  this->Drop->setEnabled(numbers.size() >= 6);
  if (this->View) this->View->render();
}

void pqRBFMeshLandmarks::showEvent(QShowEvent*) { this->enterView(); }
void pqRBFMeshLandmarks::hideEvent(QHideEvent*) { this->enterView(); }

void pqRBFMeshLandmarks::enterView() {
  this->Pick->setChecked(false);
  this->View = this->isVisible()
                   ? qobject_cast<pqRenderView*>(pqActiveObjects::instance().activeView())
                   : nullptr;
  this->Overlay =
      this->View ? std::make_unique<pqRBFMeshOverlay>(this->View, [this] { this->drawArrows(); })
                 : nullptr;
  this->Pick->setEnabled(this->View);
}

void pqRBFMeshLandmarks::drawArrows() {
  if (!this->Overlay) return;
  const pqRBFMeshScreen screen = this->Overlay->screen();
  const auto point = [&](int first) {
    return Vec3(this->Numbers[first].toDouble(), this->Numbers[first + 1].toDouble(),
                this->Numbers[first + 2].toDouble());
  };
  std::vector<Grip> marks;
  constexpr std::array<unsigned char, 3> kFrom{255, 255, 255}, kTo{255, 115, 0};
  for (int k = 0; k + 6 <= this->Numbers.size(); k += 6) {
    if (screen.pixelLength(point(k)) <= 0 || screen.pixelLength(point(k + 3)) <= 0) continue;
    marks.push_back({{screen.place(point(k))}, Grip::Tip::Dot, kFrom, {}});
    marks.push_back(
        {{screen.place(point(k)), screen.place(point(k + 3))}, Grip::Tip::Arrow, kTo, {}});
  }
  if (this->From) marks.push_back({{screen.place(*this->From)}, Grip::Tip::Dot, kFrom, {}});
  this->Overlay->showGrips(marks, -1);
}

/// With no `input`, what was shown before.
void pqRBFMeshLandmarks::showAlone(const char* input) {
  if (!this->View) return;
  const pqScopedUndoExclude unrecorded;
  pqOutputPort* port =
      input ? pqRBFMeshPipeline::inputOf(pqRBFMeshPipeline::sourceOf(this->Filter), input)
            : nullptr;
  if (port && !port->getRepresentation(this->View)) {
    vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
    controller->Show(port->getSourceProxy(), port->getPortNumber(), this->View->getViewProxy());
  }
  for (pqRepresentation* display : this->View->getRepresentations()) {
    if (!qobject_cast<pqDataRepresentation*>(display)) continue;
    display->setVisible(port ? display == port->getRepresentation(this->View)
                             : this->WereShown.contains(display));
  }
  this->View->render();
}

void pqRBFMeshLandmarks::setPicking(bool on) {
  this->From.reset();
  if (!on) {
    if (std::exchange(this->Clicks, nullptr)) this->showAlone(nullptr);
    Q_EMIT this->advised({});
    return;
  }
  if (!this->View || !vtkSMPropertyHelper(this->Filter, "Target").GetAsProxy()) {
    this->Pick->setChecked(false);
    Q_EMIT this->advised(tr("Choose the new shape first"));
    return;
  }
  this->WereShown.clear();
  for (pqRepresentation* display : this->View->getRepresentations()) {
    if (display->isVisible()) this->WereShown << display;
  }
  this->Clicks = std::make_unique<pqRBFMeshClicks>(
      this->View, [this](const auto& click) { this->take(click); });
  this->showAlone("Input");
  Q_EMIT this->advised(tr("Click a point of the mesh"));
}

void pqRBFMeshLandmarks::take(const pqRBFMeshClicks::Click& click) {
  const std::optional<Vec3> point = click.surfacePoint(true);
  if (!point) return;
  if (!this->From) {
    this->From = point;
    this->showAlone("Target");
    Q_EMIT this->advised(tr("Click where it goes on the new shape"));
    return;
  }
  double scale = vtkSMPropertyHelper(this->Filter, "TargetScale").GetAsDouble();
  if (scale <= 0)
    scale =
        pqRBFMeshReportSource::reportOf(this->Filter)["fit"].toObject()["target_scale"].toDouble(1);
  QList<QVariant> numbers = this->Numbers;
  for (const Vec3& end : {*this->From, Vec3(scale * *point)})
    numbers << end.x() << end.y() << end.z();
  this->setNumbers(numbers);
  this->Pick->setChecked(false);
  Q_EMIT this->numbersChanged();
}
