#include "pqRBFMeshScreen.h"

#include <vtkCamera.h>
#include <vtkMath.h>
#include <vtkRenderWindow.h>
#include <vtkRenderer.h>

#include <algorithm>

pqRBFMeshScreen::pqRBFMeshScreen(vtkRenderer* renderer) {
  vtkCamera* camera = renderer->GetActiveCamera();
  this->Eye = Vec3(camera->GetPosition());
  this->Forward = Vec3(camera->GetDirectionOfProjection());
  this->Right = this->Forward.cross(Vec3(camera->GetViewUp())).normalized();
  this->Up = this->Right.cross(this->Forward);
  this->Centre = Eigen::Vector2i(renderer->GetSize()).cwiseMax(1).cast<double>() / 2;
  this->Parallel = camera->GetParallelProjection() != 0;
  const double halfAngle = vtkMath::RadiansFromDegrees(camera->GetViewAngle()) / 2;
  this->Spread =
      (this->Parallel ? camera->GetParallelScale() : std::tan(halfAngle)) / this->Centre.y();
  this->Zoom = std::max(1.0, renderer->GetRenderWindow()->GetDPI() / 96.0);
}

double pqRBFMeshScreen::pixelLength(const Vec3& point) const {
  return this->Spread * (this->Parallel ? 1 : (point - this->Eye).dot(this->Forward));
}

pqRBFMeshScreen::Pixel pqRBFMeshScreen::place(const Vec3& point) const {
  const Vec3 seen = point - this->Eye;
  return this->Centre + Pixel(seen.dot(this->Right), seen.dot(this->Up)) / this->pixelLength(point);
}

pqRBFMeshScreen::Pixel pqRBFMeshScreen::step(const Vec3& point, const Vec3& direction) const {
  const double growth = this->Parallel ? 0 : this->Spread * direction.dot(this->Forward);
  const Pixel across(direction.dot(this->Right), direction.dot(this->Up));
  return (across - growth * (this->place(point) - this->Centre)) / this->pixelLength(point);
}

pqRBFMeshScreen::Vec3 pqRBFMeshScreen::sight(const Vec3& point) const {
  return this->Parallel ? this->Forward : (point - this->Eye).normalized();
}

Eigen::ParametrizedLine<double, 3> pqRBFMeshScreen::lineThrough(const Pixel& pixel) const {
  const Pixel offset = this->Spread * (pixel - this->Centre);
  const Vec3 aside = offset.x() * this->Right + offset.y() * this->Up;
  if (this->Parallel) return {this->Eye + aside, this->Forward};
  return {this->Eye, (this->Forward + aside).normalized()};
}
