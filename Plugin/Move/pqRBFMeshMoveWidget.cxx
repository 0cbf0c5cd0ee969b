#include "pqRBFMeshMoveWidget.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqPipelineSource.h>
#include <pqPropertiesPanel.h>
#include <pqRenderView.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkCommand.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMTrace.h>

#include <QButtonGroup>
#include <QPushButton>
#include <QToolButton>
#include <QVBoxLayout>

#include "Core/support/error.h"
#include "pqRBFMeshDockFitter.h"
#include "pqRBFMeshHandle.h"
#include "pqRBFMeshMorph.h"
#include "pqRBFMeshPatchList.h"
#include "pqRBFMeshPreview.h"
#include "pqRBFMeshReportSource.h"
#include "pqRBFMeshReportText.h"
#include "pqRBFMeshVerdict.h"

namespace {

using rbfmesh::Vec3;

/// With as many digits as a user would type.
Vec3 roundCentre(const Eigen::AlignedBox3d& box) {
  if (box.isEmpty()) return Vec3::Zero();
  const double resolution = box.diagonal().norm() / 100;
  return box.center().unaryExpr([&](double x) { return pqRBFMeshGrips::rounded(x, resolution); });
}

}  // namespace

pqRBFMeshMoveWidget::pqRBFMeshMoveWidget(vtkSMProxy* filter, vtkSMPropertyGroup*, QWidget* parent)
    : pqPropertyWidget(filter, parent),
      Verdict(new pqRBFMeshVerdict(this)),
      List(new pqRBFMeshPatchList(this)),
      Tools(new QButtonGroup(this)),
      Notes(new QLabel(this)),
      AppliedRampSteps(vtkSMPropertyHelper(filter, "RampSteps").GetAsInt()),
      Preview(std::make_unique<pqRBFMeshPreview>(filter)) {
  pqRBFMeshDockFitter::fitPanel(this, parent);
  this->Verdict->setObjectName("Verdict");
  this->List->setObjectName("Patches");
  this->Notes->setObjectName("Notes");
  this->Notes->setWordWrap(true);
  this->Notes->setTextFormat(Qt::PlainText);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->setSpacing(3);
  column->addWidget(this->Verdict);
  column->addWidget(this->List);
  this->addButtons();
  column->addWidget(this->Notes);

  this->setChangeAvailableAsChangeFinished(true);
  this->addPropertyLink(this->List, "patches", SIGNAL(patchesChanged()),
                        filter->GetProperty("Patches"));
  this->observe();
  const pqScopedUndoExclude unrecorded;
  vtkSMPropertyHelper(filter, "WaitForPatches").Set(1);
  filter->UpdateProperty("WaitForPatches");
}

pqRBFMeshMoveWidget::~pqRBFMeshMoveWidget() = default;

void pqRBFMeshMoveWidget::addButtons() {
  auto *tools = new QHBoxLayout, *actions = new QHBoxLayout;
  tools->setSpacing(0);
  for (const auto& [name, tip] :
       {std::pair("Move", tr("Drag the dot or an arrow to shift, a ring to turn, a square to "
                             "scale. Shift scales evenly. Ctrl with the dot moves the pivot.")),
        {"Offset", tr("Drag the arrow to move the patches along their normals.")},
        {"Bump", tr("Drag the dot along the patches, the ring for the radius, and the arrow for "
                    "the height.")},
        {"Lattice", tr("Drag the control points.")}}) {
    auto* tool = new QToolButton(this);
    tool->setObjectName(name);
    tool->setText(tr(name));
    tool->setToolTip("<p>" + tip);
    tool->setCheckable(true);
    tool->setChecked(tools->isEmpty());
    tool->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    this->Tools->addButton(tool, tools->count());
    tools->addWidget(tool);
    connect(tool, &QToolButton::clicked, this, &pqRBFMeshMoveWidget::chooseTool);
  }
  const auto add = [&](const char* name, const QString& text, const QString& tip, auto act) {
    auto* button = new QPushButton(text, this);
    button->setObjectName(name);
    button->setToolTip(tip);
    actions->addWidget(button);
    connect(button, &QPushButton::clicked, this, act);
    return button;
  };
  this->Zoom = add("Zoom", tr("Zoom"), tr("Fills the view with the ticked patches."),
                   [this] { this->zoom(); });
  this->Morph = add("Morph", tr("Morph"), tr("Applies, and moves the mesh by RBF Mesh Adaptation."),
                    [this] { pqRBFMeshMorph::run(this->pipelineSource()); });
  this->Save = add("Save", tr("Save…"), tr("Morphs, and saves the moved mesh."),
                   [this] { pqRBFMeshMorph::save(this->pipelineSource()); });
  for (QHBoxLayout* row : {tools, actions})
    qobject_cast<QVBoxLayout*>(this->layout())->addLayout(row);
}

