// Which ghosts a rank must fill and advance.
//
// Ignorance of what lies beyond them creeps several times as fast through a band as through plain cells. So
// they are deep only on the planes of z near one.
#pragma once

#include "grid/ghost_routes.hpp"
#include "solver/coefficients/tiling.hpp"

namespace fizeau {

class Halo {
 public:
  Halo(const Problem& problem, const Decomposition& split, int half_steps);

  // Collective, and due in each epoch. True if depths() has changed.
  bool follow(const Tiling& tiling, const IndexBox& held);
  const GhostDepths& depths() const { return depths_; }
  // No stage need run outside this box in a half step with so many after it. In the order of memory.
  IndexBox limit(int later) const;

 private:
  const Decomposition& split_;
  std::int64_t wake_;
  std::vector<Index> plain_;  // the ghost layers, by the half steps that come later
  GhostDepths depths_;
  bool matters_;
};

}  // namespace fizeau
