// The time step as a list of stages.
#pragma once

#include <vector>

#include "solver/features.hpp"
#include "solver/stage.hpp"

namespace fizeau {

// A step is the electric half step and then the magnetic one.
std::vector<Stage> half_step(const Problem& problem, const Features& features, Kind kind);

// Before the first step, B goes from t = 0 back to -dt/2: an electric half step of this length.
inline constexpr double opening_length = -0.5;
std::vector<Stage> opening(const Problem& problem, const Features& features);

}  // namespace fizeau
