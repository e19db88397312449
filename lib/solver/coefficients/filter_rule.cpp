// How strongly the samples near a moving surface are filtered, and the velocity that makes their E* and H*.
#include "model/interval.hpp"
#include "model/step_limit.hpp"
#include "solver/coefficients/builder.hpp"

namespace fizeau {
namespace {

// Over the surfaces near a tile's hubs.
struct Sums {
  std::array<Values, 2> largest;  // 1/epsilon and 1/mu
  Values closeness;
  ByAxis velocity;
  ByAxis strength;
};

// Deeper than `hides`, a surface's material is the only one.
void include_material(const Depth& depth, double reach, double hides, const Matter* matter, int lanes,
                      Sums* sums) {
  for_each_lane(lanes, [=](int i) {
#pragma GCC unroll 2
    for (int kind = 0; kind < 2; ++kind) {
      const double own = matter->inverse[kind][i];
      const double earlier = sums->largest[kind][i];
      sums->largest[kind][i] = depth(i) > hides ? own : depth(i) > -reach ? greater(own, earlier) : earlier;
    }
  });
}

// `to_curl` leads from the hub to where the strength acts: it multiplies a curl, which lives around the other
// hub.
void include_surface(const Depth& depth_of, double moves, double hides, double extent, double to_curl,
                     double courant, int lanes, Sums* sums) {
  const Faces* const faces = depth_of.faces;
  const double per_extent = 1 / extent;
  for_each_lane(lanes, [=](int i) {
    const double depth =
        depth_of(i) + to_curl * (faces->normal[0][i] + faces->normal[1][i] + faces->normal[2][i]);
    const double speed = clipped(faces->speed[i], -4, 4);
    // Where bands overlap, the nearer surface has more say.
    const double edge = moves * greater(1 - (depth * per_extent) * (depth * per_extent), 0);
    const double closeness = (edge * edge) * (edge * edge);
    // Close to 4 |v| S cos^2(pi depth / 16).
    const double window = moves * greater(1 - depth * depth * (1 / (filter_reach * filter_reach)), 0);
    // Nothing piles up at a front that outruns light on both sides.
    const double lead = std::abs(speed) / std::sqrt(sums->largest[0][i] * sums->largest[1][i]);
    const double chi = 4 * std::abs(speed) * courant * window * window * (0.56 + 0.44 * window) *
                       clipped((1.25 - lead) * 5, 0, 1);
    const double shows = depth_of(i) > hides ? 0 : 1;
    sums->closeness[i] += closeness;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const double n = faces->normal[axis][i];
      sums->velocity[axis][i] += closeness * speed * n;
      sums->strength[axis][i] = shows * sums->strength[axis][i] + chi * n * n;
    }
  });
}

}  // namespace

// The shortest wave is multiplied by 1 - dimensions * chi. The leapfrog bears that down to -1/3 at every
// step, and down to -1/7 at every other.
double CoefficientBuilder::filter_cap(Step interval) const {
  return (interval == 1 ? 1.2 : 1.1) * (problem_.method.order == 4 ? 0.75 : 1) / grid_.dimensions;
}

// At every other step the filter would pump a wave with a period of four steps or less, so the grid must hold
// none. And it must follow a conductor's horn step by step, and on a flat front the ramp.
bool CoefficientBuilder::filter_may_pause() const {
  if (!features_.filter || features_.conductors || features_.front_axis) return false;
  std::array<double, 2> least{endless, endless};
  for (const Material& material : problem_.materials) {
    for (const Kind kind : {Kind::electric, Kind::magnetic}) {
      double& low = least[static_cast<int>(kind)];
      low = std::min(
          {low, parameter(material, kind).bounds(grid_.bounds(), whole_line).low, features_.flows ? 1 : low});
    }
  }
  const double share_of_limit = grid_.courant / leapfrog_limit(problem_);
  return least[0] > 0 && least[1] > 0 && share_of_limit * share_of_limit <= 0.49 * least[0] * least[1];
}

