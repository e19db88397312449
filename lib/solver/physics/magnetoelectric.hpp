// How closely the magnetoelectric term is centred in time.
#pragma once

#include "model/problem.hpp"

namespace fizeau {

// No wave in uniformly moving matter gains more than this in a step.
inline constexpr double growth_tolerance = 1e-10;

// The fewest that keep to it.
int corrector_passes(const Problem& problem);

}  // namespace fizeau
