#include "Filters/Export/BoundarySurface.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkPointData.h>

#include "Core/quality/orientation.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Export/Rebuilt.h"
#include "Filters/Job/Job.h"
#include "Filters/Matching/MeshIndex.h"
#include "Filters/Parallel/Keys.h"

namespace rbfmesh::filters {
namespace {

/// For each patch, the connected part of the boundary that it belongs to.
Index LabelBodies(const Patches& patches, std::vector<Index>& bodies) {
  DisjointSets sets(patches.count);
  for (Index point = 0; point < patches.of_point.size(); ++point) {
    for (const Index patch : patches.of_point[point]) sets.join(patch, patches.of_point[point][0]);
  }
  return sets.label(bodies);
}

bool AllNumbered(Span<Index> nodes, const std::vector<Index>& numbers) {
  return std::all_of(nodes.begin(), nodes.end(), [&](Index p) { return numbers[p] != kNone; });
}

/// Adds this rank's facets whose nodes all have numbers; a curved one as simplices through its
/// nodes. Their origins are the facets.
void AddOwnFacets(const Boundary& boundary, const std::vector<Index>& numbers,
                  const Orientation& orientation, CellList& cells) {
  std::vector<Index> points;
  for (Index s = 0; s < boundary.simplices.size(); ++s) {
    const Index facet = boundary.simplex_facets[s];
    const bool flat = boundary.corners[facet].size() == boundary.nodes[facet].size();
    if (boundary.cells[facet] == kNone ||
        (flat && s > 0 && boundary.simplex_facets[s - 1] == facet))
      continue;
    if (!AllNumbered(boundary.nodes[facet], numbers)) continue;
    points.clear();
    for (const Index point : flat ? boundary.corners[facet] : boundary.simplices[s])
      points.push_back(numbers[point]);
    if (orientation.signs[boundary.cells[facet]] < 0) std::reverse(points.begin(), points.end());
    cells.Add(points.size() == 2 ? VTK_LINE : VTK_POLYGON, points, facet);
  }
}

/// The places in the boundary of the points that this rank's facets use.
std::vector<Index> OwnPoints(const Boundary& boundary) {
  Flags used(boundary.points.size(), 0);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    if (boundary.cells[facet] == kNone) continue;
    for (const Index point : boundary.nodes[facet]) used[point] = 1;
  }
  std::vector<Index> own;
  for (Index point = 0; point < count(used); ++point) {
    if (used[point]) own.push_back(point);
  }
  return own;
}

/// For each point of the mesh, its first running number in a block that has cells of the mesh, or
/// else in another.
std::vector<Index> RunningNumbers(const Blocks& blocks, const ImportedMesh& imported) {
  const Flags hasCells = BlocksWithCells(blocks, imported.Numbers);
  std::vector<Index> running(imported.Whole.point_count(), kNone);
  for (const int pass : {0, 1}) {
    for (int b = blocks.Count() - 1; b >= 0; --b) {
      for (Index i = blocks.PointStarts()[b + 1] - 1;
           hasCells[b] == pass && i >= blocks.PointStarts()[b]; --i)
        running[imported.Numbers.MeshPoints[i]] = i;
    }
  }
  return running;
}

/// Passes on the arrays of the points or cells with these running numbers.
void PassArrays(const Blocks& blocks, int association, const std::vector<Index>& running,
                vtkPolyData* output) {
  const std::vector<Index>& starts =
      association == vtkDataObject::POINT ? blocks.PointStarts() : blocks.CellStarts();
  std::vector<vtkDataSetAttributes*> sources;
  for (const Block& block : blocks) sources.push_back(block.Data->GetAttributes(association));
  std::vector<Pick> picks;
  for (const Index number : running) {
    const int block = BlockOf(starts, number);
    picks.push_back({block, number - starts[block]});
  }
  vtkDataSetAttributes* arrays = output->GetAttributes(association);
  CopyPicked(sources, picks, arrays);
  arrays->RemoveArray(vtkDataSetAttributes::GhostArrayName());
  // They describe the mesh's cells, not these.
  for (const int role :
       {vtkDataSetAttributes::HIGHERORDERDEGREES, vtkDataSetAttributes::RATIONALWEIGHTS}) {
    arrays->SetActiveAttribute(-1, role);
  }
  if (association == vtkDataObject::CELL)
    arrays->SetActiveAttribute(-1, vtkDataSetAttributes::GLOBALIDS);
}

void AddOurs(vtkDataArray* array, vtkFieldData* to) {
  MakeWayFor(array->GetName(), to);
  to->AddArray(array);
}

void AddKeys(const std::vector<PointKey>& keys, vtkPolyData* output) {
  const auto array = NewArray<long long>(KeyArrayName, count(keys), 2);
  for (Index i = 0; i < 2 * count(keys); ++i)
    array->SetValue(i, static_cast<long long>(keys[i / 2][i % 2]));
  output->GetPointData()->AddArray(array);
}

/// Gives the output these points of the mesh, with their arrays and what ties them to the mesh.
void WritePoints(const Blocks& blocks, const ImportedMesh& imported, const Boundary& boundary,
                 const std::vector<Index>& meshPoints, bool allOnBoundary, vtkPolyData* output) {
  SetPoints(select(imported.Whole.points, meshPoints), output);
  const std::vector<Index> running = select(RunningNumbers(blocks, imported), meshPoints);
  PassArrays(blocks, vtkDataObject::POINT, running, output);
  // Ids that the mesh carries are matched by value, so they must stay as they are.
  MeshIndex index(imported.Whole, imported.Share, boundary, imported.Numbers, imported.Facts);
  if (const IdTable* carried = index.Ids(blocks, "vtkOriginalPointIds");
      !carried || !carried->IsGlobal()) {
    AddOurs(ArrayOf("vtkOriginalPointIds", std::vector<vtkIdType>(running.begin(), running.end()),
                    VTK_ID_TYPE),
            output->GetPointData());
  }
  MakeWayFor(KeyArrayName, output->GetPointData());
  if (imported.Facts.pieces == 1 || !allOnBoundary) return;
  std::vector<PointKey> keys;
  keys.reserve(meshPoints.size());
  for (const Index point : meshPoints) keys.push_back(imported.Share.key(point));
  AddKeys(keys, output);
}

}  // namespace

