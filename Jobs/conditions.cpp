#include "Jobs/conditions.h"

#include <algorithm>
#include <set>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Formats/io/words.h"
#include "Formats/mesh/periodic.h"
#include "Formats/mesh/rim.h"
#include "Jobs/patch_names.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

/// The facets that are one of `faces`, or part of one, as when a reader has cut up polyhedra.
std::vector<Index> facets_in(const Boundary& boundary, const Lists& facets_of_corner,
                             const Lists& faces, const std::vector<Index>& places) {
  std::vector<Index> facets, face;
  for (Index k = 0; k < faces.size(); ++k) {
    face.clear();
    for (const Index point : faces[k]) face.push_back(places[point]);
    const auto is_in = [&](Index corner) {
      return std::count(face.begin(), face.end(), corner) > 0;
    };
    for (const Index corner : face) {
      for (const Index facet : corner != kNone ? facets_of_corner[corner] : Span<Index>()) {
        const Span<Index> corners = boundary.corners[facet];
        if (corners[0] == corner && std::all_of(corners.begin(), corners.end(), is_in))
          facets.push_back(facet);
      }
    }
  }
  std::sort(facets.begin(), facets.end());
  facets.erase(std::unique(facets.begin(), facets.end()), facets.end());
  return facets;
}

PeriodicSides sides_of(const PeriodicPair& pair, const Boundary& boundary,
                       const std::vector<Index>& places, const std::vector<NamedPatch>& patches) {
  const bool is_named = !pair.first.empty() && !pair.second.empty();
  PeriodicSides sides{is_named ? quote_all({pair.first, pair.second}) : ""};
  for (const auto& [point, image] : pair.points) {
    if (places[point] != kNone && places[image] != kNone)
      sides.points.emplace_back(places[point], places[image]);
  }
  // A filter may have turned the mesh since it was read.
  Eigen::Affine3d transform = pair.transform;
  const double tolerance = 100 * rounding_at(reach_of(boundary.points));
  const auto is_off = [&](const auto& p) {
    return (transform * boundary.points[p.first] - boundary.points[p.second]).norm() > tolerance;
  };
  if (std::any_of(sides.points.begin(), sides.points.end(), is_off))
    transform = fit_transform(boundary.points, sides.points);
  sides.rotation = transform.linear();
  sides.translation = transform.translation();
  for (const NamedPatch& patch : patches) {
    if (pair.points.empty() && patch.name == printable(pair.first)) sides.first = patch.facets;
    if (pair.points.empty() && patch.name == printable(pair.second)) sides.second = patch.facets;
  }
  return sides;
}

}  // namespace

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

BoundaryConditions conditions_of(const SolverMesh& file, const Boundary& boundary,
                                 const std::vector<Index>& places) {
  BoundaryConditions conditions;
  const Lists facets_of_corner = transpose(boundary.corners, count(boundary.points));
  for (const Patch& patch : file.patches) {
    const bool slides = patch.type == PatchType::Symmetry || patch.type == PatchType::Empty ||
                        patch.type == PatchType::Wedge;
    NamedPatch named{printable(patch.name),
                     facets_in(boundary, facets_of_corner, patch.faces, places), std::nullopt,
                     slides, patch.type == PatchType::Wall};
    if (!named.facets.empty()) conditions.patches.push_back(std::move(named));
  }
  for (const PeriodicPair& pair : file.periodic)
    conditions.periodic.push_back(sides_of(pair, boundary, places, conditions.patches));
  return conditions;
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
  BoundaryConditions conditions = std::move(asked);
  conditions.patches = declared.patches;
  conditions.periodic = declared.periodic;
  std::vector<std::string> names;
  names.reserve(conditions.patches.size());
  for (const NamedPatch& patch : conditions.patches) names.push_back(patch.name);
  for (const auto& [name, role] : roles) {
    const std::optional<Index> found = find_name(names, name);
    NamedPatch patch =
        found ? conditions.patches[*found] : NamedPatch{printable(name), facets_of(name)};
    if (patch.facets.empty()) {
      throw InvalidInput(text("The patch ", quote(name),
                              " has no face on the boundary, so it takes no role. ",
                              "To hold its points, give them as targets."));
    }
    patch.role = role;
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

std::vector<Index> smooth_patch_facets(const Patches& smooth, const std::string& name,
                                       const std::vector<std::string>& names) {
  const std::optional<Index> id = as_patch_id(name, smooth.count);
  if (!id) refuse_patch(name, names, smooth.count);
  std::vector<Index> facets;
  for (Index facet = 0; facet < count(smooth.of_facet); ++facet) {
    if (smooth.of_facet[facet] == *id) facets.push_back(facet);
  }
  return facets;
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
  figures["patches"] = Json::arrayValue;
  for (const PatchDecision& decision : result.decisions) {
    Json::Value row;
    row["name"] = decision.name;
    row["role"] = role_name(decision.role);
    row["reason"] = decision.reason;
    row["facets"] = Json::Int64{decision.facets};
    figures["patches"].append(row);
  }
}

}  // namespace rbfmesh::jobs
