#include "solver/media/cell_rules.hpp"

#include <algorithm>
#include <cmath>

#include "solver/media/damping_rule.hpp"

namespace fizeau {
namespace {

// The point that the three samples of a kind surround: the node for E, the cell's centre for H.
Vec3 hub(const Grid& grid, Kind kind, const Index& cell) {
  Vec3 point;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    point[axis] = grid.origin[axis] +
                  grid.spacing * (static_cast<double>(cell[axis]) + (kind == Kind::magnetic ? 0.5 : 0));
  }
  return point;
}

}  // namespace

PoleStep::PoleStep(const Pole& pole, double dt) {
  const double resistance = 2 * pole.inertia / dt + pole.friction + pole.stiffness * dt / 2;
  hold = 2 * pole.inertia / dt / resistance;
  pull = pole.stiffness * dt / resistance;
  gain = pole.strength * dt / resistance;
}

CellRules::CellRules(const Problem& problem, const Features& features)
    : problem_(problem), features_(features), grading_(problem), now_(problem) {
  for (int end = 0; end < 2 && problem.method.scheme == Scheme::conventional; ++end)
    ends_.emplace_back(problem);
  for (int material = 0; material < static_cast<int>(problem.materials.size()); ++material) {
    if (problem.materials[material].carries_current()) carriers_.push_back(material);
  }
}

void CellRules::set_instant(Kind kind, Step step) {
  const Grid& grid = problem_.grid;
  kind_ = kind;
  now_.set_time(grid.time(kind, step));
  Step end = kind == Kind::electric ? step - 1 : step;
  for (MediumSampler& sampler : ends_) sampler.set_time(grid.time(other(kind), end++));
}

void CellRules::field(const Region& region, const Index& cell, FieldRule& rule) {
  const Grid& grid = problem_.grid;
  const int own = Component{kind_, 0}.number();
  const int opposite = 3 - own;
  now_.look(region, hub(grid, kind_, cell));
  if (features_.damping) damping_rule(problem_, now_, kind_, cell, rule.damping);
  const bool in_front = rule.damping && features_.front_axis &&
                        ((features_.alone_jumps(other(kind_)) && now_.ramp_within(1)) ||
                         (kind_ == Kind::electric && std::abs(now_.conductor_depth()) < horn_reach - 1));
  rule.hidden = now_.conductor_depth() > 2;
  rule.upwind.reset();
  rule.coupling.reset();

  // Most of a band is there for the damping alone.
  if (const Medium* pure = now_.pure(features_.uniform(kind_)); pure != nullptr && !features_.upwind) {
    for (int axis = 0; axis < 3; ++axis) rule.inverse[axis] = grid.has({kind_, axis}) ? (*pure)(own, own) : 0;
    if (in_front) follow_ramp(region, cell, *rule.damping);
    return;
  }

  const bool settled = now_.settled();
  const bool skews = features_.skews(kind_);
  Medium medium = settled || skews || features_.drag ? now_.medium({Kind::magnetic, 0}) : Medium();
  if ((skews || features_.drag) && (now_.ramp_within(2) || !medium.isotropic()))
    rule.coupling.emplace().fill(0);
  const auto thin_conductor = [](const NearSurface& s) {
    return s.conducts && s.staircase && s.face.depth > -2;
  };
  if (skews && !medium.isotropic() && std::ranges::none_of(now_.surfaces(), thin_conductor)) {
    for (int axis = 0; axis < 3; ++axis) {
      const int u = (axis + 1) % 3;
      const int v = (axis + 2) % 3;
      if (features_.couples[u] && features_.couples[v])
        (*rule.coupling)[slot::skew + axis] = medium(own + u, own + v);
    }
  }

  for (int axis = 0; axis < 3; ++axis) {
    const Component c{kind_, axis};
    if (!grid.has(c)) continue;
    const bool tangential = features_.upwind && axis != 2;
    const bool at_hub = grid.dimensions == 2 && axis == 0;  // and the first to be looked at
    if ((!settled || tangential) && !at_hub) now_.look(region, grid.position(c, cell));
    if (tangential) rule.upwind = upwind();
    if (!settled) medium = now_.medium(c);
    const bool shorted = settled && kind_ == Kind::electric && now_.shorted(axis);
    rule.inverse[axis] = shorted ? 0 : medium(own + axis, own + axis);
    if (!features_.drag || !rule.coupling || medium.isotropic()) continue;
    const std::array<bool, 3>& couples = features_.couples;
    for (int q = 0; q < 3; ++q) {
      const bool possible = q == axis ? couples[0] && couples[1] && couples[2] : couples[3 - axis - q];
      if (possible) (*rule.coupling)[slot::drag + 3 * axis + q] = medium(own + axis, opposite + q);
    }
  }
  if (in_front) follow_ramp(region, cell, *rule.damping);
}

