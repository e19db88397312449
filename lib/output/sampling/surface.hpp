// Planes and boxes on the Yee grid, for integrals of E x H.
#pragma once

#include <optional>
#include <vector>

#include "model/problem.hpp"
#include "output/sampling/lattice.hpp"

namespace fizeau::output {

// A region moved to the nearest nodes: `low` and `high` both belong to it.
struct NodeBox {
  Index low{};
  Index high{};
  std::optional<int> normal;  // of a plane; none for a box

  Box bounds(const Grid& grid) const;
  // The samples of a component inside or on it.
  Lattice samples(const Grid& grid, Component component) const;
  // The trapezoid rule's weight along an axis, in cells, for a point of samples().
  double weight(Component component, int axis, std::int64_t point) const {
    const bool edge = point == 0 || point == high[axis] - low[axis];
    return edge && high[axis] > low[axis] && !component.staggered(axis) ? 0.5 : 1;
  }
};

// One tangential E and the H at right angles to it, at the same points of a face.
struct Sheet {
  NodeBox face;
  double sign = 1;  // the flux out of the face is sign * E * H
  Component electric;
  Component magnetic;
  Lattice electric_points;
  Lattice magnetic_points;
  // Cubic interpolation needs more planes of H than one rank sees. A second sheet, with the same E, then
  // brings the last of them.
  bool completes_previous = false;

  double area(const Grid& grid, const Index& point) const;
};

// E lies on the faces and H is interpolated to them, to second or fourth order. With the order of the
// solver, the flux is the one that its update conserves.
struct Surface {
  Surface(const Grid& grid, const Box& region, int order);

  double points() const;
  // The root attributes that say where it lies.
  void describe(hid_t file, const Grid& grid) const;

  NodeBox box;
  std::vector<Sheet> sheets;
};

}  // namespace fizeau::output
