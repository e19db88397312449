#include "output/sampling/lattice.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "base/error.hpp"

namespace fizeau::output {
namespace {

// The parabola through the three nearest samples.
AxisPoints interpolated(const Grid& grid, int axis, double coordinate, bool staggered) {
  const double half = staggered ? 0.5 : 0;
  const double place =
      std::clamp(in_cells(grid, axis, coordinate), 0.0, static_cast<double>(grid.cells[axis]));
  const double sample = std::abs(place - std::floor(place) - half) < 1e-9 ? std::floor(place) : place - half;
  const bool periodic = grid.periodic(axis);
  const std::int64_t last = grid.cells[axis] - (periodic || staggered ? 1 : 0);
  const std::int64_t margin = periodic || last < 2 ? 0 : 1;
  AxisPoints point;
  point.first = std::clamp<std::int64_t>(std::llround(sample), margin, last - margin);
  point.shift = place - static_cast<double>(point.first);
  if (!periodic && last < 2) return point;
  for (int i = 0; i < 3; ++i) {
    point.weights[i] = lagrange_weight(i, 3, sample - static_cast<double>(point.first - 1));
  }
  return point;
}

}  // namespace

IndexBox Lattice::points_of(const Decomposition& split, int rank) const {
  const Grid& grid = split.grid();
  IndexBox owned = split.owned_by(rank);
  IndexBox box;
  for (int axis = 0; axis < 3; ++axis) {
    // The node that closes a periodic axis has no owner, but the last block sees it.
    if (grid.periodic(axis) && owned.high[axis] == grid.cells[axis]) ++owned.high[axis];
    const AxisPoints& along = axes[axis];
    const auto first_from = [&](std::int64_t index) {
      return std::clamp<std::int64_t>(-floor_div(along.first - index, along.stride), 0, along.count);
    };
    box.low[axis] = first_from(owned.low[axis]);
    box.high[axis] = first_from(owned.high[axis]);
  }
  return box.empty() ? IndexBox{} : box;
}

double Lattice::coordinate(const Grid& grid, int axis, std::int64_t point) const {
  if (!grid.has_axis(axis)) return 0;
  const AxisPoints& along = axes[axis];
  return grid.origin[axis] +
         grid.spacing * (static_cast<double>(along.first + point * along.stride) + along.shift);
}

std::vector<double> Lattice::coordinates(const Grid& grid, int axis) const {
  std::vector<double> values(axes[axis].count);
  for (std::int64_t i = 0; i < axes[axis].count; ++i) values[i] = coordinate(grid, axis, i);
  return values;
}

Lattice Lattice::staggered_as(Component component, const Grid& grid) const {
  Lattice result = *this;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    result.axes[axis].shift = component.staggered(axis) ? 0.5 : 0;
  }
  return result;
}

double in_cells(const Grid& grid, int axis, double coordinate) {
  const double place = (coordinate - grid.origin[axis]) / grid.spacing;
  return std::abs(place - std::round(place)) < 1e-7 ? std::round(place) : place;
}

Lattice nodes_in(const Grid& grid, const Box& region, int stride) {
  Lattice lattice;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const auto last = static_cast<double>(grid.cells[axis] - 1);
    const double low = std::clamp(in_cells(grid, axis, region.low[axis]), 0.0, last);
    const double high = std::clamp(in_cells(grid, axis, region.high[axis]), 0.0, last);
    AxisPoints& along = lattice.axes[axis];
    along.stride = stride;
    along.first = std::llround((low + high) / 2);
    if (std::ceil(low) > high) continue;
    along.first = std::llround(std::ceil(low));
    along.count = (std::llround(std::floor(high)) - along.first) / stride + 1;
  }
  return lattice;
}

Lattice samples_in(const Grid& grid, const Box& region, int stride, Component component) {
  Lattice lattice = nodes_in(grid, region, stride).staggered_as(component, grid);
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (region.low[axis] != region.high[axis]) continue;
    lattice.axes[axis] = interpolated(grid, axis, region.low[axis], component.staggered(axis));
  }
  return lattice;
}

IndexBox hull(IndexBox a, const IndexBox& b) {
  if (a.empty()) return b;
  for (int axis = 0; axis < 3; ++axis) {
    a.low[axis] = std::min(a.low[axis], b.low[axis]);
    a.high[axis] = std::max(a.high[axis], b.high[axis]);
  }
  return a;
}

double lagrange_weight(int i, int count, double position) {
  double weight = 1;
  for (int j = 0; j < count; ++j) {
    if (j != i) weight *= (position - j) / (i - j);
  }
  return weight;
}

std::vector<double> gather(const Decomposition& split, const Lattice& lattice, std::int64_t layers, int width,
                           std::vector<double> own) {
  if (split.ranks() == 1) return own;
  const IndexBox all = lattice.points();
  if (layers * width * all.count() > INT_MAX) throw RunError("a monitor has too many points to gather");
  const auto numbers = [&](const IndexBox& box) { return static_cast<int>(layers * width * box.count()); };
  const int senders = split.rank() == 0 ? split.ranks() : 0;
  std::vector<int> counts(senders);
  std::vector<int> starts(senders + 1);
  for (int rank = 0; rank < senders; ++rank) {
    counts[rank] = numbers(lattice.points_of(split, rank));
    starts[rank + 1] = starts[rank] + counts[rank];
  }
  std::vector<double> received(starts.back());
  MPI_Gatherv(own.data(), numbers(lattice.own_points(split)), MPI_DOUBLE, received.data(), counts.data(),
              starts.data(), MPI_DOUBLE, 0, split.comm());

  std::vector<double> whole(received.size());
  const double* next = received.data();
  for (int rank = 0; rank < senders; ++rank) {
    const IndexBox box = lattice.points_of(split, rank);
    for (std::int64_t layer = 0; layer < layers; ++layer) {
      for_each_point(box, [&](const Index& point) {
        std::copy_n(next, width, &whole[width * (layer * all.count() + all.offset(point))]);
        next += width;
      });
    }
  }
  return whole;
}

hdf5::Slab slab_of(const IndexBox& points, const std::array<bool, 3>& kept) {
  hdf5::Slab slab;
  for (int axis = 2; axis >= 0; --axis) {
    if (!kept[axis]) continue;
    slab.start.push_back(points.low[axis]);
    slab.count.push_back(points.size(axis));
  }
  return slab;
}

hdf5::Slab layered_slab(const IndexBox& points, std::size_t layers, const std::array<bool, 3>& kept) {
  hdf5::Slab slab = slab_of(points, kept);
  slab.start.insert(slab.start.begin(), 0);
  slab.count.insert(slab.count.begin(), points.empty() ? 0 : layers);
  return slab;
}

}  // namespace fizeau::output
