#include "Jobs/report/unnamed_patches.h"

#include "Jobs/motions/outward.h"
#include "Jobs/motions/patch_description.h"
#include "Jobs/patch_names.h"

namespace rbfmesh::jobs {

void UnnamedPatches::describe(const Adapter& solver, const BoundaryConditions& declared,
                              double feature_angle, Json::Value& patches) {
  const Boundary& boundary = solver.boundary();
  for (Json::Value& patch : patches) {
    const std::string name = patch["name"].asString();
    const auto is_so = [&](const NamedPatch& named) { return named.name == name; };
    if (!as_patch_id(name, boundary.facet_count()) ||
        std::any_of(declared.patches.begin(), declared.patches.end(), is_so))
      continue;
    if (angle_ != feature_angle) {
      const PatchDescriber describer(boundary,
                                     outward_areas(solver.mesh(), boundary, solver.partition()));
      descriptions_.clear();
      for (const auto& facets : facets_of_patches(find_patches(boundary, feature_angle)))
        descriptions_.push_back(describer.describe(facets));
      angle_ = feature_angle;
    }
    if (const std::optional<Index> id = as_patch_id(name, count(descriptions_)))
      patch["description"] = descriptions_[*id];
  }
}

}  // namespace rbfmesh::jobs
