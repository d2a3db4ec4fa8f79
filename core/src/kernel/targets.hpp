// The instruction sets that the kernel is compiled for. Include it before any of Highway.
#pragma once

// The formulas keep vectors in structs, which the scalable targets forbid. SSE4 gains little over scalar code.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
