#include "model/surface_search.hpp"

#include <cmath>
#include <optional>

namespace fizeau {
namespace {

bool passes(const Shape& shape, const Box& box, Interval times) {
  return shape.during(times)->cover(box, 0) == Cover::near;
}

// A time at which the surface may be in the box. A fast front is there for a tiny part of the stretch.
double time_of_passing(const Shape& shape, const Box& box, Interval times) {
  for (int halving = 0; halving < 60 && !passes(shape, box, only(middle(times))); ++halving) {
    const Interval early{times.low, middle(times)};
    const Interval late{middle(times), times.high};
    if (passes(shape, box, early)) {
      times = early;
    } else if (passes(shape, box, late)) {
      times = late;
    } else {
      break;
    }
  }
  return middle(times);
}

std::optional<SurfacePoint> nearest_point(const Shape& shape, Vec3 point, double t, double reach,
                                          double spacing) {
  const std::unique_ptr<Body> body = shape.at(t);
  std::vector<Face> faces;
  // Depth is exact only near the surface, so the point is projected more than once.
  for (int step = 0; step < 8; ++step) {
    faces.clear();
    body->faces(point, reach, faces);
    const auto nearest =
        std::ranges::min_element(faces, {}, [](const Face& face) { return std::abs(face.depth); });
    if (nearest == faces.end() || std::abs(nearest->depth) > reach) break;
    point = point - nearest->depth * nearest->normal;
    if (std::abs(nearest->depth) < 1e-3 * spacing) return SurfacePoint{point, t, *nearest};
    reach = std::abs(nearest->depth) + spacing;
  }
  return std::nullopt;
}

bool lies_in(const Window& window, const SurfacePoint& found, double slack) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!holds(widen(side(window.box, axis), slack), found.point[axis])) return false;
  }
  return true;
}

}  // namespace

Extreme search_surface(const Shape& shape, const Grid& grid, const Window& window, int effort, bool by_speed,
                       const std::function<double(const SurfacePoint&)>& measure) {
  Search search{window, 0b1000, effort, {}, {}};
  for (int axis = 0; axis < 3; ++axis) search.variables |= shape.varies_along(axis) ? 1U << axis : 0;
  search.bound = [&](const Window& part) {
    return !passes(shape, part.box, part.times) ? -endless
           : by_speed                           ? shape.speed_bound(part.box, part.times)
                                                : endless;
  };
  search.sample = [&](Window& part) {
    const double t = time_of_passing(shape, part.box, overlap(part.times, window.times));
    // A long reach would visit every copy of a crystal.
    const double reach = std::min(0.5 * norm(part.box.high - part.box.low), 16 * shape.thinnest(0));
    const auto found =
        nearest_point(shape, middle(part.box), t, std::max(reach, 0.0) + 2 * grid.spacing, grid.spacing);
    if (!found || !lies_in(window, *found, 1e-3 * grid.spacing)) return -endless;
    centre_on(part, found->point, t);
    return measure(*found);
  };
  return maximum(search);
}

Extreme fastest_surface(const Shape& shape, const Grid& grid, const Window& window, int effort) {
  return search_surface(shape, grid, window, effort, true,
                        [](const SurfacePoint& at) { return std::abs(at.face.speed); });
}

}  // namespace fizeau
