// Picks values by their indices.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

template <class T>
std::vector<T> select(const std::vector<T>& values, const std::vector<Index>& chosen) {
  std::vector<T> selected;
  selected.reserve(chosen.size());
  for (const Index i : chosen) selected.push_back(values[i]);
  return selected;
}

}  // namespace rbfmesh
