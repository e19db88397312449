#include "grid/cuts.hpp"

#include <algorithm>

namespace fizeau {

Index process_grid(const Cuts& cuts) {
  return {std::ssize(cuts[0]) - 1, std::ssize(cuts[1]) - 1, std::ssize(cuts[2]) - 1};
}

IndexBox block_at(const Cuts& cuts, const Index& place) {
  IndexBox block;
  for (int axis = 0; axis < 3; ++axis) {
    block.low[axis] = cuts[axis][place[axis]];
    block.high[axis] = cuts[axis][place[axis] + 1];
  }
  return block;
}

Index place_holding(const Cuts& cuts, const Index& point) {
  Index place{};
  for (int axis = 0; axis < 3; ++axis) {
    place[axis] = std::ranges::upper_bound(cuts[axis], point[axis]) - cuts[axis].begin() - 1;
  }
  return place;
}

std::vector<IndexBox> blocks_of(const Cuts& cuts) {
  const Index count = process_grid(cuts);
  std::vector<IndexBox> blocks;
  for (std::int64_t n = 0; n < count[0] * count[1] * count[2]; ++n) {
    blocks.push_back(block_at(cuts, {n % count[0], n / count[0] % count[1], n / count[0] / count[1]}));
  }
  return blocks;
}

IndexBox with_ghosts(const Grid& grid, const IndexBox& block, const Index& ghosts) {
  Index beyond{};
  for (int axis = 0; axis < 3; ++axis) beyond[axis] = grid.periodic(axis) ? ghosts[axis] : 0;
  return intersect(grow(block, ghosts), grow(grid.points(), beyond));
}

}  // namespace fizeau
