#include "model/formula/batch_evaluator.hpp"

#include <algorithm>
#include <map>

namespace fizeau {
namespace {

constexpr int first_array = 3;
constexpr Strides varying{1, 0, 0};
constexpr Strides uniform{};

}  // namespace

BatchEvaluator::BatchEvaluator(const Formula& formula, const std::vector<int>& results)
    : result_count_(results.size()), arrays_(results.size()) {
  const auto given = [&](int term) {
    return term < first_array || (formula[term].uses & space_variables) == 0;
  };
  std::map<int, int> places{{0, 0}, {1, 1}, {2, 2}};
  std::vector<int> uniform_terms;
  const auto place_of = [&](int term) {
    if (places.contains(term)) return places[term];
    if (given(term)) {
      uniform_terms.push_back(term);
      return places[term] = -static_cast<int>(uniform_terms.size());
    }
    const auto array = std::ranges::find(results, term) - results.begin();
    if (array < std::ssize(results)) return places[term] = first_array + static_cast<int>(array);
    arrays_.emplace_back();
    return places[term] = first_array + static_cast<int>(arrays_.size()) - 1;
  };
  instructions_ = instructions_for(formula, results, given);
  for (Instruction& instruction : instructions_) {
    instruction.target = place_of(instruction.target);
    for (int& operand : instruction.operands) operand = place_of(operand);
  }
  for (int result = 0; result < std::ssize(results); ++result) {
    if (const Term& term = formula[results[result]]; term.uses == 0) {
      arrays_[result].fill(term.value);
    } else if (const int place = place_of(results[result]); place != first_array + result) {
      instructions_.push_back({Op::variable, false, first_array + result, {place, place, place}});
    }
  }
  time_terms_.emplace(formula, uniform_terms);
}

void BatchEvaluator::run(const std::array<Values, 3>& points, int count, double t) {
  const Group* groups = time_terms_->at(t);
  Arrays arrays{.length = count, .target_strides = &varying};
  for (const Instruction& instruction : instructions_) {
    arrays.target = arrays_[instruction.target - first_array].data();
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i) {
      const int place = instruction.operands[i];
      arrays.operands[i] = place < 0             ? groups[-1 - place].data()
                           : place < first_array ? points[place].data()
                                                 : arrays_[place - first_array].data();
      arrays.strides[i] = place < 0 ? &uniform : &varying;
    }
    instruction.run(arrays);
  }
}

const Values* BatchEvaluator::evaluate(const std::array<Values, 3>& points, int count, double t) {
  run(points, count, t);
  const auto finite = [](double value) { return std::isfinite(value); };
  if (t >= 0 || std::all_of(arrays_[0].begin(), arrays_[0].begin() + count, finite)) return arrays_.data();
  const std::vector<Values> early(arrays_.data(), arrays_.data() + result_count_);
  run(points, count, 0);
  for (int i = 0; i < count; ++i) {
    if (!finite(early[0][i])) continue;
    for (std::size_t result = 0; result < result_count_; ++result) arrays_[result][i] = early[result][i];
  }
  return arrays_.data();
}

}  // namespace fizeau
