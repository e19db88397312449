#include "run/divergence/diagnosis.hpp"

#include <fmt/core.h>

#include <cmath>

#include "model/scene.hpp"
#include "run/divergence/growth_bounds.hpp"
#include "solver/plan/work.hpp"

namespace fizeau {
namespace {

constexpr double band_cells = 10;

std::string place(const Grid& grid, const Vec3& point) {
  std::string text;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    text += fmt::format("{}{} = {:.5g}", text.empty() ? "" : ", ", "xyz"[axis], point[axis]);
  }
  return text;
}

bool at_open_wall(const Grid& grid, const Index& index) {
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    for (const int side : {0, 1}) {
      const Wall wall = grid.walls[axis][side];
      const std::int64_t depth = side == 0 ? index[axis] : grid.cells[axis] - index[axis];
      if ((wall == Wall::pml && depth <= grid.pml_cells) || (wall == Wall::mur && depth <= 2)) return true;
    }
  }
  return false;
}

std::string cause(const Problem& problem, double t, const Peak& peak, Symptom symptom) {
  const Grid& grid = problem.grid;
  if (t == 0) return "an initial field or a material is not finite there, or is too large for the precision";
  if (!std::isfinite(driven_field(problem, t))) return "the waveform or profile of a source is not finite";

  const Vec3 point = grid.position(peak.component, peak.index);
  const Scene scene(problem, t);
  const double reach = band_cells * grid.spacing;
  const Material& material = problem.materials[scene.material(point)];
  // Values that are not finite spread, so their place says little.
  const bool located = symptom != Symptom::overflow;
  if (surfaces_move(problem) && problem.method.scheme != Scheme::subpixel) {
    return "this scheme is unstable at a moving surface; use solver.scheme = subpixel";
  }
  if (located && scene.distance_to_motion(point, reach) < reach) {
    return "waves pile up at a moving surface, or it is too fast for the time step; raise grid.resolution or "
           "lower grid.courant";
  }
  if (located && at_open_wall(grid, peak.index)) {
    return "the absorbing boundary amplifies a wave that is evanescent or runs backwards; keep modulated, "
           "moving and metallic media away from it";
  }
  if (material.uses_time()) {
    return fmt::format(
        "material '{}' amplifies waves beyond what the grid and the precision can hold, or its index dips "
        "too low for the time step; "
        "shorten time.end, raise grid.resolution or lower grid.courant",
        material.name);
  }
  if (material.flows())
    return fmt::format("the flow of material '{}' amplifies short waves; lower grid.courant or its velocity",
                       material.name);
  return fmt::format("the time step is too long for material '{}'{}; lower grid.courant", material.name,
                     located ? "" : ", or a material or source is not finite somewhere");
}

}  // namespace

std::string name_of_flux(Component component) {
  return {component.kind == Kind::electric ? 'D' : 'B', "xyz"[component.axis]};
}

std::string diagnose(const Problem& problem, Step step, const Peak& peak, Symptom symptom, double growth) {
  const Grid& grid = problem.grid;
  const double t = grid.time(Kind::electric, step);
  const std::string finding =
      symptom == Symptom::overflow
          ? "is not finite"
          : fmt::format("is {:.2g}, or {:.2g} times what the sources and initial fields account for{}",
                        peak.magnitude, growth,
                        symptom == Symptom::grid_noise ? ", and alternates from cell to cell" : "");
  return fmt::format("the fields diverged by step {} (t = {:.6g}): at {}, {} {}.\nLikely cause: {}.", step, t,
                     place(grid, grid.position(peak.component, peak.index)), name_of_flux(peak.component),
                     finding, cause(problem, t, peak, symptom));
}

}  // namespace fizeau
