// The share of a sample that lies inside a surface, against its depth in cells. No function here branches.
#pragma once

#include <cmath>

#include "model/shapes/lanes.hpp"

namespace fizeau {

// The sharpening takes out the second moment, at the price of a small overshoot.
struct Weight {
  double plain = 0;
  double sharpening = 0;
};

inline constexpr double moving_ramp_reach = 3.75;
inline constexpr double resting_ramp_reach = 0.9;
inline constexpr double ramp_overshoot = 0.041;  // an upper bound

// For a surface that moves: wide, so that crossing from cell to cell radiates almost nothing. It is the
// integral of three boxes of 1.5 cells and one of 1 cell, convolved. The sharpening is its second difference
// times minus half of their variance.
inline Weight moving_ramp(double depth) {
  const auto q = [distance = std::abs(depth)](double knot) {
    const double beyond = greater(knot - distance, 0);
    return (beyond * beyond) * (beyond * beyond);
  };
  constexpr double variance = (3 * 1.5 * 1.5 + 1) / 12;
  const double tail = (q(2.75) - q(1.75) - 3 * (q(1.25) - q(0.25))) * (1.0 / 81);
  const double bend = (q(3.75) + 2 * q(0.75) - 3 * (q(2.75) - q(1.75) + q(2.25)) + 9 * (q(1.25) - q(0.25))) *
                      (variance / 2 / 81);
  return {depth > 0 ? 1 - tail : tail, depth > 0 ? bend : -bend};
}

// For a surface at rest: the volume fraction of a cell.
inline double resting_ramp(double depth, double normal_x, double normal_y, double normal_z) {
  const double a = greater(std::abs(normal_x), 1e-2);
  const double b = greater(std::abs(normal_y), 1e-2);
  const double c = greater(std::abs(normal_z), 1e-2);
  const auto q = [corner = (a + b + c) / 2 - std::abs(depth)](double knot) {
    const double beyond = greater(corner - knot, 0);
    return beyond * beyond * beyond;
  };
  const double tail = (q(0) - (q(a) + q(b) + q(c)) + (q(a + b) + q(a + c) + q(b + c))) / (6 * a * b * c);
  return depth > 0 ? 1 - tail : tail;
}

// A perfect conductor is a medium with epsilon / f and mu f, where f = 1 / (1 + exp(2 depth)) falls from 1 to
// 0 through its surface. Light keeps its speed, and the tail of f is a horn that no resolved wave can enter.
inline constexpr double horn_reach = 6;  // outside
inline constexpr double horn_depth = 9;  // inside, where it is cut off

inline double horn(double depth) {
  const double x = clipped(depth, -horn_reach, horn_depth) / 32;
  double power =
      1 + x * (1 + x * (1. / 2 + x * (1. / 6 + x * (1. / 24 + x * (1. / 120 + x * (1. / 720 + x / 5040))))));
#pragma GCC unroll 6
  for (int n = 0; n < 6; ++n) power *= power;
  const double f = 1 / (1 + power);
  return depth <= -horn_reach ? 1 : depth >= horn_depth ? 0 : f;
}

// The rate at which B decays in a horn that moves, in the time that light takes to cross a cell. `advance` is
// the speed at which the depth grows. The B of a wave falls with f, so the wave loses almost nothing.
inline double horn_loss(double depth, double advance) {
  const auto rise = [&](double from) {
    const double part = clipped((depth - from) * (1.0 / 3), 0, 1);
    return part * part * (3 - 2 * part);
  };
  // The B of a stray magnetic charge cannot fall with f, so its H would swell as the horn moves over it. An
  // earlier onset would leave less of that, but take more from the reflected wave.
  const double swept = 4 * greater(advance, 0) * rise(3.5);
  // Short waves at the horn's end leave D in the core, which comes back larger where the horn retreats.
  return swept + rise(5);
}

}  // namespace fizeau
