// What the time step needs around and in each block.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace fizeau {

// A sweep never crosses a multiple of this many steps: surfaces are located once for each such epoch.
inline constexpr Step epoch_steps = 32;

// The ghost layers for sweeps of this many half steps.
Index ghost_layers(const Problem& problem, int half_steps);

// The memory that such a sweep of a block and its ghosts needs besides the state.
double scratch_bytes(const Problem& problem, const IndexBox& padded, int half_steps);

// How many cells a value can travel along each axis in one step.
Index reach_per_step(const Problem& problem);

// The same where no surface is near. It gives reach_per_step() if no plane of z can count on that.
Index plain_reach_per_step(const Problem& problem);

// The ghost layers for sweeps of this many steps.
Index ghost_layers(const Index& reach, int steps_per_sweep);

// How many planes from a band's own the ghosts must still be as deep as for it. A value leaves the band by
// one of its stencils, and then crosses plain cells for the rest of a sweep.
std::int64_t band_wake(const Problem& problem, int steps_per_sweep);

// One array of the state.
struct ArrayExtent {
  enum class Role { flux, layer, current, polarization };

  std::string name;
  IndexBox extent;
  Role role = Role::flux;
  Component component;
  int part = 0;
  int axis = 0;  // of an absorbing layer
  int side = 0;
  int material = 0;  // of a pole
  int pole = 0;
};

// Every array of the state: fields, absorbing layers and poles. Those of part 1 follow those of part 0.
std::vector<ArrayExtent> state_extents(const Problem& problem);

}  // namespace fizeau
