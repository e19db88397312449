#include "grid/placement.hpp"

#include <limits>
#include <numeric>

namespace fizeau {
namespace {

Index place_in(const Index& sizes, std::int64_t number) {
  return {number % sizes[0], number / sizes[0] % sizes[1], number / sizes[0] / sizes[1]};
}

// The points on the faces that it shares with other bricks, over all of its points.
double surface(const Grid& grid, const Index& blocks, const Index& brick) {
  double share = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const std::int64_t bricks = blocks[axis] / brick[axis];
    share += static_cast<double>(std::min<std::int64_t>(bricks - 1, 2) * bricks) /
             static_cast<double>(grid.cells[axis]);
  }
  return share;
}

}  // namespace

Index node_brick(const Grid& grid, const Index& blocks, int ranks_per_node) {
  const std::int64_t size = std::gcd<std::int64_t>(ranks_per_node, IndexBox{{}, blocks}.count());
  Index best{1, 1, 1};
  double least = std::numeric_limits<double>::infinity();
  for (std::int64_t x = 1; x <= size; ++x) {
    for (std::int64_t y = 1; x * y <= size; ++y) {
      const Index brick{x, y, size / (x * y)};
      if (size % (x * y) != 0 || blocks[0] % x != 0 || blocks[1] % y != 0 || blocks[2] % brick[2] != 0)
        continue;
      if (surface(grid, blocks, brick) >= least) continue;
      least = surface(grid, blocks, brick);
      best = brick;
    }
  }
  return best;
}

int block_of_rank(const Index& blocks, const Index& brick, int rank) {
  const std::int64_t size = IndexBox{{}, brick}.count();
  const Index node =
      place_in({blocks[0] / brick[0], blocks[1] / brick[1], blocks[2] / brick[2]}, rank / size);
  Index place = place_in(brick, rank % size);
  for (int axis = 0; axis < 3; ++axis) place[axis] += node[axis] * brick[axis];
  return static_cast<int>(IndexBox{{}, blocks}.offset(place));
}

}  // namespace fizeau
