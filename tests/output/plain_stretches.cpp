// Monitors that are shown plain stretches of their rows as a flux density and a factor.
#include "base/vectors.hpp"
#include "output/files/file_names.hpp"
#include "stage.hpp"

namespace fizeau::output {
namespace {

using PlainStretches = Scratch;

constexpr Quantity ex{{Kind::electric, 0}};
constexpr Quantity by{{Kind::magnetic, 1}, true};
constexpr double dt = 0.05;

// A band that jumps along y with each epoch.
bool in_band(const Vec3& r, Step epoch) {
  return std::abs(r[1] + 1.3 - 0.9 * static_cast<double>(epoch)) < 0.72;
}

// It is modulated in the midst of an epoch.
double epsilon(const Vec3& r, double t) {
  const auto step = static_cast<Step>(t / dt + 0.25);
  const bool modulated = in_band(r, step / 32) && step % 32 > 0 && step % 32 < 31;
  return 3 + (modulated ? std::sin(4 * t + r[2]) : 0);
}

const Medium with_pieces{epsilon, [](const Vec3& r, Step epoch) { return !in_band(r, epoch); }};
const Medium without_pieces{epsilon};

double wave(Component component, const Vec3& r, double t) {
  return r[1] > 1.8 ? 0 : std::sin(component.number() + 3 * r[1] - 7 * r[1] * r[2] + 5 * t);
}

Problem with_accounts(Step last_step) {
  Problem problem = vacuum(2, 44, 0.1, last_step);
  problem.grid.cells[2] = 6;
  problem.grid.origin[2] = -0.3;
  const Box box{{0, -2, -0.2}, {0, 2, 0.2}};
  const Box line{{0, -2, 0.03}, {0, 2, 0.03}};
  problem.monitors = {{"each", every(1), EnergySpec{box}},
                      {"eighth", every(8), EnergySpec{box}},
                      {"odd", every(13), EnergySpec{box}},
                      {"listed", {0, {0, 33, 63}, false}, EnergySpec{box}},
                      {"line", every(7), SpaceTimeSpec{{ex, by}, false, 1, line, 1}},
                      {"map", every(3), FourierSpec{{ex, by}, box, 1, {0.3, 0.8}}},
                      {"frames", every(50), FramesSpec{{ex, by}, false, false, box, 1, 0}}};
  return problem;
}

TEST_F(PlainStretches, GiveWhatWholeRowsGive) {
  const Problem problem = with_accounts(110);
  const Decomposition split = split_along(1, problem.grid);
  for (const char* name : {"pieces", "whole"}) fs::create_directories(folder / name);
  watch(problem, split, folder / "pieces", wave, with_pieces);
  watch(problem, split, folder / "whole", wave, without_pieces);
  const auto expect_alike = [&](const std::string& monitor, const std::string& name) {
    const std::vector<double> found = values_of(folder / "pieces" / data_file(monitor), name);
    const std::vector<double> expected = values_of(folder / "whole" / data_file(monitor), name);
    ASSERT_EQ(found.size(), expected.size());
    EXPECT_GT(std::ranges::max(expected) - std::ranges::min(expected), 1e-3) << monitor << name;
    // Each step may round an energy of up to 4 a few times.
    for (std::size_t i = 0; i < found.size(); ++i)
      EXPECT_NEAR(found[i], expected[i], 2e-13) << monitor << name;
  };
  for (const char* monitor : {"each", "eighth", "odd", "listed"}) {
    for (const char* name : {"energy", "work", "outflow"}) expect_alike(monitor, name);
  }
  for (const char* name : {"Ex", "By"}) expect_alike("line", name);
}

TEST_F(PlainStretches, LeaveNoTraceOfTheSplitTheVectorsOrARestart) {
  const Problem problem = with_accounts(110);
  const fs::path alone = folder / ("alone" + std::to_string(rank_in(MPI_COMM_WORLD)));
  fs::create_directories(alone);
  vector_bytes = 16;
  watch(problem, split_along(2, problem.grid, MPI_COMM_SELF), alone, wave, with_pieces);
  vector_bytes = widest_vector_bytes();

  // Runs that each end just before a row, an epoch or both, and move their cuts half way.
  const std::array splits{split_along(2, problem.grid), split_along(1, problem.grid)};
  fs::create_directories(folder / "shared");
  Step step = 0;
  for (const Step end : {1, 13, 32, 33, 63, 64, 111}) {
    const Problem part = with_accounts(end - 1);
    Monitors monitors(part, splits[0], folder / "shared");
    if (step == 0) monitors.start();
    if (step > 0) monitors.resume(hdf5::open_file(MPI_COMM_WORLD, folder / "checkpoint.h5"), step);
    const Step middle = step == 64 ? 96 : (step + end) / 2;
    show(monitors, splits[0], step, middle, wave, with_pieces);
    monitors.move_to(splits[1], middle);
    show(monitors, splits[1], middle, end, wave, with_pieces);
    save(monitors, MPI_COMM_WORLD, folder / "checkpoint.h5");
    monitors.finish();
    step = end;
  }
  const auto expected = contents(alone);
  const auto found = contents(folder / "shared");
  ASSERT_EQ(expected.size(), 10U);
  for (const auto& [name, bytes] : expected) EXPECT_TRUE(found.at(name) == bytes) << name;
}

TEST_F(PlainStretches, AreReadyForAnEndThatComesWithoutNotice) {
  Problem problem = with_accounts(110);
  problem.monitors.resize(2);
  problem.monitors[1].cadence = {.every = 0, .steps = {}, .at_end = true};
  const Decomposition split = split_along(1, problem.grid);
  Monitors monitors(problem, split, folder);
  monitors.start();
  show(monitors, split, 0, 45, wave, with_pieces);
  monitors.end_at(45);
  show(monitors, split, 45, 46, wave, with_pieces);
  monitors.finish();
  EXPECT_EQ(values_of(folder / "eighth.h5", "energy"),
            std::vector{values_of(folder / "each.h5", "energy").at(44)});
}

}  // namespace
}  // namespace fizeau::output
