// Included before Highway by each file of vector code, which is compiled once for each instruction
// set and chosen at run time. The sets left out gain little or lack arithmetic operators.
#pragma once

#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
