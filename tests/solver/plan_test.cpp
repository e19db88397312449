#include "solver/plan.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "base/error.hpp"
#include "deck/deck.hpp"
#include "grid/collective.hpp"
#include "solver/footprint.hpp"
#include "solver/plan/recut.hpp"
#include "solver/solver.hpp"

namespace fizeau {
namespace {

// One cell is one unit of length.
Problem problem_of(const std::string& extents, const std::string& rest = "",
                   const std::vector<std::string>& overrides = {}) {
  const std::string text = "[grid]\nresolution = 1\n" + extents + "\n[time]\nend = 400\n" + rest;
  return parse_deck(text, "plan.ini", overrides).problem;
}

std::string glass(const std::string& object) {
  return "[material.glass]\nepsilon = 3\n[object.it]\nmaterial = glass\n" + object + "\n";
}

const std::string square = "y = 0, 2000\nz = 0, 2000";
const std::string front = glass("shape = halfspace\nsurface = 300.5 + 0.3*t");

std::string refusal(const Problem& problem, int ranks) {
  try {
    make_plan(problem, ranks);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

void expect_sound(const Problem& problem, const Plan& plan, int ranks) {
  EXPECT_EQ((IndexBox{{}, process_grid(plan.cuts)}.count()), ranks);
  EXPECT_EQ(epoch_steps % plan.steps_per_sweep(), 0);
  EXPECT_EQ(plan.ghosts, ghost_layers(problem, plan.half_steps));
  for (int axis = 0; axis < 3; ++axis) {
    const auto& cuts = plan.cuts[axis];
    EXPECT_EQ(cuts.front(), 0);
    EXPECT_EQ(cuts.back(), problem.grid.points().high[axis]);
    for (std::size_t n = 1; n < cuts.size() && cuts.size() > 2; ++n) {
      EXPECT_GE(cuts[n] - cuts[n - 1], problem.method.order);
    }
  }
}

TEST(Plan, EveryRankCountGetsSoundBlocks) {
  const Problem problem =
      problem_of("y = 0, 90\nz = 0, 150", glass("shape = disc\nradius = 12\ncenter = 25, 30 + 0.05*t"));
  for (int ranks = 1; ranks <= 12; ++ranks) expect_sound(problem, make_plan(problem, ranks), ranks);
}

TEST(Plan, CountsAGridOfMoreThanTwoToThe31Cells) {
  const Problem problem = problem_of("x = 0, 4000\ny = 0, 4000\nz = 0, 4000", front);
  const double field_bytes = 6 * 8 * 4001.0 * 4001 * 4001;
  for (const int ranks : {1, 4096}) {
    const Plan plan = make_plan(problem, ranks);
    expect_sound(problem, plan, ranks);
    EXPECT_GT(plan.bytes, field_bytes);
    EXPECT_LT(plan.bytes, 1.5 * field_bytes);
    EXPECT_GE(plan.bytes_per_rank * ranks, plan.bytes);
    EXPECT_LT(plan.imbalance, 1.3);
  }
}

TEST(Plan, KeepsRowsWholeInThreeDimensions) {
  const Problem problem = problem_of("x = 0, 192\ny = 0, 192\nz = 0, 192");
  for (const int ranks : {2, 4, 8}) EXPECT_EQ(process_grid(make_plan(problem, ranks).cuts)[0], 1);
}

TEST(Plan, SweepsAsDeepAsTheCacheAllows) {
  const int wide = make_plan(problem_of("y = 0, 4096\nz = 0, 4096", front), 1).steps_per_sweep();
  EXPECT_GE(wide, 4);
  EXPECT_GT(make_plan(problem_of("y = 0, 1024\nz = 0, 4096", front), 1).steps_per_sweep(), wide);
  const int solid = make_plan(problem_of("x = 0, 192\ny = 0, 192\nz = 0, 192"), 1).steps_per_sweep();
  EXPECT_GE(solid, 2);
  EXPECT_LE(solid, 8);
}

TEST(Plan, GivesFewerCellsToTheRankWithTheMetal) {
  const Problem problem = problem_of(square,
                                     "[material.metal]\ndrude = 0.1, 0.01\n"
                                     "[object.it]\nmaterial = metal\nshape = halfspace\nsurface = 1000.5\n",
                                     {"solver.process_grid=1, 2"});
  const Plan plan = make_plan(problem, 2);
  EXPECT_GT(plan.cuts[2][1], 1200);
  EXPECT_LT(plan.imbalance, 1.05);
}

TEST(Plan, GivesFewerCellsToTheRankWithTheBand) {
  const Problem problem = problem_of(square, glass("shape = disc\nradius = 200\ncenter = 1000, 300 + 0.1*t"),
                                     {"solver.process_grid=1, 2"});
  EXPECT_LT(make_plan(problem, 2).cuts[2][1], 900);
}

// Cuts along z would hand the front from rank to rank, with the others waiting for whichever has it.
TEST(Plan, SharesAFrontThatCrossesTheDomain) {
  Problem problem = problem_of("y = 0, 2000\nz = 0, 1000",
                               glass("shape = halfspace\nsurface = 50 + 0.01*y + 0.3*t"), {"time.end=3000"});
  const Plan plan = make_plan(problem, 4);
  EXPECT_EQ(process_grid(plan.cuts), (Index{1, 4, 1}));
  EXPECT_LT(plan.imbalance, 1.1);
  problem.method.process_grid = Index{1, 1, 4};
  EXPECT_GT(make_plan(problem, 4).imbalance, 2);
}

TEST(Plan, RecutsForWhereTheBodyIsGoingToBe) {
  const Problem problem = problem_of(square, glass("shape = disc\nradius = 200\ncenter = 1000, 300 + 0.35*t"),
                                     {"solver.process_grid=1, 2", "time.end=4000"});
  const Plan plan = make_plan(problem, 2);
  const Recut early = recut(problem, plan, {0, 0, 100, {}});
  const Recut late = recut(problem, plan, {0, problem.last_step - 100, problem.last_step, {}});
  EXPECT_LT(early.cuts[2][1], 900);
  EXPECT_GT(late.cuts[2][1], 1100);
  EXPECT_GT(std::min(early.saving, late.saving), 0.1);
  EXPECT_EQ(recut(problem, with_cuts(problem, plan, early.cuts), {0, 0, 100, {}}).saving, 0);
}

TEST(Plan, RecutsByWhatTheRanksHaveMeasured) {
  const Problem problem = problem_of(square, "", {"solver.process_grid=1, 2"});
  const Recut better = recut(problem, make_plan(problem, 2), {0, 100, 200, {1, 3}});
  EXPECT_NEAR(static_cast<double>(better.cuts[2][1]), 1333, 10);
  EXPECT_NEAR(better.saving, 1.0 / 3, 0.01);
}

TEST(Plan, HonoursTheDeck) {
  const Plan plan =
      make_plan(problem_of(square, front, {"solver.process_grid=3, 2", "solver.steps_per_sweep=5"}), 6);
  EXPECT_EQ(process_grid(plan.cuts), (Index{1, 3, 2}));
  EXPECT_EQ(plan.steps_per_sweep(), 5);
}

TEST(Plan, TakesOneStepASweepWithABlochPhase) {
  const Problem problem = problem_of(square, "[boundary]\ny = periodic\nbloch = 0.001, 0\n");
  EXPECT_EQ(make_plan(problem, 2).steps_per_sweep(), 1);
}

TEST(Plan, DoesNotRepeatBandsInTheImagesOfASmallPeriod) {
  const Problem problem =
      problem_of("y = 0, 120\nz = 0, 120", "[boundary]\ny = periodic\nz = periodic\n" +
                                               glass("shape = disc\nradius = 30\ncenter = 60, 60 + 0.01*t"));
  EXPECT_EQ(make_plan(problem, 1).steps_per_sweep(), 1);
}

TEST(Plan, RefusesASplitTooFineAndNamesOneThatFits) {
  const Problem line = problem_of("z = 0, 40");
  const int most = 20;
  EXPECT_EQ(refusal(line, most), "");
  EXPECT_NE(refusal(line, most + 1).find("Run on " + std::to_string(most) + " "), std::string::npos);
  EXPECT_NE(refusal(line, 2'000'000'000).find("Run on " + std::to_string(most) + " "), std::string::npos);

  const Problem asked = problem_of("y = 0, 40\nz = 0, 4000", "", {"solver.process_grid=40, 1"});
  EXPECT_NE(refusal(asked, 40).find("solver.process_grid splits the grid too finely"), std::string::npos);
  EXPECT_NE(refusal(asked, 2).find("the number of ranks is 2"), std::string::npos);
}

// The most messages and bytes that a rank sends for a sweep of four steps.
std::array<std::int64_t, 2> sent(const Problem& problem, const Plan& plan) {
  const Decomposition split(MPI_COMM_WORLD, problem.grid, plan.cuts);
  Timings timings;
  const auto solver = make_solver(problem, split, plan.half_steps, timings);
  solver->start();
  solver->advance(4, {});
  timings.messages = timings.bytes = 0;
  solver->advance(4, {});

  std::array most{timings.messages, timings.bytes};
  MPI_Allreduce(MPI_IN_PLACE, most.data(), 2, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
  return most;
}

TEST(Plan, CountsDeepGhostsOnlyNearAFront) {
  const int ranks = size_of(MPI_COMM_WORLD);
  const Problem problem =
      problem_of("y = 0, 300\nz = 0, 2000", front,
                 {"solver.steps_per_sweep=4", "solver.process_grid=" + std::to_string(ranks) + ", 1"});
  const Plan plan = make_plan(problem, ranks);
  EXPECT_NEAR(static_cast<double>(sent(problem, plan)[1]), plan.message_bytes, 0.03 * plan.message_bytes);
}

TEST(Plan, CountsTheMessagesThatAreSent) {
  const Problem problem = problem_of("y = 0, 300\nz = 0, 300", "", {"solver.steps_per_sweep=4"});
  const Plan plan = make_plan(problem, size_of(MPI_COMM_WORLD));
  const std::array most = sent(problem, plan);
  EXPECT_EQ(most[0], plan.messages);
  // Each message is padded to a whole KiB.
  EXPECT_GE(static_cast<double>(most[1]), plan.message_bytes);
  EXPECT_LE(static_cast<double>(most[1] - 1024 * plan.messages), plan.message_bytes);
}

}  // namespace
}  // namespace fizeau
