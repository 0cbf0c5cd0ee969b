#ifndef pqRBFMeshScreen_h
#define pqRBFMeshScreen_h

#include <Eigen/Geometry>

class vtkRenderer;

/// Where a view's camera draws things, in pixels from the view's lower left corner.
struct pqRBFMeshScreen {
  using Pixel = Eigen::Vector2d;
  using Vec3 = Eigen::Vector3d;

  explicit pqRBFMeshScreen(vtkRenderer* renderer);

  /// The length that one pixel covers there; not positive behind the camera.
  double pixelLength(const Vec3& point) const;
  Pixel place(const Vec3& point) const;
  /// The derivative of place() along `direction`.
  Pixel step(const Vec3& point, const Vec3& direction) const;
  /// The unit vector along the line of sight through the point.
  Vec3 sight(const Vec3& point) const;
  Eigen::ParametrizedLine<double, 3> lineThrough(const Pixel& pixel) const;

  Vec3 Eye, Forward, Right, Up;
  Pixel Centre;
  bool Parallel;
  double Spread;  ///< The length of a pixel; in perspective, at a depth of 1.
  double Zoom;    ///< Pixels for each of a handle's units, which is 1 at 96 dots an inch.
};

#endif
