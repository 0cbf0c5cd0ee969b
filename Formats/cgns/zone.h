// The cells of one CGNS zone, and the points that its boundary conditions name.
#pragma once

#include "Formats/io/array_tree.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/numbering.h"

namespace rbfmesh::formats {

/// All failures throw ReadError, naming the file and the zone.
class CgnsZone {
 public:
  /// Adds the zone's points and cells. `axes` is the base's physical dimension.
  CgnsZone(fs::path path, const ArrayNode& zone, int axes, double version, MeshBuilder& builder);

  bool is_structured() const { return structured_; }
  Index first_point() const { return first_point_; }
  Index point_count() const { return points_; }
  /// The sections by name, or for a structured zone all cells with no name.
  const std::vector<std::pair<std::string, std::vector<CellRef>>>& sections() const {
    return sections_;
  }

  /// The points or elements of a BC_t or of a connection.
  Group members(const ArrayNode& node) const;

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  Index point(const ArrayNode& array, std::int64_t number) const;
  void read_points(int axes);
  void add_structured_cells();
  /// Calls visit(number, type, values) for each element; the type is null for a polytope.
  template <class Visit>
  void for_each_list(const ArrayNode& section, const Visit& visit) const;
  void read_section(const ArrayNode& section);
  void read_polyhedra(const ArrayNode& section);
  void add(CellRef cell, std::int64_t number);
  void add_structured_members(const ArrayNode& node, Group& group) const;

  fs::path path_;
  const ArrayNode* zone_;
  double version_;
  MeshBuilder* builder_;
  bool structured_;
  std::array<Index, 3> lengths_{1, 1, 1};
  int rank_ = 1;
  Index first_point_, points_ = 0;
  std::vector<std::pair<std::string, std::vector<CellRef>>> sections_;
  Numbering numbers_;
  std::vector<CellRef> elements_;
};

constexpr std::array kCgnsAxes{"CoordinateX", "CoordinateY", "CoordinateZ"};

}  // namespace rbfmesh::formats
