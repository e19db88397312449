// Grids and geometries for the tests of shapes and surveys.
#pragma once

#include <random>

#include "base/vectors.hpp"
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

struct Example {
  std::string name;
  Geometry geometry;
  Grid grid;
};

inline std::vector<Example> examples() {
  const Polygon ell{{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}, 2.0};
  const Cuboid brick{{1.0, text("2 + 0.3*t"), 1.5}};
  Geometry tumbling = moving(brick, {0.1, 0, 0.2}, "0.4*t^2");
  tumbling.axis = {1, 2, 2};
  Grid torus = cube(2);
  torus.walls[1] = torus.walls[2] = {Wall::periodic, Wall::periodic};
  const std::vector<Repeat> hexagonal{{{0, 2, 0}, std::nullopt}, {{0, 1, 1.7}, 3}};
  return {
      {"front", moving(HalfSpace{text("0.3*t")}), cube(1)},
      {"tilting plane", moving(HalfSpace{text("0.2*t*y + 0.3*x")}), cube(3)},
      {"wavy slab", moving(Slab{text("0.3*sin(y - t)*cos(x)"), text("1.5 + 0.2*t")}), cube(3)},
      {"turning slab", moving(Slab{0.0, 1.0}, {}, "0.3*t"), cube(2)},
      {"stack", moving(Slab{text("0.5*y"), 0.7}, {0, 0, 0.3}, "0", {{{0, 0, 1.5}, std::nullopt}}), cube(2)},
      {"growing ball", moving(Ball{text("1.5 + 0.2*sin(t)")}, {0.1, -0.2, 0.3}), cube(3)},
      {"ball in 1D", moving(Ball{text("1 + t/4")}), cube(1)},
      {"tumbling brick", tumbling, cube(3)},
      {"rod", moving(Cylinder{1.0, 3.0, {1, 1, 0.5}}, {0, 0.3, 0}), cube(3)},
      {"endless rod", moving(Cylinder{1.0, std::nullopt, {0, 1, 1}}, {0, 0.3, 0}), cube(3)},
      {"prism", moving(ell, {0, 0.2, 0}, "-0.5*t"), cube(3)},
      {"crystal", moving(Ball{0.5}, {0, 0.2, 0.1}, "0", hexagonal), cube(2)},
      {"wrapped ell", moving(ell, {0, 3, -2}, "t"), torus},
      {"ellipse", moving(Implicit{text("(y - 0.3*t)^2/4 + z^2/2 - 1")}), cube(2)},
      {"wrapped blob", moving(Implicit{text("(y - 3*t)^2 + z^2 - 2")}), torus},
  };
}

class Dice {
 public:
  double real(double size) { return size * (static_cast<double>(random_()) / 0x1p31 - 1); }
  Vec3 point(const Grid& grid, double size) {
    Vec3 point;
    for (int axis = grid.first_axis(); axis < 3; ++axis) point[axis] = real(size);
    return point;
  }

 private:
  std::mt19937 random_{1};
};

// Calls work() with each narrower vector width that this processor has.
template <class Work>
void with_narrower_vectors(const Work& work) {
  for (vector_bytes = 16; vector_bytes < widest_vector_bytes(); vector_bytes *= 2) work();
}

}  // namespace fizeau
