#include "model/formula/separation.hpp"

#include <bit>
#include <map>
#include <optional>
#include <utility>

#include "model/formula/evaluator.hpp"
#include "model/interval.hpp"

namespace fizeau {
namespace {

// The terms of a sum. Part `axis` varies along that axis alone, and perhaps in time; the last only in time.
using Parts = std::array<int, variable_count>;

class Separation {
 public:
  explicit Separation(Formula& formula) : f_(formula), zero_(formula.constant(0)) {}

  int separate(int root) {
    const std::vector<int> terms = f_.needed_by({root});
    const std::vector<bool> confined = confined_terms(terms);
    std::vector<int> rewritten(f_.size());
    for (const int number : terms) {
      const Term term = f_[number];
      const auto operand = [&](int i) { return term.operands[i] < 0 ? -1 : rewritten[term.operands[i]]; };
      int& result = rewritten[number];
      result = term.operands[0] < 0 ? number : f_.make(term.op, operand(0), operand(1), operand(2));
      if (term.op == Op::exp) result = exponential(operand(0)).value_or(result);
      if (const auto separate =
              term.op == Op::sin || term.op == Op::cos ? wave(term.op, operand(0)) : std::nullopt) {
        result = confined[number] ? within_one(*separate) : *separate;
      }
      if (!parts_.contains(result)) parts_.emplace(result, split(result));
    }
    return rewritten[root];
  }

 private:
  // Those that feed a function with a limited domain, where rounding beyond 1 could give NaN.
  std::vector<bool> confined_terms(const std::vector<int>& terms) const {
    std::vector<bool> confined(f_.size());
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
      bool limited = confined[*term];
      for (const Op op :
           {Op::sqrt, Op::power, Op::log, Op::log2, Op::log10, Op::asin, Op::acos, Op::acosh, Op::atanh})
        limited = limited || f_[*term].op == op;
      for (const int operand : f_[*term].operands) {
        if (operand >= 0 && limited) confined[operand] = true;
      }
    }
    return confined;
  }

  int within_one(int term) {
    return f_.make(Op::max, f_.make(Op::min, term, f_.constant(1)), f_.constant(-1));
  }
  unsigned axes_of(int term) const { return f_[term].uses & space_variables; }
  bool is_steady(int term) const { return f_[term].uses == axes_of(term); }

  std::optional<Parts> parts_of(int term) const {
    const auto known = parts_.find(term);
    return known == parts_.end() ? std::nullopt : known->second;
  }

  std::optional<Parts> split(int number) {
    const Term term = f_[number];
    const unsigned axes = axes_of(number);
    if (axes != 0 && !(is_steady(number) && std::has_single_bit(axes))) {
      if (const auto parts = distributed(term)) return parts;
    }
    if (std::popcount(axes) > 1) return std::nullopt;
    Parts parts{zero_, zero_, zero_, zero_};
    parts[axes == 0 ? time_variable : std::countr_zero(axes)] = number;
    return parts;
  }

  // The parts of a term that is linear in its operands.
  std::optional<Parts> distributed(const Term& term) {
    int a = term.operands[0];
    int b = term.operands[1];
    if (term.op == Op::multiply && axes_of(a) == 0) std::swap(a, b);
    const bool sum = term.op == Op::add || term.op == Op::subtract;
    // A divisor that may pass through zero must meet the whole sum.
    const bool scaled = term.op == Op::negate || (term.op == Op::multiply && axes_of(b) == 0) ||
                        (term.op == Op::divide && f_[b].uses == 0);
    std::optional<Parts> parts = parts_of(a);
    const std::optional<Parts> others = parts_of(b);
    if (!parts || !(sum ? others.has_value() : scaled)) return std::nullopt;
    for (int i = 0; i < variable_count; ++i) {
      int& part = (*parts)[i];
      if (sum || part != zero_) part = f_.make(term.op, part, sum ? (*others)[i] : b);
    }
    return parts;
  }

  // The parts that are worth a function of their own, that of time first; none if there is only one.
  std::vector<int> factors_of(int argument) {
    std::optional<Parts> parts = parts_of(argument);
    if (!parts) return {};
    std::vector<int> factors;
    int uniform = (*parts)[time_variable];
    for (int axis = 2; axis >= 0; --axis) {
      int part = (*parts)[axis];
      if (f_.is(part, 0)) continue;
      if (!is_steady(part) || f_[uniform].uses == 0) part = f_.add(part, std::exchange(uniform, zero_));
      factors.push_back(part);
    }
    if (uniform != zero_) factors.insert(factors.begin(), uniform);
    return factors.size() > 1 ? factors : std::vector<int>{};
  }

  std::optional<int> wave(Op op, int phase) {
    const std::vector<int> factors = factors_of(phase);
    if (factors.empty()) return std::nullopt;
    int cosine = f_.constant(1);
    int sine = zero_;
    for (const int part : factors) {
      const int c = f_.make(Op::cos, part);
      const int s = f_.make(Op::sin, part);
      const int next_cosine = f_.add(f_.multiply(cosine, c), f_.multiply(sine, f_.make(Op::negate, s)));
      sine = f_.add(f_.multiply(sine, c), f_.multiply(cosine, s));
      cosine = next_cosine;
    }
    return op == Op::sin ? sine : cosine;
  }

  // Only where no factor can overflow, as in a Gaussian envelope.
  std::optional<int> exponential(int exponent) {
    const std::vector<int> factors = factors_of(exponent);
    if (factors.empty()) return std::nullopt;
    Evaluator values(f_, factors);
    values.enclose(all_space, whole_line);
    int product = f_.constant(1);
    for (int i = 0; i < std::ssize(factors); ++i) {
      if (!(values.range(i).high < 100)) return std::nullopt;
      product = f_.multiply(product, f_.make(Op::exp, factors[i]));
    }
    return product;
  }

  Formula& f_;
  int zero_;
  std::map<int, std::optional<Parts>> parts_;
};

}  // namespace

int separate_variables(Formula& formula, int term) {
  return Separation(formula).separate(term);
}

}  // namespace fizeau
