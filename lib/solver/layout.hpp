// How a rank's padded block lies in memory: planes of z, made of rows along Grid::first_axis().
// In 2D a plane is one row, and a 1D grid is a single plane.
//
// Inside the time step, indices are in that order: along a row, across the rows, across the planes.
#pragma once

#include <cstddef>
#include <utility>

#include "model/grid.hpp"

namespace fizeau {

// Rows are worked on in whole chunks of this many samples, counted from the global index 0.
inline constexpr std::int64_t chunk = 8;

// Between x, y, z and the order in memory. Each is its own inverse.
constexpr int transposed(const Grid& grid, int axis) {
  return axis == 0 ? grid.first_axis() : axis == grid.first_axis() ? 0 : axis;
}
constexpr Index transposed(const Grid& grid, Index index) {
  std::swap(index[0], index[grid.first_axis()]);
  return index;
}
constexpr IndexBox transposed(const Grid& grid, const IndexBox& box) {
  return {transposed(grid, box.low), transposed(grid, box.high)};
}

constexpr IndexBox in_whole_chunks(IndexBox box) {
  box.low[0] = floor_div(box.low[0], chunk) * chunk;
  box.high[0] = floor_div(box.high[0] + chunk - 1, chunk) * chunk;
  return box;
}

constexpr IndexBox on_planes(IndexBox box, std::int64_t first, std::int64_t end) {
  box.low[2] = std::max(box.low[2], first);
  box.high[2] = std::min(box.high[2], end);
  return box;
}

// The size of the tiles that share their kind of medium, and whose coefficients are made in one batch.
constexpr Index tile_size(const Grid& grid) {
  return grid.dimensions == 3 ? Index{8, 4, 2} : grid.dimensions == 2 ? Index{8, 1, 8} : Index{32, 1, 1};
}

// Of D, B and every scratch array. Guard samples lie beyond each edge, for what a stencil finds there.
class Layout {
 public:
  static constexpr std::int64_t guard = 2;

  Layout(const Grid& grid, const IndexBox& padded)
      : held_(transposed(grid, padded)),
        guards_{guard, grid.dimensions == 3 ? guard : 0, grid.dimensions > 1 ? guard : 0} {
    const IndexBox rows = in_whole_chunks(held_);
    strides_ = {1, rows.size(0) + chunk, (rows.size(0) + chunk) * (held_.size(1) + 2 * guards_[1])};
    origin_ = chunk - rows.low[0] + (guards_[1] - held_.low[1]) * strides_[1];
  }

  const IndexBox& held() const { return held_; }
  const Index& guards() const { return guards_; }
  const Index& strides() const { return strides_; }
  // With the guards.
  std::int64_t first_plane() const { return held_.low[2] - guards_[2]; }
  std::int64_t planes() const { return held_.size(2) + 2 * guards_[2]; }
  // The values in an array of so many planes.
  std::ptrdiff_t size(std::int64_t count) const { return count * strides_[2] + chunk; }

  // From the start of a plane.
  std::ptrdiff_t in_plane(std::int64_t i, std::int64_t j) const { return origin_ + i + j * strides_[1]; }
  // From the start of D or B.
  std::ptrdiff_t offset(const Index& at) const {
    return in_plane(at[0], at[1]) + (at[2] - first_plane()) * strides_[2];
  }

 private:
  IndexBox held_;
  Index guards_;
  Index strides_{};
  std::ptrdiff_t origin_ = 0;
};

}  // namespace fizeau
