#include "Core/support/memory.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <memory>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace rbfmesh {

std::size_t available_memory() {
  auto bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  std::ifstream info("/proc/meminfo");
  for (std::string word; info >> word;) {
    std::size_t kilobytes = 0;
    if (word == "MemAvailable:" && info >> kilobytes) bytes = kilobytes * 1024;
  }
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    std::size_t limit = 0;
    if (std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
  }
  return bytes;
}

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  if (bytes < 2 * kHugePage) return;
  std::align(kHugePage, kHugePage, block, bytes);
  madvise(block, bytes - bytes % kHugePage, MADV_HUGEPAGE);  // only advice, so a refusal is no harm
#endif
}

void prefer_huge_pages_if_mapped([[maybe_unused]] void* allocation,
                                 [[maybe_unused]] std::size_t bytes) {
#ifdef __GLIBC__
  // Only a mapped block fills whole pages but for a header of two words. One in the heap also has
  // the use of the word that follows it.
  constexpr std::size_t kPage = 4096, kHeader = 2 * sizeof(std::size_t);
  if (bytes >= kPage && reinterpret_cast<std::uintptr_t>(allocation) % kPage == kHeader &&
      (malloc_usable_size(allocation) + kHeader) % kPage == 0)
    prefer_huge_pages(allocation, bytes);
#endif
}

}  // namespace rbfmesh
