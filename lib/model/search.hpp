// Finds the largest value of a function of space and time, in a bounded number of steps.
#pragma once

#include <functional>

#include "model/interval.hpp"

namespace fizeau {

struct Window {
  Box box;
  Interval times;
};

struct Extreme {
  double found = -endless;  // the largest sample; NaN if one was
  double bound = -endless;  // no value is larger
};

struct Search {
  Window whole;
  unsigned variables = 0;  // a bit for each of x, y, z and t that matters
  int effort = 0;          // samples and bounds are each called a few times this often
  // No value in the window is larger; -endless if the function has none there.
  std::function<double(const Window&)> bound;
  // A value at or near the window's centre, or -endless. It may move the window to where it was taken.
  std::function<double(Window&)> sample;
};

// Scatters samples evenly, then halves the windows with the highest bounds, which leads to a peak however
// narrow it is, then climbs from the best sample. The same on every rank.
Extreme maximum(const Search& search);

// Moves a window, keeping its size.
void centre_on(Window& window, const Vec3& point, double t);

}  // namespace fizeau
