// Epsilon or mu at a rank's points, for pictures.
#pragma once

#include "model/scene.hpp"
#include "output/lattice.hpp"

namespace fizeau::output {

// Fills a dense array over `points` with epsilon or mu. Epsilon is 0 in a perfect conductor.
template <class Real>
void sample_medium(const Problem& problem, Kind kind, double t, const Lattice& lattice,
                   const IndexBox& points, Real* values) {
  if (points.empty()) return;
  const Scene scene(problem, t);
  for_each_point(points, [&](const Index& point) {
    Vec3 place;
    for (int axis = 0; axis < 3; ++axis) place[axis] = lattice.coordinate(problem.grid, axis, point[axis]);
    const Material& material = problem.materials[scene.material(place)];
    const double value = kind == Kind::magnetic       ? material.mu(place, t)
                         : material.perfect_conductor ? 0
                                                      : material.epsilon(place, t);
    *values++ = static_cast<Real>(value);
  });
}

}  // namespace fizeau::output
