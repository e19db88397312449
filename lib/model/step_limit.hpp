// What the step limit and the time step must agree on.
#pragma once

#include "model/problem.hpp"

namespace fizeau {

// epsilon or mu
inline const Expression& parameter(const Material& material, Kind kind) {
  return kind == Kind::electric ? material.epsilon : material.mu;
}

// Whether two materials may differ in it.
bool differ(const Material& first, const Material& second, Kind kind);
// Whether any two of the problem's dielectrics do.
bool has_contrast(const Problem& problem, Kind kind);

// Whether E may come to depend on B: in moving matter, or in the band of a moving surface between two
// materials that differ in both epsilon and mu.
bool couples_fields(const Problem& problem, bool surfaces_move);

// The largest product of the Courant number and the speed of light that the curls can bear.
double leapfrog_limit(const Problem& problem);

}  // namespace fizeau
