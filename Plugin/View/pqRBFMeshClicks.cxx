#include "pqRBFMeshClicks.h"

#include <pqRenderView.h>
#include <pqUndoStack.h>
#include <vtkCell.h>
#include <vtkCollection.h>
#include <vtkCommand.h>
#include <vtkDataSet.h>
#include <vtkPVRenderView.h>
#include <vtkRenderWindowInteractor.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSourceProxy.h>

#include <QTimer>

#include "Core/support/types.h"
#include "pqRBFMeshPipeline.h"

using rbfmesh::Vec3;

namespace {

constexpr double kSnapPixels = 8;
constexpr int kMostTremor = 3;  // in pixels

QList<pqRBFMeshClicks*>& listeners() {
  static QList<pqRBFMeshClicks*> all;
  return all;
}

std::vector<vtkSmartPointer<vtkDataSet>> cellsUnder(vtkSMRenderViewProxy* view,
                                                    const Eigen::Vector2i& pixel) {
  vtkNew<vtkCollection> displays, selections;
  const int region[] = {pixel.x(), pixel.y(), pixel.x(), pixel.y()};
  if (!view->SelectSurfaceCells(region, displays, selections) || displays->GetNumberOfItems() == 0)
    return {};
  const auto extract = pqRBFMeshPipeline::newHelper(
      vtkSMProxy::SafeDownCast(displays->GetItemAsObject(0)), "filters", "ExtractSelection");
  vtkSMPropertyHelper(extract, "Selection")
      .Set(vtkSMProxy::SafeDownCast(selections->GetItemAsObject(0)));
  pqRBFMeshPipeline::update(extract);
  return pqRBFMeshPipeline::fetch(extract);
}

}  // namespace

pqRBFMeshScreen pqRBFMeshClicks::Click::screen() const {
  return pqRBFMeshScreen(this->View->getRenderViewProxy()->GetRenderer());
}

// ParaView's own conversion logs an error whenever the line of sight just misses the cell.
std::optional<Vec3> pqRBFMeshClicks::Click::surfacePoint(bool snap) const {
  const pqScopedUndoExclude unrecorded;
  const pqRBFMeshScreen seen = this->screen();
  const pqRBFMeshScreen::Pixel pixel = this->Pixel.cast<double>();
  const auto line = seen.lineThrough(pixel);
  for (vtkDataSet* set : cellsUnder(this->View->getRenderViewProxy(), this->Pixel)) {
    if (set->GetNumberOfCells() == 0) continue;
    vtkCell* cell = set->GetCell(0);
    Vec3 corner = Vec3::Zero(), hit, local;
    double least = VTK_DOUBLE_MAX, share = 0;
    for (vtkIdType k = 0; k < cell->GetNumberOfPoints(); ++k) {
      const Vec3 point(cell->GetPoints()->GetPoint(k));
      if (const double pixels = (seen.place(point) - pixel).norm(); pixels < least) {
        least = pixels;
        corner = point;
      }
    }
    if (snap && least <= kSnapPixels * seen.Zoom) return corner;
    const Vec3 middle = line.projection(corner),
               way = std::sqrt(cell->GetLength2()) * line.direction();
    const Vec3 from = middle - 2 * way, to = middle + 2 * way;
    int part = 0;
    return cell->IntersectWithLine(from.data(), to.data(), 0, share, hit.data(), local.data(), part)
               ? hit
               : middle;
  }
  return std::nullopt;
}

std::optional<Vec3> pqRBFMeshClicks::Click::planePoint(int axis, double value) const {
  const Vec3 point = this->screen()
                         .lineThrough(this->Pixel.cast<double>())
                         .intersectionPoint(Eigen::Hyperplane<double, 3>(Vec3::Unit(axis), -value));
  return point.allFinite() ? std::optional(point) : std::nullopt;
}

pqRBFMeshClicks::pqRBFMeshClicks(pqRenderView* view, std::function<void(const Click&)> take)
    : View(view), Take(std::move(take)), Interactor(view->getViewProxy()->GetInteractor()) {
  listeners().append(this);
  if (!this->Interactor) return;
  for (const auto event : {vtkCommand::LeftButtonPressEvent, vtkCommand::MouseMoveEvent,
                           vtkCommand::LeftButtonReleaseEvent}) {
    const float afterHandles = 0.75;
    this->Observers.push_back(
        this->Interactor->AddObserver(event, this, &pqRBFMeshClicks::onMouse, afterHandles));
  }
}

pqRBFMeshClicks::~pqRBFMeshClicks() {
  listeners().removeAll(this);
  for (const unsigned long observer : this->Observers) {
    if (this->Interactor) this->Interactor->RemoveObserver(observer);
  }
}

void pqRBFMeshClicks::onMouse(vtkObject*, unsigned long event, void*) {
  if (!this->View || listeners().last() != this) return;
  const Eigen::Vector2i pixel(this->Interactor->GetEventPosition());
  if (event == vtkCommand::LeftButtonPressEvent) {
    const int mode = vtkSMPropertyHelper(this->View->getProxy(), "InteractionMode").GetAsInt();
    const bool turnsCamera = mode == vtkPVRenderView::INTERACTION_MODE_3D ||
                             mode == vtkPVRenderView::INTERACTION_MODE_2D;
    this->Pressed = turnsCamera ? std::optional(pixel) : std::nullopt;
  } else if (this->Pressed && (pixel - *this->Pressed).cwiseAbs().maxCoeff() > kMostTremor) {
    this->Pressed.reset();
  } else if (this->Pressed && event == vtkCommand::LeftButtonReleaseEvent) {
    this->Pressed.reset();
    // The camera's own handling of the release must end before the view draws for a pick.
    QTimer::singleShot(0, this, [this, pixel, control = this->Interactor->GetControlKey() != 0] {
      if (this->View) std::function(this->Take)({this->View, pixel, control});
    });
  }
}
