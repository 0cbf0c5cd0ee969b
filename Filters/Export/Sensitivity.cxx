#include "Filters/Export/Sensitivity.h"

#include <vtkCellArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <limits>

#include "Core/quality/orientation.h"
#include "Core/support/error.h"
#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"

namespace rbfmesh::filters {
namespace {

/// Its area, or an edge's length, times its normal out of the mesh.
Vec3 OutwardArea(const Points& corners, const Orientation& orientation, Index cell) {
  Vec3 area = Vec3::Zero();
  if (corners.size() == 2) area = (corners[1] - corners[0]).cross(orientation.normal(cell));
  for (std::size_t k = 2; k < corners.size(); ++k)
    area += (corners[k - 1] - corners[0]).cross(corners[k] - corners[0]) / 2;
  return orientation.signs[cell] < 0 ? Vec3(-area) : area;
}

void AddCell(const std::vector<Index>& points, vtkCellArray* cells) {
  cells->InsertNextCell(count(points));
  for (const Index point : points) cells->InsertCellPoint(point);
}

}  // namespace

Points ReadGradients(const Blocks& blocks, const std::string& name, const Numbering& numbers,
                     Index points) {
  if (IsNoArray(name)) {
    throw InvalidInput(
        "No Volume Sensitivity is chosen. Choose the point array of the mesh that holds the "
        "solver's gradient by the points' coordinates.");
  }
  const Points all = blocks.ReadPointVectors(name, "Volume Sensitivity");
  Points means = zero_points(points);
  std::vector<double> copies(points, 0);
  for (Index k = 0; k < count(all); ++k) {
    const Index point = numbers.MeshPoints[k];
    if (point != kNone) means[point] += (all[k] - means[point]) / ++copies[point];
  }
  return means;
}

void WriteSensitivity(const Adapter& solver, const Points& positions,
                      const std::vector<Index>& given, const Points& gradients,
                      vtkPolyData* output) {
  const Boundary& boundary = solver.boundary();
  const Orientation orientation =
      moved_orientation(solver.mesh(), solver.orientation(), positions, solver.partition());
  std::vector<Index> places(positions.size(), kNone);
  for (Index k = 0; k < count(given); ++k) places[given[k]] = k;
  places = select(places, boundary.mesh_points);
  const auto placesOf = [&](Span<Index> nodes) {
    return select(places, {nodes.begin(), nodes.end()});
  };

  const Points points = select(positions, given);
  Points normals = zero_points(count(given));
  std::vector<double> areas(given.size(), 0);
  Flags isCurved(boundary.facet_count(), 0);
  vtkNew<vtkCellArray> vertices, lines, polygons;
  const auto draw = [&](const std::vector<Index>& corners) {
    AddCell(corners, corners.size() == 2 ? lines : polygons);
  };
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const std::vector<Index> nodes = placesOf(boundary.nodes[facet]);
    if (std::count(nodes.begin(), nodes.end(), kNone) > 0) continue;
    const std::vector<Index> corners = placesOf(boundary.corners[facet]);
    const Vec3 area = OutwardArea(select(points, corners), orientation, boundary.cells[facet]);
    for (const Index node : nodes) {
      normals[node] += area;
      areas[node] += area.norm() / count(nodes);
    }
    isCurved[facet] = nodes.size() > corners.size();
    if (!isCurved[facet]) draw(corners);
  }
  // A curved facet is drawn through all its nodes.
  for (Index s = 0; s < boundary.simplices.size(); ++s) {
    if (isCurved[boundary.simplex_facets[s]]) draw(placesOf(boundary.simplices[s]));
  }
  std::vector<double> densities(given.size(), std::numeric_limits<double>::quiet_NaN());
  for (Index k = 0; k < count(given); ++k) {
    if (areas[k] > 0) {
      densities[k] = gradients[k].dot(normals[k].normalized()) / areas[k];
    } else {
      AddCell({k}, vertices);
    }
  }

  vtkNew<vtkPoints> coordinates;
  coordinates->SetData(ArrayOf("Points", points));
  output->SetPoints(coordinates);
  output->SetVerts(vertices);
  output->SetLines(lines);
  output->SetPolys(polygons);
  output->GetPointData()->SetVectors(ArrayOf("Sensitivity", gradients));
  output->GetPointData()->SetScalars(ArrayOf("NormalSensitivity", densities));
}

}  // namespace rbfmesh::filters
