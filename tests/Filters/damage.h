// Small meshes as plain lists, the harm that files and filters do to them, and their VTK form.
#ifndef RBFMesh_damage_h
#define RBFMesh_damage_h

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <vector>

namespace damage {

using Point = std::array<double, 3>;
using Ids = std::vector<vtkIdType>;

/// Uses only the generator's raw output, which is the same on every platform.
class Dice {
 public:
  explicit Dice(unsigned int seed) : Generator(seed) {}
  int Below(std::size_t bound) { return static_cast<int>(this->Generator() % bound); }
  template <class Items>
  auto& Among(Items& items) {
    return items[this->Below(items.size())];
  }
  template <class T>
  T OneOf(std::initializer_list<T> items) {
    return items.begin()[this->Below(items.size())];
  }
  double OddNumber() {
    return this->OneOf({std::nan(""), HUGE_VAL, -1e308, 1e30, 1e-300, 1e6, -1.0, 0.0, 0.5, 3.0});
  }
  vtkIdType OddId() {
    return this->OneOf<vtkIdType>({-1, 0, 5, 1000, VTK_INT_MAX, VTK_ID_MAX, VTK_ID_MIN});
  }

 private:
  std::mt19937 Generator;
};

struct Cell {
  int Type;
  Ids Nodes;
  Ids Faces;  ///< Of a polyhedron, as VTK's stream.
};

struct Sketch {
  int Dimension = 2;
  std::vector<Point> Points;
  std::vector<Cell> Cells;
  Ids Rim;
};

/// How a square's or cube's corners, and then a square's edge midpoints, form cells of one type.
inline std::vector<Ids> Pattern(int type) {
  switch (type) {
    case VTK_TRIANGLE:
      return {{0, 1, 2}, {0, 2, 3}};
    case VTK_PIXEL:
    case VTK_TRIANGLE_STRIP:
      return {{0, 1, 3, 2}};
    case VTK_QUAD:
    case VTK_POLYGON:
    case VTK_LAGRANGE_QUADRILATERAL:
      return {{0, 1, 2, 3}};
    case VTK_QUADRATIC_QUAD:
      return {{0, 1, 2, 3, 8, 9, 10, 11}};
    case VTK_TETRA:
      return {{0, 1, 2, 6}, {0, 2, 3, 6}, {0, 3, 7, 6}, {0, 7, 4, 6}, {0, 4, 5, 6}, {0, 5, 1, 6}};
    case VTK_WEDGE:
      return {{0, 2, 1, 4, 6, 5}, {0, 3, 2, 4, 7, 6}};
    case VTK_PYRAMID:
      return {{0, 1, 2, 3, 6}, {0, 4, 5, 1, 6}, {0, 3, 7, 4, 6}};
    default:
      return {{0, 1, 2, 3, 4, 5, 6, 7}};
  }
}

inline Ids CubeFaces(const Ids& c) {
  return {6,    4,    c[0], c[3], c[2], c[1], 4,    c[4], c[5], c[6], c[7],
          4,    c[0], c[1], c[5], c[4], 4,    c[1], c[2], c[6], c[5], 4,
          c[2], c[3], c[7], c[6], 4,    c[3], c[0], c[4], c[7]};
}

/// The square or cube from 0 to 1 in cells of one type.
inline Sketch Box(int type) {
  constexpr Point places[] = {{0, 0, 0},   {1, 0, 0},   {1, 1, 0},   {0, 1, 0},
                              {0, 0, 1},   {1, 0, 1},   {1, 1, 1},   {0, 1, 1},
                              {0.5, 0, 0}, {1, 0.5, 0}, {0.5, 1, 0}, {0, 0.5, 0}};
  const bool solid = (type >= VTK_TETRA && type <= VTK_PYRAMID) || type == VTK_POLYHEDRON;
  const int side = solid ? 2 : 3;
  Sketch box;
  box.Dimension = solid ? 3 : 2;
  const auto number = [&](const Point& p) -> vtkIdType {
    const auto at = std::find(box.Points.begin(), box.Points.end(), p) - box.Points.begin();
    if (at < static_cast<vtkIdType>(box.Points.size())) return at;
    box.Points.push_back(p);
    if (std::any_of(p.begin(), p.begin() + box.Dimension, [](double x) { return x * x == x; }))
      box.Rim.push_back(at);
    return at;
  };
  for (int k = 0; k < (solid ? 8 : 9); ++k) {
    const std::array<int, 3> origin{k % side, k / side % side, k / side / side};
    for (Ids nodes : Pattern(type)) {
      for (vtkIdType& node : nodes) {
        Point p = places[node];
        for (int axis = 0; axis < 3; ++axis) p[axis] = (p[axis] + origin[axis]) / side;
        node = number(p);
      }
      box.Cells.push_back({type, nodes, type == VTK_POLYHEDRON ? CubeFaces(nodes) : Ids()});
    }
  }
  return box;
}

/// One fault in the points or cells.
inline void Harm(Sketch& mesh, Dice& dice) {
  Cell& cell = dice.Among(mesh.Cells);
  Point& point = dice.Among(mesh.Points);
  vtkIdType& node = dice.Among(cell.Nodes);
  const int axis = dice.Below(3);
  switch (dice.Below(12)) {
    case 0:
      point[axis] = dice.OddNumber();
      break;
    case 1:
      point = dice.Among(mesh.Points);
      break;
    case 2:
      point[axis] += 0.1 * dice.Below(10);
      break;
    case 3:
      node = dice.OddId();
      break;
    case 4:
      node = dice.Below(mesh.Points.size());
      break;
    case 5:
      std::swap(node, dice.Among(cell.Nodes));
      break;
    case 6:
      cell.Type = dice.Below(dice.OneOf({16, 90, 256}));
      break;
    case 7:
      cell.Nodes.resize(1 + dice.Below(12), dice.Below(mesh.Points.size()));
      break;
    case 8:
      mesh.Cells.push_back(cell);
      break;
    case 9:
      cell = Cell(mesh.Cells.back()), mesh.Cells.resize(1 + mesh.Cells.size() / 2);
      break;
    case 10:
      if (!cell.Faces.empty()) dice.Among(cell.Faces) = dice.OddId();
      break;
    default: {
      const double factor = dice.OddNumber();
      for (Point& p : mesh.Points) p[axis] *= factor;
    }
  }
}

template <class Array, class Values>
vtkSmartPointer<Array> ArrayOf(const char* name, const Values& values, int components = 1) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetName(name);
  array->SetNumberOfComponents(components);
  for (const auto value : values) array->InsertNextValue(value);
  return array;
}

