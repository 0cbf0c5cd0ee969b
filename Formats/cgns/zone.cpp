#include "Formats/cgns/zone.h"

#include <cstdlib>

#include "Core/support/parallel.h"
#include "Formats/io/input_file.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

constexpr std::int64_t kMixed = 20, kPolygons = 22, kPolyhedra = 23;

const CellType* cgns_cell_type(std::int64_t code) {
  static const std::map<std::int64_t, const CellType*> types = [] {
    std::map<std::int64_t, const CellType*> all{
        {2, standard_line(1)}, {3, standard_line(2)}, {4, standard_line(3)}};
    std::int64_t next = 5;
    const auto add = [&](Shape shape, std::initializer_list<int> sizes) {
      for (const int nodes : sizes) all[next++] = standard_type(shape, nodes, NodeOrder::Cgns);
    };
    add(Shape::Triangle, {3, 6});
    add(Shape::Quad, {4, 8, 9});
    add(Shape::Tetrahedron, {4, 10});
    add(Shape::Pyramid, {5, 14});
    add(Shape::Wedge, {6, 15, 18});
    add(Shape::Hexahedron, {8, 20, 27});
    all[21] = standard_type(Shape::Pyramid, 13, NodeOrder::Cgns);
    return all;
  }();
  const auto entry = types.find(code);
  return entry == types.end() ? nullptr : entry->second;
}

/// Version 3.0 alone numbered PYRA_13 among the others.
std::int64_t current_code(std::int64_t code, double version) {
  if (version < 2.99 || version > 3.09 || code < 13 || code > 21) return code;
  return code == 13 ? 21 : code - 1;
}

std::int64_t code_of(const ArrayNode& section) {
  return section.integers.empty() ? 0 : section.integers[0];
}

}  // namespace

CgnsZone::CgnsZone(fs::path path, const ArrayNode& zone, int axes, double version,
                   MeshBuilder& builder)
    : path_(std::move(path)),
      zone_(&zone),
      version_(version),
      builder_(&builder),
      structured_(!starts_with(zone["ZoneType"].text, "Unstructured")),
      first_point_(count(builder.result.points())) {
  read_points(axes);
  if (structured_) {
    add_structured_cells();
    return;
  }
  const std::vector<const ArrayNode*> sections = zone.labelled("Elements_t");
  for (const ArrayNode* section : sections) {
    if (code_of(*section) != kPolyhedra) read_section(*section);
  }
  for (const ArrayNode* section : sections) {
    if (code_of(*section) == kPolyhedra) read_polyhedra(*section);
  }
}

void CgnsZone::fail(const std::string& cause) const {
  refuse(path_, text("in the zone ", quote(zone_->name), ", ", cause));
}

Index CgnsZone::point(const ArrayNode& array, std::int64_t number) const {
  if (number >= 1 && number <= points_) return first_point_ + static_cast<Index>(number - 1);
  fail(text(quote(array.name), " uses vertex ", number, ", but there are ", points_, '.'));
}

void CgnsZone::read_points(int axes) {
  rank_ = structured_ ? count(zone_->integers) / 3 : 1;
  if (zone_->integers.size() < 3 || rank_ > 3) fail("the sizes are missing.");
  const ArrayNode& grid = (*zone_)["GridCoordinates"];
  double declared = 1;
  for (int k = 0; k < rank_; ++k)
    declared *= static_cast<double>(std::max<std::int64_t>(zone_->integers[k], 0));
  for (int axis = 0; axis < axes; ++axis) {
    const ArrayNode& array = grid[kCgnsAxes[axis]];
    if (array.reals.empty())
      fail(text("there is no ", kCgnsAxes[axis],
                ". Only Cartesian coordinates are read, and linked files must be there."));
    if (static_cast<double>(array.reals.size()) != declared)
      fail(text(kCgnsAxes[axis], " has ", array.reals.size(), " values for ", declared,
                " vertices. Rind points are not read: export the grid without them."));
    points_ = count(array.reals);
    builder_->result.mesh.points.resize(first_point_ + points_, Vec3::Zero());
    for (Index p = 0; p < points_; ++p)
      builder_->result.mesh.points[first_point_ + p][axis] = array.reals[p];
  }
  for (int k = 0; k < rank_; ++k) lengths_[k] = static_cast<Index>(zone_->integers[k]);
  for (Index p = 0; p < points_; ++p) builder_->result.node_numbers.push_back(p + 1);
}

