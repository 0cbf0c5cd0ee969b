// What the sections of a Fluent file hold.
#pragma once

#include "Formats/io/deck.h"

namespace rbfmesh::formats {

struct FluentZone {
  std::int64_t id = 0;
  std::int64_t first = 0, last = 0;  ///< The numbers of its faces or cells.
  std::int64_t type = 0;             ///< For faces, that of the boundary condition.
  std::size_t offset = 0;
  Index first_face = 0;  ///< Among all that were read.
};

struct FluentName {
  std::string type, name;
  bool rotates = false;
};

struct FluentShadows {
  std::int64_t zone = 0, shadow_zone = 0;
  std::vector<std::array<std::int64_t, 2>> faces;
  std::size_t offset = 0;
};

struct FluentSections {
  int axes = 0;
  std::vector<std::int64_t> node_numbers;
  Lists faces;  ///< By the nodes' numbers.
  /// For each face, the cell that its normal points into, and the other; 0 for none.
  std::vector<std::array<Index, 2>> sides;
  std::vector<FluentZone> face_zones, cell_zones;
  std::map<std::int64_t, FluentName> names;
  std::vector<FluentShadows> shadows;
  std::int64_t declared_nodes = 0, declared_faces = 0;
};

/// Also sets the deck's nodes, and how they are rewritten. Throws ReadError.
FluentSections read_sections(Deck& deck);

}  // namespace rbfmesh::formats
