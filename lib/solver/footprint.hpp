// What the time step needs around and in each block.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace fizeau {

// A sweep never crosses a multiple of this many steps: surfaces are located once for each such epoch.
inline constexpr Step epoch_steps = 32;

// How many cells a value can travel along each axis in one step.
Index reach_per_step(const Problem& problem);

// The ghost layers for sweeps of this many steps.
Index ghost_layers(const Problem& problem, int steps_per_sweep);

struct ArrayExtent {
  std::string name;
  IndexBox extent;
};

// Every array of the state: fields, absorbing layers and poles.
std::vector<ArrayExtent> state_extents(const Problem& problem);

}  // namespace fizeau
