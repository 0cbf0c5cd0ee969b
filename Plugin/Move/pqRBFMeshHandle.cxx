#include "pqRBFMeshHandle.h"

#include <pqRenderView.h>
#include <pqUndoStack.h>
#include <vtkCommand.h>
#include <vtkRenderWindowInteractor.h>
#include <vtkSMViewProxy.h>

#include <QGuiApplication>
#include <QTimer>

#include "pqRBFMeshPreview.h"

pqRBFMeshHandle::pqRBFMeshHandle(vtkSMProxy* filter, const pqRBFMeshPreview& patches,
                                 pqRenderView* view)
    : Filter(filter),
      Patches(patches),
      Overlay(view, [this] { this->placeGrips(); }),
      Interactor(view->getViewProxy()->GetInteractor()) {
  if (!this->Interactor) return;
  for (const auto event : {vtkCommand::LeftButtonPressEvent, vtkCommand::LeftButtonDoubleClickEvent,
                           vtkCommand::MouseMoveEvent, vtkCommand::LeftButtonReleaseEvent}) {
    const float beforeTheCamera = 1;
    this->Observers.push_back(
        this->Interactor->AddObserver(event, this, &pqRBFMeshHandle::onMouse, beforeTheCamera));
  }
}

pqRBFMeshHandle::~pqRBFMeshHandle() {
  this->drop();
  for (const unsigned long observer : this->Observers) {
    if (this->Interactor) this->Interactor->RemoveObserver(observer);
  }
}

void pqRBFMeshHandle::setTool(pqRBFMeshGrips::Tool tool) {
  this->Tool = tool;
  this->Hot = -1;
  this->Overlay.render();
}

void pqRBFMeshHandle::showPatches(const rbfmesh::Points& points) {
  this->Overlay.showPatches(this->Patches.Surface, points);
}

void pqRBFMeshHandle::placeGrips() {
  this->Grips = pqRBFMeshGrips::make(this->Tool, pqRBFMeshMotion::read(this->Filter), this->Patches,
                                     this->screen());
  this->Overlay.showGrips(this->Grips, this->Hot);
}

bool pqRBFMeshHandle::onMouse(vtkObject*, unsigned long event, void*) {
  const pqRBFMeshGrips::Pixel pointer =
      Eigen::Vector2i(this->Interactor->GetEventPosition()).cast<double>();
  const bool isMove = event == vtkCommand::MouseMoveEvent,
             isRelease = event == vtkCommand::LeftButtonReleaseEvent;
  const bool isDown = QGuiApplication::mouseButtons() != Qt::NoButton;
  if (this->Held) {
    // A dialog that opens during the drag takes the release.
    isMove&& isDown ? this->drag(pointer) : this->drop();
    return true;
  }
  if (isRelease || (isMove && isDown)) return false;
  const int hot = pqRBFMeshGrips::find(this->Grips, pointer, this->screen().Zoom);
  if (std::exchange(this->Hot, hot) != hot) this->Overlay.render();
  if (isMove || hot < 0) return false;
  this->Held = this->Grips[hot];
  this->Pressed = pointer;
  // With Auto Apply, all the steps of one drag are undone together.
  BEGIN_UNDO_SET(tr("Drag"));
  return true;
}

void pqRBFMeshHandle::drag(const pqRBFMeshGrips::Pixel& pointer) {
  if (this->Patches.Points.points.empty()) return;
  pqRBFMeshMotion motion = pqRBFMeshMotion::read(this->Filter);
  this->Held->Pull({this->Pressed, pointer, this->Interactor->GetShiftKey() != 0,
                    this->Interactor->GetControlKey() != 0},
                   motion);
  motion.write(this->Filter);
  Q_EMIT this->dragged();
}

void pqRBFMeshHandle::drop() {
  // After the Auto Apply of the last step, which may be waiting.
  if (std::exchange(this->Held, std::nullopt)) QTimer::singleShot(0, [] { END_UNDO_SET(); });
}
