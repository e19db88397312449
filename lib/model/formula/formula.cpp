#include "model/formula/formula.hpp"

#include <bit>
#include <cmath>

namespace fizeau {

Formula::Formula() {
  for (int variable = 0; variable < variable_count; ++variable) {
    terms_.push_back({Op::variable, 1U << variable, 0, {-1, -1, -1}, 0});
  }
}

int Formula::store(const Term& term) {
  const auto [place, fresh] =
      known_.try_emplace({term.op, term.operands, std::bit_cast<std::uint64_t>(term.value)}, size());
  if (fresh) terms_.push_back(term);
  return place->second;
}

int Formula::constant(double value) {
  return store({Op::constant, 0, 0, {-1, -1, -1}, value});
}

int Formula::whole_power(int base, int exponent) {
  if (exponent < 0) return divide(constant(1), whole_power(base, -exponent));
  if (exponent == 0) return constant(1);
  if (exponent % 2 == 1) return multiply(whole_power(base, exponent - 1), base);
  return make(Op::square, whole_power(base, exponent / 2));
}

// A simpler term of the same value, or -1. A factor of zero drops its partner, so that `v*t` with v = 0
// is at rest.
int Formula::simplified(Op op, int a, int b, int c) {
  switch (op) {
    case Op::add:
      return is(a, 0) ? b : is(b, 0) ? a : -1;
    case Op::subtract:
      return is(b, 0) ? a : is(a, 0) ? make(Op::negate, b) : -1;
    case Op::multiply:
      if (is(a, 0) || is(b, 0)) return constant(0);
      return is(a, 1) ? b : is(b, 1) ? a : a == b ? make(Op::square, a) : -1;
    case Op::divide:
      return is(b, 1) || (is(a, 0) && terms_[b].uses != 0) ? a : -1;
    case Op::power: {
      const double exponent = terms_[b].value;
      const bool whole =
          terms_[b].uses == 0 && std::abs(exponent) <= 1024 && exponent == std::floor(exponent);
      return whole ? whole_power(a, static_cast<int>(exponent)) : -1;
    }
    case Op::choose:
      return b == c ? b : terms_[a].uses != 0 ? -1 : is(a, 0) ? c : b;
    default:
      return -1;
  }
}

int Formula::make(Op op, int a, int b, int c) {
  Term term{op, 0, 0, {a, b, c}, 0};
  std::array<double, 3> values{};
  for (int i = 0; i < 3 && term.operands[i] >= 0; ++i) {
    const Term& operand = terms_[term.operands[i]];
    term.uses |= operand.uses;
    term.jumps |= operand.jumps;
    values[i] = operand.value;
  }
  if (term.uses == 0) return constant(operate(op, values[0], values[1], values[2]));
  if (const int simpler = simplified(op, a, b, c); simpler >= 0) return simpler;
  if (op == Op::choose) {
    term.jumps |= terms_[a].uses;
  } else if (op >= Op::sign) {
    term.jumps = term.uses;
  }
  return store(term);
}

std::vector<int> Formula::needed_by(const std::vector<int>& results) const {
  std::vector<bool> needed(terms_.size());
  for (const int result : results) needed[result] = true;
  std::vector<int> found;
  for (int term = size() - 1; term >= 0; --term) {
    if (!needed[term]) continue;
    found.push_back(term);
    for (const int operand : terms_[term].operands) {
      if (operand >= 0) needed[operand] = true;
    }
  }
  return {found.rbegin(), found.rend()};
}

int Formula::copy(const Formula& from, int term, unsigned zeroed) {
  std::vector<int> copies(from.terms_.size());
  const auto copied = [&](int operand) { return operand < 0 ? -1 : copies[operand]; };
  for (const int number : from.needed_by({term})) {
    const Term& original = from[number];
    const auto [a, b, c] = original.operands;
    if (original.op == Op::variable) {
      copies[number] = (original.uses & zeroed) != 0 ? constant(0) : number;
    } else if (original.op == Op::constant) {
      copies[number] = constant(original.value);
    } else {
      copies[number] = make(original.op, copied(a), copied(b), copied(c));
    }
  }
  return copies[term];
}

}  // namespace fizeau
