// Looks over a shape's surface, wherever and whenever it is in a window.
#pragma once

#include <functional>

#include "model/grid.hpp"
#include "model/search.hpp"
#include "model/shape.hpp"

namespace fizeau {

struct SurfacePoint {
  Vec3 point;
  double t = 0;
  Face face;
};

// The largest value of `measure` on the surface. Speeds guide the search if `by_speed`, which is right for a
// measure that never exceeds the speed.
Extreme search_surface(const Shape& shape, const Grid& grid, const Window& window, int effort, bool by_speed,
                       const std::function<double(const SurfacePoint&)>& measure);

// The largest normal speed, without sign.
Extreme fastest_surface(const Shape& shape, const Grid& grid, const Window& window, int effort);

}  // namespace fizeau