// What the filter must take goes with the cells that a surface crosses. So for slow ones it acts at every
// other step, twice as strongly, if the cap then leaves it as much as it does for a surface at 0.4 c.
Step CoefficientBuilder::filter_interval() const {
  return filter_may_pause_ && 8 * band_.top_travel() <= 2.25 * filter_cap(2) ? 2 : 1;
}

// The strength is smooth over many cells, so it is kept for a few steps.
void CoefficientBuilder::renew_filter(Tile& tile, Kind kind, Step step) {
  const Step interval = filter_interval();
  const Step kept = features_.conductors || features_.front_axis ? 1 : 4 * interval;
  const Step midway = half_steps(kind, step / kept * kept) + kept - interval;
  if (std::exchange(tile.of(kind).filter_made_for, midway) != midway) make_filter(tile, kind, midway);
}

void CoefficientBuilder::make_filter(Tile& tile, Kind kind, Step instant) {
  const Neighbourhood& near = *tile.place.near;
  const Stagger hub = hub_of(grid_, kind);
  const int lanes = medium.lanes();
  const bool electric = kind == Kind::electric;
  const double courant = grid_.courant;
  const Step interval = filter_interval();
  const std::vector<Surface>& surfaces = medium.level_set.bands(tile.place, hub, instant);
  const auto matter = [&](int material) {
    return &medium.modulation.matter(material, tile.place, hub, instant, 0);
  };
  // An object hides earlier ones from the filter well before it hides them from the narrow band.
  const auto hides = [&](const Surface& surface) { return surface.reach - band_.filter_stencil() - 1; };

  Sums all;
  Sums* const sums = &all;
  const bool buried = problem_.materials[near.bands.under].perfect_conductor;
  for_each_lane(lanes, [=, under = matter(buried ? problem_.background : near.bands.under)](int i) {
    sums->largest[0][i] = under->inverse[0][i];
    sums->largest[1][i] = under->inverse[1][i];
    sums->closeness[i] = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) sums->velocity[axis][i] = sums->strength[axis][i] = 0;
  });
  for (const Surface& surface : surfaces) {
    if (!surface.conducts)
      include_material({grid_, surface, {}}, surface.reach, hides(surface), matter(surface.material), lanes,
                       sums);
  }
  for (const Surface& surface : surfaces) {
    include_surface({grid_, surface, {}}, surface.moves ? 1 : 0, hides(surface),
                    filter_reach + 1 + problem_.method.order / 2.0, electric ? 0.5 : -0.5,
                    courant * static_cast<double>(interval), lanes, sums);
  }

  const double cap = filter_cap(interval);
  Values scaling;
  double* const scale = scaling.data();
  for_each_lane(lanes, [=, largest = sums->largest[static_cast<int>(kind)].data()](int i) {
    const double load = sums->strength[0][i] + sums->strength[1][i] + sums->strength[2][i];
    scale[i] = cap / (greater(load, cap) * 64 * largest[i]);
    sums->closeness[i] = 1 / greater(sums->closeness[i], 1e-100);
  });
  if (near.conductors) {  // in a horn epsilon and mu run away exponentially, and the strength must follow
                          // them
    find_conductor(problem_, near.bands.under, surfaces, lanes, {}, conductor_);
    for_each_lane(lanes, [=, in = conductor_.depth.data()](int i) {
      const double depth = lesser(in[i], horn_depth);
      const double f = horn(electric ? depth - 1 : lesser(depth + 1, horn_depth - 0.01));
      const double per_f = 1 / f;
      scale[i] *= electric ? per_f : f;
    });
  }

  Filter& filter = *tile.of(kind).filter;
  for (int axis = grid_.first_axis(); axis < 3; ++axis) {
    if (!features_.filters[axis]) continue;
    double* const velocity = sums->velocity[axis].data();
    float* const strength = filter.strength[axis].data();
    for_each_lane(lanes, [=, way = electric ? 1.0 : -1.0, chi = sums->strength[axis].data(),
                          here = filter.here[axis].data(), behind = filter.behind[axis].data()](int i) {
      // The other kind's flux density is half a step old, so it is taken upstream, where the pattern was
      // then.
      const double v = velocity[i] = way * velocity[i] * sums->closeness[i];
      here[i] = static_cast<float>(v * (1 - v * courant) / 2);
      behind[i] = static_cast<float>(v * (1 + v * courant) / 2);
      strength[i] = static_cast<float>(scale[i] * chi[i]);
    });
    const int along = transposed(grid_, axis);
    const std::int64_t corner = tile.place.corner[along];
    if (grid_.periodic(axis) || (corner >= 2 && corner + tile_size(grid_)[along] <= grid_.cells[axis] - 2))
      continue;
    for (int i = 0; i < lanes; ++i) {
      const std::int64_t index = medium.lattice.index(tile.place, i)[axis];
      if (index < 2 || index >= grid_.cells[axis] - 2) strength[i] = 0;
    }
  }
  const bool dielectric_front = features_.jumps(other(kind)) && !features_.magnetoelectric;
  if (features_.front_axis && near.moves && !features_.flows &&
      (dielectric_front || (electric && near.conductors)))
    follow_ramp(tile, kind, instant, sums->velocity[*features_.front_axis], filter);
}

