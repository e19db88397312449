// Decks at the edge: the stated limits, and the warnings.
#include "base/error.hpp"
#include "deck/support.hpp"

namespace fizeau::testing {
namespace {

std::string numbered(const std::string& before, const std::string& after, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += before + std::to_string(i) + after;
  return text;
}

TEST(Limits, WhatIsPastThemIsRefused) {
  const auto of_field = [](const std::string& text) {
    return refusal(line_deck + "[initial]\nEx = " + text);
  };
  EXPECT_TRUE(mentions(refusal(line_deck + repeated("# note\n", 200'000)), {"limit is 1 MiB"}));
  EXPECT_TRUE(mentions(of_field("z" + repeated("+z", 5000)), {"a.ini:8: initial.Ex", "limit is 10000"}));
  for (const std::string& deep : {repeated("(", 65) + "z" + repeated(")", 65), repeated("-", 9000) + "z",
                                  repeated("z^", 4000) + "z", repeated("z?1:", 2000) + "z"}) {
    EXPECT_TRUE(mentions(of_field(deep), {"limit is 64 levels"}));
  }
  EXPECT_TRUE(
      mentions(refusal(line_deck + numbered("[object.o", "]\n", 1001)), {"too many [object]", "1000"}));
  EXPECT_TRUE(
      mentions(refusal(line_deck + "[constants]\n" + numbered("a", " = 1\n", 1001)), {"too many keys"}));
  EXPECT_TRUE(mentions(refusal(line_deck + "[output.o]\ntype = fields\ntimes = 1" + repeated(", 1", 10'000)),
                       {"list is too long"}));
  EXPECT_TRUE(mentions(
      refusal(line_deck + numbered("[output.o", "]\ntype = fields\ntimes = linspace(0, 1, 1e4)\n", 999)),
      {"too many values"}));
  EXPECT_TRUE(mentions(refusal(repeated("?\n", 400'000)), {"too many errors"}));
  EXPECT_TRUE(mentions(refusal(space_deck, {"grid.resolution=1e7"}), {"grid.resolution", "TB of memory"}));
  write_file("big.csv", "");
  std::filesystem::resize_file(scratch_folder() / "big.csv", 1 << 30);
  EXPECT_TRUE(mentions(refusal(line_deck + lines("[source.s] type = dipole | samples = big.csv")),
                       {"limit is 32 MiB"}));
  EXPECT_THROW(read_deck(scratch_folder() / "big.csv"), InputError);
}

TEST(Limits, WhatIsAtThemIsRead) {
  const auto field = [](const std::string& text) {
    return parse(line_deck + "[initial]\nEx = " + text).problem.initial.expressions[0][0]({0, 0, 1}, 0);
  };
  EXPECT_EQ(field(repeated("(", 64) + "z" + repeated(")", 64)), 1);
  EXPECT_EQ(field("z" + repeated("+z", 4999)), 5000);
  std::string chain = "a0\n[constants]\na999 = 1\n";
  for (int i = 0; i < 999; ++i) chain += "a" + std::to_string(i) + " = 1 + a" + std::to_string(i + 1) + "\n";
  EXPECT_EQ(field(chain), 1000);
  std::string objects;
  for (int i = 0; i < 1000; ++i)
    objects +=
        lines("[object.o" + std::to_string(i) +
              "] shape = disc | radius = 0.1 | material = vacuum | center = " + std::to_string(i % 8 - 4));
  EXPECT_EQ(parse(line_deck + objects).problem.objects.size(), 1000U);
}

TEST(Warnings, EachHasItsPlaceAndCauseAndAQuietNeighbour) {
  const auto check = [](const std::string& keys, const std::string& loud, const std::string& quiet,
                        const Texts& parts) {
    const Texts complete{"initial.Hy=1", "output.all.type=energy"};
    EXPECT_TRUE(mentions(warnings(line_deck + lines(keys + loud), complete), parts)) << keys << loud;
    EXPECT_EQ(warnings(line_deck + lines(keys + quiet), complete), "") << keys << quiet;
  };
  const std::string front =
      "[material.m] epsilon = 3 | [object.o] shape = halfspace | material = m | surface = ";
  const std::string mirror = "[object.o] shape = halfspace | material = pec | surface = ";
  check("[grid] y = 0, ", "2.01", "2.05", {"a.ini:8: grid.y", "high end moves to 2"});
  check(front, "-0.7*t", "-1.7*t", {"a.ini:9: object.o", "between the two light speeds"});
  check("[source.s] type = dipole | frequency = 1 | " + mirror, "2 - 0.8*t", "2 - 0.3*t",
        {"a.ini:3: grid.resolution", "Doppler shift at object 'o'", "only 2.2 cells"});
  check("[initial] Ex = exp(-z^2)*cos(2*pi*z) | " + front, "2 - 0.55*t", "2 - 0.3*t", {"Doppler"});
  check("[source.s] type = dipole | frequency = 1 | velocity = ", "0.9", "0.5",
        {"Doppler shift of source 's'"});
  check("[source.s] type = dipole | waveform = exp(-(4*t - 4)^2)*sin(2*pi*t*", "5)", "2)",
        {"in the background", "only 4 cells"});
  for (const char* source :
       {"dipole | position = ", "current | z = ", "plane_wave | z = ", "packet | length = 1 | center = "}) {
    check(std::string("[source.s] frequency = 1 | type = ") + source, "-3.7", "-3.5",
          {"a.ini:7: source.s", "absorbing layer"});
  }
  check("[grid] background = m | [material.m] epsilon = ", "(z - 1) > 0.2*t ? 2 : 1",
        "t < 1 ? 1 : 2 + cos(z)", {"a.ini:10: material.m.epsilon", "an object is more accurate"});
  check("[grid] background = m | [material.m] mu = ", "2 + sign(cos(z))/2", "2 + sign(cos(t))*cos(z)/2",
        {"jump in space"});
  check("[units] length = 1 um | [grid] background = gold | [output.o] type = fourier | wavelengths = ",
        "1, 10", "1, 6", {"a.ini:10: grid.background", "248 to 6200 nm"});
  check("[output.o] type = fields | times = ", "3", "2", {"after time.end"});
  EXPECT_TRUE(mentions(
      warnings(line_deck + lines("[constants] speed = 1 | [initial] Ex = speed"), {"constants.sped=2"}),
      {"did you mean 'speed'?"}));
  EXPECT_TRUE(mentions(warnings(line_deck, {"output.all.type=energy"}), {"a.ini:6: time.end", "stay zero"}));
  EXPECT_TRUE(mentions(warnings(line_deck, {"initial.Hy=1"}), {"a.ini:6: time.end", "no [output.NAME]"}));
}

}  // namespace
}  // namespace fizeau::testing
