// How far beyond its own block a rank must know the fields, and advance them.
//
// What lies beyond the ghosts is unknown, and that ignorance creeps inwards with each step; the ghosts are so
// deep that it stops short of the owned samples. It creeps several times as fast through a band as through
// plain cells, so on planes far from any surface fewer ghosts are filled and advanced.
#pragma once

#include "grid/ghost_routes.hpp"
#include "model/problem.hpp"
#include "solver/layout.hpp"

namespace fizeau {

// What one half step must advance.
struct Reach {
  IndexBox range;
  Stack deep;    // the planes on which that is all of the range
  Rect shallow;  // and what is enough on the others
};

class Margins {
 public:
  Margins(const Problem& problem, const Decomposition& split, int steps_per_sweep);

  const GhostDepths& ghosts() const { return ghosts_; }
  // Whether it matters where the surfaces are. The same on all ranks.
  bool follow_surfaces() const { return follow_surfaces_; }
  // Collective. Each rank gives the planes of its own that are near one. True if ghosts() has changed.
  bool follow(const Stack& near);
  // While this many steps of a sweep remain.
  Reach reach(int steps_left) const;

 private:
  const Decomposition& split_;
  int steps_per_sweep_;
  std::int64_t wake_;
  Index band_reach_;
  Index plain_reach_;
  GhostDepths ghosts_;
  bool follow_surfaces_;
};

}  // namespace fizeau
