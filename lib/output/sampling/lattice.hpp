// The evenly spaced points at which a monitor reads a component, and how the ranks share them.
#pragma once

#include <array>
#include <vector>

#include "grid/decomposition.hpp"
#include "output/files/hdf5.hpp"

namespace fizeau::output {

// Point i is the sample first + i * stride. A single point may instead be interpolated from the samples
// around `first`: the solver shows a rank one sample beyond its own, so one rank can do that alone.
struct AxisPoints {
  std::int64_t first = 0;
  std::int64_t count = 1;
  std::int64_t stride = 1;
  double shift = 0;                        // from the node `first` to the first point, in cells
  std::array<double, 3> weights{0, 1, 0};  // of the samples first - 1, first and first + 1
};

struct Lattice {
  std::array<AxisPoints, 3> axes;

  // Points are numbered from 0 along each axis.
  IndexBox points() const { return {{}, {axes[0].count, axes[1].count, axes[2].count}}; }
  IndexBox points_of(const Decomposition& split, int rank) const;
  IndexBox own_points(const Decomposition& split) const { return points_of(split, split.rank()); }

  double coordinate(const Grid& grid, int axis, std::int64_t point) const;
  std::vector<double> coordinates(const Grid& grid, int axis) const;
  // The same samples, of a component in place of the nodes.
  Lattice staggered_as(Component component, const Grid& grid) const;
};

// A coordinate in cells from the grid's origin; a whole number if it misses one by rounding alone.
double in_cells(const Grid& grid, int axis, double coordinate);

// Every stride-th node in a region, or the nearest along an axis where the region holds none.
Lattice nodes_in(const Grid& grid, const Box& region, int stride);

// As nodes_in, but interpolated to the region's own coordinate along its flat axes.
Lattice samples_in(const Grid& grid, const Box& region, int stride, Component component);

// The smallest box that holds both. `a` may be empty.
IndexBox hull(IndexBox a, const IndexBox& b);

// The weight of sample i among samples 0 to count - 1, for the polynomial through them at `position`.
double lagrange_weight(int i, int count, double position);

// Collective. Each rank passes `layers` dense arrays over its own points, with `width` numbers a point.
// The first rank gets the same over all points.
std::vector<double> gather(const Decomposition& split, const Lattice& lattice, std::int64_t layers, int width,
                           std::vector<double> own);

// A box of points in a dataset that has the axes for which `kept` holds, z first.
hdf5::Slab slab_of(const IndexBox& points, const std::array<bool, 3>& kept);
// The same for each of several layers, along a first axis.
hdf5::Slab layered_slab(const IndexBox& points, std::size_t layers,
                        const std::array<bool, 3>& kept = {true, true, true});

// Calls visit(index) in the order of a dense array over the box.
template <class Visit>
void for_each_point(const IndexBox& box, Visit visit) {
  for (Index at = box.low; at[2] < box.high[2]; ++at[2]) {
    for (at[1] = box.low[1]; at[1] < box.high[1]; ++at[1]) {
      for (at[0] = box.low[0]; at[0] < box.high[0]; ++at[0]) visit(at);
    }
  }
}

}  // namespace fizeau::output
