#include "Filters/Import/Attachments.h"

#include <vtkCellType.h>

#include <map>

#include "Core/support/select.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Import/MeshEditing.h"
#include "Filters/Import/ReadCells.h"
#include "Formats/mesh/attachments.h"

namespace rbfmesh::filters {
namespace {

/// Adds the blocks' line elements, and their running numbers. A polyline is a drawing, and not one.
void ReadBeams(const Blocks& blocks, bool withGhosts, Lists& beams, std::vector<Index>& sources) {
  std::vector<Index> points;
  for (int b = 0; b < blocks.Count(); ++b) {
    const CellReader reader(blocks, b);
    for (Index cell = 0; cell < reader.Count(); ++cell) {
      const int type = reader.Type(cell);
      if (DimensionOfType(type) != 1 || type == VTK_POLY_LINE || reader.IsHidden(cell) ||
          (reader.IsGhost(cell) && !withGhosts))
        continue;
      reader.ReadPoints(cell, points);
      if (points.size() < 2) continue;
      for (Index& point : points) point += blocks.PointStarts()[b];
      beams.push_back(AlongLine(type, points));
      sources.push_back(blocks.CellStarts()[b] + cell);
    }
  }
}

/// Gives every rank the attachments of all. Returns the new place of each of this rank's.
std::vector<Index> Replicate(const Mesh& mesh, Communicator& ranks, Attachments& attachments) {
  struct Header {
    CellKind Kind;  // its type is 0 for a beam
    int Rank;
  };
  std::vector<Header> headers;
  Points nodes;
  const Mesh& shells = attachments.shells;
  std::vector<CellKind> kinds;
  for (const Element::Pointer& element : shells.elements) kinds.push_back(KindOf(element));
  std::vector<Index> sizes;
  for (Index k = 0; k < attachments.size(); ++k) {
    const bool isShell = k < shells.cell_count();
    const Span<Index> own = isShell ? shells.cells[k] : attachments.beams[k - shells.cell_count()];
    headers.push_back({isShell ? kinds[shells.kinds[k]] : CellKind(), ranks.rank()});
    sizes.push_back(count(own));
    for (const Index point : own) nodes.push_back(shells.points[point]);
  }
  headers = all_gather(&ranks, std::move(headers));
  sizes = all_gather(&ranks, std::move(sizes));
  nodes = all_gather(&ranks, std::move(nodes));

  Attachments all;
  std::map<std::array<double, 3>, Index> numbers;
  std::vector<Index> ownShells, ownBeams, cell;
  auto next = nodes.begin();
  for (Index k = 0; k < count(headers); ++k) {
    for (cell.clear(); count(cell) < sizes[k]; ++next) {
      const auto [entry, isNew] =
          numbers.try_emplace({next->x(), next->y(), next->z()}, all.shells.point_count());
      if (isNew) all.shells.points.push_back(*next);
      cell.push_back(entry->second);
    }
    const bool isShell = headers[k].Kind.Type != 0;
    if (headers[k].Rank == ranks.rank())
      (isShell ? ownShells : ownBeams)
          .push_back(isShell ? all.shells.cell_count() : all.beams.size());
    isShell ? all.shells.add_cell(ElementOf(headers[k].Kind), cell) : all.beams.push_back(cell);
  }
  for (const Index beam : ownBeams) ownShells.push_back(all.shells.cell_count() + beam);

  all.mesh_points.assign(all.shells.points.size(), kNone);
  const Flags used = UsedPoints(mesh);
  for (Index point = 0; point < mesh.point_count() && !numbers.empty(); ++point) {
    const Vec3& at = mesh.points[point];
    const auto entry = numbers.find({at.x(), at.y(), at.z()});
    if (entry != numbers.end() && (used[point] || all.mesh_points[entry->second] == kNone))
      all.mesh_points[entry->second] = point;
  }
  attachments = std::move(all);
  return ownShells;
}

}  // namespace

void ReadAttachments(const Blocks& blocks, int dimension, ImportedMesh& imported) {
  Communicator* ranks = imported.Share.ranks();
  RawMesh lower = dimension == 3 ? ReadCells(blocks, 2) : RawMesh();
  Mesh& shells = lower.Cells;
  std::vector<Index> sources;
  Flags keep(shells.cell_count());
  for (Index cell = 0; cell < shells.cell_count(); ++cell) {
    keep[cell] = !(ranks && lower.Ghosts[cell]);
    if (keep[cell]) sources.push_back(lower.Sources[cell]);
  }
  if (count(sources) < shells.cell_count()) KeepCells(shells, keep);
  Lists beams;
  ReadBeams(blocks, ranks == nullptr, beams, sources);
  Numbering& numbers = imported.Numbers;
  for (Lists* cells : {&shells.cells, &beams})
    cells->values = select(numbers.MeshPoints, cells->values);

  Flags borrowed(imported.Whole.point_count(), 0);
  numbers.PointLoans.ForEachBorrower([&](Index point) { borrowed[point] = 1; });
  formats::ChosenAttachments chosen =
      formats::choose_attachments(imported.Whole, shells, beams, borrowed);
  const std::vector<Index> places =
      ranks ? Replicate(imported.Whole, *ranks, chosen.attachments) : std::vector<Index>();
  for (Index k = 0; k < count(chosen.origins); ++k)
    numbers.Attached.emplace_back(sources[chosen.origins[k]], ranks ? places[k] : k);
  imported.Attached = std::move(chosen.attachments);
}

}  // namespace rbfmesh::filters
