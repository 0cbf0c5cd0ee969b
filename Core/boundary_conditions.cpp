#include "Core/boundary_conditions.h"

#include <array>
#include <tuple>

namespace rbfmesh {

const char* role_name(PointRole role) {
  constexpr std::array<const char*, kPointRoles> kNames{
      "free", "given", "fixed", "sliding", "following", "periodic", "hanging", "rigid"};
  return kNames.at(static_cast<std::size_t>(role));
}

bool operator==(const NamedPatch& a, const NamedPatch& b) {
  return std::tie(a.name, a.facets, a.role, a.is_symmetry, a.is_wall) ==
         std::tie(b.name, b.facets, b.role, b.is_symmetry, b.is_wall);
}

bool operator==(const PeriodicSides& a, const PeriodicSides& b) {
  return std::tie(a.name, a.rotation, a.translation, a.points, a.first, a.second) ==
         std::tie(b.name, b.rotation, b.translation, b.points, b.first, b.second);
}

bool operator==(const BoundaryConditions& a, const BoundaryConditions& b) {
  return std::tie(a.patches, a.periodic, a.periodicity, a.rigid_cells) ==
         std::tie(b.patches, b.periodic, b.periodicity, b.rigid_cells);
}

}  // namespace rbfmesh
