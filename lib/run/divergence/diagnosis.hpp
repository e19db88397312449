// The message of a run that diverged: when, where, and the likely cause.
#pragma once

#include <string>

#include "solver/solver.hpp"

namespace fizeau {

enum class Symptom {
  overflow,    // a value is not finite
  grid_noise,  // huge, and alternating from cell to cell
  growth,      // huge, with nothing to supply the energy
};

// Such as "Dx", which is also its name in the solver's state.
std::string name_of_flux(Component component);

std::string diagnose(const Problem& problem, Step step, const Peak& peak, Symptom symptom, double growth);

}  // namespace fizeau
