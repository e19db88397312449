// Evaluates a formula along rows of points.
#pragma once

#include <span>
#include <vector>

#include "model/formula/evaluator.hpp"
#include "model/formula/row_cache.hpp"
#include "model/formula/row_plan.hpp"

namespace fizeau {

class RowEvaluator {
 public:
  RowEvaluator(const Formula& formula, int result, int axis);
  void evaluate(std::span<const double> coordinates, const Vec3& point, double t, std::span<double> values);

 private:
  void run(const RowPlan::Stage& stage, std::size_t count, double* out) const;

  int axis_;
  RowPlan plan_;
  Evaluator scalars_;
  RowCache profiles_;
  std::vector<const double*> rows_;
  std::vector<double> scratch_;
};

}  // namespace fizeau
