#include "Formats/gmsh/element_types.h"

#include <algorithm>
#include <map>
#include <mutex>

#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

constexpr int kPoint = 15;
constexpr std::array kLines{1, 8, 26, 27, 28, 62, 63, 64, 65, 66};

struct Family {
  Shape shape;
  std::vector<int> codes;  // by order, from 1
  int serendipity;
  std::string_view edges, faces;
};

const std::vector<Family>& families() {
  static const std::vector<Family> all{
      {Shape::Triangle, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, 9, "01 12 20", "012"},
      {Shape::Quad, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}, 16, "01 12 23 30", "0123"},
      {Shape::Tetrahedron,
       {4, 11, 29, 30, 31, 71, 72, 73, 74, 75},
       11,
       "01 12 20 30 32 31",
       "021 013 032 312"},
      {Shape::Hexahedron,
       {5, 12, 92, 93, 94, 95, 96, 97, 98},
       17,
       "01 03 04 12 15 23 26 37 45 47 56 67",
       "0321 0154 0473 1265 2376 4567"},
      {Shape::Wedge,
       {6, 13, 90, 91, 106, 107, 108, 109, 110},
       18,
       "01 02 03 12 14 25 34 35 45",
       "021 345 0143 0352 1254"},
      {Shape::Pyramid, {7, 14}, 19, "01 03 04 12 14 23 24 34", "0321"}};
  return all;
}

const Family& family_of(Shape shape) {
  return *std::find_if(families().begin(), families().end(),
                       [&](const Family& family) { return family.shape == shape; });
}

Points lattice_nodes(Shape shape, int order);

/// The nodes inside a cell are those of a smaller one, a step in from each side. They are in steps.
Points inner_nodes(Shape shape, int order) {
  Points nodes;
  if (shape == Shape::Wedge) {
    const std::vector<int> along = order > 2 ? line_type(order - 1).order : std::vector{0};
    for (const Vec3& base : inner_nodes(Shape::Triangle, order)) {
      const std::size_t first = nodes.size();
      nodes.resize(first + along.size());
      for (int k = 0; k < count(along); ++k) nodes[first + along[k]] = base + Vec3(0, 0, k + 1);
    }
  } else if (shape != Shape::Pyramid) {
    const bool simplex = shape == Shape::Triangle || shape == Shape::Tetrahedron;
    nodes = lattice_nodes(shape, order - (simplex ? dimension(shape) + 1 : 2));
    for (Vec3& node : nodes) node.head(dimension(shape)).array() += 1;
  }
  return nodes;
}

/// Corners, edges, faces and inside, in steps of 1 / order.
Points lattice_nodes(Shape shape, int order) {
  if (order <= 0) return Points(order == 0 ? 1 : 0, Vec3::Zero());
  const Points& corners = topology(shape).corners;
  Points nodes;
  for (const Vec3& corner : corners) nodes.emplace_back(corner * order);
  std::vector<std::string_view> parts;
  split(family_of(shape).edges, ' ', parts);
  for (const std::string_view edge : parts) {
    const Vec3& from = corners[edge[0] - '0'];
    const Vec3 step = 2 * (between_corners(shape, {edge[0] - '0', edge[1] - '0'}) - from);
    for (int k = 1; k < order; ++k) nodes.emplace_back(from * order + k * step);
  }
  split(family_of(shape).faces, ' ', parts);
  for (const std::string_view face : parts) {
    const Vec3& from = corners[face[0] - '0'];
    const Vec3 u = corners[face[1] - '0'] - from, v = corners[face.back() - '0'] - from;
    for (const Vec3& at : inner_nodes(face.size() == 3 ? Shape::Triangle : Shape::Quad, order))
      nodes.emplace_back(from * order + at.x() * u + at.y() * v);
  }
  if (dimension(shape) == 2) return nodes;
  for (const Vec3& node : inner_nodes(shape, order)) nodes.push_back(node);
  return nodes;
}

/// The reference positions of the nodes of one of a family's types.
Points nodes_of(const Family& family, std::int64_t code) {
  const auto found = std::find(family.codes.begin(), family.codes.end(), code);
  if (found == family.codes.end() && code != family.serendipity) return {};
  const int order =
      code == family.serendipity ? 2 : static_cast<int>(found - family.codes.begin()) + 1;
  Points nodes = lattice_nodes(family.shape, order);
  for (Vec3& node : nodes) node /= order;
  const ShapeTopology& shaped = topology(family.shape);
  if (code == family.serendipity) nodes.resize(shaped.corners.size() + shaped.edges.size());
  return nodes;
}

std::optional<CellType> make_type(std::int64_t code) {
  if (code == kPoint) return point_type();
  if (const auto* line = std::find(kLines.begin(), kLines.end(), code); line != kLines.end())
    return line_type(static_cast<int>(line - kLines.begin()) + 2);
  for (const Family& family : families()) {
    if (const Points nodes = nodes_of(family, code); !nodes.empty())
      return type_with_nodes(family.shape, nodes);
  }
  return std::nullopt;
}

}  // namespace

const CellType* gmsh_type(std::int64_t code) {
  static std::mutex mutex;
  static std::map<std::int64_t, CellType> known;
  const std::lock_guard lock(mutex);
  if (const auto entry = known.find(code); entry != known.end()) return &entry->second;
  const std::optional<CellType> type = make_type(code);
  return type ? &(known[code] = *type) : nullptr;
}

const CellType* gmsh_type_with(Shape shape, int nodes) {
  for (const int code : family_of(shape).codes) {
    if (count(nodes_of(family_of(shape), code)) == nodes) return gmsh_type(code);
  }
  return nullptr;
}

std::optional<GmshElement> as_gmsh(const Element& element, bool mirrored) {
  if (is_polytope(element.shape())) return std::nullopt;
  const Family& family = family_of(element.shape());
  std::vector<int> codes = family.codes;
  codes.insert(codes.begin(), family.serendipity);
  for (const int code : codes) {
    Points nodes = nodes_of(family, code);
    if (nodes.size() != element.nodes().size()) continue;
    for (Vec3& node : nodes) {
      if (mirrored) std::swap(node.x(), node.y());
    }
    if (const auto order = match_nodes(nodes, element.nodes())) return GmshElement{code, *order};
  }
  return std::nullopt;
}

std::optional<GmshElement> as_gmsh_line(int nodes) {
  if (nodes < 2 || nodes - 2 >= count(kLines)) return std::nullopt;
  GmshElement line{kLines[nodes - 2], {0, nodes - 1}};
  for (int k = 1; k < nodes - 1; ++k) line.order.push_back(k);
  return line;
}

}  // namespace rbfmesh::formats
