// Vectors whose components are several consecutive samples each, so that an equation is written once.
// What a run lacks, such as Ey in s polarization or d/dx in 2D, is of the type Zero and costs nothing.
#pragma once

#include <type_traits>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "base/vectors.hpp"

namespace fizeau {

#if defined(__x86_64__)
// Left to itself, GCC 12 converts each half and joins them.
[[gnu::target("avx512f")]] inline void widen(const float* from, double* to) {
  _mm512_storeu_pd(to, _mm512_maskz_cvtps_pd(0xff, _mm256_loadu_ps(from)));
}
#endif

template <class Real, int count>
struct Lanes {
  // NOLINTBEGIN(modernize-use-using): GCC drops the attributes from an alias
  typedef Real Pack __attribute__((vector_size(count * sizeof(Real))));
  typedef Real Unaligned __attribute__((vector_size(count * sizeof(Real)), aligned(sizeof(Real))));
  // NOLINTEND(modernize-use-using)

  template <class Stored>
  static Pack load(const Stored* from) {
#if defined(__x86_64__)
    if constexpr (sizeof(Pack) == 64 && std::is_same_v<Stored, float>) {
      Pack wide;
      widen(from, reinterpret_cast<double*>(&wide));
      return wide;
    }
#endif
    return __builtin_convertvector(*reinterpret_cast<const typename Lanes<Stored, count>::Unaligned*>(from),
                                   Pack);
  }
  static void store(Real* to, Pack value) {
    *reinterpret_cast<Unaligned*>(to) = value;
  }
};

struct Zero {};

template <class X, class Y, class Z>
struct Vector {
  X x;
  Y y;
  Z z;

  template <int axis>
  const auto& operator[](Constant<axis> /*axis*/) const {
    if constexpr (axis == 0) return x;
    if constexpr (axis == 1) return y;
    if constexpr (axis == 2) return z;
  }
};
template <class X, class Y, class Z>
Vector(X, Y, Z) -> Vector<X, Y, Z>;

inline constexpr Constant<0> along_x;
inline constexpr Constant<1> along_y;
inline constexpr Constant<2> along_z;

template <class Component>
auto by_axis(const Component& component) {
  return Vector{component(along_x), component(along_y), component(along_z)};
}

template <class T>
inline constexpr bool is_vector = false;
template <class X, class Y, class Z>
inline constexpr bool is_vector<Vector<X, Y, Z>> = true;
template <class T>
inline constexpr bool is_zero = std::is_same_v<std::decay_t<T>, Zero>;
template <class A, class B>
concept WithZero = (is_zero<A> || is_zero<B>)&&!is_vector<A> && !is_vector<B>;

template <class A, class B>
requires WithZero<A, B>
auto operator+(const A& a, const B& b) {
  if constexpr (is_zero<A>) return b;
  if constexpr (!is_zero<A>) return a;
}
template <class A, class B>
requires WithZero<A, B>
auto operator-(const A& a, const B& b) {
  if constexpr (is_zero<B>) return a;
  if constexpr (!is_zero<B>) return -b;
}
template <class A, class B>
requires WithZero<A, B> Zero operator*(const A& /*a*/, const B& /*b*/) {
  return {};
}

template <class... A, class... B>
auto operator+(const Vector<A...>& a, const Vector<B...>& b) {
  return Vector{a.x + b.x, a.y + b.y, a.z + b.z};
}
template <class... A, class... B>
auto operator-(const Vector<A...>& a, const Vector<B...>& b) {
  return Vector{a.x - b.x, a.y - b.y, a.z - b.z};
}
// By a number, or component by component.
template <class A, class... B>
auto operator*(const A& a, const Vector<B...>& b) {
  if constexpr (is_vector<A>) return Vector{a.x * b.x, a.y * b.y, a.z * b.z};
  if constexpr (!is_vector<A>) return Vector{a * b.x, a * b.y, a * b.z};
}
template <class... A, class... B>
auto dot(const Vector<A...>& a, const Vector<B...>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

}  // namespace fizeau
