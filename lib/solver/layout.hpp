// How a rank's padded block lies in memory: planes of z, made of rows along Grid::first_axis().
// In 2D a plane is one row, and a 1D grid is a single plane.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kernels/operands.hpp"
#include "model/grid.hpp"

namespace fizeau {

// Samples [begin, end) of rows [first_row, end_row) of a plane, in global indices.
struct Rect {
  std::int64_t begin = 0;
  std::int64_t end = 0;
  std::int64_t first_row = 0;
  std::int64_t end_row = 1;

  bool empty() const { return begin >= end || first_row >= end_row; }
  friend bool operator==(const Rect&, const Rect&) = default;
};

inline Rect intersect(const Rect& a, const Rect& b) {
  return {std::max(a.begin, b.begin), std::min(a.end, b.end), std::max(a.first_row, b.first_row),
          std::min(a.end_row, b.end_row)};
}

// A box as a rectangle and the planes that hold it.
struct Stack {
  Rect rect;
  std::int64_t first_plane = 0;
  std::int64_t end_plane = 1;

  bool has(std::int64_t plane) const { return first_plane <= plane && plane < end_plane; }
};

inline Stack stack_of(const Grid& grid, const IndexBox& box) {
  Stack stack{{box.low[grid.first_axis()], box.high[grid.first_axis()]}};
  if (grid.dimensions == 3) stack.rect = {box.low[0], box.high[0], box.low[1], box.high[1]};
  if (grid.dimensions > 1) stack = {stack.rect, box.low[2], box.high[2]};
  return stack;
}

inline Index index_of(const Grid& grid, std::int64_t sample, std::int64_t row, std::int64_t plane) {
  if (grid.dimensions == 1) return {0, 0, sample};
  return grid.dimensions == 2 ? Index{0, sample, plane} : Index{sample, row, plane};
}

// Every plane of a field, and every scratch plane, has this layout. Samples whose index is a multiple of 16
// are aligned for the widest vectors, and two zero samples lie beyond each edge.
class Layout {
 public:
  static constexpr std::int64_t guard = 2;

  Layout(const Grid& grid, const IndexBox& padded)
      : held_(stack_of(grid, padded)), row_axis_(grid.first_axis()) {
    const std::int64_t guard_rows = grid.dimensions == 3 ? guard : 0;
    const std::int64_t aligned = floor_div(held_.rect.begin, 16) * 16;
    stride_ = (held_.rect.end - held_.rect.begin + 2 * guard + 15) / 16 * 16;
    origin_ = 16 - aligned + (guard_rows - held_.rect.first_row) * stride_;
    plane_size_ = 32 + (held_.rect.end_row - held_.rect.first_row + 2 * guard_rows) * stride_;
  }

  const Stack& held() const { return held_; }
  std::ptrdiff_t stride() const { return stride_; }
  std::ptrdiff_t plane_size() const { return plane_size_; }
  // From the start of a plane to a rectangle's first sample.
  std::ptrdiff_t offset(const Rect& rect) const { return origin_ + rect.first_row * stride_ + rect.begin; }
  Extent extent(const Rect& rect) const {
    return {rect.end - rect.begin, rect.end_row - rect.first_row, stride_};
  }
  bool across_planes(int axis) const { return axis == 2 && row_axis_ != 2; }
  // From a sample to the next along an axis that lies in the plane.
  std::ptrdiff_t step(int axis) const { return axis == row_axis_ ? 1 : stride_; }

 private:
  Stack held_;
  int row_axis_;
  std::ptrdiff_t stride_ = 0;
  std::ptrdiff_t origin_ = 0;
  std::ptrdiff_t plane_size_ = 0;
};

}  // namespace fizeau
