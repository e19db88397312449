// Evaluates some terms of a formula, again and again.
#pragma once

#include <memory>
#include <vector>

#include "model/formula/formula.hpp"

namespace fizeau {

// Redoes only the terms whose variables differ from the last call, which changes no bit of the results.
// Copies share the instructions and have their own values.
class Evaluator {
 public:
  Evaluator(const Formula& formula, const std::vector<int>& results);

  void evaluate(const Vec3& point, double t);
  double operator[](int result) const { return values_[code_->results[result]]; }

  // Bounds on the results over a box and a stretch of time.
  void enclose(const Box& box, Interval times);
  Interval range(int result) const { return ranges_[code_->results[result]]; }
  // Whether a result may have no value in part of the box that was last enclosed.
  bool may_have_holes(int result);

 private:
  struct Instruction {
    Op op;
    int target, a, b, c;
  };
  struct Code {
    std::array<std::vector<Instruction>, 1U << variable_count> after_change;  // by the mask of variables
    std::vector<int> results;
  };
  void run(unsigned changed);

  std::shared_ptr<const Code> code_;
  std::vector<double> values_;
  std::vector<Interval> ranges_;
  std::vector<char> holed_;
};

}  // namespace fizeau
