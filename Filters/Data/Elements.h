// VTK's cell types as Core's elements.
#ifndef RBFMesh_Elements_h
#define RBFMesh_Elements_h

#include <array>
#include <optional>
#include <tuple>

#include "Core/mesh/element.h"

namespace rbfmesh::filters {

/// The highest degree of a Lagrange or Bezier cell that is read.
constexpr int HighestDegree = 10;

/// All that decides a VTK cell's shape functions. It can be sent between ranks as bytes.
struct CellKind {
  int Type = 0;
  int Points = 0;
  std::array<int, 3> Degrees{};  ///< From HigherOrderDegrees; 0 if the points decide them.

  auto Tie() const { return std::tie(this->Type, this->Points, this->Degrees); }
  bool operator==(const CellKind& other) const { return this->Tie() == other.Tie(); }
  bool operator<(const CellKind& other) const { return this->Tie() < other.Tie(); }
};

/// Nothing for a type that is not supported.
std::optional<int> DimensionOfType(int type);
/// Lagrange and Bezier cells of two or three dimensions.
bool IsOfAnyOrder(int type);
bool IsBezier(int type);
/// Whether HigherOrderDegrees applies to the type.
bool HasDegreesByAxis(int type);

/// The element of a 2D or 3D cell, with its nodes in VTK's order; equal kinds give the same object.
/// A strip gives its triangles' element, and a prism of five or six sides that of a polyhedron.
/// Null if the number of points does not fit the type. Threads may call it at once.
Element::Pointer ElementOf(const CellKind& kind);

/// A kind for which ElementOf() has given `element`.
CellKind KindOf(const Element::Pointer& element);

/// How one of Core's own elements is written as a VTK cell.
struct WrittenKind {
  int Type = 0;
  std::vector<int> Nodes;  ///< For each of VTK's nodes, its place in the element.
};
/// With `quadratic`, a Lagrange element of order 2 gets one of VTK's quadratic types. A pyramid
/// loses any node in its base.
WrittenKind HowToWrite(const Element& element, bool quadratic);

}  // namespace rbfmesh::filters

#endif
