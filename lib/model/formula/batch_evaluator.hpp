// Evaluates some terms of a formula at a batch of points.
#pragma once

#include <optional>
#include <vector>

#include "base/vectors.hpp"
#include "model/formula/instruction.hpp"
#include "model/formula/time_terms.hpp"

namespace fizeau {

class BatchEvaluator {
 public:
  BatchEvaluator(const Formula& formula, const std::vector<int>& results);

  // One array for each result, valid until the next call. `count` is a multiple of the group size.
  // Where the first result is not finite before t = 0, all have the values that they start from.
  const Values* evaluate(const std::array<Values, 3>& points, int count, double t);

 private:
  void run(const std::array<Values, 3>& points, int count, double t);

  std::size_t result_count_;
  // Operands from 0 up are the coordinates and then `arrays_`; those from -1 down are `time_terms_`.
  std::vector<Instruction> instructions_;
  std::optional<TimeTerms> time_terms_;
  std::vector<Values> arrays_;  // the results come first
};

}  // namespace fizeau
