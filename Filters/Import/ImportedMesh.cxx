#include "Filters/Import/ImportedMesh.h"

#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkPointSet.h>
#include <vtkRectilinearGrid.h>

#include <unordered_map>

#include "Core/support/select.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Import/Attachments.h"
#include "Filters/Import/CutPolyhedra.h"
#include "Filters/Import/Joining.h"
#include "Filters/Import/MeshEditing.h"
#include "Filters/Job/Job.h"
#include "Filters/Parallel/Distribute.h"
#include "Formats/mesh/point_locator.h"

namespace rbfmesh::filters {
namespace {

/// For each point of the mesh, whether several of the blocks' points are joined in it.
Flags JoinedPoints(const Numbering& numbers, Index points) {
  Flags seen(points, 0);
  Flags joined(points, 0);
  for (const Index point : numbers.MeshPoints) joined[point] = std::exchange(seen[point], 1);
  return joined;
}

/// Takes out the cells that repeat another, as a zone's cells or a block's ghost cells do, and in a
/// distributed job all ghost cells. In a serial job a ghost cell that copies none is an ordinary
/// one.
Copies RemoveCopies(const Blocks& blocks, const Numbering& numbers, bool distributed,
                    RawMesh& raw) {
  Mesh& mesh = raw.Cells;
  const bool hasGhosts = std::find(raw.Ghosts.begin(), raw.Ghosts.end(), 1) != raw.Ghosts.end();
  if (!hasGhosts && mesh.point_count() == blocks.PointCount()) return {};
  Flags suspect = JoinedPoints(numbers, mesh.point_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index point : mesh.cells[cell]) suspect[point] |= raw.Ghosts[cell];
  }
  Flags keep(mesh.cell_count(), 1);
  std::unordered_map<std::uint64_t, Index> seen;
  for (const int ghosts : {0, 1}) {
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      const Span<Index> nodes = mesh.cells[cell];
      if (raw.Ghosts[cell] != ghosts ||
          !std::all_of(nodes.begin(), nodes.end(), [&](Index p) { return suspect[p]; }))
        continue;
      const bool isNew = seen.try_emplace(HashOfSet(nodes, [](Index p) { return p; }), cell).second;
      keep[cell] = isNew && !(ghosts && distributed);
    }
    check_cancelled();
  }
  Copies copies;
  std::vector<Index> sources;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    (keep[cell] ? sources : copies.Sources).push_back(raw.Sources[cell]);
    if (!keep[cell]) copies.Cells.push_back(mesh.cells[cell]);
  }
  if (!copies.Sources.empty()) KeepCells(mesh, keep);
  raw.Sources = std::move(sources);
  return copies;
}

MeshFacts GatherFacts(const Blocks& blocks, const ImportedMesh& imported, int dimension,
                      Communicator* ranks) {
  const Mesh& mesh = imported.Whole;
  MeshFacts facts;
  facts.dimension = dimension;
  Flags given(mesh.point_count(), 0);
  for (const Index point : imported.Numbers.MeshPoints) given[point] = 1;
  imported.Numbers.PointLoans.ForEachBorrower([&](Index point) { given[point] = 0; });
  Eigen::AlignedBox3d box;
  for (Index point = 0; point < mesh.point_count(); ++point) {
    facts.points += given[point] && imported.Share.owns_point(point);
    box.extend(mesh.points[point]);
  }
  for (const auto& other : all_gather(ranks, std::vector{box})) box.extend(other);
  facts.size = box.diagonal().stableNorm();
  facts.points = CountOver(ranks, facts.points);
  facts.cells = CountOver(ranks, count(imported.Numbers.Sources));
  facts.blocks = static_cast<std::int64_t>(MaxOver(ranks, blocks.Count()));
  facts.pieces = static_cast<int>(CountOver(ranks, blocks.Count() > 0));
  facts.ranks = ranks ? ranks->size() : 1;
  return facts;
}

