#include "Formats/mesh/cell_names.h"

#include "Formats/gmsh/element_types.h"

namespace rbfmesh::formats {
namespace {

/// In the order of Shape.
constexpr std::array kShapeNames{"triangle",   "quad",  "polygon", "tetra",
                                 "hexahedron", "wedge", "pyramid", "polyhedron"};

}  // namespace

std::string cell_name(const Element& element) {
  const std::string name = kShapeNames.at(static_cast<std::size_t>(element.shape()));
  return element.is_linear() ? name : name + std::to_string(element.nodes().size());
}

std::optional<CellType> named_type(const std::string& name, int nodes) {
  const auto is = [&](const std::string& stem, int corners) {
    return name == stem + std::to_string(nodes) || (name == stem && nodes == corners);
  };
  if (is("vertex", 1) && nodes == 1) return point_type();
  if (is("line", 2) && nodes >= 2) return line_type(nodes);
  if (is("polygon", nodes) && nodes >= 3) return linear_type(Shape::Polygon, nodes);
  for (std::size_t k = 0; k < kShapeNames.size(); ++k) {
    const auto shape = static_cast<Shape>(k);
    if (is_polytope(shape) || !is(kShapeNames.at(k), count(topology(shape).corners))) continue;
    if (const CellType* type = standard_type(shape, nodes, NodeOrder::Vtk)) return *type;
    if (const CellType* type = gmsh_type_with(shape, nodes)) return *type;
  }
  return std::nullopt;
}

}  // namespace rbfmesh::formats
