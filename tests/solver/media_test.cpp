#include <gtest/gtest.h>

#include <cmath>

#include "solver/media/average.hpp"
#include "solver/media/parameter.hpp"

namespace fizeau {
namespace {

constexpr Vec3 up{0, 0, 1};

Medium halves(const Medium& first, const Medium& second, const Vec3& normal, double speed) {
  const Layering layering{normal, speed, 2};
  return average(std::array{Ingredient(first, {0.5, 0}, layering), Ingredient(second, {0.5, 0}, layering)},
                 layering);
}

TEST(Ramp, HoldsTheRightAmountWhereverTheSurfaceLies) {
  for (const double shift : {0.0, 0.13, 0.5, 0.77}) {
    double moving = 0;
    double resting = 0;
    for (int i = -6; i <= 6; ++i) {
      const Weight weight = moving_ramp(i + shift);
      moving += weight.plain + weight.sharpening;
      resting += resting_ramp(i + shift, up);
    }
    EXPECT_NEAR(moving, 6.5 + shift, 1e-5);
    EXPECT_NEAR(resting, 6.5 + shift, 1e-9);
  }
}

TEST(Ramp, OvershootsNoMoreThanItsGuardAssumes) {
  double lowest = 0;
  for (int n = -400; n < 0; ++n)
    lowest = std::min(lowest, moving_ramp(n / 100.0).plain + moving_ramp(n / 100.0).sharpening);
  EXPECT_GT(lowest, -ramp_overshoot);
  EXPECT_LT(lowest, -ramp_overshoot / 2);
}

TEST(Average, IsArithmeticAtRestAndHarmonicForASwitchInTime) {
  const Medium resting = halves({1, 1}, {4, 1}, up, 0);
  EXPECT_DOUBLE_EQ(1 / resting(0, 0), 2.5);
  EXPECT_DOUBLE_EQ(1 / resting(2, 2), 1.6);
  EXPECT_NEAR(1 / halves({1, 1}, {4, 1}, up, 1e5)(0, 0), 1.6, 1e-4);
}

TEST(Average, NeedsNoDragWhereOnlyEpsilonDiffers) {
  const double v = 0.3;
  const Medium mean = halves({1, 1}, {4, 1}, up, v);
  const auto stretched = [&](double epsilon) { return epsilon / (1 - epsilon * v * v); };
  EXPECT_NEAR(stretched(1 / mean(0, 0)), (stretched(1) + stretched(4)) / 2, 1e-12);
  EXPECT_EQ(mean(0, 4), 0);
  EXPECT_EQ(mean(4, 4), 1);
}

TEST(Average, TheGeneralFormAgreesWithTheClosedOne) {
  const Vec3 normal{0.36, -0.48, 0.8};
  for (const double speed : {0.0, -0.25, 1.7}) {
    const Medium closed = halves({1.2, 1}, {3, 1.5}, normal, speed);
    const Medium general = halves(Medium(Medium(1.2, 1).tensor()), {3, 1.5}, normal, speed);
    for (int n = 0; n < 36; ++n) EXPECT_NEAR(general(n / 6, n % 6), closed(n / 6, n % 6), 1e-12) << n;
  }
}

TEST(Average, StaysPositiveAndSlowEnoughAtAnySpeedAndContrast) {
  for (const Medium& dense : {Medium(2, 1), Medium(12, 1), Medium(100, 1), Medium(1, 30), Medium(9, 4)}) {
    for (int speed = 0; speed < 200; ++speed) {
      for (int depth = -38; depth <= 38; depth += 2) {
        const Weight w = moving_ramp(depth / 10.0);
        const Layering layering{up, speed / 100.0, 1.12};
        const Medium vacuum;
        const std::array both{Ingredient(vacuum, {1 - w.plain, -w.sharpening}, layering),
                              Ingredient(dense, w, layering)};
        const Axial m = average(both, layering).along(up);
        ASSERT_GT(std::min({m.a, m.b, m.a_along, m.b_along}), 0) << speed << " " << depth;
        ASSERT_LT(std::abs(m.g) + std::sqrt(m.a * m.b), 1.1201) << speed << " " << depth;
        ASSERT_LT(std::sqrt(std::max(m.a * m.b_along, m.a_along * m.b)), 1.1201) << speed << " " << depth;
      }
    }
  }
}

TEST(Medium, MovingMatterDragsLightAsVelocitiesAdd) {
  const Vec3 way{0.6, 0, 0.8};
  const Axial m = Medium(2.25, 1, 0.3 * way).along(way);
  EXPECT_NEAR(m.g + std::sqrt(m.a * m.b), 0.805556, 1e-6);
  EXPECT_NEAR(m.g - std::sqrt(m.a * m.b), -0.458333, 1e-6);
}

TEST(Parameter, ASwitchCountsForItsShareOfTheStep) {
  const Expression sudden("t < 1.02 ? 1 : 4", {});
  EXPECT_NEAR(1 / over_step(sudden, {}, 1, 0.1), 0.7 + 0.3 / 4, 1e-8);
  EXPECT_EQ(over_step(sudden, {}, 0.9, 0.1), 1);
  const Expression smooth("t < 9 ? 2 + sin(t) : 4", {});
  for (const double t : {0.3, 1.5707, 3.0}) EXPECT_EQ(over_step(smooth, {}, t, 0.1), smooth({}, t));
}

}  // namespace
}  // namespace fizeau
