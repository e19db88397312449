// The share of a sample that lies inside a surface, against its depth in cells.
#pragma once

#include "base/vec.hpp"

namespace fizeau {

// The sharpening takes out the second moment, at the price of a small overshoot.
struct Weight {
  double plain = 0;
  double sharpening = 0;
};

inline constexpr double moving_ramp_reach = 3.75;
inline constexpr double resting_ramp_reach = 0.9;
inline constexpr double ramp_overshoot = 0.041;  // an upper bound

// For a surface that moves: wide, so that crossing from cell to cell radiates almost nothing.
Weight moving_ramp(double depth);

// For a surface at rest: the volume fraction of a cell.
double resting_ramp(double depth, const Vec3& normal);

// A perfect conductor is a medium with epsilon / f and mu f, where f falls from 1 to 0 through its surface.
// Light keeps its speed, and the exponential tail of f is a horn that no resolved wave can enter.
inline constexpr double horn_reach = 6;  // outside
inline constexpr double horn_depth = 9;  // inside, where it is cut off
double horn(double depth);

// The rate at which B decays in a horn that moves, in the time that light takes to cross a cell. `advance` is
// the speed at which the depth grows. The B of a wave falls with f, so the wave loses almost nothing.
double horn_loss(double depth, double advance);

}  // namespace fizeau
