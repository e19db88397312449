// The Yee grid in space and time: where and when each field sample lives.
#pragma once

#include <array>

#include "base/index.hpp"
#include "base/vec.hpp"

namespace fizeau {

enum class Kind { electric, magnetic };
enum class Polarization { s, p };
enum class Wall { pml, mur, pec, pmc, periodic };

constexpr Kind other(Kind kind) {
  return kind == Kind::electric ? Kind::magnetic : Kind::electric;
}

// E and D along an axis, or H and B.
struct Component {
  Kind kind = Kind::electric;
  int axis = 0;

  // Ex, Ey, Ez, Hx, Hy, Hz are 0 to 5.
  constexpr int number() const { return axis + (kind == Kind::magnetic ? 3 : 0); }
  static constexpr Component numbered(int n) { return {n < 3 ? Kind::electric : Kind::magnetic, n % 3}; }
  // Whether the samples lie half a cell up an axis: E along its own, H along the other two.
  constexpr bool staggered(int along) const { return (along == axis) == (kind == Kind::electric); }
  friend constexpr bool operator==(const Component&, const Component&) = default;
};

// A 1D run has the z axis, a 2D run y and z. An absent axis has one cell, index 0 and coordinate 0.
struct Grid {
  int dimensions = 1;
  Vec3 origin;
  Index cells{1, 1, 1};
  double spacing = 1;
  double courant = 0.5;
  Polarization polarization = Polarization::s;
  std::array<std::array<Wall, 2>, 3> walls{};  // [axis][low, high]
  int pml_cells = 10;
  Vec3 bloch;  // F(r + L) = exp(i bloch . L) F(r) over a periodic axis of length L, in radians per length

  constexpr int first_axis() const { return 3 - dimensions; }  // contiguous in memory; rows run along it
  constexpr bool has_axis(int axis) const { return axis >= first_axis(); }
  constexpr bool periodic(int axis) const { return has_axis(axis) && walls[axis][0] == Wall::periodic; }
  constexpr bool has(Component c) const {
    return dimensions == 3 ||
           ((c.axis == 0) == (c.kind == Kind::electric)) == (polarization == Polarization::s);
  }
  // With a Bloch phase the fields are complex: part 0 is the real part, which is what is observed.
  constexpr int parts() const { return bloch == Vec3{} ? 1 : 2; }

  // What is split over the ranks: the cells, and the samples on the high wall of each walled axis.
  constexpr IndexBox points() const {
    IndexBox box{{}, cells};
    for (int axis = first_axis(); axis < 3; ++axis) box.high[axis] += periodic(axis) ? 0 : 1;
    return box;
  }
  constexpr Box bounds() const {
    Box box{origin, origin};
    for (int axis = first_axis(); axis < 3; ++axis)
      box.high[axis] += spacing * static_cast<double>(cells[axis]);
    return box;
  }
  constexpr Vec3 position(Component c, const Index& index) const {
    Vec3 point;
    for (int axis = first_axis(); axis < 3; ++axis) {
      point[axis] =
          origin[axis] + spacing * (static_cast<double>(index[axis]) + (c.staggered(axis) ? 0.5 : 0));
    }
    return point;
  }

  constexpr double dt() const { return courant * spacing; }
  // Step n shows E and D at n dt, and H and B half a step later.
  constexpr double time(Kind kind, Step n) const {
    return dt() * (static_cast<double>(n) + (kind == Kind::magnetic ? 0.5 : 0));
  }
};

}  // namespace fizeau
