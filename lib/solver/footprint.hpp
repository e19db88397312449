// What the time step needs around and in each block.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace fizeau {

// A sweep never crosses a multiple of this many steps: surfaces are located once for each such epoch.
inline constexpr Step epoch_steps = 32;

// Whether ghosts round differently from their owners. Every sweep is then one step, whatever the split.
bool renews_ghosts_each_step(const Problem& problem);

// The ghost layers for sweeps of this many half steps.
Index ghost_layers(const Problem& problem, int half_steps);

// Those that are enough on planes of z far from any surface.
Index plain_ghost_layers(const Problem& problem, int half_steps);
// How far that is. A value leaves a band by one of its stencils, and crosses plain cells for the rest of a
// sweep.
std::int64_t band_wake(const Problem& problem, int half_steps);

// The memory that such a sweep of a block and its ghosts needs besides the state.
class ScratchBytes {
 public:
  ScratchBytes(const Problem& problem, int half_steps);
  double operator()(const IndexBox& padded) const;

 private:
  Grid grid_;
  std::array<int, 2> leads_{};  // by kind
  std::array<double, 2> bytes_{};
};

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

// Those of the absorbing layers alone, in part 0.
std::vector<ArrayExtent> layer_extents(const Problem& problem);

}  // namespace fizeau
