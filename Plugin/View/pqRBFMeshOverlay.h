#ifndef pqRBFMeshOverlay_h
#define pqRBFMeshOverlay_h

#include <vtkNew.h>
#include <vtkSmartPointer.h>

#include <QPointer>

#include "pqRBFMeshGrips.h"

class pqRenderView;
class vtkActor;
class vtkPolyData;
class vtkPVRenderView;
class vtkRenderer;

/// Draws patches and grips over all else in a render view, so that a body shows through the mesh
/// round it. It is drawn on the client, and is no part of the view's state.
class pqRBFMeshOverlay {
 public:
  /// `beforeRender` is called each time that the view is about to be drawn.
  explicit pqRBFMeshOverlay(
      pqRenderView* window, std::function<void()> beforeRender = [] {});
  ~pqRBFMeshOverlay();
  pqRBFMeshOverlay(const pqRBFMeshOverlay&) = delete;
  pqRBFMeshOverlay& operator=(const pqRBFMeshOverlay&) = delete;

  pqRBFMeshScreen screen() const;
  /// The cells of `surface`, at `points`. With `weights`, they fade from orange at 1 through yellow
  /// to nothing at 0.
  void showPatches(vtkPolyData* surface, const rbfmesh::Points& points,
                   const std::vector<double>& weights = {});
  void hidePatches();
  /// Soon.
  void render();
  /// The grip at the place `hot` stands out.
  void showGrips(const std::vector<pqRBFMeshGrips::Grip>& grips, int hot);

 private:
  void followView();

  QPointer<pqRenderView> Window;
  vtkSmartPointer<vtkPVRenderView> View;
  std::function<void()> BeforeRender;
  unsigned long Observer;
  vtkNew<vtkRenderer> Layer;
  vtkNew<vtkActor> PatchActor;
  vtkNew<vtkPolyData> Patches, Grips;
};

#endif
