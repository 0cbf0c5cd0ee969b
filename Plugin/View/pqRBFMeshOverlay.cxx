#include "pqRBFMeshOverlay.h"

#include <pqRenderView.h>
#include <vtkActor.h>
#include <vtkActor2D.h>
#include <vtkCamera.h>
#include <vtkCellData.h>
#include <vtkCommand.h>
#include <vtkPVRenderView.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkPolyDataMapper2D.h>
#include <vtkProperty.h>
#include <vtkRenderWindow.h>
#include <vtkRenderer.h>
#include <vtkSMViewProxy.h>
#include <vtkUnsignedCharArray.h>

namespace {

using pqRBFMeshGrips::Grip;
using pqRBFMeshGrips::Pixel;

/// Collects filled polygons in pixels. Later ones are painted over earlier ones.
class Canvas {
 public:
  Canvas() { this->Colours->SetNumberOfComponents(3); }

  /// `margin` widens every part, for an outline.
  void draw(const Grip& grip, const unsigned char* colour, double zoom, double margin) {
    this->Colour = colour;
    const double width = zoom * ((grip.Pull ? 1.3 : 0.5) + margin);
    Pixel way(1, 0);
    for (std::size_t k = 1; k < grip.Line.size(); ++k) {
      const Pixel &a = grip.Line[k - 1], &b = grip.Line[k];
      way = (b - a).normalized();
      const Pixel side = width * Pixel(-way.y(), way.x());
      this->fill({a - side, b - side, b + side, a + side});
    }
    if (grip.End == Grip::Tip::None) return;
    const int corners = grip.End == Grip::Tip::Arrow ? 3 : grip.End == Grip::Tip::Square ? 4 : 16;
    const double turn = 2 * EIGEN_PI / corners, inradius = zoom * (5 + margin);
    std::vector<Pixel> tip;
    for (int k = 0; k < corners; ++k) {
      const Eigen::Rotation2Dd rotation(turn * (corners == 4 ? k + 0.5 : k));
      tip.emplace_back(grip.Line.back() + rotation * way * inradius / std::cos(turn / 2));
    }
    this->fill(tip);
  }

  void setOn(vtkPolyData* data) {
    data->SetPoints(this->Corners);
    data->SetPolys(this->Polygons);
    data->GetCellData()->SetScalars(this->Colours);
  }

 private:
  void fill(const std::vector<Pixel>& corners) {
    this->Polygons->InsertNextCell(static_cast<int>(corners.size()));
    for (const Pixel& corner : corners)
      this->Polygons->InsertCellPoint(this->Corners->InsertNextPoint(corner.x(), corner.y(), 0));
    this->Colours->InsertNextTypedTuple(this->Colour);
  }

  const unsigned char* Colour = nullptr;
  vtkNew<vtkPoints> Corners;
  vtkNew<vtkCellArray> Polygons;
  vtkNew<vtkUnsignedCharArray> Colours;
};

}  // namespace

pqRBFMeshOverlay::pqRBFMeshOverlay(pqRenderView* window, std::function<void()> beforeRender)
    : Window(window),
      View(vtkPVRenderView::SafeDownCast(window->getViewProxy()->GetClientSideObject())),
      BeforeRender(std::move(beforeRender)) {
  vtkPVRenderView* view = this->View;
  vtkNew<vtkPolyDataMapper> patches;
  patches->SetInputData(this->Patches);
  this->PatchActor->SetMapper(patches);
  vtkProperty* look = this->PatchActor->GetProperty();
  look->SetColor(1, 0.45, 0);
  look->SetLineWidth(4);
  look->SetPointSize(7);
  vtkNew<vtkPolyDataMapper2D> grips;
  grips->SetInputData(this->Grips);
  grips->SetScalarModeToUseCellData();
  vtkNew<vtkActor2D> gripActor;
  gripActor->SetMapper(grips);

  this->Layer->AddViewProp(this->PatchActor);
  this->Layer->AddViewProp(gripActor);
  this->Layer->SetLayer(view->GetNonCompositedRenderer()->GetLayer());
  this->Layer->InteractiveOff();
  view->GetRenderWindow()->AddRenderer(this->Layer);
  this->Observer = view->GetRenderWindow()->AddObserver(vtkCommand::StartEvent, this,
                                                        &pqRBFMeshOverlay::followView);
}

pqRBFMeshOverlay::~pqRBFMeshOverlay() {
  this->View->GetRenderWindow()->RemoveObserver(this->Observer);
  this->View->GetRenderWindow()->RemoveRenderer(this->Layer);
  this->render();
}

void pqRBFMeshOverlay::render() {
  if (this->Window) this->Window->render();
}

void pqRBFMeshOverlay::hidePatches() { this->PatchActor->VisibilityOff(); }

pqRBFMeshScreen pqRBFMeshOverlay::screen() const {
  return pqRBFMeshScreen(this->View->GetRenderer());
}

void pqRBFMeshOverlay::followView() {
  // ParaView turns that renderer off while it draws ids for a selection.
  const bool inTiles = this->View->GetRenderWindow()->GetTileScale()[0] > 1;
  this->Layer->SetDraw(this->View->GetNonCompositedRenderer()->GetDraw() && !inTiles);
  this->BeforeRender();
  // Its own camera, since patches may be dragged out of the view's clipping range.
  this->Layer->GetActiveCamera()->DeepCopy(this->View->GetActiveCamera());
  this->Layer->ResetCameraClippingRange();
}

void pqRBFMeshOverlay::showPatches(vtkPolyData* surface, const rbfmesh::Points& points,
                                   const std::vector<double>& weights) {
  vtkNew<vtkPoints> moved;
  moved->SetDataTypeToDouble();
  for (const rbfmesh::Vec3& point : points) moved->InsertNextPoint(point.data());
  this->Patches->CopyStructure(surface);
  this->Patches->SetPoints(moved);
  vtkNew<vtkUnsignedCharArray> colours;
  colours->SetNumberOfComponents(4);
  for (const double weight : weights)
    colours->InsertNextTuple4(255, 240 - 150 * weight * weight, 0,
                              weight > 0 ? 150 + 105 * weight : 0);
  this->Patches->GetPointData()->SetScalars(weights.empty() ? nullptr : colours.Get());
  this->PatchActor->VisibilityOn();
  const bool hasFaces = surface->GetNumberOfPolys() > 0;
  vtkProperty* look = this->PatchActor->GetProperty();
  look->SetOpacity(hasFaces && weights.empty() ? 0.6 : 1);
  look->SetAmbient(hasFaces ? 0.65 : 1);
  look->SetDiffuse(hasFaces ? 0.35 : 0);
  this->render();
}

void pqRBFMeshOverlay::showGrips(const std::vector<Grip>& grips, int hot) {
  constexpr unsigned char kOutline[] = {20, 20, 20}, kHot[] = {255, 110, 255};
  const double zoom = this->screen().Zoom;
  Canvas canvas;
  for (int k = 0; k < rbfmesh::count(grips); ++k) {
    canvas.draw(grips[k], kOutline, zoom, 1);
    canvas.draw(grips[k], k == hot ? kHot : grips[k].Colour.data(), zoom, 0);
  }
  canvas.setOn(this->Grips);
}
