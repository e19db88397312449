#include "solver/features.hpp"

#include <algorithm>

namespace fizeau {
namespace {

bool has_contrast(const Problem& problem, Kind kind) {
  const Expression& reference = parameter(problem.materials[problem.background], kind);
  return std::ranges::any_of(problem.objects, [&](const Object& object) {
    const Material& material = problem.materials[object.material];
    const Expression& value = parameter(material, kind);
    if (material.perfect_conductor || object.material == problem.background) return false;
    return !value.is_constant() || !reference.is_constant() || value({}, 0) != reference({}, 0);
  });
}

}  // namespace

Features::Features(const Problem& problem) {
  const Grid& grid = problem.grid;
  const bool subpixel = problem.method.scheme == Scheme::subpixel;
  bool flows = false;
  bool flows_sideways = false;
  bool tilted = false;
  for (const Material& material : problem.materials) {
    flows |= material.flows();
    flows_sideways |= material.velocity[0] != 0 || material.velocity[1] != 0;
    for (int axis = grid.first_axis(); axis < 3; ++axis) varies[axis] |= material.uses_axis(axis);
  }
  for (const Object& object : problem.objects) {
    const bool moving = object.shape->moves();
    int axes = 0;
    for (int axis = grid.first_axis(); axis < 3; ++axis) {
      if (!object.shape->varies_along(axis)) continue;
      ++axes;
      varies[axis] = couples[axis] = true;
      damps[axis] |= moving && subpixel;
    }
    moves |= moving;
    tilted |= axes > 1;
  }
  conductor_moves = moves && std::ranges::any_of(problem.materials, &Material::perfect_conductor);
  if (flows) couples = {true, true, true};
  damping = damps[0] || damps[1] || damps[2];
  upwind = moves && problem.method.scheme == Scheme::hybrid;
  if (std::ranges::count(damps, true) == 1)
    front_axis = static_cast<int>(std::ranges::find(damps, true) - damps.begin());
  jumps_ = {has_contrast(problem, Kind::electric), has_contrast(problem, Kind::magnetic)};
  drag = flows || (damping && jumps_[0] && jumps_[1]);
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    const bool anisotropic = flows_sideways || (tilted && (flows || jumps_[static_cast<int>(kind)]));
    skew_[static_cast<int>(kind)] = subpixel && anisotropic && grid.has({kind, 2});
  }
}

}  // namespace fizeau
