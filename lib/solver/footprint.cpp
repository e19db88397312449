#include "solver/footprint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "solver/schedule/schedule.hpp"
#include "solver/schedule/sweeps.hpp"

namespace fizeau {
namespace {

using Role = ArrayExtent::Role;

// Along rows a layer is widened to whole vectors. The extra samples have no drive, and stay zero.
IndexBox layer_extent(const Problem& problem, int axis, int side) {
  const Grid& grid = problem.grid;
  const std::int64_t lanes = problem.method.precision == Precision::single ? 16 : 8;
  const std::int64_t unit = axis == grid.first_axis() ? lanes : 1;
  const std::int64_t cells = grid.cells[axis];
  IndexBox box = grid.points();
  box.low[axis] = side == 0 ? 0 : std::max<std::int64_t>(cells - grid.pml_cells, 0) / unit * unit;
  box.high[axis] = side == 0 ? std::min((grid.pml_cells + unit - 1) / unit * unit, cells) : cells;
  return box;
}

// Where a material can be at any time, however long the run is extended.
IndexBox material_extent(const Problem& problem, int material) {
  const Grid& grid = problem.grid;
  IndexBox box = grid.points();
  if (material == problem.background) return box;
  std::vector<std::unique_ptr<Track>> tracks;
  for (const Object& object : problem.objects) {
    if (object.material != material) continue;
    if (object.shape->moves()) return box;
    tracks.push_back(object.shape->during({0, 0}));
  }
  const auto vacant = [&](int axis, std::int64_t index) {
    Box slice = grid.bounds();
    slice.low[axis] += grid.spacing * static_cast<double>(index);
    slice.high[axis] = slice.low[axis] + grid.spacing;
    return std::ranges::all_of(
        tracks, [&](const auto& track) { return track->cover(slice, grid.spacing) == Cover::outside; });
  };
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (grid.periodic(axis)) continue;
    while (box.size(axis) > 1 && vacant(axis, box.low[axis])) ++box.low[axis];
    while (box.size(axis) > 1 && vacant(axis, box.high[axis] - 1)) --box.high[axis];
  }
  return box;
}

std::string flux_name(Component c) {
  return fmt::format("{}{}", c.kind == Kind::electric ? 'D' : 'B', "xyz"[c.axis]);
}

void add_layers(const Problem& problem, Component c, std::vector<ArrayExtent>& arrays) {
  const Grid& grid = problem.grid;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      if (axis == c.axis || grid.walls[axis][side] != Wall::pml || grid.pml_cells == 0) continue;
      arrays.push_back(
          {.name = fmt::format("psi_{}_{}_{}", flux_name(c), "xyz"[axis], side == 0 ? "low" : "high"),
           .extent = layer_extent(problem, axis, side),
           .role = Role::layer,
           .component = c,
           .axis = axis,
           .side = side});
    }
  }
}

void add_poles(const Problem& problem, int material, std::vector<ArrayExtent>& arrays) {
  const std::vector<Pole>& poles = problem.materials[material].poles;
  if (poles.empty()) return;
  const IndexBox extent = material_extent(problem, material);
  for (int pole = 0; pole < static_cast<int>(poles.size()); ++pole) {
    for (int axis = 0; axis < 3; ++axis) {
      const Component c{Kind::electric, axis};
      const auto add = [&](Role role, char letter) {
        arrays.push_back({.name = fmt::format("{}{}_material{}_pole{}", letter, "xyz"[axis], material, pole),
                          .extent = extent,
                          .role = role,
                          .component = c,
                          .material = material,
                          .pole = pole});
      };
      if (problem.grid.has(c) && poles[pole].inertia != 0) add(Role::current, 'J');
      if (problem.grid.has(c) && poles[pole].stiffness != 0) add(Role::polarization, 'P');
    }
  }
}

}  // namespace

// They do with a Bloch phase. And the images of a periodic axis may fall into other tiles than their samples,
// while a tile that comes near flowing matter or a conductor averages its other materials in another way.
bool renews_ghosts_each_step(const Problem& problem) {
  const Grid& grid = problem.grid;
  const Features features(problem);
  bool other_tiles = false;
  for (int axis = 0; axis < 3; ++axis)
    other_tiles |= grid.periodic(axis) && grid.cells[axis] % tile_size(grid)[transposed(grid, axis)] != 0;
  return grid.parts() == 2 ||
         (other_tiles && (features.flows || features.conductors) && problem.objects.size() > 1);
}

Index ghost_layers(const Problem& problem, int half_steps) {
  return Sweeps(problem, Features(problem), half_steps).ghosts();
}

Index plain_ghost_layers(const Problem& problem, int half_steps) {
  const Features features(problem);
  const bool has_plain_planes = problem.grid.dimensions > 1 && !problem.grid.periodic(2);
  return Sweeps(problem, has_plain_planes ? features.plain() : features, half_steps).ghosts();
}

std::int64_t band_wake(const Problem& problem, int half_steps) {
  return plain_ghost_layers(problem, half_steps)[2] + problem.method.order;
}

ScratchBytes::ScratchBytes(const Problem& problem, int half_steps) : grid_(problem.grid) {
  const Sweeps sweeps(problem, Features(problem), 1);
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    leads_[static_cast<int>(kind)] = sweeps.analysis(kind).lead();
    bytes_[static_cast<int>(kind)] = 3.0 * sweeps.analysis(kind).slots * std::max(half_steps / 2, 1) *
                                     (problem.method.precision == Precision::single ? 4 : 8);
  }
}

double ScratchBytes::operator()(const IndexBox& padded) const {
  const Layout layout(grid_, padded);
  const auto of = [&](int n) {
    return bytes_[n] * static_cast<double>(layout.size(wavefront_planes(layout, leads_[n])));
  };
  return of(0) + of(1);
}

std::vector<ArrayExtent> layer_extents(const Problem& problem) {
  std::vector<ArrayExtent> arrays;
  for (int number = 0; number < 6; ++number) {
    if (problem.grid.has(Component::numbered(number)))
      add_layers(problem, Component::numbered(number), arrays);
  }
  return arrays;
}

std::vector<ArrayExtent> state_extents(const Problem& problem) {
  std::vector<ArrayExtent> arrays;
  for (int number = 0; number < 6; ++number) {
    const Component c = Component::numbered(number);
    if (!problem.grid.has(c)) continue;
    arrays.push_back({.name = flux_name(c), .extent = problem.grid.points(), .component = c});
    add_layers(problem, c, arrays);
  }
  for (int material = 0; material < static_cast<int>(problem.materials.size()); ++material) {
    add_poles(problem, material, arrays);
  }
  const std::size_t real_count = arrays.size();
  for (std::size_t n = 0; n < real_count && problem.grid.parts() == 2; ++n) {
    ArrayExtent twin = arrays[n];
    twin.name += "_imaginary";
    twin.part = 1;
    arrays.push_back(twin);
  }
  return arrays;
}

}  // namespace fizeau
