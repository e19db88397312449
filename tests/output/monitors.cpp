// Every monitor, on fields that are known in closed form.
#include "base/error.hpp"
#include "output/files/file_names.hpp"
#include "stage.hpp"

namespace fizeau::output {
namespace {

using Complex = std::complex<double>;
using Watching = Scratch;

constexpr Quantity ex{{Kind::electric, 0}};
constexpr Quantity ez{{Kind::electric, 2}};
constexpr Quantity by{{Kind::magnetic, 1}, true};

double parabola(Component component, const Vec3& r, double t) {
  return component.number() + r[0] * r[1] * r[2] + r[2] * r[2] - 3 * r[1] * r[1] + r[0] * r[0] * t;
}

TEST_F(Watching, AProbeIsExactForCubicsAlsoNextToAWall) {
  const Field cubic = [](Component c, const Vec3& r, double t) {
    return parabola(c, r, t) + std::pow(r[0] + r[1] - 2 * r[2], 3);
  };
  Problem problem = vacuum(3, 9, 0.25, 3);
  const std::vector<Vec3> places{{0.31, -0.2, -0.3}, {-1.125, 1.1, 0.375}};
  for (const Vec3& place : places) {
    problem.monitors.push_back({std::to_string(place[0]), every(1), ProbeSpec{{ez, by}, place, {}}});
  }
  watch(problem, split_along(2, problem.grid), folder, cubic);
  for (const Vec3& place : places) {
    const fs::path file = folder / data_file(std::to_string(place[0]));
    EXPECT_EQ(values_of(file, "t_half"), (std::vector{0.0625, 0.1875, 0.3125, 0.4375}));
    EXPECT_NEAR(values_of(file, "Ez").at(3), cubic(ez.component, place, 0.375), 1e-12);
    EXPECT_NEAR(values_of(file, "By").at(3), cubic(by.component, place, 0.4375) * 2.04375, 1e-12);
  }
}

TEST_F(Watching, ALineIsExactForParabolas) {
  Problem problem = vacuum(3, 9, 0.25, 4);
  const Box line{{0.31, -1.1, -0.7}, {0.31, -1.1, 0.9}};
  problem.monitors.push_back({"line", every(2), SpaceTimeSpec{{ez}, true, 2, line, 2}});
  watch(problem, split_along(0, problem.grid), folder, parabola);
  const std::vector<double> z = values_of(folder / "line.h5", "z_half");
  ASSERT_EQ(z, (std::vector{-0.5, 0.0, 0.5, 1.0}));
  const std::vector<double> values = values_of(folder / "line.h5", "Ez");
  ASSERT_EQ(values.size(), 12U);
  for (int i = 0; i < 4; ++i)
    EXPECT_NEAR(values[8 + i], parabola(ez.component, {0.31, -1.1, z[i]}, 0.5), 1e-12);
}

TEST_F(Watching, AFrameHoldsTheStridedSliceInSinglePrecision) {
  Problem problem = vacuum(3, 12, 0.25, 40);
  problem.method.precision = Precision::single;
  const Box slice{{-1.3, 0.3, -9}, {1, 0.3, 9}};
  problem.monitors.push_back({"cut", {0, {7, 8}, true}, FramesSpec{{ez}, true, false, slice, 3, 4}});
  watch(problem, split_along(2, problem.grid), folder, parabola);
  ASSERT_EQ(stored_frames(folder, "cut").size(), 3U);
  const fs::path file = folder / "cut/cut_00000008.h5";
  const std::vector<double> values = values_of(file, "/data/8/meshes/E/z");
  ASSERT_EQ(values.size(), 16U);
  for_each_point({{}, {4, 1, 4}}, [&](const Index& i) {
    const Vec3 place{-1.25 + 0.75 * static_cast<double>(i[0]), 0.25,
                     -1.375 + 0.75 * static_cast<double>(i[2])};
    EXPECT_EQ(values[i[0] + 4 * i[2]], static_cast<float>(parabola(ez.component, place, 1)));
  });
}

TEST_F(Watching, ATransformGivesAPulsesSpectrumAtEachFieldsOwnTime) {
  Problem problem = vacuum(1, 12, 0.1, 320);
  const std::vector<double> frequencies{0, 0.1, 0.2, 0.3, 0.4, 0.5};
  const Box point{{0, 0, 0.07}, {0, 0, 0.07}};
  problem.monitors.push_back({"dft", every(3), FourierSpec{{ex, {by.component}}, point, 1, frequencies}});
  watch(problem, split_along(2, problem.grid), folder,
        [](Component, const Vec3& r, double t) { return r[2] * std::exp(-(t - 8) * (t - 8)); });
  for (const char* name : {"Ex", "Hy"}) {
    const std::vector<Complex> spectrum = values_of<Complex>(folder / "dft.h5", name);
    for (std::size_t f = 0; f < frequencies.size(); ++f) {
      const double omega = 2 * M_PI * frequencies[f];
      const Complex exact = std::polar(0.07 * std::sqrt(M_PI) * std::exp(-omega * omega / 4), 8 * omega);
      EXPECT_LT(std::abs(spectrum.at(f) - exact), 1e-13) << name << " at " << frequencies[f];
    }
  }
}

// Lines and single points go through different loops, and so do the frequencies past the first 64.
TEST_F(Watching, ATransformIsThePlainSumOverALongRun) {
  Problem problem = vacuum(1, 150, 0.1, 700);
  std::vector<double> frequencies(70);
  for (std::size_t f = 0; f < frequencies.size(); ++f) frequencies[f] = 0.031 * static_cast<double>(f);
  const Box point{{0, 0, -7.5}, {0, 0, -7.5}};
  problem.monitors = {{"line", every(3), FourierSpec{{ex}, problem.grid.bounds(), 1, frequencies}},
                      {"point", every(3), FourierSpec{{ex}, point, 1, frequencies}}};
  const Field chirp = [](Component, const Vec3& r, double t) { return std::cos(r[2] + t * t / 9); };
  watch(problem, split_along(2, problem.grid), folder, chirp);
  const std::vector<Complex> line = values_of<Complex>(folder / "line.h5", "Ex");
  const std::vector<Complex> single = values_of<Complex>(folder / "point.h5", "Ex");
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    EXPECT_EQ(single.at(f), line.at(150 * f));
    for (const int i : {0, 63, 64, 149}) {
      Complex sum;
      for (Step step = 0; step <= 700; step += 3) {
        const double t = problem.grid.time(Kind::electric, step);
        sum += chirp({}, {0, 0, -7.5 + 0.1 * i}, t) * std::polar(0.15, 2 * M_PI * frequencies[f] * t);
      }
      // Angles reach 470, and so are rounded by up to 1e-13; the terms' magnitudes add up to 35 at most.
      EXPECT_LT(std::abs(line.at(150 * f + i) - sum), 35 * 2e-13);
    }
  }
}

// A current element of unit moment at frequency 1, off the centre and along no axis.
constexpr Vec3 dipole_place{0.02, -0.03, 0.05};
constexpr Vec3 dipole_axis{0.36, 0.48, 0.8};

double dipole(Component component, const Vec3& point, double t) {
  const double k = 2 * M_PI;
  const double r = norm(point - dipole_place);
  const Vec3 n = (1 / r) * (point - dipole_place);
  const Complex ikr(0, k * r);
  const Complex wave = Complex(0, k) * std::exp(ikr - Complex(0, k * t)) / (4 * M_PI * r);
  const int i = component.axis;
  if (component.kind == Kind::magnetic) return std::real(wave * (1.0 - 1.0 / ikr) * cross(n, dipole_axis)[i]);
  const double radial = dot(n, dipole_axis) * n[i];
  return std::real(
      wave * (dipole_axis[i] - radial + (3 * radial - dipole_axis[i]) * (1.0 / ikr - 1.0 / (ikr * ikr))));
}

TEST_F(Watching, ADipoleGivesItsExactFarFieldAndPower) {
  // Four samples of one period: each transform is half the phasor.
  Problem problem = vacuum(3, 20, 0.05, 39);
  problem.method.order = 4;
  const Box box{{-0.4, -0.35, -0.4}, {0.4, 0.4, 0.4}};
  problem.monitors.push_back({"far", every(10), FarFieldSpec{box, {1}, 12, {}}});
  problem.monitors.push_back({"flux", every(10), FluxSpec{box, {1}, {}}});
  watch(problem, split_along(1, problem.grid), folder, dipole);

  const double power = M_PI * 2 / 3 / 4;
  EXPECT_NEAR(values_of(folder / "flux.h5", "flux").at(0), power, 2e-3 * power);
  EXPECT_NEAR(values_of(folder / "far.h5", "power").at(0), power, 1e-2 * power);
  const std::vector<Complex> polar = values_of<Complex>(folder / "far.h5", "E_theta");
  const std::vector<Complex> azimuthal = values_of<Complex>(folder / "far.h5", "E_phi");
  ASSERT_EQ(polar.size(), 7U * 12);
  for_each_point({{}, {12, 7, 1}}, [&](const Index& i) {
    const double phi = M_PI / 6 * static_cast<double>(i[0]);
    const double theta = M_PI / 6 * static_cast<double>(i[1]);
    const Vec3 n{std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
    const Vec3 around{-std::sin(phi), std::cos(phi), 0};
    const Complex wave = Complex(0, 0.25) * std::polar(1.0, -2 * M_PI * dot(n, dipole_place));
    EXPECT_LT(std::abs(polar[i[0] + 12 * i[1]] - wave * dot(cross(around, n), dipole_axis)), 2.5e-3);
    EXPECT_LT(std::abs(azimuthal[i[0] + 12 * i[1]] - wave * dot(around, dipole_axis)), 2.5e-3);
  });
}

// One of each kind, some of them across the end of a periodic axis.
Problem with_every_monitor(Step last_step) {
  Problem problem = vacuum(3, 7, 0.25, last_step);
  problem.grid.walls[1] = {Wall::periodic, Wall::periodic};
  const Box all = problem.grid.bounds();
  const Box inner{{-0.4, -0.4, -0.4}, {0.4, 0.4, 0.4}};
  const Box plane{{-0.7, -0.87, -0.7}, {0.7, -0.87, 0.7}};
  const Box line{{0.1, -2, 0.2}, {0.1, 2, 0.2}};
  problem.monitors = {{"frames", every(9), FramesSpec{{ex, by}, true, true, all, 2, 0}},
                      {"probe", every(1), ProbeSpec{{ex, by}, {0.1, 0.86, -0.3}, {}}},
                      {"line", every(2), SpaceTimeSpec{{ez, by}, true, 1, line, 1}},
                      {"plane", every(3), FourierSpec{{ez, by}, plane, 2, {0.5, 1}}},
                      {"flux", every(3), FluxSpec{all, {0.5, 1}, {}}},
                      {"energy", every(4), EnergySpec{inner}},
                      {"far", every(3), FarFieldSpec{inner, {1}, 4, {}}}};
  return problem;
}

double ripple(Component component, const Vec3& r, double t) {
  return std::sin(component.number() + 3 * r[0] - 7 * r[1] * r[2] + 5 * t);
}

TEST_F(Watching, NoBitDependsOnTheSplitOrOnARestart) {
  const Problem problem = with_every_monitor(28);
  const fs::path alone = folder / ("alone" + std::to_string(rank_in(MPI_COMM_WORLD)));
  fs::create_directories(alone);
  fs::create_directories(folder / "shared");
  watch(problem, split_along(2, problem.grid, MPI_COMM_SELF), alone, ripple);

  // A shorter run is checkpointed, goes on a little and is dropped; a longer one takes it up.
  const Problem shorter = with_every_monitor(22);
  const Decomposition before = split_along(1, problem.grid);
  Monitors first(shorter, before, folder / "shared");
  first.start();
  show(first, before, 0, 11, ripple);
  save(first, MPI_COMM_WORLD, folder / "checkpoint.h5");
  show(first, before, 11, 20, ripple);
  first.finish();

  const Decomposition after = split_along(2, problem.grid);
  Monitors second(problem, after, folder / "shared");
  second.resume(hdf5::open_file(MPI_COMM_WORLD, folder / "checkpoint.h5"), 11);
  show(second, after, 11, 29, ripple);
  second.finish();

  const auto expected = contents(alone);
  const auto found = contents(folder / "shared");
  ASSERT_EQ(expected.size(), 11U);
  ASSERT_EQ(found.size(), expected.size());
  for (const auto& [name, bytes] : expected) EXPECT_TRUE(found.at(name) == bytes) << name;
}

TEST_F(Watching, NoBitDependsOnCutsThatMove) {
  Problem problem = with_every_monitor(60);
  problem.monitors[0].cadence.at_end = true;
  const fs::path still = folder / "still";
  const fs::path moved = folder / "moved";
  for (const fs::path& path : {still, moved}) {
    fs::create_directories(path);
    auto split = std::make_unique<Decomposition>(split_along(1, problem.grid));
    Monitors monitors(problem, *split, path);
    monitors.start();
    Step step = 0;
    int axis = 1;
    for (const Step stop : {0, 1, 10, 11, 19, 32, 39}) {
      show(monitors, *split, step, stop, ripple);
      step = stop;
      if (step == 11) monitors.end_at(38);
      if (path == still) continue;
      auto next = std::make_unique<Decomposition>(split_along(++axis % 3, problem.grid));
      monitors.move_to(*next, step);
      split = std::move(next);
    }
    save(monitors, MPI_COMM_WORLD, path / "checkpoint.h5");
    monitors.finish();
  }
  const auto expected = contents(still);
  const auto found = contents(moved);
  ASSERT_TRUE(expected.contains("frames/frames_00000038.h5"));
  ASSERT_EQ(found.size(), expected.size());
  for (const auto& [name, bytes] : expected) EXPECT_TRUE(found.at(name) == bytes) << name;
}

TEST_F(Watching, RowsCanBeReadWhileTheirFileGrows) {
  // Rows of 0.8 MB outgrow the first file.
  Problem problem = vacuum(2, 100000, 1, 1000000);
  problem.grid.cells[2] = 8;
  problem.grid.origin = {};
  problem.monitors.push_back({"line", every(1), SpaceTimeSpec{{ex}, false, 1, {{0, 0, 4}, {0, 1e5, 4}}, 1}});
  const Decomposition split = split_along(1, problem.grid);
  const Field ramp = [](Component, const Vec3& r, double t) { return r[1] + 1e6 * t; };
  Monitors monitors(problem, split, folder);
  monitors.start();
  show(monitors, split, 0, 29, ramp);
  const std::int64_t rows = values_of<std::int64_t>(folder / "line.h5", "rows").at(0);
  ASSERT_GT(rows, 20);
  EXPECT_EQ(values_of(folder / "line.h5", "t").at(rows - 1), 0.5 * static_cast<double>(rows - 1));
  monitors.finish();
  const std::vector<double> values = values_of(folder / "line.h5", "Ex");
  ASSERT_EQ(values.size(), 29U * 100000);
  for (int row = 0; row < 29; ++row) EXPECT_EQ(values[row * 100000 + 99999], 99999 + 5e5 * row);
}

TEST_F(Watching, ARestartRefusesAFileThatLacksRows) {
  Problem problem = vacuum(1, 12, 1, 20);
  problem.monitors.push_back({"probe", every(1), ProbeSpec{{ex}, {}, {}}});
  const Decomposition split = split_along(2, problem.grid);
  Monitors first(problem, split, folder);
  first.start();
  show(first, split, 0, 10, ripple);
  save(first, MPI_COMM_WORLD, folder / "checkpoint.h5");
  Monitors(problem, split, folder).start();
  const hdf5::Handle checkpoint = hdf5::open_file(MPI_COMM_WORLD, folder / "checkpoint.h5");
  EXPECT_THROW(Monitors(problem, split, folder).resume(checkpoint, 10), RunError);
}

}  // namespace
}  // namespace fizeau::output
