#include "grid/dmda.hpp"

#include <gtest/gtest.h>
#include <petscsys.h>

#include <set>

#include "grid/collective.hpp"
#include "grid/decomposition.hpp"
#include "grid/placement.hpp"

namespace fizeau {
namespace {

// Periodic along y, with blocks of 3, 6, 9, ... points along one axis.
struct Uneven {
  Uneven(int dimensions, int axis) {
    grid.dimensions = dimensions;
    grid.walls[1] = {Wall::periodic, Wall::periodic};
    for (int along = grid.first_axis(); along < 3; ++along) cuts[along] = {0, 5};
    cuts[axis] = {0};
    for (int n = 1; n <= size_of(MPI_COMM_WORLD); ++n) cuts[axis].push_back(cuts[axis].back() + 3 * n);
    for (int along = grid.first_axis(); along < 3; ++along) {
      grid.cells[along] = cuts[along].back() - (grid.periodic(along) ? 0 : 1);
    }
  }

  Index all_round(std::int64_t layers) const {
    Index ghosts{};
    for (int axis = grid.first_axis(); axis < 3; ++axis) ghosts[axis] = layers;
    return ghosts;
  }

  Grid grid;
  Cuts cuts{{{0, 1}, {0, 1}, {0, 1}}};
};

TEST(Dmda, GivesTheOwnedAndTheGhostRange) {
  for (int dimensions = 1; dimensions <= 3; ++dimensions) {
    for (int axis = 3 - dimensions; axis < 3; ++axis) {
      const Uneven uneven(dimensions, axis);
      const Index ghosts = uneven.all_round(2);
      const DmdaRanges ranges = dmda_ranges(MPI_COMM_WORLD, uneven.grid, uneven.cuts, {ghosts});
      EXPECT_EQ(ranges.owned, blocks_of(uneven.cuts)[rank_in(MPI_COMM_WORLD)]);
      EXPECT_EQ(ranges.ghosted, with_ghosts(uneven.grid, ranges.owned, ghosts));
    }
  }
}

TEST(Dmda, GhostsMayBeDeeperThanABlockOrAPeriod) {
  for (int dimensions = 1; dimensions <= 3; ++dimensions) {
    for (int axis = 3 - dimensions; axis < 3; ++axis) {
      const Uneven uneven(dimensions, axis);
      const Decomposition split(MPI_COMM_WORLD, uneven.grid, uneven.cuts, {uneven.all_round(40)});
      for (const std::int64_t layers : {0, 1, 3, 4, 40}) {
        const Index ghosts = uneven.all_round(layers);
        EXPECT_EQ(split.padded(ghosts), with_ghosts(uneven.grid, split.owned(), ghosts));
      }
    }
  }
}

TEST(Dmda, IsCoarserOnlyWhereItMustBe) {
  const auto shape = [](std::int64_t side, double bytes) {
    Grid grid;
    grid.dimensions = 3;
    grid.cells = {side - 1, side - 1, side - 1};
    return dmda_shape(grid, {{{0, side}, {0, side}, {0, 7, side}}}, {{4, 4, 9}, bytes});
  };
  EXPECT_EQ(shape(1290, 1e12).points(), (Index{1290, 1290, 1290}));
  EXPECT_EQ(shape(1290, 1e12).stencil_width, 7);
  EXPECT_EQ(shape(1291, 1e12).limit,
            sizeof(PetscInt) == 4 ? DmdaShape::Limit::indices : DmdaShape::Limit::none);
  EXPECT_EQ(shape(1290, 1e9).limit, DmdaShape::Limit::memory);
}

TEST(Placement, GivesEachNodeACompactBrick) {
  Grid grid;
  grid.dimensions = 2;
  grid.cells = {1, 6400, 6400};
  const Index blocks{1, 64, 64};
  const Index brick = node_brick(grid, blocks, 64);
  EXPECT_EQ(brick, (Index{1, 8, 8}));
  EXPECT_EQ(node_brick(grid, {1, 16, 256}, 64), (Index{1, 2, 32}));
  EXPECT_EQ(node_brick(grid, {1, 7, 1}, 4), (Index{1, 1, 1}));
  std::set<int> taken;
  for (int rank = 0; rank < 4096; ++rank) {
    const int block = block_of_rank(blocks, brick, rank);
    taken.insert(block);
    EXPECT_EQ(block % 64 / 8 + block / 64 / 8 * 8, rank / 64);
  }
  EXPECT_EQ(taken.size(), 4096);
}

TEST(Placement, ReachesTheDmda) {
  const int ranks = size_of(MPI_COMM_WORLD);
  if (ranks != 4) GTEST_SKIP() << "two nodes of two ranks";
  Grid grid;
  grid.dimensions = 2;
  grid.cells = {1, 99, 9};
  const Decomposition split(MPI_COMM_WORLD, grid, {{{0, 1}, {0, 50, 100}, {0, 5, 10}}},
                            {.ranks_per_node = 2});
  EXPECT_EQ(split.place_of(split.rank()), (Index{0, split.rank() / 2, split.rank() % 2}));
  EXPECT_EQ(split.owned(), split.owned_by(split.rank()));
}

}  // namespace
}  // namespace fizeau