// Within the ramp, the mean of two neighbours is a poor estimate of the flux density that jumps, and the
// filter turns the difference into a tone at the rate at which the surface crosses cells. For a flat front
// the mean is taken of what is continuous instead: that flux density over its compliance.
void CoefficientBuilder::follow_ramp(const Tile& tile, Kind kind, Step instant, const Values& velocity,
                                     Filter& filter) {
  const int axis = *features_.front_axis;
  const int lanes = medium.lanes();
  const double* const v = velocity.data();
  const double jumps = features_.jumps(other(kind)) && !features_.magnetoelectric ? 1 : 0;
  const bool in_horn = kind == Kind::electric && tile.place.near->conductors;
  struct {
    std::array<Values, 3>
        compliance;  // at the sample, at the neighbour of its own index, and at the one behind
    Values lead;     // the square of v over the speed of light
    Values follows;
    Values unhorned;
  } found;
  auto* const f = &found;
  medium.look(tile.place, hub_of(grid_, kind), instant);
  for (int n = 0; n < 3; ++n) {
    if (n > 0) medium.displace({0.5, (n == 1) == (kind == Kind::electric) ? 0.5 : -0.5, axis});
    const SubpixelAverage::Uniaxial* const m = &medium.dielectric().uniaxial();
    for_each_lane(
        lanes, [=, way = kind == Kind::electric ? 1.0 : -1.0, own = m->across[static_cast<int>(kind)].data(),
                normal = medium.mixture().normal[axis].data()](int i) {
          const double ab = m->across[0][i] * m->across[1][i];
          const double slip = m->g[i] * normal[i] - way * v[i];
          const double compliance = f->compliance[n][i] = own[i] / (ab - slip * slip);
          f->lead[i] = greater(n == 0 ? 0 : f->lead[i], v[i] * v[i] / ab);
          f->unhorned[i] = n == 0 ? compliance : f->unhorned[i];
          f->follows[i] = (n == 0 ? 0 : f->follows[i]) + (compliance != f->unhorned[i] ? jumps : 0);
        });
    if (!in_horn) continue;
    for_each_lane(lanes, [=, depth = medium.mixture().conductor->depth.data()](int i) {
      f->compliance[n][i] *= horn(depth[i]);
      f->lead[i] = f->compliance[n][i] == 0 ? 1 : f->lead[i];
      f->follows[i] += (n == 0) & (std::abs(depth[i]) < horn_reach - 1) ? 1 : 0;
    });
  }
  for_each_lane(lanes, [=, here = filter.here[axis].data(), behind = filter.behind[axis].data()](int i) {
    // The compliance has a pole at the speed of light.
    const double trust = f->follows[i] != 0 ? clipped((0.7 - f->lead[i]) * 5, 0, 1) : 0;
    const auto follow = [&](double share, int n) {
      const double better = share + trust * (v[i] / 2 * f->compliance[0][i] / f->compliance[n][i] - share);
      return static_cast<float>(trust > 0 ? better : share);
    };
    here[i] = follow(here[i], 1);
    behind[i] = follow(behind[i], 2);
  });
}

}  // namespace fizeau
