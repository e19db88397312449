// The description of an object's form and motion, from which its Shape is made.
#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "model/grid.hpp"
#include "model/path.hpp"
#include "model/shape.hpp"

namespace fizeau {

// Forms are given in the object's own frame, whose origin follows the path. Sizes are expressions of t.

// Everything at larger z than surface(x, y, t).
struct HalfSpace {
  Expression surface;
};
// From surface(x, y, t) to `thickness` above it, along z.
struct Slab {
  Expression surface;
  Expression thickness;
};
// Centred on the origin. Sizes along absent axes are ignored.
struct Cuboid {
  std::array<Expression, 3> size;
};
// A sphere in 3D, a disc in 2D.
struct Ball {
  Expression radius;
};
struct Cylinder {
  Expression radius;
  std::optional<Expression> length;  // none: endless
  Vec3 axis{1, 0, 0};
};
// In the (y, z) plane; a prism along x in 3D.
struct Polygon {
  std::vector<std::array<double, 2>> vertices;
  std::optional<Expression> length;
};
// Where level(x, y, z, t) < 0.
struct Implicit {
  Expression level;
};

// Copies at 0, period, 2 period, ... in the grid's frame; without a count, endless both ways.
struct Repeat {
  Vec3 period;
  std::optional<int> count;
};

struct Geometry {
  std::variant<HalfSpace, Slab, Cuboid, Ball, Cylinder, Polygon, Implicit> form;
  Path center;
  History angle;  // radians about `axis` through the centre, right-handed
  Vec3 axis{1, 0, 0};
  std::vector<Repeat> repeats;
};

// Along a periodic axis, a form that is bounded along it comes back in on the other side.
std::shared_ptr<const Shape> make_shape(const Geometry& geometry, const Grid& grid);

// Where a point of an object's own frame is at time t.
Vec3 carried_point(const Geometry& geometry, const Vec3& local, double t);

}  // namespace fizeau
