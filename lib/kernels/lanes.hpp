// Loops over whole cache lines, for the kernels that stream through memory and so must fetch ahead, which
// the compiler's vectoriser cannot be told to do. A line is as many vectors as the processor needs for it.
#pragma once

#include "kernels/operands.hpp"

namespace fizeau {

// The samples at an offset: `count` of them, as one value.
template <class Real, int count>
struct Lanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attributes from an alias
  typedef Real Pack __attribute__((vector_size(count * sizeof(Real)), aligned(sizeof(Real))));
  std::ptrdiff_t offset;

  const Pack& operator()(const Real* data) const { return *reinterpret_cast<const Pack*>(data + offset); }
  Pack& operator()(Real* data) const { return *reinterpret_cast<Pack*>(data + offset); }
  // Far enough ahead to hide the main memory's latency.
  void prefetch(const Real* data) const {
    if constexpr (count * sizeof(Real) == 64) __builtin_prefetch(data + offset + 1536 / sizeof(Real));
  }
};

// Calls body(lanes) for the samples 0 to length - 1 of a row.
template <class Real, class Body>
inline void for_lanes(std::ptrdiff_t length, const Body body) {
  constexpr int line = 64 / sizeof(Real);
  std::ptrdiff_t i = 0;
  for (; i + line <= length; i += line) body(Lanes<Real, line>{i});
  for (; i + line / 4 <= length; i += line / 4) body(Lanes<Real, line / 4>{i});
  for (; i < length; ++i) body(Lanes<Real, 1>{i});
}

}  // namespace fizeau
