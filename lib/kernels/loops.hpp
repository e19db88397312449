// The loop that all kernels share, and the choice of vector instructions at run time.
#pragma once

#include "kernels/operands.hpp"

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define FIZEAU_KERNEL __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define FIZEAU_KERNEL __attribute__((flatten))
#endif

#if defined(__clang__)
#define FIZEAU_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define FIZEAU_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace fizeau {

// Calls body(offset of the sample, its place in the row). No call may depend on another.
template <class Body>
inline void for_samples(const Extent extent, const Body body) {
  for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
    const std::ptrdiff_t first = row * extent.stride;
    FIZEAU_INDEPENDENT
    for (std::ptrdiff_t i = 0; i < extent.length; ++i) body(first + i, i);
  }
}

template <class Real, class Term>
inline void store_samples(Store store, Real* out, const Extent extent, const Term term) {
  if (store == Store::add) {
    for_samples(extent, [=](std::ptrdiff_t s, std::ptrdiff_t i) { out[s] += term(s, i); });
  } else {
    for_samples(extent, [=](std::ptrdiff_t s, std::ptrdiff_t i) { out[s] = term(s, i); });
  }
}

// Calls use(f), where f(i) is the coefficient, so that each of its two forms gets a loop of its own.
template <class Real, class Use>
inline void with_values(const Coefficient<Real> coefficient, const Use use) {
  if (coefficient.values != nullptr) {
    use([values = coefficient.values](std::ptrdiff_t i) { return values[i]; });
  } else {
    use([scalar = coefficient.scalar](std::ptrdiff_t) { return scalar; });
  }
}

}  // namespace fizeau
