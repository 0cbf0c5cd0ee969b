#include "Core/mesh/straight_cells.h"

namespace rbfmesh {

Mesh corner_cells(const Mesh& mesh) {
  Mesh straight = mesh;
  straight.cells = {};
  for (Element::Pointer& element : straight.elements) {
    if (!is_polytope(element->shape())) element = Element::linear(element->shape());
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> nodes = mesh.cells[cell];
    const Element& element = straight.element(cell);
    straight.cells.push_back(
        is_polytope(element.shape()) ? nodes : Span<Index>(nodes.begin(), element.nodes().size()));
  }
  return straight;
}

Points straight_field(const Mesh& mesh, Points values, const Partition& partition) {
  std::vector<Eigen::MatrixXd> weights;
  weights.reserve(mesh.elements.size());
  for (const Element::Pointer& element : mesh.elements)
    weights.push_back(is_polytope(element->shape()) ? Eigen::MatrixXd()
                                                    : straight_weights(*element));
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Eigen::MatrixXd& of_corners = weights[mesh.kinds[cell]];
    const Span<Index> nodes = mesh.cells[cell];
    for (Eigen::Index n = of_corners.rows(); n < of_corners.cols(); ++n) {
      values[nodes[n]].setZero();
      for (Eigen::Index corner = 0; corner < of_corners.rows(); ++corner)
        values[nodes[n]] += of_corners(corner, n) * values[nodes[corner]];
    }
  }
  partition.synchronize(values);
  return values;
}

Eigen::MatrixXd straight_weights(const Element& element) {
  const Element::Pointer linear = Element::linear(element.shape());
  Eigen::MatrixXd weights(count(linear->nodes()), count(element.nodes()));
  for (Index n = 0; n < count(element.nodes()); ++n)
    weights.col(n) = linear->weights(element.nodes()[n]);
  return weights;
}

}  // namespace rbfmesh
