// How a problem will be run on a number of ranks. Needs no communication and allocates no grid.
#pragma once

#include "grid/cuts.hpp"
#include "model/problem.hpp"

namespace fizeau {

struct Plan {
  Cuts cuts;
  int half_steps = 2;  // of a sweep: 1, or an even number
  Index ghosts{};
  double bytes_per_rank = 0;  // the solver's, on the fullest rank
  double bytes = 0;           // on all ranks
  double imbalance = 1;       // the dearest block's cost over the mean

  // On the busiest rank: the work of a step in updates of a plain cell, and the most that arrives for a
  // sweep.
  double work = 0;
  std::int64_t messages = 0;
  double message_bytes = 0;

  int steps_per_sweep() const { return (half_steps + 1) / 2; }
};

// The same on every rank. Throws InputError if no split leaves the blocks as wide as the stencil.
Plan make_plan(const Problem& problem, int ranks);

// The same sweep on other blocks, with their memory and messages.
Plan with_cuts(const Problem& problem, Plan plan, const Cuts& cuts);

}  // namespace fizeau