std::vector<Index> WritePatches(const Blocks& blocks, const ImportedMesh& imported,
                                const Boundary& boundary, const std::vector<Index>& chosen,
                                vtkPolyData* output) {
  Communicator* ranks = imported.Share.ranks();
  const std::vector<Index> running = RunningNumbers(blocks, imported);
  std::vector<Index> shown, points, places(running.size(), kNone),
      numbers(boundary.points.size(), kNone);
  for (Index k = 0; k < count(chosen); ++k) {
    if (running[chosen[k]] == kNone) continue;
    places[chosen[k]] = count(points);
    points.push_back(chosen[k]);
    shown.push_back(k);
  }
  Index onBoundary = 0;
  for (Index k = 0; k < count(numbers); ++k) {
    if (boundary.mesh_points[k] != kNone) numbers[k] = places[boundary.mesh_points[k]];
    onBoundary += numbers[k] != kNone;
  }
  // A point that is on no whole facet is drawn as a vertex.
  Flags drawn(points.size(), 0);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Span<Index> nodes = boundary.nodes[facet];
    if (!AllNumbered(nodes, numbers)) continue;
    for (const Index node : nodes) drawn[numbers[node]] = 1;
  }
  CellList cells;
  for (Index k = 0; k < count(points); ++k) {
    if (!drawn[k]) cells.Add(VTK_VERTEX, {&k, 1}, kNone);
  }
  AddOwnFacets(boundary, numbers, own_orientation(imported.Whole, imported.Share), cells);
  WritePoints(blocks, imported, boundary, points, OnEveryRank(ranks, onBoundary == count(points)),
              output);
  DropNormals(output->GetPointData());
  cells.SetOn(output);
  return shown;
}

Json::Value WriteBoundary(const Blocks& blocks, const ImportedMesh& imported, double featureAngle,
                          vtkPolyData* output) {
  report_progress("Finding the boundary", 0.3);
  const Boundary boundary = find_boundary(imported.Whole, imported.Share);
  const Patches patches = find_patches(boundary, featureAngle);
  std::vector<Index> bodies;
  const Index bodyCount = LabelBodies(patches, bodies);

  const std::vector<Index> own = OwnPoints(boundary);
  std::vector<Index> numbers(boundary.points.size(), kNone);
  for (Index i = 0; i < count(own); ++i) numbers[own[i]] = i;
  CellList cells;
  AddOwnFacets(boundary, numbers, own_orientation(imported.Whole, imported.Share), cells);
  WritePoints(blocks, imported, boundary, select(boundary.mesh_points, own), true, output);
  cells.SetOn(output);
  PassArrays(blocks, vtkDataObject::CELL,
             select(imported.Numbers.Sources, select(boundary.cells, cells.GetOrigins())), output);
  const std::vector<Index> patchOfCell = select(patches.of_facet, cells.GetOrigins());
  AddOurs(ArrayOf("PatchId", patchOfCell), output->GetCellData());
  AddOurs(ArrayOf("BodyId", select(bodies, patchOfCell)), output->GetCellData());
  output->GetCellData()->SetActiveScalars("PatchId");

  Json::Value figures;
  figures["points"] = count(boundary.points);
  figures["facets"] = boundary.facet_count();
  figures["patches"] = patches.count;
  figures["bodies"] = bodyCount;
  return figures;
}

}  // namespace rbfmesh::filters
