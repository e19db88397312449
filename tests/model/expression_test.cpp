#include "model/expression.hpp"

#include <gtest/gtest.h>
#include <muParser.h>

#include <cmath>
#include <numbers>
#include <random>

#include "model/interval.hpp"
#include "model/writer.hpp"

namespace fizeau {
namespace {

double number(const std::string& text, const Constants& constants = {}) {
  return Expression(text, constants)({}, 0);
}

std::string fault(const std::string& text) {
  try {
    Expression(text, {{"speed", 0.3}});
  } catch (const ExpressionError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Expression, FollowsTheUsualRules) {
  EXPECT_EQ(number("pi"), std::numbers::pi);
  EXPECT_EQ(number("-2^2"), -4);
  EXPECT_EQ(number("2^3^2"), 512);
  EXPECT_EQ(number("2^-1 - -1"), 1.5);
  EXPECT_EQ(number("-1e-3"), -0.001);
  EXPECT_EQ(number("log(exp(2)) + log10(1000) + log2(8)"), 8);
  EXPECT_EQ(number("mod(-1, 3) + floor(-0.5) + ceil(0.5) + round(1.6)"), 4);
  EXPECT_EQ(number("atan2(1, 0)"), std::numbers::pi / 2);
  EXPECT_EQ(number("erf(0.5)"), std::erf(0.5));
  EXPECT_EQ(number("hypot(2, 3, 6) + min(3, 1, 2) + pow(2, 3)"), 16);
  EXPECT_EQ(number("0 ? 1 : 1 != 2 && (2 <= 1 || 3 == 3) ? 5 : 6"), 5);
  EXPECT_EQ(number("max(max, e) * 1e1", {{"max", 2}, {"e", 3}}), 30);
}

TEST(Expression, KnowsWhatItUses) {
  const Expression front("v*t + y > 1", {{"v", 0.3}});
  EXPECT_TRUE(front.uses_time() && front.uses_axis(1) && front.may_jump());
  EXPECT_FALSE(front.uses_axis(0) || front.uses_axis(2));
  EXPECT_TRUE(Expression("1 + v*t", {{"v", 0}}).is_constant());
  EXPECT_FALSE(Expression("abs(t) + (v > 0 ? t : y)", {{"v", 1}}).may_jump());
  EXPECT_EQ(names_in("2e3*sin(a_1)+e"), (std::vector<std::string>{"sin", "a_1", "e"}));
}

TEST(Expression, SaysWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"sped*t", "unknown name 'sped'"},
      {"cso(t)", "unknown function 'cso'"},
      {"(1 + (t)", "'(' at character 1 is never closed"},
      {"1 + t)", "')' at character 6 closes nothing"},
      {"t = 3", "compare with '=='"},
      {"2,25", "decimals take a point"},
      {"(2,25)", "decimals take a point"},
      {"2 pi", "missing between '2' and 'pi'"},
      {"speed(t)", "missing between 'speed' and '('"},
      {"t**2", "'^'"},
      {"sin", "needs brackets"},
      {"atan2(1)", "takes two arguments, not 1"},
      {"1 +", "ends too early"},
      {"t ? 1", "condition ? a : b"},
      {"1e999", "out of range"},
      {"\"a\"", "unexpected character"},
      {" ", "empty"},
      {std::string(101, '(') + "1" + std::string(101, ')'), "nested more than 100"},
      {std::string(10001, '1'), "longer than 10000"}};
  for (const auto& [text, message] : cases) {
    EXPECT_NE(fault(text).find(message), std::string::npos) << text.substr(0, 20) << ": " << fault(text);
  }
}

TEST(Expression, ThrowsNothingElseOnJumbledTokens) {
  const std::vector<std::string> tokens{"t", "2", "(", ")",    "?",    ":", ",",
                                        "-", "+", "^", "max(", "sin(", "<", "."};
  std::mt19937 random(2);
  int accepted = 0;
  for (int i = 0; i < 4000; ++i) {
    std::string text;
    for (auto n = random() % 7; n > 0; --n) text += tokens[random() % tokens.size()];
    accepted += fault(text) == "accepted" ? 1 : 0;
  }
  EXPECT_GT(accepted, 50);
}

TEST(Expression, AgreesWithMuParser) {
  Writer writer;
  for (int i = 0; i < 300; ++i) {
    const std::string text = writer.text(4);
    const Expression expression(text, {});
    Vec3 point;
    double t = 0;
    mu::Parser parser;
    for (int axis = 0; axis < 3; ++axis) parser.DefineVar(std::string(1, "xyz"[axis]), &point[axis]);
    parser.DefineVar("t", &t);
    parser.SetExpr(text);
    for (int change = 0; change < 8; ++change) {
      (change % 4 == 3 ? t : point[change % 4]) = writer.real();
      ASSERT_NEAR(expression(point, t), parser.Eval(), 1e-9 * (1 + std::abs(parser.Eval()))) << text;
    }
  }
}

TEST(Expression, BoundsHoldEveryValue) {
  Writer writer;
  std::vector<std::string> texts{"tan(y) + 1/t", "mod(3*y, t)",       "atan2(y, z)",
                                 "abs(y)^t",     "cosh(y)*acos(z/2)", "sqrt(y)"};
  for (int i = 0; i < 300; ++i) texts.push_back(writer.text(4));
  for (const std::string& text : texts) {
    const Expression expression(text, {});
    const Vec3 centre = writer.point();
    const Vec3 half{0.4, 0.4, 0.4};
    const Interval range = widen(expression.bounds({centre - half, centre + half}, {0.1, 0.9}), 1e-9);
    for (int i = 0; i < 20; ++i) {
      const double value = expression(centre + 0.2 * writer.point(), 0.5 + 0.2 * writer.real());
      ASSERT_TRUE(std::isnan(value) || holds(range, value)) << text;
    }
  }
}

TEST(Expression, RatesAreDerivatives) {
  std::vector<std::string> texts{
      "t^t",          "t^2.5/(1 + t)",           "atan2(t, 1 - t)",  "mod(5*t, 1 + t)",
      "acosh(1 + t)", "max(t, 1 - t)*min(t, 2)", "t < 1 ? -t^3 : t", "hypot(t, 1)"};
  for (const std::string& name : built_in_names()) {
    if (fault(name + "(t)") == "accepted" && name != "acosh") texts.push_back(name + "(t*t)");
  }
  for (const std::string& text : texts) {
    const Expression f(text, {});
    EXPECT_NEAR(f.rate()({}, 0.6), (f({}, 0.6 + 1e-6) - f({}, 0.6 - 1e-6)) / 2e-6, 1e-8) << text;
  }
}

}  // namespace
}  // namespace fizeau
