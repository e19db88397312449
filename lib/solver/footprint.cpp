#include "solver/footprint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "solver/features.hpp"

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

Index reach_per_step(const Problem& problem) {
  const Features features(problem);
  const int curl = problem.method.order - 1;
  Index reach{};
  for (int axis = problem.grid.first_axis(); axis < 3; ++axis) {
    // Along a flat front only the normal component is damped by its neighbours two curls away, and the step's
    // own curl never takes that one to the other kind's normal component.
    if (features.front_axis && features.front_axis != axis && !features.couples[axis] && !features.drag) {
      reach[axis] = 2 * curl;
      continue;
    }
    // Each of the two half steps is a chain of stencils, whose reaches are added here in half cells.
    int half_cells = 0;
    for (const Kind kind : {Kind::electric, Kind::magnetic}) {
      const int mean = features.drag && features.couples[axis] ? 1 : 0;
      const int field = features.skews(kind) && features.couples[axis] ? 2 : mean;
      half_cells += field + curl;
      if (features.drag) half_cells += 2 * (curl + mean);
      if (features.damping) half_cells += 2 * curl + (features.damps[axis] ? std::max(field, 1) + 4 : field);
    }
    reach[axis] = (half_cells + 1) / 2 + (features.upwind && axis == 2 ? 2 : 0);
  }
  return reach;
}

Index plain_reach_per_step(const Problem& problem) {
  Index reach = reach_per_step(problem);
  if (problem.grid.dimensions == 1 || problem.grid.periodic(2) ||
      std::ranges::any_of(problem.materials, &Material::flows))
    return reach;
  for (int axis = problem.grid.first_axis(); axis < 3; ++axis) reach[axis] = problem.method.order - 1;
  return reach;
}

Index ghost_layers(const Index& reach, int steps_per_sweep) {
  Index ghosts{};
  // One more for the halo that observers see.
  for (int axis = 0; axis < 3; ++axis)
    ghosts[axis] = reach[axis] == 0 ? 0 : reach[axis] * steps_per_sweep + 1;
  return ghosts;
}

Index ghost_layers(const Problem& problem, int half_steps) {
  return ghost_layers(reach_per_step(problem), (half_steps + 1) / 2);
}

double scratch_bytes(const Problem& problem, const IndexBox& padded, int half_steps) {
  const bool moves =
      std::ranges::any_of(problem.objects, [](const Object& object) { return object.shape->moves(); });
  const double plane = static_cast<double>(padded.size(0)) * static_cast<double>(padded.size(1));
  return (moves ? 40 : 6) * half_steps * plane * (problem.method.precision == Precision::single ? 4 : 8);
}

std::int64_t band_wake(const Problem& problem, int steps_per_sweep) {
  return problem.method.order + steps_per_sweep * (problem.method.order - 1);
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
