#include "solver/media/damping_rule.hpp"

#include <algorithm>
#include <cmath>

#include "solver/media/cell_rules.hpp"

namespace fizeau {

void damping_rule(const Problem& problem, const MediumSampler& sampler, Kind kind, const Index& cell,
                  std::optional<std::array<double, 9>>& group) {
  const Grid& grid = problem.grid;
  const bool fourth = problem.method.order == 4;
  // The strength multiplies a curl, which lives around the other kind's hub.
  const double to_curl = kind == Kind::electric ? 0.5 : -0.5;
  const double per_extent = fourth ? 1 / damping_extent(4) : 1 / damping_extent(2);
  Vec3 velocity;
  Vec3 strength;
  double closeness_sum = 0;
  std::array<double, 2> inverses{};
  for (const NearSurface& surface : sampler.surfaces()) {
    const Vec3& n = surface.face.normal;
    const double depth = surface.face.depth + to_curl * (n[0] + n[1] + n[2]);
    const double edge = 1 - (depth * per_extent) * (depth * per_extent);
    if (!surface.moves || edge <= 0) continue;
    if (closeness_sum == 0) inverses = sampler.largest_inverses();
    const double speed = std::clamp(surface.face.speed, -4.0, 4.0);
    // Where bands overlap, the nearer surface has more say.
    const double closeness = (edge * edge) * (edge * edge);
    closeness_sum += closeness;
    velocity = velocity + closeness * speed * n;
    // Close to 4 |v| S cos^2(pi depth / 16).
    const double window = std::max(1 - depth * depth / (damping_reach * damping_reach), 0.0);
    double chi = 4 * std::abs(speed) * grid.courant * window * window * (0.56 + 0.44 * window);
    // Nothing piles up at a front that outruns light on both sides.
    if (const double light = inverses[0] * inverses[1]; speed * speed > light) {
      chi *= std::clamp((1.25 - std::abs(speed) / std::sqrt(light)) / 0.2, 0.0, 1.0);
    }
    strength = strength + chi * Vec3{n[0] * n[0], n[1] * n[1], n[2] * n[2]};
  }
  if (closeness_sum == 0) return group.reset();

  // The shortest wave is multiplied by 1 - dimensions * chi, and the leapfrog bears down to -1/3.
  const double cap = fourth ? 0.9 : 1.2;
  const double load = (strength[0] + strength[1] + strength[2]) * grid.dimensions;
  double scale = (load > cap ? cap / load : 1) / (64 * inverses[static_cast<int>(kind)]);
  // In a conductor's horn epsilon and mu run away exponentially, and the strength must follow them.
  if (const double depth = std::min(sampler.conductor_depth(), horn_depth); depth > -horn_reach - 1) {
    scale *= kind == Kind::magnetic ? horn(std::min(depth + 1, horn_depth - 0.01)) : 1 / horn(depth - 1);
  }
  velocity = (1 / closeness_sum) * velocity;
  std::array<double, 9>& values = group.emplace();
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    // The other kind's flux density is half a step old, so it is taken upstream, where the pattern was then.
    const double lean = velocity[axis] * grid.courant;
    values[slot::below + axis] = velocity[axis] * (1 + lean) / 2;
    values[slot::above + axis] = velocity[axis] * (1 - lean) / 2;
    const bool by_wall = (cell[axis] < 2 || cell[axis] >= grid.cells[axis] - 2) && !grid.periodic(axis);
    values[slot::strength + axis] = by_wall ? 0 : scale * strength[axis];
  }
}

}  // namespace fizeau
