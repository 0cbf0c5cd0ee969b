#include "pqRBFMeshStopBehavior.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqPipelineSource.h>
#include <pqProgressWidget.h>
#include <pqServer.h>
#include <pqServerManagerModel.h>
#include <vtkCommand.h>
#include <vtkSMPropertyGroup.h>
#include <vtkSMProxy.h>

#include <QLayout>
#include <QToolButton>

#include "pqRBFMeshClickCatcher.h"
#include "vtkRBFMeshAlgorithm.h"

namespace {

/// A job that ends sooner would only make the button flicker.
constexpr int kPatienceMilliseconds = 300;
constexpr const char* kManager = "RBFMESH_STOP";

/// Only the report offers to run a stopped job again.
bool showsReport(vtkSMProxy* filter) {
  for (std::size_t k = 0; k < filter->GetNumberOfPropertyGroups(); ++k) {
    if (qstrcmp(filter->GetPropertyGroup(k)->GetPanelWidget(), "rbfmesh_report") == 0) return true;
  }
  return false;
}

}  // namespace

pqRBFMeshStopBehavior::pqRBFMeshStopBehavior(QObject* parent) : QObject(parent) {}
pqRBFMeshStopBehavior::~pqRBFMeshStopBehavior() = default;

void pqRBFMeshStopBehavior::onStartup() {
  if (!pqRBFMeshClickCatcher::isAvailable()) return;
  pqApplicationCore::instance()->registerManager(kManager, this);
  connect(pqApplicationCore::instance()->getServerManagerModel(),
          &pqServerManagerModel::sourceAdded, this, &pqRBFMeshStopBehavior::watch);
}

void pqRBFMeshStopBehavior::onShutdown() { this->Clicks.reset(); }

void pqRBFMeshStopBehavior::watch(pqPipelineSource* source) {
  if (showsReport(source->getProxy())) this->watchProxy(source->getProxy());
}

void pqRBFMeshStopBehavior::watchHelper(vtkSMProxy* helper) {
  if (auto* self =
          qobject_cast<pqRBFMeshStopBehavior*>(pqApplicationCore::instance()->manager(kManager)))
    self->watchProxy(helper);
}

void pqRBFMeshStopBehavior::watchProxy(vtkSMProxy* filter) {
  // A filter on a server has none.
  auto* algorithm = vtkRBFMeshAlgorithm::SafeDownCast(filter->GetClientSideObject());
  if (!algorithm) return;
  pqCoreUtilities::connect(algorithm, vtkCommand::StartEvent, this, SLOT(started()));
  pqCoreUtilities::connect(algorithm, vtkCommand::ProgressEvent, this,
                           SLOT(progressed(vtkObject*)));
  pqCoreUtilities::connect(algorithm, vtkCommand::EndEvent, this, SLOT(ended()));
}

void pqRBFMeshStopBehavior::started() { this->Running.start(); }

void pqRBFMeshStopBehavior::progressed(vtkObject* algorithm) {
  if (!this->Running.isValid() || this->Running.elapsed() < kPatienceMilliseconds) return;
  if (!this->Clicks) {
    QWidget* window = pqCoreUtilities::mainWidget();
    auto* progress = window ? window->findChild<pqProgressWidget*>() : nullptr;
    if (!progress) return;
    this->Button = progress->abortButton();
    this->showButton(true);
    this->Clicks = std::make_unique<pqRBFMeshClickCatcher>(this->Button);
    // Qt puts off a repaint that follows another within a frame, and nothing would take it up.
    this->Repaints = 3;
  }
  if (this->Repaints-- > 0) this->Button->parentWidget()->repaint();
  if (!this->Clicks->wasClicked()) return;
  vtkRBFMeshAlgorithm::SafeDownCast(algorithm)->Stop();
  this->ended();
}

void pqRBFMeshStopBehavior::ended() {
  this->Running.invalidate();
  if (std::exchange(this->Clicks, nullptr) && this->Button) this->showButton(false);
}

void pqRBFMeshStopBehavior::showButton(bool stops) {
  this->Button->setEnabled(stops);
  this->Button->setText(stops ? tr("Stop") : QString());
  this->Button->setToolButtonStyle(stops ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
  this->Button->parentWidget()->layout()->activate();
}
