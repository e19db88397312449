// The current of each form of source. The arguments outlive it.
#pragma once

#include "solver/sources/current.hpp"

namespace fizeau {

std::unique_ptr<Current> make_current(const Problem& problem, const Source& source, const Dipole& form);
std::unique_ptr<Current> make_current(const Problem& problem, const Source& source, const CurrentPatch& form);
std::unique_ptr<Current> make_current(const Problem& problem, const Source& source, const PlaneWave& form);
std::unique_ptr<Current> make_current(const Problem& problem, const Source& source, const GaussianBeam& form);

}  // namespace fizeau
