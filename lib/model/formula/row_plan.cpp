#include "model/formula/row_plan.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "model/formula/evaluator.hpp"
#include "model/interval.hpp"

namespace fizeau {
namespace {

// offset + the sum of factor * row, all of them terms. Only the rows vary along the axis.
struct Sum {
  int offset = 0;
  std::map<int, int> factors;  // by row
};

// Longer sums are left as they stand, which bounds the size of the plan.
constexpr std::size_t most_parts = 16;

class Planner {
 public:
  Planner(const Formula& formula, int result, int axis) : along_(1U << axis) {
    const int root = f().copy(formula, result);
    for (const int term : f().needed_by({root})) sums_.emplace(term, expand(term));
    std::vector<RowPlan::Stage>& stages = plan_.stages;
    mark_needed(root);
    for (const auto& [term, sum] : sums_) {
      if (needed_[term] && is_stage(term)) operations_[term] = add_operation(term);
    }
    stages.push_back(summed(sums_.at(root)));
    // Stages were numbered from -1 downwards while the profiles were still being counted.
    const auto renumber = [&](int& row) {
      if (row < 0) row = static_cast<int>(plan_.profiles.size()) - 1 - row;
    };
    for (RowPlan::Stage& stage : stages) {
      for (RowPlan::Part& part : stage.parts) renumber(part.row);
      for (int& operand : stage.operands) renumber(operand);
    }
  }

  RowPlan take() { return std::move(plan_); }

 private:
  Formula& f() { return plan_.formula; }
  bool is_scalar(int term) { return (f()[term].uses & along_) == 0; }
  bool is_profile(int term) { return f()[term].uses == along_; }
  bool is_stage(int term) {
    return !is_scalar(term) && !is_profile(term) && sums_.at(term).factors.contains(term);
  }
  Sum whole(int term) { return {f().constant(0), {{term, f().constant(1)}}}; }

  Sum scaled(Sum sum, Op op, int scalar) {
    sum.offset = f().make(op, sum.offset, scalar);
    for (auto& [row, factor] : sum.factors) factor = f().make(op, factor, scalar);
    return sum;
  }

  Sum joined(Sum a, Op op, const Sum& b) {
    a.offset = f().make(op, a.offset, b.offset);
    for (const auto& [row, factor] : b.factors) {
      int& total = a.factors.try_emplace(row, f().constant(0)).first->second;
      total = f().make(op, total, factor);
    }
    return a;
  }

  // The part of a sum that varies along the row, if that is a profile.
  std::optional<int> varying_part(const Sum& sum) {
    int total = f().constant(0);
    for (const auto& [row, factor] : sum.factors) total = f().add(total, f().multiply(factor, row));
    return is_profile(total) ? std::optional(total) : std::nullopt;
  }

  // sin(a + b) and cos(a + b) by the addition theorems, with a profile a and a scalar b.
  Sum split_wave(Op op, int a, int b) {
    const int sin_b = f().make(Op::sin, b);
    const int cos_b = f().make(Op::cos, b);
    return {f().constant(0),
            {{f().make(Op::cos, a), op == Op::sin ? sin_b : cos_b},
             {f().make(Op::sin, a), op == Op::sin ? cos_b : f().make(Op::negate, sin_b)}}};
  }

  // The product of two sums of profiles is one too.
  std::optional<Sum> product(const Sum& a, const Sum& b) {
    if ((a.factors.size() + 1) * (b.factors.size() + 1) > most_parts) return std::nullopt;
    Sum total = scaled(b, Op::multiply, a.offset);
    for (const auto& [row, factor] : a.factors) {
      Sum times_row{f().constant(0), {{row, b.offset}}};
      for (const auto& [other_row, other_factor] : b.factors) {
        if (!is_profile(row) || !is_profile(other_row)) return std::nullopt;
        times_row.factors[f().multiply(std::min(row, other_row), std::max(row, other_row))] = other_factor;
      }
      total = joined(total, Op::add, scaled(times_row, Op::multiply, factor));
    }
    return total;
  }

