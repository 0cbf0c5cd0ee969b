#include "Jobs/conditions.h"

#include <algorithm>
#include <set>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Formats/io/words.h"
#include "Jobs/patch_names.h"
#include "Jobs/report/report.h"

namespace rbfmesh::jobs {

using namespace formats;

PatchRoles parse_patch_roles(const std::vector<std::string>& list) {
  if (list.size() % 2 != 0) {
    throw InvalidInput(text("PatchRoles ends with ", quote(list.back()),
                            ", which has no role. Give a patch, then its role, and so on."));
  }
  const std::vector<std::string> names{"Fixed", "Slide", "Follow"};
  PatchRoles roles;
  for (std::size_t k = 0; k < list.size(); k += 2) {
    if (list[k].empty() && list[k + 1].empty()) continue;  // a blank row of the panel's table
    const std::optional<Index> role = find_name(names, std::string(trim(list[k + 1])));
    if (!role) {
      throw InvalidInput(text("PatchRoles gives the patch ", quote(list[k]), " the role ",
                              quote(list[k + 1]), ". Give it one of ", quote_all(names), '.'));
    }
    roles.emplace_back(list[k], static_cast<PatchRole>(*role));
  }
  return roles;
}

std::vector<Index> facets_among(const Boundary& boundary, const Flags& chosen) {
  std::vector<Index> facets;
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Span<Index> corners = boundary.corners[facet];
    if (std::all_of(corners.begin(), corners.end(), [&](Index point) { return chosen[point]; }))
      facets.push_back(facet);
  }
  return facets;
}

BoundaryConditions asked_conditions(
    const BoundaryConditions& declared, BoundaryConditions asked, const PatchRoles& roles,
    const std::function<std::vector<Index>(const std::string&)>& facets_of) {
  BoundaryConditions conditions = declared;
  conditions.periodicity = asked.periodicity;
  conditions.rigid_cells = std::move(asked.rigid_cells);
  std::vector<std::string> names;
  names.reserve(conditions.patches.size());
  for (const NamedPatch& patch : conditions.patches) names.push_back(patch.name);
  conditions.patches.insert(conditions.patches.end(), asked.patches.begin(), asked.patches.end());
  for (const auto& [name, role] : roles) {
    const std::optional<Index> found = find_name(names, name);
    if (!found && name == "interfaces") {
      conditions.interface_role = role;
      continue;
    }
    NamedPatch patch =
        found ? conditions.patches[*found] : NamedPatch{printable(name), facets_of(name)};
    if (patch.facets.empty()) {
      throw InvalidInput(text("The patch ", quote(name),
                              " has no face on the boundary, so it takes no role. ",
                              "To hold its points, give them as targets."));
    }
    patch.role = role;
    patch.is_alias = false;
    conditions.patches.push_back(std::move(patch));
  }
  return conditions;
}

std::vector<Index> wall_facets(
    const std::vector<std::string>& patches,
    const std::function<std::vector<Index>(const std::string&)>& facets_of) {
  if (patches.empty())
    throw InvalidInput("No patch is given. Name the wall whose layers are to change.");
  std::set<Index> all;
  for (const std::string& name : patches) {
    const std::vector<Index> facets = facets_of(name);
    if (facets.empty())
      throw InvalidInput(text("The patch ", formats::quote(name), " has no face on the boundary."));
    all.insert(facets.begin(), facets.end());
  }
  return {all.begin(), all.end()};
}

std::vector<std::int64_t> rigid_labels(const SolverMesh& file, std::vector<std::int64_t> labels,
                                       const std::vector<std::string>& regions) {
  const Index cells = file.mesh.cell_count();
  if (!labels.empty() && count(labels) != cells)
    throw InvalidInput(text("Rigid Cells has ", labels.size(), " labels for ", cells,
                            " cells. Give one for each."));
  std::vector<std::string> names;
  names.reserve(file.regions.size());
  for (const Region& region : file.regions) names.push_back(region.name);
  for (const std::string& name : regions) {
    const std::optional<Index> found = find_name(names, name);
    if (!found) {
      throw InvalidInput(
          text("Rigid Cells names the region ", quote(name), ", which the mesh lacks. ",
               names.empty() ? "It has none." : text("Give some of ", quote_all(names), '.')));
    }
    labels.resize(cells, 0);
    for (const Index cell : file.regions[*found].cells) labels[cell] = *found + 1;
  }
  return labels;
}

void report_roles(const AdaptResult& result, const Mesh& mesh, const Partition& partition,
                  Json::Value& figures) {
  // A free point of no cell is not counted: it may be a copy that came with a ghost cell.
  Flags used(mesh.point_count(), 0);
  for (const Index point : mesh.cells.values) used[point] = 1;
  std::vector<double> counts(kPointRoles, 0);
  for (Index point = 0; point < count(result.roles); ++point) {
    const PointRole role = result.roles[point];
    if (partition.owns_point(point) && (used[point] || role != PointRole::Free))
      ++counts[static_cast<int>(role)];
  }
  partition.sum(counts);
  for (int role = 0; role < kPointRoles; ++role)
    figures["roles"][role_name(static_cast<PointRole>(role))] =
        static_cast<Json::Int64>(counts[role]);
  constexpr std::array kLists{"patches", "shell_faces", "interfaces", "ties"};
  for (const char* list : kLists) figures[list] = Json::arrayValue;
  for (const PatchDecision& decision : result.decisions) {
    Json::Value row;
    row["name"] = decision.name;
    row["role"] = role_name(decision.role);
    row["reason"] = decision.reason;
    row[decision.kind == PatchDecision::Kind::Tie ? "points" : "facets"] =
        Json::Int64{decision.facets};
    if (!decision.surface.empty()) row["surface"] = decision.surface;
    row["deviation"] = decision.deviation;
    if (decision.deviation > 0) row["place"] = coordinates_of(decision.place);
    figures[kLists.at(static_cast<std::size_t>(decision.kind))].append(row);
  }
}

}  // namespace rbfmesh::jobs
