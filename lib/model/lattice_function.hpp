// An expression sampled on a lattice, box by box.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "base/index.hpp"
#include "model/expression.hpp"

namespace fizeau {

// Cheap to make and to copy: the plan and the tables are made by the first evaluation. For one thread only.
class LatticeFunction {
 public:
  // coordinates[axis][n] is that of index n along the axis, in any order. An absent axis has one, 0.
  LatticeFunction(const Expression& expression, std::array<std::vector<double>, 3> coordinates);

  // Fills a dense array over the box, x fastest. Each value depends on its own coordinates and t alone,
  // to the last bit, however boxes are cut.
  void evaluate(const IndexBox& box, double t, double* values);

 private:
  class Sampler;

  Expression expression_;
  std::array<std::vector<double>, 3> coordinates_;  // until the sampler takes them
  std::shared_ptr<Sampler> sampler_;
};

}  // namespace fizeau
