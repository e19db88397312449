#include "solver/sources/fading.hpp"

#include <cmath>

#include "model/interval.hpp"
#include "solver/layer_grading.hpp"

namespace fizeau {

// A layer stretches the coordinate by 1 + sigma / (alpha - i omega). That attenuates and delays all
// frequencies nearly alike, so the middle of the band stands for them.
Fading::Fading(const Problem& problem, const PlaneModes& modes)
    : most_extra_(most_extra_cells * problem.grid.spacing) {
  const Grid& grid = problem.grid;
  const LayerGrading grading(problem);
  const double omega = middle(modes.band());
  const double kappa = modes.at(omega).kappa.real();
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const bool upwards = modes.direction()[axis] > 0;
    const double free_phase = kappa * std::abs(modes.direction()[axis]) * grid.spacing;
    if (free_phase == 0 || grid.walls[axis][upwards ? 1 : 0] != Wall::pml) continue;
    Layer& layer = layers_[axis];
    layer = {2 * (upwards ? grid.cells[axis] - grid.pml_cells : grid.pml_cells), upwards ? 1 : -1, {}};
    // A sample follows from the one a cell before it, by the stretch halfway between them.
    std::array<Complex, 2> phases{};
    for (int depth = 0; depth <= 2 * grid.pml_cells; ++depth) {
      const auto [decay, drive] = grading.at(grid.pml_cells - 0.5 * (depth - 1));
      const Complex stretch = 1.0 / (1.0 + drive / (1.0 - std::polar(decay, omega * grid.dt())));
      Complex& phase = phases[depth % 2];
      phase += (problem.method.order == 2 ? 2.0 * std::asin(stretch * std::sin(free_phase / 2))
                                          : stretch * free_phase) -
               free_phase;
      layer.changes.push_back({std::exp(-phase.imag()), std::max(phase.real() / kappa, -most_extra_ / 3)});
    }
  }
}

}  // namespace fizeau
