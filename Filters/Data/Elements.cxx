#include "Filters/Data/Elements.h"

#include <vtkCellType.h>
#include <vtkGenericCell.h>
#include <vtkHigherOrderHexahedron.h>
#include <vtkHigherOrderQuadrilateral.h>
#include <vtkHigherOrderWedge.h>
#include <vtkPoints.h>
#include <vtkSmartPointer.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "Core/support/error.h"
#include "Formats/mesh/bezier.h"
#include "Formats/mesh/cell_type.h"

namespace rbfmesh::filters {
namespace {

using Degrees = std::array<int, 3>;

/// A type with a set number of points.
struct FixedType {
  int Type;
  Shape Form;
  int Points;
  Degrees Degree;
};

constexpr FixedType FixedTypes[] = {
    {VTK_TRIANGLE, Shape::Triangle, 3, {1, 1, 1}},
    {VTK_QUAD, Shape::Quad, 4, {1, 1, 1}},
    {VTK_TETRA, Shape::Tetrahedron, 4, {1, 1, 1}},
    {VTK_HEXAHEDRON, Shape::Hexahedron, 8, {1, 1, 1}},
    {VTK_WEDGE, Shape::Wedge, 6, {1, 1, 1}},
    {VTK_PYRAMID, Shape::Pyramid, 5, {1, 1, 1}},
    {VTK_PENTAGONAL_PRISM, Shape::Polyhedron, 10, {1, 1, 1}},
    {VTK_HEXAGONAL_PRISM, Shape::Polyhedron, 12, {1, 1, 1}},
    {VTK_QUADRATIC_TRIANGLE, Shape::Triangle, 6, {2, 2, 2}},
    {VTK_QUADRATIC_QUAD, Shape::Quad, 8, {2, 2, 2}},
    {VTK_QUADRATIC_TETRA, Shape::Tetrahedron, 10, {2, 2, 2}},
    {VTK_QUADRATIC_HEXAHEDRON, Shape::Hexahedron, 20, {2, 2, 2}},
    {VTK_QUADRATIC_WEDGE, Shape::Wedge, 15, {2, 2, 2}},
    {VTK_QUADRATIC_PYRAMID, Shape::Pyramid, 13, {2, 2, 2}},
    {VTK_BIQUADRATIC_TRIANGLE, Shape::Triangle, 7, {3, 3, 3}},
    {VTK_BIQUADRATIC_QUAD, Shape::Quad, 9, {2, 2, 2}},
    {VTK_QUADRATIC_LINEAR_QUAD, Shape::Quad, 6, {2, 1, 1}},
    {VTK_TRIQUADRATIC_HEXAHEDRON, Shape::Hexahedron, 27, {2, 2, 2}},
    {VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON, Shape::Hexahedron, 24, {2, 2, 2}},
    {VTK_QUADRATIC_LINEAR_WEDGE, Shape::Wedge, 12, {2, 2, 1}},
    {VTK_BIQUADRATIC_QUADRATIC_WEDGE, Shape::Wedge, 18, {2, 2, 2}},
    {VTK_TRIQUADRATIC_PYRAMID, Shape::Pyramid, 19, {2, 2, 3}},
    // Quadratic Lagrange cells with a node more in each triangle, and in the middle.
    {VTK_LAGRANGE_TRIANGLE, Shape::Triangle, 7, {3, 3, 3}},
    {VTK_LAGRANGE_TETRAHEDRON, Shape::Tetrahedron, 15, {4, 4, 4}},
    {VTK_LAGRANGE_WEDGE, Shape::Wedge, 21, {3, 3, 2}}};

/// The types that a shape has.
struct Family {
  Shape Form;
  int Linear, Serendipity, Quadratic, Lagrange, Bezier;
};

constexpr Family Families[] = {
    {Shape::Triangle, VTK_TRIANGLE, VTK_QUADRATIC_TRIANGLE, VTK_QUADRATIC_TRIANGLE,
     VTK_LAGRANGE_TRIANGLE, VTK_BEZIER_TRIANGLE},
    {Shape::Quad, VTK_QUAD, VTK_QUADRATIC_QUAD, VTK_BIQUADRATIC_QUAD, VTK_LAGRANGE_QUADRILATERAL,
     VTK_BEZIER_QUADRILATERAL},
    {Shape::Tetrahedron, VTK_TETRA, VTK_QUADRATIC_TETRA, VTK_QUADRATIC_TETRA,
     VTK_LAGRANGE_TETRAHEDRON, VTK_BEZIER_TETRAHEDRON},
    {Shape::Hexahedron, VTK_HEXAHEDRON, VTK_QUADRATIC_HEXAHEDRON, VTK_TRIQUADRATIC_HEXAHEDRON,
     VTK_LAGRANGE_HEXAHEDRON, VTK_BEZIER_HEXAHEDRON},
    {Shape::Wedge, VTK_WEDGE, VTK_QUADRATIC_WEDGE, VTK_BIQUADRATIC_QUADRATIC_WEDGE,
     VTK_LAGRANGE_WEDGE, VTK_BEZIER_WEDGE},
    {Shape::Pyramid, VTK_PYRAMID, VTK_QUADRATIC_PYRAMID, -1, -1, -1}};

template <class Table, class Test>
auto FindIn(const Table& table, const Test& test) {
  const auto* found = std::find_if(std::begin(table), std::end(table), test);
  return found == std::end(table) ? nullptr : found;
}

const Family* FamilyOfAnyOrder(int type) {
  return FindIn(Families, [&](const Family& f) { return f.Lagrange == type || f.Bezier == type; });
}

int NodeCount(Shape shape, const Degrees& d) {
  const int triangle = (d[0] + 1) * (d[0] + 2) / 2;
  const int quad = (d[0] + 1) * (d[1] + 1);
  if (shape == Shape::Triangle) return triangle;
  if (shape == Shape::Quad) return quad;
  if (shape == Shape::Tetrahedron) return triangle * (d[0] + 3) / 3;
  if (shape == Shape::Wedge) return d[0] == d[1] ? triangle * (d[2] + 1) : 0;
  return quad * (d[2] + 1);
}

/// The degrees at which a Lagrange or Bezier cell has the points that it has.
std::optional<Degrees> DegreesOf(const CellKind& kind, Shape shape) {
  if (kind.Degrees[0] != 0) {
    Degrees given = kind.Degrees;
    if (dimension(shape) == 2) given[2] = 1;
    const bool fits =
        *std::min_element(given.begin(), given.end()) > 0 && NodeCount(shape, given) == kind.Points;
    return fits ? std::optional(given) : std::nullopt;
  }
  for (int d = 1; d <= HighestDegree; ++d) {
    if (NodeCount(shape, {d, d, d}) == kind.Points) return Degrees{d, d, d};
  }
  return std::nullopt;
}

/// A cell object that serves only for its reference coordinates and shape functions.
vtkSmartPointer<vtkGenericCell> NewCell(const CellKind& kind, const Degrees& order) {
  auto generic = vtkSmartPointer<vtkGenericCell>::New();
  generic->SetCellType(kind.Type);
  vtkCell* cell = generic->GetRepresentativeCell();
  cell->GetPointIds()->SetNumberOfIds(kind.Points);
  cell->GetPoints()->SetNumberOfPoints(kind.Points);
  for (int n = 0; n < kind.Points; ++n) {
    cell->GetPointIds()->SetId(n, n);
    cell->GetPoints()->SetPoint(n, 0, 0, 0);
  }
  if (auto* quad = vtkHigherOrderQuadrilateral::SafeDownCast(cell))
    quad->SetOrder(order[0], order[1]);
  if (auto* hex = vtkHigherOrderHexahedron::SafeDownCast(cell))
    hex->SetOrder(order[0], order[1], order[2]);
  if (auto* wedge = vtkHigherOrderWedge::SafeDownCast(cell))
    wedge->SetOrder(order[0], order[1], order[2], kind.Points);
  cell->Initialize();
  return generic;
}

/// VTK keeps some reference coordinates in single precision. They are all simple fractions.
double NearestFraction(double x) {
  for (int denominator = 1; denominator <= 4 * HighestDegree; ++denominator) {
    const double fraction = std::round(x * denominator) / denominator;
    if (std::abs(fraction - x) < 1e-6) return fraction;
  }
  return x;
}

// The 19-node pyramid alone has a true pyramid as its reference cell, with its base at t = 1/2.
// On Core's collapsed cube its rational shape functions become polynomials.
Vec3 CubeToPyramid(const Vec3& p) {
  const double width = 1 - p.z();
  return {0.5 + (p.x() - 0.5) * width, 0.5 + (p.y() - 0.5) * width, (1 + p.z()) / 2};
}

Vec3 PyramidToCube(const Vec3& p) {
  const double width = 2 - 2 * p.z();
  if (width == 0) return Vec3::UnitZ();
  return {0.5 + (p.x() - 0.5) / width, 0.5 + (p.y() - 0.5) / width, 1 - width};
}

Element::Pointer FromVTK(const CellKind& kind, Shape shape, const Degrees& degree,
                         const Degrees& order) {
  if (is_polytope(shape) || kind.Points == count(topology(shape).corners))
    return Element::linear(shape);
  const vtkSmartPointer<vtkGenericCell> cell = NewCell(kind, order);
  const bool pyramid = kind.Type == VTK_TRIQUADRATIC_PYRAMID;
  const double* coordinates = cell->GetParametricCoords();
  Points nodes;
  for (int n = 0; n < kind.Points; ++n) {
    const Vec3 node = Vec3::Map(coordinates + 3 * n);
    nodes.emplace_back((pyramid ? PyramidToCube(node) : node).unaryExpr(&NearestFraction));
  }
  // VTK evaluates a Bezier simplex by a recursion whose work grows exponentially with the order.
  if (IsBezier(kind.Type)) return formats::bezier_element(shape, nodes, degree);
  return std::make_shared<Element>(shape, nodes, degree,
                                   [cell, pyramid](const Vec3& at, double* weights) {
                                     const Vec3 there = pyramid ? CubeToPyramid(at) : at;
                                     cell->InterpolateFunctions(there.data(), weights);
                                   });
}

Element::Pointer MakeElement(const CellKind& kind) {
  if (kind.Type == VTK_POLYHEDRON || kind.Type == VTK_CONVEX_POINT_SET)
    return Element::linear(Shape::Polyhedron);
  if (kind.Type == VTK_POLYGON) return kind.Points < 3 ? nullptr : Element::linear(Shape::Polygon);
  if (kind.Type == VTK_TRIANGLE_STRIP)
    return kind.Points < 3 ? nullptr : Element::linear(Shape::Triangle);
  if (kind.Type == VTK_QUADRATIC_POLYGON) {
    return kind.Points < 6 || kind.Points % 2 != 0 ? nullptr : Element::linear(Shape::Polygon);
  }
  const auto fits = [&](const FixedType& f) {
    return f.Type == kind.Type && f.Points == kind.Points;
  };
  if (const FixedType* fixed = FindIn(FixedTypes, fits))
    return FromVTK(kind, fixed->Form, fixed->Degree, {2, 2, 2});
  const Family* family = FamilyOfAnyOrder(kind.Type);
  const std::optional<Degrees> degrees = family ? DegreesOf(kind, family->Form) : std::nullopt;
  return degrees ? FromVTK(kind, family->Form, *degrees, *degrees) : nullptr;
}

struct Registry {
  std::mutex Mutex;
  std::map<CellKind, Element::Pointer> Elements;
};

Registry& TheRegistry() {
  static Registry registry;
  return registry;
}

}  // namespace

std::optional<int> DimensionOfType(int type) {
  static const auto dimensions = [] {
    std::array<std::optional<int>, 256> all;
    for (const int t : {VTK_EMPTY_CELL, VTK_VERTEX, VTK_POLY_VERTEX}) all.at(t) = 0;
    for (const int t : {VTK_LINE, VTK_POLY_LINE, VTK_QUADRATIC_EDGE, VTK_CUBIC_LINE,
                        VTK_LAGRANGE_CURVE, VTK_BEZIER_CURVE}) {
      all.at(t) = 1;
    }
    for (const int t : {VTK_POLYGON, VTK_QUADRATIC_POLYGON, VTK_TRIANGLE_STRIP}) all.at(t) = 2;
    all[VTK_POLYHEDRON] = all[VTK_CONVEX_POINT_SET] = 3;
    for (const FixedType& fixed : FixedTypes) all.at(fixed.Type) = dimension(fixed.Form);
    for (const Family& family : Families) {
      if (family.Lagrange >= 0)
        all.at(family.Lagrange) = all.at(family.Bezier) = dimension(family.Form);
    }
    return all;
  }();
  return dimensions.at(type);
}

bool IsOfAnyOrder(int type) { return FamilyOfAnyOrder(type) != nullptr; }

bool IsBezier(int type) { return type >= VTK_BEZIER_CURVE && type <= VTK_BEZIER_WEDGE; }

bool HasDegreesByAxis(int type) {
  const Family* family = FamilyOfAnyOrder(type);
  return family && family->Form != Shape::Triangle && family->Form != Shape::Tetrahedron;
}

Element::Pointer ElementOf(const CellKind& kind) {
  Registry& registry = TheRegistry();
  const std::lock_guard lock(registry.Mutex);
  if (const auto known = registry.Elements.find(kind); known != registry.Elements.end())
    return known->second;
  Element::Pointer element = MakeElement(kind);
  if (element) registry.Elements[kind] = element;
  return element;
}

CellKind KindOf(const Element::Pointer& element) {
  Registry& registry = TheRegistry();
  const std::lock_guard lock(registry.Mutex);
  for (const auto& [kind, known] : registry.Elements) {
    if (known == element) return kind;
  }
  throw std::logic_error("an element has no VTK cell type");
}

WrittenKind HowToWrite(const Element& element, bool quadratic) {
  const Family* family =
      FindIn(Families, [&](const Family& f) { return f.Form == element.shape(); });
  if (!family) throw std::logic_error("a polytope has no nodes to put in order");
  WrittenKind written;
  const Points& own = element.nodes();
  const ShapeTopology& shape = topology(element.shape());
  const int serendipity = count(shape.corners) + count(shape.edges);
  int points = count(own);
  if (element.is_linear()) {
    written.Type = family->Linear;
  } else if (element.shape() == Shape::Pyramid ||
             &element == Element::serendipity(element.shape()).get()) {
    written.Type = family->Serendipity;
    points = serendipity;
  } else {
    written.Type = quadratic && element.degree()[0] == 2 ? family->Quadratic : family->Lagrange;
  }
  const Element::Pointer theirs = ElementOf({written.Type, points, {0, 0, 0}});
  if (!theirs) throw std::logic_error("a raised cell has no VTK cell type");
  written.Nodes = formats::match_nodes(theirs->nodes(), own).value();
  return written;
}

}  // namespace rbfmesh::filters
