// The region where an expression is negative, at one instant.
#pragma once

#include <memory>

#include "model/formula/batch_evaluator.hpp"
#include "model/shapes/figure_body.hpp"

namespace fizeau {

// A step of Newton's method that is no longer than this, in cells, is taken to end on the surface.
inline constexpr double newton_tolerance = 0.01;

// The level is result 0 of the evaluator, and its derivative by variable v is result 1 + v.
std::unique_ptr<FigureBody> make_body(BatchEvaluator& level, double spacing, const Pose& pose, double t);

}  // namespace fizeau
