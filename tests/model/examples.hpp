// Grids and geometries for the tests of shapes and surveys.
#pragma once

#include "model/geometry.hpp"

namespace fizeau {

inline Expression text(const std::string& formula) {
  return {formula, {}};
}

// From -4 to 4 along each axis.
inline Grid cube(int dimensions, std::int64_t cells = 160) {
  Grid grid;
  grid.dimensions = dimensions;
  grid.spacing = 8.0 / static_cast<double>(cells);
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    grid.origin[axis] = -4;
    grid.cells[axis] = cells;
  }
  return grid;
}

template <class Form>
Geometry moving(const Form& form, const Vec3& velocity = {}, const std::string& angle = "0",
                const std::vector<Repeat>& repeats = {}) {
  Geometry geometry;
  geometry.form = form;
  geometry.center.velocity = velocity;
  geometry.angle = text(angle);
  geometry.repeats = repeats;
  return geometry;
}

}  // namespace fizeau