void AddCoordinates(vtkDataSet* data, Digest& digest) {
  if (auto* image = vtkImageData::SafeDownCast(data)) {
    digest.AddBytes(image->GetOrigin(), sizeof(Vec3)).AddBytes(image->GetSpacing(), sizeof(Vec3));
    digest.AddBytes(image->GetDirectionMatrix()->GetData(), 3 * sizeof(Vec3));
    for (const int bound : ExtentOf(image)) digest.Add(bound);
  } else if (auto* grid = vtkRectilinearGrid::SafeDownCast(data)) {
    digest.AddArray(grid->GetXCoordinates())
        .AddArray(grid->GetYCoordinates())
        .AddArray(grid->GetZCoordinates());
  } else if (auto* set = vtkPointSet::SafeDownCast(data); set && set->GetPoints()) {
    digest.AddArray(set->GetPoints()->GetData());
  }
}

}  // namespace

std::vector<std::int64_t> IdsOfMeshPoints(const std::vector<std::int64_t>& ids,
                                          const Numbering& numbers, Index points) {
  if (ids.empty()) return {};
  std::vector<std::int64_t> ofPoint(points, NoId);
  for (Index i = 0; i < count(ids); ++i) {
    std::int64_t& id = ofPoint[numbers.MeshPoints[i]];
    if (id != NoId && ids[i] != NoId && id != ids[i]) return {};
    if (id == NoId) id = ids[i];
  }
  return ofPoint;
}

Flags BlocksWithCells(const Blocks& blocks, const Numbering& numbers) {
  const std::vector<Index>& sources = numbers.Sources;
  Flags has(blocks.Count(), 0);
  for (int b = 0; b < blocks.Count(); ++b) {
    const auto first = std::lower_bound(sources.begin(), sources.end(), blocks.CellStarts()[b]);
    has[b] = first != sources.end() && *first < blocks.CellStarts()[b + 1];
  }
  return has;
}

ImportedMesh Import(const Blocks& blocks, Communicator* ranks, const std::vector<Index>& regions) {
  report_progress("Reading the mesh", 0);
  if (CountOver(ranks, blocks.PointCount()) == 0) {
    throw InvalidInput(
        "The mesh has no points. Choose an input that holds a volume or planar mesh.");
  }
  const int dimension = DimensionOf(blocks, ranks);
  RawMesh raw = ReadCells(blocks, std::max(dimension, 2));
  const std::vector<std::int64_t> ids = ReadIds(blocks, GlobalIdsName(blocks, ranks));
  ImportedMesh imported;
  imported.Numbers.MeshPoints = JoinPoints(blocks, ids, raw, ranks);
  const Copies copies = RemoveCopies(blocks, imported.Numbers, ranks != nullptr, raw);
  imported.Whole = std::move(raw.Cells);
  imported.Numbers.Sources = std::move(raw.Sources);
  if (!regions.empty()) imported.Whole.regions = select(regions, imported.Numbers.Sources);
  if (CountOver(ranks, imported.Whole.cell_count()) == 0) {
    throw InvalidInput(
        "The mesh has no 2D or 3D cells, other than blanked or ghost cells. Choose an input that "
        "holds a volume or planar mesh; if the filter has two inputs, they may be swapped.");
  }
  imported.Warnings = WarnOfCutPolyhedra(blocks, imported.Whole, ranks);
  if (ranks) {
    Distribute(imported, IdsOfMeshPoints(ids, imported.Numbers, imported.Whole.point_count()),
               copies, *ranks);
  } else {
    imported.Numbers.Twins = FindTwins(imported.Whole, copies, [](Index p) { return p; });
    imported.Numbers.CellLoans = Loans(imported.Numbers.Twins);
  }
  if (OnAnyRank(ranks, raw.HasLowerCells)) ReadAttachments(blocks, dimension, imported);
  imported.Facts = GatherFacts(blocks, imported, dimension, ranks);
  return imported;
}

std::uint64_t Fingerprint(const Blocks& blocks) {
  Digest digest;
  for (int b = 0; b < blocks.Count(); ++b) {
    vtkDataSet* data = blocks[b].Data;
    digest.Add(data->GetDataObjectType());
    AddCoordinates(data, digest);
    CellReader(blocks, b).AddTo(digest);
    digest.AddArray(data->GetPointData()->GetGlobalIds())
        .AddArray(data->GetPointData()->GetRationalWeights());
  }
  return digest.Value();
}

}  // namespace rbfmesh::filters
