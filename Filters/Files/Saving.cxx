#include "Filters/Files/Saving.h"

#include "Filters/Data/CellReader.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Files/SourceCriterion.h"
#include "Filters/Import/ImportedMesh.h"
#include "Filters/Import/MeshEditing.h"
#include "Formats/formats.h"
#include "Formats/io/input_file.h"
#include "Formats/io/transaction.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/joining.h"
#include "Jobs/file_jobs.h"
#include "Jobs/saving.h"

namespace rbfmesh::filters {
namespace {

using formats::SolverMesh;

/// The most nodes that an edge of a cell has, less one. Collective.
int OrderOf(const Blocks& mesh, Communicator* ranks) {
  int order = 1;
  std::vector<Index> points;
  for (int b = 0; b < mesh.Count(); ++b) {
    const CellReader reader(mesh, b);
    CellKind last{-1, 0, {}};
    for (Index cell = 0; cell < reader.Count(); ++cell) {
      if (cell % 65536 == 0) check_cancelled();
      if (reader.Type(cell) == last.Type && !IsOfAnyOrder(last.Type)) continue;
      reader.ReadPoints(cell, points);
      const CellKind kind = reader.Kind(cell, count(points));
      if (kind == last || DimensionOfType((last = kind).Type) < 2) continue;
      order = std::max(order, reader.RequireElement(cell, kind)->degree()[0]);
    }
  }
  return static_cast<int>(MaxOver(ranks, order));
}

int OrderOf(const SolverMesh& file) {
  int order = 1;
  for (const Mesh* cells : {&file.mesh, &file.shells}) {
    for (const Element::Pointer& element : cells->elements)
      order = std::max(order, element->degree()[0]);
  }
  return order;
}

Points MovedPoints(const SolverMesh& file, const std::vector<PointTrace>& traces,
                   const std::vector<Index>& places, const std::string& path) {
  const Flags used = UsedPoints(file.mesh);
  Points points = file.points();
  std::int64_t missing = 0;
  for (Index point = 0; point < count(points); ++point) {
    if (places[point] == kNone) {
      missing += used[point];
      continue;
    }
    // The digits that another reader has dropped are kept.
    const PointTrace& trace = traces[places[point]];
    const Vec3& rest = file.points()[file.first_copy(point)];
    const bool exact = trace.Id != NoId || trace.Rest == rest;
    const Vec3 moved = exact ? trace.Position : Vec3(rest + (trace.Position - trace.Rest));
    if (moved != rest) points[point] = moved;
  }
  if (missing == 0) return points;
  formats::cannot_write(
      path, text("the input lacks ", missing, " of the points of ", formats::name_of(file.path),
                 ". Save the whole mesh, with all its blocks, or open the file with "
                 "Solver Mesh Reader."));
}

/// Gives `mesh` the names of `file`. `points` has the mesh's point for each of the file's, or
/// kNone.
void CarryNames(const SolverMesh& file, const std::vector<Index>& points, SolverMesh& mesh) {
  const auto isThere = [&](Index point) { return points[point] != kNone; };
  for (const formats::Patch& from : file.patches) {
    formats::Patch patch{from.name, from.type, from.number, {}, {}};
    for (const Index point : from.points) {
      if (isThere(point)) patch.points.push_back(points[point]);
    }
    for (Index face = 0; face < from.faces.size(); ++face) {
      if (!std::all_of(from.faces[face].begin(), from.faces[face].end(), isThere)) continue;
      for (const Index point : from.faces[face]) patch.faces.values.push_back(points[point]);
      patch.faces.offsets.push_back(count(patch.faces.values));
    }
    formats::make_set(patch.points);
    mesh.patches.push_back(std::move(patch));
  }
  for (const formats::PeriodicPair& from : file.periodic) {
    mesh.periodic.push_back({from.first, from.second, from.transform, {}});
    for (const auto& [a, b] : from.points) {
      if (isThere(a) && isThere(b)) mesh.periodic.back().points.emplace_back(points[a], points[b]);
    }
  }
  // Curving keeps the cells in their order, with their corners first.
  bool sameCells = mesh.mesh.cell_count() == file.mesh.cell_count();
  for (Index cell = 0; sameCells && cell < file.mesh.cell_count(); ++cell) {
    const Span<Index> nodes = mesh.mesh.cells[cell];
    sameCells = std::count(nodes.begin(), nodes.end(), points[file.mesh.cells[cell][0]]) > 0;
  }
  if (sameCells) mesh.regions = file.regions;
}

Report SaveAsNewMesh(const Blocks& blocks, Origin& origin, const std::vector<PointTrace>& traces,
                     const std::string& path, Criterion criterion,
                     const formats::WriteOptions& options) {
  for (int b = 0; b < blocks.Count(); ++b) {
    const CellReader reader(blocks, b);
    for (Index cell = 0; cell < reader.Count(); ++cell) {
      if (IsBezier(reader.Type(cell)))
        reader.Refuse(cell,
                      "is a Bezier cell, which Gmsh does not have. Apply RBF Mesh Curving first.");
    }
  }
  ImportedMesh imported = Import(blocks, nullptr);
  SolverMesh mesh;
  mesh.mesh = std::move(imported.Whole);
  mesh.node_numbers.resize(mesh.points().size());
  if (origin.IsKnown()) {
    std::vector<Index> points = origin.Locate(traces);
    for (Index& point : points) point = point == kNone ? kNone : imported.Numbers.MeshPoints[point];
    CarryNames(origin.File(), points, mesh);
  }
  // It has no earlier state, so nothing is excused as having been there at rest.
  Report judged;
  jobs::check(mesh, {criterion}, judged);
  Report report = jobs::save(mesh, mesh.points(), path, {criterion}, options);
  if (judged.status == Outcome::Valid) return report;
  judged.warnings = report.warnings;
  judged.figures["written"] = report.figures["written"];
  return judged;
}

}  // namespace

Report SaveMesh(const Blocks& mesh, Origin& origin, const std::string& path,
                const formats::WriteOptions& options, Communicator* ranks) {
  if (CountOver(ranks, mesh.PointCount()) == 0)
    formats::cannot_write(path,
                          "the input has no points. See whether the filter before it has failed.");
  const int order = OrderOf(mesh, ranks);
  const Criterion earlier = EarlierCriterion(mesh, ranks),
                  criterion = order == 1 ? earlier : Criterion::Automatic;
  const bool isSpread = OnAnyRank(ranks, RankOf(ranks) > 0 && mesh.Count() > 0);
  std::vector<PointTrace> traces = origin.Traces();
  if (ranks) {
    ByRank<PointTrace> parcels(ranks->size());
    parcels[0].swap(traces);
    for (const auto& parcel : rbfmesh::exchange(*ranks, parcels))
      traces.insert(traces.end(), parcel.begin(), parcel.end());
  }
  if (RankOf(ranks) > 0) return FirstReport(ranks, {});

  const SolverMesh unknown;
  const SolverMesh& file = origin.IsKnown() ? origin.File() : unknown;
  const auto points = static_cast<std::int64_t>(formats::Joining(file).firsts().size());
  const bool hasNewPoints = std::any_of(traces.begin(), traces.end(),
                                        [&](const PointTrace& t) { return t.Id >= points; });
  const bool sameCells = origin.IsKnown() && order == OrderOf(file) && !hasNewPoints;
  jobs::require_writable_as(file, sameCells, path, options);
  if (sameCells)
    return FirstReport(
        ranks, jobs::save(file, MovedPoints(file, traces, origin.Locate(traces), path), path,
                          {criterion}, options));
  if (isSpread)
    formats::cannot_write(path,
                          "a new file is written from one rank. Apply Aggregate Dataset first.");
  return FirstReport(ranks, SaveAsNewMesh(mesh, origin, traces, path, criterion, options));
}

}  // namespace rbfmesh::filters
