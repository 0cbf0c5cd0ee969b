// What the dictionaries of a case say of its mesh. All of these throw ReadError.
#pragma once

#include <set>

#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {

/// The time that the solver starts from; infinite for the latest. `times` are those of its folders.
/// Nothing if it takes OpenFOAM itself to tell.
std::optional<double> read_start_time(const fs::path& root, const std::set<double>& times);

/// From system/meshQualityDict, if there is one.
Limits read_quality_limits(const fs::path& root);

/// The cell zones that a case turns, or solves in a turning frame. `region` may be empty.
std::set<std::string> rotating_zones(const fs::path& root, const std::string& region);

}  // namespace rbfmesh::formats