void pqRBFMeshMoveWidget::observe() {
  this->Timer.setSingleShot(true);
  connect(&this->Timer, &QTimer::timeout, this, &pqRBFMeshMoveWidget::refresh);
  const auto properties = vtk::TakeSmartPointer(this->proxy()->NewPropertyIterator());
  for (properties->Begin(); !properties->IsAtEnd(); properties->Next()) {
    const QString name = properties->GetKey();
    const char* slot =
        name == "Input" || name == "FeatureAngle" ? SLOT(inputChanged()) : SLOT(motionChanged());
    pqCoreUtilities::connect(properties->GetProperty(), vtkCommand::UncheckedPropertyModifiedEvent,
                             this, slot);
  }
  connect(this->List, &pqRBFMeshPatchList::patchesSet, this, &pqRBFMeshMoveWidget::choiceChanged);
  connect(this->List, &pqRBFMeshPatchList::patchesChanged, this,
          &pqRBFMeshMoveWidget::centreOrigin);
  pqPipelineSource* source = this->pipelineSource();
  if (!source) return;
  connect(source, &pqPipelineSource::connectionAdded, this, &pqRBFMeshMoveWidget::followAdaptation);
  connect(source, &pqPipelineSource::connectionRemoved, this,
          &pqRBFMeshMoveWidget::followAdaptation);
  connect(source, &pqPipelineSource::modifiedStateChanged, this, &pqRBFMeshMoveWidget::showStatus);
  this->followAdaptation();
}

pqPipelineSource* pqRBFMeshMoveWidget::pipelineSource() const {
  return pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(
      this->proxy());
}

void pqRBFMeshMoveWidget::inputChanged() {
  this->ListIsStale = true;
  this->choiceChanged();
}

void pqRBFMeshMoveWidget::choiceChanged() {
  this->SurfaceIsStale = true;
  this->motionChanged();
}

void pqRBFMeshMoveWidget::motionChanged() { this->Timer.start(0); }

void pqRBFMeshMoveWidget::refresh() {
  if (!this->isVisible()) return;
  if (this->ListIsStale) {
    // The preview's own update of the input is no news.
    disconnect(this->InputUpdates);
    this->Preview->list();
    this->List->setChoices(this->Preview->Choices);
    if (auto* input =
            pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(
                vtkSMPropertyHelper(this->proxy(), "Input").GetAsProxy())) {
      this->InputUpdates =
          connect(input, QOverload<pqPipelineSource*>::of(&pqPipelineSource::dataUpdated), this,
                  &pqRBFMeshMoveWidget::inputChanged);
    }
  }
  if (this->SurfaceIsStale) this->Preview->choose(this->List->names());
  this->ListIsStale = this->SurfaceIsStale = false;
  this->showPatches();
  this->showStatus();
}

void pqRBFMeshMoveWidget::showPatches() {
  const pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  const rbfmesh::jobs::PatchPoints& rest = this->Preview->Points;
  rbfmesh::Points points = rest.points;
  this->Fault = this->Preview->Failure;
  try {
    if (!points.empty()) points = motion.Rigid.apply(motion.Shaping.apply(rest, rest));
  } catch (const rbfmesh::InvalidInput& error) {
    this->Fault = error.what();
  }
  if (this->Handle) this->Handle->showPatches(points);
}

void pqRBFMeshMoveWidget::showStatus() {
  const pqPipelineSource* source = this->pipelineSource();
  const bool isTicked = !this->List->names().isEmpty();
  const bool isCurrent =
      this->Adaptation && source && source->modifiedState() == pqProxy::UNMODIFIED;
  QString notes = this->Fault;
  if (!this->Fault.isEmpty()) {
    this->Verdict->showFault(tr("Error: see below"));
  } else if (!isTicked) {
    this->Verdict->showAdvice(tr("Tick the patches that move"));
  } else if (!isCurrent) {
    this->Verdict->showAdvice(tr("Drag the handle, then press Morph"));
  } else {
    this->Verdict->showReport(this->Adaptation->report());
    notes = pqRBFMeshReportText::notes(this->Adaptation->report());
  }
  this->Notes->setText(notes);
  this->Notes->setHidden(notes.isEmpty());
  this->Zoom->setEnabled(!this->Preview->Box.isEmpty() && this->Handle);
  for (QPushButton* button : {this->Morph, this->Save})
    button->setEnabled(isTicked && this->Fault.isEmpty());
}

void pqRBFMeshMoveWidget::followAdaptation() {
  pqPipelineSource* source = this->pipelineSource();
  pqPipelineSource* adaptation = source ? pqRBFMeshMorph::find(source) : nullptr;
  this->Adaptation =
      adaptation ? std::make_unique<pqRBFMeshReportSource>(adaptation->getProxy()) : nullptr;
  if (adaptation) {
    connect(this->Adaptation.get(), &pqRBFMeshReportSource::changed, this,
            &pqRBFMeshMoveWidget::showStatus);
  }
  this->showStatus();
}

