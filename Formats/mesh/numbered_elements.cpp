#include "Formats/mesh/numbered_elements.h"

#include "Core/support/parallel.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {

void NumberedElements::add(const NumberedElement& element, const std::int64_t* nodes) {
  elements_.push_back(element);
  nodes_.insert(nodes_.end(), nodes, nodes + element.type->listed);
}

std::vector<CellRef> NumberedElements::build(const Deck& deck, const Numbering& nodes,
                                             Index first_point, MeshBuilder& builder) const {
  std::vector<CellRef> cells;
  cells.reserve(elements_.size());
  if (!elements_.empty())
    builder.reserve(elements_[0].type->dimension, count(elements_), elements_[0].type->listed);
  std::vector<Index> points;
  auto next = nodes_.begin();
  for (const NumberedElement& element : elements_) {
    if (cells.size() % 65536 == 0) check_cancelled();
    points.resize(element.type->listed);
    for (Index& point : points) {
      point = nodes.find(*next);
      if (point == kNone) {
        deck.fail(element.place, text("element ", element.number, " uses node ", *next,
                                      ", which is not defined."));
      }
      point += first_point;
      ++next;
    }
    cells.push_back(builder.add_cell(*element.type, points.data(), element.number));
  }
  return cells;
}

std::string unchecked_warning(const std::set<std::string>& types) {
  return text("Elements of type ", quote_all({types.begin(), types.end()}),
              " are not part of the mesh here: their nodes move along, but they are not checked.");
}

const CellType* without_repeats(const CellType* type, std::int64_t* nodes) {
  const auto become = [&](Shape shape, const std::vector<std::int64_t>& corners) {
    std::copy(corners.begin(), corners.end(), nodes);
    return standard_type(shape, count(corners), NodeOrder::Vtk);
  };
  const std::int64_t* n = nodes;
  if (type->dimension == 2 && type->listed == 4 && n[2] == n[3])
    return become(Shape::Triangle, {n[0], n[1], n[2]});
  if (type->dimension != 3 || type->listed != 8 || n[6] != n[7]) return type;
  if (n[4] == n[5] && n[5] == n[6]) {
    if (n[3] == n[4] || n[2] == n[3]) return become(Shape::Tetrahedron, {n[0], n[1], n[2], n[4]});
    return become(Shape::Pyramid, {n[0], n[1], n[2], n[3], n[4]});
  }
  if (n[4] == n[5]) return become(Shape::Wedge, {n[0], n[4], n[1], n[3], n[6], n[2]});
  if (n[2] == n[3]) return become(Shape::Wedge, {n[0], n[1], n[2], n[4], n[5], n[6]});
  return type;
}

}  // namespace rbfmesh::formats
