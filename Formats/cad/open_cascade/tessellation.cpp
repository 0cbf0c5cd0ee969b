#include "Formats/cad/open_cascade/tessellation.h"

#include <BRepBndLib.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <BinTools_CurveSet.hxx>
#include <BinTools_SurfaceSet.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <Poly_Polygon3D.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <map>
#include <sstream>

#include "Core/support/error.h"
#include "Formats/cad/open_cascade/coordinates.h"

namespace rbfmesh::formats {
namespace {

// The triangles only show the shape and lead to it, so they need not be fine.
constexpr double kSag = 5e-4;  // of the shape's size
constexpr double kTurn = 0.2;  // radians from one to the next

ArrayNode named(const char* name) {
  ArrayNode node;
  node.name = name;
  return node;
}

class Packer {
 public:
  explicit Packer(const TopoDS_Shape& shape) : size_(diagonal_of(shape)) {
    TopExp::MapShapes(shape, TopAbs_EDGE, edge_numbers_);
    TopExp::MapShapes(shape, TopAbs_VERTEX, vertex_numbers_);
  }

  void add_face(const TopoDS_Face& face, Index solid) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, location);
    if (mesh.IsNull()) return require_no_area(face);
    const auto position = [&](int node) { return mesh->Node(node).Transformed(location); };
    std::vector<Index> numbers(mesh->NbNodes() + 1, kNone);
    for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(each.Current());
      const auto line = BRep_Tool::PolygonOnTriangulation(edge, mesh, location);
      if (line.IsNull()) continue;
      const std::vector<Index>& along = add_edge(
          edge, line->NbNodes(), [&](int k) { return position(line->Node(k)); },
          [&](int k) { return line->Parameter(k); });
      for (int k = 1; k <= line->NbNodes() && count(along) == line->NbNodes(); ++k)
        numbers[line->Node(k)] = along[k - 1];
    }
    ArrayNode& packed = faces_.children.emplace_back();
    packed.shape = {surfaces_.Add(BRep_Tool::Surface(face)), solid};
    for (int t = 1; t <= mesh->NbTriangles(); ++t) {
      std::array<int, 3> nodes{};
      mesh->Triangle(t).Get(nodes[0], nodes[1], nodes[2]);
      if (face.Orientation() == TopAbs_REVERSED) std::swap(nodes[1], nodes[2]);
      for (const int node : nodes) {
        if (numbers[node] == kNone) numbers[node] = add_point(position(node));
      }
      const Index a = numbers[nodes[0]], b = numbers[nodes[1]], c = numbers[nodes[2]];
      if (a == b || b == c || c == a) continue;
      for (const int node : nodes) {
        packed.integers.push_back(numbers[node]);
        packed.reals.insert(packed.reals.end(), {mesh->UVNode(node).X(), mesh->UVNode(node).Y()});
      }
    }
    sag_ = std::max(sag_, mesh->Deflection());
    if (packed.integers.empty()) faces_.children.pop_back();
  }

  void add_free_edge(const TopoDS_Edge& edge) {
    TopLoc_Location location;
    const Handle(Poly_Polygon3D) line = BRep_Tool::Polygon3D(edge, location);
    if (line.IsNull() || !line->HasParameters()) return;
    add_edge(
        edge, line->NbNodes(), [&](int k) { return line->Nodes()(k).Transformed(location); },
        [&](int k) { return line->Parameters()(k); });
  }

  ArrayNode finish(double millimetres) {
    ArrayNode all, numbers = named("numbers");
    numbers.reals = {millimetres, std::max(sag_, kSag * size_)};
    std::ostringstream surfaces, curves;
    surfaces_.Write(surfaces);
    curves_.Write(curves);
    faces_.text = surfaces.str();
    edges_.text = curves.str();
    all.children = {numbers, std::move(points_), std::move(faces_), std::move(edges_)};
    return all;
  }

 private:
  void require_no_area(const TopoDS_Face& face) const {
    GProp_GProps area;
    BRepGProp::SurfaceProperties(face, area);
    if (std::abs(area.Mass()) < std::pow(kSag * size_, 2)) return;
    throw Error(text("the outline of its face near ", place(xyz(area.CentreOfMass())),
                     " mm is damaged. Heal the part in CAD, or export it as STL."));
  }

  Index add_point(const gp_Pnt& point) {
    points_.reals.insert(points_.reals.end(), {point.X(), point.Y(), point.Z()});
    return count(points_.reals) / 3 - 1;
  }

  Index add_vertex(const TopoDS_Vertex& vertex) {
    const auto [entry, is_new] = of_vertex_.try_emplace(vertex_numbers_.FindIndex(vertex));
    if (is_new) entry->second = add_point(BRep_Tool::Pnt(vertex));
    return entry->second;
  }

  /// Returns its points, in the order of its parameter. `position` and `parameter` count from 1.
  template <class Position, class Parameter>
  const std::vector<Index>& add_edge(const TopoDS_Edge& edge, int size, const Position& position,
                                     const Parameter& parameter) {
    const auto [entry, is_new] = of_edge_.try_emplace(edge_numbers_.FindIndex(edge));
    std::vector<Index>& along = entry->second;
    const TopoDS_Vertex first = TopExp::FirstVertex(edge), last = TopExp::LastVertex(edge);
    if (!is_new || first.IsNull() || last.IsNull()) return along;
    along.assign(size, add_vertex(first));
    double from = 0, to = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, from, to);
    if (BRep_Tool::Degenerated(edge) || curve.IsNull()) return along;
    ArrayNode& packed = edges_.children.emplace_back();
    packed.shape = {curves_.Add(curve), kNone};
    for (int k = 1; k < size; ++k) {
      along[k] = k + 1 < size ? add_point(position(k + 1)) : add_vertex(last);
      packed.integers.insert(packed.integers.end(), {along[k - 1], along[k]});
      packed.reals.insert(packed.reals.end(), {parameter(k), parameter(k + 1)});
    }
    return along;
  }

  double size_, sag_ = 0;
  TopTools_IndexedMapOfShape edge_numbers_, vertex_numbers_;
  std::map<int, Index> of_vertex_;
  std::map<int, std::vector<Index>> of_edge_;
  BinTools_SurfaceSet surfaces_;
  BinTools_CurveSet curves_;
  ArrayNode points_ = named("points"), faces_ = named("faces"), edges_ = named("edges");
};

}  // namespace

double diagonal_of(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box, false);
  if (box.IsVoid() || box.IsOpen()) throw Error("its shape has no bounds.");
  return std::sqrt(box.SquareExtent());
}

ArrayNode pack_shape(const TopoDS_Shape& shape, double millimetres) {
  const BRepMesh_IncrementalMesh mesher(shape, kSag * diagonal_of(shape), false, kTurn, false);
  Packer packer(shape);
  TopTools_IndexedMapOfShape seen;
  const auto add_faces = [&](const TopoDS_Shape& part, Index solid) {
    for (TopExp_Explorer face(part, TopAbs_FACE); face.More(); face.Next()) {
      if (seen.Contains(face.Current())) continue;
      seen.Add(face.Current());
      packer.add_face(TopoDS::Face(face.Current()), solid);
    }
  };
  Index solids = 0;
  for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next())
    add_faces(solid.Current(), solids++);
  add_faces(shape, kNone);
  for (TopExp_Explorer edge(shape, TopAbs_EDGE); seen.IsEmpty() && edge.More(); edge.Next())
    packer.add_free_edge(TopoDS::Edge(edge.Current()));
  return packer.finish(millimetres);
}

}  // namespace rbfmesh::formats
