// The operations of a formula on intervals.
#include <cmath>
#include <numbers>

#include "model/formula/formula.hpp"
#include "model/interval.hpp"

namespace fizeau {
namespace {

using std::numbers::pi;

// For an operation that only rises or only falls on the interval.
Interval at_ends(Op op, Interval a) {
  if (a.low > a.high) return whole_line;
  return hull(only(operate(op, a.low, 0, 0)), only(operate(op, a.high, 0, 0)));
}

bool holds_multiple(Interval a, double offset, double period) {
  return std::floor((a.high - offset) / period) >= std::ceil((a.low - offset) / period);
}

Interval wave(Op op, Interval a, double crest) {
  if (!(width(a) < 2 * pi)) return {-1, 1};
  Interval range = at_ends(op, a);
  if (holds_multiple(a, crest, 2 * pi)) range.high = 1;
  if (holds_multiple(a, crest + pi, 2 * pi)) range.low = -1;
  return range;
}

Interval reciprocal(Interval a) {
  if (a.low < 0 && a.high > 0) return whole_line;
  return {a.high == 0 ? -endless : 1 / a.high, a.low == 0 ? endless : 1 / a.low};
}

Interval at_corners(Op op, Interval a, Interval b) {
  Interval range = no_values;
  for (const double p : {a.low, a.high}) {
    for (const double q : {b.low, b.high}) range = hull(range, only(operate(op, p, q, 0)));
  }
  return range;
}

Interval power(Interval base, Interval exponent) {
  if (base.low < 0 && holds_multiple(exponent, 0, 1)) return whole_line;
  return at_corners(Op::power, {std::max(base.low, 0.0), std::max(base.high, 0.0)}, exponent);
}

Interval modulo(Interval a, Interval b) {
  const Interval turns = at_ends(Op::floor, a * reciprocal(b));
  return turns.low == turns.high ? a - turns * b : hull(b, only(0));
}

Interval truth(bool surely, bool possibly) {
  return {surely ? 1.0 : 0.0, possibly ? 1.0 : 0.0};
}
bool surely(Interval a) {
  return !holds(a, 0);
}
bool possibly(Interval a) {
  return a.low != 0 || a.high != 0;
}

Interval enclose(Op op, Interval a, Interval b, Interval c) {
  // clang-format off
  switch (op) {
    case Op::add:        return a + b;
    case Op::subtract:   return a - b;
    case Op::multiply:   return a * b;
    case Op::divide:     return a * reciprocal(b);
    case Op::power:      return power(a, b);
    case Op::min:
    case Op::max:        return at_corners(op, a, b);
    case Op::atan2:      return holds(a, 0) && b.low <= 0 ? Interval{-pi, pi} : at_corners(op, a, b);
    case Op::square:
    case Op::abs:
    case Op::cosh:       return at_ends(op, magnitude(a));
    case Op::sqrt:
    case Op::log:
    case Op::log2:
    case Op::log10:      return at_ends(op, overlap(a, {0, endless}));
    case Op::asin:
    case Op::acos:
    case Op::atanh:      return at_ends(op, overlap(a, {-1, 1}));
    case Op::acosh:      return at_ends(op, overlap(a, {1, endless}));
    case Op::sin:        return wave(op, a, pi / 2);
    case Op::cos:        return wave(op, a, 0);
    case Op::tan:        return holds_multiple(a, pi / 2, pi) ? whole_line : at_ends(op, a);
    case Op::mod:        return modulo(a, b);
    case Op::less:       return truth(a.high < b.low, a.low < b.high);
    case Op::less_equal: return truth(a.high <= b.low, a.low <= b.high);
    case Op::equal:      return truth(!possibly(a - b), !surely(a - b));
    case Op::both:       return truth(surely(a) && surely(b), possibly(a) && possibly(b));
    case Op::either:     return truth(surely(a) || surely(b), possibly(a) || possibly(b));
    case Op::choose:     return surely(a) ? b : possibly(a) ? hull(b, c) : c;
    default:             return at_ends(op, a);
  }
  // clang-format on
}

}  // namespace

Interval operate(Op op, Interval a, Interval b, Interval c) {
  const Interval range = enclose(op, a, b, c);
  return range.low <= range.high ? range : whole_line;
}

bool leaves_domain(Op op, Interval a, Interval b) {
  // clang-format off
  switch (op) {
    case Op::power: return a.low < 0 && (b.low != b.high || b.low != std::floor(b.low));
    case Op::sqrt:
    case Op::log:
    case Op::log2:
    case Op::log10: return a.low < 0;
    case Op::asin:
    case Op::acos:
    case Op::atanh: return a.low < -1 || a.high > 1;
    case Op::acosh: return a.low < 1;
    default:        return false;
  }
  // clang-format on
}

}  // namespace fizeau
