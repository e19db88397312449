// The operations of a formula, and what each means.
#pragma once

#include <cmath>
#include <cstdint>

#include "base/vec.hpp"

namespace fizeau {

// clang-format off
enum class Op : std::uint8_t {
  constant, variable,
  add, subtract, multiply, divide, power, min, max, atan2,
  negate, square, sqrt, abs, exp, log, log2, log10, erf, erfc,
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,
  // These may jump.
  sign, floor, ceil, round, mod, less, less_equal, equal, both, either, choose,
};
// clang-format on

inline double operate(Op op, double a, double b, double c) {
  // clang-format off
  switch (op) {
    case Op::constant:
    case Op::variable:   return a;
    case Op::add:        return a + b;
    case Op::subtract:   return a - b;
    case Op::multiply:   return a * b;
    case Op::divide:     return a / b;
    case Op::power:      return std::pow(a, b);
    case Op::min:        return b < a || std::isnan(b) ? b : a;
    case Op::max:        return b > a || std::isnan(b) ? b : a;
    case Op::atan2:      return std::atan2(a, b);
    case Op::negate:     return -a;
    case Op::square:     return a * a;
    case Op::sqrt:       return std::sqrt(a);
    case Op::abs:        return std::abs(a);
    case Op::exp:        return std::exp(a);
    case Op::log:        return std::log(a);
    case Op::log2:       return std::log2(a);
    case Op::log10:      return std::log10(a);
    case Op::erf:        return std::erf(a);
    case Op::erfc:       return std::erfc(a);
    case Op::sin:        return std::sin(a);
    case Op::cos:        return std::cos(a);
    case Op::tan:        return std::tan(a);
    case Op::asin:       return std::asin(a);
    case Op::acos:       return std::acos(a);
    case Op::atan:       return std::atan(a);
    case Op::sinh:       return std::sinh(a);
    case Op::cosh:       return std::cosh(a);
    case Op::tanh:       return std::tanh(a);
    case Op::asinh:      return std::asinh(a);
    case Op::acosh:      return std::acosh(a);
    case Op::atanh:      return std::atanh(a);
    case Op::sign:       return a > 0 ? 1 : a < 0 ? -1 : a;
    case Op::floor:      return std::floor(a);
    case Op::ceil:       return std::ceil(a);
    case Op::round:      return std::round(a);
    case Op::mod:        return a - b * std::floor(a / b);
    case Op::less:       return a < b ? 1 : 0;
    case Op::less_equal: return a <= b ? 1 : 0;
    case Op::equal:      return a == b ? 1 : 0;
    case Op::both:       return a != 0 && b != 0 ? 1 : 0;
    case Op::either:     return a != 0 || b != 0 ? 1 : 0;
    case Op::choose:     return a != 0 ? b : c;
  }
  // clang-format on
  return a;
}

// Holds every finite value that the operation takes on the intervals.
Interval operate(Op op, Interval a, Interval b, Interval c);
// Whether part of the intervals lies outside the domain of the operation.
bool leaves_domain(Op op, Interval a, Interval b);

}  // namespace fizeau
