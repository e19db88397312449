// Points, directions and boxes in space. Axes are numbered x = 0, y = 1, z = 2.
#pragma once

#include <array>
#include <cmath>

namespace fizeau {

struct Vec3 {
  std::array<double, 3> xyz{};

  constexpr Vec3() = default;
  constexpr Vec3(double x, double y, double z) : xyz{x, y, z} {}
  constexpr double& operator[](int axis) { return xyz[axis]; }
  constexpr double operator[](int axis) const { return xyz[axis]; }
  friend constexpr bool operator==(const Vec3&, const Vec3&) = default;
};

constexpr Vec3 operator+(const Vec3& a, const Vec3& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
constexpr Vec3 operator-(const Vec3& a, const Vec3& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
constexpr Vec3 operator*(double s, const Vec3& a) {
  return {s * a[0], s * a[1], s * a[2]};
}
constexpr double dot(const Vec3& a, const Vec3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline double norm(const Vec3& a) {
  return std::sqrt(dot(a, a));
}

// A closed box. It is flat along the axes that a 1D or 2D run lacks, where low = high = 0.
struct Box {
  Vec3 low;
  Vec3 high;
};

struct Interval {
  double low = 0;
  double high = 0;
};

}  // namespace fizeau
