// One time step, top to bottom. Each half makes a field from its flux density (E from D, or H from B), and
// advances the other flux density with the curl of that field.
#include "solver/step.hpp"

#include "solver/physics/equations.hpp"

namespace fizeau {
namespace {

using Stages = std::vector<Stage>;

void add(Stages& stages, const Stages& more) {
  stages.insert(stages.end(), more.begin(), more.end());
}

// E = K (D, B)
void add_field(Stages& stages, const Problem& problem, const Features& features, Kind kind) {
  if (features.couples(kind)) add(stages, off_diagonal_terms(problem.grid, features, kind, Region::coupled));
  stages.push_back(constitutive_relation(problem.grid, features, kind));
  if (features.modulated) stages.push_back(modulated_relation());
  if (features.magnetoelectric) add(stages, magnetoelectric_centring(problem, features, kind));
}

}  // namespace

Stages half_step(const Problem& problem, const Features& features, Kind kind) {
  Stages stages{coefficients()};
  if (features.filter) {  // D -= curl (d2 chi d2) curl E*
    stages.push_back(filter_coefficients());
    if (features.couples(kind))
      add(stages, off_diagonal_terms(problem.grid, features, kind, Region::coupled_and_filtered));
    add(stages, filter(problem, features, kind));
    stages.push_back(walls(Array::flux, Region::filtered));
  }
  add_field(stages, problem, features, kind);
  stages.push_back(monitors());
  if (features.upwind) stages.push_back(hybrid_flux());
  if (features.responds) stages.push_back(flux_before_step());
  stages.push_back(maxwell(problem));  // dB/dt = -curl E, or dD/dt = curl H
  stages.push_back(sources());
  if (features.responds) stages.push_back(dispersion_and_loss());
  stages.push_back(walls(Array::other_flux, Region::everywhere));
  return stages;
}

Stages opening(const Problem& problem, const Features& features) {
  Stages stages{coefficients()};
  add_field(stages, problem, features, Kind::electric);
  if (features.upwind) stages.push_back(hybrid_flux());
  stages.push_back(maxwell(problem));
  stages.push_back(walls(Array::other_flux, Region::everywhere));
  return stages;
}

}  // namespace fizeau
