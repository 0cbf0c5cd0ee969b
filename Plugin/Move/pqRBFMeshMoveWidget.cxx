#include "pqRBFMeshMoveWidget.h"

#include <pqCoreUtilities.h>
#include <pqPipelineSource.h>
#include <pqPropertiesPanel.h>
#include <pqRenderView.h>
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
#include "pqRBFMeshPipeline.h"
#include "pqRBFMeshReportSource.h"
#include "pqRBFMeshSaving.h"
#include "pqRBFMeshStatus.h"

using pqRBFMeshGrips::roundCentre;
using rbfmesh::Vec3;

pqRBFMeshMoveWidget::pqRBFMeshMoveWidget(vtkSMProxy* filter, vtkSMPropertyGroup*, QWidget* parent)
    : pqRBFMeshViewWidget(filter, parent),
      Status(new pqRBFMeshStatus(this)),
      List(new pqRBFMeshPatchList(this)),
      Tools(new QButtonGroup(this)),
      AppliedRampSteps(vtkSMPropertyHelper(filter, "RampSteps").GetAsInt()) {
  pqRBFMeshDockFitter::fitPanel(this, parent);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->setSpacing(3);
  column->addWidget(this->Status->Verdict);
  this->addButtons();
  column->addWidget(this->List);
  column->addWidget(this->Status->Notes);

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
  this->Save = add("Save", tr("Save…"), tr("Morphs, and saves the moved mesh."), [this] {
    pqRBFMeshMorph::run(this->pipelineSource());
    pqRBFMeshSaving::saveMesh(pqRBFMeshMorph::find(this->pipelineSource()));
  });
  for (QHBoxLayout* row : {tools, actions})
    qobject_cast<QVBoxLayout*>(this->layout())->addLayout(row);
}

void pqRBFMeshMoveWidget::observe() {
  const auto properties = vtk::TakeSmartPointer(this->proxy()->NewPropertyIterator());
  for (properties->Begin(); !properties->IsAtEnd(); properties->Next()) {
    pqCoreUtilities::connect(properties->GetProperty(), vtkCommand::UncheckedPropertyModifiedEvent,
                             this, SLOT(lookChanged()));
  }
  connect(this->List, &pqRBFMeshPatchList::patchesSet, this, &pqRBFMeshMoveWidget::choiceChanged);
  connect(this->List, &pqRBFMeshPatchList::patchesChanged, this,
          &pqRBFMeshMoveWidget::centreOrigin);
  pqPipelineSource* source = this->pipelineSource();
  if (!source) return;
  QTimer::singleShot(0, this, [source] { pqRBFMeshMorph::takeMeshOfEarlier(source); });
  // Later, since joining a later motion takes several connections.
  for (const auto signal :
       {&pqPipelineSource::connectionAdded, &pqPipelineSource::connectionRemoved})
    connect(source, signal, this,
            [this] { QTimer::singleShot(0, this, &pqRBFMeshMoveWidget::followAdaptation); });
  connect(source, &pqPipelineSource::modifiedStateChanged, this, &pqRBFMeshMoveWidget::showStatus);
  this->followAdaptation();
}

pqPipelineSource* pqRBFMeshMoveWidget::pipelineSource() const {
  return pqRBFMeshPipeline::sourceOf(this->proxy());
}

QStringList pqRBFMeshMoveWidget::chosen() const { return this->List->names(); }

void pqRBFMeshMoveWidget::takeClick(const pqRBFMeshClicks::Click& click) {
  // The clicked mesh may be the morphed one. Only then does the preview depend on it.
  const pqPipelineSource* adaptation = pqRBFMeshMorph::findOrSiblings(this->pipelineSource());
  this->Preview.follow(adaptation ? adaptation->getProxy() : nullptr);
  const QJsonObject picked = this->Preview.probe(click);
  this->Preview.follow(nullptr);
  this->List->toggle(picked, click.Control);
}

