#include "Jobs/inputs/targets.h"

#include "Core/support/select.h"
#include "Formats/formats.h"
#include "Formats/io/input_file.h"
#include "Formats/mesh/joining.h"
#include "Formats/mesh/numbering.h"
#include "Formats/mesh/rim.h"
#include "Jobs/given_places.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

/// For each of the file's points.
Flags outer_points(const SolverMesh& mesh) {
  const Joining joining(mesh);
  Flags flags(joining.firsts().size(), 0);
  for (const Index point : find_boundary(joining.joined_mesh()).mesh_points) flags[point] = 1;
  return select(flags, joining.of_point());
}

std::string name_row(const BoundaryTable& table, std::size_t row) {
  return table.lines.empty() ? "" : text("line ", table.lines[row], ": ");
}

/// The points that a column of ids names, or what is wrong with it.
struct Reading {
  std::vector<Index> points;
  std::string fault;
};

Reading as_node_numbers(const SolverMesh& mesh, const BoundaryTable& table) {
  Numbering numbering;
  Flags repeated(mesh.points().size(), 0);
  for (Index point = 0; point < count(repeated); ++point) {
    const Index old = numbering.set(mesh.node_numbers[point], point);
    repeated[point] =
        old != kNone && (repeated[old] || mesh.first_copy(old) != mesh.first_copy(point));
  }
  Reading reading;
  for (const std::int64_t number : table.ids) {
    const Index point = numbering.find(number);
    if (point == kNone || repeated[point]) {
      return {
          {},
          text(name_row(table, reading.points.size()),
               point == kNone ? "the mesh has no node " : "several zones or instances have a node ",
               number, point == kNone ? "" : ": give a column index, or x,y,z,dx,dy,dz")};
    }
    reading.points.push_back(point);
  }
  return reading;
}

Reading as_indices(const BoundaryTable& table, Index size) {
  Reading reading;
  for (const std::int64_t index : table.ids) {
    if (index >= size) {
      return {{},
              text(name_row(table, reading.points.size()), "the index ", index,
                   " is out of range: the mesh's points go from 0 to ", size - 1)};
    }
    reading.points.push_back(static_cast<Index>(index));
  }
  return reading;
}

/// Whether a column "id" makes sense as indices alone.
bool only_indices_fit(const SolverMesh& mesh, const Reading& numbers, const Reading& indices) {
  if (!indices.fault.empty() || numbers.points == indices.points) return false;
  const Flags outer = outer_points(mesh);
  const auto is_outer = [&](const Reading& reading) {
    return reading.fault.empty() && std::all_of(reading.points.begin(), reading.points.end(),
                                                [&](Index p) { return outer[p]; });
  };
  return is_outer(indices) && !is_outer(numbers);
}

MatchedTargets by_ids(const SolverMesh& mesh, const BoundaryTable& table) {
  Reading reading = as_indices(table, count(mesh.points()));
  const char* description = "by their indices from 0";
  if (table.id_column == IdColumn::PointId) {
    const std::vector<Index> firsts = Joining(mesh).firsts();
    reading = as_indices(table, count(firsts));
    reading.points = select(firsts, reading.points);
  } else if (table.id_column != IdColumn::Index) {
    Reading numbers = as_node_numbers(mesh, table);
    if (table.id_column == IdColumn::Node || !only_indices_fit(mesh, numbers, reading)) {
      reading = std::move(numbers);
      description = "by the file's node numbers";
    }
  }
  if (!reading.fault.empty()) refuse(table.path, reading.fault + '.');
  Targets targets{reading.points, table.positions};
  for (std::size_t row = 0; row < table.displacements.size(); ++row)
    targets.positions.push_back(mesh.points()[reading.points[row]] + table.displacements[row]);
  return {targets, "ids", description};
}

MatchedTargets by_displacement(const SolverMesh& mesh, const BoundaryTable& table) {
  const Flags flags = outer_points(mesh);
  std::vector<Index> outer;
  for (Index point = 0; point < count(flags); ++point) {
    if (flags[point] && mesh.first_copy(point) == point) outer.push_back(point);
  }
  const std::vector<Index> all = Joining(mesh).firsts();
  const PointLocator near_outer(select(mesh.points(), outer)), near_any(select(mesh.points(), all));
  const double tolerance = 10 * rounding_at(reach_of(mesh.points()));
  Targets targets;
  for (std::size_t row = 0; row < table.positions.size(); ++row) {
    const Vec3& position = table.positions[row];
    // A wall point that has been rounded may be nearer to the first layer than to the wall.
    const auto exact = near_any.nearest(position, 1), on_wall = near_outer.nearest(position, 1);
    const bool is_wall = !on_wall.empty() && on_wall[0].distance <= tolerance &&
                         exact[0].distance > 1e-9 * tolerance;
    const std::vector<Index> hits =
        points_at(is_wall ? near_outer : near_any, position, tolerance, true).points;
    if (hits.empty()) {
      refuse(table.path,
             text(name_row(table, row), place(position), " does not single out a point ",
                  "of the mesh. Give the places before the motion, with all their digits."));
    }
    for (const Index hit : hits) {
      targets.ids.push_back((is_wall ? outer : all)[hit]);
      targets.positions.push_back(mesh.points()[targets.ids.back()] + table.displacements[row]);
    }
  }
  return {targets, "displacement", "by their places before the motion"};
}

MatchedTargets by_order(const SolverMesh& mesh, const BoundaryTable& table) {
  if (table.positions.size() != mesh.points().size()) {
    refuse(table.path,
           text("there are ", table.positions.size(), " rows for the mesh's ", mesh.points().size(),
                " points. Add a column id, or the columns dx,dy,dz."));
  }
  Targets targets;
  const Flags outer = outer_points(mesh);
  for (Index point = 0; point < count(outer); ++point) {
    if (!outer[point]) continue;
    targets.ids.push_back(point);
    targets.positions.push_back(table.positions[point]);
  }
  return {targets, "point order", "by their order, as there are as many as in the mesh"};
}

}  // namespace

MatchedTargets match_table(const SolverMesh& mesh, BoundaryTable table) {
  table.complete_z(mesh.points());
  if (!table.ids.empty()) return by_ids(mesh, table);
  return table.displacements.empty() ? by_order(mesh, table) : by_displacement(mesh, table);
}

MatchedTargets read_targets(const SolverMesh& mesh, const fs::path& path) {
  if (is_table_name(path)) return match_table(mesh, read_boundary_table(path, true));
  const SolverMesh moved = read_mesh(path);
  BoundaryTable table{path, IdColumn::Node, true, moved.node_numbers, moved.points(), {}, {}};
  if (moved.points().size() != mesh.points().size()) return by_ids(mesh, table);
  if (moved.node_numbers == mesh.node_numbers || moved.format != mesh.format)
    return by_order(mesh, table);
  // The same nodes in another order.
  const Reading reading = as_node_numbers(mesh, table);
  if (!reading.fault.empty()) refuse(path, reading.fault + '.');
  for (Index k = 0; k < count(reading.points); ++k)
    table.positions[reading.points[k]] = moved.points()[k];
  return by_order(mesh, table);
}

}  // namespace rbfmesh::jobs
