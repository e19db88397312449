#include "model/lattice_function.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "model/examples.hpp"
#include "model/writer.hpp"

namespace fizeau {
namespace {

using Coordinates = std::array<std::vector<double>, 3>;

// The last two entries along each axis wrap round, as periodic ghosts do.
Coordinates lattice(const Index& size) {
  Coordinates coordinates;
  for (int axis = 0; axis < 3; ++axis) {
    const auto period = std::max<std::int64_t>(size[axis] - 2, 1);
    for (std::int64_t n = 0; n < size[axis]; ++n) {
      const double fraction = static_cast<double>(n % period) / static_cast<double>(period);
      coordinates[axis].push_back(size[axis] == 1 ? 0 : 3.01 * fraction - 1.1 - 0.137 * axis);
    }
  }
  return coordinates;
}

std::vector<double> values_over(LatticeFunction& function, const IndexBox& box, double t) {
  std::vector<double> values(box.count());
  function.evaluate(box, t, values.data());
  return values;
}

template <class Visit>
void for_each_index(const IndexBox& box, const Visit& visit) {
  for (auto k = box.low[2]; k < box.high[2]; ++k) {
    for (auto j = box.low[1]; j < box.high[1]; ++j) {
      for (auto i = box.low[0]; i < box.high[0]; ++i) visit(Index{i, j, k});
    }
  }
}

// Compares with the expression point by point, and with itself over other boxes, times and vector widths.
void check(const std::string& formula, const Index& size, std::mt19937& random) {
  const Expression expression = text(formula);
  const Coordinates at = lattice(size);
  const IndexBox all{{}, size};
  const double t = 0.37;
  LatticeFunction whole(expression, at);
  const std::vector<double> values = values_over(whole, all, t);
  int wrong = 0;
  for_each_index(all, [&](const Index& n) {
    const double exact = expression({at[0][n[0]], at[1][n[1]], at[2][n[2]]}, t);
    wrong += std::abs(values[all.offset(n)] - exact) <= 1e-10 * (1 + std::abs(exact)) ? 0 : 1;
  });
  EXPECT_EQ(wrong, 0) << formula;
  with_narrower_vectors([&] { EXPECT_EQ(values_over(whole, all, t), values) << formula; });
  LatticeFunction cut(expression, at);
  for (int piece = 0; piece < 20; ++piece) {
    IndexBox box;
    for (int axis = 0; axis < 3; ++axis) {
      box.low[axis] = static_cast<std::int64_t>(random() % size[axis]);
      box.high[axis] = std::min(size[axis], box.low[axis] + 1 + static_cast<std::int64_t>(random() % 20));
    }
    values_over(cut, box, piece);
    const std::vector<double> part = values_over(cut, box, t);
    for_each_index(box,
                   [&](const Index& n) { wrong += part[box.offset(n)] == values[all.offset(n)] ? 0 : 1; });
  }
  EXPECT_EQ(wrong, 0) << formula;
}

TEST(LatticeFunction, ModulationsMatchPointsHoweverTheyAreCut) {
  std::mt19937 random(3);
  for (const std::string formula :
       {"2", "t", "y", "z", "y - y + t", "cos(y*t)", "12.25 + cos(1.5*z + 0.76*t)",
        "1.3 + 0.2*sin(x + 3*y - 4*z - 2*t + 1)", "3 + 0.3*exp(-y^2)*cos(2*z - 0.7*t)",
        "sin(2*(y - t))*cos(y + z)*exp(-y^2)", "exp(-(x^2 + (y - t)^2 + (z - t)^2)/2 - t^2)",
        "exp(900*(y/1000 + t) - 333)", "3 + 0.3/(1 + (y - 0.1*t)^2 + (z - 0.3*t)^2)",
        "cos(3*sqrt(y^2 + z^2) - t)", "x*z + t"}) {
    for (const Index size : {Index{1, 1, 1030}, Index{1, 515, 7}, Index{1, 5, 300}, Index{19, 11, 13}})
      check(formula, size, random);
  }
}

TEST(LatticeFunction, EveryFunctionMatchesPoints) {
  std::mt19937 random(4);
  for (const std::string name : {"sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh",
                                 "atanh", "exp", "erf", "erfc", "abs", "sign", "floor", "ceil", "round"}) {
    check(name + "(y*z*t/2)", {1, 20, 9}, random);
  }
  for (const std::string name : {"sqrt", "log", "log2", "log10", "acosh"})
    check(name + "(6 + y*z)", {1, 20, 9}, random);
  // Phases of all sizes, which are reduced in different ways, lie side by side.
  for (const std::string formula :
       {"atan2(y, z - t)", "(2 + y)^z", "mod(y, 2 + z)", "y < z && y*z <= t || y == z", "sin(t*(y*z)^41)"})
    check(formula, {1, 20, 9}, random);
}

TEST(LatticeFunction, RandomExpressionsMatchPoints) {
  Writer writer;
  std::mt19937 random(5);
  for (int i = 0; i < 200; ++i) check(writer.text(4), i % 2 == 0 ? Index{1, 21, 9} : Index{9, 4, 5}, random);
}

TEST(LatticeFunction, AWaveStaysWithinOneUnderARoot) {
  std::vector<double> z(500);
  for (std::size_t n = 0; n < z.size(); ++n) z[n] = 0.013 * static_cast<double>(n);
  LatticeFunction function(text("sqrt(1 - cos(z - t))"), {{{0}, {0}, z}});
  for (std::int64_t n = 0; n < std::ssize(z); ++n) {
    // Four roundings in the cosine.
    ASSERT_LE(values_over(function, {{0, 0, n}, {1, 1, n + 1}}, z[n])[0], std::sqrt(4 * 0x1p-52));
  }
}

}  // namespace
}  // namespace fizeau
