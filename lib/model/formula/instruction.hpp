// The terms of a formula as operations on whole arrays.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "model/formula/elementary.hpp"
#include "model/formula/formula.hpp"

namespace fizeau {

// Distances between neighbours in an array of planes of rows; zero where the values repeat.
struct Strides {
  std::ptrdiff_t lane = 0;  // 1, or 0 if a row is one group of equal values
  std::ptrdiff_t row = 0;
  std::ptrdiff_t plane = 0;
};

// The target may not overlap an operand.
struct Arrays {
  int length = group_size;  // of a row: at least one group
  int rows = 1;
  int planes = 1;
  double* target = nullptr;
  const Strides* target_strides = nullptr;
  std::array<const double*, 3> operands{};
  std::array<const Strides*, 3> strides{};
};

struct Instruction {
  Op op = Op::variable;   // which copies
  bool then_add = false;  // of a product: the third operand is added to it
  int target = 0;
  std::array<int, 3> operands{};  // the first stands in for those that the operation lacks

  void run(const Arrays& arrays) const;
};

// The instructions that work out the results from the terms that are `given`, with terms as their targets and
// operands.
std::vector<Instruction> instructions_for(const Formula& formula, const std::vector<int>& results,
                                          const std::function<bool(int)>& given);

}  // namespace fizeau
