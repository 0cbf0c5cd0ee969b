// What the user asks of the boundary, in Core's terms.
#pragma once

#include <json/value.h>

#include <functional>

#include "Core/adapt_result.h"
#include "Jobs/declared_conditions.h"

namespace rbfmesh::jobs {

using PatchRoles = std::vector<std::pair<std::string, PatchRole>>;

/// From a flat list: patch, role, patch, role. Throws InvalidInput.
PatchRoles parse_patch_roles(const std::vector<std::string>& list);

/// The facets whose corners are all `chosen`, which has an entry for each point of the boundary.
std::vector<Index> facets_among(const Boundary& boundary, const Flags& chosen);

/// What the user has `asked`, with all that the file has `declared`, and the
/// roles. `facets_of` is asked for each patch that the file does not name so. Throws InvalidInput
/// for one with no facets.
BoundaryConditions asked_conditions(
    const BoundaryConditions& declared, BoundaryConditions asked, const PatchRoles& roles,
    const std::function<std::vector<Index>(const std::string&)>& facets_of);

/// The facets of all the `patches`, once each. Throws InvalidInput if there are none, or one has
/// none.
std::vector<Index> wall_facets(
    const std::vector<std::string>& patches,
    const std::function<std::vector<Index>(const std::string&)>& facets_of);

/// For each cell of the file, its label, with one more for each of the `regions`. `labels` may be
/// empty, and so is the result if both are. Throws InvalidInput.
std::vector<std::int64_t> rigid_labels(const SolverMesh& file, std::vector<std::int64_t> labels,
                                       const std::vector<std::string>& regions);

/// Sets the keys "roles", "patches", "shell_faces", "interfaces" and "ties". Collective.
void report_roles(const AdaptResult& result, const Mesh& mesh, const Partition& partition,
                  Json::Value& figures);

}  // namespace rbfmesh::jobs
