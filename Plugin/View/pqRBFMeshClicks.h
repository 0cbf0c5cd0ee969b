#ifndef pqRBFMeshClicks_h
#define pqRBFMeshClicks_h

#include <vtkWeakPointer.h>

#include <QObject>
#include <QPointer>
#include <functional>
#include <optional>
#include <vector>

#include "pqRBFMeshScreen.h"

class pqRenderView;
class vtkObject;
class vtkRenderWindowInteractor;

/// Hears the clicks in one view that are no drags, and no part of a selection or of a handle. Of
/// several in one view, the latest has them.
class pqRBFMeshClicks : public QObject {
 public:
  using Vec3 = Eigen::Vector3d;

  struct Click {
    pqRenderView* View;
    Eigen::Vector2i Pixel;
    bool Control;

    pqRBFMeshScreen screen() const;
    /// On what the view shows there. With `snap`, at one of its points if that is a few pixels off.
    std::optional<Vec3> surfacePoint(bool snap = false) const;
    /// Where the line of sight meets the plane at which the coordinate `axis` has that value.
    std::optional<Vec3> planePoint(int axis, double value) const;
  };

  pqRBFMeshClicks(pqRenderView* view, std::function<void(const Click&)> take);
  ~pqRBFMeshClicks() override;

 private:
  void onMouse(vtkObject*, unsigned long event, void*);

  QPointer<pqRenderView> View;
  std::function<void(const Click&)> Take;
  vtkWeakPointer<vtkRenderWindowInteractor> Interactor;
  std::vector<unsigned long> Observers;
  std::optional<Eigen::Vector2i> Pressed;
};

#endif
