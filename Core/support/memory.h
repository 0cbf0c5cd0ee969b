// How much memory there is to use, and how it is paged.
#pragma once

#include <cstddef>

namespace rbfmesh {

/// The bytes that this process could still take, within any control group's limit.
std::size_t available_memory();

/// Asks the system to back a large new block with huge pages. Touching small pages for the first
/// time takes a third of a large job's time, and mostly on one thread.
void prefer_huge_pages(void* block, std::size_t bytes);

/// The same for a block from malloc or new, but only if it is a mapping of its own. The advice then
/// ends when it is freed; on a part of the heap it would last, and affect the host program.
void prefer_huge_pages_if_mapped(void* allocation, std::size_t bytes);

}  // namespace rbfmesh
