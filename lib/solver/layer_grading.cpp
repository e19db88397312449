#include "solver/layer_grading.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fizeau {
namespace {

// A wave decays by n sigma a cell, and one sigma must serve every medium that enters a layer. This index
// lies between the extremes, and near enough to the smallest that it too is absorbed.
double typical_index(const Problem& problem) {
  const Box bounds = problem.grid.bounds();
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const Material& material : problem.materials) {
    for (const Vec3& point : {bounds.low, bounds.high}) {
      const double index = std::sqrt(material.epsilon(point, 0) * material.mu(point, 0));
      if (material.perfect_conductor || !std::isfinite(index) || index <= 0) continue;
      least = std::min(least, index);
      most = std::max(most, index);
    }
  }
  return most == 0 ? 1 : std::min(std::sqrt(least * most), 1.5 * least);
}

}  // namespace

LayerGrading::LayerGrading(const Problem& problem)
    : cells_(problem.grid.pml_cells),
      courant_(problem.grid.courant),
      index_(typical_index(problem)),
      shifted_(problem.grid.dimensions > 1) {}

LayerRecursion LayerGrading::at(double from_wall) const {
  const double depth = std::max(1 - from_wall / cells_, 0.0);
  // Per cell. The cubic grading has the usual optimum of 0.8 (3 + 1).
  const double sigma = 3.2 / index_ * depth * depth * depth;
  // A small alpha keeps static fields from drifting; it would only reflect in 1D, which has none.
  const double rate = sigma + (shifted_ ? 0.005 / index_ : 0) * (1 - depth);
  const double decay = std::exp(-rate * courant_);
  return {decay, sigma > 0 ? sigma / rate * (decay - 1) : 0};
}

}  // namespace fizeau