inline void SetPoints(const std::vector<Point>& positions, vtkPointSet* data) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Point& p : positions) points->InsertNextPoint(p.data());
  data->SetPoints(points);
}

/// Sets the arrays directly, as a reader does, so that VTK checks nothing.
inline vtkSmartPointer<vtkUnstructuredGrid> GridOf(const Sketch& mesh) {
  Ids types, offsets{0}, nodes, locations, faces;
  for (const Cell& cell : mesh.Cells) {
    types.push_back(cell.Type);
    nodes.insert(nodes.end(), cell.Nodes.begin(), cell.Nodes.end());
    offsets.push_back(static_cast<vtkIdType>(nodes.size()));
    locations.push_back(cell.Faces.empty() ? -1 : static_cast<vtkIdType>(faces.size()));
    faces.insert(faces.end(), cell.Faces.begin(), cell.Faces.end());
  }
  const auto ids = [](const Ids& values) { return ArrayOf<vtkIdTypeArray>("", values); };
  vtkNew<vtkCellArray> cells;
  cells->SetData(ids(offsets), ids(nodes));
  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  SetPoints(mesh.Points, grid);
  grid->SetCells(ArrayOf<vtkUnsignedCharArray>("", types), cells,
                 faces.empty() ? nullptr : ids(locations), faces.empty() ? nullptr : ids(faces));
  return grid;
}

/// An array that the filters give a meaning to, with values or a length that make no sense.
inline void AddOddArray(vtkDataSet* data, Dice& dice) {
  const int where = dice.OneOf({vtkDataObject::POINT, vtkDataObject::CELL});
  vtkDataSetAttributes* arrays = data->GetAttributes(where);
  const int components = dice.OneOf({1, 1, 1, 3});
  Ids values(components * data->GetNumberOfElements(where) / dice.OneOf({1, 1, 1, 2}));
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = static_cast<vtkIdType>(k);
  if (!values.empty()) dice.Among(values) = dice.OddId();
  const int kind = dice.Below(4);
  if (kind == 0) {
    for (vtkIdType& mark : values) mark = dice.OneOf({0, 0, 0, 1, 2, 32, 255});
    arrays->AddArray(ArrayOf<vtkUnsignedCharArray>(vtkDataSetAttributes::GhostArrayName(), values));
  } else if (kind == 1 && components == 1) {
    arrays->SetGlobalIds(ArrayOf<vtkIdTypeArray>("GlobalIds", values));
  } else if (kind == 1) {
    arrays->SetHigherOrderDegrees(ArrayOf<vtkDoubleArray>("HigherOrderDegrees", values, 3));
  } else {
    const char* name = dice.OneOf({"id", "vtkOriginalPointIds", "Displacement", "Valid", "Zone"});
    arrays->AddArray(ArrayOf<vtkDoubleArray>(name, values, components));
  }
}

}  // namespace damage

#endif
