// Finds patches by what a user calls them.
#pragma once

#include "Jobs/solver_mesh.h"

namespace rbfmesh::jobs {

/// The place in `names` of `wanted`, or else of the one name that differs in letter case alone.
std::optional<Index> find_name(const std::vector<std::string>& names, const std::string& wanted);

/// The number that `name` spells, if it is a PatchId of a boundary with `patches` smooth patches.
std::optional<Index> as_patch_id(const std::string& name, Index patches);

/// Throws InvalidInput, listing the names and ids that there are.
[[noreturn]] void refuse_patch(const std::string& wanted, const std::vector<std::string>& names,
                               Index patches);

std::vector<std::string> patch_names(const SolverMesh& mesh);

/// Whether `pattern` is one, and `name` matches it. It is a shell's, as wing*, or one of the usual
/// forms of OpenFOAM's, as (flap|slat).*
bool matches(const std::string& pattern, const std::string& name);

/// The points of the file's patch of that name; or else, unless it is a number and so a PatchId,
/// those of a group of patches, a region, or the patches that match a pattern.
std::optional<std::vector<Index>> named_points(const SolverMesh& mesh, const std::string& wanted);

}  // namespace rbfmesh::jobs
