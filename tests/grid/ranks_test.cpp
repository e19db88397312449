// The split over the ranks, their agreement on errors, and their clocks.
#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "grid/decomposition.hpp"
#include "grid/timings.hpp"

namespace fizeau {
namespace {

TEST(Decomposition, TilesAGridOfMoreThanTwoToThe31Cells) {
  Grid grid;
  grid.dimensions = 3;
  grid.cells = {5000, 6000, 7000};
  grid.walls[1] = {Wall::periodic, Wall::periodic};
  Cuts cuts{{{0, 5001}, {0, 6000}, {0}}};
  const int ranks = size_of(MPI_COMM_WORLD);
  if (ranks % 2 == 0) cuts[1] = {0, 1000, 6000};
  while (std::ssize(cuts[2]) * (std::ssize(cuts[1]) - 1) < ranks) cuts[2].push_back(cuts[2].back() + 100);
  cuts[2].push_back(7001);
  const Decomposition split(MPI_COMM_WORLD, grid, cuts);

  std::int64_t points = split.owned().count();
  MPI_Allreduce(MPI_IN_PLACE, &points, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
  EXPECT_EQ(points, std::int64_t{5001} * 6000 * 7001);
  for (int rank = 0; rank < split.ranks(); ++rank) {
    EXPECT_EQ(split.rank_at(split.place_of(rank)), rank);
    EXPECT_EQ(intersect(split.owned_by(rank), split.owned()).empty(), rank != split.rank());
  }
  if (split.rank() == 0) {
    const IndexBox padded = split.padded({2, 3, 4});
    EXPECT_EQ(padded.low, (Index{0, -3, 0}));
    EXPECT_EQ(padded.high, (Index{5001, cuts[1][1] + 3, std::min<std::int64_t>(cuts[2][1] + 4, 7001)}));
  }
}

TEST(Decomposition, RejectsCutsThatDoNotFit) {
  Grid grid;
  grid.cells[2] = 10;
  EXPECT_THROW(Decomposition(MPI_COMM_WORLD, grid, {{{0, 1}, {0, 1}, {0, 10}}}), std::invalid_argument);
  EXPECT_THROW(Decomposition(MPI_COMM_WORLD, grid, {{{0, 1}, {0, 1}, {0, 5, 5, 11}}}), std::invalid_argument);
}

TEST(Collective, AnErrorOnOneRankReachesAll) {
  const bool last = rank_in(MPI_COMM_WORLD) + 1 == size_of(MPI_COMM_WORLD);
  EXPECT_NO_THROW(fail_together(MPI_COMM_WORLD, [] {}));
  const auto refuse = [&] {
    if (last) throw InputError("refused");
  };
  EXPECT_THROW(fail_together(MPI_COMM_WORLD, refuse), InputError);
  std::string message;
  try {
    fail_together(MPI_COMM_WORLD, [&] {
      if (last) throw std::runtime_error("the disk is full");
    });
  } catch (const RunError& error) {
    message = error.what();
  }
  EXPECT_EQ(message, "the disk is full");
}

TEST(Timings, AnInnerScopeTakesItsTimeFromTheOuter) {
  Timings timings;
  const auto start = std::chrono::steady_clock::now();
  {
    const Timings::Scope outer(timings, Phase::bulk);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    const Timings::Scope inner(timings, Phase::bands);
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  EXPECT_GE(timings.seconds(Phase::bulk), 0.005);
  EXPECT_GE(timings.seconds(Phase::bands), 0.020);
  EXPECT_LE(timings.seconds(Phase::bulk) + timings.seconds(Phase::bands), elapsed.count());
  EXPECT_EQ(timings.seconds(Phase::output), 0);
}

}  // namespace
}  // namespace fizeau
