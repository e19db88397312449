// Each refusal, with the place and the words that it must have.
#include <algorithm>

#include "base/error.hpp"
#include "deck/support.hpp"

namespace fizeau::testing {
namespace {

struct Case {
  const char* keys;  // appended to the deck, from line 7 on
  const char* place;
  const char* cause;
};

// One fault gives one message: nothing that merely follows from it is reported.
void expect_refused(const std::string& base, const std::string& prefix, std::initializer_list<Case> cases) {
  for (const auto& [keys, place, cause] : cases) {
    const std::string message = refusal(base + lines(prefix + keys));
    EXPECT_TRUE(mentions(message, {std::string("a.ini:") + place, cause})) << keys;
    EXPECT_EQ(message.find('\n'), std::string::npos) << message;
  }
}

TEST(Refusals, Syntax) {
  expect_refused(
      line_deck, "",
      {
          {"[grid] curant = 0.5", "8: grid.curant", "unknown key; did you mean 'courant'?"},
          {"[grid] scheme = hybrid", "8: grid.scheme", "belongs in [solver]"},
          {"[gird] courant = 0.5", "7:", "did you mean 'grid'?"},
          {"[materials.a] mu = 2", "7:", "did you mean 'material.NAME'?"},
          {"[material] mu = 2", "7:", "needs a name"},
          {"[grid.fine]", "7:", "takes no name"},
          {"[solver | order = 4", "7:", "must end in ']'"},
          {"[solver] order: 4", "8:", "neither 'key = value' nor '[section]'"},
          {"[grid] Resolution = 10", "8: grid.Resolution", "duplicate key; it was already set on line 3"},
          {"[grid] courant =", "8: grid.courant", "has no value"},
          {"[solver] scheme = hybird", "8: solver.scheme", "did you mean 'hybrid'?"},
          {"[solver] order = 3", "8: solver.order", "choose from 2, 4"},
          {"[solver] steps_per_sweep = 33", "8: solver.steps_per_sweep", "at most 32"},
          {"[solver] band_cells = 2.5", "8: solver.band_cells", "whole number"},
          {"[catalyst] live = host:port", "8: catalyst.live", "HOST:PORT"},
          {"[catalyst] scripts = none.py", "8: catalyst.scripts", "there is no file 'none.py'"},
      });
  EXPECT_TRUE(mentions(refusal("end = 1\n" + line_deck), {"a.ini:1", "belongs to no section"}));
  EXPECT_TRUE(mentions(refusal(""), {"a.ini: grid.z: is missing", "grid.resolution", "time.end"}));
  EXPECT_TRUE(mentions(refusal("\x89HDF\r\n\x1A\n\1\2"), {"a.ini: is not a text file"}));
  EXPECT_TRUE(
      mentions(refusal(line_deck, {"grid.resolutoin=5"}), {"command line: grid.resolutoin", "'resolution'"}));
  EXPECT_TRUE(mentions(refusal(line_deck, {"grid.resolution"}), {"command line", "has no value"}));
  EXPECT_THROW(read_deck(scratch_folder() / "none.ini"), InputError);
  EXPECT_THROW(read_deck(scratch_folder()), InputError);
}

TEST(Refusals, Expressions) {
  expect_refused(line_deck, "[constants] speed = 1 | [grid] background = m | [material.m] epsilon = ",
                 {
                     {"2,25", "12: material.m.epsilon", "decimal comma"},
                     {"2, 25", "12:", "takes one value"},
                     {"(1 + sin(z)", "12:", "unbalanced brackets"},
                     {"1 + z)", "12:", "unbalanced brackets"},
                     {"1 + sped", "12:", "unknown name 'sped'; did you mean 'speed'?"},
                     {"2 + coss(z)", "12:", "did you mean 'cos"},
                     {"2 speed", "12:", "an operator such as *"},
                     {"2 +", "12:", "ends after '+'"},
                     {"z = 2 ? 1 : 2", "12:", "compare with =="},
                     {"0 < z < 1 ? 1 : 2", "12:", "do not chain"},
                     {"z > 0 ? 2", "12:", "lacks its ':'"},
                     {"2$", "12:", "the character '$'"},
                     {"1/0", "12:", "not finite"},
                     {"sqrt(-1)", "12:", "not finite"},
                     {"1e999", "12:", "not a finite number"},
                     {"nan", "12:", "not a finite number"},
                     {"0", "12:", "must be positive"},
                     {"2 - t^2", "12:", "must stay positive"},
                     {"1 + sqrt(z)", "12:", "not finite"},
                     {"2 nm", "12:", "add [units]"},
                 });
  expect_refused(line_deck, "[constants] ",
                 {
                     {"a = 1 + b | b = 2*d | d = a | [initial] Ex = a", "10: constants.d",
                      "in a circle: a -> b -> d -> a"},
                     {"a = a", "8:", "a -> a"},
                     {"a = 0,3 | [initial] Ex = a", "8: constants.a", "decimal comma"},
                     {"a = t", "8:", "cannot depend on t"},
                     {"z = 1", "8:", "built in"},
                     {"2a = 1", "8:", "is no name"},
                 });
  expect_refused(line_deck, "", {{"[initial] Ex = sin(z)/z", "8: initial.Ex", "not finite at z = 0"}});
}

TEST(Refusals, Units) {
  expect_refused(line_deck, "[units] length = 1 um | [source.s] type = dipole | ",
                 {
                     {"frequency = 1550 nm", "11: source.s.frequency", "wrong dimension"},
                     {"wavelength = 2*193 THz", "11:", "wrong dimension"},
                     {"wavelength = 1/2 um", "11:", "wrong dimension"},
                     {"wavelength = f | [constants] f = 1 eV", "11:", "wrong dimension"},
                     {"wavelength = 1 nm + 1 THz", "11:", "the units disagree"},
                     {"frequency = 193 thz", "11:", "the unit 'THz'"},
                     {"frequency = 1e15 rad/s", "11:", "cycles, not radians"},
                     {"wavelength = 2 m | [constants] m = 1", "11:", "both a unit and a constant"},
                     {"frequency = 1 | phase = 10 deg + 5", "12:", "mixes angles"},
                 });
  expect_refused(line_deck, "[units] ",
                 {
                     {"length = 1e-6 | [initial] Ex = 1 nm", "8: units.length", "needs a unit"},
                     {"length = 1 THz", "8:", "wrong dimension"},
                 });
}

TEST(Refusals, Grid) {
  expect_refused(
      line_deck, "",
      {
          {"[grid] y = 1, 0", "8: grid.y", "low end must come first"},
          {"[grid] y = 1", "8: grid.y", "takes two values"},
          {"[grid] y = -1,5, 2,5", "8: grid.y", "decimal comma"},
          {"[grid] y = 0, 0.05", "8: grid.y", "at least 2"},
          {"[grid] y = 0, 1e12", "8: grid.y", "no memory holds"},
          {"[grid] x = -1, 1", "1: grid.y", "is missing"},
          {"[grid] y = 0, 1.01 | [boundary] y = periodic", "8: grid.y", "change the period"},
          {"[grid] courant = 1.001", "8: grid.courant", "unstable: the limit is 1 ("},
          {"[grid] courant = 1e-300", "6: time.end", "steps"},
          {"[grid] background = pec", "8: grid.background", "pec background"},
          {"[grid] background = vaccum", "8:", "unknown material 'vaccum'; did you mean 'vacuum'?"},
          {"[grid] background = gold", "8:", "add [units]"},
          {"[boundary] pml_cells = 80", "8: boundary.pml_cells", "do not fit"},
          {"[boundary] z = periodic, pml", "8: boundary.z", "joins both walls"},
          {"[boundary] bloch = 1", "8: boundary.bloch", "not periodic"},
          {"[solver] process_grid = 1, 2, 1", "8:", "splits y"},
          {"[initial] Ey = 1", "8: initial.Ey", "s polarization has Ex, Hy and Hz"},
          {"[initial] Ex_imag = 1", "8:", "only with boundary.bloch"},
      });
}

TEST(Refusals, MaterialsAndObjects) {
  expect_refused(
      plane_deck, "[grid] background = m | [material.m] ",
      {
          {"velocity = 0, 1", "10: material.m.velocity", "slower than light"},
          {"velocity = 0.1, 0, 0", "10:", "couples s and p"},
          {"velocity = 0, 0.1 | conductivity = 1", "10:", "moving matter with poles or conductivity"},
          {"velocity = 0, 0.1 | [boundary] z = pml, mur", "12: boundary.z", "mur wall"},
          {"velocity = 0.1", "10:", "takes a vector"},
          {"drude = 1, 2, 3", "10: material.m.drude", "groups of 2"},
          {"drude = 1, -2", "10:", "at least 0"},
          {"lorentz = 1, 0, 1", "10:", "f0 must be positive"},
          {"debye = 1, 0", "10:", "tau must be positive"},
          {"mu = 1 | [material.PEC]", "11:", "built in"},
          {"mu = 1 + t | [source.s] type = packet | center = 0, 0 | length = 1 | frequency = 1",
           "12: source.s.type", "constant, lossless and at rest"},
          {"drude = 1, 0 | [output.f] type = farfield | frequencies = 1", "12: output.f.type", "lossless"},
      });
  expect_refused(
      plane_deck, "[object.o] material = vacuum | shape = ",
      {
          {"disc", "7: object.o.radius", "is missing"},
          {"disc | raduis = 1", "10:", "did you mean 'radius'?"},
          {"ball | radius = 1", "9: object.o.shape", "choose from halfspace"},
          {"disc | radius = 1 | thickness = 1", "11:", "does not go with shape = disc, only with slab"},
          {"disc | radius = 1 + y", "10:", "cannot depend on y"},
          {"halfspace | surface = sqrt(1 - t)", "10: object.o.surface", "not finite at t = 2"},
          {"halfspace | surface = sqrt(y) | velocity = 0, 0.1", "7: object.o", "not finite"},
          {"polygon | vertices = (0, 0), (1, 1), (2, 2)", "10:", "round an area"},
          {"cylinder | radius = 1 | direction = 0, 0, 0", "11:", "must not be zero"},
          {"disc | radius = 1 | velocity = 0.3, 0, 0", "11:", "a part along x"},
          {"disc | radius = 1 | center = 0,5, 1", "11:", "decimal comma"},
          {"disc | radius = 1 | angle = t | axis = 0, 1, 0", "12:", "only turn about x"},
          {"disc | radius = 1 | acceleration = 0, 1 | proper_acceleration = 0, 1",
           "12:", "give one of the two"},
          {"disc | radius = 1 | velocity = 0, 1 | proper_acceleration = 0, 1", "11:", "slower than light"},
          {"disc | radius = 1 | count = 2", "11:", "one value for each vector"},
          {"disc | radius = 1 | period = 0, 0", "11:", "eighth of a cell"},
          {"disc | radius = 1 | period = (0, 1), (0, 2)", "11:", "independent directions"},
      });
}

TEST(Refusals, WhatASchemeCannotDo) {
  const std::string front = "[object.o] shape = halfspace | material = m | surface = ";
  expect_refused(space_deck, "",
                 {{"[solver] scheme = hybrid", "8: solver.scheme", "hybrid does not support 3D"}});
  expect_refused(
      line_deck, "[solver] scheme = hybrid | ",
      {
          {"order = 4", "8:", "order = 4"},
          {"[object.o] shape = halfspace | material = pec | surface = 0", "8:", "pec objects"},
          {"[grid] background = m | [material.m] velocity = 0.1", "8:", "moving matter"},
          {"[grid] background = m | [material.m] debye = 1, 1", "8:", "poles or conductivity"},
          {(front + "0.6*t | [material.m] epsilon = 4").c_str(), "9: object.o", "as fast as light"},
          {(front + "0.25*t | [material.m] epsilon = 4 | [grid] courant = 0.81").c_str(), "16: grid.courant",
           "the limit is 0.8 ("},
      });
  expect_refused(plane_deck,
                 "[solver] scheme = hybrid | [object.o] shape = disc | radius = 1 | material = m | ",
                 {{"velocity = 0.1, 0 | [material.m] epsilon = 2", "9: object.o", "all motion as along z"}});
  expect_refused(line_deck, "[solver] scheme = conventional | [grid] background = m | [material.m] ",
                 {
                     {"velocity = 0.1", "8:", "conventional does not support moving matter"},
                     {"conductivity = 1", "8:", "poles or conductivity"},
                 });
  expect_refused(
      line_deck, "[object.o] material = pec | shape = slab | ",
      {
          {"surface = 1.1*t | thickness = 1", "7:", "as fast as light"},
          {"surface = 0.1*t | thickness = 0.5", "8:", "at least 12 cells thick, and this one is 10"},
          {"surface = 0 | thickness = 1 - 0.25*t", "8:", "at t = 1.6;"},
      });
  EXPECT_EQ(
      refusal(line_deck + lines("[object.o] material = pec | shape = slab | surface = 0 | thickness = 0.1")),
      "accepted");
}

TEST(Refusals, Sources) {
  expect_refused(
      plane_deck, "[source.s] type = ",
      {
          {"dipole", "7: source.s.frequency", "is missing"},
          {"dipole | frequncy = 1", "9:", "did you mean 'frequency'?"},
          {"dipole | frequency = 1 | wavelength = 1", "10:", "one of the two"},
          {"dipole | frequency = 0", "7: source.s.duration", "no default"},
          {"dipole | frequency = 1 | rise = 1", "10:", "only with waveform = continuous"},
          {"dipole | frequency = 1 | waveform = gausian", "10:", "did you mean 'gaussian'?"},
          {"dipole | frequency = 1 | component = Ez", "10:", "no Ez"},
          {"dipole | frequency = 1 | component = Ex | direction = 1, 0, 0",
           "10:", "E or H with a 'direction'"},
          {"dipole | frequency = 1 | position = 0, 5", "10:", "outside the domain"},
          {"dipole | waveform = 1/t", "9:", "not finite at t = 0"},
          {"plane_wave | frequency = 1", "7:", "no face to enter by"},
          {"plane_wave | frequency = 1 | z = 0 | polarization = p", "11:", "grid.polarization = p"},
          {"plane_wave | frequency = 1 | z = 0 | polarization = 1, 0, 1", "11:", "right angles"},
          {"plane_wave | frequency = 1 | z = 0 | azimuth = 10", "11:", "needs a 3D run"},
          {"beam | frequency = 0 | duration = 1 | focus = 0, 0 | waist = 1 | z = 0", "7:", "needs a carrier"},
          {"beam | frequency = 1 | focus = 0, 0 | waist = 1", "7:", "launch plane"},
          {"beam | frequency = 1 | focus = 0, 0 | waist = 1 | y = 0", "12:", "runs along this plane"},
      });
  expect_refused(line_deck, "[source.s] frequency = 1 | z = 0 | type = ",
                 {
                     {"plane_wave | angle = 20", "11:", "0 or 180"},
                     {"beam | focus = 0 | waist = 1", "10:", "2D or 3D"},
                 });
}

TEST(Refusals, AnObliqueWaveMustFitPeriodicWalls) {
  const std::string text =
      plane_deck +
      lines("[source.s] type = plane_wave | frequency = 1 | z = 0 | angle = 20 | [boundary] y = periodic");
  EXPECT_TRUE(mentions(refusal(text), {"a.ini:11: source.s.angle", "bloch = 2.1489759, 0"}));
  EXPECT_EQ(refusal(text, {"boundary.bloch=2.1489759, 0"}), "accepted");
  EXPECT_EQ(refusal(text, {"source.s.angle=30"}), "accepted");  // two whole waves in the period
  EXPECT_EQ(refusal(text, {"source.s.angle=0", "boundary.bloch=1, 0"}), "accepted");
}

TEST(Refusals, Outputs) {
  expect_refused(plane_deck, "[output.o] type = ",
                 {
                     {"fields | times = 1,5", "9: output.o.times", "decimal comma"},
                     {"fields | times = 1; 2", "9:", "';' starts a comment"},
                     {"fields | components = Ex; Hy", "9:", "';' starts a comment"},
                     {"fields | times = 1, , 2", "9:", "a value is missing"},
                     {"fields | components = Ex, ex", "9:", "twice"},
                     {"fields | components = Bx", "9:", "no Bx"},
                     {"fields | x = 0", "9:", "no x axis"},
                     {"fields | z = 5, 6", "9:", "outside the domain"},
                     {"probe | position = 0, 0 | components = epsilon", "10:", "cannot record epsilon"},
                     {"probe | position = 0, 0 | object = car", "10:", "unknown object 'car'"},
                     {"spacetime | y = 0, 1", "9:", "takes one value"},
                     {"flux | z = 0", "7: output.o.frequencies", "is missing"},
                     {"flux | frequencies = 1 | y = 0 | z = 0", "7:", "at most one axis"},
                     {"flux | frequencies = linspace(1, 2)", "9:", "linspace(first, last, count)"},
                     {"flux | frequencies = 1 | incident = s | [source.s] type = dipole | frequency = 1",
                      "10:", "plane_wave or a beam"},
                     {"energy | z = 0", "7:", "needs a box"},
                     {"farfield | frequencies = 1 | z = 0", "10:", "closed box"},
                 });
  expect_refused(line_deck, "", {{"[output.o] type = farfield | frequencies = 1", "8:", "2D or 3D"}});
}

TEST(Refusals, NamesThatCouldLeaveTheFolderOrCollide) {
  for (const std::string name :
       {"../up", "/etc/x", "a/b", "..", "run.json", "-rf", "a b", "<x>", "$(x)", "checkpoint", "Catalyst"}) {
    EXPECT_TRUE(mentions(refusal(line_deck + "[output." + name + "]\ntype = energy"), {"a.ini:7:", "name"}));
    EXPECT_TRUE(mentions(refusal(line_deck, {"output." + name + ".type=energy"}), {"command line", "name"}));
  }
}

TEST(Refusals, AllErrorsComeAtOnceInTheOrderOfTheFile) {
  const std::string message = refusal(
      line_deck +
      lines("[output.o] type = fields | components = Ez | stride = 0 | [constants] a = b | b = a | "
            "[object.o] shape = disc | radius = (1 | material = glas | [material.glass] mu = 1 | mu = 2"));
  std::size_t from = 0;
  for (const char* part : {":9: output.o.components", ":10: output.o.stride", ":13: constants.b",
                           ":16: object.o.radius", ":17: object.o.material", ":20: material.glass.mu"}) {
    from = message.find(part, from);
    ASSERT_NE(from, std::string::npos) << part << " in " << message;
  }
  EXPECT_EQ(std::count(message.begin(), message.end(), '\n'), 5);
  EXPECT_TRUE(mentions(refusal(line_deck + lines("[grid] courant = 2 | [output.o] type = movie")),
                       {"unstable", "'movie'"}));
}

}  // namespace
}  // namespace fizeau::testing
