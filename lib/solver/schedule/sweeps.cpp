#include "solver/schedule/sweeps.hpp"

#include "solver/step.hpp"

namespace fizeau {

Sweeps::Sweeps(const Problem& problem, const Features& features, int half_steps) {
  for (const Kind kind : {Kind::electric, Kind::magnetic})
    analyses_.emplace_back(problem.grid, kind, half_step(problem, features, kind));
  HaloDepth halo{};
  for (int later = 0; later < half_steps; ++later)
    margins_.push_back(analysis(later % 2 == 0 ? Kind::magnetic : Kind::electric).margins(halo));
  HaloDepth lone{};
  lone_electric_ = analysis(Kind::electric).margins(lone);
  for (int axis = problem.grid.first_axis(); axis < 3; ++axis)
    ghosts_[axis] = std::max(ghost_layers(halo)[axis], ghost_layers(lone)[axis]);
}

}  // namespace fizeau
