#include "grid/ghost_routes.hpp"

#include <algorithm>
#include <tuple>

namespace fizeau {
namespace {

// A route seen along one axis, between two places of the process grid.
struct Leg {
  std::int64_t owner = 0;
  std::int64_t receiver = 0;
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t shift = 0;
};
using Legs = std::array<std::vector<Leg>, 3>;

// Cuts a padded block wherever its owner changes.
std::vector<Leg> legs_to(const Decomposition& split, const Index& ghosts, int axis, std::int64_t receiver) {
  const auto& cuts = split.cuts()[axis];
  Index place{};
  place[axis] = receiver;
  const IndexBox padded = with_ghosts(split.grid(), block_at(split.cuts(), place), ghosts);
  std::vector<Leg> legs;
  for (std::int64_t at = padded.low[axis]; at < padded.high[axis];) {
    const std::int64_t shift = floor_div(at, cuts.back()) * cuts.back();
    const auto next = std::ranges::upper_bound(cuts, at - shift);
    const std::int64_t high = std::min(*next, padded.high[axis] - shift);
    legs.push_back({next - cuts.begin() - 1, receiver, at - shift, high, shift});
    at = high + shift;
  }
  return legs;
}

std::vector<GhostRoute> combine(const Decomposition& split, const Legs& legs) {
  std::vector<GhostRoute> routes;
  for (const Leg& z : legs[2]) {
    for (const Leg& y : legs[1]) {
      for (const Leg& x : legs[0]) {
        const GhostRoute route{split.rank_at({x.owner, y.owner, z.owner}),
                               split.rank_at({x.receiver, y.receiver, z.receiver}),
                               {{x.low, y.low, z.low}, {x.high, y.high, z.high}},
                               {x.shift, y.shift, z.shift}};
        if (route.owner != route.receiver || route.shift != Index{}) routes.push_back(route);
      }
    }
  }
  std::sort(routes.begin(), routes.end(), [](const GhostRoute& a, const GhostRoute& b) {
    return std::tie(a.owner, a.receiver, a.shift) < std::tie(b.owner, b.receiver, b.shift);
  });
  return routes;
}

}  // namespace

std::vector<GhostRoute> routes_to(const Decomposition& split, const Index& ghosts, int receiver) {
  Legs legs;
  for (int axis = 0; axis < 3; ++axis) {
    legs[axis] = legs_to(split, ghosts, axis, split.place_of(receiver)[axis]);
  }
  return combine(split, legs);
}

std::vector<GhostRoute> routes_from(const Decomposition& split, const Index& ghosts, int owner) {
  const Index blocks = process_grid(split.cuts());
  Legs legs;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::int64_t receiver = 0; receiver < blocks[axis]; ++receiver) {
      for (const Leg& leg : legs_to(split, ghosts, axis, receiver)) {
        if (leg.owner == split.place_of(owner)[axis]) legs[axis].push_back(leg);
      }
    }
  }
  return combine(split, legs);
}

}  // namespace fizeau
