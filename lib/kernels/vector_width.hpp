// The vector instructions that kernels use, chosen at run time so that one binary suits every node.
#pragma once

namespace fizeau {

inline int widest_vector_bytes() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512f")) return 64;
  if (__builtin_cpu_supports("avx2")) return 32;
#endif
  return 16;
}

// Tests lower it, to show that results do not depend on it.
inline int vector_bytes = widest_vector_bytes();

}  // namespace fizeau
