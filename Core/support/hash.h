// Scrambles integers the same way on every machine.
#pragma once

#include <cstdint>

namespace rbfmesh {

/// The output function of the SplitMix64 generator: one to one, and each bit moves all others.
inline std::uint64_t scramble(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15U;
  x = (x ^ x >> 30U) * 0xbf58476d1ce4e5b9U;
  x = (x ^ x >> 27U) * 0x94d049bb133111ebU;
  return x ^ x >> 31U;
}

}  // namespace rbfmesh
