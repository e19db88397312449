#include "solver/images.hpp"

namespace fizeau {

std::vector<Image> images(const Grid& grid, const IndexBox& box) {
  const IndexBox points = grid.points();
  IndexBox periods;
  for (int axis = 0; axis < 3; ++axis) {
    periods.low[axis] = floor_div(box.low[axis], points.high[axis]);
    periods.high[axis] = floor_div(box.high[axis] - 1, points.high[axis]) + 1;
  }
  std::vector<Image> found;
  for (std::int64_t z = periods.low[2]; z < periods.high[2]; ++z) {
    for (std::int64_t y = periods.low[1]; y < periods.high[1]; ++y) {
      for (std::int64_t x = periods.low[0]; x < periods.high[0]; ++x) {
        const Index by{x * points.high[0], y * points.high[1], z * points.high[2]};
        found.push_back({intersect(shift(box, {-by[0], -by[1], -by[2]}), points), by});
      }
    }
  }
  return found;
}

double bloch_phase(const Grid& grid, const Index& shift) {
  double phase = 0;
  for (int axis = 0; axis < 3; ++axis)
    phase += grid.bloch[axis] * grid.spacing * static_cast<double>(shift[axis]);
  return phase;
}

}  // namespace fizeau
