#include "Filters/Import/Target.h"

#include <vtkCellType.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolygon.h>

#include "Filters/Data/CellReader.h"
#include "Filters/Import/ReadCells.h"
#include "Filters/Job/Job.h"
#include "Formats/inputs/surfaces.h"

namespace rbfmesh::filters {
namespace {

/// A line's points from end to end. A curved one lists both ends first.
std::vector<Index> AlongLine(int type, std::vector<Index> points) {
  if (type != VTK_LINE && type != VTK_POLY_LINE && points.size() > 2)
    std::rotate(points.begin() + 1, points.begin() + 2, points.end());
  return points;
}

/// Triangles that cover a polygon, which may be concave.
std::vector<Index> SplitPolygon(const Points& positions, const std::vector<Index>& loop) {
  vtkNew<vtkPolygon> polygon;
  polygon->GetPoints()->SetDataTypeToDouble();
  for (const Index point : loop) {
    polygon->GetPointIds()->InsertNextId(point);
    polygon->GetPoints()->InsertNextPoint(positions[point].data());
  }
  vtkNew<vtkIdList> corners;
  std::vector<Index> triangles;
  if (polygon->Triangulate(corners) != 0) {
    for (const vtkIdType corner : *corners) triangles.push_back(loop[corner]);
  } else {
    for (std::size_t k = 2; k < loop.size(); ++k)
      triangles.insert(triangles.end(), {loop[0], loop[k - 1], loop[k]});
  }
  return triangles;
}

void AddFace(const Element& element, int type, const std::vector<Index>& points, Surface& surface) {
  if (type == VTK_TRIANGLE_STRIP) {
    for (Index k = 0; k + 2 < count(points); ++k) {
      const auto [a, b, c] = StripTriangle(points, k);
      surface.simplices.push_back({a, b, c});
    }
  } else if (element.shape() == Shape::Polygon) {
    const std::vector<Index> triangles =
        SplitPolygon(surface.points, type == VTK_POLYGON ? points : Interleaved(points));
    for (std::size_t k = 0; k + 2 < triangles.size(); k += 3)
      surface.simplices.push_back(Span<Index>(&triangles[k], 3));
  } else if (element.is_linear()) {
    for (std::size_t k = 2; k < points.size(); ++k)
      surface.simplices.push_back({points[0], points[k - 1], points[k]});
  } else {
    formats::sample_cell(element, points, surface);
  }
}

void AddBlock(const Blocks& target, int block, int dimension, Surface& surface) {
  const CellReader reader(target, block);
  std::vector<Index> points;
  for (Index cell = 0; cell < reader.Count(); ++cell) {
    if (cell % 4096 == 0) check_cancelled();
    reader.ReadPoints(cell, points);
    const CellKind kind = reader.Kind(cell, count(points));
    if (DimensionOfType(kind.Type) != dimension || reader.IsHidden(cell)) continue;
    for (Index& point : points) point += target.PointStarts()[block];
    if (dimension == 2) {
      AddFace(*reader.RequireElement(cell, kind), kind.Type, points, surface);
      continue;
    }
    if (kind.Type == VTK_BEZIER_CURVE)
      reader.Refuse(cell,
                    "is a Bezier curve, whose points do not lie on it. Apply Tessellate first.");
    points = AlongLine(kind.Type, points);
    for (std::size_t k = 1; k < points.size(); ++k)
      surface.simplices.push_back({points[k - 1], points[k]});
  }
}

}  // namespace

Surface ReadTarget(const Blocks& target, int meshDimension, Communicator* ranks) {
  Surface surface{target.ReadPoints(), {}};
  for (int b = 0; b < target.Count(); ++b) AddBlock(target, b, meshDimension - 1, surface);
  if (CountOver(ranks, surface.simplices.size()) > 0) return surface;
  if (CountOver(ranks, target.CellCount()) == 0) {
    throw InvalidInput(
        "The target surface is empty: it has no cells. Check the file or the filters that make "
        "it.");
  }
  const int found = DimensionOf(target, ranks);
  const std::array<const char*, 4> kinds{"only points", "lines", "a surface", "3D cells"};
  const char* remedy = found >= meshDimension
                           ? "Apply Extract Mesh Boundary or Slice to the target, or check that "
                             "the two inputs are not swapped."
                           : "Choose another target.";
  throw InvalidInput(text("The target has the wrong dimension: a ", meshDimension, "D mesh needs ",
                          kinds.at(meshDimension - 1), ", but the target has ", kinds.at(found),
                          ". ", remedy));
}

}  // namespace rbfmesh::filters
