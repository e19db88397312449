// A half-space or a slab at one instant.
#pragma once

#include <memory>

#include "model/shapes/figure_body.hpp"
#include "model/shapes/height.hpp"

namespace fizeau {

// Along z; endless for a half-space.
struct Thickness {
  double value = endless;
  double rate = 0;
};

std::unique_ptr<FigureBody> make_body(const Height& height, Thickness thickness, const Pose& pose, double t);

}  // namespace fizeau
