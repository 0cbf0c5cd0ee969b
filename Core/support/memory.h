// How much memory there is to use, and how it is paged.
#pragma once

#include <cstddef>

namespace rbfmesh {

/// The bytes that this process could still take, within any control group's limit.
std::size_t available_memory();

/// Asks the system to back a large new block with huge pages. Touching small pages for the first
/// time takes a third of a large job's time, and mostly on one thread.
void prefer_huge_pages(void* block, std::size_t bytes);

}  // namespace rbfmesh
