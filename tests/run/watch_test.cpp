// The verdicts of the watch, on fields that are set by hand.
#include "run/divergence/watch.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "deck/deck.hpp"
#include "grid/collective.hpp"
#include "solver/plan.hpp"

namespace fizeau {
namespace {

constexpr int cells = 200;

class GivenField : public Solver {
 public:
  GivenField(const IndexBox& owned, const std::function<double(double)>& at_index) : owned_(owned) {
    for (auto k = owned.low[2]; k < owned.high[2]; ++k) values_.push_back(at_index(static_cast<double>(k)));
  }
  void start() override {}
  void resume(Step /*step*/) override {}
  Step step() const override { return 256; }
  void advance(Step /*count*/, std::span<Observer* const> /*observers*/) override {}
  std::vector<StateArray> state() override {
    return {{"Dx", {{}, {1, 1, cells + 1}}, owned_, {0, 0, 1}, reinterpret_cast<std::byte*>(values_.data())}};
  }
  Peak peak() const override {
    Peak peak;
    for (auto k = owned_.low[2]; k < owned_.high[2]; ++k) {
      const double magnitude = std::abs(values_[k - owned_.low[2]]);
      if (magnitude > peak.magnitude) peak = {magnitude, {}, {0, 0, k}};
    }
    return peak;
  }

 private:
  IndexBox owned_;
  std::vector<double> values_;
};

// The verdict on a packet of this height, wavelength and centre, in cells, that began with a height of 1.
std::string verdict(const std::string& more_deck, double height, double wavelength, double centre = 100) {
  const std::string deck = "[grid]\nz = 0, 10\nresolution = 20\ncourant = 0.5\n[time]\nend = 9\n" + more_deck;
  const Problem problem = parse_deck(deck, "deck.ini").problem;
  const Decomposition split(MPI_COMM_WORLD, problem.grid, make_plan(problem, size_of(MPI_COMM_WORLD)).cuts);
  GivenField solver(split.owned(), [&](double k) {
    return height * std::exp(-std::pow((k - centre) / 20, 2)) *
           std::cos(2 * M_PI * (k - centre) / wavelength);
  });
  Console console(MPI_COMM_WORLD);
  PeakHistory history;
  history.initial = 1;
  return Watch(problem, split, console, history).check(solver);
}

bool says(const std::string& text, const char* part) {
  return text.find(part) != std::string::npos;
}

const std::string front =
    "[material.a]\nepsilon = 2\n[object.a]\nshape = halfspace\nmaterial = a\nsurface = 4.36 + 0.1*t\n";

TEST(Watch, LetsModestGrowthPass) {
  EXPECT_EQ(verdict("", 1e3, 2), "");
  EXPECT_EQ(verdict("", 1e7, 20), "");
}

TEST(Watch, SeesGridNoiseAcrossTheBordersOfRanks) {
  for (const double centre : {99, 100, 101}) {
    EXPECT_TRUE(says(verdict("", 1e5, 3, centre), "cell to cell"));
    EXPECT_EQ(verdict("", 1e5, 5, centre), "");
  }
  EXPECT_TRUE(says(verdict("", 1e5, 2, 150), "(t = 6.4): at z = 7.5, Dx is 1e+05"));
}

TEST(Watch, AcceptsSmoothGrowthOnlyIfSomethingCanSupplyIt) {
  EXPECT_TRUE(says(verdict("", 1e9, 20), "diverged"));
  EXPECT_EQ(verdict(front, 1e9, 20), "");
  EXPECT_TRUE(says(verdict(front + "[solver]\nscheme = hybrid\n", 1e9, 20), "use solver.scheme = subpixel"));
}

TEST(Watch, BlamesWhatLiesAtThePeak) {
  EXPECT_TRUE(says(verdict(front, 1e9, 2, 100), "moving surface"));
  EXPECT_TRUE(says(verdict(front, 1e9, 2, 195), "absorbing boundary"));
  EXPECT_TRUE(says(verdict(front, 1e9, 2, 150), "too long for material 'a'"));
}

}  // namespace
}  // namespace fizeau
