// What the other kind's flux density does in a half step besides following the curl.
#include "solver/coefficients/builder.hpp"
#include "solver/physics/dispersion.hpp"

namespace fizeau {
namespace {

// Whether E can point across a surface that runs into an absorbing layer.
bool has_plasmons(const Grid& grid) {
  return grid.dimensions > 1 && grid.has({Kind::electric, 2});
}

// On the grid a surface plasmon can run backwards, and an absorbing layer amplifies such a wave. So in the
// layers oscillators lose this much more in a step, in proportion to the layer's own decay.
double layer_friction(const Material& material, double decay, double dt) {
  double friction = 0;
  for (const Pole& pole : material.poles) {
    if (decay == 1 || pole.inertia == 0) continue;
    const double wanted =
        std::min(-0.5 * std::log(decay), 0.3 * std::sqrt(pole.strength / pole.inertia) * dt);
    friction = std::max(friction, wanted - pole.friction / pole.inertia * dt);
  }
  return friction;
}

}  // namespace

bool CoefficientBuilder::feels_wall(const Neighbourhood& near, int along, std::int64_t corner) const {
  const int axis = transposed(grid_, along);
  if (!features_.responds || !grid_.has_axis(axis)) return false;
  const auto has_poles = [&](int material) { return !problem_.materials[material].poles.empty(); };
  for (int side = 0; side < 2; ++side) {
    const std::int64_t gap = side == 0 ? corner : grid_.cells[axis] - (corner + tile_size(grid_)[along] - 1);
    const Wall wall = grid_.walls[axis][side];
    if (wall == Wall::mur && gap <= 0) return true;
    if (wall == Wall::pml && gap <= grid_.pml_cells && has_plasmons(grid_) &&
        std::ranges::any_of(near.dielectrics, has_poles))
      return true;
  }
  return false;
}

void CoefficientBuilder::classify_response(Tile& tile, Kind kind) {
  if (!features_.responds) return;
  const Neighbourhood& near = *tile.place.near;
  const bool advances_d = kind == Kind::magnetic;
  const bool conventional = problem_.method.scheme == Scheme::conventional;
  const auto any = [&](bool (Material::*is)() const) {
    return std::ranges::any_of(near.dielectrics,
                               [&](int material) { return (problem_.materials[material].*is)(); });
  };
  const auto empties = [&](int object) {
    return !advances_d || conventional || !problem_.objects[object].shape->moves();
  };
  const bool changes = near.moves || any(&Material::uses_time);
  bool responds = (advances_d && any(&Material::carries_current)) || (conventional && changes) ||
                  (near.conductors && std::ranges::any_of(near.ramps.objects, empties));
  for (int along = 0; along < 3; ++along)
    responds |= advances_d && feels_wall(near, along, tile.place.corner[along]);
  if (!responds) return;
  Coefficients& c = tile.of(kind);
  c.response = std::make_unique<Response>();
  c.response_changes = changes;
  for (const int material : near.dielectrics) {
    if (advances_d && !problem_.materials[material].poles.empty())
      c.response->oscillators.emplace_back().material = material;
  }
}

void CoefficientBuilder::add_wall_losses(const Tile& tile, Component c, const Values& inverse, Values& loss,
                                         Response& response) const {
  for (int i = 0; i < medium.lanes() && !response.oscillators.empty() && has_plasmons(grid_); ++i) {
    const Index cell = medium.lattice.index(tile.place, i);
    double decay = 1;
    for (int axis = grid_.first_axis(); axis < 3; ++axis) {
      const double place = static_cast<double>(cell[axis]) + (c.staggered(axis) ? 0.5 : 0);
      for (int side = 0; side < 2; ++side) {
        const double from_wall = side == 0 ? place : static_cast<double>(grid_.cells[axis]) - place;
        if (grid_.walls[axis][side] == Wall::pml && from_wall < grid_.pml_cells)
          decay *= grading_.at(std::max(from_wall, 0.0)).decay;
      }
    }
    for (Response::Oscillators& poles : response.oscillators)
      poles.survival[c.axis][i] /= 1 + layer_friction(problem_.materials[poles.material], decay, grid_.dt());
  }
  // A first-order Mur wall is a magnetic wall with the medium's own admittance across it.
  for (int axis = grid_.first_axis(); axis < 3; ++axis) {
    if (axis == c.axis || std::ranges::count(grid_.walls[axis], Wall::mur) == 0) continue;
    Values partner;
    medium.diagonal({Kind::magnetic, 3 - axis - c.axis}, partner);
    for (int i = 0; i < medium.lanes(); ++i) {
      const std::int64_t index = medium.lattice.index(tile.place, i)[axis];
      if ((index == 0 || index == grid_.cells[axis]) && grid_.walls[axis][index == 0 ? 0 : 1] == Wall::mur)
        loss[i] += grid_.courant * std::sqrt(inverse[i] * partner[i]);
    }
  }
}

void CoefficientBuilder::make_response(Tile& tile, Kind kind, Step instant) {
  const Neighbourhood& near = *tile.place.near;
  Response& response = *tile.of(kind).response;
  const int lanes = medium.lanes();
  const bool advances_d = kind == Kind::magnetic;
  bool by_wall = false;
  for (int along = 0; along < 3; ++along)
    by_wall |= advances_d && feels_wall(near, along, tile.place.corner[along]);

  for (int axis = 0; axis < 3; ++axis) {
    const Component c{other(kind), axis};
    if (!grid_.has(c)) continue;
    const Stagger stagger = stagger_of(grid_, c);
    Values carried{};
    if (problem_.method.scheme == Scheme::conventional) {
      // It carries E through a change of epsilon, where Maxwell's equations carry D.
      std::array<Values, 2> at_ends;
      for (int end = 0; end < 2; ++end) {
        medium.look(tile, stagger, instant + 2 * end - 1);
        medium.dielectric().entry(c.number(), c.number(), at_ends[end]);
      }
      for (int i = 0; i < lanes; ++i) carried[i] = at_ends[0][i] / at_ends[1][i] - 1;
    }
    if (near.moves && !response.oscillators.empty()) {  // for now, the share of a step ago
      const Mixture& earlier = medium.locate(tile.place, stagger, instant, {.steps_ago = 1});
      for (Response::Oscillators& poles : response.oscillators)
        poles.survival[axis] = earlier.share[place_of(near, poles.material)];
    }

    medium.look(tile, stagger, instant);
    Values inverses;
    Values losses{};
    medium.diagonal(c, inverses);
    const double* const inverse = inverses.data();
    double* const loss = losses.data();
    auto poles = response.oscillators.begin();
    for (std::size_t m = 0; m < near.dielectrics.size() && advances_d; ++m) {
      const Material& material = problem_.materials[near.dielectrics[m]];
      if (!material.carries_current()) continue;
      const double* const share = medium.mixture().share[m].data();
      double gain = material.conductivity * grid_.dt();
      for (const Pole& pole : material.poles) gain += PoleStep(pole, grid_.dt()).gain;
      for_each_lane(lanes, [=](int i) { loss[i] += gain * share[i] * inverse[i] / 2; });
      if (material.poles.empty()) continue;
      for_each_lane(lanes, [=, moves = near.moves ? 1.0 : 0.0, drive = poles->drive[axis].data(),
                            survival = poles->survival[axis].data()](int i) {
        const double earlier = moves * survival[i];
        const double left = share[i] / earlier;
        drive[i] = share[i] * inverse[i] / 2;
        survival[i] = (share[i] < earlier) & (earlier > 0) ? left : 1;
      });
      ++poles;
    }
    if (by_wall) add_wall_losses(tile, c, inverses, losses, response);

    Values emptied{};
    if (const Conductor* const in = medium.mixture().conductor.get()) {
      for_each_lane(
          lanes, [=, empty = emptied.data(), of_b = advances_d ? 0.0 : 1.0, courant = grid_.courant](int i) {
            // In a conductor that moves, D is left as it is. Emptying it would make charge, which stays where
            // it is made, and so comes out behind the conductor.
            const double moving = in->depth[i] > 0 ? in->moves[i] : 0;
            loss[i] += of_b * moving * horn_loss(in->depth[i], in->advance[i]) * courant / 2;
            empty[i] = (inverse[i] == 0) & (of_b >= moving) ? 1 : 0;
          });
    }
    for_each_lane(lanes, [=, empty = emptied.data(), carry = carried.data(),
                          fresh = response.fresh[axis].data(), stale = response.stale[axis].data()](int i) {
      fresh[i] = (1 - empty[i]) / (1 + loss[i]);
      stale[i] = (carry[i] - loss[i]) * fresh[i];
    });
  }
}

}  // namespace fizeau
