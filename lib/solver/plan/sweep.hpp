// What it costs to sweep a block several half steps at a time, besides the work in its own cells.
#pragma once

#include "solver/footprint.hpp"

namespace fizeau {

// For one step, in updates of a plain cell that is in cache.
struct BlockCost {
  double cells = 0;     // that it owns
  double plain = 1;     // cells computed, ghosts included, over those
  double band = 1;      // the same for the work beyond a plain update, whose stages reach further
  double rows = 0;      // the start of each
  double traffic = 0;   // beyond the near cache
  double exchange = 0;  // copies, messages, and a charge for the memory of deep ghosts

  double computing(double work) const { return plain * cells + band * (work - cells) + rows; }
  double with(double work) const { return computing(work) + traffic + exchange; }
};

class SweepCost {
 public:
  SweepCost(const Problem& problem, int half_steps);

  int half_steps() const { return half_steps_; }
  const Index& ghosts() const { return ghosts_; }
  BlockCost of(const IndexBox& block) const;
  // What a cell costs besides its work, in an empty domain with this process grid.
  double overhead(const Index& blocks) const;

 private:
  Grid grid_;
  int half_steps_;
  Index ghosts_;
  ScratchBytes scratch_;
  double cell_bytes_;
};

// The width of the curl's stencil. The deeper ghosts of bands and sweeps may span several blocks.
std::int64_t narrowest_block(const Method& method);

// Of one value of the state.
double value_bytes(const Problem& problem);

}  // namespace fizeau
