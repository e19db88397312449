// What it costs to sweep a block several steps at a time, besides the work in its own cells.
#pragma once

#include "model/problem.hpp"

namespace fizeau {

// For one step, in updates of a plain cell that is in cache.
struct BlockCost {
  double redundancy = 1;  // cells computed, ghosts included, over cells owned
  double rows = 0;        // the start of each
  double traffic = 0;     // beyond the near cache
  double exchange = 0;    // copies, messages, and a charge for the memory of deep ghosts

  double computing(double work) const { return redundancy * work + rows; }
  double with(double work) const { return computing(work) + traffic + exchange; }
};

class SweepCost {
 public:
  SweepCost(const Problem& problem, int steps);

  int steps() const { return steps_; }
  const Index& ghosts() const { return ghosts_; }
  BlockCost of(const IndexBox& block) const;

 private:
  Grid grid_;
  int steps_;
  Index ghosts_;
  double cell_bytes_;
};

// Of one value of the state.
double value_bytes(const Problem& problem);

}  // namespace fizeau
