// Decks and tables as people and their programs really save them.
#include "deck/csv.hpp"
#include "deck/report.hpp"
#include "deck/support.hpp"
#include "deck/text.hpp"

namespace fizeau::testing {
namespace {

using deck::replace_all;

const std::string clean = R"([units]
length = 1 um
[constants]
speed = -0.3
[grid]
z = -4, 4
resolution = 20
[time]
end = 2
[boundary]
z = pec, mur
[material.glass]
epsilon = 2.25
[object.front]
shape = slab
thickness = 1.5 um
surface = speed*t - 2e-3*pi*t^2
material = glass
[initial]
Ex = exp(-z^2)
[output.final]
type = fields
components = Ex, Hy
times = 1, end
)";

// Of Latin-1 text.
std::string widened(const std::string& text, int width, bool big_endian) {
  std::string bytes;
  for (const char c : text)
    bytes += big_endian ? std::string(width - 1, 0) + c : c + std::string(width - 1, 0);
  return bytes;
}

void expect_as_clean(const std::string& text) {
  ASSERT_NE(text, clean);
  ASSERT_EQ(refusal(text), "accepted") << text;
  EXPECT_EQ(parse(text).physics, parse(clean).physics) << text;
  EXPECT_EQ(parse(text).problem.last_step, 80) << text;
}

void expect_as_clean(const std::string& from, const std::string& to) {
  expect_as_clean(replace_all(clean, from, to));
}

TEST(Spelling, Encodings) {
  const std::string latin = "# caf\xE9\n" + replace_all(clean, " um", "\xA0\xB5m");
  expect_as_clean("\xEF\xBB\xBF" + clean);
  expect_as_clean(latin);
  expect_as_clean(replace_all(latin, "-0.3",
                              "\x96"
                              "0.3"));  // the dash of Windows-1252
  expect_as_clean("\xFF\xFE" + widened(latin, 2, false));
  expect_as_clean("\xFE\xFF" + widened(latin, 2, true));
  expect_as_clean(widened(latin, 2, false));
  expect_as_clean(widened(latin, 2, true));
  expect_as_clean(std::string("\xFF\xFE\0\0", 4) + widened(latin, 4, false));
}

TEST(Spelling, LineEndsAndSpaces) {
  expect_as_clean("\n", "\r\n");
  expect_as_clean("\n", "\r");
  expect_as_clean(clean.substr(0, clean.size() - 1));
  expect_as_clean(" ", "\t");
  expect_as_clean(" = ", "=");
  expect_as_clean("\n", "  \n\n\t ");
  expect_as_clean("[grid]", "[ grid ]");
  expect_as_clean("speed*t - ", "speed*t \\  # goes on\n   - ");
}

TEST(Spelling, Comments) {
  expect_as_clean("\n", " ; it's [a] = \"note\n");
  expect_as_clean("\n", "# note\n");
  expect_as_clean("\n", "; note\n");
  expect_as_clean("\n[", "\n; a\n# b = 1\n[");
}

TEST(Spelling, LetterCase) {
  expect_as_clean("[grid]\nz", "[GRID]\nZ");
  expect_as_clean("[material.glass]\nepsilon", "[Material.glass]\nEpsilon");
  expect_as_clean("speed = ", "SPEED = ");
  expect_as_clean("[material.glass]", "[MATERIAL.GLASS]");
  expect_as_clean("= glass", "= Glass");
  expect_as_clean("Ex", "ex");
  expect_as_clean("pec, mur", "PEC, Mur");
  expect_as_clean("exp", "Exp");
  EXPECT_EQ(parse(replace_all(clean, "output.final", "OUTPUT.Final")).problem.monitors[0].name, "Final");
}

TEST(Spelling, Quotes) {
  expect_as_clean("= 2.25", "= \"2.25\"");
  expect_as_clean("= glass", "= 'glass'");
  expect_as_clean("= glass", "= “glass”");
  expect_as_clean("Ex, Hy", "\"Ex, Hy\"");
  expect_as_clean("Ex, Hy", "\"Ex\", \"Hy\"");
  expect_as_clean("-4, 4", "(-4, 4)");
}

TEST(Spelling, SymbolsFromAPaper) {
  expect_as_clean("-", "\u2212");
  expect_as_clean(" ", "\u00A0");
  expect_as_clean(" um", "\u202F\u00B5m");
  expect_as_clean(" um", "\u03BCm");
  expect_as_clean("*pi*t^2", "×π·t²");
  expect_as_clean("t^2", "t**2");
  expect_as_clean("2.25", "225×10⁻²");
}

TEST(Spelling, LineNumbersSurviveTheCleaning) {
  const std::string text = "# note\r\n\r\n[constants]\r\na = 1 + \\\r\n 2\r\n[grid]\r\nbogus = 1\r\n";
  EXPECT_TRUE(mentions(refusal("\xFF\xFE" + widened(text, 2, false)), {"a.ini:7: grid.bogus"}));
}

TEST(Tables, StylesGiveTheSameNumbers) {
  for (const std::string& text : Texts{
           "0,1.5\n0.5,-2\n",
           "t,z\r\n0,1.5\r\n0.5,-2",
           "\xEF\xBB\xBF"
           "0,1.5\n0.5,-2\n",
           "Measured path, second try\n\nt,z\n0,1.5\n,\n\n0.5,-2\n\n",
           "2024 run\nt, z\n0, 1.5\n0.5, -2\n",
           "Bob's path;\nt;z\n0;1,5\n;\n0,5;-2\n",
           "sep=;\n0;1.5\n0.5;-2\n",
           "note,z,Time\nfirst,1.5,0\nsecond,-2,0.5\n",
           "t,z,note\n0,1.5,checked\n0.5,-2\n",
           "Scan 3, 2024\nt,z\n0,1.5\n0.5,-2\n",
           "0\t1,5\n0,5\t-2\n",
           "# t z\n  0.0e0   1.5\n  5E-1  -2  # note\n",
           "\"t\",\"z\"\n\"0\",\"1,5\"\n\"0,5\",\"-2\"\n",
           ",0,+1.5,\n,.5,\u22122,\n",
           "\xFF\xFE" + widened("t\tz\r\n0\t1.5\r\n0.5\t-2\r\n", 2, false),
       }) {
    const auto columns = deck::read_csv(text);
    ASSERT_EQ(columns.size(), 2U) << text;
    EXPECT_EQ(columns[0].values, (std::vector{0.0, 0.5})) << text;
    EXPECT_EQ(columns[1].values, (std::vector{1.5, -2.0})) << text;
  }
}

std::string rider(const std::string& table, const std::string& name = "path.csv") {
  write_file(name, table);
  return lines("[object.o] shape = disc | radius = 1 | material = vacuum | trajectory = \"" + name + "\"");
}

TEST(Tables, FaultsNameTheTableAndItsLine) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"t,z\n0,1\n1,oops\n", "line 3: 'oops' is not a finite number"},
      {"0,oops\n1,1\n2,1\n", "line 1: 'oops'"},
      {"t,z\nn/a,1\n1,1\n2,1\n", "'n/a, 1', is neither a header nor finite numbers"},
      {"nan nan\n1 1\n2 1\n", "neither a header nor finite numbers"},
      {"0,1\n#N/A,1\n2,1\n", "line 2: '#N/A' is not a finite number"},
      {"t,z\nfs,nm\n0,1\n1,2\n", "[units]"},
      {"0,1\n1,nan\n", "line 2: 'nan' is not a finite"},
      {"0,1\n1,1\n1,2\n", "line 3: the times must ascend"},
      {"0,1\n0,5,1,5\n", "line 2: has 4 values"},
      {"t,z\n0,0,1,5\n1,0,2,5\n", "decimal commas"},
      {"0;1,5\n1;1.234\n", "line 2: '1.234' is ambiguous"},
      {"0\t1,234\n1\t2\n", "'1,234' is ambiguous"},
      {"0,,1\n1,,2\n", "line 1: a value is missing"},
      {"t,z\n0,1\n", "at least two rows"},
      {"", "at least two rows"},
      {"0\n1\n", "has 1 columns"},
      {"t (fs),z\n0,1\n1,2\n", "[units]"},
      {std::string("PK\3\4\0\0zip file", 14), "not a text file"},
  };
  for (const auto& [table, message] : cases) {
    EXPECT_TRUE(
        mentions(refusal(line_deck + rider(table)), {"a.ini:11: object.o.trajectory: path.csv", message}));
  }
  EXPECT_TRUE(mentions(refusal(plane_deck + rider("0,1\n1,2\n")), {"has 2 columns"}));
  EXPECT_TRUE(mentions(refusal(line_deck + rider("t,y\n0,1\n1,2\n")), {"along y"}));
  EXPECT_TRUE(mentions(refusal(line_deck + rider("z,when\n0,1\n1,2\n")), {"first column must be t"}));
}

TEST(Tables, AHeaderGivesOrderAndUnits) {
  const Deck deck = parse(plane_deck + lines("[units] length = 1 um") +
                          rider("t [fs], z (nm), Y_um\n0, 100, 1\n10, 300, 0.5\n", "a #1; b, µ.csv"));
  const Vec3 end = deck.problem.objects[0].geometry.center.position(2.99792458);
  EXPECT_NEAR(end[1], 0.5, 1e-12);
  EXPECT_NEAR(end[2], 0.3, 1e-12);
}

TEST(Tables, TheirNumbersArePhysicsAndTheirStyleIsNot) {
  const auto physics = parse(line_deck + rider("0,1\n4,1.5\n")).physics;
  EXPECT_EQ(physics, parse(line_deck + rider("t;z\r\n0;1\r\n4;1,50", "other.csv")).physics);
  EXPECT_NE(physics, parse(line_deck + rider("0,1\n4,1.6\n")).physics);
}

}  // namespace
}  // namespace fizeau::testing
