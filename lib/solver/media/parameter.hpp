// Epsilon or mu as one time step sees it.
#pragma once

#include "model/expression.hpp"

namespace fizeau {

inline bool may_switch(const Expression& value) {
  return value.uses_time() && value.may_jump();
}

// The value at t, unless it jumps within half a step of t. Then D and B are continuous, so it is the
// inverse that is averaged over the step; that keeps a switch between two steps at its true time.
double over_step(const Expression& value, const Vec3& point, double t, double dt);

}  // namespace fizeau
