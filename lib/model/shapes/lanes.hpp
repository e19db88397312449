// Pieces of loops over a batch. They take and give values and never branch, so that the loops are vectorised.
#pragma once

#include <cmath>

#include "model/shape.hpp"

namespace fizeau {

// for_each_lane, for code that is already inside with_vectors. Constants that are copied there go straight
// into registers, while copying a large closure can take as long as the loop.
template <class Work>
void lanes(int count, const Work& work) {
  const int end = count / 8 * 8;
#pragma omp simd
  for (int i = 0; i < end; ++i) work(i);
}

constexpr double lesser(double a, double b) {
  return b < a ? b : a;
}
constexpr double greater(double a, double b) {
  return b > a ? b : a;
}
constexpr double clipped(double value, double low, double high) {
  return lesser(greater(value, low), high);
}
// 1 from +0 upwards, else 0. GCC copies all the arithmetic that follows a choice between constants into both
// of its arms, and this is no choice.
inline double heaviside(double value) {
  return 0.5 + std::copysign(0.5, value);
}
inline double finite_or(double value, double otherwise) {
  return std::abs(value) <= std::numeric_limits<double>::max() ? value : otherwise;
}
constexpr Vec3 select(bool first, const Vec3 a, const Vec3 b) {
  return {first ? a[0] : b[0], first ? a[1] : b[1], first ? a[2] : b[2]};
}

inline Vec3 lane(const std::array<Values, 3>& vectors, int i) {
  return {vectors[0][i], vectors[1][i], vectors[2][i]};
}
inline void set_lane(std::array<Values, 3>& vectors, int i, const Vec3& value) {
  vectors[0][i] = value[0];
  vectors[1][i] = value[1];
  vectors[2][i] = value[2];
}
// All but the thickness.
inline void set_lane(Faces& faces, int i, const Face& face) {
  faces.depth[i] = face.depth;
  set_lane(faces.normal, i, face.normal);
  faces.speed[i] = face.speed;
}

// Where a surface is undefined, there is no shape.
inline Face defined_or_outside(const Face& face, double reach) {
  const double all = face.depth + face.speed + face.normal[0] + face.normal[1] + face.normal[2];
  const bool defined = std::abs(all) <= std::numeric_limits<double>::max();
  return {defined ? face.depth : -2 * reach, select(defined, face.normal, {0, 0, 1}),
          defined ? face.speed : 0};
}

}  // namespace fizeau