/// The pivot goes with the ticked patches, until the user places it or it starts to matter.
void pqRBFMeshMoveWidget::centreOrigin() {
  const Vec3 before = roundCentre(this->Preview->Box);
  this->SurfaceIsStale = true;
  this->refresh();
  pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  Vec3& origin = motion.Rigid.origin;
  if (!motion.Rigid.linear().isIdentity(0) || (origin != before && !origin.isZero(0))) return;
  origin = roundCentre(this->Preview->Box);
  motion.write(this->proxy());
}

void pqRBFMeshMoveWidget::chooseTool() {
  if (!this->Handle) return;
  const auto tool = static_cast<pqRBFMeshGrips::Tool>(this->Tools->checkedId());
  this->Handle->setTool(tool);
  pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  const Eigen::AlignedBox3d& box = this->Preview->Box;
  if (tool != pqRBFMeshGrips::Tool::Bump || motion.Shaping.bump_radius > 0 || box.isEmpty()) return;
  // A first bump starts on the patches, where it can be seen.
  Vec3& centre = motion.Shaping.bump_center;
  centre =
      this->Preview->Points.points[pqRBFMeshGrips::topmost(*this->Preview, this->Handle->screen())];
  if (const int flat = this->Preview->FlatAxis; flat >= 0) centre[flat] = box.center()[flat];
  const double size = box.diagonal().norm();
  motion.Shaping.bump_radius = pqRBFMeshGrips::rounded(size / 4, size / 20);
  motion.write(this->proxy());
  this->announce();
}

void pqRBFMeshMoveWidget::announce() {
  Q_EMIT this->changeAvailable();
  Q_EMIT this->changeFinished();
}

void pqRBFMeshMoveWidget::zoom() {
  auto* view = qobject_cast<pqRenderView*>(this->view());
  if (!view || !this->Fault.isEmpty()) return;
  const pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  Eigen::AlignedBox3d box;
  for (const Vec3& point : motion.Rigid.apply(this->Preview->Points.points)) box.extend(point);
  const Vec3 low = box.min() - box.sizes() / 4, high = box.max() + box.sizes() / 4;
  view->getRenderViewProxy()->ResetCamera(low.x(), high.x(), low.y(), high.y(), low.z(), high.z());
  const Vec3 centre = box.center();
  view->setCenterOfRotation(centre.x(), centre.y(), centre.z());
  view->render();
}

void pqRBFMeshMoveWidget::placeHandle() {
  this->Handle.reset();
  auto* view = qobject_cast<pqRenderView*>(this->view());
  if (!this->isVisible() || !view || view->getProxy()->GetSession() != this->proxy()->GetSession())
    return;
  this->Handle = std::make_unique<pqRBFMeshHandle>(this->proxy(), *this->Preview, view);
  this->Handle->setTool(static_cast<pqRBFMeshGrips::Tool>(this->Tools->checkedId()));
  connect(this->Handle.get(), &pqRBFMeshHandle::dragged, this, &pqRBFMeshMoveWidget::announce);
  this->motionChanged();
}

void pqRBFMeshMoveWidget::setView(pqView* view) {
  this->pqPropertyWidget::setView(view);
  this->placeHandle();
}

void pqRBFMeshMoveWidget::showEvent(QShowEvent*) {
  this->placeHandle();
  this->motionChanged();
}

void pqRBFMeshMoveWidget::hideEvent(QHideEvent*) {
  this->Handle.reset();
  this->Preview->release();
}

void pqRBFMeshMoveWidget::apply() {
  this->pqPropertyWidget::apply();
  // The animation has the ramp's times only when the whole Apply is over.
  for (auto* panel : pqCoreUtilities::mainWidget()->findChildren<pqPropertiesPanel*>()) {
    connect(panel, QOverload<>::of(&pqPropertiesPanel::applied), this,
            &pqRBFMeshMoveWidget::showEndOfNewRamp, Qt::UniqueConnection);
  }
}

/// At its start, where ParaView would put the view, nothing has moved.
void pqRBFMeshMoveWidget::showEndOfNewRamp() {
  const int steps = vtkSMPropertyHelper(this->proxy(), "RampSteps").GetAsInt();
  vtkSMProxy* scene = this->proxy()->GetSessionProxyManager()->FindProxy("animation", "animation",
                                                                         "AnimationScene");
  if (std::exchange(this->AppliedRampSteps, steps) > 0 || steps <= 0 || !scene) return;
  SM_SCOPED_TRACE(PropertiesModified).arg("proxy", scene);
  vtkSMPropertyHelper(scene, "AnimationTime")
      .Set(vtkSMPropertyHelper(this->proxy(), "RampTimes").GetAsDouble(1));
  scene->UpdateVTKObjects();
}
