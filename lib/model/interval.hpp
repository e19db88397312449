// Arithmetic on intervals and boxes. Ends may be infinite.
#pragma once

#include <algorithm>
#include <limits>

#include "base/vec.hpp"

namespace fizeau {

inline constexpr double endless = std::numeric_limits<double>::infinity();
inline constexpr Interval whole_line{-endless, endless};
inline constexpr Interval no_values{endless, -endless};
inline constexpr Box all_space{{-endless, -endless, -endless}, {endless, endless, endless}};

constexpr Interval only(double value) {
  return {value, value};
}
constexpr Interval hull(Interval a, Interval b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}
constexpr Interval overlap(Interval a, Interval b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high)};
}
constexpr Interval widen(Interval a, double margin) {
  return {a.low - margin, a.high + margin};
}
constexpr bool holds(Interval a, double value) {
  return a.low <= value && value <= a.high;
}
constexpr double middle(Interval a) {
  return 0.5 * (a.low + a.high);
}
constexpr double width(Interval a) {
  return a.high - a.low;
}
// The range of the absolute value.
constexpr Interval magnitude(Interval a) {
  return {std::max({a.low, -a.high, 0.0}), std::max(-a.low, a.high)};
}

constexpr Interval operator-(Interval a) {
  return {-a.high, -a.low};
}
constexpr Interval operator+(Interval a, Interval b) {
  return {a.low + b.low, a.high + b.high};
}
constexpr Interval operator-(Interval a, Interval b) {
  return a + -b;
}
constexpr Interval operator*(Interval a, Interval b) {
  const auto times = [](double p, double q) { return only(p == 0 || q == 0 ? 0 : p * q); };
  return hull(hull(times(a.low, b.low), times(a.low, b.high)),
              hull(times(a.high, b.low), times(a.high, b.high)));
}
constexpr Interval operator*(double s, Interval a) {
  return only(s) * a;
}

constexpr Interval side(const Box& box, int axis) {
  return {box.low[axis], box.high[axis]};
}
constexpr void set_side(Box& box, int axis, Interval range) {
  box.low[axis] = range.low;
  box.high[axis] = range.high;
}
constexpr Vec3 middle(const Box& box) {
  return 0.5 * (box.low + box.high);
}
// The range of direction . r over the box.
constexpr Interval project(const Box& box, const Vec3& direction) {
  return direction[0] * side(box, 0) + direction[1] * side(box, 1) + direction[2] * side(box, 2);
}
// The width of that range, for a finite box.
inline double width_along(const Box& box, const Vec3& direction) {
  return dot(box.high - box.low, {std::abs(direction[0]), std::abs(direction[1]), std::abs(direction[2])});
}
constexpr Vec3 axis_vector(int axis) {
  Vec3 direction;
  direction[axis] = 1;
  return direction;
}

}  // namespace fizeau
