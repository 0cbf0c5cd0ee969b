// Moves the corners of a square of four triangles, and prints where its centre goes.
#include <iostream>

#include "Core/adapt.h"

int main() {
  using rbfmesh::Index;
  rbfmesh::Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 0}};
  const auto triangle = rbfmesh::Element::linear(rbfmesh::Shape::Triangle);
  for (Index k = 0; k < 4; ++k) mesh.add_cell(triangle, std::vector<Index>{k, (k + 1) % 4, 4});

  rbfmesh::Targets targets;
  targets.ids = {0, 1, 2, 3};
  targets.positions = {{2, 0, 0}, {4, 0, 0}, {4, 2, 0}, {2, 2, 0}};

  const rbfmesh::AdaptResult adapted = rbfmesh::adapt(mesh, targets);
  std::cout << adapted.result().points[4].transpose() << '\n';
  return adapted.summary().inverted_cells == 0 ? 0 : 1;
}
