// A formula rearranged so that little is left to do for each point of a row.
#pragma once

#include <vector>

#include "model/formula/formula.hpp"

namespace fizeau {

// Terms are of three sorts. Scalars do not vary along the row. Profiles depend on the coordinate along it
// and on nothing else, so they can be kept. Stages mix the two, and alone are worked out point by point.
// Rows are numbered with the profiles first and the stages after them; the last stage is the result.
struct RowPlan {
  struct Part {
    int factor;  // a scalar
    int row;
  };
  // The scalar `offset` plus the sum of the parts or, with a negative offset, `op` on the rows `operands`.
  struct Stage {
    Op op = Op::add;
    int offset = 0;
    std::vector<Part> parts;
    std::array<int, 3> operands{};
  };

  Formula formula;
  std::vector<int> scalars;   // terms of `formula`
  std::vector<int> profiles;  // likewise
  std::vector<Stage> stages;
};

RowPlan plan_rows(const Formula& formula, int result, int axis);

}  // namespace fizeau
