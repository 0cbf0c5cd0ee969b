#ifndef pqRBFMeshHandle_h
#define pqRBFMeshHandle_h

#include <vtkWeakPointer.h>

#include <QObject>
#include <optional>

#include "pqRBFMeshOverlay.h"

class pqRenderView;
class vtkObject;
class vtkRenderWindowInteractor;

/// Move Boundary's handle in one view. A drag changes the numbers in the panel, as typing would.
class pqRBFMeshHandle : public QObject {
  Q_OBJECT

 public:
  /// It keeps a reference to `patches`.
  pqRBFMeshHandle(vtkSMProxy* filter, const pqRBFMeshPreview& patches, pqRenderView* view);
  ~pqRBFMeshHandle() override;

  pqRBFMeshScreen screen() const { return this->Overlay.screen(); }
  void setTool(pqRBFMeshGrips::Tool tool);
  /// Draws the patches at these points.
  void showPatches(const rbfmesh::Points& points);

 Q_SIGNALS:
  void dragged();

 private:
  /// True if the event was for the handle, and must not move the camera.
  bool onMouse(vtkObject*, unsigned long event, void*);
  void placeGrips();
  void drag(const pqRBFMeshGrips::Pixel& pointer);
  void drop();

  vtkSMProxy* Filter;
  const pqRBFMeshPreview& Patches;
  pqRBFMeshOverlay Overlay;
  vtkWeakPointer<vtkRenderWindowInteractor> Interactor;
  std::vector<unsigned long> Observers;
  pqRBFMeshGrips::Tool Tool = pqRBFMeshGrips::Tool::Move;
  std::vector<pqRBFMeshGrips::Grip> Grips;
  int Hot = -1;
  std::optional<pqRBFMeshGrips::Grip> Held;  ///< As it was when the button went down.
  pqRBFMeshGrips::Pixel Pressed;
};

#endif
