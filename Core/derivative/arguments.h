// Checks the argument of a Jacobian's product.
#pragma once

#include <algorithm>

#include "Core/support/error.h"
#include "Core/support/types.h"

namespace rbfmesh {

/// Throws InvalidInput unless there is a finite vector for each of `size` of `owner`.
inline void require_vectors(const Points& vectors, std::size_t size, const char* owner) {
  if (vectors.size() != size)
    throw InvalidInput(text("There are ", vectors.size(), " vectors for ", size, ' ', owner,
                            "s. Give one for each."));
  const auto bad =
      std::find_if(vectors.begin(), vectors.end(), [](const Vec3& v) { return !v.allFinite(); });
  if (bad != vectors.end())
    throw InvalidInput(
        text("The vector of ", owner, ' ', bad - vectors.begin(), " is not finite."));
}

}  // namespace rbfmesh
