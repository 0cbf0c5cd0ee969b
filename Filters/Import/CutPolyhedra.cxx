#include "Filters/Import/CutPolyhedra.h"

#include <vtkFieldData.h>

#include "Core/mesh/adjacency.h"
#include "Core/quality/samples.h"
#include "Filters/Job/Job.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/rim.h"

namespace rbfmesh::filters {
namespace {

/// The reader adds a point at the mean of each polyhedron's points, as the last node of every
/// piece.
Index CountCentres(const Mesh& mesh) {
  Flags other(mesh.point_count(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Shape shape = mesh.element(cell).shape();
    const Span<Index> nodes = mesh.cells[cell];
    const bool pointed = shape == Shape::Tetrahedron || shape == Shape::Pyramid;
    for (std::size_t k = pointed ? 1 : 0; k < nodes.size(); ++k)
      other[nodes[nodes.size() - 1 - k]] = 1;
  }
  if (std::count(other.begin(), other.end(), 0) == 0) return 0;
  const Lists cells = point_cells(mesh);
  Index centres = 0;
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (other[point] || cells[point].size() < 5) continue;
    std::vector<Index> around;
    for (const Index cell : cells[point])
      around.insert(around.end(), mesh.cells[cell].begin(), mesh.cells[cell].end() - 1);
    formats::make_set(around);
    const Vec3& centre = mesh.points[point];
    const double reach = centre.norm() + (mesh.points[around[0]] - centre).norm();
    centres += (mean_of(mesh.points, around) - centre).norm() <= formats::rounding_at(reach);
  }
  return centres;
}

}  // namespace

bool IsFromOpenFOAM(const Blocks& blocks) {
  const auto isMarked = [](vtkDataObject* data) {
    return data && data->GetFieldData() && data->GetFieldData()->GetAbstractArray("CasePath");
  };
  return isMarked(blocks.Input()) ||
         std::any_of(blocks.begin(), blocks.end(), [&](const Block& block) {
           return block.Name == "internalMesh" || isMarked(block.Data);
         });
}

std::vector<std::string> WarnOfCutPolyhedra(const Blocks& blocks, const Mesh& mesh,
                                            Communicator* ranks) {
  const std::int64_t cut = CountOver(ranks, IsFromOpenFOAM(blocks) ? CountCentres(mesh) : 0);
  if (cut == 0) return {};
  return {text("ParaView's OpenFOAM reader has cut ", cut,
               " polyhedra into pyramids and tetrahedra, ",
               "which may be inverted where the solver's cells are not. Turn off its Decompose ",
               "polyhedra, or open the case with Solver Mesh Reader.")};
}

}  // namespace rbfmesh::filters
