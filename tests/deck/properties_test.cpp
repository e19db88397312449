// What must hold for any deck, tried on seeded random ones; and the records that are made of a deck.
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <random>

#include "deck/csv.hpp"
#include "deck/encoding.hpp"
#include "deck/expressions.hpp"
#include "deck/support.hpp"
#include "deck/text.hpp"

namespace fizeau::testing {
namespace {

using deck::exact_text;

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  std::size_t below(std::size_t count) { return engine_() % count; }
  double between(double low, double high) { return low + (high - low) * std::ldexp(engine_(), -32); }
  std::string number(double low, double high) { return exact_text(between(low, high)); }
  std::string pick(const Texts& choices) { return choices[below(choices.size())]; }

 private:
  std::mt19937 engine_;
};

std::string random_deck(Dice& dice) {
  write_file("path.csv", "t;z\n0;0\n1;0," + std::to_string(dice.below(30)) + "\n3;0,2\n");
  std::string text = "[units] length = 1 um | [constants] v = w/2 | w = " + dice.number(-0.4, 0.4);
  text += " | [grid] z = -4, 4 | resolution = 20 | polarization = " + dice.pick({"s", "p"});
  text += " | [time] end = " + dice.pick({"1", "3 fs"});
  text += " | [solver] order = " + dice.pick({"2", "4"});
  text += " | [material.m] epsilon = " + dice.pick({"2.25", "2 + w*cos(z - v*t)", "3 | drude = 1 eV, 0.1"});
  text += " | [object.b] material = " + dice.pick({"m", "gold"});
  text += " | shape = " +
          dice.pick({"halfspace | surface = v*t", "disc | radius = 300 nm | trajectory = path.csv",
                     "slab | surface = 0 | thickness = 0.2 | period = 0.5 | count = 3"});
  text += " | [object.a] material = vacuum | shape = box | size = " + dice.number(0.1, 1);
  text += " | [source.s] wavelength = " + dice.number(1, 2);
  text += " | type = " + dice.pick({"dipole | velocity = v", "plane_wave | z = -2 | waveform = continuous",
                                    "packet | center = -2 | length = 1", "current | z = 0 | phase = 30°"});
  text += " | [output.o] type = " + dice.pick({"fields", "probe | position = 0", "energy | interval = 0.1",
                                               "flux | z = 1 | frequencies = linspace(0.5, 1, 7)"});
  return lines(text + dice.pick({"", " | [catalyst]"}));
}

TEST(Properties, TheResolvedDeckReadsBackAsItself) {
  Dice dice(1);
  for (int trial = 0; trial < 60; ++trial) {
    const Deck first = parse(random_deck(dice), {"grid.resolution=25", "constants.w=0.25"});
    std::filesystem::remove(scratch_folder() / "path.csv");
    for (const auto& [name, bytes] : first.attachments) write_file(name, bytes);
    const Deck second = parse(first.resolved);
    ASSERT_EQ(second.resolved, first.resolved);
    ASSERT_EQ(second.physics, first.physics);
    ASSERT_EQ(second.problem.last_step, first.problem.last_step);
    ASSERT_EQ(second.problem.grid.dt(), first.problem.grid.dt());
    ASSERT_EQ(second.problem.catalyst.has_value(), first.problem.catalyst.has_value());
    ASSERT_EQ(second.problem.objects[0].geometry.center.position(0.7),
              first.problem.objects[0].geometry.center.position(0.7));
    ASSERT_TRUE(
        mentions(first.resolved, {"format version 1", "resolution = 25", "courant = 0.", "pml_cells = 10"}));
  }
}

TEST(Properties, ADamagedDeckIsReadOrRefusedWithItsPlace) {
  Dice dice(2);
  int refused = 0;
  for (int trial = 0; trial < 600; ++trial) {
    std::string text = random_deck(dice);
    for (std::size_t edits = 1 + dice.below(3); edits > 0; --edits) {
      const std::size_t at = dice.below(text.size());
      const std::size_t count = dice.below(4);
      text.replace(
          at, count,
          dice.pick({"", ",", "(", ")", "\n", "[", "=", "\"", "-", "0", "e300", "/0", "*t", "\xFF", "\\"}));
    }
    const std::string message = refusal(text);
    if (message == "accepted") continue;
    ++refused;
    for (const auto line : deck::split(message, '\n')) ASSERT_TRUE(line.starts_with("a.ini:")) << message;
  }
  EXPECT_GT(refused, 300);
}

// An expression with as few brackets as the order of operations allows, and its value.
struct Sample {
  std::string text;
  double value;
  int binding;  // sums 0, products 1, signs and powers 2, the rest 3
};

Sample random_expression(Dice& dice, int depth, int binding) {
  const auto make = [&]() -> Sample {
    const double number = 1 + static_cast<double>(dice.below(8)) / 4;
    if (depth == 0) return dice.below(3) == 0 ? Sample{"z", 0.75, 3} : Sample{exact_text(number), number, 3};
    const std::size_t kind = dice.below(7);
    constexpr int left_binding[] = {0, 0, 1, 1, 2, 3, 0};
    const Sample a = random_expression(dice, depth - 1, left_binding[kind]);
    if (kind == 4) return {"-" + a.text, -a.value, 2};
    if (kind == 5) return {a.text + "^2", a.value * a.value, 2};
    if (kind == 6) return {"cos(" + a.text + ")", std::cos(a.value), 3};
    if (kind == 3) return {a.text + "/" + exact_text(1000 * number) + " nm", a.value / number, 1};
    const Sample b = random_expression(dice, depth - 1, left_binding[kind] + 1);
    if (kind == 2) return {a.text + "*" + b.text, a.value * b.value, 1};
    return {a.text + (kind == 0 ? " + " : " - ") + b.text + "*z",
            a.value + (kind == 0 ? 0.75 : -0.75) * b.value, 0};
  };
  const Sample sample = make();
  return sample.binding < binding ? Sample{"(" + sample.text + ")", sample.value, 3} : sample;
}

TEST(Properties, ExpressionsKeepTheOrderOfOperations) {
  Dice dice(3);
  deck::Scope scope;
  scope.metres_per_unit = 1e-6;
  for (int trial = 0; trial < 500; ++trial) {
    const Sample sample = random_expression(dice, 4, 0);
    const double value = deck::read_expression(sample.text, scope, "z").expression({0, 0, 0.75}, 0);
    ASSERT_NEAR(value, sample.value, 1e-9 * (1 + std::abs(sample.value))) << sample.text;
  }
}

TEST(Properties, TablesKeepEveryBit) {
  Dice dice(4);
  for (int trial = 0; trial < 200; ++trial) {
    const std::string separator = dice.pick({",", ", ", ";", "\t", "  "});
    const bool decimal_commas = separator == ";" && dice.below(2) == 0;
    std::string text = dice.pick({"", "A title\n", "t" + separator + "z\n\n"});
    std::vector<double> values;
    for (int row = 0; row < 5; ++row) {
      values.push_back(std::sinh(dice.between(-200, 200)));
      const std::string line = exact_text(row * 0.1) + separator + exact_text(values.back());
      text += (decimal_commas ? deck::replace_all(line, ".", ",") : line) + dice.pick({"\n", "\r\n", "\n\n"});
    }
    ASSERT_EQ(deck::read_csv(text).at(1).values, values) << text;
  }
}

TEST(Physics, HoldsWhatARestartMustNotChangeAndNothingElse) {
  const std::string front = lines("[object.a] shape = halfspace | surface = v*t | material = vacuum");
  const std::string ball = lines("[object.b] shape = sphere | radius = 1 | material = vacuum");
  const std::string base = line_deck + lines("[constants] v = 0.1 | last = 2 | [output.o] type = fields");
  const auto physics = [&](const Texts& overrides) { return parse(base + front + ball, overrides).physics; };
  EXPECT_EQ(physics({}),
            physics({"time.end=last", "constants.last=9", "time.decay=1e-3", "checkpoint.every_steps=7",
                     "catalyst.every_steps=3", "solver.steps_per_sweep=2", "solver.process_grid=4",
                     "grid.resolution=2*10", "object.a.surface=v * t", "grid.courant=0.5"}));
  for (const std::string change : {"constants.v=0.2", "grid.resolution=40", "solver.precision=single",
                                   "object.b.radius=2", "output.o.stride=2", "boundary.z=pec"}) {
    const std::string key = change.substr(0, change.find('='));
    EXPECT_NE(physics({}).at(deck::lower(key)), physics({change}).at(deck::lower(key))) << key;
  }
  EXPECT_NE(physics({}), parse(base + ball + front).physics);
}

TEST(Reference, ThePageIsCurrent) {
  const std::string page = FIZEAU_SOURCE_DIR "/docs/deck.md";
  if (std::getenv("FIZEAU_UPDATE_DOCS") != nullptr) std::ofstream(page) << key_reference();
  EXPECT_TRUE(deck::read_bytes(page, 1 << 20) == key_reference())
      << "run this test with FIZEAU_UPDATE_DOCS=1";
  EXPECT_TRUE(mentions(key_help(), {"[object.NAME]", "resolution (required)", "pml_cells = 10"}));
}

}  // namespace
}  // namespace fizeau::testing
