// Which rank owns each ghost point. Any rank can work this out for any other, without communication.
#pragma once

#include <vector>

#include "grid/decomposition.hpp"

namespace fizeau {

// A box of one rank's ghost points that all have the same owner, which may be that rank itself.
struct GhostRoute {
  int owner = 0;
  int receiver = 0;
  IndexBox source;  // as the owner indexes it
  Index shift{};    // whole periods, from there to the receiver's indices
};

// Both are sorted by owner, receiver and shift, so the two ends of a message agree on its order.
std::vector<GhostRoute> routes_to(const Decomposition& split, const Index& ghosts, int receiver);
std::vector<GhostRoute> routes_from(const Decomposition& split, const Index& ghosts, int owner);

}  // namespace fizeau
