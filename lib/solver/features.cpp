#include "solver/features.hpp"

#include <algorithm>

#include "model/step_limit.hpp"

namespace fizeau {

Features::Features(const Problem& problem) {
  const Grid& grid = problem.grid;
  const Scheme scheme = problem.method.scheme;
  bool tilted = false;
  for (const Object& object : problem.objects) {
    const bool moving = object.shape->moves();
    int axes = 0;
    for (int axis = grid.first_axis(); axis < 3; ++axis) {
      if (!object.shape->varies_along(axis)) continue;
      ++axes;
      filters[axis] |= moving && scheme == Scheme::subpixel;
    }
    moves |= moving;
    tilted |= axes > 1;
  }
  filter = filters[0] || filters[1] || filters[2];
  if (std::ranges::count(filters, true) == 1)
    front_axis = static_cast<int>(std::ranges::find(filters, true) - filters.begin());
  conductors = std::ranges::any_of(problem.materials, &Material::perfect_conductor);
  flows = std::ranges::any_of(problem.materials, &Material::flows);
  modulated = std::ranges::any_of(problem.materials, &Material::uses_time);
  magnetoelectric = couples_fields(problem, filter);
  upwind = moves && scheme == Scheme::hybrid;
  responds = conductors || scheme == Scheme::conventional ||
             std::ranges::any_of(problem.materials, &Material::carries_current);
  for (int axis = grid.first_axis(); axis < 3; ++axis)
    responds |= std::ranges::count(grid.walls[axis], Wall::mur) > 0;
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    jumps_[static_cast<int>(kind)] = has_contrast(problem, kind);
    couples_[static_cast<int>(kind)] =
        flows || (scheme == Scheme::subpixel && tilted && jumps(kind) && grid.has({kind, 2}));
  }
}

Features Features::plain() const {
  Features fewer = *this;
  fewer.filter = fewer.magnetoelectric = fewer.upwind = false;
  fewer.couples_ = {};
  return fewer;
}

}  // namespace fizeau
