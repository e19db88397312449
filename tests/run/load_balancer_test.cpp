#include "run/resources/load_balancer.hpp"

#include <gtest/gtest.h>

#include "deck/deck.hpp"
#include "grid/collective.hpp"
#include "run/resources/memory.hpp"

namespace fizeau {
namespace {

// What is decided after 320 steps for which the last rank took 3 s, and the others 1 s.
std::optional<Plan> decision(const std::string& motion, double move_seconds) {
  const Problem problem =
      parse_deck(
          "[grid]\nresolution = 1\nz = 0, 4000\n[time]\nend = 2000\n[material.glass]\nepsilon = 3\n"
          "[object.it]\nmaterial = glass\nshape = halfspace\nsurface = 2000.5" +
              motion,
          "balance.ini", {})
          .problem;
  const Plan plan = make_plan(problem, size_of(MPI_COMM_WORLD));
  const Decomposition split(MPI_COMM_WORLD, problem.grid, plan.cuts);
  LoadBalancer balancer(MPI_COMM_WORLD, problem, Rebalance::automatic, 0, move_seconds);
  const double busy = split.rank() + 1 == split.ranks() ? 3 : 1;
  EXPECT_FALSE(balancer.due(split, busy, 319));
  if (!balancer.due(split, busy, 320)) return std::nullopt;
  std::optional<Plan> next = balancer.replan(plan, 320, problem.last_step);
  if (next) {
    EXPECT_GT(next->cuts[2][split.ranks() - 1], plan.cuts[2][split.ranks() - 1]);
  }
  return next;
}

TEST(LoadBalancer, RelievesTheSlowestRankIfThatPaysForTheMove) {
  EXPECT_EQ(decision(" + 0.1*t", 0.1).has_value(), size_of(MPI_COMM_WORLD) > 1);
  EXPECT_FALSE(decision(" + 0.1*t", 5));
  EXPECT_FALSE(decision("", 0.1));
}

TEST(LoadBalancer, AllRanksLearnThatOneHasNoRoom) {
  const double need = rank_in(MPI_COMM_WORLD) == 0 ? 1e18 : 1e3;
  EXPECT_FALSE(has_memory(MPI_COMM_WORLD, {need, need}));
  EXPECT_TRUE(has_memory(MPI_COMM_WORLD, {1e3, 1e3}));
}

}  // namespace
}  // namespace fizeau
