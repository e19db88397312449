// Fills ghost points from their owners through a PetscSF that holds the ghost points only.
#pragma once

#include <memory>
#include <vector>

#include "grid/ghost_routes.hpp"
#include "grid/state_array.hpp"
#include "grid/timings.hpp"

namespace fizeau {

class GhostExchange {
 public:
  // Collective; every rank lists the same arrays in the same order. Ghost layers include edges and
  // corners, and may be deeper than a neighbour's block or a whole period.
  GhostExchange(const Decomposition& split, const Index& ghosts, std::vector<StateArray> arrays,
                Timings& timings);
  ~GhostExchange();
  GhostExchange(const GhostExchange&) = delete;
  GhostExchange& operator=(const GhostExchange&) = delete;

  // Collective. From now on fills only this part of the layers, whose depth is still `ghosts.deep`.
  void trim(const GhostDepths& ghosts);

  // Collective. Copies out what the neighbours need and sends it; owned values may change afterwards.
  void begin();
  // Returns once the ghost points with a z index below `z` are filled. Costs nothing if they are.
  // Each ghost point is written once for each begin().
  void wait_below(std::int64_t z);
  // Fills the rest. Due before the next begin().
  void finish();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace fizeau