// Within the ramp, the mean of two neighbours is a poor estimate of the flux density that jumps, and the
// damping turns the difference into a tone at the rate at which the surface crosses cells. For a flat front
// the mean is taken of what is continuous instead: that flux density over its compliance.
void CellRules::follow_ramp(const Region& region, const Index& cell, std::array<double, 9>& damping) {
  const Grid& grid = problem_.grid;
  const int axis = *features_.front_axis;
  const double v = damping[slot::below + axis] + damping[slot::above + axis];
  Vec3 normal;
  normal[axis] = 1;
  const Vec3 sample = hub(grid, kind_, cell);
  std::array<double, 3> compliances{};
  double lead = 0;
  for (int n = 0; n < 3; ++n) {
    const double cells = n == 1 ? 0 : (n - 1 + v * grid.courant) / 2;
    now_.look(region, sample + grid.spacing * cells * normal);
    const Axial m = now_.dielectric().along(normal);
    const Compliance c = compliance(m, v);
    compliances[n] = kind_ == Kind::magnetic ? c.electric : c.magnetic * horn(now_.conductor_depth());
    lead = std::max(lead, v * v / (m.a * m.b));
  }
  // The compliance has a pole at the speed of light.
  const double trust = std::clamp((0.7 - lead) / 0.2, 0.0, 1.0);
  if (trust == 0 || compliances[0] * compliances[2] == 0) return;
  damping[slot::below + axis] +=
      trust * (v / 2 * compliances[1] / compliances[0] - damping[slot::below + axis]);
  damping[slot::above + axis] +=
      trust * (v / 2 * compliances[1] / compliances[2] - damping[slot::above + axis]);
}

std::optional<std::array<double, 2>> CellRules::upwind() const {
  const std::optional<int>& width = problem_.method.band_cells;
  std::optional<double> nearest;
  double v = 0;
  for (const NearSurface& surface : now_.surfaces()) {
    const double along_z = surface.face.normal[2];
    if (!surface.moves || std::abs(along_z) < 1e-6) continue;
    const double distance = std::abs(surface.face.depth / along_z);
    if ((width && distance >= *width / 2.0) || (nearest && distance >= *nearest)) continue;
    nearest = distance;
    v = surface.face.speed / along_z;
  }
  if (!nearest) return std::nullopt;
  return std::array{std::max(v, 0.0), std::min(v, 0.0)};
}

bool CellRules::responds(const Region& region) const {
  const bool resting = std::ranges::any_of(region.near, [&](const Nearby& nearby) {
    return !ends_.empty() || !problem_.objects[nearby.object].shape->moves();
  });
  const auto active = [&](int number) {
    const Material& material = problem_.materials[number];
    return (kind_ == Kind::magnetic && material.carries_current()) ||
           (!ends_.empty() && material.uses_time()) ||
           (material.perfect_conductor && (resting || (kind_ == Kind::electric && !region.near.empty())));
  };
  return active(region.material) || std::ranges::any_of(region.near, [&](const Nearby& nearby) {
           const Object& object = problem_.objects[nearby.object];
           return active(object.material) || (!ends_.empty() && object.shape->moves());
         });
}

// A first-order Mur wall is a magnetic wall with the medium's own admittance across it.
double CellRules::mur_loss(Component component, const Index& cell, const Medium& medium) const {
  const Grid& grid = problem_.grid;
  double loss = 0;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const bool on_wall = (cell[axis] == 0 && grid.walls[axis][0] == Wall::mur) ||
                         (cell[axis] == grid.cells[axis] && grid.walls[axis][1] == Wall::mur);
    if (!on_wall || axis == component.axis) continue;
    const int partner = 3 + (3 - axis - component.axis);
    loss += grid.courant * std::sqrt(medium(component.axis, component.axis) * medium(partner, partner));
  }
  return loss;
}

