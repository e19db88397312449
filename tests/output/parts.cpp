// The pieces that monitors are made of: files, sums and schedules.
#include <limits>
#include <random>

#include "base/error.hpp"
#include "deck/deck.hpp"
#include "model/scene.hpp"
#include "output/files/files.hpp"
#include "output/sampling/batch.hpp"
#include "output/sampling/binned_sum.hpp"
#include "output/sampling/medium.hpp"
#include "output/spectra/radiation.hpp"
#include "stage.hpp"

namespace fizeau::output {
namespace {

using Files = Scratch;

// A block with ghosts and padded rows, holding `fill` or else each sample's number.
struct PaddedArray {
  PaddedArray(const Decomposition& split, const IndexBox& extent, std::optional<float> fill) {
    const IndexBox held = intersect(split.padded({2, 2, 2}), extent);
    const Index strides{1, held.size(0) + 3, (held.size(0) + 3) * held.size(1) + 5};
    values.resize(strides[2] * held.size(2));
    array = {"Dx", extent, held, strides, reinterpret_cast<std::byte*>(values.data()), sizeof(float)};
    for_each_point(held,
                   [&](const Index& i) { at(i) = fill.value_or(static_cast<float>(extent.offset(i))); });
  }
  float& at(const Index& index) const { return *reinterpret_cast<float*>(array.at(index)); }

