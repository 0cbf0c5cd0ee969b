#include "Formats/abaqus/element_types.h"

#include "Formats/io/numbers.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"

namespace rbfmesh::formats {
namespace {

/// The number that follows one of `families` at the start of `name`, or 0.
std::int64_t number_after(std::string_view name, std::string_view families) {
  std::vector<std::string_view> all;
  split(families, ' ', all);
  for (const std::string_view family : all) {
    if (!starts_with(name, family)) continue;
    const std::string_view rest = name.substr(family.size());
    if (const auto number = parse_integer(rest.substr(0, rest.find_first_not_of("0123456789"))))
      return *number;
  }
  return 0;
}

const CellType* first_with(std::initializer_list<Shape> shapes, std::int64_t nodes) {
  for (const Shape shape : shapes) {
    if (const CellType* type = standard_type(shape, nodes, NodeOrder::Abaqus)) return type;
  }
  return nullptr;
}

/// The middle node of a quadratic line comes second.
const CellType* line(std::int64_t nodes) {
  static const CellType quadratic{1, nullptr, {0, 1, 2}, 3};
  return nodes == 3 ? &quadratic : standard_line(2);
}

}  // namespace

AbaqusType abaqus_type(std::string_view name) {
  if (starts_with(name, "C3D15V") || starts_with(name, "C3D27")) {
    const Shape shape = name[3] == '1' ? Shape::Wedge : Shape::Hexahedron;
    AbaqusType type{first_with({shape}, shape == Shape::Wedge ? 18 : 27)};
    type.least = first_with({shape}, shape == Shape::Wedge ? 15 : 20);
    return type;
  }
  if (starts_with(name, "FRAME") || starts_with(name, "DCCAX2")) return {line(2)};
  if (const auto nodes = number_after(name, "C3D DC3D DCC3D AC3D EC3D EMC3D F3D FC3D Q3D SC CSS"))
    return {
        first_with({Shape::Hexahedron, Shape::Wedge, Shape::Tetrahedron, Shape::Pyramid}, nodes)};
  if (const auto nodes =
          number_after(name, "CPS CPE CPEG CAX CGAX DC2D DCC2D DCAX DCCAX AC2D ACAX EMC2D WARP2D"))
    return {first_with({Shape::Quad, Shape::Triangle}, nodes)};
  if (const auto nodes = number_after(name, "S STRI DS US M3D SFM3D R3D"))
    return {first_with({Shape::Quad, Shape::Triangle}, nodes == 65 ? 6 : nodes), true};
  if (const auto code = number_after(name, "B PIPE ELBOW")) return {line(code % 10 == 2 ? 3 : 2)};
  if (const auto degree = number_after(name, "SAX DSAX MAX MGAX SFMAX SFMGAX"))
    return {line(degree == 2 ? 3 : 2)};
  if (const auto nodes = number_after(name, "T2D T3D DC1D DCC1D AC1D R2D RAX RB2D RB3D FP2D FP3D"))
    return {line(nodes)};
  if (const auto nodes = number_after(name, "COH2D COH3D COHAX GK2D GK3D GKPS GKPE GKAX"))
    return {nullptr, false, false, static_cast<int>(std::min<std::int64_t>(nodes, 18))};
  bool is_connector = name == "D";
  for (const char* family :
       {"SPRING", "DASHPOT", "MASS", "ROTARYI", "GAP", "DGAP", "DCOUP", "CONN", "JOINT", "HEATCAP"})
    is_connector = is_connector || starts_with(name, family);
  return {nullptr, false, is_connector};
}

int abaqus_side(Shape shape, bool is_shell, std::string_view label) {
  if (label.size() != 2 || (label[0] != 'S' && label[0] != 'E')) return kNone;
  int number = label[1] - '1';
  // In CalculiX, S1 and S2 are a shell's two faces, and its edges come after.
  if (is_shell && label[0] == 'S') number -= 2;
  if (number < 0 || number >= count(topology(shape).sides)) return kNone;
  constexpr SideNumbering kSides{"012 031 132 230", "0123 4765 0451 1562 2673 3740",
                                 "012 354 0143 1254 2035", "0123 041 142 243 340"};
  return core_side(shape, number, kSides);
}

}  // namespace rbfmesh::formats
