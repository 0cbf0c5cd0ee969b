#include "Core/smoothing/laplace.h"

#include "Core/smoothing/smoothers.h"

namespace rbfmesh {

Points laplace_step(const Connectivity& cells, const std::vector<Role>& roles,
                    const Points& points) {
  Flags is_free;
  for (const Role role : roles) is_free.push_back(role == Role::Free);
  return neighbour_means(cells, is_free, points);
}

}  // namespace rbfmesh
