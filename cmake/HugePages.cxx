// The linker sends a module's own calls of operator new here. The host's heap is left as it is.
// The memory still comes from the usual operator new, so anyone may delete it.
#include "Core/support/memory.h"

void* UsualNew(std::size_t bytes) asm("__real__Znwm");
void* NewWithHugePages(std::size_t bytes) asm("__wrap__Znwm");

void* NewWithHugePages(std::size_t bytes) {
  void* block = UsualNew(bytes);
  rbfmesh::prefer_huge_pages_if_mapped(block, bytes);
  return block;
}