// On the grid a surface plasmon can run backwards, and an absorbing layer amplifies such a wave. So in the
// layers oscillators lose this much more in a step, in proportion to the layer's own decay.
double CellRules::layer_friction(Component component, const Index& cell, const Material& material) const {
  const Grid& grid = problem_.grid;
  double decay = 1;
  for (int axis = grid.first_axis(); axis < 3 && has_plasmons(grid); ++axis) {
    const double place = static_cast<double>(cell[axis]) + (component.staggered(axis) ? 0.5 : 0);
    for (int side = 0; side < 2; ++side) {
      const double from_wall = side == 0 ? place : static_cast<double>(grid.cells[axis]) - place;
      if (grid.walls[axis][side] == Wall::pml && from_wall < grid.pml_cells)
        decay *= grading_.at(from_wall).decay;
    }
  }
  double friction = 0;
  for (const Pole& pole : material.poles) {
    if (decay == 1 || pole.inertia == 0) continue;
    const double wanted =
        std::min(-0.5 * std::log(decay), 0.3 * std::sqrt(pole.strength / pole.inertia) * grid.dt());
    friction = std::max(friction, wanted - pole.friction / pole.inertia * grid.dt());
  }
  return friction;
}

double CellRules::pole_loss(Component component, const Index& cell, double inverse, ResponseRule& rule) {
  const double dt = problem_.grid.dt();
  double loss = 0;
  for (const int number : carriers_) {
    const Material& material = problem_.materials[number];
    const double share = now_.share(number, 0);
    const double earlier = features_.moves ? now_.share(number, 1) : share;
    if (share == 0 && earlier == 0) continue;
    double gain = material.conductivity * dt;
    for (const Pole& pole : material.poles) gain += PoleStep(pole, dt).gain;
    loss += gain * share * inverse / 2;
    if (material.poles.empty()) continue;
    std::optional<std::array<double, 6>>& values = rule.oscillators[number];
    if (!values) values.emplace().fill(0);
    (*values)[slot::drive + component.axis] = share * inverse / 2;
    (*values)[slot::survival + component.axis] =
        (share < earlier ? share / earlier : 1) / (1 + layer_friction(component, cell, material));
  }
  return loss;
}

double CellRules::conductor_loss() const {
  return in_moving_conductor()
             ? horn_loss(now_.conductor_depth(), now_.conductor_advance()) * problem_.grid.courant / 2
             : 0;
}

// There D is left as it is. Emptying it would make charge, which stays where it is
// made, and so comes out behind the conductor.
bool CellRules::in_moving_conductor() const {
  return now_.conductor_depth() > 0 && std::ranges::any_of(now_.surfaces(), &NearSurface::moves);
}

void CellRules::response(const Region& region, const Index& cell, ResponseRule& rule) {
  const Grid& grid = problem_.grid;
  std::array<double, 6> values{1, 1, 1, 0, 0, 0};
  rule.oscillators.assign(problem_.materials.size(), std::nullopt);
  bool active = false;
  for (int axis = 0; axis < 3; ++axis) {
    const Component c{other(kind_), axis};
    if (!grid.has(c)) continue;
    const Vec3 point = grid.position(c, cell);
    now_.look(region, point);
    const Medium medium = now_.medium(c);
    const double inverse = medium(c.number(), c.number());
    const double loss = c.kind == Kind::electric
                            ? mur_loss(c, cell, medium) + pole_loss(c, cell, inverse, rule)
                            : conductor_loss();
    // The conventional scheme carries E through a change of epsilon, where Maxwell's equations carry D.
    std::array<double, 2> at_ends{1, 1};
    for (std::size_t end = 0; end < ends_.size(); ++end) {
      ends_[end].look(region, point);
      at_ends[end] = ends_[end].dielectric()(c.number(), c.number());
    }
    const double carried = at_ends[0] / at_ends[1] - 1;
    const bool emptied = inverse == 0 && (c.kind == Kind::magnetic || !in_moving_conductor());
    values[slot::fresh + axis] = emptied ? 0 : 1 / (1 + loss);
    values[slot::stale + axis] = emptied ? 0 : (carried - loss) / (1 + loss);
    active |= emptied || loss != 0 || carried != 0;
  }
  rule.loss = active ? std::optional(values) : std::nullopt;
}

}  // namespace fizeau
