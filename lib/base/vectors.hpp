// Loops in the vector instructions of the processor at hand, so that one binary suits every node.
// Arithmetic is never fused or reordered, so a result does not depend on their width.
#pragma once

#include <array>
#include <type_traits>

namespace fizeau {

inline int widest_vector_bytes() {
#if defined(__x86_64__)
  __builtin_cpu_init();
#if !defined(FIZEAU_QUICK)
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) return 64;
#endif
  if (__builtin_cpu_supports("avx2")) return 32;
#endif
  return 16;
}

// Tests lower it, to show that results do not depend on it.
inline int vector_bytes = widest_vector_bytes();

template <int value>
using Constant = std::integral_constant<int, value>;

// Each works on a copy, which no store can alias. It is made here, member by member, since a closure that is
// passed whole would wait for the stores that have just made it.
#if defined(__x86_64__)
template <class Work>
[[gnu::target("avx512f,avx512vl,avx512dq"), gnu::flatten, gnu::noinline]] void with_avx512(const Work& work) {
  Work{work}(Constant<64>{});
}

template <class Work>
[[gnu::target("avx2"), gnu::flatten, gnu::noinline]] void with_avx2(const Work& work) {
  Work{work}(Constant<32>{});
}
#endif

template <class Work>
[[gnu::flatten, gnu::noinline]] void with_any_processor(const Work& work) {
  Work{work}(Constant<16>{});
}

// Calls work(bytes in a vector), compiled with all that it calls for vectors of that width.
template <class Work>
void with_vectors(const Work& work) {
#if defined(__x86_64__) && defined(FIZEAU_QUICK)
  with_avx2(work);
#elif defined(__x86_64__)
  if (vector_bytes == 64) return with_avx512(work);
  if (vector_bytes == 32) return with_avx2(work);
  with_any_processor(work);
#else
  with_any_processor(work);
#endif
}

inline void prefetch_line(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");  // or GCC finds that the caller does nothing, and drops the calls to it
}

// Points are handled in batches of at most this many, one array a quantity.
inline constexpr int batch_size = 64;
struct alignas(64) Values : std::array<double, batch_size> {};

// Calls body(i) for i below `count`, a multiple of 8. The calls must not depend on each other, and are
// vectorised if the body has no branch but `?:` and calls nothing but sqrt, abs and inline functions.
template <class Body>
void for_each_lane(int count, const Body& body) {
  with_vectors([count, &given = body](auto /*bytes*/) {
    const Body each = given;
    const int end = count / 8 * 8;
#pragma omp simd
    for (int i = 0; i < end; ++i) each(i);
  });
}

}  // namespace fizeau
