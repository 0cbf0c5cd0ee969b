#include "Filters/Import/Target.h"

#include <vtkCellType.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolygon.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Files/Origin.h"
#include "Filters/Import/ReadCells.h"
#include "Filters/vtkRBFMeshCADReader.h"
#include "Formats/cad/cad.h"
#include "Jobs/inputs/curved_cells.h"
#include "Jobs/inputs/surfaces.h"

namespace rbfmesh::filters {
namespace {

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
  if (polygon->EarCutTriangulation(corners) != 0) {
    for (const vtkIdType corner : *corners) triangles.push_back(loop[corner]);
  } else {
    for (std::size_t k = 2; k < loop.size(); ++k)
      triangles.insert(triangles.end(), {loop[0], loop[k - 1], loop[k]});
  }
  return triangles;
}

/// For a face that is flat, or is taken to be.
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
  } else {
    for (std::size_t k = 2; k < points.size(); ++k)
      surface.simplices.push_back({points[0], points[k - 1], points[k]});
  }
}

/// Those of a rational Bezier cell; or none.
std::vector<double> WeightsOf(const CellReader& reader, Index cell, vtkDataSet* data,
                              const std::vector<Index>& points) {
  vtkDataArray* array =
      IfComplete(data->GetPointData()->GetRationalWeights(), data->GetNumberOfPoints());
  std::vector<double> weights;
  if (!array || !IsBezier(reader.Type(cell))) return weights;
  for (const Index point : points) {
    weights.push_back(array->GetComponent(point, 0));
    if (!(weights.back() > 0 && weights.back() < 1e100))
      reader.Refuse(cell, text("has the rational weight ", weights.back(),
                               ". Give every point a positive one."));
  }
  return weights;
}

void AddBlock(const Blocks& target, int block, int dimension, Surface& surface,
              jobs::CurvedCells& curved) {
  using Basis = jobs::CurvedCells::Basis;
  const CellReader reader(target, block);
  std::vector<Index> points;
  for (Index cell = 0; cell < reader.Count(); ++cell) {
    if (cell % 4096 == 0) check_cancelled();
    reader.ReadPoints(cell, points);
    const CellKind kind = reader.Kind(cell, count(points));
    if (DimensionOfType(kind.Type) != dimension || reader.IsHidden(cell)) continue;
    if (dimension == 1) points = AlongLine(kind.Type, points);
    std::vector<double> weights = WeightsOf(reader, cell, target[block].Data, points);
    for (Index& point : points) point += target.PointStarts()[block];
    if (dimension == 2) {
      const Element::Pointer element = reader.RequireElement(cell, kind);
      if (element->is_linear()) {
        AddFace(*element, kind.Type, points, surface);
      } else {
        curved.add_face(element, points, std::move(weights));
      }
    } else if (kind.Type == VTK_LINE || kind.Type == VTK_POLY_LINE || points.size() <= 2) {
      for (std::size_t k = 1; k < points.size(); ++k)
        surface.simplices.push_back({points[k - 1], points[k]});
    } else if (count(points) > 3 * HighestDegree) {
      reader.Refuse(cell, text("is a curve of order ", points.size() - 1,
                               ", which is too high. Split it, or give it as a polyline."));
    } else {
      curved.add_line(points, IsBezier(kind.Type) ? Basis::Bezier : Basis::Lagrange,
                      std::move(weights));
    }
  }
}

Surface ReadTarget(const Blocks& target, int meshDimension, Communicator* ranks) {
  Surface surface{target.ReadPoints(), {}};
  jobs::CurvedCells curved;
  for (int b = 0; b < target.Count(); ++b) AddBlock(target, b, meshDimension - 1, surface, curved);
  curved.tessellate(surface, ranks);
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

}  // namespace

Surface ReadShape(vtkAlgorithm* filter, int port, const Blocks& shape, int meshDimension, Job& job,
                  Digest& hash) {
  auto* reader = vtkRBFMeshCADReader::SafeDownCast(SourceOf(filter->GetInputAlgorithm(port, 0)));
  if (const auto file = reader ? reader->GetCadFile() : nullptr) {
    const bool isSame = RankOf(job.Ranks) > 0
                            ? shape.CellCount() == 0
                            : shape.CellCount() == file->surface.simplices.size() &&
                                  shape.ReadPoints() == file->surface.points;
    if (OnEveryRank(job.Ranks, isSame)) {
      hash.Add(reader->GetOutputDataObject(0)->GetMTime());
      return jobs::curving_target(file->surface, meshDimension);
    }
    job.Result.warnings.emplace_back(
        "A filter has changed the CAD, so its coarse triangles are used in the place of its exact "
        "faces. Give the reader itself, and set Target Scale for other units.");
  }
  Surface surface = ReadTarget(shape, meshDimension, job.Ranks);
  hash.AddValues(surface.points).AddValues(surface.simplices.values);
  return surface;
}

}  // namespace rbfmesh::filters