void pqRBFMeshMoveWidget::showPreview() {
  this->List->setChoices(this->Preview.Choices);
  const pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  const rbfmesh::jobs::PatchPoints& rest = this->Preview.Points;
  rbfmesh::Points points = rest.points;
  this->Fault = this->Preview.Failure;
  try {
    if (!points.empty()) points = motion.Rigid.apply(motion.Shaping.apply(rest, rest));
  } catch (const rbfmesh::InvalidInput& error) {
    this->Fault = error.what();
  }
  if (this->Handle) this->Handle->showPatches(points);
  this->showStatus();
}

void pqRBFMeshMoveWidget::showStatus() {
  const pqPipelineSource* source = this->pipelineSource();
  const bool isTicked = !this->List->names().isEmpty();
  const bool isCurrent =
      this->Adaptation && source && source->modifiedState() == pqProxy::UNMODIFIED;
  if (!this->Fault.isEmpty()) {
    this->Status->showFault(this->Fault);
  } else if (!isTicked) {
    this->Status->showAdvice(tr("Click or tick the patches that move"));
  } else if (!isCurrent) {
    this->Status->showAdvice(tr("Drag the handle, then press Morph"));
  } else {
    this->Status->showReport(this->Adaptation->report());
  }
  this->Zoom->setEnabled(!this->Preview.Box.isEmpty() && this->Handle);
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
  const Vec3 before = roundCentre(this->Preview.Box);
  this->choiceChanged();
  this->refresh();
  pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  Vec3& origin = motion.Rigid.origin;
  if (!motion.Rigid.linear().isIdentity(0) || (origin != before && !origin.isZero(0))) return;
  origin = roundCentre(this->Preview.Box);
  motion.write(this->proxy());
}

void pqRBFMeshMoveWidget::chooseTool() {
  if (!this->Handle) return;
  const auto tool = static_cast<pqRBFMeshGrips::Tool>(this->Tools->checkedId());
  this->Handle->setTool(tool);
  pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  const Eigen::AlignedBox3d& box = this->Preview.Box;
  if (tool != pqRBFMeshGrips::Tool::Bump || motion.Shaping.bump_radius > 0 || box.isEmpty()) return;
  // A first bump starts on the patches, where it can be seen.
  Vec3& centre = motion.Shaping.bump_center;
  centre =
      this->Preview.Points.points[pqRBFMeshGrips::topmost(this->Preview, this->Handle->screen())];
  if (const int flat = this->Preview.FlatAxis; flat >= 0) centre[flat] = box.center()[flat];
  const double size = box.diagonal().norm();
  motion.Shaping.bump_radius = pqRBFMeshGrips::rounded(size / 4, size / 20);
  motion.write(this->proxy());
  this->announce();
}

void pqRBFMeshMoveWidget::zoom() {
  auto* view = qobject_cast<pqRenderView*>(this->view());
  if (!view || !this->Fault.isEmpty()) return;
  const pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->proxy());
  Eigen::AlignedBox3d box;
  for (const Vec3& point : motion.Rigid.apply(this->Preview.Points.points)) box.extend(point);
  const Vec3 low = box.min() - box.sizes() / 4, high = box.max() + box.sizes() / 4;
  view->getRenderViewProxy()->ResetCamera(low.x(), high.x(), low.y(), high.y(), low.z(), high.z());
  const Vec3 centre = box.center();
  view->setCenterOfRotation(centre.x(), centre.y(), centre.z());
  view->render();
}

void pqRBFMeshMoveWidget::announce() {
  Q_EMIT this->changeAvailable();
  Q_EMIT this->changeFinished();
}

void pqRBFMeshMoveWidget::enterView(pqRenderView* view) {
  this->Handle.reset();
  if (!view) return;
  this->Handle = std::make_unique<pqRBFMeshHandle>(this->proxy(), this->Preview, view);
  this->Handle->setTool(static_cast<pqRBFMeshGrips::Tool>(this->Tools->checkedId()));
  connect(this->Handle.get(), &pqRBFMeshHandle::dragged, this, &pqRBFMeshMoveWidget::announce);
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
