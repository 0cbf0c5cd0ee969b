#include "Filters/Import/Joining.h"

#include <vtkPointData.h>

#include <unordered_set>

#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Import/MeshEditing.h"
#include "Filters/Job/Job.h"
#include "Formats/mesh/seams.h"

namespace rbfmesh::filters {
namespace {

/// For each block, whether it is known to be one piece of a larger mesh: it has ghost cells, and
/// none lies on a cell of its own, as some would if neighbouring pieces had been appended.
Flags LonePieces(const Blocks& blocks, const RawMesh& raw, const formats::Places& places) {
  const auto blockOf = [&](Index cell) { return BlockOf(blocks.CellStarts(), raw.Sources[cell]); };
  const auto name = [&](Index cell) {
    return HashOfSet(raw.Cells.cells[cell], [&](Index p) { return places[p]; }) + blockOf(cell);
  };
  Flags lone(blocks.Count(), 0);
  Flags nearGhost(places.size(), 0);
  std::unordered_set<std::uint64_t> ghosts;
  for (Index cell = 0; cell < raw.Cells.cell_count(); ++cell) {
    if (!raw.Ghosts[cell]) continue;
    lone[blockOf(cell)] = 1;
    ghosts.insert(name(cell));
    for (const Index point : raw.Cells.cells[cell]) nearGhost[places[point]] = 1;
  }
  for (Index cell = 0; cell < raw.Cells.cell_count() && !ghosts.empty(); ++cell) {
    if (!raw.Ghosts[cell] && nearGhost[places[raw.Cells.cells[cell][0]]] &&
        ghosts.count(name(cell)) > 0)
      lone[blockOf(cell)] = 0;
  }
  return lone;
}

/// For each point, whether its block may have another at the same place that is a different point.
/// A ghost mark may only mean that another rank owns the point. So it does in a `lone` piece, and a
/// global id overrules it anywhere.
Flags DistinctPoints(const Blocks& blocks, const std::vector<std::int64_t>& globalIds,
                     const Flags& lone, Flags used) {
  for (int b = 0; b < blocks.Count(); ++b) {
    vtkDataSet* data = blocks[b].Data;
    const bool structured = IsStructured(data);
    const unsigned char* marks =
        lone[b] ? nullptr : GhostMarks(data->GetPointData(), data->GetNumberOfPoints());
    for (Index i = 0; (structured || marks) && i < data->GetNumberOfPoints(); ++i) {
      const Index point = blocks.PointStarts()[b] + i;
      const bool named = !globalIds.empty() && globalIds[point] != NoId;
      if (structured || (!named && (marks[i] & vtkDataSetAttributes::DUPLICATEPOINT)))
        used[point] = 0;
    }
  }
  return used;
}

/// The used points, and those of ghost cells that a global id names.
Flags KnownPoints(const Mesh& mesh, const std::vector<std::int64_t>& globalIds, Flags used) {
  if (globalIds.empty()) return used;
  for (const Index point : mesh.cells.values) used[point] |= globalIds[point] != NoId;
  return used;
}

/// Joins the points of rims, and unused points, that differ by rounding only.
void JoinNearPoints(const Mesh& mesh, const Flags& used, DisjointSets& places) {
  const double reach = formats::reach_of(mesh.points);
  const formats::Rim rim = formats::find_rim(mesh, reach);
  const formats::PointLocator locator(select(mesh.points, rim.points));
  formats::join_rim(mesh, rim, locator, places);
  Flags taken(used.size(), 0);
  for (Index point = 0; point < mesh.point_count(); ++point)
    taken[places.find(point)] |= used[point];
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (taken[places.find(point)]) continue;
    check_cancelled();
    for (const auto& hit : locator.nearest(mesh.points[point], 1)) {
      if (hit.distance <= rim.tolerances[hit.point]) places.join(point, rim.points[hit.point]);
    }
  }
}

/// For each point, a number for its place. `first` is from formats::first_at_same_place().
formats::Places FindPlaces(const Mesh& mesh, const std::vector<Index>& first, const Flags& used,
                           bool hasSeams) {
  DisjointSets sets(mesh.point_count());
  for (Index point = 0; point < mesh.point_count(); ++point) sets.join(point, first[point]);
  if (hasSeams) JoinNearPoints(mesh, used, sets);
  return formats::places_of(sets, mesh.point_count());
}

/// For each point, a part within which points that coincide stay apart. Readers append a file's
/// pieces to one block without merging them, so the parts are what cells connect. But they are the
/// blocks if global ids tell points apart, or if a baffle may cut a block in two. Collective.
std::vector<Index> FindParts(const Blocks& blocks, const RawMesh& raw, bool hasGlobalIds,
                             const formats::Places& places, const Flags& distinct,
                             Communicator* ranks) {
  const Mesh& mesh = raw.Cells;
  DisjointSets connected(mesh.point_count());
  Flags hasCells(blocks.Count(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    hasCells[BlockOf(blocks.CellStarts(), raw.Sources[cell])] = 1;
    for (const Index point : mesh.cells[cell]) connected.join(mesh.cells[cell][0], point);
  }
  std::vector<Index> parts;
  connected.label(parts);
  const Flags doubled = formats::find_baffles(parts, places, distinct);
  const bool hasBaffles = OnAnyRank(ranks, std::count(doubled.begin(), doubled.end(), 1) > 0);
  const bool isSplit = CountOver(ranks, std::count(hasCells.begin(), hasCells.end(), 1)) > 1;
  if (!hasGlobalIds && !(hasBaffles && isSplit)) return parts;
  for (Index point = 0; point < count(parts); ++point)
    parts[point] = BlockOf(blocks.PointStarts(), point);
  return parts;
}

std::vector<Index> Merge(DisjointSets& same, const Flags& used, Mesh& mesh) {
  std::vector<Index> labels;
  Points points(same.label(labels));
  // A joined point lies where the first that a cell uses does, not where a patch has its copy.
  for (const int pass : {0, 1}) {
    for (Index point = mesh.point_count() - 1; point >= 0; --point) {
      if (used[point] == pass) points[labels[point]] = mesh.points[point];
    }
  }
  mesh.points = std::move(points);
  for (Index& point : mesh.cells.values) point = labels[point];
  for (Index& point : mesh.faces.values) point = labels[point];
  return labels;
}

}  // namespace

std::vector<Index> JoinPoints(const Blocks& blocks, const std::vector<std::int64_t>& globalIds,
                              RawMesh& raw, Communicator* ranks) {
  Mesh& mesh = raw.Cells;
  const bool hasSeams = blocks.Count() > 1 || (blocks.Count() == 1 && IsStructured(blocks[0].Data));
  std::vector<Index> first = formats::first_at_same_place(mesh.points);
  bool repeats = false;
  for (Index point = 0; point < count(first); ++point) repeats |= first[point] != point;
  if (!OnAnyRank(ranks, hasSeams || repeats)) return first;
  const Flags used = UsedPoints(mesh, raw.Ghosts);
  const Flags known = KnownPoints(mesh, globalIds, used);
  const formats::Places places = FindPlaces(mesh, first, used, hasSeams);
  const Flags distinct = DistinctPoints(blocks, globalIds, LonePieces(blocks, raw, places), known);
  const std::vector<Index> parts =
      FindParts(blocks, raw, !globalIds.empty(), places, distinct, ranks);
  DisjointSets same =
      formats::join_parts({mesh, raw.Ghosts, places, parts, known, distinct, globalIds});
  return Merge(same, used, mesh);
}

}  // namespace rbfmesh::filters
