#include "model/lattice_function.hpp"

namespace fizeau {

LatticeFunction::LatticeFunction(const Expression& expression, std::array<std::vector<double>, 3> coordinates)
    : expression_(expression), coordinates_(std::move(coordinates)) {}

void LatticeFunction::evaluate(const IndexBox& box, double t, double* values) {
  for (auto k = box.low[2]; k < box.high[2]; ++k) {
    for (auto j = box.low[1]; j < box.high[1]; ++j) {
      for (auto i = box.low[0]; i < box.high[0]; ++i)
        *values++ = expression_({coordinates_[0][i], coordinates_[1][j], coordinates_[2][k]}, t);
    }
  }
}

}  // namespace fizeau
