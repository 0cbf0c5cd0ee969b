// The elements of a deck, which may name nodes that are defined further on.
#pragma once

#include <set>

#include "Formats/io/deck.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/numbering.h"

namespace rbfmesh::formats {

struct NumberedElement {
  const CellType* type;
  std::int64_t number;
  std::int64_t label;  ///< A property or part, or whatever else the format needs.
  Place place;
};

class NumberedElements {
 public:
  /// `nodes` has the numbers of type->listed nodes.
  void add(const NumberedElement& element, const std::int64_t* nodes);

  const std::vector<NumberedElement>& all() const { return elements_; }
  std::size_t node_count() const { return nodes_.size(); }

  /// Adds them to `builder`, and returns a cell for each. Node n is point nodes.find(n) +
  /// first_point. Throws ReadError for a node that is not there.
  std::vector<CellRef> build(const Deck& deck, const Numbering& nodes, Index first_point,
                             MeshBuilder& builder) const;

 private:
  std::vector<NumberedElement> elements_;
  std::vector<std::int64_t> nodes_;
};

/// For the types of element that a reader has passed over.
std::string unchecked_warning(const std::set<std::string>& types);

/// Decks write a tetrahedron, pyramid or wedge as a hexahedron with repeated nodes, and a triangle
/// as a quad. Given the nodes of a linear cell of type `type`, this returns the type that it is and
/// puts its corners first.
const CellType* without_repeats(const CellType* type, std::int64_t* nodes);

}  // namespace rbfmesh::formats
