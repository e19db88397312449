// The stages that a time step is made of, by the file that has their equation.
#pragma once

#include "solver/features.hpp"
#include "solver/stage.hpp"

namespace fizeau {

// maxwell.cpp
Stage maxwell(const Problem& problem);

// constitutive.cpp
std::vector<Stage> off_diagonal_terms(const Grid& grid, const Features& features, Kind kind, Region region);
Stage constitutive_relation(const Grid& grid, const Features& features, Kind kind);
Stage modulated_relation();

// magnetoelectric.cpp
std::vector<Stage> magnetoelectric_centring(const Problem& problem, const Features& features, Kind kind);

// filter.cpp
std::vector<Stage> filter(const Problem& problem, const Features& features, Kind kind);

// hybrid.cpp
Stage hybrid_flux();

// dispersion.cpp
Stage flux_before_step();
Stage dispersion_and_loss();

// walls.cpp
Stage walls(Array flux, Region region);

// ../coefficients/tiling.cpp, ../sources/injection.cpp and ../sampling.cpp
Stage coefficients();
Stage filter_coefficients();
Stage sources();
Stage monitors();

}  // namespace fizeau
