// The chain rule on a formula's terms.
#include <numbers>

#include "model/formula/formula.hpp"

namespace fizeau {
namespace {

// f'(a), where `self` is f(a).
int outer_derivative(Formula& f, Op op, int a, int self) {
  const int one = f.constant(1);
  const auto scaled = [&](double factor, int term) { return f.multiply(f.constant(factor), term); };
  const auto over = [&](double numerator, int term) { return f.divide(f.constant(numerator), term); };
  const auto squared = [&](int term) { return f.make(Op::square, term); };
  const auto root = [&](int term) { return f.make(Op::sqrt, term); };
  const auto bell = [&] { return f.make(Op::exp, f.make(Op::negate, squared(a))); };
  // clang-format off
  switch (op) {
    case Op::negate: return f.constant(-1);
    case Op::square: return scaled(2, a);
    case Op::sqrt:   return over(0.5, self);
    case Op::abs:    return f.make(Op::choose, f.make(Op::less, a, f.constant(0)), f.constant(-1), one);
    case Op::exp:    return self;
    case Op::log:    return over(1, a);
    case Op::log2:   return over(std::numbers::log2e, a);
    case Op::log10:  return over(std::numbers::log10e, a);
    case Op::erf:    return scaled(2 * std::numbers::inv_sqrtpi, bell());
    case Op::erfc:   return scaled(-2 * std::numbers::inv_sqrtpi, bell());
    case Op::sin:    return f.make(Op::cos, a);
    case Op::cos:    return f.make(Op::negate, f.make(Op::sin, a));
    case Op::tan:    return f.add(one, squared(self));
    case Op::asin:   return over(1, root(f.subtract(one, squared(a))));
    case Op::acos:   return over(-1, root(f.subtract(one, squared(a))));
    case Op::atan:   return over(1, f.add(one, squared(a)));
    case Op::sinh:   return f.make(Op::cosh, a);
    case Op::cosh:   return f.make(Op::sinh, a);
    case Op::tanh:   return f.subtract(one, squared(self));
    case Op::asinh:  return over(1, root(f.add(squared(a), one)));
    case Op::acosh:  return over(1, root(f.subtract(squared(a), one)));
    case Op::atanh:  return over(1, f.subtract(one, squared(a)));
    default:         return f.constant(0);
  }
  // clang-format on
}

// The derivative of a term, given those of its operands.
int chain(Formula& f, int self, const std::vector<int>& rates) {
  const Term term = f[self];
  const auto [a, b, c] = term.operands;
  const int da = rates[a];
  const int db = b < 0 ? -1 : rates[b];
  switch (term.op) {
    case Op::add:
    case Op::subtract:
      return f.make(term.op, da, db);
    case Op::multiply:
      return f.add(f.multiply(da, b), f.multiply(a, db));
    case Op::divide:
      return f.divide(f.subtract(da, f.multiply(self, db)), b);
    case Op::power:
      if (f.is(db, 0))
        return f.multiply(f.multiply(b, f.make(Op::power, a, f.subtract(b, f.constant(1)))), da);
      return f.multiply(self, f.add(f.multiply(db, f.make(Op::log, a)), f.divide(f.multiply(b, da), a)));
    case Op::min:
      return f.make(Op::choose, f.make(Op::less, b, a), db, da);
    case Op::max:
      return f.make(Op::choose, f.make(Op::less, a, b), db, da);
    case Op::atan2:
      return f.divide(f.subtract(f.multiply(b, da), f.multiply(a, db)),
                      f.add(f.make(Op::square, a), f.make(Op::square, b)));
    case Op::mod:
      return f.subtract(da, f.multiply(db, f.make(Op::floor, f.divide(a, b))));
    case Op::choose:
      return f.make(Op::choose, a, db, rates[c]);
    case Op::sqrt:
      // Where the operand is clipped to zero, as in sqrt(max(0, u)), the root is flat and not 0/0.
      return f.make(Op::choose, f.make(Op::equal, da, f.constant(0)), f.constant(0),
                    f.multiply(outer_derivative(f, term.op, a, self), da));
    default:
      return f.multiply(outer_derivative(f, term.op, a, self), da);
  }
}

}  // namespace

int Formula::derivative(int term, int variable) {
  const int zero = constant(0);
  const int one = constant(1);
  std::vector<int> rates(terms_.size(), zero);
  for (const int number : needed_by({term})) {
    if ((terms_[number].uses & (1U << variable)) == 0) continue;
    rates[number] = number == variable ? one : chain(*this, number, rates);
  }
  return rates[term];
}

}  // namespace fizeau
