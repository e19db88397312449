#include "model/formula/evaluator.hpp"

#include <bit>

#include "model/interval.hpp"

namespace fizeau {

Evaluator::Evaluator(const Formula& formula, const std::vector<int>& results) : values_(variable_count) {
  auto code = std::make_shared<Code>();
  std::vector<int> slots(formula.size());
  const auto slot = [&](int term) { return term < 0 ? 0 : term < variable_count ? term : slots[term]; };
  for (const int number : formula.needed_by(results)) {
    if (number < variable_count) continue;
    const Term& term = formula[number];
    slots[number] = static_cast<int>(values_.size());
    values_.push_back(term.value);
    const auto [a, b, c] = term.operands;
    for (unsigned changed = 1; changed < code->after_change.size(); ++changed) {
      if ((term.uses & changed) == 0) continue;
      code->after_change[changed].push_back({term.op, slots[number], slot(a), slot(b), slot(c)});
    }
  }
  for (const int result : results) code->results.push_back(slot(result));
  code_ = std::move(code);
  run(code_->after_change.size() - 1);
}

void Evaluator::run(unsigned changed) {
  double* const values = values_.data();
  for (const auto& [op, target, a, b, c] : code_->after_change[changed]) {
    // The commonest operations spare the call.
    values[target] = op == Op::multiply ? values[a] * values[b]
                     : op == Op::add    ? values[a] + values[b]
                                        : operate(op, values[a], values[b], values[c]);
  }
}

void Evaluator::evaluate(const Vec3& point, double t) {
  unsigned changed = 0;
  for (int variable = 0; variable < variable_count; ++variable) {
    const double value = variable == time_variable ? t : point[variable];
    const bool same = std::bit_cast<std::uint64_t>(value) == std::bit_cast<std::uint64_t>(values_[variable]);
    changed |= same ? 0 : 1U << variable;
    values_[variable] = value;
  }
  run(changed);
}

void Evaluator::enclose(const Box& box, Interval times) {
  if (ranges_.empty()) {
    for (const double value : values_) ranges_.push_back(only(value));
  }
  for (int axis = 0; axis < 3; ++axis) ranges_[axis] = side(box, axis);
  ranges_[time_variable] = times;
  for (const auto& [op, target, a, b, c] : code_->after_change.back()) {
    // The commonest operations spare the call, unless infinities cancel.
    Interval range = op == Op::multiply   ? ranges_[a] * ranges_[b]
                     : op == Op::add      ? ranges_[a] + ranges_[b]
                     : op == Op::subtract ? ranges_[a] - ranges_[b]
                                          : no_values;
    if (!(range.low <= range.high)) range = operate(op, ranges_[a], ranges_[b], ranges_[c]);
    ranges_[target] = range;
  }
}

bool Evaluator::may_have_holes(int result) {
  holed_.resize(values_.size());
  for (const auto& [op, target, a, b, c] : code_->after_change[space_variables]) {
    bool holed = leaves_domain(op, ranges_[a], ranges_[b]) || holed_[a] != 0 || holed_[b] != 0;
    if (op == Op::choose) {
      const bool first = magnitude(ranges_[a]).high > 0;
      holed = holed_[a] != 0 || (first && holed_[b] != 0) || (holds(ranges_[a], 0) && holed_[c] != 0);
    }
    holed_[target] = holed ? 1 : 0;
  }
  return holed_[code_->results[result]] != 0;
}

}  // namespace fizeau