  std::optional<Sum> rearranged(const Term& term) {
    const auto [a, b, c] = term.operands;
    const Sum& first = sums_.at(a);
    switch (term.op) {
      case Op::add:
      case Op::subtract:
        return joined(first, term.op, sums_.at(b));
      case Op::negate:
        return scaled(first, Op::multiply, f().constant(-1));
      case Op::multiply:
        if (is_scalar(a)) return scaled(sums_.at(b), term.op, a);
        if (is_scalar(b)) return scaled(first, term.op, b);
        return oscillates(a) && oscillates(b) ? product(first, sums_.at(b)) : std::nullopt;
      case Op::divide:
        // A divisor that may pass through zero must meet the whole sum.
        return f()[b].uses == 0 ? std::optional(scaled(first, term.op, b)) : std::nullopt;
      case Op::sin:
      case Op::cos: {
        const std::optional<int> profile = varying_part(first);
        return profile ? std::optional(split_wave(term.op, *profile, first.offset)) : std::nullopt;
      }
      case Op::exp: {
        // Only where neither factor can overflow, as in a Gaussian envelope.
        const std::optional<int> profile = varying_part(first);
        if (!profile || !is_capped(*profile) || !is_capped(first.offset)) return std::nullopt;
        return Sum{f().constant(0), {{f().make(Op::exp, *profile), f().make(Op::exp, first.offset)}}};
      }
      default:
        return std::nullopt;
    }
  }

  bool is_capped(int term) {
    Evaluator values(f(), {term});
    values.enclose({{-endless, -endless, -endless}, {endless, endless, endless}}, whole_line);
    return values.range(0).high < 100;
  }

  // Multiplying out a sum such as z - t would cancel large terms, so only waves and lone rows qualify.
  bool oscillates(int term) {
    const Sum& sum = sums_.at(term);
    if (sum.factors.size() == 1 && f().is(sum.offset, 0)) return true;
    return std::ranges::all_of(sum.factors, [&](const auto& part) {
      return f()[part.first].op == Op::sin || f()[part.first].op == Op::cos;
    });
  }

  Sum expand(int term) {
    if (is_scalar(term)) return {term, {}};
    if (is_profile(term)) return whole(term);
    std::optional<Sum> sum = rearranged(Term(f()[term]));
    if (!sum || sum->factors.size() > most_parts) return whole(term);
    std::erase_if(sum->factors, [&](const auto& part) { return f().is(part.second, 0); });
    return *sum;
  }

  void mark_needed(int root) {
    needed_.assign(f().size(), false);
    const auto need = [&](int term) {
      for (const auto& [row, factor] : sums_.at(term).factors) needed_[row] = true;
    };
    need(root);
    for (auto entry = sums_.rbegin(); entry != sums_.rend(); ++entry) {
      if (!needed_[entry->first] || !is_stage(entry->first)) continue;
      for (const int operand : f()[entry->first].operands) {
        if (operand >= 0) need(operand);
      }
    }
  }

  static int place_in(std::vector<int>& terms, int term) {
    const auto place = std::ranges::find(terms, term) - terms.begin();
    if (place == std::ssize(terms)) terms.push_back(term);
    return static_cast<int>(place);
  }
  int row_of(int term) { return is_profile(term) ? place_in(plan_.profiles, term) : operations_.at(term); }
  int add_stage(const RowPlan::Stage& stage) {
    plan_.stages.push_back(stage);
    return -static_cast<int>(plan_.stages.size());
  }

  RowPlan::Stage summed(const Sum& sum) {
    RowPlan::Stage stage;
    stage.offset = place_in(plan_.scalars, sum.offset);
    for (const auto& [row, factor] : sum.factors)
      stage.parts.push_back({place_in(plan_.scalars, factor), row_of(row)});
    return stage;
  }

  int add_operation(int term) {
    RowPlan::Stage stage;
    stage.op = f()[term].op;
    stage.offset = -1;
    for (int i = 0; i < 3; ++i) {
      const int operand = f()[term].operands[i];
      stage.operands[i] = operand < 0                                ? stage.operands[0]
                          : is_profile(operand) || is_stage(operand) ? row_of(operand)
                                                                     : add_stage(summed(sums_.at(operand)));
    }
    return add_stage(stage);
  }

  unsigned along_;
  RowPlan plan_;
  std::map<int, Sum> sums_;
  std::vector<bool> needed_;
  std::map<int, int> operations_;  // the row of each term that is a stage
};

}  // namespace

RowPlan plan_rows(const Formula& formula, int result, int axis) {
  return Planner(formula, result, axis).take();
}

}  // namespace fizeau