void CgnsZone::add_structured_cells() {
  std::vector<Index> corners{0};
  std::array<Index, 3> cells{}, strides{1, lengths_[0], lengths_[0] * lengths_[1]};
  for (int axis = 0; axis < 3; ++axis) {
    cells[axis] = std::max(lengths_[axis] - 1, 1);
    if (lengths_[axis] == 1) continue;
    const std::size_t size = corners.size();
    for (std::size_t k = 0; k < size; ++k) corners.push_back(corners[k] + strides[axis]);
    if (size == 2) std::swap(corners[2], corners[3]);
  }
  const CellType type = corners.size() <= 2
                            ? *standard_line(count(corners))
                            : linear_type(corners.size() == 4 ? Shape::Quad : Shape::Hexahedron);
  builder_->reserve(type.dimension, cells[0] * cells[1] * cells[2], type.listed);
  std::vector<CellRef>& added = sections_.emplace_back().second;
  std::array<Index, 8> nodes{};
  for (Index cell = 0; cell < cells[0] * cells[1] * cells[2]; ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    const Index first = first_point_ + cell % cells[0] + cell / cells[0] % cells[1] * strides[1] +
                        cell / cells[0] / cells[1] * strides[2];
    for (std::size_t k = 0; k < corners.size(); ++k) nodes[k] = first + corners[k];
    added.push_back(builder_->add_cell(type, nodes.data(), cell + 1));
  }
}

template <class Visit>
void CgnsZone::for_each_list(const ArrayNode& section, const Visit& visit) const {
  const std::vector<std::int64_t>& range = section["ElementRange"].integers;
  const std::vector<std::int64_t>& values = section["ElementConnectivity"].integers;
  const std::vector<std::int64_t>& offsets = section["ElementStartOffset"].integers;
  const auto size = static_cast<std::int64_t>(values.size());
  if (range.size() != 2 || range[0] < 0 || range[1] < range[0] - 1 ||
      range[1] - range[0] >= size + 1)
    fail(text("the ElementRange of ", quote(section.name), " does not fit its connectivity."));
  const std::int64_t code = current_code(code_of(section), version_);
  std::int64_t at = 0;
  for (std::int64_t k = 0; k <= range[1] - range[0]; ++k) {
    if (k % 65536 == 0) check_cancelled();
    const CellType* type = nullptr;
    std::int64_t length = -1;
    if (code != kPolygons && code != kPolyhedra) {
      const std::int64_t own =
          code == kMixed && at < size ? current_code(values[at++], version_) : code;
      type = cgns_cell_type(own);
      if (!type && own != kMixed)
        fail(text(quote(section.name), " has elements of type ", own,
                  ". Types above order 2 are not read. Convert the file with: gmsh FILE -save -o "
                  "NEW.msh"));
      length = type ? type->listed : -1;
    } else if (offsets.empty()) {
      length = at < size ? values[at++] : -1;
    } else if (k + 1 < count(offsets) && offsets[k + 1] >= at) {
      length = offsets[k + 1] - at;
    }
    if (length < (type ? 1 : 3) || length > size - at)
      fail(text("the connectivity of ", quote(section.name), " ends or is broken at element ",
                range[0] + k, '.'));
    visit(range[0] + k, type, Span<std::int64_t>(&values[at], length));
    at += length;
  }
}

void CgnsZone::add(CellRef cell, std::int64_t number) {
  numbers_.set(number, count(elements_));
  elements_.push_back(cell);
  sections_.back().second.push_back(cell);
}

