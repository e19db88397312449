// Tables, paths and waveforms.
#include <gtest/gtest.h>

#include <cmath>

#include "model/interval.hpp"
#include "model/path.hpp"
#include "model/waveform.hpp"

namespace fizeau {
namespace {

template <class Function>
Table tabulate(const std::vector<double>& times, Function function) {
  std::vector<double> values;
  for (const double t : times) values.push_back(function(t));
  return {times, values};
}

TEST(Table, ReproducesACubicOnUnevenTimesAndHoldsItsEnds) {
  const auto cubic = [](double t) { return 1 - 2 * t + 0.5 * t * t * t; };
  const Table table = tabulate({0, 0.3, 1, 1.1, 2, 3}, cubic);
  for (const double t : {0.1, 0.7, 1.05, 2.9}) {
    EXPECT_NEAR(table(t), cubic(t), 1e-13);
    EXPECT_NEAR(table.rate(t), -2 + 1.5 * t * t, 1e-12);
  }
  EXPECT_EQ(table(7), cubic(3));
  EXPECT_EQ(table.rate(7), 0);
  EXPECT_NEAR(table.bounds({0.5, 2.5}).low, cubic(std::sqrt(4.0 / 3)), 1e-13);
  EXPECT_NEAR(table.bounds({0.5, 2.5}).high, cubic(2.5), 1e-13);
  EXPECT_NEAR(table.rate_bounds({2.5, 4}).high, 11.5, 1e-12);
  EXPECT_EQ(table.rate_bounds({2.5, 4}).low, 0);
}

TEST(Table, TakesAsFewAsOneSample) {
  EXPECT_EQ(Table({1}, {4})(3), 4);
  EXPECT_EQ(Table({1, 3}, {4, 8})(2), 6);
  EXPECT_NEAR(Table({0, 1, 3}, {0, 1, 9})(2), 4, 1e-14);
  EXPECT_THROW(Table({1, 1}, {0, 0}), std::invalid_argument);
}

TEST(Path, GoesOnSmoothlyBeforeTheRun) {
  EXPECT_NEAR(value_at(Table({0, 1}, {0, 0.3}), -0.1), -0.03, 1e-15);
  EXPECT_NEAR(value_at(Expression("2*t + t^2.5", {}), -0.1), -0.2, 1e-15);
}

TEST(Path, ProperAccelerationIsHyperbolic) {
  const Path path{{}, {}, {0, 0, -0.2}, true};
  EXPECT_NEAR(path.position(7)[2], -(std::sqrt(1 + 1.96) - 1) / 0.2, 1e-14);
  EXPECT_NEAR(path.velocity_at(7)[2], -1.4 / std::sqrt(1 + 1.96), 1e-15);
}

TEST(Path, VelocitiesAndBoundsFitPositions) {
  for (const bool proper : {false, true}) {
    const Path path{{Expression("sin(3*t) - t", {}), Table({0, 1, 2, 4}, {0, 1, -1, 0}), 2.0},
                    {0.1, 0.5, -0.4},
                    {0, -0.1, 0.3},
                    proper};
    EXPECT_NEAR(path.velocity_at(0)[2], -0.4, 1e-15);
    const Box positions = path.positions({0.5, 3});
    const Box velocities = path.velocities({0.5, 3});
    for (int i = 0; i <= 50; ++i) {
      const double t = 0.5 + 0.05 * i;
      EXPECT_LT(norm(path.velocity_at(t) - 5e5 * (path.position(t + 1e-6) - path.position(t - 1e-6))), 1e-8);
      for (int axis = 0; axis < 3; ++axis) {
        EXPECT_TRUE(holds(widen(side(positions, axis), 1e-12), path.position(t)[axis]));
        EXPECT_TRUE(holds(widen(side(velocities, axis), 1e-12), path.velocity_at(t)[axis]));
      }
    }
  }
}

TEST(Waveform, AnExpressionHasTheBandAndEndOfTheSamePulse) {
  const Waveform pulse = GaussianWave{1.5, 2, 9, 0};
  const Waveform text = Expression("exp(-((t - 9)/2)^2)*cos(3*pi*(t - 9))", {});
  EXPECT_NEAR(value(pulse, 8.3), value(text, 8.3), 1e-14);
  for (const double end : {30.0, 1e5}) {
    const Bandwidth exact = bandwidth(pulse, 1e-3, 0.02, end);
    const Bandwidth sampled = bandwidth(text, 1e-3, 0.02, end);
    EXPECT_NEAR(sampled.peak, 1.5, 0.02);
    EXPECT_NEAR(sampled.frequencies.low, exact.frequencies.low, 0.03);
    EXPECT_NEAR(sampled.frequencies.high, exact.frequencies.high, 0.03);
    EXPECT_NEAR(waveform_end(text, end), waveform_end(pulse, end), 0.2);
  }
}

TEST(Waveform, AContinuousWaveRisesSmoothlyAndNeverEnds) {
  const Waveform wave = ContinuousWave{1, 5, 0};
  EXPECT_EQ(value(wave, 0), 0);
  EXPECT_LT(std::abs(value(wave, 0.1)), 1e-6);
  EXPECT_EQ(value(wave, 6), 1);
  EXPECT_EQ(waveform_end(wave, 100), endless);
  EXPECT_EQ(waveform_end(Expression("sin(t)", {}), 100), endless);
  EXPECT_NEAR(bandwidth(Expression("tanh(t/3)^2*sin(4*pi*t)", {}), 1e-2, 0.02, 100).peak, 2, 0.01);
}

TEST(Waveform, SamplesAreZeroOutsideTheirTable) {
  const Waveform samples = Table({1, 2}, {3, 5});
  EXPECT_EQ(value(samples, 0.5) + value(samples, 2.5), 0);
  EXPECT_EQ(value(samples, 1.5), 4);
  EXPECT_EQ(waveform_end(samples, 100), 2);
}

}  // namespace
}  // namespace fizeau
