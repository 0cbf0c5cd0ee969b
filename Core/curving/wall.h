// The boundary of a raised mesh, as curving sees it.
#pragma once

#include <memory>

#include "Core/curving/raise.h"
#include "Core/curving/sheet.h"
#include "Core/mesh/boundary.h"
#include "Core/quality/orientation.h"

namespace rbfmesh {

/// Where the nodes of one kind of facet lie, by their places in Boundary::nodes.
struct FacetLayout {
  /// For each edge, from a corner to the next, all its nodes in order. A segment has one edge.
  std::vector<std::vector<int>> edges;
  std::vector<int> inner;   ///< The nodes on no edge.
  Eigen::MatrixXd blend;    ///< Carries a motion of the edges to them. Shape: nodes x inner.
  Eigen::MatrixXd samples;  ///< The shape functions on a fine lattice. Shape: nodes x samples.
};

/// The same on every rank. Its points and facets are the Boundary's, and normals leave the mesh.
struct Wall : Sheet {
  /// Collective. `input` is the mesh before it was raised. Keeps a reference to `whole`.
  /// Throws InvalidInput for a mesh with no boundary, or a 2D mesh that is not planar.
  Wall(const Mesh& input, const RaisedMesh& raised, const Boundary& whole, double feature_angle);
  /// The same, given the orientation of the cells, and which facets lie between two regions.
  Wall(const Mesh& input, const RaisedMesh& raised, const Orientation& orientation,
       const Boundary& whole, Flags interfaces, double feature_angle);

  const Boundary& boundary;
  Patches patches;
  Vec3 plane_normal = Vec3::Zero();                         ///< Of a 2D mesh.
  std::vector<std::shared_ptr<const FacetLayout>> layouts;  ///< For each facet.
  Lists facets_of_corner;                                   ///< For each point.
  Flags is_interface;  ///< For each facet. Where one meets the boundary, its hinge names a facet of
                       ///< that.
};

}  // namespace rbfmesh
