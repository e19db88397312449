// The loop that all kernels share. Left to the compiler's vectoriser, it could not fetch ahead.
#pragma once

#include <cstdint>
#include <type_traits>

#include "base/vectors.hpp"
#include "kernels/operands.hpp"

namespace fizeau {

// `count` consecutive samples of a row, as one value.
template <class Real, int count>
struct Lanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attributes from an alias
  typedef Real Pack __attribute__((vector_size(count * sizeof(Real)), aligned(sizeof(Real))));
  std::ptrdiff_t row;
  std::ptrdiff_t column;
  std::ptrdiff_t offset;
  bool starts_line = false;

  const Pack& operator()(const Real* data) const { return *reinterpret_cast<const Pack*>(data + offset); }
  Pack& operator()(Real* data) const { return *reinterpret_cast<Pack*>(data + offset); }
  // The same samples in an array with another stride; 0 if its rows are all alike.
  Lanes with_stride(std::ptrdiff_t stride) const { return {row, column, row * stride + column, starts_line}; }
  // Far enough ahead to hide the main memory's latency.
  template <class... Data>
  void prefetch(const Data*... data) const {
    if (!starts_line) return;
    (__builtin_prefetch(data + offset + 1536 / sizeof(Real)), ...);
    asm volatile("");  // or GCC finds that this function does nothing, and drops the calls to it
  }
};

template <class Real, int bytes, class Body>
inline void walk_rows(const Extent extent, std::ptrdiff_t head, const Body body) {
  constexpr int line = 64 / sizeof(Real);
  constexpr int wide = bytes / sizeof(Real);
  constexpr int narrow = 16 / sizeof(Real);
  for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
    const std::ptrdiff_t first = row * extent.stride;
    std::ptrdiff_t i = 0;
    for (; i < head; ++i) body(Lanes<Real, 1>{row, i, first + i});
    for (; i + line <= extent.length; i += line) {
      body(Lanes<Real, wide>{row, i, first + i, true});
      for (int n = wide; n < line; n += wide) body(Lanes<Real, wide>{row, i + n, first + i + n});
    }
    for (; i + narrow <= extent.length; i += narrow) body(Lanes<Real, narrow>{row, i, first + i});
    for (; i < extent.length; ++i) body(Lanes<Real, 1>{row, i, first + i});
  }
}

#if defined(__x86_64__)
template <class Real, class Body>
__attribute__((target("avx512f"), flatten)) void walk_avx512(const Extent extent, std::ptrdiff_t head,
                                                             const Body& body) {
  walk_rows<Real, 64>(extent, head, body);
}

template <class Real, class Body>
__attribute__((target("avx2"), flatten)) void walk_avx2(const Extent extent, std::ptrdiff_t head,
                                                        const Body& body) {
  walk_rows<Real, 32>(extent, head, body);
}
#endif

template <class Real, class Body>
__attribute__((flatten, noinline)) void walk_anywhere(const Extent extent, std::ptrdiff_t head,
                                                      const Body& body) {
  walk_rows<Real, 16>(extent, head, body);
}

// Calls body(lanes) until all samples are covered. Long rows are cut on the cache lines of `aligned`.
template <class Real, class Body>
inline void for_lanes(const Real* aligned, const Extent extent, const Body& body) {
  constexpr std::ptrdiff_t line = 64 / sizeof(Real);
  const auto misfit =
      static_cast<std::ptrdiff_t>(reinterpret_cast<std::uintptr_t>(aligned) / sizeof(Real) % line);
  const std::ptrdiff_t head = extent.length < 8 * line ? 0 : (line - misfit) % line;
#if defined(__x86_64__)
  if (vector_bytes == 64) return walk_avx512<Real>(extent, head, body);
  if (vector_bytes == 32) return walk_avx2<Real>(extent, head, body);
#endif
  walk_anywhere<Real>(extent, head, body);
}

// Calls use(std::true_type) or use(std::false_type), so that each case gets a loop of its own.
template <class Use>
inline void with_flag(bool flag, const Use use) {
  flag ? use(std::true_type{}) : use(std::false_type{});
}

template <class Real>
struct RowValues {
  const Real* values;

  template <int count>
  const typename Lanes<Real, count>::Pack& operator()(const Lanes<Real, count>& at) const {
    return at.with_stride(0)(values);
  }
};

// Calls use(c), where c(lanes) is the coefficient.
template <class Real, class Use>
inline void with_values(const Coefficient<Real> coefficient, const Use use) {
  if (coefficient.values != nullptr) {
    use(RowValues<Real>{coefficient.values});
  } else {
    use([scalar = coefficient.scalar](auto) { return scalar; });
  }
}

// Calls body(lanes, put), where put(value) stores or adds the lanes of `out`.
template <class Real, class Body>
inline void store_lanes(Store store, Real* out, const Extent extent, const Body body) {
  with_flag(store == Store::add, [=](auto add) {
    for_lanes(out, extent, [=](auto at) {
      at.prefetch(out);
      body(at, [=](const auto& value) { at(out) = add ? at(out) + value : value; });
    });
  });
}

}  // namespace fizeau
