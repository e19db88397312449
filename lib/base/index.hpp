// Global sample indices, in x, y, z order and 64 bits wide.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace fizeau {

using Step = std::int64_t;
using Index = std::array<std::int64_t, 3>;

// The indices with low <= index < high.
struct IndexBox {
  Index low{};
  Index high{};

  constexpr std::int64_t size(int axis) const { return std::max<std::int64_t>(high[axis] - low[axis], 0); }
  constexpr std::int64_t count() const { return size(0) * size(1) * size(2); }
  constexpr bool empty() const { return size(0) == 0 || size(1) == 0 || size(2) == 0; }
  constexpr bool contains(const Index& index) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (index[axis] < low[axis] || index[axis] >= high[axis]) return false;
    }
    return true;
  }
  // The place of an index in a dense array over the box, x fastest.
  constexpr std::int64_t offset(const Index& index) const {
    return index[0] - low[0] + size(0) * (index[1] - low[1] + size(1) * (index[2] - low[2]));
  }
  friend constexpr bool operator==(const IndexBox&, const IndexBox&) = default;
};

constexpr IndexBox intersect(IndexBox a, const IndexBox& b) {
  for (int axis = 0; axis < 3; ++axis) {
    a.low[axis] = std::max(a.low[axis], b.low[axis]);
    a.high[axis] = std::min(a.high[axis], b.high[axis]);
  }
  return a;
}

constexpr IndexBox grow(IndexBox box, const Index& margin) {
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] -= margin[axis];
    box.high[axis] += margin[axis];
  }
  return box;
}

constexpr IndexBox shift(IndexBox box, const Index& by) {
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] += by[axis];
    box.high[axis] += by[axis];
  }
  return box;
}

// Division that rounds down, also below zero.
constexpr std::int64_t floor_div(std::int64_t a, std::int64_t b) {
  return a / b - (a % b < 0 ? 1 : 0);
}

}  // namespace fizeau
