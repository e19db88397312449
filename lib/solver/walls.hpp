// Walls lie on the whole indices 0 and `cells`. Behind an absorbing layer the fields are simply zero;
// behind any other wall a curl finds the mirror image of the tangential field.
#pragma once

#include "model/grid.hpp"

namespace fizeau {

// The samples of a component that are free to change.
inline IndexBox free_samples(const Grid& grid, Component c, IndexBox box) {
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (grid.periodic(axis)) continue;
    const auto held = [&](int side) {
      const Wall wall = grid.walls[axis][side];
      return c.kind == Kind::electric && (wall == Wall::pec || wall == Wall::pml);
    };
    box.low[axis] = std::max<std::int64_t>(box.low[axis], !c.staggered(axis) && held(0) ? 1 : 0);
    box.high[axis] = std::min(box.high[axis], grid.cells[axis] + (c.staggered(axis) || held(1) ? 0 : 1));
  }
  return box;
}

// Whether a curl of the given order ever looks behind a wall for an image.
inline bool mirrors(const Grid& grid, int order, int axis, int side) {
  const Wall wall = grid.walls[axis][side];
  return grid.has_axis(axis) && (wall == Wall::pmc || wall == Wall::mur || (wall == Wall::pec && order > 2));
}

struct Reflection {
  std::int64_t index = 0;
  int sign = 1;
};

// Where to find the sample of a tangential field that has an index along the axis.
inline Reflection reflect(const Grid& grid, int order, Kind kind, int axis, std::int64_t index) {
  const std::int64_t half = kind == Kind::magnetic ? 1 : 0;
  const std::int64_t cells = grid.cells[axis];
  const int side = index < 0 ? 0 : 1;
  if ((index >= 0 && index + half <= cells) || !mirrors(grid, order, axis, side)) return {index, 1};
  const bool odd = (grid.walls[axis][side] == Wall::pec) == (kind == Kind::electric);
  return {2 * cells * side - half - index, odd ? -1 : 1};
}

}  // namespace fizeau