void CgnsZone::read_section(const ArrayNode& section) {
  sections_.emplace_back(section.name, std::vector<CellRef>());
  std::vector<Index> nodes;
  std::map<Index, CellType> polygons;
  if (const CellType* type = cgns_cell_type(code_of(section)))
    builder_->reserve(type->dimension,
                      count(section["ElementConnectivity"].integers) / type->listed, type->listed);
  for_each_list(section, [&](std::int64_t number, const CellType* type, Span<std::int64_t> values) {
    nodes.clear();
    for (const std::int64_t value : values) nodes.push_back(point(section, value));
    if (!type) {
      const auto [entry, is_new] = polygons.try_emplace(count(nodes));
      if (is_new) entry->second = linear_type(Shape::Polygon, count(nodes));
      type = &entry->second;
    }
    add(builder_->add_cell(*type, nodes.data(), number), number);
  });
  // The faces of polyhedra are no patch.
  if (code_of(section) == kPolygons) sections_.pop_back();
}

void CgnsZone::read_polyhedra(const ArrayNode& section) {
  sections_.emplace_back(section.name, std::vector<CellRef>());
  for_each_list(section, [&](std::int64_t number, const CellType*, Span<std::int64_t> faces) {
    Lists loops;
    for (const std::int64_t face : faces) {
      const Index found =
          numbers_.find(std::abs(std::max(face, -std::numeric_limits<std::int64_t>::max())));
      if (found == kNone || elements_[found].dimension != 2)
        fail(text("element ", number, " uses face ", face, ", which is not defined."));
      loops.push_back(builder_->nodes(elements_[found]));
    }
    try {
      add(builder_->add_unoriented_polyhedron(loops, number), number);
    } catch (const InvalidInput& fault) {
      fail(text("element ", number, " is broken. ", fault.what()));
    }
  });
}

void CgnsZone::add_structured_members(const ArrayNode& node, Group& group) const {
  const std::string& location = node["GridLocation"].text;
  // A face or cell has the indices of its first corner.
  const auto add_box = [&](const std::int64_t* from, const std::int64_t* to) {
    std::array<Index, 3> low{}, high{};
    for (int axis = 0; axis < rank_; ++axis) {
      const auto [least, most] = std::minmax(from[axis], to[axis]);
      if (least < 1 || most > lengths_[axis])
        fail(text(quote(node.name), " lies outside the zone."));
      const bool across = starts_with(location, "Face")
                              ? least == most && (least == 1 || least == lengths_[axis])
                              : starts_with(location, std::string(1, "IJK"[axis]));
      low[axis] = static_cast<Index>(least - 1);
      high[axis] =
          std::min(static_cast<Index>(most) + (contains(location, "Center") && !across ? 1 : 0),
                   lengths_[axis]) -
          1;
    }
    for (Index k = low[2]; k <= high[2]; ++k) {
      for (Index j = low[1]; j <= high[1]; ++j) {
        for (Index i = low[0]; i <= high[0]; ++i)
          group.patch.points.push_back(first_point_ + i + lengths_[0] * (j + lengths_[1] * k));
      }
    }
  };
  const std::vector<std::int64_t>&range = node["PointRange"].integers,
        &list = node["PointList"].integers;
  if (count(range) == 2 * rank_) add_box(range.data(), &range[rank_]);
  for (Index at = 0; at + rank_ <= count(list); at += rank_) add_box(&list[at], &list[at]);
}

Group CgnsZone::members(const ArrayNode& node) const {
  Group group;
  if (structured_) {
    add_structured_members(node, group);
    return group;
  }
  const bool by_name = node["ElementList"].exists() || node["ElementRange"].exists();
  const bool elements = by_name || contains(node["GridLocation"].text, "Center");
  const auto add_member = [&](std::int64_t number) {
    if (!elements) return group.patch.points.push_back(point(node, number));
    const Index found = numbers_.find(number);
    if (found == kNone)
      fail(text(quote(node.name), " names element ", number, ", which is not defined."));
    group.cells.push_back(elements_[found]);
  };
  for (const std::int64_t number : node[by_name ? "ElementList" : "PointList"].integers)
    add_member(number);
  const std::vector<std::int64_t>& range = node[by_name ? "ElementRange" : "PointRange"].integers;
  if (range.size() != 2) return group;
  for (std::int64_t number = range[0]; number < range[1]; ++number) add_member(number);
  add_member(range[1]);
  return group;
}

}  // namespace rbfmesh::formats
