// An expression as a graph of terms, on which derivatives, bounds and fast evaluation are worked out.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

#include "model/formula/operation.hpp"

namespace fizeau {

// Variables 0 to 2 are the axes. Each is also the number of its term and of its bit in Term::uses.
inline constexpr int time_variable = 3;
inline constexpr int variable_count = 4;
inline constexpr unsigned space_variables = 0b111;

struct Term {
  Op op = Op::constant;
  unsigned uses = 0;
  unsigned jumps = 0;             // the variables along which it may be discontinuous
  std::array<int, 3> operands{};  // earlier terms; -1 where there is none
  double value = 0;               // of a constant
};

// Terms are named by their numbers. Constants are folded, and equal terms are stored once.
class Formula {
 public:
  Formula();

  int constant(double value);
  int make(Op op, int a, int b = -1, int c = -1);
  int add(int a, int b) { return make(Op::add, a, b); }
  int subtract(int a, int b) { return make(Op::subtract, a, b); }
  int multiply(int a, int b) { return make(Op::multiply, a, b); }
  int divide(int a, int b) { return make(Op::divide, a, b); }

  // Copies a term of another formula, with the variables in the mask `zeroed` set to zero.
  int copy(const Formula& from, int term, unsigned zeroed = 0);
  // Exact wherever the term is smooth. Jumps do not count.
  int derivative(int term, int variable);
  // The terms that the given ones depend on, themselves included, in ascending order.
  std::vector<int> needed_by(const std::vector<int>& results) const;

  const Term& operator[](int term) const { return terms_[term]; }
  int size() const { return static_cast<int>(terms_.size()); }
  bool is(int term, double value) const { return terms_[term].uses == 0 && terms_[term].value == value; }

 private:
  int store(const Term& term);
  int simplified(Op op, int a, int b, int c);
  int whole_power(int base, int exponent);

  std::vector<Term> terms_;
  std::map<std::tuple<Op, std::array<int, 3>, std::uint64_t>, int> known_;
};

}  // namespace fizeau
