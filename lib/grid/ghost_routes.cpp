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

// Adds what is wanted of a route through the deep layers: its parts below, on and above the deep planes.
void add_trimmed(const Decomposition& split, const GhostDepths& ghosts, const GhostRoute& route,
                 std::vector<GhostRoute>& routes) {
  if (ghosts.shallow == ghosts.deep) return routes.push_back(route);
  const IndexBox target = shift(route.source, route.shift);
  const IndexBox shallow =
      intersect(target, with_ghosts(split.grid(), split.owned_by(route.receiver), ghosts.shallow));
  std::array parts{shallow, target, shallow};
  parts[0].high[2] = std::min(shallow.high[2], ghosts.first_plane);
  parts[1].low[2] = std::max(target.low[2], ghosts.first_plane);
  parts[1].high[2] = std::min(target.high[2], ghosts.end_plane);
  parts[2].low[2] = std::max(shallow.low[2], ghosts.end_plane);
  const Index back{-route.shift[0], -route.shift[1], -route.shift[2]};
  for (const IndexBox& part : parts) {
    if (!part.empty()) routes.push_back({route.owner, route.receiver, shift(part, back), route.shift});
  }
}

std::vector<GhostRoute> combine(const Decomposition& split, const GhostDepths& ghosts, const Legs& legs) {
  std::vector<GhostRoute> routes;
  for (const Leg& z : legs[2]) {
    for (const Leg& y : legs[1]) {
      for (const Leg& x : legs[0]) {
        const GhostRoute route{split.rank_at({x.owner, y.owner, z.owner}),
                               split.rank_at({x.receiver, y.receiver, z.receiver}),
                               {{x.low, y.low, z.low}, {x.high, y.high, z.high}},
                               {x.shift, y.shift, z.shift}};
        if (route.owner != route.receiver || route.shift != Index{})
          add_trimmed(split, ghosts, route, routes);
      }
    }
  }
  std::stable_sort(routes.begin(), routes.end(), [](const GhostRoute& a, const GhostRoute& b) {
    return std::tie(a.owner, a.receiver, a.shift) < std::tie(b.owner, b.receiver, b.shift);
  });
  return routes;
}

}  // namespace

std::vector<GhostRoute> routes_to(const Decomposition& split, const GhostDepths& ghosts, int receiver) {
  Legs legs;
  for (int axis = 0; axis < 3; ++axis) {
    legs[axis] = legs_to(split, ghosts.deep, axis, split.place_of(receiver)[axis]);
  }
  return combine(split, ghosts, legs);
}

std::vector<GhostRoute> routes_from(const Decomposition& split, const GhostDepths& ghosts, int owner) {
  const Index blocks = process_grid(split.cuts());
  Legs legs;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::int64_t receiver = 0; receiver < blocks[axis]; ++receiver) {
      for (const Leg& leg : legs_to(split, ghosts.deep, axis, receiver)) {
        if (leg.owner == split.place_of(owner)[axis]) legs[axis].push_back(leg);
      }
    }
  }
  return combine(split, ghosts, legs);
}

}  // namespace fizeau
