// What each key puts into the Problem.
#include <cmath>
#include <complex>
#include <numbers>

#include "deck/support.hpp"

namespace fizeau::testing {
namespace {

constexpr double pi = std::numbers::pi;

Problem read(const std::string& base, const std::string& compact, const Texts& overrides = {}) {
  return parse(base + lines(compact), overrides).problem;
}

void expect_near(const Vec3& got, const Vec3& wanted) {
  EXPECT_LT(norm(got - wanted), 1e-12) << got[0] << ", " << got[1] << ", " << got[2];
}

std::complex<double> permittivity(const Material& material, double frequency) {
  const double omega = 2 * pi * frequency;
  std::complex<double> sum(material.epsilon({}, 0), material.conductivity / omega);
  for (const Pole& pole : material.poles) {
    sum +=
        pole.strength / std::complex(pole.stiffness - pole.inertia * omega * omega, -pole.friction * omega);
  }
  return sum;
}

TEST(Keys, Defaults) {
  const Deck deck = parse(line_deck);
  const Problem& problem = deck.problem;
  EXPECT_EQ(problem.grid.dimensions, 1);
  EXPECT_EQ(problem.grid.cells, (Index{1, 1, 160}));
  EXPECT_EQ(problem.grid.origin, Vec3(0, 0, -4));
  EXPECT_EQ(problem.grid.spacing, 0.05);
  EXPECT_EQ(problem.grid.courant, 0.5);
  EXPECT_EQ(problem.grid.walls[2], (std::array{Wall::pml, Wall::pml}));
  EXPECT_EQ(problem.last_step, 80);
  EXPECT_EQ(problem.method.scheme, Scheme::subpixel);
  EXPECT_FALSE(problem.method.steps_per_sweep || problem.method.process_grid || problem.catalyst ||
               problem.decay);
  ASSERT_EQ(problem.materials.size(), 1U);
  EXPECT_EQ(problem.materials[0].name, "vacuum");
  EXPECT_FALSE(deck.origins.contains("grid.courant"));
  EXPECT_TRUE(deck.origins.at("grid.resolution").ends_with("a.ini:3"));
}

TEST(Keys, GridSolverAndServices) {
  write_file("view.py", "");
  const Problem problem = read(
      plane_deck,
      "decay = 1e-6 | [grid] polarization = p | [boundary] y = periodic | z = pmc, mur | bloch = 0.5, 0 | "
      "[solver] scheme = hybrid | precision = single | band_cells = all | staircase = yes | steps_per_sweep "
      "= 8 | "
      "process_grid = 2, 3 | [checkpoint] every_steps = 5e3 | every_seconds = 60 | "
      "[catalyst] scripts = view.py | live = true");
  EXPECT_EQ(problem.grid.polarization, Polarization::p);
  EXPECT_TRUE(problem.grid.periodic(1));
  EXPECT_EQ(problem.grid.walls[2], (std::array{Wall::pmc, Wall::mur}));
  EXPECT_EQ(problem.grid.bloch, Vec3(0, 0.5, 0));
  EXPECT_EQ(problem.decay, 1e-6);
  EXPECT_EQ(problem.method.scheme, Scheme::hybrid);
  EXPECT_EQ(problem.method.precision, Precision::single);
  EXPECT_FALSE(problem.method.band_cells);
  EXPECT_TRUE(problem.method.staircase);
  EXPECT_EQ(problem.method.steps_per_sweep, 8);
  EXPECT_EQ(problem.method.process_grid, (Index{1, 2, 3}));
  EXPECT_EQ(problem.checkpoint.every_steps, 5000);
  EXPECT_EQ(problem.checkpoint.every_seconds, 60);
  EXPECT_EQ(problem.catalyst->scripts, Texts{scratch_folder() / "view.py"});
  EXPECT_EQ(problem.catalyst->live, "localhost:22222");

  const auto plain = read(line_deck, "[catalyst]").catalyst;
  ASSERT_TRUE(plain);
  EXPECT_TRUE(plain->scripts.empty() && !plain->live);
}

TEST(Keys, OverridesReachEveryKey) {
  const Problem problem = read(
      line_deck, "[constants] n = 1 | [grid] courant = 0.1 | background = m | [material.m] epsilon = n^2",
      {"grid.resolution=10", "GRID.Resolution=40", "constants.N=3", "solver.order=2+2", "grid.y=0,4",
       "grid.courant=default", "output.new.type=energy"});
  EXPECT_EQ(problem.grid.cells, (Index{1, 160, 320}));
  EXPECT_EQ(problem.grid.courant, 0.5);
  EXPECT_EQ(problem.materials[0].epsilon({}, 0), 9);
  EXPECT_EQ(problem.method.order, 4);
  EXPECT_EQ(problem.monitors.at(0).name, "new");
}

TEST(Keys, ConstantsComeInAnyOrderAndKeepTheirCase) {
  const Problem problem =
      read(line_deck, "[constants] T = R - r | R = 2*r + max(1, 2) | r = 1.5 | [initial] Ex = T*(t + 1)");
  EXPECT_EQ(problem.initial.expressions[0][0]({}, 0), 3.5);
}

TEST(Keys, ASafeStepIsChosenAndTheLimitItselfIsAccepted) {
  EXPECT_EQ(parse(line_deck, {"grid.courant=1"}).problem.grid.courant, 1);
  EXPECT_EQ(refusal(plane_deck, {"grid.courant=1/sqrt(2)"}), "accepted");
  EXPECT_EQ(refusal(space_deck, {"grid.courant=6/7/sqrt(3)", "solver.order=4"}), "accepted");
  EXPECT_EQ(parse(space_deck, {"solver.order=4"}).problem.grid.courant, 0.44);
  // The index falls to 0.4, and a medium that changes in time takes 0.9 of that as its limit.
  EXPECT_EQ(read(line_deck, "[grid] background = m | [material.m] epsilon = 1 - 0.42*t").grid.courant, 0.32);
}

TEST(Keys, AHugeGridIsCountedIn64Bits) {
  EXPECT_EQ(parse(space_deck, {"grid.resolution=1000"}).problem.grid.cells, (Index{2000, 4000, 8000}));
}

TEST(Units, ValuesAreConverted) {
  const auto value = [](const std::string& text) {
    return read(line_deck, "[units] length = 1 um | [constants] w = 250 nm | m0 = 2 | [initial] Ex = " + text)
        .initial.expressions[0][0]({0, 0, 2}, 0);
  };
  EXPECT_EQ(value("1550 nm"), 1.55);
  EXPECT_NEAR(value("193 THz"), 193 / 299.792458, 1e-14);
  EXPECT_NEAR(value("20fs"), 5.99584916, 1e-13);
  EXPECT_NEAR(value("2eV"), 2 / 1.239841984, 1e-9);
  EXPECT_NEAR(value("1e6 S/m"), 376.730313668, 1e-9);
  EXPECT_NEAR(value("3e7 m/s"), 0.100069228, 1e-9);
  EXPECT_DOUBLE_EQ(value("0.3 c"), 0.3);
  EXPECT_DOUBLE_EQ(value("1/5 nm"), 200);
  EXPECT_DOUBLE_EQ(value("20/um + 1e-3 nm^-1"), 21);
  EXPECT_DOUBLE_EQ(value("(z - 2*w)/(10^3 nm)"), 1.5);
  EXPECT_DOUBLE_EQ(value("-2^2 + 2^-1 - -1"), -2.5);
  EXPECT_DOUBLE_EQ(value("sin(30°)"), 0.5);
  EXPECT_EQ(read(line_deck, "[units] length = 100 nm").metres_per_unit, 100 * 1e-9);
}

TEST(Materials, PolesGiveTheDocumentedPermittivity) {
  const Problem problem = read(
      line_deck,
      "[grid] background = m | [material.unused] mu = 2 | [material.m] epsilon = 2 | conductivity = 0.3 | "
      "drude = 1.5, 0.1 | lorentz = (0.5, 1.2, 0.05), (0.25, 3, 0) | debye = (4, 0.2)");
  ASSERT_EQ(problem.materials.size(), 1U);
  const double f = 0.8;
  const std::complex<double> i(0, 1);
  const auto wanted = 2.0 + i * 0.3 / (2 * pi * f) - 2.25 / (f * f + i * f * 0.1) +
                      0.5 * 1.44 / (1.44 - f * f - i * f * 0.05) + 0.25 * 9 / (9 - f * f) +
                      4.0 / (1.0 - 2 * pi * i * f * 0.2);
  EXPECT_LT(std::abs(permittivity(problem.materials[0], f) - wanted), 1e-12);
}

TEST(Materials, MetalsHaveThePublishedIndex) {
  const auto check = [](const std::string& name, double nanometres, std::complex<double> index) {
    const Problem problem = read(line_deck, "[units] length = 100 nm | [grid] background = " + name);
    EXPECT_LT(std::abs(std::sqrt(permittivity(problem.materials[0], 100 / nanometres)) - index), 3e-4)
        << name;
  };
  check("gold", 633.63, {0.31127, 3.1534});
  check("Silver", 649.73, {0.14619, 3.9347});
  check("aluminium", 633.76, {1.3441, 7.3089});
  check("aluminum", 633.76, {1.3441, 7.3089});
}

Geometry geometry(const std::string& base, const std::string& keys) {
  return read(base, "[object.o] material = vacuum | " + keys).objects.at(0).geometry;
}

TEST(Objects, Forms) {
  EXPECT_EQ(std::get<HalfSpace>(geometry(plane_deck, "shape = halfspace | surface = y - 0.5*t").form)
                .surface({0, 3, 0}, 2),
            2);
  EXPECT_EQ(std::get<Slab>(geometry(line_deck, "shape = slab | surface = 0 | thickness = 1 + t/4").form)
                .thickness({}, 2),
            1.5);
  const auto box = std::get<Cuboid>(geometry(plane_deck, "shape = box | size = min(1, 5), 2").form);
  EXPECT_EQ(Vec3(0, box.size[1]({}, 0), box.size[2]({}, 0)), Vec3(0, 1, 2));
  EXPECT_EQ(std::get<Ball>(geometry(space_deck, "shape = sphere | radius = 0.5").form).radius({}, 0), 0.5);
  const auto rod =
      std::get<Cylinder>(geometry(space_deck, "shape = cylinder | radius = 0.5 | direction = 0, 3, 4").form);
  expect_near(rod.axis, {0, 0.6, 0.8});
  EXPECT_FALSE(rod.length);
  const auto prism = std::get<Polygon>(
      geometry(plane_deck, "shape = polygon | vertices = (0,0), (1, 0), (0, 2), (0, 0)").form);
  EXPECT_EQ(prism.vertices, (std::vector<std::array<double, 2>>{{0, 0}, {1, 0}, {0, 2}}));
  EXPECT_EQ(std::get<Implicit>(geometry(plane_deck, "shape = expression | level = y^2 + z^2 - 1").form)
                .level({}, 0),
            -1);
}

TEST(Objects, MotionAndRepetition) {
  const std::string disc = "shape = disc | radius = 0.2 | ";
  const auto moved = geometry(
      plane_deck,
      "shape = disc | radius = 0.2 | center = 0.1*t^3, 1 | velocity = 0, 0, 0.1 | acceleration = 0, 0.2");
  expect_near(moved.center.position(2), {0, 0.8, 1.6});
  expect_near(geometry(line_deck, disc + "proper_acceleration = 0.5").center.position(2),
              {0, 0, 2 * (std::sqrt(2.0) - 1)});
  for (const char* angle : {"angle = 45*t", "angle = 45 deg*t", "angle = t*(pi/4) rad"}) {
    EXPECT_NEAR(std::get<Expression>(geometry(plane_deck, disc + angle).angle)({}, 2), pi / 2, 1e-14)
        << angle;
  }
  const auto repeats = geometry(plane_deck, disc + "period = (1, 0), (0.5, 2) | count = all, 3").repeats;
  ASSERT_EQ(repeats.size(), 2U);
  EXPECT_EQ(repeats[1].period, Vec3(0, 0.5, 2));
  EXPECT_FALSE(repeats[0].count);
  EXPECT_EQ(repeats[1].count, 3);
  EXPECT_EQ(geometry(line_deck, disc + "period = (1 + 1)/2").repeats.at(0).period, Vec3(0, 0, 1));
}

Source source(const std::string& base, const std::string& keys) {
  return read(base, "[source.s] " + keys).sources.at(0);
}

TEST(Sources, Waveforms) {
  const auto pulse =
      std::get<GaussianWave>(source(line_deck, "type = dipole | wavelength = 2 | phase = 90").waveform);
  EXPECT_EQ(Vec3(pulse.frequency, pulse.duration, pulse.delay), Vec3(0.5, 4, 16));
  EXPECT_DOUBLE_EQ(pulse.phase, pi / 2);
  EXPECT_EQ(std::get<ContinuousWave>(
                source(line_deck, "type = dipole | frequency = 2 | waveform = continuous").waveform)
                .rise,
            2.5);
  EXPECT_EQ(std::get<Expression>(source(line_deck, "type = dipole | waveform = t^2").waveform)({}, 3), 9);
  write_file("signal.csv", "0,0\n1,5\n2,0\n");
  EXPECT_EQ(std::get<Table>(source(line_deck, "type = dipole | samples = signal.csv").waveform)(1), 5);
}

TEST(Sources, Currents) {
  const auto dipole = std::get<Dipole>(source(plane_deck,
                                              "type = dipole | frequency = 1 | component = H | direction = "
                                              "3, 4 | position = 1, 0 | velocity = 0, 0.5")
                                           .form);
  EXPECT_EQ(dipole.kind, Kind::magnetic);
  expect_near(dipole.direction, {0, 0.6, 0.8});
  expect_near(dipole.position.position(2), {0, 1, 1});
  const auto sheet = std::get<CurrentPatch>(
      source(plane_deck, "type = current | frequency = 1 | z = 1 | profile = y | [grid] polarization = p")
          .form);
  EXPECT_EQ(sheet.component, (Component{Kind::magnetic, 0}));
  EXPECT_EQ(sheet.region.low, Vec3(0, -2, 1));
  EXPECT_EQ(sheet.region.high, Vec3(0, 2, 1));
  EXPECT_EQ(sheet.profile({0, 3, 0}, 0), 3);
}

TEST(Sources, Waves) {
  const std::string wave = "type = plane_wave | frequency = 1 | ";
  const auto down = std::get<PlaneWave>(source(line_deck, wave + "z = 1 | angle = 180").form);
  EXPECT_EQ(down.direction, Vec3(0, 0, -1));
  EXPECT_EQ(Vec3(down.total_field.low[2], down.total_field.high[2], down.reference[2]), Vec3(-4, 1, 1));

  const double c = std::sqrt(3.0) / 2;
  const auto p = std::get<PlaneWave>(
      source(plane_deck, wave + "y = -1, 1 | z = -2, 2 | angle = -30 | [grid] polarization = p").form);
  expect_near(p.direction, {0, -0.5, c});
  expect_near(cross(p.direction, p.polarization), {1, 0, 0});
  expect_near(p.reference, {0, 1, -2});

  const auto beam = std::get<GaussianBeam>(
      source(
          space_deck,
          "type = beam | frequency = 1 | z = -3 | focus = 0, 0, 1 | waist = 0.5 | angle = 30 | azimuth = 90")
          .form);
  expect_near(beam.direction, {-0.5, 0, c});
  expect_near(beam.polarization, {0, 1, 0});
  EXPECT_EQ(Vec3(beam.axis, beam.plane, beam.waist), Vec3(2, -3, 0.5));

  const Packet packet = read(space_deck,
                             "[source.s] type = packet | frequency = 2 | center = 0, 0, -1 | length = 1.5 | "
                             "direction = 0, 2, 0 | polarization = 45")
                            .initial.packets.at(0);
  expect_near(packet.polarization, {std::sqrt(0.5), 0, std::sqrt(0.5)});
  EXPECT_EQ(Vec3(packet.frequency, packet.length, packet.center[2]), Vec3(2, 1.5, -1));
  EXPECT_FALSE(packet.width);
}

TEST(Outputs, EveryType) {
  const auto monitors =
      read(plane_deck,
           "[object.o] shape = disc | radius = 1 | material = vacuum | "
           "[source.first] type = packet | frequency = 1 | center = 0, 0 | length = 1 | "
           "[source.light] type = plane_wave | frequency = 1 | y = -1, 1 | z = -1, 1 | "
           "[output.a] type = fields | components = Dx, mu | times = end, 1, 0.5, 1 | z = 0, 1 | stride = 2 "
           "| compression = 4 | "
           "[output.b] type = probe | position = 0, 1 | object = O | interval = 0.1 | "
           "[output.c] type = spacetime | axis = y | components = epsilon | "
           "[output.d] type = fourier | wavelengths = 2, 4 | y = 0 | "
           "[output.e] type = flux | z = 2 | frequencies = 0.25, linspace(1, 2, 3) | incident = light | "
           "[output.f] type = energy | [output.g] type = farfield | frequencies = 1")
          .monitors;
  ASSERT_EQ(monitors.size(), 7U);
  const auto& frames = std::get<FramesSpec>(monitors[0].form);
  EXPECT_TRUE(frames.mu && !frames.epsilon && frames.quantities.at(0).flux_density &&
              monitors[0].cadence.at_end);
  EXPECT_EQ(monitors[0].cadence.steps, (std::vector<Step>{20, 40}));
  EXPECT_EQ(Vec3(frames.stride, frames.compression, frames.region.high[2]), Vec3(2, 4, 1));
  EXPECT_EQ(std::get<ProbeSpec>(monitors[1].form).rides_on, 0);
  EXPECT_EQ(std::get<ProbeSpec>(monitors[1].form).quantities.size(), 3U);
  EXPECT_EQ(monitors[1].cadence.every, 4);
  EXPECT_EQ(std::get<SpaceTimeSpec>(monitors[2].form).region.high, Vec3(0, 2, 0));
  EXPECT_EQ(monitors[2].cadence.every, 1);
  EXPECT_EQ(std::get<FourierSpec>(monitors[3].form).frequencies, (std::vector{0.5, 0.25}));
  EXPECT_EQ(std::get<FluxSpec>(monitors[4].form).frequencies, (std::vector{0.25, 1.0, 1.5, 2.0}));
  EXPECT_EQ(std::get<FluxSpec>(monitors[4].form).incident, 0);
  expect_near(std::get<EnergySpec>(monitors[5].form).region.high, {0, 1.5, 3.5});
  expect_near(std::get<FarFieldSpec>(monitors[6].form).region.low, {0, -1.3, -3.3});
}

}  // namespace
}  // namespace fizeau::testing
