// Finds the faces that some facets were made from: planes, cylinders, cones, spheres and tori, even
// where they are tangent; on a curve, lines and arcs. What is left is split at its sharp edges.
#pragma once

#include "Core/curving/bodies.h"
#include "Core/curving/sheet.h"
#include "Core/surfaces/slip_surface.h"

namespace rbfmesh {

struct Segmentation {
  std::vector<Index> face_of;                        ///< For each simplex.
  std::vector<std::optional<SlipSurface>> surfaces;  ///< For each face; empty if it is free-form.
  /// Whether it is free-form for the most part, with sharp edges that start and stop at random, as
  /// in a coarse scan. Those then part no faces.
  bool is_rough = false;
};

/// The sheet's facets are triangles or segments, and its normals are not used. Simplices with the
/// same entry in `facet_of`, unless that is empty, stay together. `feature_angle` is in degrees.
Segmentation segment(const Sheet& sheet, const std::vector<Index>& facet_of, double feature_angle);

/// The angle in radians by which the two simplices of a hinge fall short of being flat.
double bend_at(const Sheet& sheet, const Hinge& hinge);

}  // namespace rbfmesh
