// Room for arrays as large as a file.
#pragma once

#include "Core/support/memory.h"

namespace rbfmesh::formats {

/// Makes room for `more` values, in huge pages: touching small ones takes longer than parsing.
template <class Values>
void reserve_more(Values& values, std::size_t more) {
  if (values.capacity() >= values.size() + more) return;
  Values larger;
  larger.reserve(2 * values.size() + more);
  prefer_huge_pages_if_mapped(larger.data(), larger.capacity() * sizeof(values[0]));
  larger.assign(values.begin(), values.end());
  values.swap(larger);
}

template <class Values>
void resize_large(Values& values, std::size_t size) {
  if (size > values.size()) reserve_more(values, size - values.size());
  values.resize(size);
}

}  // namespace rbfmesh::formats
