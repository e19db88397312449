// Which rank owns each ghost point. Any rank can work this out for any other, without communication.
#pragma once

#include <vector>

#include "grid/decomposition.hpp"

namespace fizeau {

// How many ghost layers are filled: `deep` on some planes of z, and `shallow` on the others.
struct GhostDepths {
  Index deep{};
  Index shallow = deep;
  std::int64_t first_plane = 0;
  std::int64_t end_plane = 0;

  friend bool operator==(const GhostDepths&, const GhostDepths&) = default;
};

// A box of one rank's ghost points that all have the same owner, which may be that rank itself.
struct GhostRoute {
  int owner = 0;
  int receiver = 0;
  IndexBox source;  // as the owner indexes it
  Index shift{};    // whole periods, from there to the receiver's indices
};

// Both are sorted by owner, receiver and shift, so the two ends of a message agree on its order.
std::vector<GhostRoute> routes_to(const Decomposition& split, const GhostDepths& ghosts, int receiver);
std::vector<GhostRoute> routes_from(const Decomposition& split, const GhostDepths& ghosts, int owner);

}  // namespace fizeau