  std::vector<float> values;
  StateArray array;
};

TEST_F(Files, AStateArrayComesBackOnAnotherSplit) {
  const Grid grid = vacuum(3, 11, 1, 0).grid;
  const IndexBox extent{{1, 0, 9}, {12, 7, 12}};  // some ranks hold none of it
  const Decomposition writers = split_along(2, grid);
  hdf5::NewFile file(MPI_COMM_WORLD, folder / "state.h5", 0);
  hdf5::write_array(file, PaddedArray(writers, extent, std::nullopt).array, writers.owned());
  hdf5::write_text(file, "deck", "end = 6\n");
  EXPECT_FALSE(fs::exists(folder / "state.h5"));
  file.commit_durably();

  const Decomposition readers = split_along(0, grid);
  const PaddedArray back(readers, extent, -1);
  const hdf5::Handle stored = hdf5::open_file(MPI_COMM_WORLD, folder / "state.h5");
  hdf5::read_array(stored, back.array, readers.owned());
  for_each_point(back.array.held, [&](const Index& index) {
    EXPECT_EQ(back.at(index), readers.owned().contains(index) ? extent.offset(index) : -1);
  });
  EXPECT_EQ(hdf5::read_text(stored, "deck"), "end = 6\n");
}

TEST_F(Files, FailuresThrowQuietlyOnEveryRankAndLeaveNothing) {
  ::testing::internal::CaptureStderr();
  EXPECT_THROW(hdf5::open_file(MPI_COMM_SELF, folder / "absent.h5"), RunError);
  EXPECT_THROW(hdf5::NewFile(MPI_COMM_WORLD, folder / "absent" / "a.h5", 0), RunError);
  EXPECT_THROW(hdf5::NewFile(MPI_COMM_WORLD, folder / "exabyte.h5", 1e18), RunError);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  MPI_Barrier(MPI_COMM_WORLD);
  EXPECT_TRUE(fs::is_empty(folder));
}

double total_of(const std::vector<double>& terms) {
  BinnedSum sum;
  for (std::size_t i = rank_in(MPI_COMM_WORLD); i < terms.size(); i += size_of(MPI_COMM_WORLD))
    sum.add(terms[i]);
  return BinnedSum::totals(MPI_COMM_WORLD, {sum})[0];
}

double total_in_vectors(const std::vector<double>& terms) {
  BinnedSum sum;
  with_vectors(
      [&](auto bytes) { sum.add(bytes, std::ssize(terms), [&](std::int64_t i) { return terms[i]; }); });
  return BinnedSum::totals(MPI_COMM_SELF, {sum})[0];
}

TEST(BinnedSum, RoundsATermByLessThanTheLargestOnesLastPlace) {
  using Limits = std::numeric_limits<double>;
  EXPECT_EQ(total_of({}), 0);
  for (int exponent = -900; exponent < 990; exponent += 7) {
    const double large = std::ldexp(1.0, exponent);
    EXPECT_NEAR(total_of({large / 3000, large, -large}), large / 3000, large * Limits::epsilon());
    EXPECT_NEAR(total_in_vectors(std::vector(5000, -0.7 * large)) / large, -3500, 5000 * Limits::epsilon());
  }
  for (const double bad : {Limits::infinity(), Limits::quiet_NaN(), -Limits::max()}) {
    EXPECT_TRUE(std::isnan(total_of({1, bad})));
  }
}

TEST(BinnedSum, DoesNotDependOnOrderRanksOrVectors) {
  std::mt19937 random(1);  // NOLINT(cert-msc*): the same terms on every rank
  // The largest terms cancel, which lays the last bits bare, and pass through all places of a bin. Many
  // terms lie half way between two units of one.
  for (int top = 0; top < 54; ++top) {
    const double large = std::ldexp(1.0, top);
    std::vector<double> terms{large, -large, std::nextafter(large, 0), -std::nextafter(large, 0)};
    for (int i = 0; i < 1100; ++i) {
      terms.push_back(
          std::ldexp(static_cast<int>(random() % 15) - 7, top - 40 - static_cast<int>(random() % 130)));
    }
    const double expected = total_in_vectors(terms);
    for (const int bytes : {16, 32, 64}) {
      vector_bytes = std::min(bytes, widest_vector_bytes());
      std::ranges::shuffle(terms, random);
      EXPECT_EQ(total_in_vectors(terms), expected);
      EXPECT_EQ(total_of(terms), expected);
    }
  }
}

TEST(Schedule, JoinsRegularListedAndLastSteps) {
  Schedule schedule({.every = 10, .steps = {25, 3, 20, 3, 99}, .at_end = true}, 34);
  std::vector<Step> due;
  for (Step step = schedule.next(0); step != Schedule::never; step = schedule.next(step + 1))
    due.push_back(step);
  EXPECT_EQ(due, (std::vector<Step>{0, 3, 10, 20, 25, 30, 34}));
  EXPECT_EQ(schedule.count(), 7);
  schedule.end_at(25);
  EXPECT_EQ(schedule.count(), 5);
  EXPECT_FALSE(schedule.due(30));
}

TEST(Batch, EndsWithAnEpochWhenSlotsRunOut) {
  const Schedule schedule({.every = 2, .steps = {}, .at_end = false}, 1000);
  Batch batch;
  batch.open(schedule, 5, 40);
  EXPECT_EQ(batch.end(), 64);
  EXPECT_EQ(batch.steps().size(), 29U);
  EXPECT_EQ(batch.slot(8), 1);
  EXPECT_LT(batch.slot(9), 0);
  EXPECT_LT(batch.slot(64), 0);
  batch.open(schedule, 64, 1);
  EXPECT_EQ(batch.end(), 66);
  batch.open(schedule, 64, 7);
  EXPECT_EQ(batch.end(), 72);
}

TEST_F(Files, AMediumMapGivesTheScenesMaterialAtEveryPoint) {
  const fs::path deck = folder / ("deck" + std::to_string(rank_in(MPI_COMM_WORLD)) + ".ini");
  std::ofstream(deck) << R"(
[grid]
y = -4, 4
z = -2, 2
resolution = 16
[time]
end = 3
[boundary]
y = periodic
[material.glass]
epsilon = 3 + 0.1*y + 0.2*cos(z - t)
[material.dense]
epsilon = 5
[object.ground]
shape = halfspace
surface = 0.3*cos(pi*y/4) - 0.1*t
material = glass
[object.rod]
shape = disc
radius = 1.2
center = 3 + 0.2*t, 0.1
material = dense
[object.mirror]
shape = box
size = 3, 0.9
center = -1, 0.5
angle = 2*t
material = pec
)";
  const Problem problem = read_deck(deck, {}).problem;
  const Lattice nodes = nodes_in(problem.grid, problem.grid.bounds(), 1);
  const IndexBox points{{0, 3, 1}, nodes.points().high};
  for (const Interval times : {Interval{1, 1}, Interval{0.5, 2.5}}) {
    std::vector<double> values(points.count());
    MediumMap(problem, nodes, points, times).sample(Kind::electric, times.high, values.data());
    const Scene scene(problem, times.high);
    for_each_point(points, [&](const Index& point) {
      const Vec3 place{0, nodes.coordinate(problem.grid, 1, point[1]),
                       nodes.coordinate(problem.grid, 2, point[2])};
      const Material& material = problem.materials[scene.material(place)];
      ASSERT_DOUBLE_EQ(values[points.offset(point)],
                       material.perfect_conductor ? 0 : material.epsilon(place, times.high));
    });
    for (const double epsilon : {0, 1, 5}) EXPECT_GT(std::ranges::count(values, epsilon), 100);
  }
}

TEST(Directions, IntegrateOverTheSphere) {
  for (const int angles : {12, 14}) {
    const Directions directions(3, angles);
    double integral = 0;
    for (std::size_t i = 0; i < directions.count(); ++i) {
      integral += directions.weight(i) * std::pow(directions.basis(i)[0][0], 4);
    }
    EXPECT_NEAR(integral, 4 * M_PI / 5, 1e-13);
  }
}

}  // namespace
}  // namespace fizeau::output
